"""Queries and catch-ups on a day of 10 N messages, against one of N.

Each is the first of its day, so no index exists yet. Times are CPU time of the loop's thread.
"""

import asyncio
import gc
from collections.abc import Awaitable, Callable, Iterator
from dataclasses import replace
from functools import partial
from time import thread_time_ns
from urllib.request import ProxyHandler, Request, build_opener

import structlog.testing
import uvloop

from benchmarks.measure import Figure, Plan, Ratio
from exchange import collector
from exchange.config_file import load_config
from exchange.server import Exchange
from protocol import ouch42, soup

_TEN = 100_000
_OLD = 100  # Orders that are entered first and filled last.
_READ = 1000  # Messages in one input.
_MAX_EVENTS = 10_000  # Of one order.

_Query = Callable[[Exchange], Awaitable[None]]


def _request(exchange: Exchange, path: str, body: str | None) -> None:
    url = f"http://{exchange.addresses['control']}{path}"
    with build_opener(ProxyHandler({})).open(Request(url, body.encode() if body else None)) as got:
        got.read()


async def _http(path: str, body: str | None, exchange: Exchange) -> None:
    await asyncio.to_thread(_request, exchange, path, body)


async def _drop_login(exchange: Exchange) -> None:
    host, _, port = exchange.addresses["drop"].rpartition(":")
    reader, writer = await asyncio.open_connection(host, int(port))
    writer.write(soup.frame(soup.LoginRequest("A", "", "", "0".rjust(20))))
    if (await reader.readexactly(3))[2:] != b"A":
        raise RuntimeError("the DROP login was refused")
    writer.close()


_PATHS = """
    /v1/trades /v1/trades?limit=10000 /v1/orders /v1/orders?limit=10000 /v1/orders?state=live
    /v1/orders?state=rejected /v1/orders?symbol=AAPL /v1/orders?account=B&state=live /v1/orders/A:0
    /v1/orders/B:long /v1/fills?limit=10000 /v1/fills?symbol=AAPL /v1/indicators/ZVZZT
    /v1/timeline?limit=10000 /v1/books/ZVZZT /v1/books/ZVZZT?account=A&hidden=true
    /v1/crosses/ZVZZT /v1/positions /v1/routes /v1/sessions /dashboard/frame?symbol=ZVZZT
    /dashboard/frame?account=C /dashboard/window?symbol=ZVZZT&first=1&last=999999999
    /dashboard/why?id=A:0 /dashboard/why?symbol=ZVZZT&match=1
    /dashboard/why?symbol=ZVZZT&reference=2
"""
_SCRIPTS = {
    "100 lines of `expect` on the oldest order": "expect A:0 state=live\n" * 100,
    "10 lines of `expect` on an order with many fills": "expect B:long state=live\n" * 10,
    "`cancel` of the oldest order": "cancel A:0",
    "`break` of the oldest trade": "break 1",
}
QUERIES: dict[str, _Query] = {
    **{f"GET {path}": partial(_http, path, None) for path in _PATHS.split()},
    **{title: partial(_http, "/v1/script", text) for title, text in _SCRIPTS.items()},
    "The first DROP login": _drop_login,
}


def run(plan: Plan) -> Iterator[Ratio | Figure]:
    small = max(plan.operations // 10, 4 * _OLD)
    for title, query in QUERIES.items():
        with structlog.testing.capture_logs():
            few, many = (uvloop.run(_measure(size, query)) for size in (small, 10 * small))
        day = f"after {10 * small:,} messages"
        yield Ratio(f"{title} {day}, against {small:,}", "us", [many[0] / 1e3], [few[0] / 1e3])
        yield Figure(f"{title} {day}: the loop's longest turn", "us", [many[1] / 1e3])


def _enter(token: object, side: str, shares: int, price: int) -> ouch42.EnterOrder:
    return ouch42.EnterOrder(
        str(token), side, shares, "ZVZZT", price, 99999, "", "Y", "A", "N", 0, "N"
    )


def _packet(message: ouch42.EnterOrder | ouch42.CancelOrder) -> bytes:
    return soup.frame(soup.UnsequencedData(ouch42.inbound.encode(message)))


def _copies(message: ouch42.EnterOrder | ouch42.CancelOrder, tokens: range) -> list[bytes]:
    packet = _packet(message)
    return [packet[:4] + b"%-14d" % token + packet[18:] for token in tokens]


def _build_day(exchange: Exchange, size: int) -> None:
    """A third of its orders rest at one price, and the filled orders are among the oldest."""

    def send(name: str, packets: list[bytes]) -> None:
        account = exchange.driver.login("ouch42", name)
        for at in range(0, len(packets), _READ):
            exchange.driver.receive(account, b"".join(packets[at : at + _READ]))

    fills = min(size // 20, _MAX_EVENTS)
    orders = (size - fills - _OLD) * 3 // 5
    resting = _enter("", "B", 100, _TEN - 100)
    send("C", [])
    send("A", _copies(resting, range(1)))
    send("A", _copies(replace(resting, price=_TEN), range(1, _OLD + 1)))
    send("B", [_packet(_enter("long", "S", fills + 1, _TEN + 100))])
    send("A", _copies(_enter("", "B", 1, _TEN + 100), range(size, size + fills)))
    send("A", _copies(resting, range(_OLD + 1, orders)))
    send("A", _copies(ouch42.CancelOrder("", 0), range(orders // 3, orders)))
    send("B", [_packet(_enter("sweep", "S", 100 * _OLD, _TEN))])


async def _measure(size: int, query: _Query) -> tuple[int, int]:
    """The time of the loop's turns while the query runs, and that of the longest."""
    async with Exchange(load_config("ci").on_any_ports()) as exchange:
        _build_day(exchange, size)
        await _http("/healthz", None, exchange)
        gc.collect()
        with collector.young_only():
            asked = asyncio.ensure_future(query(exchange))
            start = last = thread_time_ns()
            longest = 0
            while not asked.done():
                await asyncio.sleep(0)
                turn, last = thread_time_ns() - last, thread_time_ns()
                longest = max(longest, turn)
                if turn < 100_000:  # Nothing else ran, and spinning would count as work.
                    await asyncio.wait([asked], timeout=0.001)
            asked.result()
            return last - start, longest
