import re
import tomllib
from decimal import Decimal
from pathlib import Path

import pytest

from bellcross.exchange.config.options import read_options
from bellcross.exchange.engine.options.listing import SeriesListing
from bellcross.exchange.engine.settings import Settings
from tests.scenario.test_scenarios import check

PAGE = (Path(__file__).parents[3] / "docs" / "options.md").read_text(encoding="utf-8")
SERIES = '[series.A-C5]\nunderlying = "A"\nexpiry = 2027-01-15\nstrike = 5\ntype = "call"\n'


def read(text):
    file = tomllib.loads(text, parse_float=Decimal)
    return read_options(file.get("options", {}), file.get("series", {}), ["AAPL"], ["CBOE"])


def test_the_manuals_config():
    config = read(re.search("```toml\n(.*?)```", PAGE, re.DOTALL)[1])
    assert Settings(**config.settings) == Settings(options_rules="bx", route_timer_ns=250_000_000)
    assert config.series == [
        SeriesListing("AAPL-C200", "AAPL", (2027, 1, 15), 2_000_000, True, "penny")
    ]
    assert config.quotes == {("AAPL-C200", "CBOE"): (21_000, 10, 22_000, 10)}


def test_the_manuals_scenario():
    check(re.search("```text\n(.*?)```", PAGE, re.DOTALL)[1], "options.md")


@pytest.mark.parametrize(
    ("text", "error"),
    [
        ('options.route-timer = "1001ms"', "options.route-timer: .* may not exceed one second"),
        ('options.route-timer = "0s"', "not from 1ms to 1s"),
        ("options.route-timer = 1", "write it like 250ms"),
        ('options.route-time = "1s"', "options: unknown key .* did you mean 'route-timer'"),
        ('options.rules = "cboe"', "expected nom, bx, phlx"),
        ("options.trade-range = 0.105", "whole cents"),
        ("options = 3", r"expected a table, like \[options\]"),
        ("series.X = 3", "series.X: expected a table"),
        ("[series.X]\nstrike = 5", "series.X: it needs underlying, expiry, type"),
        (SERIES.replace("A-C5", "aapl"), "another symbol or series has this name"),
        (SERIES.replace("A-C5", '"A C5"'), "not a name"),
        (SERIES + SERIES.replace("A-C5", "B"), "series.B: it is the same contract as A-C5"),
        (SERIES.replace("2027-01-15", '"2027-02-30"'), "expiry: .* is not a date"),
        (SERIES.replace("= 5", "= 0"), "strike is above zero"),
        (SERIES + 'ticks = "dime"', "expected standard, penny, all-penny"),
        (SERIES + 'quotes.ISE = "- -"', r"there is no \[venues.ISE\]"),
        (SERIES + 'quotes.cboe = "1@0.015 -"', "quotes.cboe: .* whole cents"),
    ],
)
def test_a_fault_names_its_key_and_cause(text, error):
    with pytest.raises(ValueError, match=error):
        read(text)
