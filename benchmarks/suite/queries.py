"""Queries and catch-ups on a day of 10 N messages, against one of N.

Each is the first of its day, so no index exists yet. Times are CPU time of the loop's thread.
"""

import asyncio
import gc
from collections.abc import Awaitable, Callable, Iterator
from dataclasses import replace
from functools import partial
from time import thread_time_ns, time_ns
from urllib.request import ProxyHandler, Request, build_opener

import structlog.testing
import uvloop

from bellcross.exchange.config.file import load_config, parse_config
from bellcross.exchange.server import collector
from bellcross.exchange.server.exchange import Exchange
from bellcross.protocol import otto, ouch42, soup
from bellcross.protocol.fix import tags
from bellcross.protocol.fix.outbox import Outbox
from benchmarks.measure import Figure, Plan, Ratio

_TEN = 100_000
_OLD = 100  # Orders that are entered first and filled last.
_READ = 1000  # Messages in one input.
_MAX_EVENTS = 10_000  # Of one order.

_Query = Callable[[Exchange], Awaitable[None]]
_Build = Callable[[Exchange, int], None]

_WITH_SERIES = """
clock = {start = "10:00:00", speed = 0}
any-login = {}
symbols.ZVZZT.previous-close = 10
series.CALL = {underlying = "ZVZZT", expiry = 2030-01-18, strike = 10, type = "call"}
"""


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
    cases = {title: (_build_day, query) for title, query in QUERIES.items()} | OTHER_DAYS
    for title, (build, query) in cases.items():
        with structlog.testing.capture_logs():
            few, many = (uvloop.run(_measure(size, build, query)) for size in (small, 10 * small))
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


def _send(exchange: Exchange, protocol: str, name: str, packets: list[bytes]) -> None:
    account = exchange.driver.login(protocol, name)
    for at in range(0, len(packets), _READ):
        exchange.driver.receive(account, b"".join(packets[at : at + _READ]))


def _build_day(exchange: Exchange, size: int) -> None:
    """A third of its orders rest at one price, and the filled orders are among the oldest."""
    send = partial(_send, exchange, "ouch42")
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


def _build_fix_day(exchange: Exchange, size: int) -> None:
    """Its first order is filled at once, and the others rest."""
    sent: list[bytes] = []
    out, now_ns = Outbox(sent.append), time_ns()
    out.address("A", "INET")
    out.send(tags.LOGON, "98=0\x01108=0\x01", now_ns)
    for number in range(size // 2):
        body = (
            f"11={number}|21=1|55=ZVZZT|54={2 if number == 1 else 1}|38=100|40=2|44=10|9140=Y|47=A|"
        )
        out.send(tags.NEW_ORDER, body.replace("|", "\x01"), now_ns)
    _send(exchange, "flite", "A", sent)


def _build_options_day(exchange: Exchange, size: int) -> None:
    """Its first order is filled at once, and the others rest."""
    bid = otto.NewOrderShort("", 1, "", "N", "N", "B", "L", 2_000_000, 1, "D", "C", "N", 0, "N", 1)
    orders = (replace(bid, cl_ord_id=str(n), side="S" if n == 1 else "B") for n in range(size // 2))
    packets = [soup.frame(soup.UnsequencedData(otto.inbound.encode(one))) for one in orders]
    _send(exchange, "otto", "A", packets)


def _build_closing_day(exchange: Exchange, size: int) -> None:
    _build_day(exchange, size)
    if error := exchange.day.scripts.play_now("symbol ZVZZT\norder S sell 5000 moc").error:
        raise RuntimeError(error)


_BREAK = partial(_http, "/v1/script", "break 1")
OTHER_DAYS: dict[str, tuple[_Build, _Query]] = {
    "`break` of the oldest trade on FIX": (_build_fix_day, _BREAK),
    "`break` of the oldest options trade": (_build_options_day, _BREAK),
    "GET /v1/crosses/ZVZZT with an on-close order": (
        _build_closing_day,
        QUERIES["GET /v1/crosses/ZVZZT"],
    ),
}


async def _measure(size: int, build: _Build, query: _Query) -> tuple[int, int]:
    """The time of the loop's turns while the query runs, and that of the longest."""
    config = parse_config(_WITH_SERIES) if build is _build_options_day else load_config("ci")
    async with Exchange(config.on_any_ports()) as exchange:
        build(exchange, size)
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
