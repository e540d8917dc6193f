"""The generator against an exchange in this process."""

import asyncio

import pytest

from bellcross.clients.control import Control
from bellcross.exchange.tools.load.plan import Mix
from bellcross.exchange.tools.load.protocols import WIRES


def traded(exchange):
    holders = exchange.core.event_log.holders
    return sum(one.bought + one.sold for holder in holders for one in holder.positions.values())


@pytest.mark.parametrize("protocol", WIRES)
async def test_two_runs_account_for_every_order_through_reconnects(exchange, start, protocol):
    executed = 0
    for direction in ("in", "out"):
        load = await start(protocol, window=32, batch=8)
        cut = f"disconnect account=B after=60 direction={direction}"
        await Control(exchange.addresses["control"]).aio.inject(cut)
        await load.send(400)
        result = await load.finish()
        sent, orders = result.operations, result.orders
        assert (result.errors, result.reconnects) == ([], 1)
        assert sent.sent == sent.answered + sent.overtaken == 400
        assert orders.entered == orders.filled + orders.cancelled > orders.filled > 0
        assert bool(orders.replaced) == (protocol != "rash")
        assert sum(count for _, count in result.histogram_us) == sent.answered
        executed += orders.shares_executed
    assert (executed, exchange.core.open_orders()) == (traded(exchange), 0)


async def test_the_mix_is_followed(exchange, start):
    load = await start(mix=Mix(add=1, cancel=0, replace=0, take=0))
    await load.send(100)
    assert exchange.core.open_orders() == 100
    assert (await load.finish()).orders.cancelled == 100


async def test_rejected_orders_are_counted_and_explained(start):
    load = await start(symbols={"NOPE": 100_000})
    await load.send(20)
    result = await load.finish()
    assert result.orders.rejected == result.orders.entered > 0
    assert "check the symbols" in result.warnings[-1]


async def test_the_port_of_another_protocol_is_named_as_the_likely_cause(start):
    load = await start("rash", "ouch42", ["A"], timeout=1)
    await load.send(5)
    result = await load.finish()
    assert "Is that its rash port?" in result.errors[0]
    assert result.orders.unaccounted == result.orders.entered


async def test_a_reset_ends_it_with_an_error(exchange, start):
    load = await start(rate=1000)
    sending = asyncio.create_task(load.send())
    exchange.reset()
    await sending
    assert "the exchange went away" in (await load.finish()).errors[0]
