"""The order client over FIX, against the real exchange."""

import asyncio
from decimal import Decimal

import pytest

from bellcross.clients import (
    Disconnected,
    FixClient,
    OrderRejected,
    OuchClient,
    Unsupported,
    reports,
)
from bellcross.exchange.engine.terms import OrderType as Type
from bellcross.exchange.engine.terms import Peg
from bellcross.exchange.engine.times import HOUR
from tests.clients.test_orders import until
from tests.gateway.harness import config

only_inet = pytest.mark.parametrize("protocol", ["fix"])
only_flite = pytest.mark.parametrize("protocol", ["flite"])
SETTINGS = """market-maker = true
[symbols.ZVZZT.quotes]
ARCA = "100@9.90 100@10.10"
[accounts.REAL]
password = "secret"
firm = "FIRM"
"""


@pytest.fixture
async def exchange(serve):
    return await serve(config(SETTINGS))


@pytest.fixture
def connect(exchange, protocol):
    def connect(*login, **options):
        if protocol == "ouch42":
            return OuchClient.connect(exchange.addresses[protocol], *login, **options)
        dialect = "inet" if protocol == "fix" else protocol
        return FixClient.connect(exchange.addresses[protocol], *login, dialect=dialect, **options)

    return connect


@pytest.fixture
async def client(connect):
    async with connect("bot", timeout=5) as connected:
        yield connected


@pytest.fixture
async def other(exchange):
    async with OuchClient.connect(exchange.addresses["ouch42"], "other") as connected:
        yield connected


@pytest.mark.parametrize("protocol", ["ouch42", "flite", "fix"])
async def test_the_same_calls_have_the_same_results(client, other):
    order = await client.buy("ZVZZT", 500, "10.00")
    await other.sell("ZVZZT", 100, "10.00")
    fill = await until(client, reports.Executed)
    assert (fill.order, fill.shares, fill.timestamp) == (order, 100, 10 * HOUR)
    assert fill.match_number == (await until(other, reports.Executed)).match_number
    await order.replace(300, "10.01")
    await order.replace(price="10.02")
    assert (order.open, order.filled, order.price) == (300, 100, Decimal("10.02"))
    await other.sell("ZVZZT", 300, "10.00")
    assert ((await order.wait()).state, order.average_price) == ("filled", Decimal("10.015"))
    order = await client.short("ZVZZT", 100, "10.05")
    await order.replace(200)
    await order.cancel()
    assert (order.cancel_reason, client.orders) == ("requested by the user", [])
    assert (await (await client.buy("ZVZZT", 100, "9", tif="ioc")).wait()).state == "cancelled"
    with pytest.raises(OrderRejected, match="unknown symbol"):
        await client.buy("NONE", 100, "1")


@pytest.mark.parametrize(
    ("price", "terms", "kind", "attributes"),
    [
        ("10", {"attributed": True}, Type.PRICE_TO_DISPLAY, {}),
        ("10", {"type": "post-only", "attributed": True}, Type.POST_ONLY, {"attributed": True}),
        ("10", {"type": "non-displayed", "min": 200}, Type.NON_DISPLAYED, {"minimum": 200}),
        ("10", {"iso": True, "tif": "system-day"}, Type.PRICE_TO_COMPLY, {"iso": True}),
        (None, {"peg": "midpoint"}, Type.NON_DISPLAYED, {"peg": Peg.MIDPOINT}),
        (
            None,
            {"peg": "midpoint", "midpoint_trade_now": True},
            Type.NON_DISPLAYED,
            {"peg": Peg.MIDPOINT, "midpoint_trade_now": True},
        ),
        (None, {"type": "midpoint-post-only"}, Type.MIDPOINT_POST_ONLY, {}),
        (None, {"type": "melo"}, Type.MELO, {}),
        (None, {"type": "moc"}, Type.MOC, {}),
        ("10", {"type": "loc"}, Type.LOC, {}),
        ("10", {"type": "io"}, Type.IO, {}),
    ],
)
async def test_terms_reach_the_engine_and_outlast_a_replace(
    exchange, protocol, client, price, terms, kind, attributes
):
    order = await client.sell("ZVZZT", 500, price, **terms)
    for shares, sweep in (500, {}), (600, {"iso": False}):
        found = exchange.core.accounts[protocol, "BOT"].live[order.token.encode()]
        assert (found.type, found.open) == (kind, shares)
        for name, value in (attributes | sweep).items():
            assert getattr(found.attributes, name) == value
        await order.replace(600)


@only_inet
@pytest.mark.parametrize(
    ("price", "terms", "attributes"),
    [
        (None, {"peg": "primary", "offset": "-0.01"}, {"peg": Peg.PRIMARY, "offset": -100}),
        ("10", {"display": 200, "random_display": 100}, {"display": 200, "display_range": 100}),
        ("10.05", {"discretion": "10.01"}, {"discretion": 100_100}),
        (None, {"peg": "primary", "discretion_peg": "midpoint"}, {"discretion_peg": Peg.MIDPOINT}),
        ("10", {"trade_now": True, "tif": 30}, {"trade_now": True, "lifetime_ns": 30 * 10**9}),
        ("10", {"peg": "midpoint", "route": "midp"}, {"route": "midp"}),
        ("10", {"type": "market-maker-peg"}, {"attributed": True}),
    ],
)
async def test_inet_terms_outlast_a_reduction(exchange, client, price, terms, attributes):
    order = await client.sell("ZVZZT", 500, price, **terms)
    await order.reduce(400)
    found = exchange.core.accounts["fix", "BOT"].live[order.token.encode()]
    assert {name: getattr(found.attributes, name) for name in attributes} == attributes
    assert (found.open, order.open, found.reference) == (400, 400, order.reference)


@only_inet
async def test_a_market_order_routes_and_does_not_rest(client):
    order = await (await client.buy("ZVZZT", 300, route="scan")).wait()
    assert (order.state, order.filled, order.average_price) == ("cancelled", 100, Decimal("10.10"))


@only_inet
@pytest.mark.parametrize("login", [("real", "secret"), ("my-bot",)])
async def test_mass_cancel_and_the_kill_switch(connect, login):
    async with connect(*login) as client:
        bid, offer = await client.buy("ZVZZT", 100, "10"), await client.sell("ZVZZT", 100, "11")
        await client.mass_cancel(side="buy")
        assert ((await bid.wait()).state, client.orders) == ("cancelled", [offer])
        await client.set_order_entry(False)
        with pytest.raises(OrderRejected, match="firm not authorized"):
            await offer.replace(200)
        await client.set_order_entry(True)
        await offer.replace(200)


@only_flite
async def test_trade_now_and_then_a_replace(client, other):
    order = await client.buy("ZVZZT", 300, "10.00", type="non-displayed")
    await other.sell("ZVZZT", 100, "10.00", type="post-only")
    await order.trade_now()
    await order.replace(price="9.99")
    assert (order.filled, order.open, order.price) == (100, 200, Decimal("9.99"))


async def test_a_refused_change_says_why(exchange, client):
    order = await client.buy("ZVZZT", 200, "10", type="loc")
    exchange.driver.move_to(16 * HOUR - 1)
    with pytest.raises(OrderRejected, match="locked into a cross"):
        await order.replace(100)
    await order.cancel()
    assert order.state == "live"


async def test_what_a_dialect_cannot_express(client, protocol):
    order = await client.buy("ZVZZT", 200, "10")
    terms = [{"min_each": 100}, {"self_match": "oldest"}]
    calls = [order.modify(100)]
    if protocol == "flite":
        terms += [{"route": "scan"}, {"display": 100}, {"peg": "primary"}, {"tif": 5}]
        calls += [order.reduce(100), client.mass_cancel(), client.set_order_entry(False)]
    else:
        terms += [{"type": "supplemental"}]
        calls += [
            order.trade_now(),
            order.replace(tif="ioc"),
            client.buy("A", 1, type="halt-cross"),
        ]
    for call in calls + [client.buy("ZVZZT", 200, "10", **each) for each in terms]:
        with pytest.raises(Unsupported, match=r"(FLITE|INET FIX) cannot express"):
            await call
    await order.cancel()


async def test_it_resumes_with_the_fills_it_missed_and_the_order_it_lost(client, other):
    order = await client.buy("ZVZZT", 200, "10.00")
    client._link._connection.writer.transport.abort()
    lost, _ = await asyncio.gather(client.buy("ZVZZT", 100, "9"), other.sell("ZVZZT", 200, "10"))
    assert ((await order.wait()).filled, client.orders) == (200, [lost])
    await lost.cancel()
    await client.close()
    kinds = [type(report).__name__ async for report in client if report.order]
    assert sorted(kinds) == ["Accepted", "Accepted", "Canceled", "Executed"]


async def test_it_recovers_from_a_skipped_number_on_either_side(exchange, protocol, client):
    client._link._initiator.fix.out.next_number += 3
    first = await client.buy("ZVZZT", 100, "10.00")
    connection, receive = client._link._connection, client._link._initiator.receive
    dropped = asyncio.Event()

    def drop_once(data, now_ns):
        return receive(data, now_ns) if dropped.is_set() else dropped.set()

    connection.session.receive = drop_once
    second = asyncio.create_task(client.buy("ZVZZT", 100, "9.99"))
    await dropped.wait()
    third = await client.buy("ZVZZT", 100, "9.98")
    assert client.orders == [first, await second, third]
    assert (len(exchange.core.accounts[protocol, "BOT"].live), client._link.drops) == (3, 0)


async def test_a_later_run_takes_over_the_open_orders(connect):
    async with connect("bot") as client:
        await (await client.short("ZVZZT", 300, "10.05")).replace(price="10.04")
        await (await client.buy("ZVZZT", 100, "9")).cancel()
    async with connect("bot") as client:
        assert client.orders == []
    async with connect("bot", replay=True) as client:
        [order] = client.orders
        await order.replace(200)
        assert (order.side, order.open, order.price) == ("short", 200, Decimal("10.04"))
        await order.cancel()


async def test_a_refused_logon_says_what_to_check(connect, client):
    for login in ("real", "wrong"), ("bot",):
        with pytest.raises(Disconnected, match="check the username and password"):
            await connect(*login)


async def test_reports_end_with_the_day(exchange, client):
    order = await client.buy("ZVZZT", 100, "10.00")
    exchange.driver.move_to(21 * HOUR)
    kinds = [type(report) async for report in client if report.order is order]
    assert kinds == [reports.Accepted, reports.Canceled]
