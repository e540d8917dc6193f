"""Checks that the engine would have made each execution of a recorded day."""

from typing import final

from ...engine.events import ActionReason, TradingState
from ...engine.order import Order
from ...engine.prices import format_price
from ...engine.side import Side
from ...engine.terms import State
from ..recording import Player, Reading
from .recorded_book import RecordedBook, reference_of
from .verdict import MISMATCHES_KEPT, Mismatch, Verdict


@final
class Verifier(Player):
    def __init__(self, reading: Reading) -> None:
        self._reading = reading
        self._book = RecordedBook()
        self._verdict = Verdict()

    def verdict(self) -> Verdict:
        self._verdict.open_orders = len(self._book.orders)
        return self._verdict

    def added(
        self, time_ns: int, reference: int, symbol: str, side: Side, shares: int, price: int
    ) -> None:
        book, verdict = self._book, self._verdict
        earlier = book.orders.get(reference)
        if earlier is not None:
            verdict.reused_references += 1
            book.reduce(earlier, earlier.open)
        if not shares:
            verdict.refused_orders += 1
            return
        order = book.make(reference, symbol, side, shares, price)
        if book.is_halted(symbol):
            book.wait(order)
            return
        if book.clear_way(order):
            verdict.crossing_orders += 1
        if not book.rest(order):
            verdict.refused_orders += 1

    def replaced(
        self, time_ns: int, reference: int, new_reference: int, shares: int, price: int
    ) -> None:
        order = self._find(reference)
        if order is not None:
            self._book.reduce(order, order.open)
            self.added(time_ns, new_reference, order.symbol, order.side, shares, price)

    def reduced(self, time_ns: int, reference: int, shares: int) -> None:
        order = self._find(reference)
        if order is not None:
            self._book.reduce(order, shares)

    def deleted(self, time_ns: int, reference: int) -> None:
        order = self._find(reference)
        if order is not None:
            self._book.reduce(order, order.open)

    def executed(self, time_ns: int, reference: int, shares: int, price: int) -> None:
        order = self._find(reference)
        if order is None:
            self._verdict.unknown_executions += 1
        elif reference < 0:  # Its place in the queue is a guess, so hitting it proves nothing.
            self._verdict.unknown_executions += 1
            self._book.reduce(order, shares)
        elif price and price != order.limit:  # It queued at a price that the feed never showed.
            self._verdict.off_price_fills += 1
            self._book.reduce(order, shares)
        else:
            self._verdict.executions += 1
            self._reproduce(time_ns, order, shares)

    def filled_in_cross(self, time_ns: int, reference: int, shares: int, price: int) -> None:
        self._verdict.cross_fills += 1
        self.reduced(time_ns, reference, shares)

    def hidden_trade(self, time_ns: int, symbol: str, shares: int, price: int) -> None:
        self._verdict.hidden_trades += 1

    def halted(self, time_ns: int, symbol: str, state: TradingState, reason: ActionReason) -> None:
        if not self._book.is_halted(symbol):
            self._verdict.halts += 1
            self._book.halt(symbol)

    def resumed(self, time_ns: int, symbol: str) -> None:
        for order in self._book.resume(symbol):
            self.added(time_ns, reference_of(order), symbol, order.side, order.open, order.limit)

    def _find(self, reference: int) -> Order | None:
        order = self._book.orders.get(reference)
        if order is None:
            self._verdict.unknown_orders += 1
        return order

    def _reproduce(self, time_ns: int, order: Order, shares: int) -> None:
        """Checks an execution. It looks before it trades: a wrong fill cannot be taken back."""
        book = self._book
        ahead, filled = None, 0
        if book.is_halted(order.symbol):
            cause = "the stock was halted"
        elif not 0 < shares <= order.open:
            cause = f"it had {order.open:,} shares"
        elif order.state is State.NEW and not book.bring_back(order):
            cause = f"the engine refused it: {book.refusal}"
        elif (first := book.first_in_line(order)) is not None and first is not order:
            ahead = reference_of(first)
            name = f"order {ahead}" if ahead >= 0 else "an order that the file never names"
            cause = f"{name} was ahead, with {first.open:,} at {format_price(first.limit)}"
            while (first := book.first_in_line(order)) is not None and first is not order:
                book.set_aside(first)
        elif (filled := book.hit(order, shares)) == shares:
            self._verdict.reproduced += 1
            return
        else:
            cause = f"the engine filled {filled:,} shares of it"
        self._record(time_ns, order, shares, ahead, cause)
        self.reduced(time_ns, reference_of(order), shares - filled)

    def _record(
        self, time_ns: int, order: Order, shares: int, ahead: int | None, cause: str
    ) -> None:
        kept, message, hit = self._verdict.mismatches, self._reading.messages, reference_of(order)
        if len(kept) < MISMATCHES_KEPT:
            symbol, price = order.symbol, order.limit
            kept.append(Mismatch(message, time_ns, symbol, hit, shares, price, ahead, cause))
