"""The views of a feed. Each gets every message, after it has been applied to the books."""

import json
from dataclasses import asdict
from typing import NamedTuple

from rich.console import Console

from bellcross.clients import Book, Level, RestingOrder
from bellcross.protocol.itch50 import ItchMessage
from bellcross.protocol.itto import IttoMessage

from ...common.text_file import printable
from ...common.times import format_time_ns
from ...engine.prices import DOLLAR
from . import option_words, words

_STYLES = {
    "trade": "bold yellow",
    "fill": "yellow",
    "cross": "bold magenta",
    "imbalance": "cyan",
    "state": "bold",
    "system": "bold",
    "delete": "dim",
    "reduce": "dim",
}


class FeedEvent(NamedTuple):
    sequence: int
    message: ItchMessage | IttoMessage
    book: Book | None  # None for a message about the whole market.
    order: RestingOrder | None  # The one that the message names, if it is known.


class View:
    def show(self, event: FeedEvent) -> None:
        raise NotImplementedError

    def close(self) -> None:
        pass


class Messages(View):
    """Prints a line for each message of one `kind`."""

    def __init__(
        self, kind: type[ItchMessage | IttoMessage], as_json: bool, console: Console
    ) -> None:
        self._kind = kind
        self._as_json = as_json
        self._console = console

    def show(self, event: FeedEvent) -> None:
        message, symbol = event.message, event.book.symbol if event.book else None
        if not isinstance(message, self._kind):
            return
        if self._as_json:
            head = {"sequence": event.sequence, "type": message.TYPE, "symbol": symbol}
            print(json.dumps(head | asdict(message)), flush=True)
            return
        if isinstance(message, IttoMessage):
            (verb, rest), width = option_words.describe(message, event.order), 20
        else:
            (verb, rest), width = words.describe(message, event.order), 8
        line = f"{format_time_ns(message.timestamp)}  {symbol or '':{width}}  {verb:9}  {rest}"
        line = printable(line.rstrip())
        if self._console.is_terminal:
            self._console.out(line, style=_STYLES.get(verb), highlight=False)
        else:
            print(line, flush=True)


class BookLines(View):
    """Prints a line whenever a symbol's best `depth` levels change."""

    def __init__(self, depth: int, as_json: bool) -> None:
        self._depth = depth
        self._as_json = as_json
        self._shown: dict[str, tuple[list[Level], list[Level]]] = {}

    def show(self, event: FeedEvent) -> None:
        if event.book is None:
            return
        symbol, time_ns = event.book.symbol, event.message.timestamp
        bids, offers = sides = event.book.bids(self._depth), event.book.offers(self._depth)
        if sides == self._shown.get(symbol, ([], [])):
            return
        self._shown[symbol] = sides
        if self._as_json:
            head = {"sequence": event.sequence, "timestamp": time_ns, "symbol": symbol}
            line = json.dumps(head | {"bids": _pairs(bids), "offers": _pairs(offers)})
        else:
            levels = f"bids {_text(bids)}  offers {_text(offers)}"
            line = f"{format_time_ns(time_ns)}  {symbol:8}  {levels}"
        print(printable(line), flush=True)


def _pairs(levels: list[Level]) -> list[tuple[int, int]]:
    return [(int(level.price * DOLLAR), level.shares) for level in levels]


def _text(levels: list[Level]) -> str:
    return " ".join(f"{level.shares}@{level.price}" for level in levels) or "-"
