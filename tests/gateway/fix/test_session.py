"""The session layer, with outcomes from FIX 4.2's own test cases."""

import weakref

import pytest

from bellcross.protocol.fix.fields import MISSING, FieldError
from tests.gateway.fix.side import LOGON, Side, settle
from tests.gateway.fix.text import WALL, check, read, sealed, wire

AGAIN = f"43=Y|122={WALL}"


@pytest.fixture
def side():
    side = Side()
    check(side.hear(1, LOGON), f"35=A|34=1|49=INET|56=ABCD|52={WALL}|98=0|108=30")
    return side


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("35=D|11=a", "must be a Logon"),
        ("35=A|98=0", "tag 108 is required"),
        ("35=A|98=1|108=30", "tag 98 must be 0"),
        ("35=A|98=0|108=-1", "tag 108 is out of range"),
        (f"{LOGON}|52=noon", "tag 52 is not a time"),
        (f"{LOGON}|34=0", "too low, expecting 1 but received 0"),
    ],
)
def test_a_bad_logon_gets_a_logout_that_says_why(text, cause):
    side = Side()
    [logout] = side.hear(1, text)
    assert (logout[35], side.session.logged_on, side.session.expected) == ("5", False, 1)
    assert cause in logout[58]


def test_a_logon_that_is_too_high_gets_our_logon_before_our_resend_request():
    side = Side()
    check(side.hear(3, LOGON), "35=A|34=1", "35=2|34=2|7=1|16=0")
    check(side.hear(1, f"35=D|{AGAIN}|11=a"))
    check(side.hear(2, f"35=4|{AGAIN}|123=Y|36=3"))
    check(side.hear(4, "35=D|11=b"))
    assert side.delivered == ["a", "b"]


def test_silence_brings_a_heartbeat_then_a_test_request_then_a_logout(side):
    check(side.wait(29))
    check(side.wait(1), "35=0|112")
    check(side.wait(6), "35=1|112=3")
    check(side.wait(30), "35=0")
    check(side.wait(6), "35=5|58=a Test Request went unanswered")


def test_an_answered_test_request_keeps_the_session(side):
    check(side.wait(36), "35=1")
    side.hear(2, "35=0|112=2")
    check(side.wait(35), "35=0")
    check(side.hear(3, "35=1|112=a=b c"), "35=0|112=a=b c")


def test_a_field_error_keeps_its_weak_references_apart_from_its_attributes():
    error = FieldError(11, MISSING, "is required")
    assert FieldError.__dictoffset__ != FieldError.__weakrefoffset__
    assert weakref.ref(error)().tag == 11


def test_an_interval_of_zero_has_no_heartbeats():
    side = Side()
    side.hear(1, "35=A|98=0|108=0")
    check(side.wait(100_000))


def test_messages_beyond_a_gap_wait_for_it_and_come_once(side):
    check(side.hear(3, "35=D|11=b"), "35=2|7=2|16=0")
    check(side.hear(4, "35=D|11=c"))
    assert side.delivered == []
    for number, name in enumerate("abc", 2):
        check(side.hear(number, f"35=D|{AGAIN}|11={name}"))
    assert (side.delivered, side.session.has_gap) == (["a", "b", "c"], False)


def test_a_gap_that_stays_open_is_asked_for_again(side):
    side.hear(3, "35=0")
    side.wait(2)
    check(side.hear(4, "35=0"), "35=2|7=2|16=0")


def test_a_resend_repeats_reports_and_rejects_and_fills_over_the_rest(side):
    side.say("a")
    side.hear(2, "35=1|112=x")
    side.hear(3, "35=1|112=y")
    side.hear(4, "35=1")
    side.wait(30)
    check(
        side.hear(5, "35=2|7=1|16=0"),
        "35=4|34=1|43=Y|123=Y|36=2",
        f"35=8|34=2|{AGAIN}|52=20260105-15:00:30.000|11=a",
        "35=4|34=3|36=5",
        "35=3|34=5|43=Y|45=4",
        "35=4|34=6|36=7",
    )
    check(side.hear(6, "35=1|112=z"), "35=0|34=7")


@pytest.mark.parametrize(("last", "following"), [(2, 3), (3, 4), (0, 6), (999_999, 6)])
def test_a_gap_fill_never_passes_the_requested_range(side, last, following):
    for number in range(2, 6):
        side.hear(number, "35=1|112=x")
    check(side.hear(6, f"35=2|7=2|16={last}"), f"35=4|34=2|123=Y|36={following}")


def test_a_resend_request_beyond_a_gap_is_answered_at_once_and_only_once(side):
    side.say("a")
    side.take()
    check(side.hear(3, "35=2|7=2|16=0"), "35=8|34=2|11=a", "35=2|34=3|7=2|16=0")
    check(side.hear(2, f"35=D|{AGAIN}|11=b"))
    assert side.session.expected == 4


def test_when_both_sides_have_a_gap_neither_waits():
    exchange, client = Side(), Side("ABCD")
    for lost in ["a", "b"], ["c"]:
        client.session.log_on("INET", 30, "", client.now)
        settle(exchange, client)
        for each in exchange, client:
            each.say(*lost)
            each.take()
            each.session.disconnected()
    client.session.log_on("INET", 30, "", client.now)
    settle(exchange, client)
    assert exchange.delivered == client.delivered == ["a", "b", "c"]


def test_a_number_that_is_too_low_ends_the_session_unless_it_is_a_duplicate(side):
    side.hear(2, "35=D|11=a")
    check(side.hear(2, f"35=D|{AGAIN}|11=a"))
    check(side.hear(2, "35=D|11=b"), "35=5|58=MsgSeqNum too low, expecting 3 but received 2")
    check(side.hear(3, "35=D|11=c"))
    assert side.delivered == ["a"]


@pytest.mark.parametrize("number", [1, 2, 50])
def test_a_sequence_reset_goes_forward_whatever_its_own_number(side, number):
    check(side.hear(number, "35=4|36=10"))
    check(side.hear(number, "35=4|123=N|36=9"), "35=3|371=36|373=5")
    assert side.session.expected == 10


def test_a_gap_fill_must_go_forward_and_take_its_turn(side):
    check(side.hear(2, "35=4|123=Y|36=2"), "35=3|45=2|371=36|373=5")
    check(side.hear(5, "35=4|123=Y|36=9"), "35=2|7=3")
    side.hear(3, "35=4|123=Y|36=5")
    assert side.session.expected == 9


def test_numbers_outlast_a_logout(side):
    check(side.hear(2, "35=5"), "35=5|34=2")
    side.session.disconnected()
    check(side.hear(1, LOGON), "35=5|34=3|58=MsgSeqNum too low, expecting 3 but received 1")
    side.session.disconnected()
    check(side.hear(3, LOGON), "35=A|34=4")


@pytest.mark.parametrize(("may_reset", "answer"), [(True, "35=A|34=1|141=Y"), (False, "35=5|34=2")])
def test_the_reset_flag_counts_only_where_the_dialect_says(may_reset, answer):
    side = Side(may_reset=may_reset)
    side.hear(1, LOGON)
    side.session.disconnected()
    check(side.hear(1, f"{LOGON}|141=Y"), answer)


@pytest.mark.parametrize(
    ("text", "reject"),
    [
        ("35=D", "372=D|371=11|373=1"),
        ("35=D|11=", "371=11|373=4"),
        ("35=D|11=a|11=b", "371=11|373"),
        ("35=D|11=a\x1b[2J\n", "371=11|373=6"),
        ("35=D|11=a|x=1", "371|373=0"),
        ("35=D|11=a|0=1", "373=0"),
        ("35=D|11=a|99999999999=1", "373=0"),
        ("35=D|11=a|95=9|96=ab", "371=96|373=6"),
        ("35=D|11=a|52=20261305-00:00:00", "371=52|373=6"),
        ("35=D|11=a|43=Y", "371=122|373=1"),
        ("35=\xff\n|11=a", "371=35|372|373=6"),
        ("35=2|7=0|16=0", "371=7|373=5"),
        ("35=2|7=9|16=0", "371=7|373=5"),
        ("35=2|7=x|16=0", "371=7|373=6"),
    ],
)
def test_a_bad_field_gets_a_reject_and_uses_its_number(side, text, reject):
    check(side.hear(2, text), f"35=3|45=2|{reject}")
    side.hear(3, "35=D|11=next|95=3|96=a|b|9999=\xff")
    assert side.delivered == ["next"]


@pytest.mark.parametrize(
    ("message", "answers"),
    [
        (wire("35=0|49=ELSE", 2), ["35=3|371=49|373=9", "35=5"]),
        (wire("35=0|56=ELSE", 2), ["35=3|371=56|373=9", "35=5"]),
        (wire("35=D|11=a|43=Y|122=20270105-00:00:00", 2), ["35=3|373=10", "35=5"]),
        (wire("35=0", "two"), ["35=5|58=tag 34 is not a whole number"]),
        (wire(LOGON, 2), ["35=5|58=the session is already logged on"]),
        (sealed(f"35=0|34=2|49=ABCD|56=INET|52={WALL}|", "FIX.4.4"), ["35=5"]),
    ],
)
def test_what_ends_a_session(side, message, answers):
    side.feed(message)
    check([read(each) for each in side.take()], *answers)
    assert side.session.ended
