"""The growth benchmark's options cases run. Nothing here is about speed."""

import sys
from pathlib import Path

import pytest

sys.path.append(str(Path(__file__).parents[2]))  # Last, so that it cannot hide an installed wheel.

from benchmarks import growth_options_sweep
from benchmarks.growth import run_once
from benchmarks.suite.growth_options import NAMED
from tests.benchmarks.test_growth_cases import untimed


@pytest.mark.parametrize("case", NAMED, ids=lambda case: case.name)
def test_a_named_case_does_what_it_says(case):
    """Each raises Disagreement if its orders do not fill, rest or move as it expects."""
    assert run_once(case, 8, untimed) == (0, 0)


def test_the_swept_cases_run_and_have_their_own_names():
    swept = list(growth_options_sweep.cases(every_kind=False))
    assert all(run_once(case, 2, untimed)[1] >= 2 for case in swept[::2])
    assert len({case.name for case in swept}) == len(swept) > 1000
