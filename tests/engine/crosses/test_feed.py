"""What ITCH says around halts and rounds of indicators, and what a round costs."""

import re
from pathlib import Path

import pytest

from bellcross.exchange.common.stream import Store, Stream
from bellcross.exchange.engine.engine import Engine
from bellcross.exchange.engine.listeners import Feed, Reports
from bellcross.exchange.engine.listing import Listing
from bellcross.exchange.engine.order import Order
from bellcross.exchange.engine.port import Port, PortKind
from bellcross.exchange.engine.settings import Settings
from bellcross.exchange.engine.side import BUY
from bellcross.exchange.engine.terms import OrderType, State
from bellcross.exchange.engine.times import SECOND, parse_time
from bellcross.exchange.feeds.itch import ItchFeed
from bellcross.protocol import itch50
from tests.gateway.harness import payloads
from tests.scenario.test_scenarios import check


def pause(listing):
    """The messages that a pause at the upper band sends."""
    store = Store()
    stream = Stream(store)
    engine = Engine(ItchFeed(stream, None), Settings(), parse_time("11:00:00"))
    engine.list_stock(listing)
    engine.start()
    store.flush()
    before = stream.count
    engine.pause(listing.symbol, BUY)
    store.flush()
    return [itch50.decode(each) for each in payloads(stream.read(0, stream.size))[before:]]


# The bands and collars are those of two real pauses. The closes are chosen to give those bands.
@pytest.mark.parametrize(
    ("close", "band", "collar"), [(36_400, 38_200, 40_100), (127_000, 133_400, 140_100)]
)
def test_a_pause_is_a_trading_action_and_then_a_collar(close, band, collar):
    action, collars = pause(Listing("ZVZZT", close))
    assert (action.trading_state, action.reason) == ("P", "LUDP")
    assert (collars.reference_price, collars.upper_collar) == (band, collar)


def test_a_pause_in_a_stock_listed_elsewhere_is_simply_a_halt():
    (action,) = pause(Listing("IBM", 100_000, nasdaq_listed=False))
    assert (action.trading_state, action.reason) == ("H", "LUDP")


class Indicators(Feed):
    def __init__(self):
        self.sent = []

    def imbalance(self, now_ns, listing, indicator):
        self.sent.append(indicator)


def test_orders_are_served_in_a_round_and_only_changed_symbols_are_worked_out():
    feed, port, start_ns = Indicators(), Port(PortKind.FIXED, "A"), parse_time("15:55:00")
    engine = Engine(feed, Settings(), start_ns - 1)
    for number in range(250):
        engine.list_stock(Listing(f"S{number}", 100_000))
    engine.open_port(port, Reports())
    engine.start()
    engine.advance(start_ns)
    assert len(feed.sent) == 100
    order = Order(port, "S7", BUY, 100, 100_000, OrderType.IO)
    engine.enter(order)
    assert order.state is State.LIVE
    engine.advance(start_ns + 2 * SECOND - 1)
    rounds = zip(feed.sent[:250], feed.sent[250:], strict=True)
    assert [number for number, (old, new) in enumerate(rounds) if old is not new] == [7]


def test_the_manuals_sample_holds():
    page = (Path(__file__).parents[3] / "docs/crosses.md").read_text(encoding="utf-8")
    check(re.search("```text\n(.*?)```", page, re.DOTALL)[1], "crosses.md")
