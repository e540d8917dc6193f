"""How soon `serve ci` is ready, against importing its dependencies; and a reset against a start."""

import os
import subprocess
import sys
from collections.abc import Iterator
from tempfile import TemporaryDirectory
from time import perf_counter
from unittest.mock import patch

from bellcross import Control
from benchmarks.measure import Plan, Ratio, Sample, compare
from benchmarks.served import served

# Those that `serve` loads. dpkt and rich serve other commands, and would flatter the ratio.
_IMPORTS = "import aiohttp.web, construct, librt.strings, msgspec, structlog, typer, uvloop"
_UNIT = "microseconds"


def run(plan: Plan) -> Iterator[Ratio]:
    # Both sides run from bytecode, as an install does, even where the source tree keeps none.
    with (
        TemporaryDirectory() as cache,
        patch.dict(os.environ, PYTHONPYCACHEPREFIX=cache, PYTHONDONTWRITEBYTECODE=""),
        served("ci") as addresses,
    ):
        control = Control(addresses["control"])
        ratios = [
            compare(plan, "serve ci until ready, against its imports", _UNIT, _start, _import),
            compare(plan, "A start, against a reset", _UNIT, _start, lambda: _reset(control)),
        ]
    yield from ratios


def _since(start: float) -> Sample:
    return Sample((perf_counter() - start) * 1e6, None)


def _import() -> Sample:
    """Timed to a line of output, as the start is, so that neither pays for its exit."""
    start, command = perf_counter(), [sys.executable, "-c", f"{_IMPORTS}; print(flush=True)"]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
        if not (process.stdout and process.stdout.readline()):
            raise RuntimeError("the dependencies cannot be imported")
        return _since(start)


def _start() -> Sample:
    start = perf_counter()
    with served("ci") as addresses:
        Control(addresses["control"]).clock()
        return _since(start)


def _reset(control: Control) -> Sample:
    sides = ("buy", "sell")
    control.script("symbol ZVZZT", *(f"order o{n} {sides[n % 2]} 100@10.00" for n in range(100)))
    start = perf_counter()
    control.reset()
    return _since(start)
