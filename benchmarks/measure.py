"""Runs two contenders in turn, so that a noisy machine troubles both alike."""

import gc
from collections.abc import Callable
from dataclasses import dataclass
from statistics import median
from typing import NamedTuple

from bellcross.exchange.server import collector


@dataclass(frozen=True)
class Plan:
    operations: int = 200_000
    runs: int = 7
    seed: int = 1
    # For the growth benchmarks.
    cases: str = ""  # A regular expression, sought in each case's name.
    size: int = 0  # N. Zero takes each case's own.
    patience_s: float = 20  # The CPU time after which a case is stopped.
    every_kind: bool = False  # Sweep each attribute on every order type and kind of port.


class Sample(NamedTuple):
    figure: float  # A rate, a time or a size.
    outcome: object  # What the run produced, which must be the same for both contenders.


class Disagreement(Exception):
    """The contenders did different work, so their figures cannot be compared."""


@dataclass(frozen=True)
class Ratio:
    title: str
    unit: str
    ours: list[float]
    theirs: list[float]

    def __str__(self) -> str:
        ratios = [ours / theirs for ours, theirs in zip(self.ours, self.theirs, strict=True)]
        return (
            f"{self.title}\n  {median(ratios):.2f}x ({min(ratios):.2f} to {max(ratios):.2f})"
            f"   {median(self.ours):,.0f} against {median(self.theirs):,.0f} {self.unit}"
        )


@dataclass(frozen=True)
class Figure:
    """A size, which needs no peer."""

    title: str
    unit: str
    values: list[float]

    def __str__(self) -> str:
        spread = f"({min(self.values):,.0f} to {max(self.values):,.0f})"
        return f"{self.title}\n  {median(self.values):,.0f} {self.unit} {spread}"


def compare(
    plan: Plan, title: str, unit: str, ours: Callable[[], Sample], theirs: Callable[[], Sample]
) -> Ratio:
    ratio = Ratio(title, unit, [], [])
    turns = [(ours, ratio.ours), (theirs, ratio.theirs)]
    for _ in range(plan.runs):
        outcomes = []
        for contender, figures in turns:
            gc.collect()
            with collector.young_only():  # As in `serve`. Nor is the benchmark's own data walked.
                sample = contender()
            figures.append(sample.figure)
            outcomes.append(sample.outcome)
        if outcomes[0] != outcomes[1]:
            raise Disagreement(f"the two sides' results differ in: {title}")
        turns.reverse()
    return ratio
