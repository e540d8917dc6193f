"""Plays seeded days, and cuts a failing one down to a short scenario."""

import gc
import re
import traceback
from contextlib import nullcontext
from functools import partial
from typing import NamedTuple

from tests.engine.options import days as options
from tests.simulation import days as equities
from tests.simulation import reach
from tests.simulation.bound import SPUN, isolated
from tests.simulation.play import Run, Tally

MARKETS = {"equities": equities.Day, "options": options.Day}
LENGTH = 300
ALARM_S = 5
# These days cost several times as much. The two numbers share no factor, so some days are both.
_WIRE_EVERY = 16
_TRADERS_EVERY = 25
_WORDS_NEEDED = {"order": 4, "set": 2, "port": 2, "venue": 2, "symbol": 2, "strategy": 2}


class Failure(NamedTuple):
    seed: int
    what: str


def day(market, seed, length=LENGTH):
    wire, traders = seed % _WIRE_EVERY == 7, seed % _TRADERS_EVERY == 9
    return list(MARKETS[market](seed, length, wire, traders).lines())


def outcome(lines, make_feed=None):
    """The run, and what failed in it or an empty string."""
    run = Run(lines, make_feed)
    try:
        run.play()
    except Exception as error:
        where = traceback.extract_tb(error.__traceback__)[-1]
        said = str(error).partition("\n")[0]
        if not isinstance(error, AssertionError):
            said = re.sub(r"0x\w+|\bo?\d[\d,.]*", "_", said)[:100]  # So that like failures match.
        return run, f"{type(error).__name__} in {where.name}: {said or where.line}"
    return run, ""


def simulate(market, seeds, measure=False, make_feed=None, alarm_s=ALARM_S):
    """Returns the days' Tally and their Failures."""

    def play():
        gc.freeze()
        gc.set_threshold(50_000)  # A day's objects then die before most collections.
        tally, failures = Tally(), []
        days = {seed: day(market, seed) for seed in seeds}  # Drawing them is no part of the reach.
        with reach.measuring(tally.lines) if measure else nullcontext():
            for seed, lines in days.items():
                run, what = outcome(lines, make_feed)
                tally.add(run.tally())
                failures += [Failure(seed, what)] * bool(what)
        return tally, failures

    if result := isolated(play, alarm_s * (10 if measure else 1)):
        return result
    if len(seeds) == 1:
        return Tally(), [Failure(seeds[0], SPUN)]
    half = len(seeds) // 2
    (tally, failures), (more, others) = (
        simulate(market, part, measure, make_feed, alarm_s) for part in (seeds[:half], seeds[half:])
    )
    tally.add(more)
    return tally, failures + others


def shrink(lines, what, make_feed=None, alarm_s=ALARM_S):
    """The fewest lines and words that fail in the same way."""

    market = [line for line in lines if line.startswith("market ")]

    def failure_of(fewer):
        """A day of the other market would be another simulation."""
        return outcome(fewer, make_feed)[1] if set(market) <= set(fewer) else ""

    def spins(lines):
        return isolated(partial(failure_of, lines), alarm_s / 10) is None

    if what != SPUN:
        quick = partial(_shrink, lines, lambda fewer: failure_of(fewer) == what)
        return isolated(quick, alarm_s) or lines
    return _shrink(lines, spins)


def _shrink(lines, fails):
    before = None
    while lines != before:
        before, size = lines, len(lines) // 2
        while size:
            end = len(lines)
            while end > 0:
                fewer = lines[: max(end - size, 0)] + lines[end:]
                lines, end = fewer if fails(fewer) else lines, end - size
            size //= 2
        for at in range(len(lines)):
            words = lines[at].split()
            for word in words[_WORDS_NEEDED.get(words[0], len(words)) :]:
                shorter = " ".join(other for other in lines[at].split() if other != word)
                fewer = [*lines[:at], shorter, *lines[at + 1 :]]
                lines = fewer if fails(fewer) else lines
    return lines


def scenario_of(market, failure, make_feed=None, alarm_s=ALARM_S):
    lines = shrink(day(market, failure.seed), failure.what, make_feed, alarm_s)
    return "\n".join([f"# {market} seed {failure.seed}: {failure.what}", *lines, ""])
