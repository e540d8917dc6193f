from collections import Counter

import pytest

from exchange.engine.terms import Liquidity
from tests.simulation.simulate import simulate
from tests.simulation.tape import Tape

RARE_RULES = [
    "at-band",
    "behind-displayed",
    "below-permitted-price",
    "better-price",
    "collar",
    "crossed-by-away",
    "discretion",
    "locked-in",
    "midpoint-moved",
    "midpoint-trade-now",
    "parked",
    "routes-again",
    "self-match-oldest",
    "slid",
    "trade-now",
]


def test_every_invariant_holds_over_whole_days():
    seen = sum((simulate(seed, 200) for seed in range(250)), Counter())
    fills = [one.name for one in Liquidity if one is not Liquidity.IPO_CROSS]
    assert [name for name in RARE_RULES + fills if not seen[name]] == []


def test_a_failure_gives_its_seed_and_a_short_scenario():
    class DeafTape(Tape):
        def deleted(self, now_ns, listing, reference):
            pass

    with pytest.raises(AssertionError, match="seed 1: ") as failure:
        simulate(1, 200, DeafTape)
    lines = str(failure.value).splitlines()
    assert any(line.startswith("order ") for line in lines)
    assert len(lines) < 15
