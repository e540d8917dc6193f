"""Follows a feed until its session ends, the user interrupts, or nobody reads the output."""

import asyncio
import os
import signal
import stat
import sys
from contextlib import closing, suppress

from clients import BookBuilder, Feed
from clients.opening import Opening
from exchange.text_file import printable
from exchange.watch.views import Heard, View
from protocol import itch50

_HINT_AFTER_S = 3
_QUIET = "no message yet. Is `bellcross serve` running?"
MULTICAST_HINT = (
    f"{_QUIET} If it printed other addresses, pass its `mold` as --group and its `rerequest` as"
    " --rerequest. If it is in a container, use --tcp"
)
TCP_HINT = f"{_QUIET} Check that --tcp is its `itch` address, and that a container publishes it"


async def watch(opening: Opening[Feed], symbols: set[str], view: View, hint: str) -> None:
    """`hint` says what to check if nothing is heard."""
    loop = asyncio.get_running_loop()
    hinting = loop.call_later(_HINT_AFTER_S, _say, hint)
    following = asyncio.create_task(_follow(opening, symbols, view, hinting))
    for number in (signal.SIGINT, signal.SIGTERM):
        loop.add_signal_handler(number, following.cancel)
    output = sys.stdout.fileno()

    def reader_left() -> None:
        loop.remove_reader(output)
        following.cancel()

    # A pipe's writing end turns readable when its reader leaves, so a quiet feed notices too.
    if stat.S_ISFIFO(os.fstat(output).st_mode):
        loop.add_reader(output, reader_left)
    try:
        with closing(view), suppress(asyncio.CancelledError):
            await following
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), output)  # Python flushes once more at exit.


async def _follow(
    opening: Opening[Feed], symbols: set[str], view: View, hinting: asyncio.Handle
) -> None:
    books, unlisted = BookBuilder(), set(symbols)
    by_locate: dict[int, str] = {}
    async with opening as feed:
        async for message in feed:
            hinting.cancel()
            if stock := getattr(message, "stock", ""):
                by_locate[message.stock_locate] = stock
                unlisted.discard(stock)
            if unlisted and _follows_the_directory(message):
                _say(f"the feed does not list {', '.join(sorted(unlisted))}")
                unlisted.clear()
            symbol = stock or (by_locate.get(message.stock_locate) if message.stock_locate else "")
            if symbols and symbol and symbol not in symbols:
                continue
            named = getattr(message, "original_order_reference", None)
            order = books.orders.get(named or getattr(message, "order_reference", 0))
            books.apply(message)
            view.show(Heard(feed.sequence, message, books[symbol] if symbol else None, order))


def _follows_the_directory(message: itch50.ItchMessage) -> bool:
    return isinstance(message, itch50.SystemEvent) and message.event_code == "S"


def _say(text: str) -> None:
    print(f"bellcross: {printable(text)}", file=sys.stderr)
