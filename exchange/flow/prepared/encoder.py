"""Turns a recording of any format into blocks of numbers, which `cursor.py` plays.

A block is a head and some events. The head has the reader's counts, what is known of the day's
beginning, and the symbols that are new. An event is its time since the last, its kind, and the
arguments of its `Player` method.
"""

from collections.abc import Callable, Generator
from pathlib import Path
from typing import Final, final

from ...engine.events import ActionReason, Indicator, ShortSaleTest, TradingState
from ...engine.listing import Listing
from ...engine.side import BUY, Side
from ...engine.terms import Cross
from ..formats.recorded_file import steps
from ..recording import Player, Reading
from .numbers import NumberWriter

BID: Final = 0
OFFER: Final = 1
DELETED: Final = 2
REPLACED: Final = 3
REDUCED: Final = 4
EXECUTED: Final = 5
HIDDEN_TRADE: Final = 6
FILLED_IN_CROSS: Final = 7
IMBALANCE: Final = 8
COLLAR: Final = 9
CROSSED: Final = 10  # The last of those with which trading can begin.
HALTED: Final = 11
RESUMED: Final = 12
LISTED: Final = 13
SHORT_SALE_TEST: Final = 14
KIND_BITS: Final = 4  # Above them is `unseen_orders`, so that it is exact wherever a replay stops.

# Without a cache, a server waits while a block is read from the recording.
_BLOCK_MESSAGES: Final = 1000


def encode(
    path: Path, reading: Reading, progress: Callable[[int], None] | None = None
) -> Generator[bytes]:
    """Yields a file's blocks. Raises InputError if it is of no use at all."""
    encoder = _Encoder(reading)
    for _ in steps(path, encoder, reading, progress):
        if encoder.end_step():
            yield encoder.take_block()
    yield encoder.take_block()


@final
class _Encoder(Player):
    def __init__(self, reading: Reading) -> None:
        self._reading = reading
        self._out = NumberWriter()
        self._time_ns = 0
        self._symbols: dict[str, int] = {}
        self._new_symbols: list[str] = []
        self._events = 0
        self._events_before_step = 0
        self._messages_before_block = 0
        self._first_trading_ns: int | None = None
        self._first_symbol = ""
        self._first_symbol_from = 0  # The events before the reader's step that named it.

    def end_step(self) -> bool:
        """Returns whether a block is full."""
        self._events_before_step = self._events
        messages = self._reading.messages - self._messages_before_block
        return messages >= _BLOCK_MESSAGES and len(self._out.written) > 0

    def take_block(self) -> bytes:
        head, reading = NumberWriter(), self._reading
        head.numbers([
            reading.recognised, reading.messages, reading.other_symbols, reading.missed,
            reading.unseen_orders, reading.inferred, reading.malformed, reading.zero_lengths,
            reading.cut_off, len(reading.unknown_types),
        ])  # fmt: skip
        for letter, count in reading.unknown_types.items():
            head.text(letter)
            head.number(count)
        head.text(reading.damage)
        head.numbers([self._first_trading_ns is not None, self._first_trading_ns or 0])
        head.text(self._first_symbol)
        head.numbers([self._first_symbol_from, len(self._new_symbols)])
        for symbol in self._new_symbols:
            head.text(symbol)
        block = head.written.getvalue() + self._out.written.getvalue()
        self._out, self._new_symbols = NumberWriter(), []
        self._messages_before_block = reading.messages
        return block

    def _begin(self, time_ns: int, kind: int) -> NumberWriter:
        if self._first_trading_ns is None and kind <= CROSSED:
            self._first_trading_ns = time_ns
        out = self._out
        out.number(time_ns - self._time_ns)
        out.number(self._reading.unseen_orders << KIND_BITS | kind)
        self._time_ns = time_ns
        self._events += 1
        return out

    def _number_of(self, symbol: str) -> int:
        number = self._symbols.get(symbol)
        if number is None:
            number = self._symbols[symbol] = len(self._symbols)
            self._new_symbols.append(symbol)
        return number

    def _about(self, time_ns: int, kind: int, symbol: str, values: list[int]) -> None:
        out = self._begin(time_ns, kind)
        out.number(self._number_of(symbol))
        out.numbers(values)

    def added(
        self, time_ns: int, reference: int, symbol: str, side: Side, shares: int, price: int
    ) -> None:
        if not self._first_symbol:
            self._first_symbol, self._first_symbol_from = symbol, self._events_before_step
        self._about(time_ns, BID if side is BUY else OFFER, symbol, [reference, shares, price])

    def replaced(
        self, time_ns: int, reference: int, new_reference: int, shares: int, price: int
    ) -> None:
        self._begin(time_ns, REPLACED).numbers([reference, new_reference, shares, price])

    def reduced(self, time_ns: int, reference: int, shares: int) -> None:
        self._begin(time_ns, REDUCED).numbers([reference, shares])

    def deleted(self, time_ns: int, reference: int) -> None:
        self._begin(time_ns, DELETED).number(reference)

    def executed(self, time_ns: int, reference: int, shares: int, price: int) -> None:
        self._begin(time_ns, EXECUTED).numbers([reference, shares, price])

    def filled_in_cross(self, time_ns: int, reference: int, shares: int, price: int) -> None:
        self._begin(time_ns, FILLED_IN_CROSS).numbers([reference, shares, price])

    def hidden_trade(self, time_ns: int, symbol: str, shares: int, price: int) -> None:
        self._about(time_ns, HIDDEN_TRADE, symbol, [shares, price])

    def halted(self, time_ns: int, symbol: str, state: TradingState, reason: ActionReason) -> None:
        self._about(time_ns, HALTED, symbol, [state.value, reason.value])

    def resumed(self, time_ns: int, symbol: str) -> None:
        self._about(time_ns, RESUMED, symbol, [])

    def wants_notices(self) -> bool:
        return True

    def listed(self, time_ns: int, listing: Listing) -> None:
        self._about(time_ns, LISTED, listing.symbol, [
            listing.previous_close, listing.tier, listing.round_lot, listing.etp,
            listing.nasdaq_listed, listing.short_sale_test, listing.ipo_price,
        ])  # fmt: skip

    def short_sale_test(self, time_ns: int, symbol: str, test: ShortSaleTest) -> None:
        self._about(time_ns, SHORT_SALE_TEST, symbol, [test.value])

    def imbalance(self, time_ns: int, symbol: str, indicator: Indicator) -> None:
        self._about(time_ns, IMBALANCE, symbol, [
            indicator.cross.value, indicator.paired, indicator.imbalance,
            indicator.direction.value, indicator.reference, indicator.near, indicator.far,
        ])  # fmt: skip

    def collar(
        self, time_ns: int, symbol: str, reference: int, upper: int, lower: int, extension: int
    ) -> None:
        self._about(time_ns, COLLAR, symbol, [reference, upper, lower, extension])

    def crossed(self, time_ns: int, symbol: str, cross: Cross, shares: int, price: int) -> None:
        self._about(time_ns, CROSSED, symbol, [cross.value, shares, price])
