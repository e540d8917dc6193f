"""Measures how the work of an action grows: ten times the orders may cost 15 times the work.

A module of `suite` lists its cases, and its `run` is `return sweep(plan, cases())`.
"""

import gc
import multiprocessing
import re
import signal
from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass
from math import inf
from multiprocessing.connection import Connection
from time import thread_time

from bellcross.exchange.server import collector
from benchmarks.measure import Disagreement, Plan

FACTOR = 10
LIMIT = 15

_SHORTEST_S = 0.0002  # A shorter time is mostly cache misses, and counts as this.
_TRIES = 4
_CASES_PER_CHILD = 20  # A fork costs more than most cases, but its end frees their markets.

# An action may return how many events it reported. Where those grow faster than the orders, the
# rules ask for that work, and the ratio is that of the work for each event.
Action = Callable[[], int | None]
Meter = Callable[[Callable[[], object]], float]


@dataclass(frozen=True)
class Case:
    """`prepare` sets up a market of a given size, and returns the action to measure.

    If the market must be closed afterwards, it is a context manager that yields the action.
    """

    name: str
    prepare: Callable[[int], Action | AbstractContextManager[Action]]
    size: int = 200  # N.


@dataclass(frozen=True)
class Growth:
    """A case's cost at N and at 10 N, or why it has none."""

    name: str
    size: int
    small: float = 0
    large: float = 0
    ratio: float = inf
    failure: str = ""

    @property
    def over(self) -> bool:
        return self.ratio > LIMIT

    def __str__(self) -> str:
        if self.failure:
            return f"OVER {self.name}: {self.failure}"
        return (
            f"{'OVER' if self.over else 'ok  '} {self.ratio:5.1f}x {self.name}: "
            f"{self.small * 1000:,.1f} ms at {self.size:,}, "
            f"{self.large * 1000:,.1f} ms at {self.size * FACTOR:,}"
        )


def require(holds: object, what: str) -> None:
    if not holds:
        raise Disagreement(f"the case expects that {what}")


def sweep(plan: Plan, cases: Iterable[Case]) -> Iterator[Growth]:
    """Measures each case whose name matches `plan.cases`, in child processes."""
    chosen, done = [case for case in cases if re.search(plan.cases, case.name)], 0
    while done < len(chosen):
        for growth in _measure_in_child(plan, chosen[done : done + _CASES_PER_CHILD]):
            done += 1
            yield growth


def cpu_seconds(work: Callable[[], object]) -> float:
    """The thread's: while a CPU timer is set, Linux counts the process's only in ticks of 4 ms."""
    with collector.young_only():  # As in `serve`.
        start = thread_time()
        work()
        return thread_time() - start


def run_once(case: Case, size: int, meter: Meter = cpu_seconds) -> tuple[float, int]:
    """Returns the action's cost in a new market, and the events that it reported."""
    prepared, events = case.prepare(size), []
    context = prepared if isinstance(prepared, AbstractContextManager) else nullcontext(prepared)
    with context as action:
        cost = meter(lambda: events.append(action()))
    return cost, events[0] or 0


def measure(case: Case, size: int, meter: Meter = cpu_seconds) -> Growth:
    """Takes the least cost at each size. Noise only adds, so only a high ratio is tried again."""
    small, large = run_once(case, size, meter)[0], inf
    for _ in range(_TRIES):
        cost, few = run_once(case, size, meter)
        small = min(small, cost)
        cost, many = run_once(case, size * FACTOR, meter)
        large = min(large, cost)
        required = max(many / (few * FACTOR), 1) if few else 1
        ratio = large / max(small, _SHORTEST_S) / required
        if not LIMIT < ratio < 3 * LIMIT or large > 1:  # Noise cannot explain so much.
            break
    return Growth(case.name, size, small, large, ratio)


def _measure_in_child(plan: Plan, cases: list[Case]) -> Iterator[Growth]:
    """Ends with the first case that fails or is stopped.

    Compiled code runs no signal handler, so only the end of its process can stop it.
    """
    context = multiprocessing.get_context("fork")
    reader, writer = context.Pipe(duplex=False)
    child = context.Process(target=_report, args=(writer, plan, cases), daemon=True)
    with reader:
        with writer:
            child.start()
        for case in cases:
            try:
                yield reader.recv()
            except EOFError:
                child.join()
                stopped = child.exitcode == -signal.SIGPROF
                failure = f"stopped after {plan.patience_s:g} s of CPU" if stopped else "failed"
                yield Growth(case.name, plan.size or case.size, failure=failure)
                break
    child.join()


def _report(writer: Connection, plan: Plan, cases: list[Case]) -> None:
    gc.freeze()
    signal.signal(signal.SIGPROF, signal.SIG_DFL)
    for case in cases:
        signal.setitimer(signal.ITIMER_PROF, plan.patience_s)
        writer.send(measure(case, plan.size or case.size))
