"""Plays every file under tests/scenarios, and its mirror image."""

from pathlib import Path

import pytest

from bellcross.exchange.common.text_file import read_text
from bellcross.exchange.scenario.reader import parse
from bellcross.exchange.scenario.runner import run
from tests.scenario.mirror import mirrored, why_not_mirrored

FOLDER = Path(__file__).parent.parent / "scenarios"
TEXTS = {str(path.relative_to(FOLDER)): read_text(path) for path in sorted(FOLDER.rglob("*.scn"))}


def check(text, name):
    timeline = []
    result = run(parse(text, name), timeline.append)
    print("\n".join(timeline))
    assert result.failures == []
    assert result.expectations


@pytest.mark.parametrize("name", TEXTS)
def test_scenario(name):
    check(TEXTS[name], name)


@pytest.mark.parametrize("name", [name for name in TEXTS if not why_not_mirrored(TEXTS[name])])
def test_mirrored(name):
    assert mirrored(TEXTS[name]) != mirrored(mirrored(TEXTS[name]))
    check(mirrored(TEXTS[name]), f"{name} (mirrored)")
