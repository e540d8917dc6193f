"""The timeline of orders sent through sockets, with the engine's facts that no report carries."""

from ...engine import reasons
from ...engine.order import Order
from ...gateway.translator import ticket_of
from ...scenario.ledger import Record
from ...scenario.order_timeline import OrderTimeline
from ...scenario.timeline import Timeline


class WireTimeline(OrderTimeline):
    """Matches the engine's orders to the scenario's by port and token."""

    def __init__(self, timeline: Timeline) -> None:
        super().__init__(timeline)
        self.sent: dict[tuple[int, str], Record] = {}  # By port number and token.
        self._by_ticket: dict[object, Record] = {}

    def record_of(self, order: Order) -> Record:
        if order.ticket not in self._by_ticket:
            token = ticket_of(order).label().decode().strip()
            self._by_ticket[order.ticket] = self.sent[order.port.number, token]
        return self._by_ticket[order.ticket]

    def id_of(self, order: Order) -> str:
        return self.record_of(order).terms.id

    def accepted(self, now_ns: int, order: Order, previous: Order | None) -> None:
        if previous is None or self.record_of(previous) is not self.record_of(order):
            super().accepted(now_ns, order, previous)
        else:  # FIX and OTTO reduce an order by replacing it.
            self.record_of(order).order = order
            self.ruled(now_ns, order, reasons.USER, f"reduced to {order.open}")
