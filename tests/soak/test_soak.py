"""A tiny soak passes, and each of its checks fails when it should."""

import subprocess
import sys
from pathlib import Path

import pytest

from bellcross.clients import Feed
from bellcross.exchange.tools.load.load import Load
from bellcross.exchange.tools.load.plan import Plan
from tests.soak import accounts, memory
from tests.soak.crowd import STOCKS
from tests.soak.findings import Finding
from tests.soak.server import Server
from tests.soak.soak import LEAST
from tests.soak.subscriber import Subscriber


@pytest.fixture
async def server(serve):
    return Server(0, (await serve()).addresses)


def test_a_tiny_soak():
    command = [sys.executable, "-m", "tests.soak", str(LEAST)]
    done = subprocess.run(command, cwd=Path(__file__).parents[2], capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")
    assert "6 subscribers match" in done.stdout


async def test_an_order_that_no_client_knows_of_is_found(server):
    load = Load(Plan("ouch42", server.addresses["ouch42"], ["A"], STOCKS))
    await load.open()
    load.listen()
    await load.send(200)
    results = {"A": await load.finish()}
    assert await accounts.check_exchange(server, results)
    await server.control.script("symbol ZVZZT", "order X buy 100@9.00")
    with pytest.raises(Finding, match="accepted orders"):
        await accounts.check_exchange(server, results)
    results["A"].orders.cancelled -= 1
    with pytest.raises(Finding, match="A's orders"):
        accounts.check_client("A", results["A"])


@pytest.mark.parametrize(
    ("missed", "found"),
    [(["cancel A"], "buy levels"), (["cancel A", "order C buy 100@9.00"], "buy queue")],
)
async def test_a_stale_book_is_found(server, missed, found):
    subscriber = Subscriber("it", "itch", await Feed.tcp(server.addresses["itch"]))
    subscriber.read()
    await server.control.script("symbol ZVZZT", "order A buy 100@9.00", "order B buy 100@9.00")
    await subscriber.reach((await server.metrics("feed_messages_total"))["itch"])
    await subscriber.close()
    assert subscriber.compare(await server.control.book("ZVZZT")) == 2
    await server.control.script(*missed)
    with pytest.raises(Finding, match=found):
        subscriber.compare(await server.control.book("ZVZZT"))


def test_growth_that_tokens_do_not_explain_is_found():
    first = memory.Sample(0, 70 * memory.MB, 0, 0)
    last = memory.Sample(10**6, 120 * memory.MB, 500_000, 50 * memory.MB)
    assert memory.check(first, last, 0).endswith("100 bytes a token")
    with pytest.raises(Finding, match=r"beyond 49\.0 MB"):
        memory.check(first, last._replace(allowed=48 * memory.MB), memory.MB)
