"""Long work that can be paused. Whoever has an event loop decides when."""

from collections.abc import Generator
from typing import TypeVar, cast

_Result = TypeVar("_Result")
# A generator that yields wherever it may be paused, at least every millisecond or so.
Work = Generator[None, None, _Result]


def finish(work: Work[_Result]) -> _Result:
    """Does all that is left of the work, without a pause."""
    try:
        while True:
            next(work)
    except StopIteration as end:
        return cast(_Result, end.value)
