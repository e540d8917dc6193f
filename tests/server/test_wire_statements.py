"""Halt codes, feed statements, resets of FIX sessions and quoted IDs, on a running exchange."""

import json
import random

import pytest

from bellcross.clients.control import Control, ControlError
from bellcross.exchange.common.errors import InputError
from bellcross.exchange.config.file import parse_config
from bellcross.exchange.feeds.itch_codes import HALT_CODES, RESUMPTION_CODES
from bellcross.exchange.feeds.itch_snapshot import Snapshot
from bellcross.exchange.scenario import reader
from bellcross.protocol import itch50
from tests.gateway.fix.conftest import links
from tests.gateway.fix.side import LOGON
from tests.journal.conftest import crash, folder, kept_in
from tests.journal.stored import api
from tests.journal.test_salvage import salvage
from tests.scenario.test_scenarios import check
from tests.server.conftest import sockets

__all__ = ["crash", "folder", "links", "salvage", "sockets"]

TEN = 10 * 3600 * 10**9


def order(name):
    return f"35=D|11={name}|21=1|55=ZVZZT|54=1|38=100|40=2|44=10"


async def sent(exchange, *statements):
    """Returns what the statements put on ITCH."""
    itch = exchange.core.feeds["itch"]
    first = itch.count + 1
    await api(exchange).script("symbol ZVZZT", *statements)
    return [itch.message(number) for number in range(first, itch.count + 1)]


def snapshot(exchange):
    itch = exchange.core.feeds["itch"]
    (made := Snapshot(itch.raw)).apply(itch.read(0, itch.size))
    return list(made.messages())


def action(message):
    return message[19:20] + message[21:]


async def test_each_halt_and_resumption_code_goes_out(serve):
    exchange = await serve()
    for halt, release in zip(HALT_CODES, RESUMPTION_CODES * 2, strict=False):
        told = await sent(exchange, f"halt reason={halt}", f"release reason={release}", "resume")
        actions = [action(one).decode() for one in told if one[:1] == b"H"]
        assert actions == [f"H{halt:4}", f"Q{release:4}", "T    "]
    told = await sent(exchange, "halt", "halt reason=t2")
    assert [action(one) for one in told] == [b"HT1  ", b"HT2  "]
    assert told[1] in snapshot(exchange)
    with pytest.raises(ControlError, match="'T3' is not one of the codes T1, T2"):
        await api(exchange).script("halt reason=T3")


@pytest.mark.parametrize("code", ["T12", "LUDP", "MWC1", "MWC3", "IPO1"])
async def test_a_salvaged_halt_with_any_code_is_a_news_halt(serve, folder, salvage, code):
    first = await serve(kept_in(folder))
    await sent(first, f"halt reason={code}")
    again = await salvage(first)
    assert f"H{code:4}".encode() in map(action, snapshot(again))
    await sent(again, "wait 20m", "expect trading halted", "release", "wait 5m")
    await sent(again, "expect trading trading")


async def test_the_four_announcements_have_the_specifications_bytes(serve):
    exchange = await serve()
    told = await sent(
        exchange,
        "operational-halt on market=psx",
        "participant abcd primary=on mode=passive state=excused",
        "retail-interest both",
        "direct-listing 10.00 eligible=off",
    )
    head = b"\0\1\0\0" + TEN.to_bytes(6)
    prices = b"".join(price.to_bytes(4) for price in (80_000, 180_000, 100_000))
    collars = (90_000).to_bytes(4) + (110_000).to_bytes(4)
    assert told == [
        b"h" + head + b"ZVZZT   XH",
        b"L" + head + b"ABCDZVZZT   YPE",
        b"N" + head + b"ZVZZT   A",
        b"O" + head + b"ZVZZT   N" + prices + TEN.to_bytes(8) + collars,
    ]
    assert [one for one in snapshot(exchange) if one in told] == told[:1]


async def test_the_exchange_reads_no_raw_message(serve, folder, salvage):
    exchange, draw = await serve(kept_in(folder)), random.Random(1)
    real = await sent(exchange, "order B buy 300@10.00", "order S sell 100@10.00")
    before = snapshot(exchange), await api(exchange).trades()
    cut = [one[:size] for one in real for size in (1, 3, 20, len(one))]
    noise = [
        kind + b"\0\1" + draw.randbytes(size)
        for kind, layout in itch50.codec.layouts.items()
        for size in (0, layout.size - 3)
    ]
    messages = [*cut, *noise, b"\xff" * 1398]
    assert await sent(exchange, *[f"raw itch {one.hex(' ')}" for one in messages]) == messages
    await sent(exchange, "raw itto 41", "raw quotes 00")
    assert (snapshot(exchange), await api(exchange).trades()) == before
    assert await api(exchange).indicators("ZVZZT") == []
    again = await salvage(exchange)
    assert await api(again).trades() == before[1]
    assert snapshot(again) == before[0][:-1]  # Its order is cancelled.


@pytest.mark.parametrize(
    ("text", "error"),
    [
        ("raw itch", "the message is missing"),
        ("raw itch 5a0", "not whole bytes"),
        ("raw itch " + "00" * 1399, "at most 1,398 bytes"),
        ('cancel "GW:a\\q"', "bad escape"),
        ("cancel GW:" + "a" * 200, "at most 128 characters"),
    ],
)
def test_a_bad_statement_names_its_fault(text, error):
    with pytest.raises(InputError, match=error):
        reader.parse(text, "x")


async def trade_and_log_out(links, exchange, name):
    link = await links.log_on(exchange)
    link.send(order(name), "35=5")
    assert [(one[35], one[34]) for one in await link.rest()] == [("8", "2"), ("5", "3")]


@pytest.mark.parametrize("restart", ["never", "replay", "salvage"])
async def test_a_reset_session_starts_from_one(serve, folder, links, crash, salvage, restart):
    exchange = await serve(kept_in(folder))
    link = await links.log_on(exchange)
    link.send("35=1|112=a")
    await link.take(1)
    await api(exchange).script("reset-session abcd", "reset-session NOBODY")
    assert [(one[35], one[58]) for one in await link.rest()] == [("5", "the session is reset")]
    link.writer.close()
    if restart == "replay":
        exchange = await serve(kept_in(crash(exchange), exchange.config))
    elif restart == "salvage":
        exchange = await salvage(exchange)
    await api(exchange).sessions()
    await trade_and_log_out(links, exchange, "A")


@pytest.mark.parametrize("honoured", [True, False])
async def test_an_account_may_honour_the_reset_flag(serve, folder, links, salvage, honoured):
    terms = parse_config(
        f"any-login.fix-reset = {json.dumps(honoured)}\nsymbols.A = {{}}", "x"
    ).any_login
    exchange = await serve(kept_in(folder, any_login=terms))
    await trade_and_log_out(links, exchange, "A")
    await api(exchange).script("cancel ABCD:A")
    link = await links.open(exchange)
    link.send(f"{LOGON}|141=Y")
    (answer,) = await link.take(1)
    if not honoured:
        assert answer[58].startswith("MsgSeqNum too low")
        return
    assert (answer[35], answer[34], answer[141]) == ("A", "1", "Y")
    link = await links.log_on(await salvage(exchange), number=2)
    link.send(order("B"))
    assert [(one[35], one[34]) for one in await link.take(1)] == [("8", "3")]


async def test_a_script_can_name_any_cl_ord_id(serve, links):
    exchange = await serve()
    plain = ["123e4567-e89b-12d3-a456-426614174000", "a=b", 'say"', '"q"', "x" * 64, "a/../b?%2F"]
    quoted = ["a#b", "a  b", "a", "a ", " a", "YQ==", 'a "b:c" \\', "a = b @", "{x}"]
    link, control = await links.log_on(exchange), api(exchange)
    link.send(*map(order, plain + quoted))
    await link.take(len(plain + quoted))
    for name in plain + quoted:
        id = f"ABCD:{name}" if name in plain else Control.order_id("abcd", name)
        await control.script(f'cancel {id} # "x:y"', f"expect {id} state=cancelled#")
        assert [(one[11], one[150]) for one in await link.take(1)] == [(name, "4")]
        for asked in (id, f"ABCD:{name}"):
            assert (await control.order(asked)).order.state == "cancelled"


def test_a_quote_in_a_released_name_is_still_a_character():
    text = """
        symbol ZVZZT
        order "A buy 100@10.00   # a comment: with "quotes"
        order "A" buy 200@10.00
        order "a:b" buy 300@10.00
        order a:b buy 400@10.00
        expect "A open=100
        expect "A" open=200
        expect "a:b" open=300
    """
    check(text, "quotes")
