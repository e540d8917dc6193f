"""The growth harness judges by cost. Here the cost is counted, not timed."""

import sys
from contextlib import contextmanager
from pathlib import Path

import pytest

sys.path.append(str(Path(__file__).parents[2]))  # Last, so that it cannot hide an installed wheel.

from benchmarks.growth import Case, measure, run_once, sweep
from benchmarks.measure import Plan


def counted(cost, events=lambda size: None):
    spent = []

    def prepare(size):
        def action():
            spent.append(cost(size))
            return events(size)

        return action

    def meter(work):
        work()
        return spent.pop()

    return measure(Case("case", prepare), 20, meter)


@pytest.mark.parametrize(
    ("power", "ratio", "over"), [(0, 1, False), (1, 10, False), (2, 100, True)]
)
def test_only_a_quadratic_cost_is_over(power, ratio, over):
    growth = counted(lambda size: size**power)
    assert (growth.ratio, growth.over, str(growth).startswith("OVER")) == (ratio, over, over)


def test_events_excuse_only_the_work_that_they_explain():
    assert counted(lambda size: size**2, lambda size: size**2).ratio == 10
    assert counted(lambda size: size**2, lambda size: size).ratio == 100
    assert counted(lambda size: size, lambda size: 1).ratio == 10


def test_a_cost_too_small_to_time_is_not_over():
    assert not counted(lambda size: size**2 / 1e9).over


def test_a_market_is_closed_after_its_action():
    steps = []

    @contextmanager
    def prepare(size):
        yield lambda: steps.append(size)
        steps.append("closed")

    run_once(Case("case", prepare), 3)
    assert steps == [3, "closed"]


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")  # Other tests leave threads.
def test_a_sweep_stops_an_endless_case_and_goes_on():
    cases = [
        Case("chosen endless", lambda size: lambda: sum(range(2**62))),
        Case("left out", lambda size: lambda: None),
        Case("chosen broken", lambda size: lambda: size // 0),
        Case("chosen sound", lambda size: lambda: None),
    ]
    found = sweep(Plan(cases="^chosen", patience_s=0.5), cases)
    assert [each.failure for each in found] == ["stopped after 0.5 s of CPU", "failed", ""]
