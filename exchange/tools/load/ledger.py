"""One connection's orders. Each share must end as executed, cancelled or rejected, and once."""

from collections.abc import Callable

from .shapes import Shape
from .tally import Tally
from .wire import ALL, Report, Told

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
        self.asked: dict[bytes, tuple[int, bytes, Order]] = {}
        self.resting: list[Order] = []  # Those free to be changed. Some may have ended since.
        self.heard = 0
        self._tally = tally
        self._is_ours = is_ours

    def enter(self, token: bytes, shape: Shape, rests: bool, due_ns: int) -> bytes:
        order = self.orders[token] = Order(token, shape)
        message = shape.templates.enter % {b"new": token}
        self.asked[token] = due_ns, message, order
        self._tally.entered += 1
        if rests:
            self.resting.append(order)
        return message

    def change(self, token: bytes, order: Order, template: bytes, due_ns: int) -> bytes:
        message = template % {b"old": order.token, b"new": token}
        order.change = token
        self.asked[token] = due_ns, message, order
        return message

    def hear(self, report: Report, now_ns: int) -> None:
        told, token, shares, ends, new_token = report
        order, tally = self.orders.get(token), self._tally
        if order is None:
            self._hear_of_no_order(told, token, now_ns)
            return
        self.heard += 1
        if not order.accepted:
            self._hear_first(order, told, shares, now_ns)
        elif told is Told.EXECUTED:
            tally.shares_executed += shares
            self._shrink(order, shares, told, now_ns)
        elif told is Told.CANCELLED:
            self._shrink(order, order.open if shares == ALL else shares, told, now_ns)
        elif told is Told.REPLACED and new_token == order.change:
            self._replaced(order, shares, now_ns)
        elif told is Told.REFUSED or told is Told.REJECTED:
            self._changed(order, now_ns)
        else:
            tally.fault(token, f"was {told.name.lower()}, though nothing asked for that")
        if ends and order.open:
            if told is Told.EXECUTED:
                tally.fault(token, f"was called filled, with {order.open} shares open")
            self._shrink(order, order.open, Told.CANCELLED, now_ns)

    def _hear_first(self, order: Order, told: Told, shares: int, now_ns: int) -> None:
        if told is Told.REJECTED:
            self._answered(order.token, now_ns)
            self._tally.rejected += 1
            self._end(order)
        elif told is Told.ACCEPTED:
            order.accepted = True
            self._answered(order.token, now_ns)
            if shares != order.open:
                self._tally.fault(order.token, f"of {order.open} shares was accepted for {shares}")
        else:
            self._tally.fault(order.token, f"was {told.name.lower()} before it was accepted")

    def _hear_of_no_order(self, told: Told, token: bytes, now_ns: int) -> None:
        if told is Told.REJECTED and token in self.asked:  # A replace, by its new token.
            self.heard += 1
            self._changed(self.asked[token][2], now_ns)
        elif told is not Told.REJECTED and told is not Told.REFUSED and self._is_ours(token):
            self._tally.fault(token, f"was {told.name.lower()}, but is not open")

    def _shrink(self, order: Order, shares: int, told: Told, now_ns: int) -> None:
        if shares > order.open:
            what = f"had {shares} shares {told.name.lower()}, with {order.open} open"
            self._tally.fault(order.token, what)
        order.open -= shares
        if order.open > 0:
            return
        if told is Told.EXECUTED:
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
        if order.change and self.asked.pop(order.change)[0] != UNTIMED:
            self._tally.overtaken += 1  # OUCH and RASH will say no more, so it has no latency.

    def _replaced(self, order: Order, shares: int, now_ns: int) -> None:
        """It asked for the same total, so what is open stays as it was."""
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
        due_ns = self.asked.pop(token)[0]
        if due_ns != UNTIMED:
            self._tally.answered += 1
            self._tally.waited(now_ns - due_ns)
