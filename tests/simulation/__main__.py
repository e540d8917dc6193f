"""Plays seeded days of both markets, and prints a short scenario for each kind of failure."""

import argparse
import multiprocessing
import sys
from collections import defaultdict, deque
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from textwrap import fill

from tests.simulation import days, pairs, reach, vocabulary
from tests.simulation.bound import SPUN, isolated
from tests.simulation.play import Run, Tally
from tests.simulation.simulate import ALARM_S, LENGTH, MARKETS, scenario_of, simulate

_BATCH_DAYS = 200
_MOST_PAIRS = 100  # That are listed. A short run leaves hundreds.
_SHARES = {"equities": 0.8, "options": 0.2}


def _arguments():
    parser = argparse.ArgumentParser("python -m tests.simulation", description=__doc__)
    parser.add_argument("steps", type=int, nargs="?", default=100_000, help="in all")
    parser.add_argument("rest", nargs="*", metavar="SEED|MARKET", help="the first day's seed")
    parser.add_argument("--jobs", type=int, default=1, help="how many processes play")
    parser.add_argument("--coverage", action="store_true", help="list engine lines never reached")
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="write the scenarios there")
    parser.add_argument("--play", type=Path, metavar="FILE", help="audit one such scenario")
    given = parser.parse_intermixed_args()
    seeds = [word for word in given.rest if word not in MARKETS]
    if len(seeds) > 1 or not all(seed.isdecimal() for seed in seeds):
        parser.error(f"after the steps come a seed, and perhaps {' or '.join(MARKETS)}")
    if given.steps < 1 or given.jobs < 1:
        parser.error("the steps and the jobs are at least 1")
    if given.coverage and reach.IS_COMPILED:
        parser.error("--coverage needs the uncompiled source")
    given.seed = int(seeds[0]) if seeds else 0
    given.markets = [market for market in MARKETS if market in given.rest] or list(MARKETS)
    return given


def _run(pool, market, steps, given):
    """Returns the Tally, and the seeds that failed by what failed."""
    tally, failed, seed, running = Tally(), defaultdict(list), given.seed, deque()
    while True:
        while len(running) < 2 * given.jobs:
            wanted = steps - tally.steps - LENGTH * sum(count for count, _ in running)
            if wanted <= 0 or seed - given.seed > 2 * steps / LENGTH:  # Or most days fail early.
                break
            count = min(_BATCH_DAYS, -(-wanted // LENGTH // given.jobs))
            seeds, seed = range(seed, seed + count), seed + count
            running.append((count, pool.submit(simulate, market, seeds, given.coverage)))
        if not running:
            return tally, failed
        more, failures = running.popleft()[1].result()
        tally.add(more)
        for failure in failures:
            failed[failure.what].append(failure.seed)
            if len(failed[failure.what]) == 1:
                print(scenario := scenario_of(market, failure), flush=True)
                if given.keep:
                    given.keep.mkdir(parents=True, exist_ok=True)
                    (given.keep / f"{market}-{failure.seed}.scn").write_text(scenario)


def _report(market, tally, failed):
    print(
        f"{market}: {tally.steps:,} steps, {tally.accepted:,} of {tally.orders:,} orders accepted,"
        f" {sum(map(len, failed.values()))} failing days"
    )
    for what, seeds in failed.items():
        print(f"  {len(seeds)} x {what} (seeds {', '.join(map(str, seeds[:8]))})")
    allowed, forbidden = pairs.never_together(tally.shapes, market == "options")
    print(f"  Never accepted together: {len(allowed)} valid pairs, and {forbidden} invalid ones")
    if allowed:
        text = ", ".join(
            [*map("+".join, allowed[:_MOST_PAIRS]), *["..."] * (len(allowed) > _MOST_PAIRS)]
        )
        print(
            fill(text, 100, initial_indent="    ", subsequent_indent="    ", break_on_hyphens=False)
        )


def _report_reach(lines):
    missed, total = reach.never_reached(lines)
    print(f"Never reached: {sum(map(len, missed.values()))} of {total:,} engine statements")
    for file, numbers in missed.items():
        print(f"  {file}: {' '.join(map(str, numbers))}")


def _play(file):
    lines = [line for line in file.read_text().splitlines() if line]
    try:
        played = isolated(lambda: Run(lines).play().played, ALARM_S)
    except RuntimeError:  # The child has printed its traceback.
        return 1
    print(SPUN if played is None else f"{played} steps hold")
    return played is None


def main():
    given = _arguments()
    if given.play:
        return _play(given.play)
    vocabulary.check_fields()
    days.check_statements()
    lines, failures = set(), 0
    with ProcessPoolExecutor(given.jobs, multiprocessing.get_context("fork")) as pool:
        for market in given.markets:
            share = _SHARES[market] / sum(_SHARES[one] for one in given.markets)
            tally, failed = _run(pool, market, round(given.steps * share), given)
            _report(market, tally, failed)
            lines |= tally.lines
            failures += len(failed)
    if given.coverage:
        _report_reach(lines)
    return failures > 0


sys.exit(main())
