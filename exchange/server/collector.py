"""Keeps the cyclic collector away from a large book, so that no pause grows with it.

Young objects are collected as usual, and there is a fixed number of those. Only a full collection
walks the book, so one runs only while the book is small. Little waits for it: a finished order
and a closed connection leave no cycle behind.
"""

import gc
from collections.abc import Callable, Iterator
from contextlib import contextmanager

SMALL_BOOK = 20_000  # Open orders.

_YOUNG = 10_000
_MIDDLE = 2
_NEVER = 2**31 - 1
_FULL_AFTER = 10  # Collections of the middle generation.


@contextmanager
def young_only() -> Iterator[None]:
    """Turns full collections off, and freezes what exists now, which is mostly imports."""
    thresholds = gc.get_threshold()
    gc.freeze()
    gc.set_threshold(_YOUNG, _MIDDLE, _NEVER)
    try:
        yield
    finally:
        gc.set_threshold(*thresholds)
        gc.unfreeze()


def collect_if_cheap(open_orders: Callable[[], int]) -> None:
    if gc.get_count()[2] >= _FULL_AFTER and open_orders() <= SMALL_BOOK:
        gc.collect()
