"""The reject of a request that never reaches the engine."""

from typing import TypeVar

from ..engine.cause import Cause

_Value = TypeVar("_Value")


class Refusal(Exception):
    """Rejects the request in hand.

    `code` is the protocol's own, and `why` is in words, if either is finer than any Cause.
    """

    def __init__(self, cause: Cause, code: int = 0, why: str = "") -> None:
        super().__init__()
        self.cause = cause
        self.code = code
        self.why = why or cause.name.lower().replace("_", " ")


def invalid(why: str) -> Refusal:
    """Returns a refusal for which no protocol has a code of its own."""
    return Refusal(Cause.OTHER, 0, why)


def pick(table: dict[str, _Value], letter: int, cause: Cause, field: str = "") -> _Value:
    """Looks a letter up, and raises Refusal if the table lacks it."""
    if chr(letter) not in table:
        what = f"bad {field}" if field else Refusal(cause).why
        raise Refusal(cause, 0, f"{what}: '{chr(letter)}' is not one of '{''.join(table)}'")
    return table[chr(letter)]
