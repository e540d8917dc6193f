"""Limits of docs/limits.md that no feature's own tests reach."""

import asyncio
import json
import re
import resource
from pathlib import Path
from types import SimpleNamespace

import pytest

from bellcross.clients.control import Control, ControlError
from bellcross.exchange.common.stream import Store, Stream
from bellcross.exchange.config.model import Limits
from bellcross.exchange.core import live_sender as sender
from bellcross.exchange.engine.engine import MAX_STRATEGIES, MAX_SYMBOLS, MAX_VENUES
from bellcross.exchange.server.http.connection_limiter import MAX_CONNECTIONS
from bellcross.exchange.server.market_data.glimpse import Snapshots
from bellcross.protocol import soup_lines
from bellcross.protocol.fix import framing
from tests.soak.server import child

PAGE = (Path(__file__).parents[2] / "docs/limits.md").read_text(encoding="utf-8")


async def test_control_connections(serve, sockets, causes):
    exchange = await serve()
    address = exchange.addresses["control"]
    idle = [await sockets.connect(address) for _ in range(MAX_CONNECTIONS)]
    with pytest.raises(ControlError, match="limit of 256 control connections") as refusal:
        await Control(address).aio.clock()
    assert (refusal.value.status, len(causes())) == (503, 1)
    await idle[0].write(b"GET /healthz HTTP/1.0\r\nHost: localhost\r\n\r\n")
    assert await idle[0].packet() is None
    assert b" 200 OK" in idle[0].unread
    assert (await Control(address).aio.clock()).paused


@pytest.mark.parametrize(
    ("statement", "limit"), [("venue V{}", MAX_VENUES), ("strategy s{}", MAX_STRATEGIES)]
)
async def test_what_scripts_add(serve, statement, limit):
    control = Control((await serve()).addresses["control"]).aio
    with pytest.raises(ControlError, match=f"at most {limit:,} ") as refusal:
        await control.script(*map(statement.format, range(limit)))
    assert refusal.value.line > limit * 0.9


async def test_those_who_left_do_not_wait_for_a_snapshot():
    store = Store()
    snapshots, stayed, heard = Snapshots(Stream(store)), Stream(store), asyncio.Queue()
    snapshots.request(stayed, store)
    stayed.followers.append(heard.put_nowait)
    for _ in range(100):
        snapshots.request(Stream(store), store)
    assert len(snapshots._waiting) == 2
    assert (await heard.get())[3:4] == b"G"


@pytest.mark.parametrize(("hard", "room"), [(128, 32), (4096, None)])
async def test_connections_are_refused_before_files_run_out(sockets, hard, room):
    def few_files():
        resource.setrlimit(resource.RLIMIT_NOFILE, (128, hard))

    pipes = {"stderr": asyncio.subprocess.PIPE, "preexec_fn": few_files}
    async with child("serve", "ci", "--any-ports", **pipes) as server:
        running = SimpleNamespace(addresses=json.loads(await server.stdout.readline()))
        links = [await sockets.login(running, service="itch") for _ in range(130)]
        assert sum(link.answer is not None for link in links) == (room or 130)
        assert (b"ulimit -n" in await server.stderr.readline()) == bool(room)


@pytest.mark.parametrize(
    ("row", "limit"),
    {
        "TCP connections": Limits().connections,
        "Accounts,": Limits().accounts,
        "Open orders": Limits().open_orders,
        "Messages sent": Limits().messages,
        "A SoupTCP line": soup_lines.MAX_LINE,
        "A FIX message": framing.MAX_BODY_BYTES,
        "Symbols": MAX_SYMBOLS,
        "Away venues": MAX_VENUES,
        "Routes by name": MAX_STRATEGIES,
        "Control connections": MAX_CONNECTIONS,
        "Scripts' orders": sender.MAX_ORDERS,
        "Scripts' ports": sender.MAX_PORTS,
    }.items(),
)
def test_the_page_has_the_real_figure(row, limit):
    assert re.search(rf"^\| {row}[^|]*\| {limit:,}[ ,.] ?\D", PAGE, re.M)
