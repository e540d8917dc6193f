"""Our clients move between a service's ports, with each message once and in order."""

import asyncio

import pytest

from bellcross.clients import Disconnected, DropCopy, Feed, LoginError, OuchClient, reports
from bellcross.protocol import itch50
from tests.journal.stored import served_streams
from tests.server.faults.test_failover import BACKUP, network
from tests.server.faults.test_survival import CLIENTS


def both(exchange, service):
    return [exchange.addresses[service], exchange.addresses[f"{service}_backup"]]


def ports_in_use(exchange):
    return [one.port_name for one in exchange.day.connections.open if one.user]


@pytest.mark.parametrize("service", CLIENTS)
async def test_orders_in_flight_and_fills_meanwhile_come_once(start, service):
    exchange = await start(network=BACKUP)
    control, seen = exchange.control, []
    async with CLIENTS[service](both(exchange, service)) as client:
        await client.buy("ZVZZT", 100, "10.00")
        for shares, port in ((200, service), (300, f"{service}_backup"), (400, service)):
            assert ports_in_use(exchange) == [port]
            await control.inject("clear", f"delay-reads service={port} by=60s")
            lost = asyncio.create_task(client.buy("ZVZZT", shares, "9.00"))
            await control.script(
                f"fault port-down service={port}", f"order S{shares} sell 10@10.00"
            )
            await lost
        await client.buy("ZVZZT", 500, "9.00")
        async for report in client:
            if isinstance(report, reports.Accepted | reports.Executed):
                seen.append(report.shares)
            if 500 in seen:
                break
    assert seen == [100, 10, 200, 10, 300, 10, 400, 500]
    assert len(await control.orders(account="BOT")) == 5


@pytest.mark.parametrize("service", ["ouch42", "fix"])
@pytest.mark.parametrize("fault", ["port-down", "refuse-logins"])
async def test_the_first_login_finds_the_port_that_works(start, service, fault):
    exchange = await start(f"{fault} service={service}", network=BACKUP)
    async with CLIENTS[service](",".join(both(exchange, service))) as client:
        await client.buy("ZVZZT", 100, "10.00")
        assert ports_in_use(exchange) == [f"{service}_backup"]
    asked_again = any(b"\x0135=2" in m for m in served_streams(exchange)[f"{service}/BOT"])
    assert asked_again == ((service, fault) == ("fix", "refuse-logins"))  # Only that Logon left.


async def test_errors_name_each_address(start):
    exchange = await start(network=BACKUP)
    first, second = addresses = both(exchange, "ouch42")
    async with OuchClient.connect(addresses, resume=0.1) as client:
        await exchange.control.inject("port-down")
        with pytest.raises(Disconnected, match=f"{first}: nothing listens.*{second}: nothing"):
            await client.buy("ZVZZT", 100, "10.00")
    with pytest.raises(Disconnected, match=f"log in to {first}: .*; {second}: "):
        await OuchClient.connect(addresses)
    await exchange.control.inject("clear", "port-down service=ouch42", "refuse-logins")
    with pytest.raises(LoginError):
        await OuchClient.connect(addresses)


async def test_a_tcp_feed_and_drop_pass_over_a_dead_address(start):
    exchange = await start("port-down service=rash")
    at, dead = exchange.addresses, exchange.addresses["rash"]
    async with (
        OuchClient.connect(at["ouch42"]) as client,
        DropCopy.connect([dead, at["drop"]]) as copies,
        Feed.tcp([dead, at["itch"]], glimpse=[dead, at["glimpse"]]) as feed,
    ):
        for shares in (100, 200):
            await exchange.control.inject("disconnect reset=true")
            await client.buy("ZVZZT", shares, "10.00")
            assert (await anext(copies)).shares == shares
            added = await anext(m async for m in feed if isinstance(m, itch50.AddOrder))
            assert added.shares == shares


@pytest.mark.parametrize("keys", [{}, {"mold": "127.0.0.1:0", "mold_b": "127.0.0.1:0"}])
async def test_a_feed_on_two_bad_lines_is_whole_across_a_roll(start, keys):
    exchange = await start(network=network(backup="on", **keys))
    at, stream = exchange.addresses, exchange.core.feeds["itch"]
    await exchange.control.inject("drop rate=0.4", "reorder rate=0.3", "delay line=b jitter=20ms")
    async with Feed.multicast([at["mold"], at["mold_b"]], at["rerequest"]) as feed:
        for number in range(60):
            exchange.day.scripts.play_now(f"order A{number} buy 100@9.00")
            if number == 30:
                await exchange.control.inject("roll")
        heard = [itch50.codec.encode(await anext(feed)) for _ in range(stream.count)]
    assert heard == served_streams(exchange)["itch"]
