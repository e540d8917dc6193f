"""The books on a terminal, redrawn in place."""

import asyncio
from itertools import zip_longest

from rich import box
from rich.columns import Columns
from rich.console import Console, Group
from rich.live import Live
from rich.table import Table
from rich.text import Text

from bellcross.clients import Book, Level

from ...common.text_file import printable
from ...common.times import format_time_ns
from .views import FeedEvent, View

_REDRAW_S = 0.1
_MOST_BOOKS = 24  # More would not fit a screen, and would slow each redraw.


class Ladders(View):
    def __init__(self, depth: int, console: Console) -> None:
        self._depth = depth
        self._books: dict[str, Book] = {}
        self._time_ns = 0
        self._live = Live(console=console, auto_refresh=False)
        self._redraw: asyncio.TimerHandle | None = None

    def show(self, event: FeedEvent) -> None:
        self._time_ns = event.message.timestamp
        if event.book:
            self._books[event.book.symbol] = event.book
        if self._redraw is None:
            self._redraw = asyncio.get_running_loop().call_later(_REDRAW_S, self._draw)

    def close(self) -> None:
        if self._redraw:
            self._redraw.cancel()
            self._draw()
        self._live.stop()

    def _draw(self) -> None:
        self._redraw = None
        books = sorted(self._books.values(), key=lambda book: (_is_idle(book), book.symbol))
        more = len(books) - _MOST_BOOKS
        title = format_time_ns(self._time_ns)[:12] + (
            f"  and {more:,} more symbols" if more > 0 else ""
        )
        ladders = Columns([self._ladder(book) for book in books[:_MOST_BOOKS]], padding=(1, 3))
        self._live.start()
        self._live.update(Group(Text(title, "dim"), ladders), refresh=True)

    def _ladder(self, book: Book) -> Table:
        title = Text(printable(book.symbol), "bold")
        if trade := book.last_trade:
            title.append(f"  last {trade.shares:,} at {trade.price}", "yellow")
        table = Table(title=title, box=box.SIMPLE_HEAD, show_edge=False, header_style="dim")
        for name, style in (("shares", ""), ("bid", "green"), ("offer", "red"), ("shares", "")):
            table.add_column(name, style=style, justify="right", min_width=7)
        depth = self._depth
        for bid, offer in zip_longest(book.bids(depth), book.offers(depth)):
            table.add_row(*_cells(bid), *reversed(_cells(offer)))
        for _ in range(depth - table.row_count):  # A steady height keeps the screen still.
            table.add_row()
        return table


def _is_idle(book: Book) -> bool:
    return not (book.best_bid or book.best_offer or book.last_trade)


def _cells(level: Level | None) -> tuple[str, str]:
    return (f"{level.shares:,}", str(level.price)) if level else ("", "")
