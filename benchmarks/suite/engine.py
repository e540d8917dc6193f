"""The engine alone, called from Python and reporting to a listener in Python, as liquibook is."""

from collections.abc import Iterator
from time import perf_counter
from typing import cast

from bellcross.exchange.engine.engine import Engine
from bellcross.exchange.engine.listeners import Feed, Reports
from bellcross.exchange.engine.listing import Listing
from bellcross.exchange.engine.order import Order
from bellcross.exchange.engine.port import Port, PortKind
from bellcross.exchange.engine.settings import Settings
from bellcross.exchange.engine.side import BUY, SELL
from bellcross.exchange.engine.terms import PLAIN, Liquidity, Marking, OrderType, TimeInForce
from bellcross.exchange.engine.times import HOUR
from benchmarks.flow import ADD, CANCEL, SYMBOL, Flow, paired
from benchmarks.liquibook_book import run_liquibook
from benchmarks.measure import Plan, Ratio, Sample, compare


def run(plan: Plan) -> Iterator[Ratio]:
    flow = Flow(plan)
    yield compare(
        plan,
        "The engine alone, against liquibook",
        "operations a second",
        lambda: run_engine(flow),
        lambda: run_liquibook(flow),
    )


class _Listener(Reports):
    def __init__(self) -> None:
        self.executions: list[tuple[object, int, int]] = []

    def executed(
        self, now_ns: int, order: Order, shares: int, price: int, liquidity: Liquidity, match: int
    ) -> None:
        self.executions.append((order.ticket, shares, price))


def open_engine(listener: Reports) -> tuple[Engine, Port]:
    engine, port = Engine(Feed(), Settings(), 10 * HOUR), Port(PortKind.FIXED, "BNCH")
    engine.list_stock(Listing(SYMBOL))
    engine.open_port(port, listener)
    engine.start()
    return engine, port


def run_engine(flow: Flow) -> Sample:
    listener = _Listener()
    engine, port = open_engine(listener)
    limit, day, ioc = OrderType.PRICE_TO_COMPLY, TimeInForce.DAY, TimeInForce.IOC
    long, orders, rows = Marking.LONG, {}, flow.rows()
    start = perf_counter()
    for kind, name, buy, shares, price in rows:
        side = BUY if buy else SELL
        if kind == ADD:
            order = Order(port, SYMBOL, side, shares, price, limit, day, long, PLAIN, "", name)
            engine.enter(order)
            orders[name] = order
        elif kind == CANCEL:
            engine.cancel(orders.pop(name))
        else:
            engine.enter(
                Order(port, SYMBOL, side, shares, price, limit, ioc, long, PLAIN, "", name)
            )
    seconds = perf_counter() - start
    fills = paired(cast(list[tuple[int, int, int]], listener.executions))
    return Sample(len(flow.operations) / seconds, fills)
