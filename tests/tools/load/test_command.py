"""`bellcross load` and the exchange, each as a process."""

import asyncio
import json
import signal
from asyncio.subprocess import PIPE
from time import monotonic_ns

import pytest
from typer.testing import CliRunner

from bellcross.clients.control import Control
from bellcross.exchange.cli import app
from bellcross.exchange.common.errors import InputError
from bellcross.exchange.tools.load.load import Load
from bellcross.exchange.tools.load.plan import Plan
from tests.soak.crowd import STOCKS
from tests.soak.server import child


@pytest.mark.parametrize("window", [10_000, 4], ids=["sent on time", "held back"])
async def test_a_stall_shows_in_every_operation_that_fell_due_in_it(window):
    async with child("serve", "ci", "--any-ports", stderr=PIPE) as server:
        address = json.loads(await server.stdout.readline())["ouch42"]
        load = Load(Plan("ouch42", address, ["A"], STOCKS, rate=1000, window=window, batch=1))
        await load.open()
        load.listen()
        server.send_signal(signal.SIGSTOP)
        sending = asyncio.create_task(load.send(400))
        await asyncio.sleep(0)
        began_ns = monotonic_ns()
        await asyncio.sleep(0.6)  # This is the stall.
        stall_us = (monotonic_ns() - began_ns) // 1000
        server.send_signal(signal.SIGCONT)
        await sending
        result = await load.finish()
    # The last fell due after 0.4 s. Timed from their sending, those held back would look quick.
    assert result.histogram_us[0][0] > stall_us - 400_000
    assert result.latency_us["max"] > stall_us - 20_000
    assert any("exchange could not keep up" in text for text in result.warnings) == (window == 4)
    assert result.errors == []


async def test_ctrl_c_cancels_the_orders_and_prints_the_result(exchange):
    control = Control(exchange.addresses["control"]).aio
    async with child(
        "load", exchange.addresses["fix"], "--protocol", "fix", "--duration", "1m"
    ) as it:
        while not await control.orders(state="live", limit=1):
            assert it.returncode is None
        it.send_signal(signal.SIGINT)
        printed = (await it.communicate())[0].decode()
    assert (it.returncode, exchange.core.open_orders()) == (0, 0)
    assert "0 rejected, 0 unaccounted for\nlatency     p50 " in printed


async def test_json(exchange):
    options = ["--connections", 3, "--rate", 0, "--count", 300, "--json"]
    async with child("load", exchange.addresses["ouch42"], *options) as it:
        result = json.loads((await it.communicate())[0])
    assert (result["connections"], result["operations"]["sent"], result["errors"]) == (3, 300, [])
    assert "understate a stall" in result["warnings"][0]


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--protocol sbe", "not one of ouch42"),
        ("--protocol otto", "needs a series"),
        ("--mix cancel=5", "no order"),
        ("--mix add=x", "needs a weight"),
        ("--symbols AAPL", "not a symbol and its price"),
        ("--duration 0s", "above zero"),
        ("--users A,A", "a different account"),
        ("", "is not an address"),
    ],
)
def test_bad_options(options, cause):
    error = CliRunner().invoke(app, ["load", "nowhere", *options.split()]).exception
    assert isinstance(error, InputError)
    assert cause in str(error)
