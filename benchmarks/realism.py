"""`python -m benchmarks.realism` prints the synthetic traders beside real days, as Markdown.

BELLCROSS_DATA names the folder of real market data. One player measures every column.
"""

import os
import sys
from collections import Counter
from dataclasses import replace
from itertools import pairwise
from pathlib import Path
from statistics import mean, median, pstdev, quantiles

from bellcross.exchange.common.errors import InputError
from bellcross.exchange.config.file import load_config
from bellcross.exchange.core.core import Core
from bellcross.exchange.core.inputs import ADVANCE
from bellcross.exchange.engine.side import BUY, SELL, Side
from bellcross.exchange.engine.times import HOUR, MARKET_OPEN_NS, MILLISECOND, SECOND
from bellcross.exchange.flow.formats.itch_reader import ItchReader
from bellcross.exchange.flow.formats.recorded_file import play_file
from bellcross.exchange.flow.recording import Player, Reading

_MARKET_HOURS = range(MARKET_OPEN_NS, 16 * HOUR)
_REAL = {
    "GOOG 2012": ("lobster/LOBSTER_SampleFile_GOOG_2012-06-21_10.zip", _MARKET_HOURS),
    "ARL 2025": ("databento/ARL-20250717-mbo.csv", _MARKET_HOURS),
    "AAPL 2020, pre-open": ("itch/aapl-20200130-first10k.itch50", range(MARKET_OPEN_NS)),
}


class Trait(Player):
    """The displayed book of one symbol. Shares that a reader has inferred are not events."""

    def __init__(self, hours: range, symbol: str = "") -> None:
        self._hours = hours
        self._symbol = symbol
        self._orders: dict[int, tuple[Side, int, int]] = {}
        self._levels: dict[Side, Counter[int]] = {BUY: Counter(), SELL: Counter()}
        self._second = 0
        self._spreads: list[float] = []
        self._sizes: list[int] = []
        self._times: list[int] = []
        self._gone: Counter[str] = Counter()

    def added(
        self, time_ns: int, reference: int, symbol: str, side: Side, shares: int, price: int
    ) -> None:
        if self._symbol in ("", symbol):
            if self._event(time_ns, reference):
                self._sizes.append(shares)
            self._orders[reference] = side, price, shares
            self._levels[side][price] += shares

    def replaced(
        self, time_ns: int, reference: int, new_reference: int, shares: int, price: int
    ) -> None:
        if reference in self._orders:
            side = self._orders[reference][0]
            self.deleted(time_ns, reference)
            self.added(time_ns, new_reference, self._symbol, side, shares, price)

    def reduced(self, time_ns: int, reference: int, shares: int) -> None:
        self._remove(time_ns, reference, shares, "cancelled")

    def deleted(self, time_ns: int, reference: int) -> None:
        self._remove(time_ns, reference, sys.maxsize, "cancelled")

    def executed(self, time_ns: int, reference: int, shares: int, price: int) -> None:
        self._remove(time_ns, reference, shares, "executed")

    def filled_in_cross(self, time_ns: int, reference: int, shares: int, price: int) -> None:
        self._remove(time_ns, reference, shares, "executed")

    def _remove(self, time_ns: int, reference: int, shares: int, how: str) -> None:
        if reference not in self._orders:
            return
        self._gone[how] += self._event(time_ns, reference)
        side, price, had = self._orders.pop(reference)
        if had > shares:
            self._orders[reference] = side, price, had - shares
        self._levels[side][price] -= min(shares, had)
        if not self._levels[side][price]:
            del self._levels[side][price]

    def _event(self, time_ns: int, reference: int) -> bool:
        """Samples the spread for each second that has passed, and says if the event counts."""
        seconds, self._second = time_ns // SECOND - self._second, time_ns // SECOND
        if time_ns not in self._hours:
            return False
        if seconds and self._times and all(self._levels.values()):
            bid, offer = max(self._levels[BUY]), min(self._levels[SELL])
            self._spreads += [20_000 * (offer - bid) / (offer + bid)] * seconds
        if reference >= 0 and self._times[-1:] != [time_ns]:
            self._times.append(time_ns)
        return reference >= 0

    def figures(self) -> dict[str, str]:
        gaps = [(after - before) / MILLISECOND for before, after in pairwise(self._times)]
        sizes, gone = self._sizes, self._gone
        return {
            "Median spread, basis points": f"{median(self._spreads):.1f}",
            "Median order, shares": f"{median(sizes):,.0f}",
            "Mean order, shares": f"{mean(sizes):,.0f}",
            "Orders under 100 shares": f"{mean(size < 100 for size in sizes):.0%}",
            "Cancels for each execution": f"{gone['cancelled'] / gone['executed']:.1f}",
            "Median gap between events, ms": f"{median(gaps):,.1f}",
            "Mean gap, ms": f"{mean(gaps):,.0f}",
            "99th percentile gap, ms": f"{quantiles(gaps, n=100)[-1]:,.0f}",
            "Gaps' deviation over their mean": f"{pstdev(gaps) / mean(gaps):.1f}",
        }


def synthetic(symbol: str) -> Trait:
    """A stock's traders draw the same, whichever other stocks have traders."""
    demo, trait = load_config("demo"), Trait(_MARKET_HOURS, symbol)
    core = Core(replace(demo, traders={symbol: demo.traders[symbol]}), MARKET_OPEN_NS - SECOND)
    core.step(_MARKET_HOURS.stop, ADVANCE)
    core.flush()
    feed, reader, at = core.feeds["itch"], ItchReader(trait, Reading()), 0
    packets = feed.read(0, feed.size)
    while at < len(packets):  # A file has no packet type after the length.
        length = int.from_bytes(packets[at : at + 2])
        reader.receive((length - 1).to_bytes(2) + packets[at + 3 : at + 2 + length])
        at += 2 + length
    core.close()
    return trait


def main() -> None:
    if not (folder := os.environ.get("BELLCROSS_DATA")):
        sys.exit("BELLCROSS_DATA must name the folder of real market data")
    columns = {}
    for title, (name, hours) in _REAL.items():
        trait = Trait(hours)
        try:
            play_file(Path(folder, name), trait, Reading())
        except InputError as error:
            sys.exit(str(error))
        columns[title] = trait.figures()
    for symbol in ("AAPL", "ZVZZT"):
        columns[f"`demo` {symbol}"] = synthetic(symbol).figures()
    print(f"| | {' | '.join(columns)} |\n|---|{'--:|' * len(columns)}")
    for row in columns["`demo` AAPL"]:
        print(f"| {row} | {' | '.join(column[row] for column in columns.values())} |")


if __name__ == "__main__":
    main()
