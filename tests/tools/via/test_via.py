"""Plays each scenario through sockets, via every protocol that protocols.txt lists for it.

A pair may be left out of that file only if it cannot be played: the scenario fails on the engine
alone with that kind of default port, or the client refuses a request before sending it, or none of
the scenario's orders would use the protocol.
"""

from pathlib import Path

import pytest

from bellcross.clients.protocols import DIALECTS
from bellcross.exchange.common.errors import InputError
from bellcross.exchange.scenario import runner
from bellcross.exchange.scenario.reader import parse
from bellcross.exchange.scenario.words import PROTOCOLS
from bellcross.exchange.tools.via import runner as via
from tests.scenario.test_scenarios import TEXTS

EQUITIES = ("ouch42", "ouch50", "rash", "flite", "fix")
_LINES = Path(__file__).with_name("protocols.txt").read_text().splitlines()
LISTED = {name: rest for name, *rest in (line.split() for line in _LINES if line[:1] != "#")}


def play(name, protocol):
    """Returns the failures, and whether any report came over the protocol."""
    timeline = []
    result = via.run(parse(TEXTS[name], name), timeline.append, protocol)
    services = ["fix", "options_fix"] if protocol == "fix" else [protocol]
    endings = tuple(f" over {DIALECTS[service].name}" for service in services)
    return result.failures, any(line.endswith(endings) for line in timeline)


def can_be_played(name, protocol):
    try:
        if runner.run(parse(TEXTS[name], name), protocol=protocol).failures:
            return False
    except InputError:
        return False
    try:
        return play(name, protocol) != ([], False)
    except InputError as error:
        return " cannot express " not in str(error)


@pytest.mark.parametrize(
    ("name", "protocol"), [(name, one) for name, protocols in LISTED.items() for one in protocols]
)
def test_a_scenario_passes_via(name, protocol):
    failures, used = play(name, protocol)
    assert failures == []
    assert used


@pytest.mark.parametrize("protocol", PROTOCOLS)
def test_every_scenario_that_can_be_played_is_listed(protocol):
    left_out = [name for name in TEXTS if protocol not in LISTED.get(name, ())]
    assert [name for name in left_out if can_be_played(name, protocol)] == []
