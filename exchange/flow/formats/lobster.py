"""Reads LOBSTER's message file, beside its order book file if there is one."""

import re
from collections.abc import Iterator
from itertools import dropwhile
from typing import NamedTuple

from ...engine.events import ActionReason, TradingState
from ...engine.side import BUY, SELL, Side
from ...engine.terms import Cross
from ...engine.times import DAY, HOUR
from ..recording import Player, Reading, Unreadable
from .csv_table import Table, billionths, names, whole
from .lobster_book import LobsterBook

_ADD, _REDUCE, _DELETE, _EXECUTE, _HIDDEN, _CROSS, _HALT = range(1, 8)
_SIDES = {1: BUY, -1: SELL}
_HALTS = {-1: TradingState.HALTED, 0: TradingState.QUOTATION_ONLY}
# LOBSTER writes no header. These are the names in one that a user has added.
_COLUMNS = ("time|seconds", "type|event$", "(order)?id$|ref", "size|shares", "price", "dir|side")
_NUMBER = re.compile(r"-?[0-9][0-9.,]*([eE][+-]?[0-9]+)?")
_LEVEL_CELLS = 4


class _Message(NamedTuple):
    time_ns: int
    kind: int
    reference: int
    shares: int
    price: int
    side: Side


def is_messages(table: Table) -> bool:
    return _width(table) in (6, 7)  # Some have the market maker in a seventh column.


def is_order_book(table: Table) -> bool:
    return _width(table) > 0 and _width(table) % _LEVEL_CELLS == 0


def _width(table: Table) -> int:
    row = next((row for row in table.top if not _is_text(row)), [])
    return sum(map(bool, row))


def _is_text(row: list[str]) -> bool:
    return sum(bool(_NUMBER.fullmatch(cell)) for cell in row) < _LEVEL_CELLS


def ticker(name: str) -> str:
    """Returns the symbol that a file's name begins with, or an empty string."""
    found = re.match(r"([A-Za-z.]{1,8})_\d{4}-", name)
    return found[1].upper() if found else ""


def read_lobster(
    name: str, messages: Table, books: Table | None, player: Player, reading: Reading
) -> Iterator[None]:
    """Plays LOBSTER's messages. Their rows have no symbol, so it comes from the file's `name`."""
    reading.recognised = True
    symbol = ticker(name) or (*reading.symbols, "LOBSTER")[0]
    if reading.symbols and symbol not in reading.symbols:
        return
    book = LobsterBook(symbol, player, reading)
    book_rows = dropwhile(_is_text, books or [])
    edge: list[str] = []
    for message in _messages(messages):
        row = next(book_rows, [])
        if books is not None and not row:
            raise Unreadable("the order book file has fewer rows than the message file")
        reading.messages += 1
        time_ns, depth = message.time_ns, len(row) // _LEVEL_CELLS
        if books is not None and not edge:
            for side in (SELL, BUY):
                levels = _before(message, side, _levels(books, row, side))
                book.agree_with(time_ns, side, levels, depth)
        explained = _play(message, symbol, book, player, reading)
        # Unseen orders come into view only at the deepest level, on the message's side.
        if books is not None and (row[-_LEVEL_CELLS:] != edge or not explained):
            edge = row[-_LEVEL_CELLS:]
            book.agree_with(time_ns, message.side, _levels(books, row, message.side), depth)
        yield


def _play(
    message: _Message, symbol: str, book: LobsterBook, player: Player, reading: Reading
) -> bool:
    """Plays one message. Returns whether the book could follow it."""
    time_ns, kind, reference, shares, price, side = message
    if kind == _ADD:
        book.add(time_ns, reference, side, shares, price)
    elif kind in (_REDUCE, _DELETE, _EXECUTE):
        return book.take(time_ns, reference, side, shares, price, kind == _EXECUTE)
    elif kind == _HIDDEN:
        player.hidden_trade(time_ns, symbol, shares, price)
    elif kind == _CROSS:
        cross = Cross.OPENING if time_ns < 12 * HOUR else Cross.CLOSING
        player.crossed(time_ns, symbol, cross, shares, price)
    elif kind == _HALT and price in _HALTS:
        player.halted(time_ns, symbol, _HALTS[price], ActionReason.NONE)
    elif kind == _HALT:
        player.resumed(time_ns, symbol)
    else:
        reading.malformed += 1
    return True


def _messages(table: Table) -> Iterator[_Message]:
    time, kind, order, size, price, direction = _columns(table)
    for row in dropwhile(_is_text, table):
        try:
            if row[direction] in ("", "-"):
                raise IndexError
            side = _SIDES.get(whole(row[direction], "direction"))
            if side is None:
                raise ValueError(f"LOBSTER's direction is 1 or -1, not {row[direction]}")
            message = _Message(
                billionths(row[time], "time"), whole(row[kind], "type"),
                whole(row[order], "order ID"), whole(row[size], "size"),
                whole(row[price], "price"), side,
            )  # fmt: skip
            if message.time_ns >= DAY or not 0 < message.kind <= _HALT or message.shares < 0:
                raise ValueError(
                    "LOBSTER's columns are time, type, order ID, size, price, direction"
                )
        except (ValueError, IndexError) as error:
            raise table.fault(error) from None
        yield message


def _columns(table: Table) -> list[int]:
    for row in filter(_is_text, table.top):
        header = list(enumerate(names(row)))
        found = [[at for at, name in header if re.search(wanted, name)] for wanted in _COLUMNS]
        if all(found):
            return [places[0] for places in found]
    first = next(row for row in table.top if not _is_text(row))
    return [at for at, cell in enumerate(first) if cell][: len(_COLUMNS)]


def _levels(table: Table, row: list[str], side: Side) -> dict[int, int]:
    """Returns the shares by price. A level's cells are the offer, its size, the bid, its size."""
    cells, first = list(filter(None, row)), 2 if side is BUY else 0
    try:
        if len(cells) % _LEVEL_CELLS:
            raise IndexError
        return {
            whole(cells[at], "order book's price"): whole(cells[at + 1], "order book's size")
            for at in range(first, len(cells), _LEVEL_CELLS)
            if cells[at + 1] != "0"
        }
    except (ValueError, IndexError) as error:
        raise table.fault(error) from None


def _before(message: _Message, side: Side, after: dict[int, int]) -> dict[int, int]:
    """Returns a side as it was before the message. The order book file shows it after."""
    if message.kind <= _EXECUTE and message.side is side:
        change = -message.shares if message.kind == _ADD else message.shares
        after[message.price] = after.get(message.price, 0) + change
    return after
