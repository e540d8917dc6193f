"""Records what the engine has reported about each of a scenario's orders."""

import weakref

from ..config.values import Lot, spelled
from ..engine import reasons
from ..engine.cause import Reason
from ..engine.listeners import Reports
from ..engine.order import Order
from ..engine.terms import Liquidity, State
from .order_sender import Status
from .statements import Enter

# Any other Liquidity is its own word.
_ROLES = {
    **{one: "added" for one in Liquidity if one.name.startswith(("ADDED", "SUPPLEMENTAL"))},
    **{one: "removed" for one in Liquidity if one.name.startswith(("REMOVED", "ROUTED"))},
    **{one: "cross" for one in Liquidity if one.name.endswith(("CROSS", "IMBALANCE_ONLY"))},
}
ROLES = {one: _ROLES.get(one, spelled(one.name)) for one in Liquidity}


class Record:
    """The terms, fills and routes of one order ID. Its order's ticket refers to it."""

    def __init__(self, terms: Enter, order: Order) -> None:
        self.terms = terms
        self.order = order
        self.fills: list[Lot] = []
        self.routes: list[Lot] = []
        self.liquidity = "none"
        self.reason: Reason | None = None
        self.replaces: Record | None = None
        order.ticket = weakref.ref(self)  # The collector would never find a cycle of an order.

    def status(self) -> Status:
        order = self.order
        live = order.state is State.LIVE
        state = order.state
        if state is State.NEW:
            # A replacement waits for shares that are away. One for a finished order is ignored.
            waits = self.replaces is not None and self.replaces.order.state is State.LIVE
            state = State.LIVE if waits else State.REJECTED
        return Status(
            state,
            order.open if state is State.LIVE else 0,
            order.ranked if live else 0,
            order.shown if live else 0,
            tuple(self.fills),
            self.liquidity,
            self.reason.name if self.reason else "none",
            tuple(self.routes),
        )


def record_in(ticket: object) -> Record | None:
    """Returns the record of a scenario's order, and None for anyone else's."""
    return ticket() if isinstance(ticket, weakref.ref) else None


def record_of(order: Order) -> Record:
    record = record_in(order.ticket)
    assert record is not None
    return record


def id_of(order: Order) -> str:
    """Returns an order's ID, or its reference number if no scenario entered it."""
    record = record_in(order.ticket)
    return f"#{order.reference}" if record is None else record.terms.id


class Ledger(Reports):
    def record_of(self, order: Order) -> Record:
        return record_of(order)

    def id_of(self, order: Order) -> str:
        return id_of(order)

    def accepted(self, now_ns: int, order: Order, previous: Order | None) -> None:
        record = self.record_of(order)
        record.order, record.reason = order, order.priced_by
        if previous is not None:
            replaced = self.record_of(previous)
            replaced.order, replaced.reason = previous, reasons.USER

    def executed(
        self, now_ns: int, order: Order, shares: int, price: int, liquidity: Liquidity, match: int
    ) -> None:
        self.filled(now_ns, order, Lot(shares, price), liquidity)

    def routed(self, now_ns: int, order: Order, shares: int, limit: int, venue: str) -> None:
        self.record_of(order).routes.append(Lot(shares, 0, venue))

    def executed_away(
        self,
        now_ns: int,
        order: Order,
        shares: int,
        price: int,
        liquidity: Liquidity,
        match: int,
        venue: str,
    ) -> None:
        self.filled(now_ns, order, Lot(shares, price, venue), liquidity)

    def filled(self, now_ns: int, order: Order, fill: Lot, liquidity: Liquidity) -> None:
        self.record_of(order).fills.append(fill)
        self.record_of(order).liquidity = ROLES[liquidity]

    def rejected(self, now_ns: int, order: Order, reason: Reason) -> None:
        self.ruled(now_ns, order, reason, "rejected")

    def replace_rejected(
        self, now_ns: int, previous: Order, order: Order, reason: Reason, cancels: bool
    ) -> None:
        self.ruled(now_ns, order, reason, "rejected")

    def cancelled(self, now_ns: int, order: Order, shares: int, reason: Reason) -> None:
        self.ruled(now_ns, order, reason, "cancelled", shares)

    def self_matched(
        self,
        now_ns: int,
        order: Order,
        shares: int,
        prevented: int,
        price: int,
        liquidity: Liquidity,
        incoming: Order,
        reason: Reason,
    ) -> None:
        self.ruled(now_ns, order, reason, "cancelled", shares)

    def repriced(self, now_ns: int, order: Order, reason: Reason) -> None:
        self.ruled(now_ns, order, reason, "repriced")

    def cancel_pending(self, now_ns: int, order: Order, reason: Reason) -> None:
        self.ruled(now_ns, order, reason, "cancel pending")

    def cancel_rejected(self, now_ns: int, order: Order, reason: Reason) -> None:
        self.ruled(now_ns, order, reason, "change refused")

    def noted(self, now_ns: int, order: Order, reason: Reason) -> None:
        self.ruled(now_ns, order, reason, "")

    def ruled(self, now_ns: int, order: Order, reason: Reason, verb: str, shares: int = 0) -> None:
        """Records the reason of a report. Every report that carries one ends here."""
        self.record_of(order).reason = reason
