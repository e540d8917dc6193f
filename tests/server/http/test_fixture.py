"""The fixture and `bellcross ctl`, used as a bot's project would use them."""

import asyncio
import re
import sys
from asyncio.subprocess import PIPE, STDOUT
from pathlib import Path

import pytest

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
import socket


def test_wrong(bellcross):
    assert bellcross.orders() == []
    with socket.create_connection(bellcross.addresses()["ouch42"].split(":")) as raw:
        raw.sendall(bytes(2))
        raw.recv(1)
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
    timeline, _, log = output.partition("bellcross timeline")[2].partition("warnings and errors")
    assert "ouch42 connection closed: a SoupBinTCP packet has length 0" in timeline
    assert ("has length 0" in log, "[info" in log) == (True, False)
    assert "--day" not in output


async def test_a_failure_names_its_day_of_the_journal(tmp_path, monkeypatch):
    monkeypatch.setenv("BELLCROSS_JOURNAL", str(tmp_path / "day"))
    (tmp_path / "test_bot.py").write_text(SAMPLE + FAILING)
    _, output = await python(tmp_path, "pytest", "--asyncio-mode=auto", "-p", "no:hypothesispytest")
    assert "bellcross journal DIR --day 3" in output  # Start-up, and then two tests.
    assert b"order S sell" in (tmp_path / "day/day-000003.journal").read_bytes()


async def test_ctl(exchange, tmp_path):
    ctl = ["bellcross.exchange", "ctl", "--control", exchange.addresses["control"]]
    status, output = await python(tmp_path, *ctl, "-s", "aapl", "halt")
    assert (status, "AAPL halted" in output) == (0, True)
    status, output = await python(tmp_path, *ctl, "expect trading trading")
    assert (status, "found halted" in output) == (1, True)


MARKED = """
import pytest
from bellcross import OrderRejected, OuchClient

pytestmark = pytest.mark.bellcross(start="15:00:00", accounts={"GW": {"max_shares": 10}})


def test_module(bellcross):
    assert bellcross.clock().time.startswith("15:00:00")
    assert [one.symbol for one in bellcross.symbols()] == ["MINE"]


@pytest.mark.bellcross(start="11:00:00", accounts={"GW": {"cancel_on_disconnect": True}})
async def test_nearest_wins(bellcross):
    assert bellcross.clock().time.startswith("11:00:00")
    async with OuchClient.connect(bellcross.addresses()["ouch42"], "gw") as gw:
        await gw.buy("MINE", 10, "10")
        with pytest.raises(OrderRejected):
            await gw.buy("MINE", 11, "10")
    assert [one.state for one in bellcross.orders()] == ["rejected", "cancelled"]


@pytest.mark.bellcross(strat="11:00:00")
def test_unknown_key(bellcross): ...


@pytest.mark.bellcross(rulebook="old")
def test_bad_value(bellcross): ...
"""


@pytest.mark.parametrize("place", [".", "tests"], ids=["beside the ini", "in the working folder"])
async def test_markers_choose_the_market_and_the_ini_file_its_config(tmp_path, place):
    (tmp_path / "tests").mkdir()
    (tmp_path / "pytest.ini").write_text("[pytest]\nbellcross_config = my.toml\nasyncio_mode=auto")
    (tmp_path / place / "my.toml").write_text(
        "clock.speed = 0\nclock.start = '10:00:00'\n[any-login]\n[symbols.MINE]"
    )
    (tmp_path / "tests/test_bot.py").write_text(MARKED)
    flags = ["--strict-markers", "-p", "no:hypothesispytest"]
    _, output = await python(tmp_path / "tests", "pytest", *flags)
    assert "2 passed, 2 errors" in output, output
    assert "not 'strat'" in output
    assert "rulebook: 'old' is not one of" in output


def write_recipes(folder):
    """Writes the manual's tests of the marker and of `within=`, and returns how many they are."""
    page = (Path(__file__).parents[3] / "docs/testing.md").read_text()
    headings = ["Choosing the market", "Waiting for the bot"]
    for number, heading in enumerate(headings):
        recipe = re.search(f"## {heading}.*?```python\n(.*?)```", page, re.S)[1]
        (folder / f"test_recipe_{number}.py").write_text(recipe)
    return len(headings)


async def test_the_recipes_pass(tmp_path):
    count = write_recipes(tmp_path)
    _, output = await python(tmp_path, "pytest", "--asyncio-mode=auto", "-p", "no:hypothesispytest")
    assert f"{count} passed" in output, output
