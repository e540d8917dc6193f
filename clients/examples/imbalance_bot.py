"""Offsets the closing imbalance with Imbalance Only orders.

    bellcross serve closing
    python -m bellcross.clients.examples.imbalance_bot

It hears the indicator on multicast, trades over OUCH, and ends with the Closing Cross.
"""

import argparse
import asyncio
import sys
from collections import defaultdict
from contextlib import suppress
from functools import partial

from bellcross import (
    ClientError,
    Feed,
    Order,
    OrderClient,
    OrderRejected,
    OuchClient,
    from_wire,
)
from bellcross.protocol.itch50 import Noii, SystemEvent

say = partial(print, flush=True)


async def trade(feed: Feed, client: OrderClient, symbols: set[str], most: int) -> list[Order]:
    """Returns its orders once the close has settled them. No `symbols` means all."""
    orders: list[Order] = []
    room: dict[str, int] = defaultdict(lambda: most)
    # An indicator from before its last order does not count that order, and must not be answered.
    answered_ns: dict[str, int] = defaultdict(int)
    async for message in feed:
        if isinstance(message, SystemEvent) and message.event_code == "M":
            break
        if not isinstance(message, Noii) or message.cross_type != "C":
            continue
        symbol = message.stock
        if (symbols and symbol not in symbols) or message.timestamp <= answered_ns[symbol]:
            continue
        shares = min(message.imbalance_shares, room[symbol])
        if shares and message.current_reference_price:
            try:
                orders.append(await offset(client, message, shares))
                answered_ns[symbol] = await accepted_ns(client, orders[-1])
                room[symbol] -= shares
            except OrderRejected as refusal:
                print(refusal, file=sys.stderr)
                room[symbol] = 0
    return [await order.wait(timeout=15) for order in orders]


async def accepted_ns(client: OrderClient, order: Order) -> int:
    while (report := await anext(client.reports())).token != order.token:
        pass
    return report.timestamp


async def offset(client: OrderClient, noii: Noii, shares: int) -> Order:
    """An IO order follows the quote, so its limit only says how far: 1% past the reference."""
    reference = noii.current_reference_price
    lowest, highest = reference - reference // 100, reference + reference // 100
    tick = 100 if highest >= 10_000 else 1
    if noii.imbalance_direction == "B":
        limit = from_wire(lowest + -lowest % tick)
        order = await client.sell(noii.stock, shares, limit, type="io")
    else:
        limit = from_wire(highest - highest % tick)
        order = await client.buy(noii.stock, shares, limit, type="io")
    say(f"{noii.stock}: imbalance {noii.imbalance_shares}, so {order.side} {shares} at {limit}")
    return order


async def run(flags: argparse.Namespace) -> None:
    # Sequence 0 skips the day so far, whose imbalances are stale.
    async with (
        Feed.multicast(flags.group, flags.rerequest, interface=flags.interface, sequence=0) as feed,
        OuchClient.connect(flags.ouch, flags.user, flags.password) as client,
    ):
        say("waiting for the closing imbalance, which begins ten minutes before the close")
        orders = await trade(feed, client, {each.upper() for each in flags.symbols}, flags.most)
    for order in orders:
        result = f"{order.filled} at {order.average_price}" if order.filled else "nothing"
        say(f"{order.symbol}: {order.side} filled {result}")


def main() -> None:
    parser = argparse.ArgumentParser(
        prog="python -m bellcross.clients.examples.imbalance_bot",
        description="Offset the closing imbalance with Imbalance Only orders.",
    )
    add = parser.add_argument
    add("symbols", nargs="*", metavar="SYMBOL", help="trade only these")
    add("--most", type=int, default=10_000, metavar="SHARES", help="of each symbol (10000)")
    add("--ouch", metavar="HOST:PORT", help="the `ouch42` address")
    add("--group", metavar="GROUP:PORT", help="the `mold` or `imbalances_mold` address")
    add("--rerequest", metavar="HOST:PORT", help="that group's re-request address")
    add("--interface", default="127.0.0.1", metavar="IP", help="where to join the group")
    add("--user", default="IOBOT")
    add("--password", default="")
    flags = parser.parse_args()
    if not 0 < flags.most < 1_000_000:
        parser.error("--most is from 1 to 999999")
    try:
        with suppress(KeyboardInterrupt):
            asyncio.run(run(flags))
    except (ClientError, ValueError) as error:  # A bad address or login is a ValueError.
        sys.exit(f"error: {error}")


if __name__ == "__main__":
    main()
