"""The message log: every message has an outcome, and each exception a line with its cause."""

import random
from contextlib import suppress
from struct import calcsize

import pytest

from bellcross.exchange.audit.paging import Paging
from bellcross.exchange.audit.timeline import timeline_page
from bellcross.exchange.common.work import finish
from bellcross.exchange.core.inputs import Receive
from bellcross.exchange.engine.times import SECOND, format_time
from bellcross.exchange.gateway import message_log
from bellcross.exchange.gateway.registry import PROTOCOLS
from bellcross.exchange.gateway.remark import CLOSED, Remark
from bellcross.exchange.server.http.messages import messages
from bellcross.exchange.server.http.route import MessageSelection
from bellcross.protocol import otto, ouch42, ouch50
from bellcross.protocol.errors import ProtocolError
from tests.gateway.fix.text import wire
from tests.gateway.harness import Market, enter42, enter50, enter_rash, framed, replace42
from tests.gateway.options import harness as options
from tests.gateway.test_fuzz import request

ORDER = "35=D|11={}|21=1|55=ZVZZT|54=1|38=100|40=2|44=10|59=0|9140=Y|47=A"


@pytest.fixture
def market():
    market = Market()
    yield market
    market.core.close()


def listed(market, **query):
    return [*filter(None, messages(market.core, MessageSelection(**query), Paging()))][::-1]


def lines(market, limit=10_000):
    core = market.core
    work = timeline_page(core.history, core.engine, core.message_log, limit, Paging())
    return [line[12:].strip() for line in finish(work)[0]]


def give(market, trader, data):
    with suppress(ProtocolError):
        market.core.step(market.now, Receive(trader.account, data))
    market.core.flush()


def test_the_layouts_have_the_sizes_that_their_writers_state():
    assert calcsize(message_log.HEAD) == message_log._HEAD_SIZE
    assert calcsize(message_log.NOTICE) == message_log._NOTICE_SIZE


@pytest.mark.parametrize(
    ("protocol", "message", "outcome", "cause"),
    [
        ("ouch42", enter42("1"), "ignored", "token was used before"),
        ("ouch42", enter42("2", side="X"), "rejected", "bad side"),
        ("ouch42", enter42("2", display="?"), "rejected", "bad display"),
        ("ouch42", ouch42.CancelOrder("9", 0), "ignored", "no open order"),
        ("ouch42", ouch42.CancelOrder("1", 100), "ignored", "no less than the order's"),
        ("ouch42", ouch42.ModifyOrder("1", "S", 50), "ignored", "bad side"),
        ("ouch42", ouch42.ModifyOrder("1", "B", 0), "ignored", "bad quantity"),
        ("ouch42", replace42("1", "1"), "ignored", "token was used before"),
        ("ouch42", replace42("1", "2", shares=0), "rejected", "so the order is cancelled"),
        ("ouch42", b"?abc", "rejected", "no message type '?'"),
        ("ouch50", enter50(1), "ignored", "UserRefNum is not above 1"),
        ("ouch50", ouch50.ModifyOrder(1, "B", 101), "ignored", "cannot add shares"),
        ("ouch50", enter50(2, time_in_force="9"), "rejected", "bad Time In Force: '9'"),
        ("rash", enter_rash("1"), "ignored", "token was used before"),
    ],
)
def test_each_exception_has_its_cause(market, protocol, message, outcome, cause):
    trader = getattr(market, protocol)("GW")
    trader.send({"ouch42": enter42("1"), "ouch50": enter50(1), "rash": enter_rash("1")}[protocol])
    give(market, trader, framed(message))
    first, second = listed(market, direction="in")
    assert (first.outcome, first.cause, first.id) == ("accepted", None, "1")
    assert second.outcome == outcome
    assert cause in second.cause
    assert lines(market)[-1].startswith(f"{protocol}/GW {second.type}")
    assert lines(market)[-1].endswith(f" {outcome}: {second.cause}")


def test_a_rules_reject_has_its_rule_and_only_the_orders_own_line(market):
    market.ouch42().send(enter42("1", stock="NONE"))
    (rejected,) = listed(market, outcome="rejected")
    assert "Rule" in rejected.cause
    assert sum(rejected.cause in line for line in lines(market)) == 1


def test_what_follows_a_broken_message_is_not_read(market):
    short = enter42("2").LAYOUT.encode(enter42("2"))[:-5]
    give(market, market.ouch42(), framed(enter42("1"), short, enter42("3"), enter42("4")))
    found = listed(market, direction="in")
    assert [one.outcome for one in found] == ["accepted", "rejected", "ignored", "ignored"]
    assert (found[1].type, found[1].fields) == ("Malformed", {"hex": short.hex()})


def test_a_batch_larger_than_a_record_is_listed_whole(market):
    tokens = [str(number % 2999) for number in range(3000)]
    market.ouch42().send(*map(enter42, tokens))
    found = listed(market, direction="in")
    assert [one.id for one in found] == tokens
    assert [one.outcome for one in found] == ["accepted"] * 2999 + ["ignored"]
    assert [one.sequence for one in listed(market, direction="out")] == list(range(1, 3001))


def test_a_fill_and_a_timers_cancel_are_listed_at_their_own_times(market):
    market.ouch42("A").send(enter42("1", shares=200, time_in_force=5))
    market.fix("B").send(ORDER.format("x").replace("54=1", "54=2"))
    market.at("10:01:00")
    assert [(one.time, one.type) for one in listed(market, account="a")][1:] == [
        ("10:00:00", "EnterOrder"),
        ("10:00:00", "Accepted"),
        ("10:00:00", "Executed"),
        ("10:00:05", "Canceled"),
    ]
    assert listed(market, account="a")[1].fields["price"] == "10.0000"


def test_a_fix_session_says_what_it_did_with_each_number(market):
    trader = market.fix("GW")
    for number, text in [
        (2, ORDER.format("a").replace("54=1|", "")),
        (4, ORDER.format("b")),
        (5, ORDER.format("b")),
        (3, "35=0|554=secret"),
        (3, "35=0|43=Y"),
        (6, "35=3|45=2|58=no\x1b[2J"),
        (2, "35=0"),
    ]:
        give(market, trader, wire(text, number, "GW"))
    found = listed(market, direction="in")[1:]
    assert [(one.sequence, one.outcome) for one in found] == [
        *[(2, "rejected"), (4, "delayed"), (5, "delayed"), (3, "accepted"), (4, "accepted")],
        *[(5, "ignored"), (3, "ignored"), (6, "ignored"), (2, "rejected")],
    ]
    told = "\n".join(lines(market))
    for words in ["session Reject: tag 54", "expecting 3 but received 4", "ClOrdID (11) was used"]:
        assert words in told
    assert "rejects the exchange's message 2: no\\x1b[2J" in told
    assert "secret" not in told + repr(found)


@pytest.mark.parametrize("protocol", ["ouch42", "fix"])
def test_latency_lists_a_request_when_it_leaves_and_when_it_arrives(protocol):
    market = Market('latency = { order = "1s" }')
    order = enter42("1") if protocol == "ouch42" else ORDER.format("1")
    getattr(market, protocol)("GW").send(order, order)
    market.at("10:00:02")
    assert [(one.time, one.outcome) for one in listed(market, direction="in") if one.id] == [
        *[("10:00:00", "delayed")] * 2,
        *[("10:00:01", "accepted"), ("10:00:01", "ignored")],
    ]
    market.core.close()


def fix_request(number, rng):
    name, earlier = rng.randint(number - 1, number), rng.randint(1, number)
    text = rng.choice([ORDER, ORDER, ORDER.replace("35=D", f"35=G|41={earlier}")] * 2 + [
        f"35=F|11={{}}|41={earlier}|55=ZVZZT|54=1|38=100", "35=3|45=1", "35=j", "35=B", "35=??",
    ])  # fmt: skip
    fields = text.format(name).split("|")
    if rng.random() < 0.3 and len(fields) > 2:
        at = rng.randrange(1, len(fields))
        fields[at : at + 1] = rng.choice([[], [fields[at].partition("=")[0] + "=7"]])
    return "|".join(fields)


def options_request(protocol, number, rng):
    name, earlier = str(rng.randint(number - 1, number)), str(rng.randint(1, number))
    if protocol == "options_fix":
        more = rng.choice(["", "", "54=2", "54=7", "38=0", "38", "55=NONE", "40=9", "44=9"])
        texts = [options.order(name, more), options.change(earlier, name, more)]
        return wire(rng.choice([*texts, options.cancel(earlier, name, more)]), number + 1, "GW")
    size = rng.choice([0, 10, 10])
    new = options.new(name, rng.choice("BBS?"), size)
    return framed(
        rng.choice([new, options.swap(earlier, name, size), otto.CancelOrder("", earlier)])
    )


def any_request(protocol, number, rng):
    if protocol in ("otto", "options_fix"):
        return options_request(protocol, number, rng)
    if protocol in ("flite", "fix"):
        return wire(fix_request(number, rng), number + 1, "GW")
    message = request(protocol, max(1, number - rng.choice([0, 0, 0, 2])), rng)
    return framed(message[:-5] or message if rng.random() < 0.1 else message)


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("protocol", PROTOCOLS)
def test_no_message_goes_without_an_answer_or_a_line(protocol, seed):
    rng, start = random.Random(seed), ["09:20:00", "10:00:00", "15:49:00"][seed % 3]
    market = (options.Market if PROTOCOLS[protocol].for_options else Market)(start=start)
    market.quote(99_800, 100_200)
    trader, silent = getattr(market, protocol.removeprefix("options_"))("GW"), 0
    for number in range(1, 81):
        if number % 20 == 0:
            market.at(format_time(market.now + 200 * SECOND))
        sent, before = trader.account.stream.count, len(lines(market))
        give(market, trader, any_request(protocol, number, rng))
        last = next(filter(None, messages(market.core, MessageSelection(direction="in"), Paging())))
        if trader.account.stream.count == sent:
            silent += 1
            assert last.outcome != "accepted"
        if last.outcome != "accepted":
            assert last.cause not in (None, "other", "it changes nothing")
            assert any(last.cause in line for line in lines(market)[before:])
    assert silent
    market.core.close()


def test_a_flood_of_connections_stops_at_a_last_line(market):
    log = market.core.message_log
    for _ in range(message_log.MAX_CONNECTION_NOTICES + 50):
        log.connection(market.now, "itch/", "connection", Remark(CLOSED, "the client closed it"))
    assert log.notices.written == message_log.MAX_CONNECTION_NOTICES + 1
    assert lines(market, 2) == [
        "itch connection closed: the client closed it",
        "further lines about connections ignored: a day keeps 100,000 of them",
    ]
