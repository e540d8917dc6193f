"""Days on real sockets. The `itchfeed` package, which shares no code with ours, reads multicast."""

import asyncio
import sys
from decimal import Decimal
from importlib.resources import files
from urllib.request import ProxyHandler, Request, build_opener

import pytest
from itch.parser import MessageParser

from bellcross.clients import OrderRejected, OuchClient, reports
from bellcross.exchange.engine.times import SECOND, parse_time
from bellcross.protocol import itch50
from tests.gateway.harness import config
from tests.server.conftest import sockets
from tests.server.wire import datagram

__all__ = ["sockets"]


async def hear(group):
    """Every message until End of Session, with no gap."""
    parser, messages, expected = MessageParser(), [], None
    while (packet := await datagram(group))[18:20] != b"\xff\xff":
        sequence, count, at = int.from_bytes(packet[10:18]), int.from_bytes(packet[18:20]), 20
        assert expected in (None, sequence)
        expected = sequence + count
        for _ in range(count):
            end = at + 2 + int.from_bytes(packet[at : at + 2])
            messages.append(parser.get_message_type(packet[at + 2 : end]))
            at = end
    return messages


def of(messages, letter):
    return [m for m in messages if m.message_type == letter and m.stock_locate == 1]


def every(step, first, last):
    return list(range(parse_time(first), parse_time(last), step * SECOND))


def fields(noii):
    prices = noii.current_reference_price, noii.near_price, noii.far_price
    return noii.paired_shares, noii.imbalance_shares, noii.imbalance_direction, *prices


async def start_bot(addresses, group, rerequest):
    flags = ["--ouch", addresses["ouch42"], "--group", addresses[group]]
    command = ["-m", "clients.examples.imbalance_bot", *flags, "--rerequest", addresses[rerequest]]
    return await asyncio.create_subprocess_exec(
        sys.executable, *command, stdout=asyncio.subprocess.PIPE
    )


async def trade_the_day(exchange, client, bot):
    def move_to(time):
        exchange.driver.move_to(parse_time(time))

    move_to("09:00:00")
    await client.buy("ZVZZT", 300, type="moo")
    await client.sell("ZVZZT", 500, "10.02", type="loo")
    move_to("09:30:00")
    await client.buy("ZVZZT", 100, "10.00")
    await client.sell("ZVZZT", 100, "10.04")
    moc = await client.buy("ZVZZT", 1000, type="moc")
    await client.sell("ZVZZT", 200, type="moc")
    assert b"waiting" in await bot.stdout.readline()
    move_to("15:50:10")  # Two indicators, of which the bot must answer only the first.
    assert await bot.stdout.readline() == b"ZVZZT: imbalance 800, so sell 800 at 9.92\n"
    await moc.cancel()
    move_to("15:55:00")
    with pytest.raises(OrderRejected):
        await client.buy("ZVZZT", 100, type="moc")
    move_to("16:00:00")
    assert await bot.stdout.read() == b"ZVZZT: sell filled 700 at 10.04\n"
    assert await bot.wait() == 0
    assert (await moc.wait()).filled == 1000
    move_to("20:05:00")
    return [report async for report in client.reports()]


@pytest.mark.parametrize(
    "channel", [("mold", "rerequest"), ("imbalances_mold", "imbalances_rerequest")], ids=min
)
async def test_a_whole_day_with_the_example_bot(serve, sockets, channel):
    settings = config("[network]\nimbalance-feed = true")
    exchange = await serve(settings, start_ns=parse_time("03:59:00"))
    addresses = exchange.addresses
    groups = [sockets.join(addresses[name]) for name in ("mold", "imbalances_mold")]
    hearing = asyncio.gather(*map(hear, groups))
    bot = await start_bot(addresses, *channel)
    try:
        async with OuchClient.connect(addresses["ouch42"], "TRADER") as client:
            told = await trade_the_day(exchange, client, bot)
    finally:
        if bot.returncode is None:
            bot.kill()
    full, imbalances = await hearing

    assert b"".join(m.event_code for m in full if m.message_type == b"S") == b"SQMEC"
    indicators = {m.timestamp: m for m in of(full, b"I")}
    assert list(indicators) == [
        *every(1, "09:28:00", "09:30:00"),
        *every(10, "15:50:00", "15:55:00"),
        *every(1, "15:55:00", "16:00:00"),
    ]
    assert fields(indicators[parse_time("15:50:10")]) == (200, 800, b"B", 100_200, 0, 0)
    assert fields(indicators[parse_time("15:59:59")]) == (1000, 0, b"N", *[100_400] * 3)
    assert indicators[parse_time("09:29:59")].near_price == 100_200
    prints = [(m.cross_type, m.shares, m.cross_price) for m in of(full, b"Q")]
    assert prints == [(b"O", 300, 100_200), (b"C", 1000, 100_400)]
    (shown,) = of(full, b"C")
    assert (shown.executed_shares, shown.printable, shown.execution_price) == (100, b"N", 100_400)
    assert full[full.index(shown) + 1] is of(full, b"Q")[1]

    fills = [(r.shares, r.price, r.liquidity_flag) for r in told if isinstance(r, reports.Executed)]
    assert sorted(fills) == [
        (100, Decimal("10.04"), "C"),
        (200, Decimal("10.04"), "C"),
        (300, Decimal("10.02"), "O"),
        (300, Decimal("10.02"), "O"),
        (1000, Decimal("10.04"), "C"),
    ]
    assert sum(isinstance(report, reports.CancelPending) for report in told) == 1
    kept = [m.to_bytes() for m in full if m.message_type in b"SRHIQ"]
    assert [m.to_bytes() for m in imbalances] == kept


async def test_the_bundled_script_sends_every_type(serve, sockets):
    exchange = await serve("ci")
    hearing = asyncio.ensure_future(hear(sockets.join(exchange.addresses["mold"])))
    script = files("bellcross.configs").joinpath("every-message.scn").read_bytes()
    url = f"http://{exchange.addresses['control']}/v1/script"
    request = Request(url, script, {"Content-Type": "text/plain"})
    (await asyncio.to_thread(build_opener(ProxyHandler({})).open, request)).close()
    heard = {message.message_type for message in await hearing}
    assert heard == set(itch50.codec.layouts)
    assert len(heard) == 23
