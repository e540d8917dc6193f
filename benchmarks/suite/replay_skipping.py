"""Skipping the symbols that were not chosen, against replaying them."""

from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory
from time import perf_counter

from bellcross.exchange.flow.formats.recorded_file import play_file
from bellcross.exchange.flow.recording import Reading
from bellcross.exchange.flow.verify.verifier import Verifier
from benchmarks.flow import SYMBOL, Flow
from benchmarks.measure import Plan, Ratio, Sample, compare
from benchmarks.suite.replay import write_day


def run(plan: Plan) -> Iterator[Ratio]:
    with TemporaryDirectory() as folder:
        path = write_day(Flow(plan), Path(folder))
        yield compare(
            plan,
            "skipping a symbol, against verifying it",
            "messages a second",
            lambda: _read(path, "OTHER"),
            lambda: _read(path, SYMBOL),
        )


def _read(path: Path, symbol: str) -> Sample:
    start, reading = perf_counter(), Reading((symbol,))
    play_file(path, Verifier(reading), reading)
    return Sample(reading.messages / (perf_counter() - start), reading.messages)
