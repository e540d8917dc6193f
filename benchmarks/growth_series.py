"""One options series on an engine with one away venue, for the growth benchmark."""

from dataclasses import dataclass

from bellcross.exchange.engine.engine import Engine
from bellcross.exchange.engine.listeners import Feed
from bellcross.exchange.engine.options.feed import OptionsFeed
from bellcross.exchange.engine.options.instructions import NO_INSTRUCTIONS, Instructions
from bellcross.exchange.engine.options.listing import SeriesListing
from bellcross.exchange.engine.options.options_market import OptionsMarket
from bellcross.exchange.engine.order import Order
from bellcross.exchange.engine.port import Port, PortKind
from bellcross.exchange.engine.prices import DOLLAR
from bellcross.exchange.engine.settings import Settings
from bellcross.exchange.engine.side import Side
from bellcross.exchange.engine.terms import MAX_SHARES, PLAIN, Attributes, OrderType, TimeInForce
from bellcross.exchange.engine.venue import Venue
from benchmarks.growth_market import MIDDLE, MORNING_NS, Reprices

SERIES = "ZVZZT-C50"
VENUE = "CBOE"
AWAY_BID, AWAY_OFFER = MIDDLE - 150 * DOLLAR, MIDDLE + 150 * DOLLAR


@dataclass(frozen=True)
class Kind:
    """All that an options order can say, but for its side, size and limit."""

    type: OrderType = OrderType.PRICE_TO_COMPLY
    time_in_force: TimeInForce = TimeInForce.DAY
    attributes: Attributes = PLAIN
    instructions: Instructions = NO_INSTRUCTIONS
    priced: bool = True


LIMIT = Kind()


class SeriesMarket:
    """Each input is followed by the timers that it left due."""

    def __init__(
        self,
        rules: str = "nom",
        allocation: str = "price-time",
        now_ns: int = MORNING_NS,
        refuse_percent: int = 0,
        trade_range: int = 0,
    ) -> None:
        settings = Settings(
            options_rules=rules, market_order_spread=0, trade_range=trade_range, valid_width=DOLLAR
        )
        self.engine = Engine(Feed(), settings, now_ns)
        self.options = OptionsMarket(self.engine.market, OptionsFeed())
        self.reprices = Reprices()
        self.port = Port(PortKind.MANAGED, "MINE")
        self.options.list_series(SeriesListing(SERIES, allocation=allocation))
        self.engine.add_venue(Venue(VENUE, refuse_percent=refuse_percent))
        self.engine.open_port(self.port, self.reprices)
        self.engine.start()
        self.options.start()
        self.quote(AWAY_BID, AWAY_OFFER)

    def wait(self, duration_ns: int = 0) -> None:
        self.engine.advance(self.engine.now_ns + duration_ns)

    def order(self, side: Side, contracts: int, limit: int, kind: Kind = LIMIT) -> Order:
        contracts, limit = min(contracts, MAX_SHARES), limit if kind.priced else 0
        terms = self.port, SERIES, side, contracts, limit, kind.type, kind.time_in_force
        return Order(*terms, attributes=kind.attributes)

    def enter(self, side: Side, contracts: int, limit: int, kind: Kind = LIMIT) -> Order:
        order = self.order(side, contracts, limit, kind)
        self.options.enter(order, kind.instructions)
        self.wait()
        return order

    def cancel(self, order: Order) -> None:
        self.options.cancel(order)
        self.wait()

    def quote(self, bid: int, offer: int, contracts: int = MAX_SHARES) -> None:
        self.options.quote(SERIES, VENUE, bid, contracts, offer, contracts)
        self.wait()
