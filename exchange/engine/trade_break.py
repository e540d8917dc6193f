"""Rule 11890: a trade that is declared void. Its shares do not go back to their orders."""

from dataclasses import dataclass
from enum import IntEnum, auto
from typing import final


class BreakReason(IntEnum):
    ERRONEOUS = auto()
    CONSENT = auto()
    SUPERVISORY = auto()
    EXTERNAL = auto()


@final
@dataclass(frozen=True)
class BrokenFill:
    """One side of the trade. Its order may be long gone, so the owner is pointed to its own
    earlier messages, by their numbers in its stream: `Stream.message` reads one.
    """

    match: int
    shares: int
    price: int
    reason: BreakReason
    acceptance: int  # The message that accepted the order.
    execution: int  # The message that reported this fill.
