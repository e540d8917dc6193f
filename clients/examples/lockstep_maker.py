"""A market maker in lockstep with the exchange, so that one seed always gives one profit.

    bellcross serve demo --start 10:00:00 --speed 0 --seed 1
    python -m bellcross.clients.examples.lockstep_maker

It joins the best bid and offer, and wakes whenever they change or it is filled.
"""

import argparse
import asyncio
import os
import sys
from contextlib import suppress
from decimal import Decimal

from bellcross import (
    BookBuilder,
    ClientError,
    Control,
    Feed,
    Order,
    OrderClient,
    OuchClient,
    reports,
)
from bellcross.clients.terms import Side

ACCOUNT = "MAKER"
LOT = 100
MOST = 500  # Shares, long or short.


class Maker:
    def __init__(self, client: OrderClient, symbol: str) -> None:
        self.client = client
        self.symbol = symbol
        self.position = 0
        self._quotes: dict[Side, Order] = {}

    async def quote(self, side: Side, price: Decimal | None) -> None:
        """Keeps one order at `price`, while the position has room. Each answer is awaited."""
        if (self.position if side == "buy" else -self.position) >= MOST:
            price = None
        order = self._quotes.get(side)
        if order and not order.done:
            if order.price == price:
                return
            await order.cancel()
        if price:
            order = await self.client.enter(side, self.symbol, LOT, price, type="post-only")
            self._quotes[side] = order


async def run(control: Control, symbol: str, until: str) -> None:
    at, books = await control.aio.addresses(), BookBuilder()
    async with Feed.tcp(at["itch"]) as feed, OuchClient.connect(at["ouch42"], ACCOUNT) as client:
        maker, stop_on = Maker(client, symbol), [f"bbo:{symbol}", f"fill:{ACCOUNT}"]
        while (step := await control.aio.step(until=until, stop_on=stop_on)).met:
            async for message in feed.up_to(step.sequences["itch"]):
                books.apply(message)
            async for report in client.up_to(step.sequences[f"ouch42/{ACCOUNT}"]):
                if isinstance(report, reports.Executed) and report.order:
                    maker.position += report.shares * (1 if report.order.side == "buy" else -1)
            book = books[symbol]
            await maker.quote("buy", book.best_bid and book.best_bid.price)
            await maker.quote("sell", book.best_offer and book.best_offer.price)
    last_sale = (await control.aio.book(symbol)).last_sale or 0
    for held in await control.aio.positions(account=ACCOUNT):
        profit = held.cash + held.shares * last_sale - held.fees
        print(f"bought {held.bought}, sold {held.sold}, profit {profit}")


def main() -> None:
    parser = argparse.ArgumentParser(
        prog="python -m bellcross.clients.examples.lockstep_maker",
        description="Make a market in lockstep with the exchange's clock.",
    )
    address = os.environ.get("BELLCROSS_CONTROL", "127.0.0.1:15080")
    parser.add_argument("symbol", nargs="?", default="AAPL", metavar="SYMBOL")
    parser.add_argument("--until", default="10:05:00", metavar="TIME", help="stop then (10:05:00)")
    parser.add_argument("--control", default=address, metavar="HOST:PORT")
    flags = parser.parse_args()
    try:
        control = Control(flags.control, os.environ.get("BELLCROSS_TOKEN", ""))
        with suppress(KeyboardInterrupt):
            asyncio.run(run(control, flags.symbol.upper(), flags.until))
    except (ClientError, ValueError) as error:  # A bad address or login is a ValueError.
        sys.exit(f"error: {error}")


if __name__ == "__main__":
    main()
