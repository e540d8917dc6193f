"""The peak memory of a replay of a long file, against one a tenth as long."""

import os
import subprocess
import sys
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from bellcross.exchange.engine.times import HOUR
from bellcross.protocol import itch50
from benchmarks.flow import MIDDLE, SYMBOL, TICK
from benchmarks.measure import Plan, Ratio, Sample, compare

_OPEN_ORDERS = 2000
_VERIFY = """
verifier = Verifier(reading := Reading())
play_file(path, verifier, reading)
open_orders = verifier.verdict().open_orders
"""
_CATCH_UP = """
core = Core(load_config("ci"), 11 * HOUR)
Replay(core.engine, Recording(path))
open_orders = sum(len(stock.orders()) for stock in core.engine.stocks.values())
"""
# `getrusage` would give the peak of the parent, which a child inherits.
_PROGRAM = """
import re, sys
from pathlib import Path
from bellcross.exchange.config.file import load_config
from bellcross.exchange.core.core import Core
from bellcross.exchange.engine.times import HOUR
from bellcross.exchange.flow.choice import Recording
from bellcross.exchange.flow.formats.recorded_file import play_file
from bellcross.exchange.flow.recording import Reading
from bellcross.exchange.flow.replay.replay import Replay
from bellcross.exchange.flow.verify.verifier import Verifier
path = Path(sys.argv[1])
{}
print(open_orders, re.search(r"VmHWM:\\s*(\\d+)", Path("/proc/self/status").read_text())[1])
"""


def run(plan: Plan) -> Iterator[Ratio]:
    with TemporaryDirectory() as folder:
        short, long = Path(folder, "short"), Path(folder, "long")
        _write(short, plan.operations)
        _write(long, 10 * plan.operations)
        for name, work in (("replay --verify", _VERIFY), ("a late start", _CATCH_UP)):
            title = f"peak memory of {name}, against a file a tenth as long"
            yield compare(
                plan, title, "KiB", partial(_peak, work, long), partial(_peak, work, short)
            )


def _write(path: Path, messages: int) -> None:
    """Each new order is followed by the end of the oldest, so as many stay open all day."""
    with path.open("wb") as file:
        for n in range(max(messages // 2, _OPEN_ORDERS)):
            header, old = (1, 0, 10 * HOUR + n), n - _OPEN_ORDERS
            price = MIDDLE - TICK * (n % 25)
            made: list[itch50.ItchMessage] = [itch50.AddOrder(*header, n, "B", 100, SYMBOL, price)]
            if old >= 0 and price == MIDDLE:
                made.append(itch50.OrderExecuted(*header, old, 100, n))
            elif old >= 0:
                made.append(itch50.OrderDelete(*header, old))
            for record in map(itch50.encode, made):
                file.write(len(record).to_bytes(2) + record)


def _peak(work: str, path: Path) -> Sample:
    command = [sys.executable, "-c", _PROGRAM.format(work), str(path)]
    with TemporaryDirectory() as cache:  # An empty one, so that preparing the day counts too.
        environment = os.environ | {"BELLCROSS_CACHE": cache}
        open_orders, peak = subprocess.check_output(command, text=True, env=environment).split()[
            -2:
        ]
    return Sample(int(peak), open_orders)
