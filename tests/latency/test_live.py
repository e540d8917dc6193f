"""Latency over sockets, and through a restart and a salvage."""

import asyncio
from dataclasses import replace
from fractions import Fraction

import pytest

from bellcross.clients import FixClient, OuchClient
from bellcross.exchange.common.errors import InputError
from bellcross.exchange.common.failure import InternalError
from bellcross.exchange.config.file import load_config
from bellcross.protocol import itch50, mold, ouch42
from tests.gateway.fix import text
from tests.gateway.harness import config, enter42, kinds
from tests.journal.conftest import kept_in
from tests.journal.stored import api, change_input, check_feeds, salvages, served_streams
from tests.journal.test_failures import buggy, fatal_to_trade_with  # noqa: F401
from tests.latency.test_core import FEEDS, JITTERY, SLOW, START, US
from tests.server.wire import datagram


async def to(exchange, elapsed_us):
    await exchange.handle_arrivals()
    exchange.driver.move_to(START + elapsed_us * US)


@pytest.mark.parametrize("speed", [1, 10_000])
@pytest.mark.parametrize(("kind", "service"), [(OuchClient, "ouch50"), (FixClient, "fix")])
async def test_a_running_clock_delivers_by_itself(serve, speed, kind, service):
    exchange = await serve(config(JITTERY + FEEDS), speed=Fraction(speed))
    more = {"version": "5.0"} if kind is OuchClient else {}
    async with kind.connect(exchange.addresses[service], username="GW", **more) as client:
        bid = await client.buy("ZVZZT", 100, "10.00")
        await client.sell("ZVZZT", 100, "10.00")
        await bid.wait()
        assert bid.filled == 100


async def test_nothing_is_learned_early(serve, sockets):
    exchange = await serve(config(SLOW + '[feeds]\nlatency = "300us"\n'))
    group = sockets.join(exchange.addresses["mold"])
    first = await sockets.login(exchange)
    known = exchange.core.feeds["itch"].count
    await first.send(enter42("A"))
    await to(exchange, 499)
    assert (await api(exchange).book("ZVZZT")).bids[0].shares == 100

    resumed = await sockets.login(exchange, sequence=0)
    feed = await sockets.login(exchange, service="itch", sequence=0)
    assert (int(resumed.answer.sequence_number), int(feed.answer.sequence_number)) == (2, known + 1)
    snapshot, seen = await sockets.login(exchange, service="glimpse"), b""
    while not seen.endswith(b"G"):
        seen += (await snapshot.packet()).payload[:1]
    assert b"A" not in seen
    asker = sockets.asker(exchange.addresses["rerequest"])
    asker.send(exchange.session.encode() + known.to_bytes(8) + (5).to_bytes(2))
    assert int.from_bytes((await datagram(asker))[18:20]) == 1

    await to(exchange, 500)
    assert kinds(await resumed.reports(1)) == "A"
    (added,) = await feed.payloads(1)
    assert itch50.decode(added).timestamp == START + 200 * US
    while int.from_bytes((packet := await datagram(group))[18:20]) == mold.HEARTBEAT:
        assert int.from_bytes(packet[10:18]) == known + 1
    assert packet[22:] == added


async def test_a_malformed_message_closes_its_connection_behind_the_answers(serve, sockets, causes):
    exchange = await serve(config(SLOW))
    link = await sockets.login(exchange, sequence=0)
    await link.send(enter42("A"), enter42("B").LAYOUT.encode(enter42("B"))[:-5], enter42("C"))
    await to(exchange, 500)
    assert [ouch42.outbound.decode(one.payload).token for one in await link.rest()] == ["A"]
    assert len(causes()) == 1
    again = await sockets.login(exchange, sequence=0)
    await again.send(enter42("D"))
    await to(exchange, 1000)
    assert [one.token for one in await again.reports(1)] == ["D"]


async def test_a_fix_request_that_ends_the_session_does_so_on_arrival(serve, links):
    exchange = await serve(config(SLOW))
    link = await links.log_on(exchange, "flite")
    link.send(text.order("A", "58=" + "x" * 1000))
    await to(exchange, 200)
    assert "Text (58) has more than" in (await link.rest())[-1][58]
    await links.log_on(exchange, "flite", number=3)


async def test_a_fault_counts_messages_as_they_are_sent(serve, sockets):
    exchange = await serve(config(SLOW))
    link = await sockets.login(exchange, sequence=0)
    await link.send(enter42("A"), enter42("B"), enter42("C"))
    await to(exchange, 200)
    await api(exchange).script("fault disconnect after=2")
    await to(exchange, 500)
    assert len(await link.rest()) == 2


async def test_a_reset_drops_what_is_in_flight(serve, sockets):
    exchange = await serve(config(SLOW))
    link = await sockets.login(exchange, sequence=0)
    await link.send(enter42("A"))
    await exchange.handle_arrivals()
    await api(exchange).reset()
    assert kinds(await link.rest()) == "Z"
    await to(exchange, 1000)
    assert exchange.core.open_orders() == 0


async def in_flight(exchange, sockets, links):
    """At 600, A has been answered, B's report is on its way, and C is yet to arrive."""
    soup, fix = await sockets.login(exchange), await links.log_on(exchange, "flite")
    for name, until_us in (("A", 250), ("B", 550), ("C", 600)):
        await soup.send(enter42(name))
        fix.send(text.order(name))
        await asyncio.sleep(0)
        await to(exchange, until_us)
    await api(exchange).script("# differs")


async def all_reports(exchange, sockets, links, count):
    await to(exchange, 2000)
    soup = await sockets.login(exchange, sequence=2)
    assert exchange.core.accounts["ouch42", "ABCD"].stream.count == 1 + count
    fix = await links.log_on(exchange, "flite", number=5)
    fix.send("35=2|7=1|16=0", "35=1|112=END")
    resent = []
    while (told := (await fix.take(1))[0]).get(112) != "END":
        resent += [told[11] + told[150]] if told[35] == "8" else []
    return [one.token + one.TYPE for one in await soup.reports(count)], resent


async def test_a_restart_delivers_each_message_in_flight_once(serve, folder, crash, sockets, links):
    first = await serve(kept_in(folder, config(SLOW + FEEDS)))
    await in_flight(first, sockets, links)
    again = await serve(kept_in(copy := crash(first), first.config))
    assert salvages(copy) == 0
    assert again.core.accounts["ouch42", "ABCD"].stream.count == 2
    assert await all_reports(again, sockets, links, 3) == (["AA", "BA", "CA"], ["A0", "B0", "C0"])
    await check_feeds(again)


async def test_a_salvage_answers_every_message_in_flight(serve, folder, crash, sockets, links):
    first = await serve(kept_in(folder, config(SLOW + FEEDS)))
    await in_flight(first, sockets, links)
    change_input(copy := crash(first), b"# differs", b"symbol DIFFERS")
    salvaged = await serve(kept_in(copy, first.config))
    again = await serve(kept_in(copy := crash(salvaged), first.config))
    assert salvages(copy) == 1
    for exchange in (salvaged, again):
        assert await all_reports(exchange, sockets, links, 5) == (
            ["AA", "BA", "AC", "BC", "CJ"],
            ["A0", "B0", "A4", "B4", "C8"],
        )
        await check_feeds(exchange)


async def test_a_restart_may_not_change_a_latency(serve, folder, crash):
    first = await serve(kept_in(folder, config(SLOW)))
    with pytest.raises(InputError, match="feed_latency_ns was 0, and is now 5"):
        await serve(kept_in(crash(first), replace(first.config, feed_latency_ns=5)))


async def test_a_busy_day_with_jitter_goes_on_after_a_restart_as_it_would_have(
    serve, folder, crash, sockets
):
    demo = load_config("demo")
    day = replace(demo, speed=Fraction(0), start_ns=START, any_login=config(JITTERY).any_login)
    first = await serve(kept_in(folder, day, feed_latency_ns=10**9, feed_jitter_ns=10**8))
    link = await sockets.login(first)
    for number in range(40):
        await link.send(enter42(f"T{number}", "BS"[number % 2]))
        await to(first, 2_000_000 + number * 100)
    itch = first.core.feeds["itch"]
    assert itch.count < itch.flushed
    again = await serve(kept_in(copy := crash(first), first.config))
    assert salvages(copy) == 0
    for elapsed_us in (2_004_000, 2_500_000, 4_000_000):
        for exchange in (first, again):
            await to(exchange, elapsed_us)
        assert served_streams(again) == served_streams(first)


async def test_a_salvage_keeps_a_changed_latency(serve, folder, crash, sockets):
    first = await serve(kept_in(folder, config(SLOW)))
    await api(first).script("latency account=ABCD order=7us", "# differs")
    change_input(copy := crash(first), b"# differs", b"symbol DIFFERS")
    again = await serve(kept_in(copy, first.config))
    link = await sockets.login(again, sequence=0)
    await link.send(enter42("A"))
    await to(again, 307)
    assert ((await link.reports(1))[0].timestamp, salvages(copy)) == (START + 7 * US, 1)


async def test_an_order_that_stops_the_market_on_arrival_is_rejected_after_a_restart(
    buggy,  # noqa: F811
    folder,
    crash,
    sockets,
):
    serve = buggy(fatal_to_trade_with)
    first = await serve(kept_in(folder, config(SLOW)))
    link = await sockets.login(first, sequence=0)
    await link.send(enter42("FATAL", price=105_000))
    with pytest.raises(InternalError, match="a bug"):
        await to(first, 200)
    again = await serve(kept_in(crash(first), first.config))
    link = await sockets.login(again, sequence=2)
    await to(again, 1000)
    assert [(one.TYPE, one.token) for one in await link.reports(1)] == [("J", "FATAL")]
