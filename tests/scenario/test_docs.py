"""Holds the manual's tables and samples to the code and the scenarios."""

import re
from pathlib import Path

import pytest

from bellcross.exchange.engine.equities.entry.attribute_matrix import COLUMNS, MATRIX
from bellcross.exchange.scenario import expectations, reader, words
from tests.scenario.test_scenarios import TEXTS, check

PAGES = {
    path.name: path.read_text(encoding="utf-8")
    for path in (Path(__file__).parents[2] / "docs").glob("*.md")
}
ROWS = "\n".join(re.findall(r"^\|.*", "\n".join(PAGES.values()), re.MULTILINE))


def test_the_attribute_table_is_the_engines():
    table = re.search(r"^\| Type \| attributed .*?\n\n", PAGES["order-types.md"], re.M | re.S)[0]
    header, _, *rows = [re.findall(r"[\w-]+", line) for line in table.strip().split("\n")]
    assert header[1:] == COLUMNS
    assert {words.TYPES[name]: cells for name, *cells in rows} == {
        kind: [cell.value for cell in row.cells] for kind, row in MATRIX.items()
    }


def test_each_scenario_that_a_table_names_exists():
    named = set(re.findall(r"(?<![\w*-])[\w-]+\.scn", ROWS))
    assert len(named) > 50
    assert named - {Path(name).name for name in TEXTS} == set()


def test_each_scenario_is_named_in_a_table():
    named = set(re.findall(r"([\w-]+)\.scn", ROWS)) | set(re.findall(r"`([\w-]+)`", ROWS))
    assert [name for name in TEXTS if Path(name).stem not in named] == []


def test_every_word_of_the_language_is_documented():
    pages = "".join(PAGES.get(name, "") for name in ("scenarios.md", "options.md", "control.md"))
    prose = re.sub("```.*?```", "", pages, flags=re.DOTALL)
    documented = set(re.findall(r"[\w-]+", " ".join(re.findall("`([^`]+)`", prose))))
    tables = [
        reader.GRAMMAR,
        expectations.SUBJECTS,
        *[subject.facts for subject in expectations.SUBJECTS.values()],
        *[getattr(words, name) for name in dir(words) if name.endswith(("_KEYS", "_FLAGS"))],
        *[words.TYPES, words.SIDES, words.TIMES_IN_FORCE, words.PROTOCOLS],
    ]
    assert {word for table in tables for word in table if word} - documented == set()


@pytest.mark.parametrize("page", ["scenarios.md", "order-types.md", "routing.md"])
def test_the_sample_holds(page):
    samples = re.findall("```text\n(.*?)```", PAGES[page], re.DOTALL)
    assert samples
    for sample in samples:
        check(sample, page)
