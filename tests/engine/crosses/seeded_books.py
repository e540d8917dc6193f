"""Seeded books, built through order entry and then described to the naive model."""

from collections import Counter
from random import Random

from bellcross.exchange.engine.engine import Engine
from bellcross.exchange.engine.listeners import Feed, Reports
from bellcross.exchange.engine.listing import Listing
from bellcross.exchange.engine.order import Order
from bellcross.exchange.engine.port import Port, PortKind
from bellcross.exchange.engine.settings import Settings
from bellcross.exchange.engine.side import BUY, SELL
from bellcross.exchange.engine.terms import PLAIN, Attributes, Marking, OrderType, Peg, TimeInForce
from bellcross.exchange.engine.times import HOUR, MINUTE, SECOND
from bellcross.exchange.engine.venue import Venue
from tests.engine.crosses import naive_model as model

SYMBOL = "ZVZZT"
OPEN, CLOSE = 9 * HOUR + 30 * MINUTE, 16 * HOUR
START = {"open": OPEN - 10 * MINUTE, "halt": 11 * HOUR, "close": CLOSE - 5 * MINUTE - SECOND}
CROSS_TYPES = {
    "open": (OrderType.MOO, OrderType.LOO, OrderType.OIO),
    "halt": (OrderType.MOC, OrderType.LOC, OrderType.IO),  # To see that they stay out.
    "close": (OrderType.MOC, OrderType.LOC, OrderType.IO),
}


class FeedListener(Feed):
    def __init__(self):
        self.indicators, self.crosses, self.last_sale, self.price_test = [], [], None, False

    def short_sale_test(self, now_ns, listing, test):
        self.price_test = True

    def imbalance(self, now_ns, listing, indicator):
        self.indicators.append(indicator)

    def crossed(self, now_ns, listing, cross, shares, price, match):
        self.crosses.append((shares, price))


class Fills(Reports):
    def __init__(self, feed):
        self.feed, self.in_cross, self.prices = feed, Counter(), set()

    def executed(self, now_ns, order, shares, price, liquidity, match):
        if liquidity.name.endswith(("CROSS", "IMBALANCE_ONLY")):
            self.in_cross[order.ticket] += shares
            self.prices.add(price)
        else:
            self.feed.last_sale = price


class SeededBook:
    def __init__(self, cross, seed):
        self.cross, self.random = cross, Random(f"{cross} {seed}")
        self.bid = self.random.choice([100_000, 100_000, 31_000, 20_000, 900])
        self.tick = model.tick(self.bid)
        self.previous_close = self.bid + self.random.choice([0, 0, 3, -2, 70]) * self.tick
        self.feed, self.orders, self.groups = FeedListener(), [], {}
        self.fills = Fills(self.feed)
        self.engine = Engine(self.feed, Settings(limit_order_protection=False), START[cross])
        self.engine.list_stock(Listing(SYMBOL, self.previous_close))
        self.engine.add_venue(Venue("ARCA"))
        self.ports = [Port(kind, "FIRM") for kind in (PortKind.MANAGED, PortKind.FIXED)]
        for port in self.ports:
            self.engine.open_port(port, self.fills)
        self.engine.start()
        self.feed.crosses.clear()
        self.away = None, None
        if self.random.random() < 0.85:
            self.away = self.bid, self.bid + self.random.choice([1, 1, 1, 2, 5]) * self.tick
            self.engine.quote(SYMBOL, "ARCA", self.away[0], 100, self.away[1], 100)
        if self.random.random() < 0.4:
            self.engine.set_short_sale_test(SYMBOL, True)

    def enter(self, side, price, kind, group="K", attributes=PLAIN, lots=6):
        short = side is SELL and self.random.random() < 0.4
        order = Order(
            self.ports[attributes is PLAIN and self.random.random() < 0.5],
            SYMBOL,
            side,
            100 * self.random.randint(1, lots) + attributes.display,
            price,
            kind,
            TimeInForce.SYSTEM_DAY if group == "K" and self.cross == "open" else TimeInForce.DAY,
            Marking.SHORT if short else Marking.LONG,
            attributes,
            ticket=len(self.orders),
        )
        self.orders.append(order)
        self.groups[order.ticket] = group
        self.engine.advance(self.engine.now_ns + 1000)
        self.engine.enter(order)

    def price(self, side, aggression):
        ticks = self.random.choice([-3, -2, -1, -1, 0, 0, 0, 1, 2, -45, -60, -120]) + aggression
        return self.bid + (ticks if side is BUY else 1 - ticks) * self.tick

    def add_book_order(self, aggression=0):
        side = self.random.choice([BUY, SELL])
        price, roll = self.price(side, aggression), self.random.random()
        if roll < 0.35:
            self.enter(side, price, OrderType.PRICE_TO_COMPLY)
        elif roll < 0.5:
            self.enter(side, price, OrderType.PRICE_TO_COMPLY, attributes=Attributes(display=100))
        elif roll < 0.62:
            self.enter(side, 0, OrderType.NON_DISPLAYED, attributes=Attributes(peg=Peg.MIDPOINT))
        else:
            self.enter(side, price, OrderType.NON_DISPLAYED if roll < 0.9 else OrderType.POST_ONLY)

    def add_lock(self):
        side, other = self.random.sample([BUY, SELL], 2)
        price = self.bid + (side is BUY) * self.tick
        for _ in range(self.random.randint(1, 2)):
            self.enter(side, price, OrderType.NON_DISPLAYED)
        self.enter(other, price, OrderType.POST_ONLY, lots=2)

    def add_cross_order(self):
        side = self.random.choice([BUY, SELL])
        market, limit, imbalance_only = CROSS_TYPES[self.cross]
        price, roll = self.price(side, self.random.choice([0, 2])), self.random.random()
        if roll < 0.4:
            self.enter(side, 0, market, "C", lots=9)
        elif roll < 0.7:
            self.enter(side, price, limit, "C")
        elif roll < 0.8 and self.cross == "open":
            self.enter(side, price, OrderType.PRICE_TO_COMPLY, "C")  # Early Market Hours
        else:
            self.enter(side, price, imbalance_only, "I")

    def build(self):
        steps = [self.add_book_order] * self.random.randint(0, 9)
        steps += [self.add_cross_order] * self.random.randint(0, 7)
        self.random.shuffle(steps)
        if self.random.random() < 0.5:
            steps.insert(self.random.choice([0, len(steps)]), self.add_lock)
        for step in steps:
            step()
        if self.cross == "halt":
            self.halt()
        elif self.cross == "open" and self.random.random() < 0.3:
            self.engine.advance(OPEN - 2 * MINUTE)
            side = self.random.choice([BUY, SELL])
            self.enter(side, self.price(side, 1), OrderType.PRICE_TO_COMPLY, "I")  # Late

    def halt(self):
        self.nbbo_at_halt = self.quotes()[1]
        self.engine.halt(SYMBOL)
        for _ in range(self.random.randint(0, 5)):
            self.add_book_order(self.random.choice([0, 1, 3]))
        if self.random.random() < 0.5:
            side = self.random.choice([BUY, SELL])
            self.enter(side, 0, OrderType.NON_DISPLAYED, attributes=Attributes(peg=Peg.MARKET))
        self.engine.release(SYMBOL)

    def lots(self):
        for order in self.orders:
            group, entry = self.groups[order.ticket], order.entry
            side = model.BUY if order.side is BUY else model.SELL
            marks = {"short": order.marking is Marking.SHORT, "group": group}
            if not order.open or (self.cross == "halt" and group != "K"):
                continue
            if entry is None and order.attributes.peg is not Peg.MIDPOINT:
                limit = order.limit or None
                yield model.Lot(order.ticket, side, order.open, limit, order.stamp, **marks)
            while entry is not None:
                marks |= {"shown": entry.shown or None}
                marks |= {"reserve": not entry.shown and order.shown == entry.ranked}
                marks |= {"post_only": order.type is OrderType.POST_ONLY}
                yield model.Lot(
                    order.ticket, side, entry.shares, entry.ranked, entry.stamp, **marks
                )
                entry = entry.sibling

    def quotes(self):
        """Nasdaq's own quote, and the NBBO. Every size here is a round lot."""
        lots, qbbo, nbbo = list(self.lots()), [], []
        for side, best, away in zip((model.BUY, model.SELL), (max, min), self.away, strict=True):
            qbbo.append(best((x.shown for x in lots if x.side == side and x.shown), default=None))
            nbbo.append(best(filter(None, (qbbo[-1], away)), default=None))
        return tuple(qbbo), tuple(nbbo)

    def describe(self):
        qbbo, nbbo = self.quotes()
        return model.Market(
            list(self.lots()),
            self.cross,
            qbbo,
            self.nbbo_at_halt if self.cross == "halt" else nbbo,
            self.previous_close,
            self.feed.last_sale,
            self.feed.price_test,
        )

    def run_to_last_indicator(self):
        ends = {"open": OPEN, "halt": self.engine.now_ns + 3 * SECOND, "close": CLOSE}
        self.engine.advance(ends[self.cross] - 2 * SECOND)
        self.change_something()
        self.engine.advance(ends[self.cross] - 1)

    def change_something(self):
        """After one indicator and before the next, which must not be a stale copy."""
        roll = self.random.random()
        on_book = [order for order in self.orders if order.entry is not None]
        if roll < 0.15:
            self.add_book_order()
        elif roll < 0.3 and on_book:
            order = self.random.choice(on_book)
            self.engine.cancel(order, self.random.choice([0, order.open - 100]))
        elif roll < 0.4:
            side = self.random.choice([BUY, SELL])
            self.enter(side, self.price(side, 2), CROSS_TYPES[self.cross][2], "I")
        elif roll < 0.45 and self.cross != "halt":
            self.engine.set_short_sale_test(SYMBOL, True)
        elif roll < 0.55 and self.cross != "halt":
            self.away = self.bid - self.tick, self.bid + 3 * self.tick
            self.engine.quote(SYMBOL, "ARCA", self.away[0], 100, self.away[1], 100)

    def run_cross(self):
        if self.cross == "halt":
            self.engine.resume(SYMBOL)
        else:
            self.engine.advance(self.engine.now_ns + 1)
