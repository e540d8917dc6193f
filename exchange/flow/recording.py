"""The interface between the reader of any recorded format and whatever plays it."""

import re
from collections.abc import Iterable
from typing import Final, final

from mypy_extensions import mypyc_attr

from ..common.errors import InputError
from ..engine.events import ActionReason, Indicator, ShortSaleTest, TradingState
from ..engine.listing import Listing
from ..engine.side import Side
from ..engine.terms import Cross

SYMBOL: Final = re.compile("[!-~]{1,8}")


def parse_symbols(names: Iterable[str]) -> tuple[str, ...]:
    symbols = tuple(dict.fromkeys(name.strip().upper() for name in names))
    for symbol in symbols:
        if not SYMBOL.fullmatch(symbol):
            raise ValueError(f"{symbol!a} must be 1 to 8 ASCII characters, without spaces")
    return symbols


def chosen_symbols(option: str | None) -> tuple[str, ...]:
    try:
        return () if option is None else parse_symbols(option.split(","))
    except ValueError as error:
        raise InputError(f"--symbols: {error}") from None


@mypyc_attr(allow_interpreted_subclasses=True)
class Player:
    """Receives a recorded day. A `reference` is the recording's, and may never have been added.

    One below zero stands for shares that a reader has inferred, whose orders the file never names.
    """

    def added(
        self, time_ns: int, reference: int, symbol: str, side: Side, shares: int, price: int
    ) -> None: ...

    def replaced(
        self, time_ns: int, reference: int, new_reference: int, shares: int, price: int
    ) -> None:
        """An order was replaced. It keeps its symbol and side, and loses its place."""

    def reduced(self, time_ns: int, reference: int, shares: int) -> None:
        """Some `shares` of an order were cancelled."""

    def deleted(self, time_ns: int, reference: int) -> None: ...

    def executed(self, time_ns: int, reference: int, shares: int, price: int) -> None:
        """An incoming order hit this one. A `price` of zero means the displayed price."""

    def filled_in_cross(self, time_ns: int, reference: int, shares: int, price: int) -> None: ...

    def hidden_trade(self, time_ns: int, symbol: str, shares: int, price: int) -> None: ...

    def halted(self, time_ns: int, symbol: str, state: TradingState, reason: ActionReason) -> None:
        """A symbol was halted, or its halt changed state, as when quoting begins."""

    def resumed(self, time_ns: int, symbol: str) -> None: ...

    def wants_notices(self) -> bool:
        """Returns whether it uses the methods below. If not, a reader may skip them."""
        return False

    def listed(self, time_ns: int, listing: Listing) -> None: ...

    def short_sale_test(self, time_ns: int, symbol: str, test: ShortSaleTest) -> None: ...

    def imbalance(self, time_ns: int, symbol: str, indicator: Indicator) -> None: ...

    def collar(
        self, time_ns: int, symbol: str, reference: int, upper: int, lower: int, extension: int
    ) -> None: ...

    def crossed(self, time_ns: int, symbol: str, cross: Cross, shares: int, price: int) -> None:
        """A cross was printed. This follows the cross's displayed fills."""


@final
class Reading:
    """A reader's chosen symbols, its progress, and counts of what it could not use."""

    def __init__(self, symbols: tuple[str, ...] = ()) -> None:
        self.symbols = symbols  # None at all means every one.
        self.recognised = False  # Whether the file has shown itself to be a recording.
        self.messages = 0  # While a player is called, the number of the message, from 1.
        self.other_symbols = 0
        self.missed = 0  # Sequence numbers that a capture lacks.
        self.unseen_orders = 0  # Messages about an order whose shares were inferred.
        self.inferred = 0  # Changes to the book that no message explains.
        self.unknown_types: dict[str, int] = {}
        self.malformed = 0
        self.zero_lengths = 0
        self.cut_off = False
        self.damage = ""  # Why reading stopped before the end of the file.
        self.failed = False  # The system would not read it, so the damage may not be the file's.


class Unreadable(Exception):
    """Damage after which nothing in a file can be trusted. The text says why."""
