"""Follows a feed until its session ends, the user interrupts, or nobody reads the output."""

import asyncio
import os
import signal
import stat
import sys
from contextlib import closing, suppress

from bellcross.clients import BookBuilder, Feed
from bellcross.clients.transport.opening import Opening
from bellcross.protocol import itch50, itto

from ...common.text_file import printable
from .views import FeedEvent, View

_HINT_AFTER_S = 3
_NAMING = ("original_order_reference", "order_reference", "original_reference", "reference")
_OSI_TERMS = 15  # The characters that follow the root.
_QUIET = "no message yet. Is `bellcross serve` running?"
MULTICAST_HINT = (
    f"{_QUIET} If it printed other addresses, pass its `mold` as --group and its `rerequest` as"
    " --rerequest. If it is in a container, use --tcp"
)
OPTIONS_HINT = (
    f"{_QUIET} Its config must list a series. If it printed other addresses, pass its `itto` as"
    " --tcp, or its `itto_mold` as --group and its `itto_rerequest` as --rerequest"
)
TCP_HINT = f"{_QUIET} Check that --tcp is its `itch` address, and that a container publishes it"


async def watch(opening: Opening[Feed], symbols: set[str], view: View, hint: str) -> None:
    """Shows a feed in `view`. `hint` says what to check if no message comes."""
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
            named = next((getattr(message, name) for name in _NAMING if hasattr(message, name)), 0)
            order = books.orders.get(named)
            if isinstance(message, itto.IttoMessage):
                books.apply(message)  # Only its order says which series a message is about.
                symbol = books.series.get(getattr(message, "option_id", 0), "")
                symbol = order.symbol if order else symbol
                names = {symbol, symbol[:-_OSI_TERMS]}
            else:
                if stock := getattr(message, "stock", ""):
                    by_locate[message.stock_locate] = stock
                symbol = stock or by_locate.get(message.stock_locate or -1, "")
                names = {symbol}
            unlisted -= names
            if unlisted and _follows_the_directory(message):
                _say(f"the feed does not list {', '.join(sorted(unlisted))}")
                unlisted.clear()
            if symbols and symbol and not names & symbols:
                continue
            if isinstance(message, itch50.ItchMessage):
                books.apply(message)
            view.show(FeedEvent(feed.sequence, message, books[symbol] if symbol else None, order))


def _follows_the_directory(message: object) -> bool:
    return isinstance(message, itch50.SystemEvent | itto.SystemEvent) and message.event_code == "S"


def _say(text: str) -> None:
    print(f"bellcross: {printable(text)}", file=sys.stderr)
