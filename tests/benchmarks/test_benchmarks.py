"""The benchmarks run, and compare like with like. Nothing here is about speed."""

import sys
from collections import Counter
from importlib import import_module
from pathlib import Path

import pytest

sys.path.append(str(Path(__file__).parents[2]))  # Last, so that it cannot hide an installed wheel.

from benchmarks.flow import ADD, CANCEL, TAKE, Flow
from benchmarks.measure import Disagreement, Plan, Sample, compare

SCALABLE = [
    *("connections", "cross", "depth", "engine", "flite", "indicators", "journal", "mixed", "rash"),
    *("ouch50", "replay", "round_trip", "uncompiled", "varied", "wire"),
]


@pytest.mark.parametrize("name", SCALABLE)
def test_both_sides_do_the_same_work(name):
    pytest.importorskip("liquibook", reason="liquibook is built only for x86-64 Linux")
    benchmark = import_module(f"benchmarks.suite.{name}")
    ratio, *_ = benchmark.run(Plan(operations=2000, runs=1))
    assert len(ratio.ours) == len(ratio.theirs) == 1


def test_a_prepared_day_is_the_same_with_an_on_close_order(monkeypatch):
    """Its second ratio needs hftbacktest, which is too heavy for the tests."""
    monkeypatch.delenv("BELLCROSS_DATA", raising=False)
    ratio = next(import_module("benchmarks.suite.prepared_day").run(Plan(operations=2000, runs=1)))
    assert len(ratio.ours) == len(ratio.theirs) == 1


def test_the_flow_has_its_stated_mix():
    flow = Flow(Plan(operations=50_000))
    kinds = Counter(operation.kind for operation in flow.operations[10_000:])
    shares = [kinds[kind] / 40_000 for kind in (ADD, CANCEL, TAKE)]
    assert shares == pytest.approx([0.50, 0.42, 0.08], abs=0.01)
    left = Counter({each.name: each.shares for each in flow.operations if each.kind == ADD})
    left.subtract({each.name: each.shares for each in flow.operations if each.kind == CANCEL})
    for fill in flow.fills:
        left[fill.resting] -= fill.shares
    assert len(+left) == pytest.approx(2000, rel=0.05)


def test_a_ratio_is_the_median_of_paired_runs():
    ours, theirs = iter([2, 9, 12]), iter([1, 3, 2])
    sides = (lambda: Sample(next(ours), 0)), (lambda: Sample(next(theirs), 0))
    ratio = compare(Plan(runs=3), "title", "units", *sides)
    assert str(ratio) == "title\n  3.00x (2.00 to 6.00)   9 against 2 units"


def test_different_results_are_refused():
    with pytest.raises(Disagreement):
        compare(Plan(), "title", "units", lambda: Sample(1, [1]), lambda: Sample(1, [2]))
