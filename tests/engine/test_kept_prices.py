"""Prices kept for a repricing, and pegs that a review passes over, must miss no change."""

from random import Random

from bellcross.exchange.engine.engine import Engine
from bellcross.exchange.engine.equities.entry import pricing
from bellcross.exchange.engine.listeners import Feed, Reports
from bellcross.exchange.engine.listing import Listing
from bellcross.exchange.engine.order import Order
from bellcross.exchange.engine.port import Port, PortKind
from bellcross.exchange.engine.prices import CENT, DOLLAR
from bellcross.exchange.engine.settings import Settings
from bellcross.exchange.engine.side import BUY, SELL
from bellcross.exchange.engine.terms import PLAIN, Attributes, Marking, OrderType, Peg, TimeInForce
from bellcross.exchange.engine.times import HOUR, SECOND
from bellcross.exchange.engine.venue import Venue

TEN = 10 * DOLLAR
SHOWN, HIDDEN = OrderType.PRICE_TO_COMPLY, OrderType.NON_DISPLAYED
KINDS = [
    *[(SHOWN, PLAIN), (SHOWN, Attributes(peg=Peg.PRIMARY))] * 3,
    (SHOWN, Attributes(peg=Peg.PRIMARY, display=100)),
    (SHOWN, Attributes(peg=Peg.PRIMARY, discretion_peg=Peg.MIDPOINT)),
    (SHOWN, Attributes(peg=Peg.MARKET, offset=-2 * CENT)),
    (SHOWN, Attributes(iso=True)),
    (SHOWN, Attributes(display=100)),
    (OrderType.PRICE_TO_DISPLAY, Attributes(peg=Peg.PRIMARY, offset=CENT)),
    (OrderType.PRICE_TO_DISPLAY, Attributes(peg=Peg.PRIMARY, offset=-CENT)),
    (OrderType.POST_ONLY, PLAIN),
    (OrderType.MARKET_MAKER_PEG, PLAIN),
    (HIDDEN, PLAIN),
    (HIDDEN, Attributes(peg=Peg.PRIMARY)),
    (HIDDEN, Attributes(peg=Peg.MIDPOINT)),
    (HIDDEN, Attributes(peg=Peg.MIDPOINT, minimum=200)),
]


def steps(seed, feed, reports):
    """Yields the stock after each input of a day of pegs, under quotes that may lock and cross."""
    random, engine, orders = Random(seed), Engine(feed, Settings(), 11 * HOUR), []
    ports = [Port(kind, "FIRM", market_maker=True) for kind in (PortKind.MANAGED, PortKind.HYBRID)]
    engine.list_stock(Listing("ZVZZT", TEN))
    for venue in ("ARCA", "BATS"):
        engine.add_venue(Venue(venue))
    for port in ports:
        engine.open_port(port, reports)
    engine.start()
    stock = engine.stocks["ZVZZT"]
    for _ in range(120):
        roll = random.random()
        if roll < 0.35:
            bid = TEN + random.randint(-4, 1) * CENT
            offer, venue = bid + random.randint(1, 6) * CENT, random.choice(["ARCA", "BATS"])
            engine.quote("ZVZZT", venue, bid, random.choice([0, *[100] * 9]), offer, 100)
        elif roll < 0.85 or not orders:
            side, (kind, terms) = random.choice([BUY, SELL]), random.choice(KINDS)
            ticks = random.randint(-5, 2) + 6 * (terms.peg is not Peg.NONE)
            short = side is SELL and random.random() < 0.3
            order = Order(
                random.choice(ports), "ZVZZT", side, random.choice([50, 100, 300]),
                TEN + side.sign * ticks * CENT, kind, TimeInForce.DAY,
                Marking.SHORT if short else Marking.LONG, terms,
            )  # fmt: skip
            orders.append(order)
            engine.enter(order)
        elif roll < 0.95:
            engine.cancel(random.choice(orders))
        elif roll < 0.97:
            engine.set_short_sale_test("ZVZZT", random.random() < 0.5)
        elif roll < 0.99:
            engine.advance(engine.now_ns + 40 * SECOND)
        elif stock.halt is None:
            engine.halt("ZVZZT")
            yield stock
            engine.resume("ZVZZT")
        yield stock


def told(prices):
    return prices.wanted, prices.bid, prices.reach, prices.ranked, prices.shown, prices.reason


def test_prices_that_still_hold_are_those_worked_out_afresh():
    held = 0
    for seed in range(40):
        kept = {}
        for stock in steps(seed, Feed(), Reports()):
            fresh = {order: pricing.work_out(stock, order) for order in stock.orders()}
            for order, prices in kept.items():
                if order in fresh and pricing.still_hold(stock, order, prices):
                    held += 1
                    assert told(prices) == told(fresh[order]), f"seed {seed}"
            kept = fresh
    assert held > 1000


def test_a_review_of_everything_finds_no_order_that_was_passed_over():
    moves = 0
    for seed in range(40):
        for stock in steps(seed, Feed(), Reports()):
            before = stock.market.updates
            stock.review_everything()
            stock.run_to_completion()
            assert stock.market.updates == before, f"seed {seed}"
        moves += stock.market.updates
    assert moves > 1000
