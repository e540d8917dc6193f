"""Each test runs its clients side by side, since most of a run is waiting."""

import asyncio
import random

import pytest

from bellcross.clients.examples.certify_driver import Driver
from bellcross.exchange.gateway.registry import PROTOCOLS
from bellcross.protocol import ouch50, soup
from bellcross.protocol.appendage import Tag
from tests.tools.certify.gateways import NasdaqOuch, SimpleFix, split
from tests.tools.certify.harness import assert_fails_at, assert_passes, certify, failures, passed

STEPS = [
    "login", "heartbeats", "enter", "cross", "partial-fill", "replace", "cancel", "reject",
    "unsolicited-cancel", "break", "halt", "resume", "silence", "failover",
]  # fmt: skip
LACKS = {"rash": "replace", "options_fix": "break"}


async def test_our_clients_and_two_built_on_other_peoples_code_pass_every_step():
    runs = [(name, Driver()) for name in PROTOCOLS] + [
        ("ouch42", NasdaqOuch()),
        ("fix", SimpleFix()),
    ]
    reports = await asyncio.gather(*(certify(*run, seed=seed) for seed, run in enumerate(runs)))
    for report in reports:
        assert_passes(report)
        lacks = LACKS.get(report.checklist)
        assert passed(report) == [step for step in STEPS if step != lacks]
        others = [(one.step, one.outcome) for one in report.steps if one.outcome != "passed"]
        assert others == [(lacks, "not applicable")] * bool(lacks)


FLAWS = [
    (NasdaqOuch, "wrong password", "login", "user name or password is wrong"),
    (NasdaqOuch, "slow heartbeats", "heartbeats", "silent for 2.5 s"),
    (NasdaqOuch, "five bytes short", "enter", "EnterOrder must be at least 48 bytes, not 44"),
    (NasdaqOuch, "wrong symbol", "enter", "the exchange rejected 't1'"),
    (NasdaqOuch, "reuses a token", "enter", "the token 't1' was used again"),
    (NasdaqOuch, "sends each order twice", "enter", "repeats order A under a new token"),
    (NasdaqOuch, "forgets the cross", "cross", "is the order for the cross only?"),
    (NasdaqOuch, "ignores executed", "partial-fill", "sent an order to buy 1000 at 9.50"),
    (NasdaqOuch, "replaces without the filled shares", "replace", "but it is for 600"),
    (NasdaqOuch, "cancels the wrong order", "cancel", "but the client sent a cancel of"),
    (NasdaqOuch, "cancels with the size to remove", "cancel", "its size is what remains"),
    (NasdaqOuch, "ignores rejected", "reject", "sent an order to buy 700"),
    (NasdaqOuch, "ignores canceled", "unsolicited-cancel", "sent an order to buy 700"),
    (NasdaqOuch, "ignores broken", "break", "that you still hold"),
    (NasdaqOuch, "resumes at 0", "resume", "sequence number 0, which skips"),
    (NasdaqOuch, "resumes one too far", "resume", "5, which skips messages: the first that the"),
    (NasdaqOuch, "replays and counts again", "resume", "still open in this step's orders"),
    (NasdaqOuch, "resends under a new token", "resume", "repeats order B under a new token"),
    (NasdaqOuch, "waits for ever", "silence", "waiting for a new login"),
    (NasdaqOuch, "knows no backup", "failover", "waiting for a new login"),
    (SimpleFix, "wrong password", "login", "closed the connection: the password is wrong"),
    (SimpleFix, "no heartbeats", "heartbeats", "silent for three intervals"),
    (SimpleFix, "ignores a Test Request", "heartbeats", "answered the Test Request"),
    (SimpleFix, "bad checksum", "enter", "CheckSum (10) is wrong"),
    (SimpleFix, "leaves out a required tag", "enter", "the exchange refused a message"),
    (SimpleFix, "starts again from 1", "resume", "MsgSeqNum"),
    (SimpleFix, "skips the gap", "resume", "waiting for a Resend Request from"),
    (SimpleFix, "asks for too little", "resume", "the Resend Request begins at"),
    (SimpleFix, "resends under a new token", "failover", "repeats order B under a new token"),
]


async def test_each_flaw_fails_its_step():
    def run(gateway, flaw, step, cause):
        times_out = "waiting for" in cause or step == "cross"
        name = "fix" if gateway is SimpleFix else "ouch42"
        return certify(name, gateway(flaw), step, timeout_s=3 if times_out else 20)

    reports = await asyncio.gather(*(run(*row) for row in FLAWS))
    for report, (_, _, step, cause) in zip(reports, FLAWS, strict=True):
        assert_fails_at(report, step, cause)


class Careless(Driver):
    """Takes every order for filled in whole at its limit, or for untouched."""

    async def do_enter(self, it):
        self.entered = getattr(self, "entered", {}) | {it.get("order"): it}
        await super().do_enter(it)

    async def do_follow_up(self, it):
        entered = [one for one in self.entered.values() if one["step"] == it["step"]]
        price = entered[0]["price"] if it["price"] == "last" else it["price"]
        await self.do_enter(it | {"shares": sum(one["shares"] for one in entered), "price": price})


async def test_on_every_protocol_a_client_that_reads_no_report_fails_each_step_that_has_one():
    slow = ["heartbeats", "silence"]
    reports = await asyncio.gather(
        *(certify(name, Careless(), skip=slow, fail_fast=False) for name in PROTOCOLS)
    )
    for report in reports:
        left_out = [*slow, "login", "enter", LACKS.get(report.checklist)]
        assert passed(report) == ["login", "enter"], report.as_text()
        assert list(failures(report)) == [step for step in STEPS if step not in left_out]
        assert all(
            cause.startswith("expected an order to buy") for cause in failures(report).values()
        )


async def test_a_client_may_replay_the_day_if_it_drops_the_repeats():
    report = await certify("ouch42", NasdaqOuch("replays and drops repeats"), "resume")
    assert_passes(report)
    assert "asked for 1, though it had all before 4" in report.as_text()


async def test_a_token_is_never_read_as_a_script_or_obeyed_by_a_terminal():
    gateway = NasdaqOuch()
    gateway.tokens = (f'{number} #="x\\' for number in range(9))
    assert_passes(await certify("ouch42", gateway, "unsolicited-cancel"))
    gateway = NasdaqOuch()
    gateway.tokens = iter(["\x1b[2J\nPASSED"] * 2)
    text = (await certify("ouch42", gateway, "enter", timeout_s=1)).as_text()
    assert "[2J" in text
    assert "\x1b" not in text
    assert [line.split()[1] for line in text.splitlines() if line[:6] == "PASSED"] == ["login"]


class Canned:
    """Connects, and sends fixed bytes."""

    def __init__(self, data):
        self.data = data

    async def run(self, events):
        it = await anext(one async for one in events if one.get("do") == "connect")
        _, writer = await asyncio.open_connection(*split(it["address"]))
        try:
            writer.write(self.data)
            await asyncio.Event().wait()
        finally:
            writer.close()


LOGIN = soup.frame(soup.LoginRequest("CERT", "secret", "", "1"))


def enter50(number, side="B", shares=100, price=95_000):
    terms = side, shares, "ZVZZT", price, "0", "Y", "A", "N", "N", ""
    order = ouch50.EnterOrder(number, *terms, {Tag.USER_REF_IDX: 7})
    return soup.frame(soup.UnsequencedData(ouch50.inbound.encode(order)))


@pytest.mark.parametrize(
    ("name", "data", "cause"),
    [
        ("fix", LOGIN, "this port speaks FIX"),
        ("otto", b"GET / HTTP/1.1\r\n\r\n", "not SoupBinTCP, SoupTCP or FIX"),
        ("ouch42", LOGIN + random.Random(1).randbytes(5000), "malformed"),
        ("ouch42", LOGIN + LOGIN, "a second Login Request"),
        ("ouch42", LOGIN + b"\0\1R" * 10_000, "more than 10,000 messages"),
        ("ouch50", LOGIN + enter50(5), "the client sent an order to buy 100 at 9.50, unasked"),
        ("ouch50", LOGIN + enter50(5) + enter50(4), "UserRefNum 4 comes after 5"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
async def test_what_no_step_allows(name, data, cause):
    report = await certify(name, Canned(data), "heartbeats")
    (found,) = failures(report).values()
    assert cause in found


async def test_rash_may_come_as_lines():
    assert_passes(await certify("rash", Canned(b"LCERT  secret" + b"1".rjust(24) + b"\n"), "login"))


async def test_orders_may_have_a_user_ref_idx():
    class OnChannel(Driver):
        async def do_connect(self, it):
            _, self.writer = await asyncio.open_connection(*split(it["address"]))
            self._held.callback(self.writer.close)
            self.writer.write(LOGIN)

        async def do_enter(self, it):
            first = it["order"] == "A"
            self.writer.write(enter50(1) if first else enter50(2, "S", 200, 125_000))

    assert_passes(await certify("ouch50", OnChannel(), "enter"))
