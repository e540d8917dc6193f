"""Performs runs here or on Dask. Each way yields results as they come, until it is closed."""

import threading
import time
import uuid
from collections.abc import Generator
from concurrent.futures import ThreadPoolExecutor, as_completed
from importlib import import_module

from ...common.errors import InputError
from .run import Result, Run, perform

Results = Generator[tuple[Run, Result], None, None]

_CONNECT_S = 10
_ASK_EVERY_S = 0.5


def on_this_machine(runs: list[Run], jobs: int) -> Results:
    """Performs `jobs` runs at a time. Each thread only watches over its run's processes."""
    stop, threads = threading.Event(), ThreadPoolExecutor(jobs)
    try:
        pending = {threads.submit(perform, run, stop.is_set): run for run in runs}
        for future in as_completed(pending):
            yield pending.pop(future), future.result()
    finally:
        stop.set()
        threads.shutdown(cancel_futures=True)


def on_dask(runs: list[Run], address: str) -> Results:
    try:
        distributed = import_module("distributed")
    except ImportError:
        raise InputError("--dask needs the extra: pip install 'bellcross[dask]'") from None
    try:
        client = distributed.Client(address, timeout=_CONNECT_S, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"--dask: cannot use the scheduler at {address}: {error}") from None
    stop = distributed.Event(f"bellcross-{uuid.uuid4()}", client)
    with client:
        futures = client.map(_perform_on_worker, runs, stop_name=stop.name, pure=False)
        pending = dict(zip(futures, runs, strict=True))
        try:
            for future in distributed.as_completed(futures, loop=client.loop):
                try:
                    result = future.result()
                except Exception as error:  # A lost worker, or one without bellcross.
                    result = Result(cause=f"Dask: {type(error).__name__}: {error}")
                yield pending.pop(future), result
        finally:
            if pending and client.status == "running":
                stop.set()  # Dask cannot cancel a task that has begun.


def _perform_on_worker(run: Run, stop_name: str) -> Result:
    distributed = import_module("distributed")

    stop, asked = distributed.Event(stop_name, distributed.get_client()), time.monotonic()

    def stopped() -> bool:
        nonlocal asked
        if time.monotonic() < asked + _ASK_EVERY_S:
            return False
        asked = time.monotonic()
        return bool(stop.is_set())

    return perform(run, stopped)
