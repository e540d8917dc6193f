from itertools import count

import pytest

from bellcross.exchange.engine import reasons
from bellcross.exchange.engine.prices import MAX_PRICE
from bellcross.exchange.engine.terms import Liquidity
from bellcross.exchange.scenario import runner
from bellcross.exchange.scenario.reader import parse
from bellcross.protocol import ouch42
from tests.simulation import days, pairs, vocabulary, wire
from tests.simulation.bound import SPUN
from tests.simulation.feed_listener import FeedListener
from tests.simulation.play import Run
from tests.simulation.reading import steps_of
from tests.simulation.simulate import MARKETS, day, outcome, scenario_of, simulate
from tests.simulation.vocabulary import CannotDrawError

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
    "away",
]
ONE_TRADE = [
    days.WIRE,
    "symbol ZVZZT",
    "port P protocol=ouch42",
    "order A buy 300@10.00 port=P",
    "order B sell 100@10.00",
    "cancel A",
]


def test_every_invariant_holds_over_whole_days():
    tally, failures = simulate("equities", range(160))
    assert failures == []
    wanted = [*RARE_RULES, *[one.name for one in Liquidity], *days.Day.protocols]
    assert [name for name in wanted if not tally.seen[name]] == []
    assert tally.accepted > 0.6 * tally.orders


def test_every_field_and_statement_is_drawn():
    vocabulary.check_fields()
    days.check_statements()


def test_what_cannot_be_drawn_is_an_error():
    with pytest.raises(CannotDrawError, match="colour"):
        vocabulary.table({"colour": float})
    without = {word: ways for word, ways in vocabulary.ORDER.items() if word != "iso"}
    with pytest.raises(CannotDrawError, match=r"Attributes\.iso"):
        vocabulary.check_fields(without)
    with pytest.raises(CannotDrawError, match=r"Attributes\.peg=MARKET"):
        vocabulary.check_fields(vocabulary.ORDER | {"peg": ["peg=primary"]})


@pytest.mark.parametrize("market", MARKETS)
def test_a_day_is_read_as_the_scenario_reader_reads_it(market):
    lines = day(market, 7)
    for quick, slow in zip(steps_of(lines), parse("\n".join(lines), "day"), strict=True):
        assert type(quick.statement) is type(slow.statement)
        assert vars(quick.statement) == vars(slow.statement)


def test_a_failure_is_cut_down_to_a_scenario_that_can_be_run():
    class DeafFeed(FeedListener):
        def deleted(self, now_ns, listing, reference):
            pass

    failure = simulate("equities", [1], make_feed=DeafFeed)[1][0]
    scenario = scenario_of("equities", failure, DeafFeed)
    assert scenario.startswith("# equities seed 1: ")
    assert len(scenario.splitlines()) < 10
    assert outcome(scenario.splitlines(), DeafFeed)[1] == failure.what
    assert runner.run(parse(scenario, "scenario")).failures == []


def test_a_silent_spin_is_a_failure():
    class SpinningFeed(FeedListener):
        def added(self, now_ns, listing, piece, attribution):
            sum(count())  # As in compiled code, no signal handler gets a turn.

    assert simulate("equities", [1], make_feed=SpinningFeed, alarm_s=0.3)[1] == [(1, SPUN)]


def test_reports_without_end_are_a_failure():
    run = Run(ONE_TRADE[1:4]).play()
    (order,) = run.auditor.open["ZVZZT"]
    with pytest.raises(AssertionError, match="more than its orders can explain"):  # noqa: PT012
        for _ in range(1000):
            run.auditor.repriced(0, order, reasons.SLID)


def test_a_price_above_the_highest_is_a_failure():
    class DearFeed(FeedListener):
        def added(self, now_ns, listing, piece, attribution):
            piece.shown = MAX_PRICE + 100
            super().added(now_ns, listing, piece, attribution)

    assert "outside the valid range" in outcome(ONE_TRADE[1:], DearFeed)[1]


@pytest.mark.parametrize(
    ("lost", "what"), [("Executed", "client's fills"), ("Canceled", "client's open orders")]
)
def test_a_reply_that_is_lost_is_a_failure(monkeypatch, lost, what):
    take = wire.Reader.take
    letter = getattr(ouch42, lost).TYPE.encode()
    size = getattr(ouch42, lost).LAYOUT.size
    assert outcome(ONE_TRADE)[1] == ""
    monkeypatch.setattr(
        wire.Reader,
        "take",
        lambda self: [m for m in take(self) if (m[:1], len(m)) != (letter, size)],
    )
    assert what in outcome(ONE_TRADE)[1]


def test_a_feed_message_that_is_lost_is_a_failure(monkeypatch):
    take = wire.Reader.take
    monkeypatch.setattr(wire.Reader, "take", lambda self: [m for m in take(self) if m[:1] != b"D"])
    assert "bytes do not rebuild the book" in outcome(ONE_TRADE)[1]


def test_pairs_that_never_met_are_told_from_those_that_cannot():
    met = pairs.features_of("price-to-comply route=mopp display=200 port=P")
    allowed, _ = pairs.never_together({met}, options=False)
    assert ("discretion-peg=midpoint", "route=mopp") in allowed
    assert ("offset", "route=scan") in allowed  # Given a peg.
    assert ("display", "route=mopp") not in allowed
    assert ("post-only", "route=scan") not in allowed
