import asyncio
from dataclasses import replace
from decimal import Decimal

import pytest

from bellcross.clients import OrderClosed, OrderRejected, Unsupported, reports
from bellcross.protocol import ouch42
from bellcross.protocol.appendage import Tag

only42 = pytest.mark.parametrize("exchange", ["4.2"], indirect=True)
only50 = pytest.mark.parametrize("exchange", ["5.0"], indirect=True)


async def until(client, kind):
    async for report in client:
        if isinstance(report, kind):
            return report
    raise AssertionError(f"no {kind}")


async def test_an_order_is_followed_until_filled(exchange, client, order):
    assert (order.state, order.open, order.price) == ("live", 500, Decimal("200.05"))
    assert client.orders == [order]
    exchange.say(exchange.executed(order, 100, 2000000), exchange.executed(order, 400, 2000500))
    await order.wait()
    assert (order.state, order.filled, order.average_price) == ("filled", 500, Decimal("200.04"))
    assert client.orders == []
    exchange.end()
    found = [report async for report in client.reports()]
    assert [type(report).__name__ for report in found] == ["Accepted", "Executed", "Executed"]
    assert (found[1].order, found[1].shares, str(found[1].price)) == (order, 100, "200.00")
    assert found[1].raw == exchange.executed(order, 100, 2000000)


async def test_a_rejection_names_its_reason(exchange, client):
    task, request = await exchange.during(client.sell("AAPL", 100, "1"))
    exchange.say(exchange.rejected(request))
    with pytest.raises(OrderRejected, match="sell 100 AAPL at 1 was rejected: halted"):
        await task


async def test_an_order_that_is_dead_on_arrival_is_done(exchange, client):
    task, request = await exchange.during(client.buy("AAPL", 100, "1", tif="ioc"))
    exchange.say(exchange.accepted(request, "D"))
    order = await (await task).wait()
    assert (order.state, order.open, client.orders) == ("cancelled", 0, [])


async def test_sizes_on_the_wire_count_fills_and_self_match_decrements(exchange, client, order):
    exchange.say(exchange.executed(order, 100, 1), exchange.about(order, "Canceled", 50, "Q"))
    await until(client, reports.Canceled)
    task, request = await exchange.during(order.replace(300, "200.06"))
    assert (exchange.size(request), request.price) == (450, 2000600)
    exchange.say(exchange.replaced(request, 300))
    await task
    assert (order.open, order.reference, order.price) == (300, 78, Decimal("200.06"))
    task, request = await exchange.during(order.reduce(200))
    assert exchange.size(request) == 350
    exchange.say(exchange.about(order, "Canceled", 100, "U"))
    await task
    task, request = await exchange.during(order.cancel())
    assert (exchange.size(request), client.orders) == (0, [order])
    exchange.say(exchange.about(order, "Canceled", 200, "U"))
    await task
    assert (order.state, order.cancel_reason) == ("cancelled", "requested by the user")


async def test_a_fill_that_beats_a_replace_or_a_cancel_ends_the_wait(exchange, order):
    replacing, _ = await exchange.during(order.replace(price="1"))
    cancelling = asyncio.create_task(order.cancel())
    exchange.say(exchange.executed(order, 500, 1))
    with pytest.raises(OrderClosed, match="filled"):
        await replacing
    await cancelling
    for call in order.replace, order.modify:
        with pytest.raises(OrderClosed):
            await call(100)
    assert exchange.received.empty()


async def test_a_rejected_replace_leaves_the_order(exchange, order):
    task, request = await exchange.during(order.replace(600))
    exchange.say(exchange.rejected(request))
    with pytest.raises(OrderRejected, match="halted"):
        await task
    assert (order.state, order.open) == ("live", 500)


async def test_a_cancel_follows_an_abandoned_replace_to_the_new_token(exchange, order):
    replacing, request = await exchange.during(order.replace(600))
    replacing.cancel()
    task, first = await exchange.during(order.cancel())
    exchange.say(exchange.replaced(request, 600))
    assert await exchange.request() != first
    exchange.say(exchange.about(order, "Canceled", 600, "U"))
    await task
    assert order.state == "cancelled"


async def test_an_order_locked_into_a_cross(exchange, order):
    task, _ = await exchange.during(order.reduce(100))
    exchange.say(exchange.about(order, "CancelReject"))
    with pytest.raises(OrderRejected, match="locked into a cross"):
        await task
    task, _ = await exchange.during(order.cancel())
    exchange.say(exchange.about(order, "CancelPending"))
    await task
    await order.cancel()  # The exchange would not answer a second time.
    assert order.state == "live"


async def test_modify(exchange, client):
    order = await exchange.rest(client.sell("AAPL", 500, "1"))
    with pytest.raises(ValueError, match="cannot become a buy"):
        await order.modify(side="buy")
    task, request = await exchange.during(order.modify(400, side="short"))
    assert (request.side, exchange.size(request)) == ("T", 400)
    exchange.say(exchange.about(order, "Modified", "T", 400))
    await task
    assert (order.side, order.open) == ("short", 400)


async def test_a_priority_update_moves_the_handle(exchange, client, order):
    exchange.say(exchange.about(order, "PriorityUpdate", 2000400, "Y", 99))
    await until(client, reports.Restated)
    assert (order.price, order.reference) == (Decimal("200.04"), 99)


@only42
async def test_what_only_ouch42_has(exchange, client, order):
    await order.trade_now()
    assert await exchange.request() == ouch42.TradeNow(order.token)
    with pytest.raises(Unsupported, match=r"OUCH 4\.2 cannot express a mass cancel"):
        await client.mass_cancel()


@only50
async def test_what_only_ouch50_has(exchange, client, order):
    task, request = await exchange.during(client.mass_cancel("AAPL", side="buy"))
    assert request == exchange.wire.MassCancel(42, "", "AAPL", {Tag.SIDE: "B"})
    exchange.say(exchange.wire.MassCancelResponse(1, 42, "", "AAPL"))
    await task
    task, request = await exchange.during(client.set_order_entry(False))
    assert request == exchange.wire.DisableOrderEntry(43, "")
    exchange.say(exchange.wire.DisableOrderEntryResponse(1, 43, ""))
    await task
    for call in order.trade_now(), order.modify(600):
        with pytest.raises(Unsupported):
            await call


@only50
async def test_a_replace_repeats_what_accepted_did_not_echo(exchange, client):
    order = await exchange.rest(client.buy("AAPL", 500, "1", display=100, firm="ABCD", tif=60))
    task, request = await exchange.during(order.replace(tif="day"))
    assert (request.time_in_force, request.options) == ("0", {Tag.MAX_FLOOR: 100})
    exchange.say(exchange.replaced(request, 500))
    await task


@only50
async def test_another_connections_order_is_not_taken_for_ours(exchange, client):
    task, request = await exchange.during(client.buy("AAPL", 100, "1"))
    exchange.say(exchange.accepted(replace(request, cl_ord_id="theirs")))
    with pytest.raises(OrderRejected, match="another connection to this account took the number"):
        await task
