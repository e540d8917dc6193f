"""The fixture and `bellcross ctl`, used as a bot's project would use them."""

import asyncio
import sys
from asyncio.subprocess import PIPE, STDOUT

SAMPLE = """
from bellcross import OuchClient


async def test_an_order_fills_in_the_reopening_cross(bellcross):
    async with OuchClient.connect(bellcross.addresses()["ouch42"], "bot") as bot:
        order = await bot.buy("ZVZZT", 100, "10.05")
        bellcross.script("symbol ZVZZT", "halt", "order S sell 100@10.05", "resume")
        bellcross.script("expect cross 100@10.05", f"expect bot:{order.token} state=filled")
        await order.wait()
        assert order.filled == 100
"""
FAILING = """
def test_wrong(bellcross):
    assert bellcross.orders() == []
    bellcross.script("symbol AAPL", "order S sell 100@200", "expect S state=filled")
"""


async def python(folder, *arguments):
    process = await asyncio.create_subprocess_exec(
        sys.executable, "-m", *arguments, cwd=folder, stdout=PIPE, stderr=STDOUT
    )
    output = (await process.communicate())[0].decode()
    return process.returncode, output


async def test_each_test_gets_a_clean_exchange_and_a_failure_its_timeline(tmp_path):
    (tmp_path / "test_bot.py").write_text(SAMPLE + FAILING)
    _, output = await python(tmp_path, "pytest", "--asyncio-mode=auto", "-p", "no:hypothesispytest")
    assert "1 failed, 1 passed" in output
    assert "S accepted at 200.00" in output.partition("bellcross timeline")[2]


async def test_ctl(exchange, tmp_path):
    ctl = ["bellcross.exchange", "ctl", "--control", exchange.addresses["control"]]
    status, output = await python(tmp_path, *ctl, "-s", "aapl", "halt")
    assert (status, "AAPL halted" in output) == (0, True)
    status, output = await python(tmp_path, *ctl, "expect trading trading")
    assert (status, "found halted" in output) == (1, True)
