"""An away quote change with many resting orders that do not depend on it, against few."""

from collections.abc import Iterator
from functools import partial
from time import process_time

from bellcross.exchange.engine.engine import Engine
from bellcross.exchange.engine.listeners import Reports
from bellcross.exchange.engine.order import Order
from bellcross.exchange.engine.side import BUY, SELL
from bellcross.exchange.engine.terms import OrderType
from bellcross.exchange.engine.venue import Venue
from benchmarks.deep_book import resting
from benchmarks.flow import MIDDLE, SYMBOL, TICK
from benchmarks.measure import Plan, Ratio, Sample, compare
from benchmarks.suite.engine import open_engine

_FEW = 1000


def run(plan: Plan) -> Iterator[Ratio]:
    count = plan.operations // 2
    yield compare(
        plan,
        f"An away quote change with {count:,} orders resting, against {_FEW:,}",
        "ns",
        partial(_measure, plan, _engine(plan, count)),
        partial(_measure, plan, _engine(plan, _FEW)),
    )


def _engine(plan: Plan, count: int) -> Engine:
    engine, port = open_engine(Reports())
    engine.add_venue(Venue("ARCA"))
    for _, name, buy, shares, price in resting(count, plan.seed):
        kind = OrderType.PRICE_TO_COMPLY if name % 3 else OrderType.NON_DISPLAYED
        engine.enter(Order(port, SYMBOL, BUY if buy else SELL, shares, price, kind))
    return engine


def _measure(plan: Plan, engine: Engine) -> Sample:
    changes = plan.operations // 4
    start = process_time()
    for number in range(changes):
        half = TICK * (1 + number % 3)
        engine.quote(SYMBOL, "ARCA", MIDDLE - half, 100, MIDDLE + half, 100)
    return Sample((process_time() - start) * 1e9 / changes, engine.stocks[SYMBOL].buy.national)
