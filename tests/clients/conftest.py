import asyncio

import pytest

from bellcross.clients import OuchClient
from bellcross.protocol import ouch42, ouch50
from tests.clients.mocks import SoupServer


class Exchange42(SoupServer):
    """Lets a test speak of requests and answers without minding the version."""

    version, wire = "4.2", ouch42

    def connect(self, **options):
        return OuchClient.connect(self.address, "bot", "pw", version=self.version, **options)

    async def during(self, call):
        """Starts a call, and returns its task and the request that it sent."""
        return asyncio.ensure_future(call), await self.request()

    async def request(self):
        return self.wire.inbound.decode(await self.received.get())

    async def rest(self, call):
        task, request = await self.during(call)
        self.say(self.accepted(request))
        return await task

    def size(self, request):
        return request.shares

    def accepted(self, m, state="L"):
        order = m.token, m.side, m.shares, m.stock, m.price, m.time_in_force, "FIRM", m.display
        return ouch42.Accepted(1, *order, 77, "A", "N", 0, "N", state, " ")

    def replaced(self, m, shares):
        order = m.replacement_token, "B", shares, "AAPL", m.price, m.time_in_force, "FIRM", "Y"
        return ouch42.Replaced(1, *order, 78, "A", "N", 0, "N", "L", m.existing_token, " ")

    def rejected(self, m):
        return ouch42.Rejected(1, getattr(m, "token", None) or m.replacement_token, "H")

    def executed(self, order, shares, price):
        return ouch42.Executed(1, order.token, shares, price, "A", 9)

    def about(self, order, name, *fields):
        return getattr(ouch42, name)(1, order.token, *fields)


class Exchange50(Exchange42):
    version, wire = "5.0", ouch50

    def on_message(self, data):
        if data == b"Q":
            self.say(ouch50.AccountQueryResponse(1, 41 + len(self.stream)))
        else:
            super().on_message(data)

    def size(self, request):
        return request.quantity

    def accepted(self, m, state="L"):
        order = m.user_ref_num, m.side, m.quantity, m.symbol, m.price, m.time_in_force, m.display
        return ouch50.Accepted(1, *order, 77, "A", "N", "N", state, m.cl_ord_id)

    def replaced(self, m, shares):
        order = m.orig_user_ref_num, m.user_ref_num, "B", shares, "AAPL", m.price, "0", "Y"
        return ouch50.Replaced(1, *order, 78, "A", "N", "N", "L", m.cl_ord_id)

    def rejected(self, m):
        return ouch50.Rejected(1, m.user_ref_num, 7, m.cl_ord_id)

    def executed(self, order, shares, price):
        return ouch50.Executed(1, int(order.token), shares, price, "A", 9)

    def about(self, order, name, *fields):
        return getattr(ouch50, name)(1, int(order.token), *fields)


@pytest.fixture(params=["4.2", "5.0"])
async def exchange(request):
    async with {"4.2": Exchange42, "5.0": Exchange50}[request.param]() as server:
        yield server


@pytest.fixture
async def client(exchange):
    async with exchange.connect() as connected:
        yield connected


@pytest.fixture
async def order(exchange, client):
    return await exchange.rest(client.buy("AAPL", 500, "200.05"))
