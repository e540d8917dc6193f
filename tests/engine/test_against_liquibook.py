"""Seeded flows of displayed limit orders must fill as they do in liquibook, a C++ engine."""

from random import Random

import pytest

from bellcross.exchange.engine.engine import Engine
from bellcross.exchange.engine.listeners import Feed, Reports
from bellcross.exchange.engine.listing import Listing
from bellcross.exchange.engine.order import Order
from bellcross.exchange.engine.port import Port, PortKind
from bellcross.exchange.engine.settings import Settings
from bellcross.exchange.engine.side import BUY, SELL
from bellcross.exchange.engine.terms import TimeInForce
from bellcross.exchange.engine.times import HOUR

liquibook = pytest.importorskip("liquibook", reason="liquibook is built only for x86-64 Linux")


class Ours(Reports):
    def __init__(self):
        self.engine = Engine(Feed(), Settings(), 10 * HOUR)
        self.engine.list_stock(Listing("ZVZZT", 100_000))
        self.port = Port(PortKind.FIXED, "TEST")
        self.engine.open_port(self.port, self)
        self.engine.start()
        self.orders, self.fills = {}, []

    def executed(self, now_ns, order, shares, price, liquidity, match):
        self.fills.append((order.ticket, shares, price))

    def make(self, name, side, shares, price, ioc=False):
        lifetime = TimeInForce.IOC if ioc else TimeInForce.DAY
        order = Order(self.port, "ZVZZT", side, shares, price, time_in_force=lifetime, ticket=name)
        self.orders[name] = order
        return order

    def enter(self, name, buy, shares, price, ioc):
        self.engine.enter(self.make(name, BUY if buy else SELL, shares, price, ioc))

    def reduce(self, name, leave):
        self.engine.cancel(self.orders[name], leave)

    def replace(self, name, shares, price):
        previous = self.orders[name]
        self.engine.replace(previous, self.make(name, previous.side, shares, price))

    def open(self):
        return {name: order.open for name, order in self.orders.items() if order.open}


class Theirs(liquibook.OrderListener):
    def __init__(self):
        super().__init__()
        self.book = liquibook.liquibook_book_OrderBook()  # Its depth tracker trips on replaces.
        self.book.set_order_listener(self)
        self.names, self.fills = {}, []
        self.orders = {}  # The open ones, oldest first.

    def on_accept(self, order):
        order.accept()

    def on_fill(self, incoming, resting, shares, price):
        for order in (resting, incoming):
            name = self.names[order.order_id_]
            self.fills.append((name, shares, price))
            order.fill(shares, shares * price, 0)
            if not order.open_qty():
                del self.orders[name]

    def on_cancel(self, order):
        self.orders.pop(self.names[order.order_id_], None)

    def on_replace(self, order, change, price):
        order.replace(change, price)

    def enter(self, name, buy, shares, price, ioc):
        conditions = liquibook.oc_immediate_or_cancel if ioc else liquibook.oc_no_conditions
        order = self.orders[name] = liquibook.SimpleOrder(buy, price, shares, 0, conditions)
        self.names[order.order_id_] = name
        self.book.add(order, conditions)

    def reduce(self, name, leave):
        order = self.orders[name]
        if not leave:
            self.book.cancel(order)
            return
        # liquibook sends a reduced order to the back, where Rule 4756(a)(3) lets it keep its
        # place. Sending those behind it to the back as well restores the queue.
        names = list(self.orders)
        behind = [self.orders[other] for other in names[names.index(name) + 1 :]]
        self.book.replace(order, leave - order.open_qty(), order.price())
        for other in behind:
            if other.price() == order.price():
                self.book.replace(other, 0, other.price())

    def replace(self, name, shares, price):
        order = self.orders[name] = self.orders.pop(name)
        self.book.replace(order, shares - order.open_qty(), price)

    def open(self):
        return {name: order.open_qty() for name, order in self.orders.items()}


def operation(random, name, resting):
    """The next call. `resting` is liquibook's, so that our engine has no say in the flow."""
    draw, buy = random.random(), random.random() < 0.5
    shares = random.choice([1, 50, 100, 100, 200, random.randint(1, 1500)])
    if draw < 0.6 or not resting:
        ticks = random.randint(-6, 2)
        price = 100_000 + 100 * (ticks if buy else -ticks)
        return "enter", (name, buy, shares, price, random.random() < 0.15)
    target = random.choice(list(resting))
    if draw < 0.72:
        return "reduce", (target, 0)
    if draw < 0.85:
        return "reduce", (target, random.randrange(resting[target].open_qty()))
    price = min(max(resting[target].price() + 100 * random.randint(-3, 3), 99_000), 101_000)
    return "replace", (target, shares, price)


@pytest.mark.parametrize("seed", range(12))
def test_fills_equal_liquibooks(seed):
    random, ours, theirs = Random(seed), Ours(), Theirs()
    for name in range(1500):
        method, arguments = operation(random, name, theirs.orders)
        getattr(ours, method)(*arguments)
        getattr(theirs, method)(*arguments)
    # Which party to a fill is told first is no part of matching.
    assert trades(ours.fills) == trades(theirs.fills)
    assert len(theirs.fills) > 400
    assert ours.open() == theirs.open()


def trades(fills):
    return [sorted(pair) for pair in zip(fills[::2], fills[1::2], strict=True)]
