"""The growth benchmark's cases run, and cover the engine's tables. Nothing here is about speed."""

import sys
from dataclasses import fields
from pathlib import Path

import pytest

sys.path.append(str(Path(__file__).parents[2]))  # Last, so that it cannot hide an installed wheel.

from bellcross.exchange.engine.port import PortKind
from bellcross.exchange.engine.strategy import STRATEGIES
from bellcross.exchange.engine.terms import Attributes, OrderType, Peg, TimeInForce
from benchmarks import growth_sweep
from benchmarks.growth import run_once
from benchmarks.order_kinds import kinds
from benchmarks.suite.growth import NAMED


def untimed(work):
    work()
    return 0


@pytest.fixture(scope="module")
def swept():
    return list(growth_sweep.cases(every_kind=False))


@pytest.mark.parametrize("case", NAMED, ids=lambda case: case.name)
def test_a_named_case_does_what_it_says(case):
    """Each raises Disagreement if its orders do not fill, rest or move as it expects."""
    assert run_once(case, 4, untimed) == (0, 0)


@pytest.mark.parametrize("part", range(4))
def test_every_swept_case_runs(swept, part):
    for case in swept[part::4]:
        assert run_once(case, 2, untimed)[1] >= 2, case.name


def test_each_case_can_be_chosen_by_name(swept):
    assert len({case.name for case in swept}) == len(swept)


def test_the_kinds_cover_the_tables():
    found = list(kinds(every=False))

    def values(term, default):
        return {kind.terms.get(term, default) for kind in found}

    assert {kind.type for kind in found} == set(OrderType)
    assert {kind.port for kind in found} == set(PortKind)
    assert values("time_in_force", TimeInForce.SYSTEM_DAY) == set(TimeInForce)
    assert values("peg", Peg.NONE) == values("discretion_peg", Peg.NONE) == set(Peg)
    assert values("route", "") > {strategy.name for strategy in STRATEGIES}
    assert {term for kind in found for term in kind.terms} > {f.name for f in fields(Attributes)}
