"""Compiled, the collector cannot see the cycles of a book, which must be freed all the same."""

import gc
import weakref
from dataclasses import replace

from bellcross.exchange.engine.engine import Engine
from bellcross.exchange.engine.listeners import Feed, Reports
from bellcross.exchange.engine.listing import Listing
from bellcross.exchange.engine.order import Order
from bellcross.exchange.engine.port import Port, PortKind
from bellcross.exchange.engine.settings import Settings
from bellcross.exchange.engine.side import BUY
from bellcross.exchange.engine.terms import PLAIN, OrderType, State
from bellcross.exchange.engine.times import HOUR


class Ticket:
    pass


def rest_orders(count):
    engine, port = Engine(Feed(), Settings(), 10 * HOUR), Port(PortKind.MANAGED, "FIRM")
    engine.list_stock(Listing("ZVZZT"))
    engine.open_port(port, Reports())
    engine.start()
    kinds = [
        {},
        {"type": OrderType.NON_DISPLAYED},
        {"type": OrderType.LOC},
        {"attributes": replace(PLAIN, display=100)},
    ]
    tickets = weakref.WeakSet()
    for number in range(count):
        tickets.add(ticket := Ticket())
        price = 100_000 + number % 3 * 100
        order = Order(port, "ZVZZT", BUY, 500, price, ticket=ticket, **kinds[number % 4])
        engine.enter(order)
        assert order.state is State.LIVE
    return engine, tickets


def test_a_dropped_market_frees_its_orders():
    engine, tickets = rest_orders(20_000)  # Queues too long to be freed by recursion.
    assert len(tickets) == 20_000
    del engine
    gc.collect()
    assert len(tickets) == 0
