"""The server rules of SoupBinTCP, on real sockets."""

import asyncio
import random
from dataclasses import replace
from fractions import Fraction

import pytest

from bellcross.exchange.engine.times import HOUR, SECOND
from bellcross.protocol import ouch42, soup
from tests.gateway.flow import random_flow
from tests.gateway.harness import config, enter42, framed, kinds
from tests.server.wire import login_request

LISTED = config('[accounts.alice]\npassword = "Secret"')
LOGOUT = soup.frame(soup.LogoutRequest())


@pytest.mark.parametrize(
    ("login", "code"),
    [
        (("ALICE", "wrong"), "A"),
        (("BOB", "secret"), "A"),
        (("\x1b[2J", ""), "A"),
        (("ALICE", "s\xe9cret"), "A"),
        (("ALICE", "secret", "OTHER"), "S"),
    ],
)
async def test_a_bad_login_is_rejected_and_closed(serve, sockets, causes, login, code):
    link = await sockets.login(await serve(LISTED, any_login=None), *login)
    assert (link.answer, await link.rest()) == (soup.LoginRejected(code), [])
    assert len(causes()) == 1


async def test_case_and_padding_do_not_count_but_a_listed_password_does(serve, sockets):
    exchange = await serve(LISTED)
    link = await sockets.login(exchange, " Alice", "sECRET", "BELLCROSS1")
    assert link.answer == soup.LoginAccepted("BELLCROSS1", "1".rjust(20))
    assert (await sockets.login(exchange, "alice", "x")).answer == soup.LoginRejected("A")


@pytest.mark.parametrize(("asked", "given"), [(1, 1), (3, 3), (4, 4), (0, 4), (10**19, 4)])
async def test_a_login_resumes_with_what_happened_meanwhile(serve, sockets, asked, given):
    exchange = await serve()
    first = await sockets.login(exchange)
    await first.write(framed(enter42("a")) + LOGOUT + framed(enter42("never")))
    assert len(await first.rest()) == 2
    seller = await sockets.login(exchange, "SELL")
    await seller.send(enter42("s", "S", 10))
    await seller.reports(3)
    again = await sockets.login(exchange, sequence=asked)
    await again.send(ouch42.CancelOrder("a", 0))
    assert int(again.answer.sequence_number) == given
    assert kinds(await again.reports(5 - given)) == "SAEC"[given - 1 :]


@pytest.mark.parametrize("setting", ["on", "off"])
async def test_connections_share_an_account_until_the_last_leaves(serve, sockets, setting):
    exchange = await serve(config(f'cancel-on-disconnect = "{setting}"'))
    one, two = await sockets.login(exchange), await sockets.login(exchange)
    await one.send(enter42("a"))
    assert await one.reports(2) == await two.reports(2)
    await one.write(LOGOUT)
    await one.rest()
    await two.write(framed(enter42("b")) + LOGOUT)
    assert len(await two.rest()) == 1
    back = await sockets.login(exchange, sequence=4)
    await back.send(ouch42.CancelOrder("a", 0), ouch42.CancelOrder("b", 0))
    assert {report.reason for report in await back.reports(2)} == {"Z" if setting == "on" else "U"}


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"\0\0", "length 0"),
        (b"\0\1?", "no message type '?'"),
        (b"GET / HTTP/1.1\r\n", "no message type 'T'"),
        (login_request(), "second Login Request"),
        (framed(b"\x1b"), r"no message type '\x1b'"),
        (framed(b"Oshort"), "must be 48 or 49 bytes, not 6"),
    ],
)
async def test_a_broken_frame_closes_only_its_connection(serve, sockets, causes, data, cause):
    exchange = await serve()
    good, bad = await sockets.login(exchange), await sockets.login(exchange, "BAD")
    await bad.write(framed(enter42("before")) + data + framed(enter42("after")))
    assert len(await bad.rest()) == 2
    [logged] = causes()
    assert cause in logged
    await good.send(enter42("s", "S", 500, time_in_force=0))
    assert kinds(await good.reports(4)) == "SAEC"


async def test_data_needs_a_login_and_a_feed_takes_none(serve, sockets, causes):
    exchange = await serve()
    for link in [
        await sockets.connect(exchange.addresses["ouch42"]),
        await sockets.login(exchange, service="itch", sequence=0),
    ]:
        await link.send(enter42("a"))
        assert await link.rest() == []
    assert causes() == [
        "Unsequenced Data came before the login",
        "a feed takes no Unsequenced Data",
    ]


async def test_heartbeats_and_timeouts_run_while_the_clock_stands(serve, sockets, causes):
    exchange = await serve(config('[sessions]\nlogin-timeout = "1ms"\nheartbeat-timeout = "1.6s"'))
    assert await (await sockets.connect(exchange.addresses["ouch42"])).rest() == []
    link = await sockets.login(exchange, sequence=0)
    assert await link.packet(heartbeats=True) == soup.ServerHeartbeat()
    assert await link.rest() == []
    assert [cause.split(" came")[0] for cause in causes()] == ["no login", "no data or heartbeat"]


async def test_limits_on_connections_and_accounts(serve, sockets, causes):
    exchange = await serve(config("[limits]\nconnections = 2\naccounts = 1"))
    await sockets.login(exchange)
    refused = await sockets.login(exchange, "OTHER")
    assert (refused.answer, await refused.rest()) == (soup.LoginRejected("A"), [])
    assert (await sockets.login(exchange)).answer.TYPE == "A"
    assert await (await sockets.connect(exchange.addresses["itch"])).rest() == []
    assert causes() == [
        "the limit of 1 accounts is reached",
        "the limit of 2 connections is reached",
    ]


async def test_timers_fire_without_traffic(serve, sockets):
    link = await sockets.login(await serve(speed=Fraction(100)))
    await link.send(enter42("a", time_in_force=5))
    _, accepted, cancelled = await link.reports(3)
    assert cancelled == ouch42.Canceled(accepted.timestamp + 5 * SECOND, "a", 100, "T")


async def test_the_session_ends_with_the_day(serve, sockets):
    exchange = await serve()
    link = await sockets.login(exchange)
    await link.send(enter42("a"))
    await link.reports(2)
    exchange.driver.move_to(21 * HOUR)
    assert kinds(await link.reports(2)) == "SC"
    assert await link.rest() == [soup.EndOfSession()]
    for service in ["ouch42", "itch"]:
        assert (await sockets.login(exchange, service=service)).answer == soup.LoginRejected("S")


async def test_any_split_of_the_stream_gives_the_same_bytes(serve, sockets):
    rng, noise = random.Random(2), [b"", b"", b"\0\1R", b"\0\3+hi"]
    flow = b"".join(framed(message) + rng.choice(noise) for message in random_flow(2, 150))
    data, results = login_request() + flow + LOGOUT, set()
    for most in [len(data), 1, 7, 200]:
        exchange = await serve()
        link, at = await sockets.connect(exchange.addresses["ouch42"]), 0
        while at < len(data):
            await link.write(data[at : (at := at + rng.randint((most + 1) // 2, most))])
            await asyncio.sleep(0)
        reports, itch = await link.rest(), exchange.core.feeds["itch"]
        assert len(reports) > 100
        results.add((b"".join(map(soup.frame, reports)), itch.read(0, itch.size)))
    assert len(results) == 1


async def test_a_client_that_does_not_read_only_falls_behind(serve, sockets):
    exchange, count = await serve(), 100_000
    slow = await sockets.login(exchange, sequence=0, buffer=4096)
    other = await sockets.login(exchange, "OTHER", sequence=0)
    [connection, _] = exchange.day.connections.open
    template = framed(replace(enter42("#" * 14), time_in_force=0))
    await other.send(enter42("last", "S", price=100_100))
    await slow.write(b"".join(template.replace(b"#" * 14, b"%14d" % n) for n in range(count)))
    await slow.send(enter42("last", price=100_100))
    assert kinds(await other.reports(2)) == "AE"
    assert connection._transport.get_write_buffer_size() < 1 << 20
    exchange.driver.move_to(21 * HOUR)
    reports = await slow.payloads(count)
    assert [int(report[9:23]) for report in reports] == list(range(count))
    assert kinds(await slow.reports(3)) == "AES"
    assert await slow.rest() == [soup.EndOfSession()]
