"""`replay --verify`, matching included, against itchfeed's Python parser merely reading."""

from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory
from time import perf_counter

from itch.parser import MessageParser

from bellcross.exchange.engine.times import HOUR
from bellcross.exchange.flow.formats.recorded_file import play_file
from bellcross.exchange.flow.recording import Reading
from bellcross.exchange.flow.verify.verifier import Verifier
from bellcross.protocol import itch50
from benchmarks.flow import ADD, CANCEL, SYMBOL, Flow
from benchmarks.measure import Disagreement, Plan, Ratio, Sample, compare


def run(plan: Plan) -> Iterator[Ratio]:
    flow = Flow(plan)
    with TemporaryDirectory() as folder:
        path = write_day(flow, Path(folder))
        yield compare(
            plan,
            "replay --verify, against itchfeed's Python parser only reading",
            "messages a second",
            lambda: _verify(path, len(flow.fills)),
            lambda: _parse(path),
        )


def write_day(flow: Flow, folder: Path, first_ns: int = 10 * HOUR, interval_ns: int = 1) -> Path:
    path, records = (
        folder / "day.itch50",
        map(itch50.encode, _messages(flow, first_ns, interval_ns)),
    )
    path.write_bytes(b"".join(len(record).to_bytes(2) + record for record in records))
    return path


def _messages(flow: Flow, first_ns: int, interval_ns: int) -> Iterator[itch50.ItchMessage]:
    fills = defaultdict(list)
    for match, fill in enumerate(flow.fills, 1):
        fills[fill.incoming].append((fill.resting, fill.shares, match))
    for number, (kind, name, buy, shares, price) in enumerate(flow.operations):
        header = (1, 0, first_ns + number * interval_ns)
        if kind == ADD:
            yield itch50.AddOrder(*header, name, "B" if buy else "S", shares, SYMBOL, price)
        elif kind == CANCEL:
            yield itch50.OrderDelete(*header, name)
        else:
            yield from (itch50.OrderExecuted(*header, *fill) for fill in fills[name])


def _verify(path: Path, executions: int) -> Sample:
    start = perf_counter()
    reading = Reading()
    verifier = Verifier(reading)
    play_file(path, verifier, reading)
    seconds = perf_counter() - start
    if verifier.verdict().reproduced != executions:
        raise Disagreement("the replay did not reproduce every execution")
    return Sample(reading.messages / seconds, reading.messages)


def _parse(path: Path) -> Sample:
    start = perf_counter()
    with path.open("rb") as file:
        count = sum(1 for _ in MessageParser().parse_file(file))
    return Sample(count / (perf_counter() - start), count)
