"""An indicator reads only the top of the book, and gets what the whole book would give."""

from random import Random

import pytest

from bellcross.exchange.engine.engine import Engine
from bellcross.exchange.engine.equities.crosses import allocation, calculation, indicator
from bellcross.exchange.engine.listeners import Feed, Reports
from bellcross.exchange.engine.listing import Listing
from bellcross.exchange.engine.order import Order
from bellcross.exchange.engine.port import Port, PortKind
from bellcross.exchange.engine.prices import CENT, DOLLAR
from bellcross.exchange.engine.settings import Settings
from bellcross.exchange.engine.side import BUY, SELL
from bellcross.exchange.engine.terms import Attributes, Cross, Marking, OrderType, Peg, TimeInForce
from bellcross.exchange.engine.times import HOUR
from bellcross.exchange.engine.venue import Venue

TEN = 10 * DOLLAR
RESTING = [
    (OrderType.PRICE_TO_COMPLY, Attributes()),
    (OrderType.PRICE_TO_COMPLY, Attributes(display=100)),
    (OrderType.POST_ONLY, Attributes()),
    (OrderType.NON_DISPLAYED, Attributes()),
    (OrderType.NON_DISPLAYED, Attributes(minimum=100)),
    (OrderType.NON_DISPLAYED, Attributes(peg=Peg.MIDPOINT)),
]
HELD = [(kind, Attributes()) for kind in (OrderType.MOC, OrderType.LOC, OrderType.IO)]


def seeded_stock(random, halted):
    engine, port = Engine(Feed(), Settings(), 15 * HOUR), Port(PortKind.MANAGED, "FIRM")
    engine.list_stock(Listing("ZVZZT", TEN, short_sale_test=random.random() < 0.3))
    engine.add_venue(Venue("ARCA"))
    engine.open_port(port, Reports())
    engine.start()
    bid, offer = TEN - random.randrange(1, 5) * CENT, TEN + random.randrange(1, 5) * CENT
    engine.quote("ZVZZT", "ARCA", bid, 100, offer, 100)

    def enter(count, kinds, through):
        for _ in range(count):
            side, (kind, terms) = random.choice([BUY, SELL]), random.choice(kinds)
            price = TEN + random.randint(-8, through) * CENT * side.sign
            short = side is SELL and random.random() < 0.3
            order = Order(
                port, "ZVZZT", side, random.choice([50, 100, 100, 300]),
                0 if kind is OrderType.MOC else price, kind, TimeInForce.DAY,
                Marking.SHORT if short else Marking.LONG, terms,
            )  # fmt: skip
            engine.enter(order)

    enter(50, RESTING, 1)
    if halted:
        engine.halt("ZVZZT")
    enter(random.randrange(5), RESTING if halted else HELD, 6)
    return engine.stocks["ZVZZT"]


@pytest.mark.parametrize("cross", [Cross.CLOSING, Cross.HALT])
def test_the_top_of_the_book_decides_as_the_whole_does(cross):
    shorter = traded = 0
    for seed in range(500):
        stock = seeded_stock(Random(seed), cross is Cross.HALT)
        top, whole = calculation.preview(stock, cross), calculation.calculate(stock, cross)
        told = [
            (one.price, one.shares, one.shares and one.imbalance, one.market_left)
            for one in (top, whole)
        ]
        assert told[0] == told[1], f"seed {seed}"
        traded += whole.shares > 0
        shorter += whole.shares > 0 and len(top.buys + top.sells) < len(whole.buys + whole.sells)
    assert traded > 150
    assert shorter > 50


@pytest.mark.parametrize("cross", [Cross.CLOSING, Cross.HALT])
def test_an_indicator_is_that_of_the_whole_book(cross):
    for seed in range(500, 700):
        stock = seeded_stock(Random(seed), cross is Cross.HALT)
        whole = indicator.of(stock, calculation.calculate(stock, cross))
        assert indicator.current(stock, cross) == whole, f"seed {seed}"


def test_a_large_order_on_one_side_leaves_its_own_sides_book_unread():
    engine, port = Engine(Feed(), Settings(), 15 * HOUR), Port(PortKind.MANAGED, "FIRM")
    engine.list_stock(Listing("ZVZZT", TEN))
    engine.open_port(port, Reports())
    engine.start()
    for ticks in range(1, 41):
        for side in (BUY, SELL):
            engine.enter(Order(port, "ZVZZT", side, 100, TEN - side.sign * ticks * CENT))
    engine.enter(Order(port, "ZVZZT", BUY, 2000, 0, OrderType.MOC))
    outcome = calculation.preview(engine.stocks["ZVZZT"], Cross.CLOSING)
    assert (outcome.shares, outcome.price) == (2000, TEN + 20 * CENT)
    assert len(outcome.buys) < 5
    assert len(outcome.sells) < 25


def test_those_that_cannot_trade_are_listed_in_the_books_order():
    for seed in range(100):
        stock = seeded_stock(Random(seed), False)
        outcome = calculation.calculate(stock, Cross.CLOSING)
        for book, interests in ((stock.bids, outcome.buys), (stock.offers, outcome.sells)):
            places = allocation.in_places(interests, outcome.chosen)
            assert len(places) == len(interests)
            beyond = [
                one.entry
                for one in places
                if one.entry
                and not (outcome.chosen and book.side.reaches(one.ranked, outcome.chosen))
            ]
            assert beyond == [entry for entry in book.entries() if entry in beyond], f"seed {seed}"
