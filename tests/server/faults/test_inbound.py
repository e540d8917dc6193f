"""A delay on the way in, and a disconnect by TCP reset."""

import asyncio
import socket
from time import monotonic

import pytest

from bellcross.exchange.server.faults import gate
from bellcross.protocol.soup_client import LOGOUT
from tests.gateway.harness import enter42, framed


async def test_delayed_orders_come_late_and_in_order(start, sockets):
    exchange = await start("delay-reads by=50ms jitter=30ms")
    link, began = await sockets.login(exchange, sequence=0), monotonic()
    for number in range(20):
        await link.send(enter42(f"T{number}"))
        await exchange.handle_arrivals()
    first = await link.reports(1)
    assert monotonic() - began >= 0.045
    tokens = [report.token for report in first + await link.reports(19)]
    assert tokens == [f"T{number}" for number in range(20)]


@pytest.mark.parametrize("goodbye", [b"", LOGOUT])
async def test_a_client_that_leaves_loses_no_delayed_order(start, sockets, goodbye):
    exchange = await start("delay-reads by=60s")
    link = await sockets.login(exchange, sequence=0)
    await link.write(framed(enter42("A")) + goodbye)
    link.socket.shutdown(socket.SHUT_WR)
    assert await exchange.control.orders(account="ABCD") == []
    await exchange.control.inject("clear")
    assert len(await link.rest()) == len(await exchange.control.orders(account="ABCD")) == 1


async def test_reading_stops_at_the_limit_and_nothing_is_lost(start, sockets, monkeypatch):
    size = len(framed(enter42("A")))
    monkeypatch.setattr(gate, "MAX_DELAYED", 2 * size)
    exchange = await start("delay-reads by=60s")
    link = await sockets.login(exchange, sequence=0)
    [connection] = exchange.day.connections.open
    before = connection.received
    for token in "ABCDEF":
        await link.send(enter42(token))
        await exchange.handle_arrivals()
    assert connection.received - before == 3 * size
    await exchange.control.inject("clear delay-reads")
    assert [report.token for report in await link.reports(6)] == list("ABCDEF")


@pytest.mark.parametrize("reset", ["true", "false"])
@pytest.mark.parametrize(
    "fault", ["disconnect", "port-down", "disconnect after=1", "disconnect after=1 direction=in"]
)
async def test_a_reset_is_a_reset_and_a_close_is_not(start, sockets, fault, reset):
    exchange = await start()
    link = await sockets.login(exchange, sequence=0)
    await exchange.control.inject(f"{fault} reset={reset}")
    if "after" in fault:
        await link.send(enter42("A"))
    was_reset = False
    try:
        while await asyncio.get_running_loop().sock_recv(link.socket, 1000):
            pass
    except ConnectionResetError:
        was_reset = True
    assert was_reset == (reset == "true")
