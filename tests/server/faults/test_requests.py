"""Faults on requests, and the exchange's own cancels, as each protocol's client sees them."""

import asyncio
from contextlib import AsyncExitStack

import pytest

from bellcross.clients import ClientError, OrderRejected, reports
from bellcross.clients.control import Control, ControlError
from bellcross.clients.fix import FixClient
from bellcross.clients.order_client import OrderClient
from bellcross.exchange.config import fault
from bellcross.exchange.config.file import parse_config
from bellcross.exchange.gateway import reject_codes
from bellcross.exchange.gateway.registry import OPTIONS_PROTOCOLS, PROTOCOLS
from tests.journal.conftest import crash, folder, kept_in
from tests.journal.test_salvage import salvage

__all__ = ["crash", "folder", "salvage"]

OPTIONS = """
clock = {start = "10:00:00", speed = 0}
any-login = {}
series.XYZ-C50 = {underlying = "XYZ", type = "call", strike = "50", expiry = "2030-01-18"}
"""
FIX = {"fix": "inet", "flite": "flite", "options_fix": "options"}
WITH_CHANGES = [name for name in PROTOCOLS if name != "rash"]


class Trader:
    def __init__(self, exchange, client, protocol):
        self.control = Control(exchange.addresses["control"]).aio
        self.client = client
        self.symbol = "ZVZZT"
        if protocol in OPTIONS_PROTOCOLS:
            (contract,) = exchange.core.options_ports.contracts
            self.symbol = contract.symbol

    async def buy(self, shares=100):
        return await self.client.buy(self.symbol, shares, "10.00")

    async def next(self, *kinds):
        async with asyncio.timeout(10):
            return await anext(one async for one in self.client if isinstance(one, kinds))


@pytest.fixture
async def trader(serve):
    async with AsyncExitStack() as stack:

        async def connect(protocol, *faults, exchange=None):
            if exchange is None:
                config = parse_config(OPTIONS, "x") if protocol in OPTIONS_PROTOCOLS else "ci"
                exchange = await serve(config, faults=faults)
            address = exchange.addresses[protocol]
            if protocol in FIX:
                client = await FixClient.connect(address, "GW", dialect=FIX[protocol], resume=0)
            else:
                client = OrderClient._create(protocol, address, "GW", "", 10, 0)
                await client._open(protocol == "otto")  # It needs the directory.
            stack.push_async_callback(client.close)
            return Trader(exchange, client, protocol)

        yield connect


def fields(report, *tags):
    return tuple(report.raw.tags.get(tag) for tag in tags)


@pytest.mark.parametrize(
    ("protocol", "code", "wanted"),
    [
        ("ouch42", "H", "H"),
        ("ouch42", "h", "h"),
        ("ouch50", "0x0021", 33),
        ("ouch50", "7", 7),
        ("rash", "G", "G"),
        ("flite", "T", ("T", None, None)),
        ("fix", "H", ("H", "7", None)),
        ("options_fix", "stale-order", ("Stale Order", None, "8")),
        ("options_fix", "2", ("NOT OPEN FOR TRADING", None, "2")),
        ("otto", "104", 104),
    ],
)
async def test_a_valid_order_is_rejected_with_the_code(trader, protocol, code, wanted):
    gw = await trader(protocol, f"reject account=GW code={code} times=1")
    with pytest.raises(OrderRejected):
        await gw.buy()
    told = await gw.next(reports.Rejected)
    assert (fields(told, 58, 22204, 103) if protocol in FIX else told.code) == wanted
    await gw.control.script(f"expect GW:{told.token} state=rejected reason=fault")
    assert (await gw.buy()).open == 100
    assert [one.hits for one in await gw.control.faults()] == [1]


@pytest.mark.parametrize("protocol", ["ouch42", "otto"])
async def test_an_invalid_order_keeps_its_own_reject_and_is_not_counted(trader, protocol):
    gw = await trader(protocol, "reject times=1")
    with pytest.raises(OrderRejected, match="price"):
        await gw.client.buy(gw.symbol, 100, "10.001")
    with pytest.raises(OrderRejected, match=r"other|not allowed"):
        await gw.buy()


@pytest.mark.parametrize("protocol", WITH_CHANGES)
async def test_a_rejected_cancel_leaves_the_order(trader, protocol):
    gw = await trader(protocol, "reject-cancel times=1")
    order = await gw.buy()
    with pytest.raises(ClientError):
        await order.cancel()
    told = await gw.next(reports.CancelRejected, reports.Rejected)
    if protocol in FIX:
        assert fields(told, 434, 102, 39, 41) == ("1", "0", "0", order.token)
    elif protocol == "otto":
        assert (told.raw.reject_msg_type, told.raw.reject_code) == ("C", 109)
    else:
        assert type(told.raw).__name__ == "CancelReject"
    await gw.control.script(f"expect GW:{order.token} state=live open=100")
    await order.cancel()
    assert order.state == "cancelled"


@pytest.mark.parametrize("protocol", WITH_CHANGES)
async def test_a_rejected_replace_leaves_the_order(trader, protocol):
    code = {"ouch50": "7", "otto": "104", "options_fix": "3"}.get(protocol, "H")
    gw = await trader(protocol, f"reject-replace service={protocol} code={code} times=1")
    order = await gw.buy()
    with pytest.raises(ClientError):
        await order.replace(200)
    told = await gw.next(reports.CancelRejected, reports.Rejected)
    if protocol in FIX:
        assert fields(told, 434, 102 if protocol == "options_fix" else 58) == ("2", code)
    else:
        assert str(told.code) == code
    await gw.control.script(f"expect GW:{order.token} state=live open=100")
    await order.replace(300)
    assert order.open == 300


@pytest.mark.parametrize("protocol", PROTOCOLS)
async def test_an_ignored_request_has_no_answer_and_no_effect(trader, protocol):
    gw = await trader(protocol, "ignore request=order times=1", "ignore request=cancel")
    lost = asyncio.create_task(gw.buy(1))
    order = await asyncio.create_task(gw.buy(2))
    unheard = asyncio.create_task(order.cancel())
    await asyncio.create_task(gw.buy(3))
    assert [one.open for one in await gw.control.orders(account="GW")] == [2, 3]
    assert [one.hits for one in await gw.control.faults()] == [1, 1]
    assert lost.cancel()
    assert unheard.cancel()


async def outcomes(gw, count):
    found = await asyncio.gather(*[gw.buy() for _ in range(count)], return_exceptions=True)
    return [isinstance(one, OrderRejected) for one in found]


async def test_a_journal_goes_on_with_the_same_draws(serve, trader, folder, crash):
    text = "reject rate=0.5 seed=3 times=14"
    whole = await outcomes(await trader("ouch42", text), 60)
    first = await serve(kept_in(folder, faults=(text,)))
    before = await outcomes(await trader("ouch42", exchange=first), 15)
    again = await serve(kept_in(crash(first), first.config))
    assert before + await outcomes(await trader("ouch42", exchange=again), 45) == whole
    assert 0 < sum(before) < sum(whole) == 14


async def test_a_salvage_does_not_bring_back_a_spent_fault(serve, trader, folder, salvage):
    first = await serve(kept_in(folder, faults=("reject times=1", "reject-cancel")))
    assert await outcomes(await trader("ouch42", exchange=first), 2) == [True, False]
    gw = await trader("ouch42", exchange=await salvage(first))
    assert await outcomes(gw, 1) == [False]
    assert [one.hits for one in await gw.control.faults()] == [0]


@pytest.mark.parametrize(
    ("text", "error"),
    [
        ("reject service=ouch42 code=Q", "ouch42 has no code 'Q' for reject: it has C, D, H"),
        ("reject service=ouch50 code=H", "ouch50 has no code 'H'"),
        ("reject service=fix code=F", "fix has no code 'F'"),
        ("reject code=999", "no protocol has the code '999'"),
        ("reject-cancel service=rash", "rash has no message that rejects a cancel"),
        ("reject-replace service=rash", "rash has no message that rejects a replace"),
        ("reject-cancel service=ouch42 code=H", "Cancel Reject has no code"),
        ("ignore service=itch", "a service that takes orders"),
    ],
)
def test_what_a_protocol_cannot_say_is_refused(text, error):
    with pytest.raises(ValueError, match=error):
        fault.parse(text)


async def test_a_code_must_suit_a_protocol_that_the_account_speaks(trader):
    gw = await trader("ouch50")
    with pytest.raises(ControlError, match="ouch50 has no code 'H'"):
        await gw.control.inject("reject account=GW code=H")
    await gw.control.inject("reject code=H")
    assert (await gw.buy()).open == 100


def test_each_protocol_has_its_codes():
    assert set(reject_codes.CODES) == set(PROTOCOLS)


@pytest.mark.parametrize("protocol", PROTOCOLS)
async def test_the_exchange_cancels_with_the_protocols_code(trader, protocol):
    gw = await trader(protocol)
    wanted = {"supervisory": "S", "regulatory": "D", "system": "Z", "timeout": "T", "user": "U"}
    if protocol == "otto":
        wanted |= {"system": "S", "timeout": "S"}
    elif protocol == "options_fix":
        wanted = {name: name.upper() for name in wanted} | {"user": "CANCELLED BY RECEIVER"}
    for name, code in wanted.items():
        id = f"GW:{(await gw.buy()).token}"
        await gw.control.script(f"cancel {id} reason={name}", f"expect {id} reason={name}")
        assert (await gw.next(reports.Canceled)).code == code
