"""RASH over sockets: its transports, and its client."""

import asyncio
from contextlib import asynccontextmanager
from decimal import Decimal

import pytest

from bellcross.clients import OrderRejected, RashClient, Unsupported
from bellcross.clients.dialects.rash import Rash
from bellcross.protocol.errors import ProtocolError
from tests.gateway.harness import TEN, config
from tests.gateway.rash_bytes import accepted, cancel, canceled, enter, executed
from tests.server.conftest import sockets
from tests.server.wire import split

__all__ = ["sockets"]


@asynccontextmanager
async def lines(address, digits=10, user="IJKL", sequence=1):
    """A SoupTCP login, of version 2.0 with 10 digits and of 3.0 with 20."""
    reader, writer = await asyncio.open_connection(*split(address))

    async def line():
        while (found := await reader.readline()) == b"H\n":
            pass
        return found

    writer.write(f"L{user:6}{'':20}{sequence:{digits}}\n".encode())
    try:
        yield line, writer.write
    finally:
        writer.close()


@pytest.mark.parametrize("digits", [10, 20])
@pytest.mark.parametrize("end", [b"\n", b"\r\n"])
async def test_both_transports_share_a_port_and_an_accounts_stream(serve, sockets, digits, end):
    exchange = await serve()
    binary = await sockets.login(exchange, "IJKL", service="rash")
    async with lines(exchange.addresses["rash"], digits) as (line, write):
        assert await line() == f"A{binary.answer.session:>10}{1:{digits}}\n".encode()
        write(b"+hello" + end + b"R" + end + b"U" + enter("a", "B", 300) + end)
        stream = await binary.payloads(2)
        await binary.send(enter("b", "S"), cancel("a"))
        stream += await binary.payloads(4)
        assert stream == [
            b"36000000SS",
            accepted(1, "a", "B", 300),
            accepted(2, "b", "S"),
            executed("a", 100, TEN, "A", 1),
            executed("b", 100, TEN, "R", 1),
            canceled("a", 200, "U"),
        ]
        assert [await line() for _ in stream] == [b"S%s\n" % message for message in stream]
        write(b"O" + end)
        assert await line() == b""
    async with lines(exchange.addresses["rash"], digits, sequence=6) as (line, _):
        assert (await line()).endswith(b" 6\n")
        assert await line() == b"S%s\n" % stream[5]


@pytest.mark.parametrize(("digits", "marker"), [(10, b"S\n"), (20, b"Z\n")])
async def test_each_version_has_its_own_end_of_session(serve, digits, marker):
    exchange = await serve()
    async with lines(exchange.addresses["rash"], digits) as (line, _):
        await line()
        exchange.driver.move_to(86_000 * 10**9)
        assert [await line() for _ in range(4)] == [
            b"S36000000SS\n", b"S72000000SE\n", marker, b"",
        ]  # fmt: skip


@pytest.mark.parametrize("bad", [b"U" + b"x" * 1024, b"UOshort\n", b"?\n", b"U\n"])
async def test_a_bad_line_closes_only_its_own_connection(serve, sockets, bad):
    exchange = await serve()
    other = await sockets.login(exchange, "IJKL", service="rash")
    async with lines(exchange.addresses["rash"]) as (line, write):
        write(b"U" + enter("a") + b"\n" + bad)
        while await line():
            pass
    await other.send(cancel("a"))
    assert (await other.payloads(3))[1:] == [accepted(1, "a"), canceled("a", 100, "U")]


@pytest.fixture
async def client(serve):
    quote = '[symbols.ZVZZT.quotes]\nARCA = "100@9.98 100@10.02"'
    exchange = await serve(config(quote))
    async with RashClient.connect(exchange.addresses["rash"], timeout=5) as connected:
        yield connected


async def test_the_client_trades_reduces_and_cancels(client):
    resting = await client.sell("ZVZZT", 1000, "10.01", display=200)
    taking = await (await client.buy("ZVZZT", 300)).wait()
    assert (taking.state, taking.price, taking.average_price) == ("filled", None, Decimal("10.01"))
    await resting.reduce(100)
    assert (resting.filled, resting.open) == (300, 100)
    await resting.cancel()
    assert resting.cancel_reason == "requested by the user"


async def test_the_client_routes(client):
    order = await (await client.buy("ZVZZT", 300, "10.02", route="scan", tif="ioc")).wait()
    assert (order.state, order.filled) == ("cancelled", 100)


@pytest.mark.parametrize(
    ("side", "price", "terms", "ranked"),
    [
        ("buy", None, {"peg": "primary", "offset": "0.01"}, "9.99"),
        ("sell", None, {"peg": "primary", "offset": "0.01"}, "10.01"),
        ("sell", None, {"peg": "primary", "offset": "-0.01"}, "10.03"),
        ("buy", None, {"peg": "midpoint", "route": "midp", "min": 100}, "10.00"),
        ("buy", None, {"peg": "midpoint", "midpoint_trade_now": True}, "10.00"),
        ("buy", None, {"type": "midpoint-post-only"}, "10.00"),
        ("buy", "9.99", {"type": "post-only", "attributed": True, "iso": True}, "9.99"),
        ("buy", "9.90", {"discretion": "9.95", "trade_now": True}, "9.90"),
        ("buy", "9.90", {"type": "loc"}, "9.90"),
    ],
)
async def test_the_clients_words_reach_the_market(client, side, price, terms, ranked):
    order = await getattr(client, side)("ZVZZT", 100, price, **terms)
    assert (order.state, order.price) == ("live", Decimal(ranked))


async def test_the_client_names_rejects_and_what_rash_cannot_say(client):
    with pytest.raises(OrderRejected, match="invalid destination"):
        await client.buy("ZVZZT", 100, "10", route="mars")
    order = await client.buy("ZVZZT", 100, "10")
    for call in (
        order.replace(price="9"),
        order.modify(50),
        order.trade_now(),
        client.mass_cancel(),
        client.buy("ZVZZT", 100, "10", type="supplemental"),
        client.buy("ZVZZT", 100, "10", self_match="oldest"),
    ):
        with pytest.raises(Unsupported, match="RASH"):
            await call
    assert order.open == 100


def test_the_client_refuses_an_accepted_with_no_such_side():
    with pytest.raises(ProtocolError, match="side"):
        Rash().report(accepted(1, "a", "?"))
