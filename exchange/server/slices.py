"""Runs long work on the event loop a slice at a time, so that clients are served in between."""

import asyncio
from contextlib import closing
from time import perf_counter_ns
from typing import TypeVar, cast
from weakref import WeakValueDictionary

from ..common.work import Work

_Result = TypeVar("_Result")

SLICE_NS = 2_000_000

_locks: WeakValueDictionary[asyncio.AbstractEventLoop, asyncio.Lock] = WeakValueDictionary()


def start(work: Work[None]) -> asyncio.Task[None]:
    return asyncio.create_task(run(work))


async def run(work: Work[_Result]) -> _Result:
    """Does the work in slices. However many are running, the loop has one slice in each turn."""
    lock = _locks.setdefault(asyncio.get_running_loop(), asyncio.Lock())
    with closing(work):
        while True:
            async with lock:
                ends_ns = perf_counter_ns() + SLICE_NS
                try:
                    next(work)
                    while perf_counter_ns() < ends_ns:
                        next(work)
                except StopIteration as end:
                    return cast(_Result, end.value)
                await asyncio.sleep(0)
