from collections import Counter

import pytest

from exchange.engine.prices import DOLLAR
from exchange.scenario import statements as say
from exchange.scenario.reader import parse
from tests.options.auditor import Tape
from tests.options.days import Day
from tests.options.simulation import play, simulate
from tests.scenario.mirror import mirrored

RARE = [
    *["ADDED_HIDDEN", "HALT_CROSS", "OPENING_CROSS", "ROUTED", "at-threshold", "away"],
    *["change-pending", "cross-leftover", "expired", "exposed", "joins-lock", "out-of-range"],
    *["route-timer", "self-match-oldest", "slid", "too-late-to-replace", "zero-bid"],
]


def test_every_invariant_holds_over_whole_days():
    """On day 367, an order is hit between its contracts' return and their rebooking."""
    seen = sum((simulate(seed, 200) for seed in [*range(45), 367]), Counter())
    assert [name for name in RARE if not seen[name]] == []


def outcomes(text, reflect):
    steps = parse(text, "day")
    desk = play(steps)[0].desk
    ids = [step.statement.id for step in steps if isinstance(step.statement, say.Enter)]
    return [
        (
            one.state,
            one.open,
            one.routes,
            [fill._replace(price=reflect(fill.price)) for fill in one.fills],
        )
        for one in map(desk.status, ids)
    ]


@pytest.mark.parametrize("seed", range(15))
def test_a_day_in_the_mirror_trades_the_same(seed):
    text = "\n".join(Day(seed, 150, symmetric=True).lines())
    assert outcomes(text, lambda price: price) == outcomes(
        mirrored(text), lambda price: 4 * DOLLAR - price
    )


def test_a_feed_that_loses_a_message_is_caught_with_a_short_scenario():
    class DeafTape(Tape):
        def deleted(self, now_ns, listing, reference):
            pass

    with pytest.raises(AssertionError, match=r"seed 2: .*does not rebuild") as failure:
        simulate(2, 40, DeafTape)
    assert len(str(failure.value).splitlines()) < 15
