"""Plays every scenario through sockets, via each protocol that suits it and can express it.

A protocol suits a scenario that passes on the engine alone with that kind of default port.
It cannot express one only if its client refuses a request before sending it.
"""

from collections import Counter
from functools import cache

import pytest

from bellcross.exchange.common.errors import InputError
from bellcross.exchange.scenario import runner
from bellcross.exchange.scenario.reader import parse
from bellcross.exchange.scenario.words import PROTOCOLS
from bellcross.exchange.tools.via import runner as via
from tests.scenario.test_scenarios import TEXTS

FLOORS = {"ouch42": 48, "ouch50": 55, "rash": 72, "flite": 46, "fix": 96, "otto": 7}
PASSES, UNSUITED, INEXPRESSIBLE = "pass", "do not suit it", "cannot be expressed"

EQUITIES = ("ouch42", "ouch50", "rash", "flite", "fix")
# The filings' own examples. Rule 4703(n)'s choice by order has no field in OUCH 5.0.
FILINGS = {
    "midp-minimum-quantity.scn": ("rash", "fix"),
    "midp-posts-after-routing.scn": ("rash", "fix"),
    "midpoint-trade-now-off.scn": EQUITIES,
    "midpoint-trade-now-on.scn": ("ouch42", "rash", "flite", "fix"),
    "midpoint-trade-now-price-to-comply.scn": EQUITIES,
    "cross-deemed-price-adjusted.scn": EQUITIES,
    "cross-locked-order-ahead-of-midpoint.scn": EQUITIES,
    "cross-short-sale-permitted-price.scn": EQUITIES,
    "options-dnr.scn": ("fix", "otto"),
    "options-seek.scn": ("fix",),
    "options-srch.scn": ("fix",),
}


@cache
def suits(name, kind):
    protocol = next(protocol for protocol in PROTOCOLS if PROTOCOLS[protocol] is kind)
    try:
        return not runner.run(parse(TEXTS[name], name), protocol=protocol).failures
    except InputError:
        return False


@cache
def outcome(name, protocol):
    """One of the three words above, or else the failures."""
    if not suits(name, PROTOCOLS[protocol]):
        return UNSUITED
    try:
        result = via.run(parse(TEXTS[name], name), protocol=protocol)
    except InputError as error:
        return INEXPRESSIBLE if " cannot express " in str(error) else str(error)
    return "\n".join(result.failures) or PASSES


@pytest.mark.parametrize("name", TEXTS)
@pytest.mark.parametrize("protocol", PROTOCOLS)
def test_no_scenario_fails_on_the_wire(protocol, name):
    assert outcome(name, protocol) in (PASSES, UNSUITED, INEXPRESSIBLE)


@pytest.mark.parametrize("protocol", PROTOCOLS)
def test_how_many_pass(protocol, capsys):
    counts = Counter(outcome(name, protocol) for name in TEXTS)
    told = ", ".join(f"{counts[word]} {word}" for word in (PASSES, UNSUITED, INEXPRESSIBLE))
    with capsys.disabled():
        print(f"\nOf {len(TEXTS)} scenarios via {protocol}: {told}")
    assert counts[PASSES] >= FLOORS[protocol]


@pytest.mark.parametrize("name", FILINGS)
def test_a_filings_example_passes_via(name):
    assert {one for one in PROTOCOLS if outcome(name, one) == PASSES} >= set(FILINGS[name])
