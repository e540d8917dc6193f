"""Each announcement of the engine as ITCH, with values from the specification."""

import pytest
from itch.parser import MessageParser

from bellcross.exchange.common.stream import Store
from bellcross.exchange.engine.events import (
    ActionReason,
    Direction,
    Indicator,
    ShortSaleTest,
    SystemEvent,
    TradingState,
)
from bellcross.exchange.engine.listeners import Feed
from bellcross.exchange.engine.listing import Listing
from bellcross.exchange.engine.order import BookEntry, Order
from bellcross.exchange.engine.port import Port, PortKind
from bellcross.exchange.engine.side import SELL
from bellcross.exchange.engine.terms import Cross
from bellcross.exchange.engine.times import HOUR
from bellcross.exchange.feeds import itch_codes as codes
from bellcross.exchange.feeds.itch import ItchFeed
from bellcross.exchange.feeds.market_data import MarketData
from bellcross.protocol import itch50 as m
from bellcross.protocol import ouch42, quotes
from tests.gateway.flow import random_flow
from tests.gateway.harness import TEN, Market, enter42, kinds, payloads, replace42

NOW = 10 * HOUR
STOCK = Listing("AAPL", round_lot=100, locate=1)
ENTRY = BookEntry(
    Order(Port(PortKind.FIXED, "A"), "AAPL", SELL, 900, TEN), 300, TEN, TEN + 100, 7, 7
)
HEAD, NO_STOCK = (1, 0, NOW), (0, 0, NOW)
SHOWN = ENTRY.shown

# fmt: off
ANNOUNCEMENTS = [
    ("system_event", [SystemEvent.END_OF_MARKET_HOURS], m.SystemEvent(*NO_STOCK, "M")),
    ("listed", [Listing("SPY", tier=2, round_lot=40, etp=True, nasdaq_listed=False, locate=2)],
     m.StockDirectory(2, 0, NOW, "SPY", "N", " ", 40, "N", "Q", "I", "P", "N", " ", "2", "Y", 1,
                      "N")),
    ("trading_action", [STOCK, TradingState.PAUSED, ActionReason.VOLATILITY_PAUSE],
     m.StockTradingAction(*HEAD, "AAPL", "P", " ", "LUDP")),
    ("short_sale_test", [STOCK, ShortSaleTest.TRIGGERED], m.RegShoRestriction(*HEAD, "AAPL", "1")),
    ("added", [STOCK, ENTRY, ""], m.AddOrder(*HEAD, 7, "S", 300, "AAPL", SHOWN)),
    ("added", [STOCK, ENTRY, "ALICE1"],
     m.AddOrderWithAttribution(*HEAD, 7, "S", 300, "AAPL", SHOWN, "ALIC")),
    ("replaced", [STOCK, 5, ENTRY], m.OrderReplace(*HEAD, 5, 7, 300, SHOWN)),
    ("reduced", [STOCK, 7, 20], m.OrderCancel(*HEAD, 7, 20)),
    ("deleted", [STOCK, 7], m.OrderDelete(*HEAD, 7)),
    ("executed", [STOCK, ENTRY, 20, SHOWN, 9, True], m.OrderExecuted(*HEAD, 7, 20, 9)),
    ("executed", [STOCK, ENTRY, 20, TEN, 9, True],
     m.OrderExecutedWithPrice(*HEAD, 7, 20, 9, "Y", TEN)),
    ("executed", [STOCK, ENTRY, 20, SHOWN, 9, False],
     m.OrderExecutedWithPrice(*HEAD, 7, 20, 9, "N", SHOWN)),
    ("hidden_trade", [STOCK, 20, TEN, 9], m.Trade(*HEAD, 0, "B", 20, "AAPL", TEN, 9)),
    ("imbalance", [STOCK, Indicator(Cross.CLOSING, 5, 6, Direction.SELL, 1000, 980, 900)],
     m.Noii(*HEAD, 5, 6, "S", "AAPL", 900, 980, 1000, "C", "2")),
    ("imbalance", [STOCK, Indicator(Cross.OPENING)],
     m.Noii(*HEAD, 0, 0, "O", "AAPL", 0, 0, 0, "O", " ")),
    ("crossed", [STOCK, Cross.HALT, 20, TEN, 9], m.CrossTrade(*HEAD, 20, "AAPL", TEN, 9, "H")),
    ("auction_collar", [STOCK, 20, 21, 19, 1], m.LuldAuctionCollar(*HEAD, "AAPL", 20, 21, 19, 1)),
    ("ipo_release", [STOCK, 11 * HOUR, TEN],
     m.IpoQuotingPeriodUpdate(*NO_STOCK, "AAPL", 39_600, "A", TEN)),
    ("circuit_breaker_levels", [30_000, 20_000, 10_000],
     m.MwcbDeclineLevels(*NO_STOCK, 300_000_000, 200_000_000, 100_000_000)),
    ("circuit_breaker", [2], m.MwcbStatus(*NO_STOCK, "2")),
    ("away_quote", [STOCK, "ARCA", 1, 2, 3, 4],
     quotes.AwayQuote(*HEAD, "AAPL", "ARCA", 1, 2, 3, 4)),
    ("nbbo", [STOCK, 1, 1 << 40, 3, 4], quotes.Nbbo(*HEAD, "AAPL", 1, 0xFFFFFFFF, 3, 4)),
]
# fmt: on


@pytest.mark.parametrize(("method", "arguments", "expected"), ANNOUNCEMENTS)
def test_an_announcement_goes_to_its_feeds(method, arguments, expected):
    store, heard = Store(), {}
    feed = MarketData(store, True)
    feed.listed(NOW, STOCK)
    store.flush()
    for name, stream in feed.streams.items():
        stream.followers.append(lambda data, name=name: heard.update({name: payloads(data)}))
    getattr(feed, method)(NOW, *arguments)
    store.flush()
    names = ["quotes"] if expected.TYPE in "qn" else ["itch"]
    names += ["imbalances"] * (expected.TYPE in "SRHIQ")
    assert heard == {name: [expected.LAYOUT.encode(expected)] for name in names}


def test_the_tables_are_complete():
    methods = {name for name in vars(Feed) if not name.startswith("_")}
    assert methods <= {*vars(ItchFeed), *vars(MarketData)}
    assert methods == {row[0] for row in ANNOUNCEMENTS}
    assert set(codes.EVENTS) == set(SystemEvent)
    assert set(codes.STATES) == set(TradingState)
    assert set(codes.ACTION_REASONS) == set(ActionReason)
    assert set(codes.SHORT_SALE_TESTS) == set(ShortSaleTest)
    assert set(codes.DIRECTIONS) == set(Direction)
    assert set(codes.CROSSES) == set(Cross) - {Cross.NONE}


@pytest.mark.parametrize(
    ("near", "code"),
    [(0, " "), (9901, "L"), (10_100, "1"), (9001, "9"), (11_000, "A"), (11_999, "A"), (8000, "B"),
     (12_999, "B"), (13_000, "C"), (90_000, "C")],
)  # fmt: skip
def test_price_variation(near, code):
    assert codes.price_variation(Indicator(Cross.CLOSING, reference=10_000, near=near)) == code


def test_the_life_of_orders():
    market = Market()
    trader = market.ouch42()
    trader.send(enter42("a", shares=500), ouch42.CancelOrder("a", 400), replace42("a", "b", 300))
    trader.send(enter42("s", "S"), ouch42.CancelOrder("b", 0))
    trader.send(enter42("h", display="N"), enter42("t", "S", 10), ouch42.CancelOrder("h", 0))
    assert kinds(market.itch.read()) == "AXUEDP"


def test_itchfeed_parses_a_whole_day():
    market = Market(start="03:00:00")
    market.at("10:00:00")
    market.ouch42().send(*random_flow(1, 600))
    market.at("23:00:00")
    stream = market.core.feeds["itch"]
    sent = payloads(stream.read(0, stream.size))
    records = b"".join(len(message).to_bytes(2) + message for message in sent)
    parsed = list(MessageParser().parse_stream(records))
    assert [message.to_bytes() for message in parsed] == sent
    assert {message.message_type for message in parsed} >= {bytes([kind]) for kind in b"SRHAEXDUP"}
    assert b"".join(each.event_code for each in parsed if each.message_type == b"S") == b"OSQMEC"
