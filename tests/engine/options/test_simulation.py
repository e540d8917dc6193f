import pytest

from bellcross.exchange.engine.prices import DOLLAR
from bellcross.exchange.scenario import statements as say
from bellcross.exchange.scenario.reader import parse
from tests.engine.options.auditor import FeedListener
from tests.engine.options.days import Day
from tests.scenario.mirror import mirrored
from tests.simulation.play import Run
from tests.simulation.simulate import scenario_of, simulate

RARE = [
    *["ADDED_HIDDEN", "HALT_CROSS", "OPENING_CROSS", "ROUTED", "at-threshold", "away"],
    *["change-pending", "cross-leftover", "expired", "exposed", "joins-lock", "out-of-range"],
    *["route-timer", "self-match-oldest", "slid", "too-late-to-replace", "zero-bid"],
]


def test_every_invariant_holds_over_whole_days():
    tally, failures = simulate("options", range(56))
    assert failures == []
    assert [name for name in [*RARE, "otto", "options_fix"] if not tally.seen[name]] == []


def outcomes(text, reflect):
    run = Run([step.text for step in parse(text, "day")]).play()
    ids = [step.statement.id for step in run.steps if isinstance(step.statement, say.Enter)]
    return [
        (
            one.state,
            one.open,
            one.routes,
            [fill._replace(price=reflect(fill.price)) for fill in one.fills],
        )
        for one in map(run.sender.status, ids)
    ]


@pytest.mark.parametrize("seed", range(15))
def test_a_day_in_the_mirror_trades_the_same(seed):
    text = "\n".join(Day(seed, 150, symmetric=True).lines())
    assert outcomes(text, lambda price: price) == outcomes(
        mirrored(text), lambda price: 4 * DOLLAR - price
    )


def test_a_feed_that_loses_a_message_is_caught_with_a_short_scenario():
    class DeafFeed(FeedListener):
        def deleted(self, now_ns, listing, reference):
            pass

    failure = simulate("options", [2], make_feed=DeafFeed)[1][0]
    assert "does not rebuild" in failure.what
    assert len(scenario_of("options", failure, DeafFeed).splitlines()) < 15
