"""One stock on an engine with one away venue, for the growth benchmark."""

from bellcross.exchange.engine.cause import Reason
from bellcross.exchange.engine.engine import Engine
from bellcross.exchange.engine.listeners import Feed, Reports
from bellcross.exchange.engine.listing import Listing
from bellcross.exchange.engine.order import Order
from bellcross.exchange.engine.port import Port, PortKind
from bellcross.exchange.engine.prices import CENT, DOLLAR
from bellcross.exchange.engine.settings import Settings
from bellcross.exchange.engine.side import Side
from bellcross.exchange.engine.terms import MAX_SHARES, PLAIN, Attributes, OrderType, TimeInForce
from bellcross.exchange.engine.times import HOUR
from bellcross.exchange.engine.venue import MAX_QUOTE_SHARES, Venue

SYMBOL = "ZVZZT"
VENUE = "ARCA"
MIDDLE = 200 * DOLLAR
AWAY_BID, AWAY_OFFER = MIDDLE - 20 * CENT, MIDDLE + 20 * CENT
MORNING_NS = 10 * HOUR


class Reprices(Reports):
    """Counts repricings, the only reports that N inputs can cause N times each."""

    count = 0

    def repriced(self, now_ns: int, order: Order, reason: Reason) -> None:
        self.count += 1


class StockMarket:
    """Each input is followed by the timers that it left due."""

    def __init__(
        self, now_ns: int = MORNING_NS, port: PortKind = PortKind.MANAGED, rulebook: str = "2019"
    ) -> None:
        self.engine = Engine(Feed(), Settings(rulebook, limit_order_protection=False), now_ns)
        self.reprices = Reprices()
        self.port = Port(port, "MINE", market_maker=True)
        self.other_port = Port(PortKind.MANAGED, "THEM")
        self.engine.list_stock(Listing(SYMBOL, MIDDLE))
        self.engine.add_venue(Venue(VENUE, midpoint=True))
        self.engine.open_port(self.port, self.reprices)
        self.engine.open_port(self.other_port, Reports())
        self.engine.start()
        self.quote(AWAY_BID, AWAY_OFFER)

    def wait(self, duration_ns: int = 0) -> None:
        self.engine.advance(self.engine.now_ns + duration_ns)

    def enter(self, order: Order) -> Order:
        self.engine.enter(order)
        self.wait()
        return order

    def enter_other(
        self,
        side: Side,
        shares: int,
        limit: int,
        type: OrderType = OrderType.PRICE_TO_COMPLY,
        time_in_force: TimeInForce = TimeInForce.SYSTEM_DAY,
        attributes: Attributes = PLAIN,
    ) -> Order:
        """Enters an order of another firm, for as many of the shares as one order may have."""
        port, shares = self.other_port, min(shares, MAX_SHARES)
        order = Order(port, SYMBOL, side, shares, limit, type, time_in_force, attributes=attributes)
        return self.enter(order)

    def cancel(self, order: Order) -> None:
        self.engine.cancel(order)
        self.wait()

    def quote(self, bid: int, offer: int, shares: int = MAX_QUOTE_SHARES) -> None:
        self.engine.quote(SYMBOL, VENUE, bid, shares, offer, shares)
        self.wait()
