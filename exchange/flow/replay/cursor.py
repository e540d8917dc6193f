"""Turns a reader, which runs ahead in batches, into events that can be played one at a time."""

from collections import deque
from collections.abc import Callable
from pathlib import Path

from ...engine.events import ActionReason, Indicator, ShortSaleTest, TradingState
from ...engine.listing import Listing
from ...engine.side import Side
from ...engine.terms import Cross
from ..formats.recorded_file import steps
from ..recording import Player, Reading


class RecordingCursor(Player):
    def __init__(self, path: Path, reading: Reading) -> None:
        self.first_trading_ns: int | None = None  # When the first order or trade read so far came.
        self.first_symbol = ""
        self._events: deque[tuple[int, Callable[[Player], None]]] = deque()
        self._steps = steps(path, self, reading)

    def next_ns(self) -> int | None:
        """Returns the time of the next event, or None at the end."""
        while not self._events:
            if next(self._steps, True):
                break
        return self._events[0][0] if self._events else None

    def play_through(self, time_ns: int, player: Player) -> int:
        """Plays in the file's order up to the first later event. Returns how many it played."""
        count = 0
        while (next_ns := self.next_ns()) is not None and next_ns <= time_ns:
            self._events.popleft()[1](player)
            count += 1
        return count

    def close(self) -> None:
        self._steps.close()
        self._events.clear()

    def _put(self, time_ns: int, event: Callable[[Player], None], trading: bool = True) -> None:
        if trading and self.first_trading_ns is None:
            self.first_trading_ns = time_ns
        self._events.append((time_ns, event))

    def added(
        self, time_ns: int, reference: int, symbol: str, side: Side, shares: int, price: int
    ) -> None:
        self.first_symbol = self.first_symbol or symbol
        self._put(time_ns, lambda to: to.added(time_ns, reference, symbol, side, shares, price))

    def replaced(
        self, time_ns: int, reference: int, new_reference: int, shares: int, price: int
    ) -> None:
        self._put(time_ns, lambda to: to.replaced(time_ns, reference, new_reference, shares, price))

    def reduced(self, time_ns: int, reference: int, shares: int) -> None:
        self._put(time_ns, lambda to: to.reduced(time_ns, reference, shares))

    def deleted(self, time_ns: int, reference: int) -> None:
        self._put(time_ns, lambda to: to.deleted(time_ns, reference))

    def executed(self, time_ns: int, reference: int, shares: int, price: int) -> None:
        self._put(time_ns, lambda to: to.executed(time_ns, reference, shares, price))

    def filled_in_cross(self, time_ns: int, reference: int, shares: int, price: int) -> None:
        self._put(time_ns, lambda to: to.filled_in_cross(time_ns, reference, shares, price))

    def hidden_trade(self, time_ns: int, symbol: str, shares: int, price: int) -> None:
        self._put(time_ns, lambda to: to.hidden_trade(time_ns, symbol, shares, price))

    def halted(self, time_ns: int, symbol: str, state: TradingState, reason: ActionReason) -> None:
        self._put(time_ns, lambda to: to.halted(time_ns, symbol, state, reason), False)

    def resumed(self, time_ns: int, symbol: str) -> None:
        self._put(time_ns, lambda to: to.resumed(time_ns, symbol), False)

    def wants_notices(self) -> bool:
        return True

    def listed(self, time_ns: int, listing: Listing) -> None:
        self._put(time_ns, lambda to: to.listed(time_ns, listing), False)

    def short_sale_test(self, time_ns: int, symbol: str, test: ShortSaleTest) -> None:
        self._put(time_ns, lambda to: to.short_sale_test(time_ns, symbol, test), False)

    def imbalance(self, time_ns: int, symbol: str, indicator: Indicator) -> None:
        self._put(time_ns, lambda to: to.imbalance(time_ns, symbol, indicator))

    def collar(
        self, time_ns: int, symbol: str, reference: int, upper: int, lower: int, extension: int
    ) -> None:
        self._put(
            time_ns, lambda to: to.collar(time_ns, symbol, reference, upper, lower, extension)
        )

    def crossed(self, time_ns: int, symbol: str, cross: Cross, shares: int, price: int) -> None:
        self._put(time_ns, lambda to: to.crossed(time_ns, symbol, cross, shares, price))
