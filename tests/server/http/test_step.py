"""Lockstep: POST /v1/step, and the clients' reading up to its numbers."""

import asyncio
import re

import pytest

from bellcross import (
    BookBuilder,
    Control,
    ControlError,
    Disconnected,
    DropCopy,
    Feed,
    NoAnswer,
    OuchClient,
    reports,
)
from bellcross.clients.examples import lockstep_maker
from bellcross.exchange.config.file import load_config
from bellcross.exchange.server.exchange import Exchange
from bellcross.protocol import itch50
from tests.gateway.harness import enter42, framed
from tests.server.http.test_api import CLIENTS
from tests.server.http.test_fixture import python
from tests.server.wire import login_request

CLOSE = "symbol ZVZZT\norder S sell 100 moc\norder B buy 100@9.90 tif=system-day"


async def read(source, sequence):
    return [each async for each in source.up_to(sequence)]


async def test_a_step_stops_at_each_event_of_the_timetable(control):
    await control.reset(start="15:00:00", rulebook="current")
    await control.script(CLOSE, "symbol AAPL", "order T buy 100@199 tif=7s")
    stops = ["bbo:aapl", "nbbo:AAPL", "book:AAPL", "imbalance:ZVZZT", "bbo:MSFT", "trade:MSFT"]
    step = await control.step(until="17:00:00", stop_on=stops)
    assert (step.time_ns, step.reason, step.met) == (54_007 * 10**9, "bbo:aapl", stops[:3])
    assert (await control.clock()).time_ns == step.time_ns
    step = await control.step(until="17:00:00", stop_on=stops)
    assert (step.time_ns, step.met) == (57_000 * 10**9, ["imbalance:ZVZZT"])  # 15:50, Rule 4754.
    step = await control.step(wait="1h", stop_on=["trade:AAPL", "trade", "cross:AAPL", "status"])
    assert (step.time_ns, step.met) == (57_600 * 10**9, ["trade", "cross:AAPL", "status"])
    step = await control.step(wait="1.5s", stop_on="trade")
    assert (step.time_ns, step.reason, step.met) == (57_601_500_000_000, "time", [])
    assert (await control.step(until="23:00:00")).reason == "end-of-day"
    with pytest.raises(ControlError, match="the trading day is over"):
        await control.step(wait="1s")


@pytest.mark.parametrize("latency_ms", [0, 3])
@pytest.mark.parametrize("protocol", CLIENTS)
async def test_a_fill_stops_a_step_when_it_is_sent(exchange, control, protocol, latency_ms):
    latency = {"report": f"{latency_ms}ms"}
    await control.reset(start="15:59:00", any_login={"latency": latency})
    at, key, delay_ns = exchange.addresses, f"{protocol}/BOT", latency_ms * 10**6
    async with CLIENTS[protocol](at[protocol]) as bot, DropCopy.connect(at["drop"]) as drop:
        entering = asyncio.create_task(bot.buy("ZVZZT", 300, "10.00", tif="system-day"))
        first = await control.step(wait="3ms")
        order = await entering
        assert isinstance((await read(bot, first.sequences[key]))[-1], reports.Accepted)
        await control.script("symbol ZVZZT", "order S sell 100@10")
        step = await control.step(wait="0s")
        assert len(await read(bot, step.sequences[key])) == (0 if latency_ms else 1)
        if latency_ms:  # The fill is in flight when this step begins.
            step = await control.step(wait="1s", stop_on=["fill:bot", "report:BOT"])
            assert (step.time_ns, len(step.met)) == (first.time_ns + delay_ns, 2)
            assert len(await read(bot, step.sequences[key])) == 1
        await control.script(
            "order M sell 100@10 tif=ioc", "wait 1s", "halt", "order H sell 100@10"
        )
        await control.script("resume")
        step = await control.step(wait="1s", stop_on=["fill:BOT"])
        assert step.reason == ("fill:BOT" if latency_ms else "time")
        await read(bot, step.sequences[key])
        assert order.filled == 300
        fills = await control.fills(account="BOT")
        assert len(await read(drop, step.sequences["drop/BOT"])) == 1 + len(fills)


async def test_a_routed_order_needs_the_clock(exchange, control):
    await control.script("venue SLOW latency=5ms", "symbol ZVZZT", "quote SLOW - 100@10.01")
    async with CLIENTS["rash"](exchange.addresses["rash"]) as bot:
        order = await bot.buy("ZVZZT", 100, "10.01", route="scan")
        with pytest.raises(NoAnswer, match="clock stands"):
            await order.wait(timeout=0.01)
        step = await control.step(wait="1s", stop_on=["fill:BOT"])
        (fill,) = await control.fills(account="BOT")
        assert (step.reason, step.time) == ("fill:BOT", fill.time)
        assert (await order.wait(timeout=5)).filled == 100


async def test_a_delayed_feed_stops_a_step_at_each_change_that_it_shows(exchange, control):
    await control.reset(feeds={"latency": "5s"})
    await control.script("symbol ZVZZT", "order A buy 100@10 tif=1s", "order B buy 100@9.99 tif=2s")
    books, seen = BookBuilder(), []
    async with Feed.tcp(exchange.addresses["itch"]) as feed:
        while (step := await control.step(until="10:01:00", stop_on=["bbo:ZVZZT"])).met:
            for message in await read(feed, step.sequences["itch"]):
                books.apply(message)
            seen.append((step.time[:8], len(books["ZVZZT"].bids())))
    assert seen == [("10:00:05", 2), ("10:00:06", 1), ("10:00:07", 0)]


async def test_what_was_sent_is_taken_in_before_the_clock_moves(exchange, control, sockets):
    link = await sockets.connect(exchange.addresses["ouch42"])
    await link.write(login_request() + framed(*(enter42(str(n), shares=1) for n in range(3000))))
    step = await control.step(wait="1s")
    assert step.sequences["ouch42/ABCD"] == 3001  # With Start of Day.
    assert {order.time[:8] for order in await control.orders(limit=3000)} == {"10:00:00"}


async def test_a_fix_heartbeat_can_be_the_last_number(exchange, control):
    async with CLIENTS["fix"](exchange.addresses["fix"]) as bot:
        last = (await control.step(wait="0s")).sequences["fix/BOT"]
        await read(bot, last)
        reading = asyncio.create_task(read(bot, last + 1))
        await asyncio.sleep(0)
        bot._link.send(b"1\x01112=ping\x01")  # A Test Request.
        assert await reading == []
        assert (await control.step(wait="0s")).sequences["fix/BOT"] == last + 1


async def test_a_feed_is_read_exactly_up_to_a_number(exchange, control):
    at, before = exchange.addresses, (await control.step(wait="0s")).sequences["itch"]
    async with (
        Feed.tcp(at["itch"]) as whole,
        Feed.tcp(at["itch"], glimpse=at["glimpse"]) as joined,
        Feed.multicast(at["mold"], at["rerequest"], sequence=0) as late,
    ):
        assert await read(late, before) == []
        assert (len(await read(whole, 2)), len(await read(whole, before))) == (2, before - 2)
        assert await read(joined, before)
        await control.script("symbol ZVZZT", "order A buy 100@10", "cancel A")
        for feed in (whole, joined, late):
            assert [type(one) for one in await read(feed, before + 1)] == [itch50.AddOrder]
            assert await read(feed, before) == []
        await control.reset()
        with pytest.raises(Disconnected, match="ended before message 9999"):
            await read(whole, 9999)


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ({}, "one of until and wait"),
        ({"until": "11:00:00", "wait": "1s"}, "one of until and wait"),
        ({"until": "09:00:00"}, "cannot go back"),
        ({"wait": "20h"}, "cannot pass midnight"),
        ({"wait": "soon"}, "wait: 'soon' is not a duration"),
        ({"wait": "1s", "stop_on": ["bob:AAPL"]}, "did you mean 'bbo'"),
        ({"wait": "1s", "stop_on": ["bbo"]}, "write bbo:SYMBOL"),
        ({"wait": "1s", "stop_on": ["trade:APPL"]}, "did you mean 'AAPL'"),
        ({"wait": "1s", "stop_on": ["fill:GW"]}, "no account 'GW' has logged in"),
        ({"wait": "1s", "stop_on": ["trade"] * 101}, "at most 100"),
    ],
)
async def test_a_refused_step_moves_nothing(control, body, cause):
    with pytest.raises(ControlError, match=cause):
        await control.step(**body)
    assert (await control.clock()).time_ns == 36_000 * 10**9


async def test_a_running_clock_is_left_standing(control):
    await control.set_clock(speed=1)
    step = await control.step(until="10:30:00")
    clock = await control.clock()
    assert (clock.paused, clock.time_ns, step.time_ns) == (True, 37_800 * 10**9, clock.time_ns)


async def test_clients_and_a_reset_are_served_in_a_long_step(serve):
    exchange = await serve("demo")
    control = Control(exchange.addresses["control"]).aio
    await control.reset(speed=0)
    stepping = asyncio.create_task(control.step(until="15:00:00"))
    async with Feed.tcp(exchange.addresses["itch"]) as feed:
        while (await anext(feed)).timestamp <= 34_200 * 10**9:
            pass
    async with OuchClient.connect(exchange.addresses["ouch42"], "bot") as bot:
        await bot.buy("AAPL", 100, "199")
    await control.reset(speed=0)
    with pytest.raises(ControlError, match="reset or stopped meanwhile"):
        await stepping


async def test_a_restart_comes_back_to_where_a_step_stopped(tmp_path):
    config = load_config("closing", {"BELLCROSS_JOURNAL": str(tmp_path), "BELLCROSS_SPEED": "0"})
    async with Exchange(config.on_any_ports()) as exchange:
        control = Control(exchange.addresses["control"]).aio
        await control.script("symbol AAPL", "order A buy 100@190")
        for stop in ("bbo:AAPL", "trade:QQQ", "imbalance"):
            step = await control.step(wait="5m", stop_on=[stop])
            assert step.reason == stop
        step = await control.step(wait="1234567ns")
    async with Exchange(config.on_any_ports()) as exchange:
        control = Control(exchange.addresses["control"]).aio
        assert await control.step(wait="0s") == step
        await control.script("expect A state=live")


async def test_a_maker_that_reads_the_feed_makes_one_profit_on_one_seed(serve, capsys):
    exchange = await serve("demo")
    control, results = Control(exchange.addresses["control"]), []
    for seed, fault in [(1, ""), (1, "fault delay-writes by=1ms"), (2, "")]:
        await control.aio.reset(start="10:00:00", speed=0, seed=seed)
        await control.aio.script(fault)  # A slow network must change nothing.
        await lockstep_maker.run(control, "AAPL", "10:05:00")
        fills = [(f.time, f.side, f.shares, f.price) for f in await control.aio.fills(limit=1000)]
        results.append((capsys.readouterr().out.splitlines(), fills))
    said = [[line for line in lines if line.startswith("bought")] for lines, _ in results]
    assert re.fullmatch(r"bought [1-9]\d+, sold [1-9]\d+, profit -?[\d.]+", said[0][0])
    assert said[0] == said[1] != said[2]
    assert results[0][1] == results[1][1]


async def test_ctl_resets_and_steps(exchange, tmp_path):
    ctl = ["bellcross.exchange", "ctl", "--control", exchange.addresses["control"]]
    words = ["start=15:59:00", "seed=3", "accounts.GW.latency.order=1ms"]
    assert (await python(tmp_path, *ctl, "reset", *words))[1].startswith("reset to 15:59:00")
    _, output = await python(tmp_path, *ctl, "step", "wait=5m", "stop-on=fill:GW,status")
    assert '"time_ns":57600000000000,"reason":"status"' in output
    status, output = await python(tmp_path, *ctl, "reset", "sede=1")
    assert (status, "with one of start, speed" in output) == (2, True)
