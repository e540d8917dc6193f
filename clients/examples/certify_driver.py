"""Takes the bundled clients through `bellcross certify`. Use it as a pattern for your own driver.

bellcross certify ouch42 --json | python -m bellcross.clients.examples.certify_driver
"""

import asyncio
import json
import sys
from collections.abc import AsyncIterator, Callable
from contextlib import AsyncExitStack
from decimal import Decimal
from functools import partial
from typing import Any

from bellcross import (
    BookBuilder,
    ClientError,
    Feed,
    FixClient,
    NoAnswer,
    Order,
    OrderRejected,
    OttoClient,
    OuchClient,
    RashClient,
    reports,
)

Event = dict[str, Any]

_CONNECT: dict[str, Callable[..., Any]] = {
    "ouch42": OuchClient.connect,
    "ouch50": partial(OuchClient.connect, version="5.0"),
    "rash": RashClient.connect,
    "flite": partial(FixClient.connect, dialect="flite"),
    "fix": FixClient.connect,
    "options_fix": partial(FixClient.connect, dialect="options"),
    "otto": OttoClient.connect,
    "itch_tcp": Feed.tcp,
    "itto_tcp": partial(Feed.tcp, channel="itto"),
}
_AWAITED = {
    "executed": reports.Executed,
    "canceled": reports.Canceled,
    "broken": reports.TradeBroken,
}


class Driver:
    """Carries out each instruction in turn, by the method that has its name."""

    def __init__(self, timeout: float = 3) -> None:
        self._timeout = timeout  # Short, so that a silent exchange is soon noticed.
        self._held = AsyncExitStack()
        self._applied = asyncio.Event()
        self.checklist = ""
        self.client: Any = None
        self.books = BookBuilder()
        self.orders: dict[str, Order] = {}  # This step's.
        self.reports: list[reports.Report] = []  # Those of this step that have been read.

    async def run(self, events: AsyncIterator[Event]) -> None:
        async with self._held:
            async for event in events:
                if event["event"] == "start":
                    self.checklist = event["checklist"]
                elif event["event"] == "step":
                    self.orders, self.reports = {}, []
                elif event["event"] == "instruction" and event["do"] not in ("idle", "recover"):
                    await getattr(self, "do_" + event["do"].replace("-", "_"))(event)

    async def do_connect(self, it: Event) -> None:
        login = [it["address"], it["backup"]], it["username"], it["password"]
        opening = _CONNECT[self.checklist](*login, timeout=self._timeout)
        self.client = await self._held.enter_async_context(opening)
        if isinstance(self.client, Feed):
            self._follow_feed()

    async def do_enter(self, it: Event) -> None:
        for_options = self.checklist in ("otto", "options_fix")
        cross = {"tif": "opg"} if for_options else {"type": "loo"}
        known = self.client.orders
        try:
            order = await self.client.enter(
                it["side"], it["symbol"], it["shares"], it["price"],
                **(cross if it["tif"] == "opening" else {}),
            )  # fmt: skip
        except OrderRejected:
            return
        except NoAnswer:  # The exchange may have it all the same, so it must not be entered anew.
            while not (new := [one for one in self.client.orders if one not in known]):
                await self._read_report()
            (order,) = new
        self.orders[it.get("order", "")] = order

    async def do_replace(self, it: Event) -> None:
        await self.orders[it["order"]].replace(it["open"], it["price"])

    async def do_cancel(self, it: Event) -> None:
        await self.orders[it["order"]].cancel()

    async def do_await(self, it: Event) -> None:
        kind = _AWAITED[it["report"]]
        while sum(isinstance(one, kind) for one in self.reports) < it["count"]:
            await self._read_report()

    async def _read_report(self) -> None:
        report = await anext(self.client)
        # The order of a break may be finished, and so unknown to the client.
        if report.order in self.orders.values() or isinstance(report, reports.TradeBroken):
            self.reports.append(report)

    async def do_follow_up(self, it: Event) -> None:
        shares = self.open() if it["shares"] == "open" else self.position()
        price = self.last_price() if it["price"] == "last" else it["price"]
        await self.do_enter(it | {"shares": shares, "price": price})

    def open(self) -> int:
        return sum(order.open for order in self.orders.values())

    def position(self) -> int:
        broken = {one.match_number for one in self.reports if isinstance(one, reports.TradeBroken)}
        return sum(fill.shares for fill in self.fills() if fill.match_number not in broken)

    def last_price(self) -> Decimal:
        return self.fills()[-1].price

    def fills(self) -> list[reports.Executed]:
        return [one for one in self.reports if isinstance(one, reports.Executed)]

    async def do_join(self, it: Event) -> None:
        opening = Feed.multicast(
            [it["mold"], it["mold_b"]], it["rerequest"], interface=it["interface"],
            channel="itto" if self.checklist == "itto" else "itch",
        )  # fmt: skip
        self.client = await self._held.enter_async_context(opening)
        self._follow_feed()
        await send_line(it["address"], "ready")

    def _follow_feed(self) -> None:
        """Reads the feed from now on, since a Feed recovers only while it is read."""

        async def read() -> None:
            async for message in self.client:
                self.books.apply(message)
                self._applied.set()

        self._reading = asyncio.create_task(read())
        self._reading.add_done_callback(lambda _: self._applied.set())
        self._held.callback(self._reading.cancel)

    async def do_answer(self, it: Event) -> None:
        while self.client.sequence < it["sequence"]:
            if self._reading.done():
                raise self._reading.exception() or ClientError("the feed has ended")
            self._applied.clear()
            await self._applied.wait()
        bids = {level.price: level.shares for level in self.books[it["symbol"]].bids()}
        await send_line(it["address"], bids.get(Decimal(it["price"]), 0))


async def send_line(address: str, answer: object) -> None:
    host, _, port = address.rpartition(":")
    _, writer = await asyncio.open_connection(host, port)
    writer.write(f"{answer}\n".encode())
    writer.close()
    await writer.wait_closed()


async def _standard_input() -> AsyncIterator[Event]:
    while line := await asyncio.to_thread(sys.stdin.readline):
        yield (event := json.loads(line))
        if event["event"] == "end":
            return


if __name__ == "__main__":
    try:
        asyncio.run(Driver().run(_standard_input()))
    except (ClientError, ValueError) as error:
        sys.exit(f"error: {error}")
    except KeyboardInterrupt:
        pass
