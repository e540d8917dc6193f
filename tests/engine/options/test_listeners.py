"""What a translator and a feed are told, call by call."""

import pytest

from bellcross.exchange.common.errors import InputError
from bellcross.exchange.engine.options.feed import OptionsEvent, OptionsFeed
from bellcross.exchange.engine.options.instructions import Capacity
from bellcross.exchange.engine.order import BookEntry
from bellcross.exchange.engine.side import BUY, SELL
from bellcross.exchange.scenario.ledger import Ledger
from bellcross.exchange.scenario.reader import parse
from bellcross.exchange.scenario.runner import run
from tests.engine.options.simulation import start

SET_UP = "market options\nsymbol XYZ-P52.5\nvenue CBOE latency=10ms\n"
CALLS = [name for name in vars(OptionsFeed) if not name.startswith("_") and name != "away_quote"]


def _recorder(name):
    def record(self, now_ns, *arguments):
        if name not in ("system_event", "listed"):
            arguments = arguments[1:]
        plain = [(it.shares, it.shown) if isinstance(it, BookEntry) else it for it in arguments]
        self.calls.append((name, *plain))

    return record


Recording = type("Recording", (OptionsFeed,), {name: _recorder(name) for name in CALLS})


def feed_of(before, text):
    """The calls that `text` causes. A piece is written as its contracts and shown price."""
    steps, feed = parse(SET_UP + before, "before"), Recording()
    feed.calls = []
    player = start(steps, feed, Ledger())
    for step in steps:
        player.play(step)
    if text:
        feed.calls = []
    for step in parse(text, "text"):
        player.play(step)
    return feed.calls


def names(calls):
    return [call[0] for call in calls]


def test_a_day_lists_opens_and_closes_its_series():
    calls = [call for call in feed_of("at 07:00\nat 18:00", "") if call[0] != "imbalance"]
    listing = calls[1][1]
    assert (listing.option_id, listing.underlying, listing.strike) == (1, "XYZ", 525_000)
    assert not listing.call
    assert [call[1] for call in calls] == [
        OptionsEvent.START_OF_MESSAGES,
        listing,
        False,
        OptionsEvent.START_OF_SYSTEM_HOURS,
        OptionsEvent.START_OF_OPENING_PROCESS,
        True,
        OptionsEvent.END_OF_NORMAL_HOURS,
        False,
        OptionsEvent.END_OF_LATE_HOURS,
        OptionsEvent.END_OF_SYSTEM_HOURS,
        OptionsEvent.END_OF_MESSAGES,
    ]


def test_the_indicator_goes_out_every_five_seconds_and_once_more_before_a_route():
    queue = "at 09:00\nquote CBOE 10@2.00 10@2.20\norder A buy 9@2.20 route=seek\n"
    calls = feed_of(queue + "order B sell 4@2.20", "at 09:30")
    assert names(calls) == ["imbalance"] * 60 + [
        "system_event",
        "imbalance",
        "crossed",
        "open_state",
    ]
    assert len({call[1] for call in calls if call[0] == "imbalance"}) == 1


def test_a_replacement_is_one_message_and_a_smaller_size_is_a_reduction():
    calls = feed_of("order A buy 9@2.00", "replace A B 9@2.13\nreplace B C 4@2.13\ncancel C")
    assert [(call[0], call[-1]) for call in calls[:2]] == [
        ("replaced", (9, 21_000)),
        ("reduced", 5),
    ]
    assert calls[2:] == [("deleted", calls[1][1])]


def test_returned_contracts_are_an_update_that_keeps_the_reference():
    routed = "quote CBOE - 10@2.20\norder A buy 15@2.20 route=seek\nquote CBOE - -"
    assert feed_of(routed, "wait 10ms") == [("updated", (15, 22_000))]


def test_the_trades_of_one_order_share_a_cross_number():
    calls = feed_of("order A buy 1@0.05\norder B buy 2@0.03", "order C sell 3@0.03")
    assert calls == [("executed", (0, 500), 1, 500, 1, 1), ("hidden_trade", BUY, 2, 300, 1, 2)]


def test_an_exposure_gives_side_size_price_and_capacity():
    calls = feed_of(
        "set options-rules=bx\nquote CBOE 10@2.00 -", "order A sell 5@1.90 capacity=customer"
    )
    assert names(calls) == ["added", "exposed"]
    assert calls[1][2:] == (SELL, 5, 20_000, Capacity.CUSTOMER)


@pytest.mark.parametrize(
    ("text", "error"),
    [
        ("set route-timer=2s", "may not exceed one second"),
        ("quote CBOE 1@0.015 -", "whole cents"),
        ("resume", "is not halted"),
        ("halt\nhalt", "already halted"),
        ("pause up", "only for a stock"),
        ("expect bands none", "only for a stock"),
        ("order A buy 1@1.00\ntrade-now A", "can only be cancelled or replaced"),
        ("symbol XYZ-P52.5 ticks=penny", "already listed, with another ticks"),
        ("symbol OTHER tier=2", "tier is for a stock"),
        ("market equities\nsymbol XYZ strike=5", "put `market options` first"),
        ("market equities\nsymbol XYZ ticks=penny", "put `market options` first"),
        ("market equities\nsymbol XYZ\norder A buy 1@1.00 tif=gtc", "are for options"),
        ("market equities\nsymbol XYZ\nexpect exposure none", "only for an options series"),
    ],
)
def test_a_statement_that_cannot_apply_says_why(text, error):
    with pytest.raises(InputError, match=error):
        run(parse(SET_UP + text, "bad"))
