"""Time passes, however short the timers are set and whatever a venue with no latency does."""

import pytest

from bellcross.exchange.engine.engine import Engine
from bellcross.exchange.engine.listeners import Feed, Reports
from bellcross.exchange.engine.options.feed import OptionsFeed
from bellcross.exchange.engine.options.listing import SeriesListing
from bellcross.exchange.engine.options.options_market import OptionsMarket
from bellcross.exchange.engine.order import Order
from bellcross.exchange.engine.port import Port, PortKind
from bellcross.exchange.engine.prices import CENT, DOLLAR
from bellcross.exchange.engine.settings import Settings
from bellcross.exchange.engine.side import BUY
from bellcross.exchange.engine.terms import Attributes
from bellcross.exchange.engine.times import HOUR, MILLISECOND
from bellcross.exchange.engine.venue import Venue

START_NS = 10 * HOUR


class Times(Reports):
    def __init__(self):
        self.routes, self.cancels = [], []

    def routed(self, now_ns, order, shares, limit, venue):
        self.routes.append((now_ns - START_NS) / MILLISECOND)

    def cancelled(self, now_ns, order, shares, reason):
        self.cancels.append((now_ns - START_NS) / MILLISECOND)


def five_milliseconds_of(attributes, venue, **settings):
    engine, times = Engine(Feed(), Settings(**settings), START_NS), Times()
    options, port = OptionsMarket(engine.market, OptionsFeed()), Port(PortKind.MANAGED, "FIRM")
    options.list_series(SeriesListing("XYZ"))
    engine.add_venue(venue)
    engine.open_port(port, times)
    engine.start()
    options.start()
    options.quote("XYZ", venue.name, DOLLAR, 10, 2 * DOLLAR, 10)
    options.enter(Order(port, "XYZ", BUY, 5, 3 * DOLLAR, attributes=attributes))
    options.quote("XYZ", venue.name, DOLLAR, 10, 0 if attributes.iso else 2 * DOLLAR, 10)
    engine.advance(START_NS + 5 * MILLISECOND)
    return times


@pytest.mark.parametrize("timer_ns", [0, 1, MILLISECOND])
@pytest.mark.parametrize(
    ("rules", "route", "routes_ms"),
    [
        ("nom", "seek", [0, 1, 2, 3, 4, 5]),
        ("nom", "srch", [0, 1, 2, 3, 4, 5]),
        ("bx", "seek", [1, 2, 3, 4, 5]),
        ("phlx", "srch", [1, 2, 3, 4, 5]),
        ("phlx", "find", [1]),
    ],
)
def test_a_refused_order_routes_at_most_once_a_millisecond(timer_ns, rules, route, routes_ms):
    venue, terms = Venue("CBOE", refuse_percent=100), Attributes(route=route)
    times = five_milliseconds_of(terms, venue, options_rules=rules, route_timer_ns=timer_ns)
    assert times.routes == routes_ms


def test_a_quote_that_fades_is_tried_once():
    venue = Venue("CBOE", fade_percent=100)
    assert five_milliseconds_of(Attributes(route="srch"), venue, route_timer_ns=0).routes == [0]


def test_three_pauses_take_three_milliseconds():
    settings = {"trade_range": 5 * CENT, "trade_range_pause_ns": 0}
    assert five_milliseconds_of(Attributes(iso=True), Venue("CBOE"), **settings).cancels == [3]
