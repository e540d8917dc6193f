"""The reject of a request that never reaches the engine."""

from typing import TypeVar

from ..engine.cause import Cause

_Value = TypeVar("_Value")


class Refusal(Exception):
    """Rejects the request in hand. `code` is the protocol's own, if finer than any Cause."""

    def __init__(self, cause: Cause, code: int = 0) -> None:
        super().__init__()
        self.cause = cause
        self.code = code


def pick(table: dict[str, _Value], letter: int, cause: Cause) -> _Value:
    """Looks a letter up, and raises Refusal if the table lacks it."""
    if chr(letter) not in table:
        raise Refusal(cause)
    return table[chr(letter)]
