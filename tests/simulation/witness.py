"""What the auditors of both markets share: whose order a report is about, and the step's bound."""

from collections import Counter, defaultdict

from bellcross.exchange.engine.prices import MAX_PRICE
from bellcross.exchange.gateway.terms import Ticket
from bellcross.exchange.scenario.ledger import Ledger, Record, record_in
from tests.simulation.bound import Bound


def check_prices(*prices):
    """Zero is no price."""
    assert min(prices) >= 0 and max(prices) <= MAX_PRICE, "a price is outside the valid range"  # noqa: PT018


class Witness(Ledger):
    def __init__(self):
        self.bound = Bound()
        self.seen = Counter()  # Reasons and kinds of fill.
        self.open = defaultdict(dict)  # By symbol and order: open shares, from the reports alone.
        self.changed = set()  # The symbols that the step has reported on.
        self.taken = set()  # The IDs of accepted orders.
        self.sent = {}  # Records of orders that went over a wire, by port number and token.
        self.fills = []  # Of this step.
        self._strangers = {}

    def record_of(self, order):
        ticket = order.ticket
        if record := record_in(ticket):
            return record
        key = ticket if isinstance(ticket, Ticket) else order
        if key not in self._strangers:
            if key is order:  # A synthetic trader's.
                self._strangers[key] = record = Record(None, order)
                order.ticket = ticket
                return record
            self._strangers[key] = self.sent[order.port.number, ticket.label().decode().strip()]
        return self._strangers[key]

    def heard(self, now_ns, order):
        self.changed.add(order.symbol)
        self.bound.count(now_ns, len(self.open[order.symbol]))

    def accepted(self, now_ns, order, previous):
        record = self.record_of(order)
        if previous is not None:
            self.record_of(previous).order = previous
        record.order, record.reason = order, order.priced_by
        if record.terms:
            self.taken.add(record.terms.id)
        self.heard(now_ns, order)
        check_prices(order.limit, order.ranked, order.shown)

    def routed(self, now_ns, order, shares, limit, venue):
        super().routed(now_ns, order, shares, limit, venue)
        self.heard(now_ns, order)
        assert 0 < limit <= MAX_PRICE, "a route's price is outside the valid range"
        assert 0 < shares <= order.routed_shares <= order.open, "more is routed than is open"

    def filled(self, now_ns, order, fill, liquidity):
        super().filled(now_ns, order, fill, liquidity)
        self.seen[liquidity._name_] += 1
        self.changed.add(order.symbol)
        self.fills.append((order.port.number, fill.shares, fill.price))
        self.bound.progress()
        assert fill.shares > 0, "a fill has no shares"
        assert 0 < fill.price <= MAX_PRICE, "a fill's price is outside the valid range"

    def repriced(self, now_ns, order, reason):
        self.bound.repriced(order)
        check_prices(order.ranked, order.shown)
        self.ruled(now_ns, order, reason, "repriced")

    def replenished(self, now_ns, order, entry):
        self.heard(now_ns, order)

    def ruled(self, now_ns, order, reason, verb, shares=0):
        self.record_of(order).reason = reason
        self.seen[reason.name] += 1
        self.heard(now_ns, order)
