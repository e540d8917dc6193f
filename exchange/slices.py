"""Runs long work on the event loop a slice at a time, so that clients are served in between."""

import asyncio
from collections.abc import Generator
from contextlib import closing
from time import perf_counter_ns
from typing import TypeVar, cast
from weakref import WeakValueDictionary

_Result = TypeVar("_Result")
# A generator that yields wherever it may be paused, at least every millisecond or so.
Work = Generator[None, None, _Result]

SLICE_NS = 2_000_000

_locks: WeakValueDictionary[asyncio.AbstractEventLoop, asyncio.Lock] = WeakValueDictionary()


def finish(work: Work[_Result]) -> _Result:
    """Does all that is left of the work, without a pause."""
    try:
        while True:
            next(work)
    except StopIteration as end:
        return cast(_Result, end.value)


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
