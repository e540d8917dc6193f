import pytest

from bellcross.exchange.engine.engine import Engine
from bellcross.exchange.engine.listeners import Feed, Reports
from bellcross.exchange.engine.listing import Listing
from bellcross.exchange.engine.options.feed import OptionsFeed
from bellcross.exchange.engine.options.listing import SeriesListing
from bellcross.exchange.engine.options.options_market import OptionsMarket
from bellcross.exchange.engine.order import Order
from bellcross.exchange.engine.port import Port, PortKind
from bellcross.exchange.engine.prices import DOLLAR
from bellcross.exchange.engine.settings import Settings
from bellcross.exchange.engine.side import BUY, SELL
from bellcross.exchange.engine.terms import State, TimeInForce
from bellcross.exchange.engine.times import MINUTE, parse_time
from bellcross.exchange.engine.venue import Venue
from bellcross.exchange.flow.synthetic.profile import TraderProfile
from bellcross.exchange.flow.synthetic.traders import Traders


@pytest.fixture
def market():
    engine = Engine(Feed(), Settings(), parse_time("09:29:00"))
    engine.list_stock(Listing("AAPL", 200 * DOLLAR))
    for name in ("ARCA", "EDGX"):
        engine.add_venue(Venue(name))
    options = OptionsMarket(engine.market, OptionsFeed())
    for name, strike in (("CALL", 190), ("PUT", 190), ("FAR", 4000)):
        listing = SeriesListing(name, "AAPL", strike=strike * DOLLAR, call=name != "PUT")
        options.list_series(listing)
    engine.start()
    options.start()
    traders = Traders(engine, {"AAPL": TraderProfile(venues=("ARCA", "EDGX"))})
    traders.make_options(options)
    engine.advance(parse_time("09:30:00"))
    return engine, options, traders.agents["AAPL"].fair


def test_series_open_on_time_and_their_quotes_keep_put_call_parity(market):
    engine, options, fair = market
    call, put, far = options.series.values()
    for _ in range(20):
        assert all(series.is_open and series.sell.away_price for series in (call, put, far))
        gain = fair.price - 190 * DOLLAR
        assert call.buy.national - put.sell.national < gain < call.sell.national - put.buy.national
        assert len(call.working) == len(put.working) == 2
        engine.advance(engine.now_ns + MINUTE)
    assert far.buy.national == 0 < far.sell.national


def test_a_marketable_order_always_fills(market):
    engine, options, _ = market
    port, call = Port(PortKind.MANAGED, "BOT"), options.series["CALL"]
    engine.open_port(port, Reports())
    for side in [BUY] * 10 + [SELL] * 20:
        price = call.contra(side).national
        order = Order(port, "CALL", side, 10, price, time_in_force=TimeInForce.IOC)
        options.enter(order)
        assert order.state is State.FILLED
        engine.advance(engine.now_ns)
