"""Each fault really happens, as bare sockets see it, and the same way for the same seed."""

import asyncio
from time import monotonic

import pytest

from bellcross.clients import FixClient, LoginError, OuchClient
from bellcross.exchange.server.faults import lossy, slow_writes
from bellcross.protocol import mold, soup
from bellcross.protocol.fix.fields import parse
from bellcross.protocol.fix.framing import Framer
from bellcross.protocol.fix.outbox import Outbox
from tests.gateway.harness import enter42, framed
from tests.server.market_data.test_publisher import SESSION, packet, request

ROLLED = "BELLCRR001"


async def order_of_packets(start, sockets, *faults, count=30):
    """Which of `count` orders, numbered from 0, the group hears of."""
    exchange = await start()
    await exchange.control.inject(*faults)
    group = sockets.join(exchange.addresses["mold"])
    first = exchange.core.feeds["itch"].count + 1
    for number in range(count):
        exchange.day.scripts.play_now(f"order A{number} buy 100@9.00")
    await exchange.control.script("fault clear", "order last buy 100@9.00")
    heard = []
    while (number := (await packet(group)).sequence_number - first) < count:
        heard.append(number)
    return heard


@pytest.mark.parametrize(
    ("fault", "expected"),
    [
        ("drop feed=quotes", [0, 1, 2, 3, 4, 5]),
        ("drop feed=itch", []),
        ("drop rate=0", [0, 1, 2, 3, 4, 5]),
        ("drop times=2", [2, 3, 4, 5]),
        ("duplicate times=2", [0, 0, 1, 1, 2, 3, 4, 5]),
        ("reorder", [1, 0, 3, 2, 5, 4]),
        ("reorder depth=3", [1, 2, 3, 0, 5, 4]),
        ("delay by=60s times=2", [2, 3, 4, 5, 0, 1]),
    ],
)
async def test_packets(start, sockets, fault, expected):
    assert await order_of_packets(start, sockets, fault, count=6) == expected


@pytest.mark.parametrize("kind", ["drop", "duplicate", "reorder", "delay by=60s"])
async def test_the_seed_decides_which_packets(start, sockets, kind):
    one, again, other = [
        await order_of_packets(start, sockets, f"{kind} rate=0.3 seed={seed}") for seed in (1, 1, 2)
    ]
    assert list(range(30)) != one == again != other


async def test_delayed_packets_come_late_and_are_bounded(start, sockets, monkeypatch):
    monkeypatch.setattr(lossy, "MAX_DELAYED", 2)
    assert await order_of_packets(start, sockets, "delay by=60s") == [0, 1]
    exchange = await start()
    await exchange.control.inject("delay by=50ms")
    group, began = sockets.join(exchange.addresses["mold"]), monotonic()
    await exchange.control.script("order A buy 100@9.00")
    await packet(group)
    assert monotonic() - began >= 0.045


async def test_a_muted_server_ignores_requests(start, sockets):
    asker = sockets.asker((await start("mute times=2")).addresses["rerequest"])
    for first in 1, 2, 3:
        asker.send(request(first, 1))
    assert (await packet(asker)).sequence_number == 3


async def test_a_roll_ends_the_session_and_the_next_restates_it(start, sockets):
    exchange = await start("roll at=10:00:01")
    group, tcp = sockets.join(exchange.addresses["mold"]), await sockets.login(exchange)
    await tcp.send(enter42("a"))
    told, last = await tcp.payloads(2), exchange.core.feeds["itch"].count
    await exchange.control.script("wait 1s")
    await exchange.control.script("order B buy 100@9.00")
    assert (await tcp.rest())[-1] == soup.EndOfSession()
    await packet(group)
    assert await packet(group) == mold.Packet(SESSION, last + 1, mold.END_OF_SESSION)
    while (live := await packet(group)).session == SESSION:
        pass
    assert (live.session, live.sequence_number) == (ROLLED, last + 1)

    assert (await sockets.login(exchange, session=SESSION)).answer == soup.LoginRejected("S")
    tcp = await sockets.login(exchange)
    assert (tcp.answer.session, await tcp.payloads(2)) == (ROLLED, told)
    asker = sockets.asker(exchange.addresses["rerequest"])
    for session, count in (SESSION, last), (ROLLED, last + 1):
        asker.send(request(1, 100, session))
        assert (await packet(asker)).message_count == count


@pytest.mark.parametrize(
    ("fault", "messages", "orders"),
    [("after=3", 3, 2), ("after=3 direction=in", 3, 3), ("after=1 direction=in", 1, 1)],
)
async def test_a_disconnect_comes_after_exactly_so_many(start, sockets, fault, messages, orders):
    exchange = await start(f"disconnect account=abcd {fault}")
    link, other = await sockets.login(exchange), await sockets.login(exchange, "OTHER")
    await link.send(*(enter42(f"t{number}") for number in range(5)))
    assert [type(each) for each in await link.rest()] == [soup.SequencedData] * messages
    assert len(await exchange.control.orders()) == orders
    for each in await sockets.login(exchange, sequence=0), other:
        await each.send(*(enter42(f"u{number}") for number in range(5)))
        assert len(await each.payloads(5)) == 5


async def test_a_disconnect_now_takes_only_the_service_named(start, sockets):
    exchange = await start()
    link = await sockets.login(exchange)
    await sockets.login(exchange, service="itch")
    await exchange.control.inject("disconnect service=ouch42")
    assert [type(each) for each in await link.rest()] == [soup.SequencedData]
    assert [each.service for each in await exchange.control.sessions()] == ["itch"]


async def test_heartbeats_stop_and_start_again(start, sockets):
    exchange = await start("stop-heartbeats account=ABCD", "stop-heartbeats feed=itch")
    group = sockets.join(exchange.addresses["mold"])
    link = await sockets.login(exchange, sequence=0)
    later = await sockets.login(exchange, "OTHER", sequence=0)
    assert await later.packet(heartbeats=True) == soup.ServerHeartbeat()
    assert [fault.hits > 0 for fault in await exchange.control.faults()] == [True, True]
    for silent in link.socket, group:
        with pytest.raises(BlockingIOError):
            silent.recv(100)
    await exchange.control.inject("clear stop-heartbeats")
    assert await link.packet(heartbeats=True) == soup.ServerHeartbeat()
    assert (await packet(group, heartbeats=True)).message_count == mold.HEARTBEAT


async def test_writes_are_split_by_the_seed(start, sockets):
    async def pieces(seed):
        # On a slow machine a heartbeat would add pieces.
        exchange = await start(f"split-writes size=4 seed={seed}", "stop-heartbeats")
        link = await sockets.login(exchange)
        await link.send(enter42("a"))
        assert (await link.reports(2))[1].token == "a"
        return (await exchange.control.faults())[0].hits

    one, again, other = [await pieces(seed) for seed in (1, 1, 2)]
    assert (33 + 13 + 69) // 4 < one == again != other


async def test_a_split_write_arrives_in_parts(start, sockets):
    exchange = await start()
    link = await sockets.login(exchange, sequence=0)
    await exchange.control.inject("split-writes size=1 gap=60s")
    await link.send(enter42("a"))
    assert await asyncio.get_running_loop().sock_recv(link.socket, 100) == b"\0"


@pytest.mark.parametrize(
    ("fault", "least_s"),
    [("delay-writes by=50ms", 0.05), ("throttle messages=100", 0.09), ("throttle bytes=5000", 0.1)],
)
async def test_slow_ports_lose_nothing_even_behind_a_logout(start, sockets, fault, least_s):
    link, began = await sockets.login(await start(fault), sequence=0), monotonic()
    orders = framed(*(enter42(f"t{number}") for number in range(10)))
    await link.write(orders + soup.frame(soup.LogoutRequest()))
    assert len(await link.rest()) == 10
    assert monotonic() - began >= least_s * 0.9


async def test_what_waits_is_bounded_and_a_clear_lets_it_go(start, sockets):
    exchange = await start()
    link = await sockets.login(exchange, sequence=0)
    (connection,) = exchange.day.connections.open
    await exchange.control.inject("delay-writes by=60s")
    for batch in range(10):
        await link.send(*(enter42(f"t{batch}x{number}") for number in range(200)))
        (session,) = await exchange.control.sessions()
    assert session.bytes_behind == 2000 * 69
    assert connection._faults.writes.waiting <= slow_writes.MAX_WAITING + 200 * 69
    await exchange.control.inject("throttle messages=1")
    await link.send(*(enter42(f"u{number}") for number in range(100)))
    assert len(await exchange.control.orders(limit=9999)) < 2050
    await exchange.control.inject("clear")
    assert len(await link.payloads(2100)) == 2100
    assert connection._faults is None


async def test_logins_are_refused_and_open_no_account(start):
    exchange = await start("refuse-logins account=bot times=1")
    at = exchange.addresses
    with pytest.raises(LoginError):
        await OuchClient.connect(at["ouch42"])
    with pytest.raises(ConnectionError, match="hung up"):
        await FixClient.connect(at["fix"])
    assert exchange.core.accounts == {}
    async with OuchClient.connect(at["ouch42"]), FixClient.connect(at["fix"]):
        assert len(exchange.core.accounts) == 2


async def test_a_skipped_fix_number_is_a_gap_that_is_filled(start, sockets):
    exchange = await start()
    link, framer, unread = await sockets.connect(exchange.addresses["fix"]), Framer(), []
    out = Outbox(link.socket.send)
    out.address("BOT", "INET")

    async def ask(kind, body, answer):
        out.send(kind, body, 1_700_000_000 * 10**9)
        while not unread or parse(unread[-1]).type != answer:
            framer.feed(await asyncio.get_running_loop().sock_recv(link.socket, 9999), unread)
        return parse(unread.pop())

    out.send("A", "98=0\x01108=30\x01", 10**18)
    before = (await ask("1", "112=a\x01", "0")).number(34)
    await exchange.control.inject("skip-sequence account=bot count=3")
    assert (await ask("1", "112=b\x01", "0")).number(34) == before + 4
    fill = await ask("2", f"7={before + 1}\x0116=0\x01", "4")
    assert [fill.number(34), fill.number(36)] == [before + 1, before + 5]


async def test_a_fault_that_counts_no_messages_leaves_a_read_in_one_batch(start, sockets):
    exchange = await start("stop-heartbeats service=ouch42")
    link, group = await sockets.login(exchange), sockets.join(exchange.addresses["mold"])
    await link.send(*(enter42(f"a{number}") for number in range(5)))
    while not (count := (await packet(group)).message_count):
        pass
    assert count == 5
