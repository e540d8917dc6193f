"""What the reader of any recorded format says to whoever plays it."""

from typing import final

from mypy_extensions import mypyc_attr

from exchange.engine.side import Side


@mypyc_attr(allow_interpreted_subclasses=True)
class Player:
    """Hears a recorded day. A `reference` is the recording's own, and may never have been added."""

    def added(
        self, time_ns: int, reference: int, symbol: str, side: Side, shares: int, price: int
    ) -> None: ...

    def replaced(
        self, time_ns: int, reference: int, new_reference: int, shares: int, price: int
    ) -> None:
        """The new order keeps the symbol and side, and loses the place in the queue."""

    def reduced(self, time_ns: int, reference: int, shares: int) -> None:
        """`shares` were cancelled."""

    def deleted(self, time_ns: int, reference: int) -> None: ...

    def executed(self, time_ns: int, reference: int, shares: int, price: int) -> None:
        """An incoming order hit this one. A `price` of zero means the displayed price."""

    def filled_in_cross(self, time_ns: int, reference: int, shares: int) -> None: ...

    def hidden_trade(self, time_ns: int, symbol: str, shares: int, price: int) -> None: ...

    def halted(self, time_ns: int, symbol: str) -> None: ...

    def resumed(self, time_ns: int, symbol: str) -> None: ...


@final
class Reading:
    """How far a reader has come, and what it could not use."""

    def __init__(self) -> None:
        self.messages = 0  # While a player is called, the number of the message, from 1.
        self.unknown_types: dict[str, int] = {}
        self.malformed = 0
        self.zero_lengths = 0
        self.cut_off = False
        self.damage = ""  # Why reading stopped before the end of the file.


class Unreadable(Exception):
    """Nothing after this point of a file can be trusted. The text says why."""
