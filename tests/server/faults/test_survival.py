"""Our clients trade and listen through each fault, and then agree with the exchange's records."""

import asyncio
from contextlib import AsyncExitStack
from decimal import Decimal
from functools import partial

import pytest

from bellcross.clients import (
    BookBuilder,
    DropCopy,
    Feed,
    FixClient,
    OttoClient,
    OuchClient,
    RashClient,
    reports,
)
from bellcross.protocol import itch50
from tests.gateway.harness import config, payloads

CLIENTS = {
    "ouch42": OuchClient.connect,
    "ouch50": partial(OuchClient.connect, version="5.0"),
    "rash": RashClient.connect,
    "fix": FixClient.connect,
    "flite": partial(FixClient.connect, dialect="flite"),
}
STANDING = [
    "drop rate=0.4",
    "duplicate rate=0.5",
    "reorder rate=0.5 depth=2",
    "delay rate=0.5 by=2ms jitter=20ms",
    "mute times=2",
    "stop-heartbeats",
    "split-writes size=40 gap=1ms",
    "delay-writes by=2ms jitter=5ms",
    "delay-reads by=2ms jitter=5ms",
    "throttle messages=200 bytes=50000",
    "refuse-logins times=2",
    "disconnect after=3 times=3",
]
MOMENTARY = ["skip-sequence count=2", "disconnect", "disconnect reset=true", "roll"]
# What is set once the clients are in, and what happens again in each round.
CASES = {fault: ([fault], []) for fault in STANDING} | {fault: ([], [fault]) for fault in MOMENTARY}
CASES |= {
    "mute times=2": (["mute times=2", "drop rate=0.5"], []),
    "stop-heartbeats": (["stop-heartbeats", "drop"], []),
    "refuse-logins times=2": (["refuse-logins times=2"], ["disconnect"]),
    "unanswered": (["disconnect after=2 direction=in times=4"], []),
    "two rolls unseen": ([], ["disconnect", "roll", "roll"]),
    "all at once": (STANDING, MOMENTARY),
}


async def trade(client, round):
    resting = await client.buy("ZVZZT", 300, "10.00")
    await (resting.reduce(200) if isinstance(client, RashClient) else resting.replace(200))
    await client.buy("ZVZZT", 100 + round, "9.90")
    await (await client.sell("ZVZZT", 100, "10.20")).cancel()
    return resting


@pytest.mark.parametrize("case", CASES)
async def test_the_right_book_and_no_lost_fill(start, case):
    exchange = await start()
    at, control, (standing, momentary) = exchange.addresses, exchange.control, CASES[case]
    async with AsyncExitStack() as stack, asyncio.timeout(60):
        enter = stack.enter_async_context
        clients = {name: await enter(connect(at[name], name)) for name, connect in CLIENTS.items()}
        feeds = [
            await enter(Feed.multicast(at["mold"], at["rerequest"])),
            await enter(Feed.tcp(at["itch"])),
        ]
        drop = await enter(DropCopy.connect(at["drop"], "ouch42"))
        await control.script("order first buy 100@9.00")
        heard = [[await anext(feed)] for feed in feeds]
        await control.inject(*standing)
        for round in range(2):
            resting = await asyncio.gather(*(trade(each, round) for each in clients.values()))
            faults = [f"fault {fault}" for fault in momentary]
            await control.script(
                f"order S{round} sell 500@10.00", *faults, f"order T{round} sell 500@10.00"
            )
            await asyncio.gather(*(order.wait() for order in resting))
            assert [order.filled for order in resting] == [200] * 5

        itch = exchange.core.feeds["itch"]
        sent = [itch50.decode(each) for each in payloads(itch.read(0, itch.size))]
        for feed, messages in zip(feeds, heard, strict=True):
            messages += [await anext(feed) for _ in sent[1:]]
            assert (messages, feed.sequence) == (sent, len(sent))
            builder = BookBuilder()
            for message in messages:
                builder.apply(message)
            assert builder["ZVZZT"].bids() == [(Decimal("9.90"), 1005), (Decimal("9.00"), 100)]
            assert builder["ZVZZT"].offers() == []
        copied = 0
        while copied < 400:
            event = await anext(drop)
            copied += event.shares if event.type == "E" else 0
        assert copied == 400
        assert all(fault.hits for fault in await control.faults() if "stop" not in fault.statement)

    for name, client in clients.items():
        told = [each.shares async for each in client if isinstance(each, reports.Executed)]
        assert told == [fill.shares for fill in await control.fills(account=name)]
        assert sorted(order.open for order in client.orders) == [100, 101]


async def test_the_options_clients_and_itto_survive_all_at_once(start):
    series = "ZVZZT300118C00010000"
    terms = 'underlying = "ZVZZT"\nexpiry = 2030-01-18\nstrike = 10\ntype = "call"'
    exchange = await start(config=config(f"[series.{series}]\n{terms}"))
    at, control = exchange.addresses, exchange.control
    async with (
        OttoClient.connect(at["otto"], "otto") as otto,
        FixClient.connect(at["options_fix"], "fix", dialect="options") as fix,
        Feed.multicast(at["itto_mold"], at["itto_rerequest"], channel="itto") as group,
        Feed.tcp(at["itto"], channel="itto") as tcp,
    ):
        await control.inject(*STANDING)
        for buyer, seller in (otto, fix), (fix, otto):
            resting = await buyer.buy(series, 10, "1.00")
            await buyer.buy(series, 3, "0.50")
            await control.inject(*MOMENTARY)
            orders = resting, await seller.sell(series, 10, "1.00")
            await asyncio.gather(*(order.wait() for order in orders))
            assert [order.filled for order in orders] == [10, 10]
        for feed in group, tcp:
            builder = BookBuilder()
            while feed.sequence < exchange.core.feeds["itto"].count:
                builder.apply(await anext(feed))
            assert builder[series].bids() == [(Decimal("0.50"), 6)]


async def test_late_joiners_get_the_whole_book_after_a_roll_and_a_cut_snapshot(start):
    exchange = await start("disconnect service=glimpse after=2 times=2")
    at = exchange.addresses
    await exchange.control.script("order A buy 100@9.00", "fault roll", "order B buy 200@9.00")
    count = exchange.core.feeds["itch"].count
    for opening in Feed.tcp(at["itch"]), Feed.tcp(at["itch"], glimpse=at["glimpse"]):
        builder = BookBuilder()
        async with opening as feed:
            while feed.sequence < count:
                builder.apply(await anext(feed))
        assert builder["ZVZZT"].bids() == [(Decimal("9.00"), 300)]
    assert [fault.hits for fault in await exchange.control.faults()] == [2]


async def test_a_reset_after_a_roll_still_ends_every_stream(start):
    exchange = await start()
    at = exchange.addresses
    async with (
        Feed.multicast(at["mold"], at["rerequest"]) as group,
        OuchClient.connect(at["ouch42"]) as client,
    ):
        await exchange.control.inject("roll")
        await client.buy("ZVZZT", 100, "9.00")
        while not isinstance(await anext(group), itch50.AddOrder):
            pass
        await exchange.control.reset()
        await exchange.control.script("symbol ZVZZT", "order A buy 1@9", "order B buy 1@9")
        assert [message async for message in group] == []
        assert isinstance([report async for report in client][-1], reports.Accepted)
    assert exchange.core.accounts == {}


async def test_a_tcp_client_comes_back_from_silence_and_fix_from_a_cut_replay(start):
    exchange = await start("stop-heartbeats")
    at = exchange.addresses
    async with (
        OuchClient.connect(at["ouch42"], timeout=2) as ouch,
        FixClient.connect(at["fix"], "fix", timeout=2) as fix,
    ):
        orders = [await client.buy("ZVZZT", 100, "10.00") for client in (ouch, fix)]
        resumed = asyncio.Event(), asyncio.Event()
        ouch._link.on_resume, fix._link.on_resume = (event.set for event in resumed)
        await asyncio.gather(*(event.wait() for event in resumed))
        await exchange.control.script("order S sell 200@10.00")
        await asyncio.gather(*(order.wait() for order in orders))
        assert [order.filled for order in orders] == [100, 100]
        await fix.buy("ZVZZT", 300, "9.00")
    await exchange.control.inject("disconnect after=1")
    async with FixClient.connect(at["fix"], "fix", replay=True) as again:
        assert [order.open for order in again.orders] == [300]
