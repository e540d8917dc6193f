"""Tracks one connection's orders: each share must be executed, cancelled or rejected, once."""

from collections.abc import Callable

from .shapes import Shape
from .tally import Tally
from .wire import ALL, Report, ReportKind

UNTIMED = 0  # As the time of a request that is no part of the load.


class Order:
    __slots__ = ("accepted", "change", "open", "shape", "token")

    def __init__(self, token: bytes, shape: Shape) -> None:
        self.token = token
        self.shape = shape
        self.open = shape.shares
        self.accepted = False
        self.change = b""  # The token of its cancel or replace, while that is unanswered.


class Ledger:
    def __init__(self, tally: Tally, is_ours: Callable[[bytes], bool]) -> None:
        self.orders: dict[bytes, Order] = {}
        # Each request without an answer, oldest first: when it was due, its bytes, its order.
        self.pending: dict[bytes, tuple[int, bytes, Order]] = {}
        self.resting: list[Order] = []  # Those free to be changed. Some may have ended since.
        self.received = 0
        self._tally = tally
        self._is_ours = is_ours

    def enter(self, token: bytes, shape: Shape, rests: bool, due_ns: int) -> bytes:
        order = self.orders[token] = Order(token, shape)
        message = shape.templates.enter % {b"new": token}
        self.pending[token] = due_ns, message, order
        self._tally.entered += 1
        if rests:
            self.resting.append(order)
        return message

    def change(self, token: bytes, order: Order, template: bytes, due_ns: int) -> bytes:
        message = template % {b"old": order.token, b"new": token}
        order.change = token
        self.pending[token] = due_ns, message, order
        return message

    def apply(self, report: Report, now_ns: int) -> None:
        kind, token, shares, ends, new_token = report
        order, tally = self.orders.get(token), self._tally
        if order is None:
            self._apply_to_unknown(kind, token, now_ns)
            return
        self.received += 1
        if not order.accepted:
            self._apply_first(order, kind, shares, now_ns)
        elif kind is ReportKind.EXECUTED:
            tally.shares_executed += shares
            self._shrink(order, shares, kind, now_ns)
        elif kind is ReportKind.CANCELLED:
            self._shrink(order, order.open if shares == ALL else shares, kind, now_ns)
        elif kind is ReportKind.REPLACED and new_token == order.change:
            self._replaced(order, shares, now_ns)
        elif kind is ReportKind.REFUSED or kind is ReportKind.REJECTED:
            self._changed(order, now_ns)
        else:
            tally.fault(token, f"was {kind.name.lower()}, though nothing asked for that")
        if ends and order.open:
            if kind is ReportKind.EXECUTED:
                tally.fault(token, f"was called filled, with {order.open} shares open")
            self._shrink(order, order.open, ReportKind.CANCELLED, now_ns)

    def _apply_first(self, order: Order, kind: ReportKind, shares: int, now_ns: int) -> None:
        if kind is ReportKind.REJECTED:
            self._answered(order.token, now_ns)
            self._tally.rejected += 1
            self._end(order)
        elif kind is ReportKind.ACCEPTED:
            order.accepted = True
            self._answered(order.token, now_ns)
            if shares != order.open:
                self._tally.fault(order.token, f"of {order.open} shares was accepted for {shares}")
        else:
            self._tally.fault(order.token, f"was {kind.name.lower()} before it was accepted")

    def _apply_to_unknown(self, kind: ReportKind, token: bytes, now_ns: int) -> None:
        if kind is ReportKind.REJECTED and token in self.pending:  # A replace, by its new token.
            self.received += 1
            self._changed(self.pending[token][2], now_ns)
        elif (
            kind is not ReportKind.REJECTED
            and kind is not ReportKind.REFUSED
            and self._is_ours(token)
        ):
            self._tally.fault(token, f"was {kind.name.lower()}, but is not open")

    def _shrink(self, order: Order, shares: int, kind: ReportKind, now_ns: int) -> None:
        if shares > order.open:
            what = f"had {shares} shares {kind.name.lower()}, with {order.open} open"
            self._tally.fault(order.token, what)
        order.open -= shares
        if order.open > 0:
            return
        if kind is ReportKind.EXECUTED:
            self._tally.filled += 1
        else:
            self._tally.cancelled += 1
            if order.change:
                self._answered(order.change, now_ns)
                order.change = b""
        self._end(order)

    def _end(self, order: Order) -> None:
        order.open = 0
        del self.orders[order.token]
        if order.change and self.pending.pop(order.change)[0] != UNTIMED:
            self._tally.overtaken += 1  # OUCH and RASH will say no more, so it has no latency.

    def _replaced(self, order: Order, shares: int, now_ns: int) -> None:
        """Applies a replace. It asked for the same total, so the open shares must not change."""
        if shares != order.open:
            self._tally.fault(order.token, f"had {order.open} shares open, and now has {shares}")
        self._tally.replaced += 1
        self.orders[order.change] = self.orders.pop(order.token)
        order.token, order.shape = order.change, order.shape.moved or order.shape
        self._changed(order, now_ns)

    def _changed(self, order: Order, now_ns: int) -> None:
        if order.change:
            self._answered(order.change, now_ns)
            order.change = b""
            self.resting.append(order)

    def _answered(self, token: bytes, now_ns: int) -> None:
        due_ns = self.pending.pop(token)[0]
        if due_ns != UNTIMED:
            self._tally.answered += 1
            self._tally.waited(now_ns - due_ns)
