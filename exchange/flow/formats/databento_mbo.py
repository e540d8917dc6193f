"""Interprets Databento's market-by-order records, whether they came as CSV or as DBN."""

from dataclasses import dataclass

from ...common.times import time_of_day
from ...engine.side import BUY, SELL, Side
from ..recording import Player, Reading

MBO = 160  # Its record type.
_SIDES = {"B": BUY, "A": SELL}
_PER_PRICE_UNIT = 100_000  # Databento's prices are in billionths of a dollar.
_NO_PRICE = (1 << 63) - 1


@dataclass
class _Open:
    symbol: str
    price: int
    shares: int
    filled: int = 0  # Played as an execution, and still to be repeated by a cancel.


class MboRecords:
    """Plays MBO records. An execution is three: the trade, the fill, and then its cancel."""

    def __init__(self, player: Player, reading: Reading) -> None:
        self._player = player
        self._reading = reading
        self._open: dict[int, _Open] = {}
        self._midnight_ns: int | None = None
        self._trade: tuple[int, str, int, int] | None = None  # Hidden, unless a fill follows.
        self._unknown_fill: int | None = None

    def play(
        self, epoch_ns: int, symbol: str, action: str, side: str, price: int, shares: int,
        reference: int,
    ) -> None:  # fmt: skip
        reading, player = self._reading, self._player
        reading.messages += 1
        if reading.symbols and symbol not in reading.symbols:
            reading.other_symbols += 1
            return
        if action == "F":
            self._trade = None
        self.finish()
        if self._midnight_ns is None:
            if action == "R":  # It may bear the date of the day before.
                return
            self._midnight_ns = epoch_ns - time_of_day(epoch_ns)
        time_ns = max(epoch_ns - self._midnight_ns, 0)
        price = 0 if price == _NO_PRICE else price // _PER_PRICE_UNIT
        if shares < 0 or reference < 0 or (action in ("A", "M") and side not in _SIDES):
            reading.malformed += 1
        elif action == "A":
            self._add(time_ns, reference, symbol, _SIDES[side], shares, price)
        elif action == "C":
            self._cancel(time_ns, reference, shares)
        elif action == "M":
            self._modify(time_ns, reference, symbol, _SIDES[side], shares, price)
        elif action == "T":
            self._trade = time_ns, symbol, shares, price
        elif action == "F":
            if (order := self._open.get(reference)) is None:
                self._unknown_fill = reference
            else:
                order.filled += shares
            player.executed(time_ns, reference, shares, price)
        elif action == "R":
            for cleared in [key for key, order in self._open.items() if order.symbol == symbol]:
                self._cancel(time_ns, cleared, self._open[cleared].shares)
        elif action != "N":
            reading.unknown_types[action[:1]] = reading.unknown_types.get(action[:1], 0) + 1

    def finish(self) -> None:
        if self._trade is not None:
            self._player.hidden_trade(*self._trade)
            self._trade = None

    def _add(
        self, time_ns: int, reference: int, symbol: str, side: Side, shares: int, price: int
    ) -> None:
        self._open[reference] = _Open(symbol, price, shares)
        self._player.added(time_ns, reference, symbol, side, shares, price)

    def _cancel(self, time_ns: int, reference: int, shares: int) -> None:
        order = self._open.get(reference)
        if order is None:
            if reference != self._unknown_fill:
                self._player.reduced(time_ns, reference, shares)
            self._unknown_fill = None
            return
        repeated = min(shares, order.filled)
        order.filled -= repeated
        order.shares -= shares
        if order.shares <= 0:
            del self._open[reference]
        if shares > repeated:
            self._player.reduced(time_ns, reference, shares - repeated)

    def _modify(
        self, time_ns: int, reference: int, symbol: str, side: Side, shares: int, price: int
    ) -> None:
        """Modifies an order. Only a reduction keeps its place in the queue."""
        order = self._open.get(reference)
        if order is not None and price == order.price and shares <= order.shares:
            self._cancel(time_ns, reference, order.shares - shares)
        elif order is not None and order.shares > order.filled:
            self._open[reference] = _Open(symbol, price, shares)
            self._player.replaced(time_ns, reference, reference, shares, price)
        else:
            self._add(time_ns, reference, symbol, side, shares, price)
