"""How the time of a Closing Cross grows with its orders: price, fills, ITCH and expiry."""

import gc
from collections.abc import Iterator
from time import process_time

from benchmarks.closing_book import CLOSE_NS, ClosingBook
from benchmarks.flow import SYMBOL
from benchmarks.measure import Disagreement, Plan, Ratio, Sample, compare


def run(plan: Plan) -> Iterator[Ratio]:
    many, few = plan.operations // 2, plan.operations // 20
    yield compare(
        plan,
        f"A Closing Cross of {many:,} orders, against one of {few:,}",
        "microseconds of CPU",
        lambda: _cross(many, plan.seed),
        lambda: _cross(few, plan.seed),
    )


def _cross(orders: int, seed: int) -> Sample:
    book = ClosingBook([SYMBOL], seed)
    book.fill(SYMBOL, orders)
    book.engine.advance(CLOSE_NS - 1)
    gc.collect()
    start = process_time()
    book.engine.advance(CLOSE_NS)
    seconds = process_time() - start
    stock = book.engine.stocks[SYMBOL]
    if not stock.official_close:
        raise Disagreement(f"nothing traded in the cross of {orders:,} orders")
    return Sample(seconds * 1e6, stock.orders())
