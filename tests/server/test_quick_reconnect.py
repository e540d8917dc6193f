"""A client that closes with an order in flight, and whose next login is read before that close."""

import asyncio
import socket

from bellcross.clients.transport.opening import host_and_port
from bellcross.protocol import ouch42, soup
from bellcross.protocol.soup_client import ClientSession
from tests.gateway.fix.side import LOGON
from tests.gateway.fix.text import order, wire
from tests.gateway.harness import config


async def reconnect(exchange, service, login, request, second_login):
    """Returns the first answer on the second connection."""
    loop, address = asyncio.get_running_loop(), host_and_port(exchange.addresses[service])
    with socket.create_connection(address) as old, socket.create_connection(address) as new:
        old.setblocking(False)
        new.setblocking(False)
        old.send(login)
        await exchange.handle_arrivals()
        await loop.sock_recv(old, 4096)
        old.send(request)
        old.shutdown(socket.SHUT_WR)
        new.send(second_login)
        answer = await loop.sock_recv(new, 4096)
        return answer, exchange.core.accounts[service, "GW"].open_count


async def test_fix_takes_the_order_and_then_the_logon(serve):
    messages = wire(LOGON, 1, "GW"), wire(order("a"), 2, "GW"), wire(LOGON, 3, "GW")
    answer, open_orders = await reconnect(await serve(), "fix", *messages)
    assert b"\x0135=A\x01" in answer
    assert open_orders == 1


async def test_cancel_on_disconnect_still_cancels(serve):
    exchange = await serve(config("cancel-on-disconnect = true"))
    login = ClientSession("GW", "", 0, sequence=0).login
    new = ouch42.EnterOrder("a", "B", 100, "ZVZZT", 100_000, 99998, "", "Y", "A", "N", 0, "N")
    request = soup.frame(soup.UnsequencedData(ouch42.inbound.encode(new)))
    _, open_orders = await reconnect(exchange, "ouch42", login, request, login)
    assert (open_orders, exchange.core.accounts["ouch42", "GW"].stream.count) == (0, 3)
