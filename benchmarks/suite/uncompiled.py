"""The engine as plain Python, which is what an install without a C compiler runs."""

import pickle
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from shutil import copytree, ignore_patterns
from tempfile import TemporaryDirectory
from time import perf_counter

from lightmatchingengine.lightmatchingengine import LightMatchingEngine, Side

import bellcross
import benchmarks
from benchmarks.flow import ADD, CANCEL, SYMBOL, Fill, Flow
from benchmarks.measure import Plan, Ratio, Sample, compare
from benchmarks.suite.engine import run_engine


def run(plan: Plan) -> Iterator[Ratio]:
    """Measures a copy of the package without its extensions, which is the plain build."""
    with TemporaryDirectory() as folder:
        for package in (bellcross, benchmarks):
            source = Path(package.__path__[0])
            copytree(source, Path(folder, source.name), ignore=ignore_patterns("*.so", "*.pyd"))
        command = [sys.executable, "-m", __name__]
        ratio = subprocess.check_output(command, input=pickle.dumps(plan), cwd=folder)
    yield pickle.loads(ratio)


def _compare(plan: Plan) -> Ratio:
    flow = Flow(plan)
    return compare(
        plan,
        "The uncompiled engine alone, against lightmatchingengine",
        "operations a second",
        lambda: run_engine(flow),
        lambda: _run_peer(flow),
    )


def _run_peer(flow: Flow) -> Sample:
    """It has no immediate-or-cancel order, so what is left of one is cancelled at once."""
    engine, orders, takes, rows = LightMatchingEngine(), {}, [], flow.rows()
    start = perf_counter()
    for kind, name, buy, shares, price in rows:
        side = Side.BUY if buy else Side.SELL
        if kind == ADD:
            orders[name] = engine.add_order(SYMBOL, price, shares, side)[0]
        elif kind == CANCEL:
            engine.cancel_order(orders.pop(name).order_id, SYMBOL)
        else:
            order, trades = engine.add_order(SYMBOL, price, shares, side)
            takes.append((order.order_id, trades))
            if order.leaves_qty:
                engine.cancel_order(order.order_id, SYMBOL)
    seconds = perf_counter() - start
    names = dict(enumerate((one.name for one in flow.operations if one.kind != CANCEL), 1))
    fills = [
        Fill(names[trade.order_id], names[taker], trade.trade_qty, trade.trade_price)
        for taker, trades in takes
        for trade in trades
        if trade.order_id != taker
    ]
    return Sample(len(flow.operations) / seconds, fills)


if __name__ == "__main__":
    pickle.dump(_compare(pickle.load(sys.stdin.buffer)), sys.stdout.buffer)
