"""A prepared recorded day in process, with the feeds on, against hftbacktest on the same events.

Both sides must have the same book at each quarter of an hour.
"""

import os
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from time import perf_counter
from unittest.mock import patch

from structlog.testing import capture_logs

from bellcross.exchange.config.file import load_config
from bellcross.exchange.config.replay import with_replay_options
from bellcross.exchange.core.core import Core
from bellcross.exchange.core.inputs import ADVANCE
from bellcross.exchange.core.start import play_script
from bellcross.exchange.engine.book import BookSide
from bellcross.exchange.engine.times import HOUR, MINUTE
from benchmarks.flow import SYMBOL, Flow
from benchmarks.measure import Disagreement, Plan, Ratio, Sample, compare
from benchmarks.suite.replay import write_day

_GOOG = "lobster/LOBSTER_SampleFile_GOOG_2012-06-21_10.zip"
_OPEN_NS = 9 * HOUR + 30 * MINUTE
_CLOSE_NS = 16 * HOUR
_STOPS_NS = [*range(_OPEN_NS + 15 * MINUTE - 1, _CLOSE_NS, 15 * MINUTE)]
_UNIT = "events a second"


def run(plan: Plan) -> Iterator[Ratio]:
    with TemporaryDirectory() as folder, patch.dict(os.environ, BELLCROSS_CACHE=folder):
        if data := os.environ.get("BELLCROSS_DATA"):
            name, symbol, path = "LOBSTER's GOOG day", "GOOG", Path(data, _GOOG)
        else:
            name, symbol = "a made-up day", SYMBOL
            interval_ns = (_CLOSE_NS - _OPEN_NS) // plan.operations
            path = write_day(Flow(plan), Path(folder), _OPEN_NS + 1, interval_ns)
        ours = partial(_play, path, symbol)
        title = f"{name}, prepared, with an on-close order held, against without"
        yield compare(plan, title, _UNIT, partial(ours, on_close=True), ours)
        yield _against_hftbacktest(plan, f"{name}, prepared, against hftbacktest", path, symbol)


def _against_hftbacktest(plan: Plan, title: str, path: Path, symbol: str) -> Ratio:
    from benchmarks.hftbacktest_day import HftbacktestDay  # Only `make bench` installs it.

    day, (_, events, _) = HftbacktestDay(path), _timed(path, symbol, on_close=False)

    def theirs() -> Sample:
        seconds, books = day.play(_STOPS_NS)
        return Sample(events / seconds, books)

    return compare(plan, title, _UNIT, partial(_play, path, symbol), theirs)


def _play(path: Path, symbol: str, on_close: bool = False) -> Sample:
    seconds, events, books = _timed(path, symbol, on_close)
    return Sample(events / seconds, books)


def _timed(path: Path, symbol: str, on_close: bool) -> tuple[float, int, object]:
    """Returns the seconds that the day took, its events, and the book at each stop."""
    with capture_logs():
        core = Core(with_replay_options(load_config("ci"), path, symbol), _OPEN_NS)
        stock, seconds, books = core.engine.stocks[symbol], 0.0, []
        if on_close:
            play_script(core, _OPEN_NS, f"symbol {symbol}\norder A buy 100 moc")
        for stop_ns in _STOPS_NS:
            start = perf_counter()
            core.step(stop_ns, ADVANCE)
            core.flush()
            seconds += perf_counter() - start
            books.append((_depth(stock.bids), _depth(stock.offers)))
        replay, held = core.replay, len(stock.held)
        if replay is None or not replay.ended or held != on_close:
            raise Disagreement(f"the day did not play to its end, or it held {held} orders")
        core.close()
    return seconds, replay.counts.played, books


def _depth(book: BookSide) -> dict[int, int]:
    return {level.price: level.shown for level in book.levels}
