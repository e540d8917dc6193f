import json

import pytest

from tests.simulation.digests import DAYS, RECORDED

DIGESTS = json.loads(RECORDED.read_text())


@pytest.mark.parametrize("day", DAYS)
def test_a_seeded_day_sends_the_bytes_that_were_recorded(day):
    assert DAYS[day]() == DIGESTS[day]


def test_the_days_cover_every_protocol_and_feed():
    assert {name for streams in DIGESTS.values() for name in streams} == {
        *("ouch42", "ouch50", "rash", "flite", "fix", "options_fix", "otto", "drop"),
        *("itch", "quotes", "imbalances", "itto", "events"),
    }
