"""Fills as CSV, from the order events of a journal.

The layouts are stated here again on purpose: the event log may change, and version 1 may not.
"""

import csv
import struct
from collections import deque
from collections.abc import Iterator
from decimal import Decimal
from typing import IO

from ..common.spreadsheet import as_text
from ..common.times import format_time_ns
from . import format as form

_HEADER = (
    *("date", "time", "match", "account", "protocol", "order", "symbol", "side", "shares"),
    *("price", "liquidity", "venue", "fee", "broken"),
)
_EVENT = struct.Struct(">IBIQ4xQIII17x")  # Order, kind, holder, match, time, shares, price, open.
_ENTRY = struct.Struct(">8xB2xB6xB")  # The side, and the lengths of the symbol and the firm.
_FILL = struct.Struct(">4xq")  # The fee.
_ACCEPTED, _EXECUTED, _REPLACED, _BROKEN = 1, 3, 5, 13
_SIDES = ("buy", "sell", "short", "short-exempt")
_KEPT_FINISHED = 10_000  # An order's last fills may all be reported after it has nothing open.


def write_fills(day: form.Reader, out: IO[str]) -> int:
    """Writes the fills, and returns how many. Memory follows the open orders, not the day."""
    broken = {_EVENT.unpack_from(one)[3] for one, _ in _events(day) if one[4] == _BROKEN}
    orders: dict[int, bytes] = {}
    finished: deque[int] = deque()
    table, count = csv.writer(out, lineterminator="\n"), 0
    table.writerow(_HEADER)
    for event, holders in _events(day):
        order, kind, holder, match, time_ns, shares, price, left = _EVENT.unpack_from(event)
        tail = event[_EVENT.size :]
        if kind == _ACCEPTED:
            orders[order] = tail
        elif kind == _EXECUTED:
            protocol, _, account = holders[holder].partition("/")
            name, symbol, side = _entry(orders[order])
            venue = tail[_FILL.size :].decode(errors="replace")
            date, time = day.opening.date, format_time_ns(time_ns)
            texts = date, time, str(match), account, protocol, name, symbol
            table.writerow([
                *map(as_text, texts), side, shares, _dollars(price),
                as_text(day.opening.liquidity[int.from_bytes(event[45:47])]), as_text(venue),
                _dollars(*_FILL.unpack_from(tail)), "yes" if match in broken else "no",
            ])  # fmt: skip
            count += 1
        if order in orders and (not left or kind == _REPLACED):
            finished.append(order)
            if len(finished) > _KEPT_FINISHED:
                orders.pop(finished.popleft(), None)
    return count


def _events(day: form.Reader) -> Iterator[tuple[bytes, dict[int, str]]]:
    holders: dict[int, str] = {}
    for batch in day:
        for part in batch.parts:
            if part.kind == form.HOLDER:
                holders[int.from_bytes(part.data)] = part.name.decode(errors="replace")
            elif part.kind == form.EVENTS:
                yield from ((event, holders) for event in form.messages(part.data))


def _entry(tail: bytes) -> tuple[str, str, str]:
    side, size, firm = _ENTRY.unpack_from(tail)
    text = tail[_ENTRY.size + firm :]
    name = text[size:].decode(errors="replace").strip(" ")
    return name, text[:size].decode(errors="replace"), _SIDES[side]


def _dollars(amount: int) -> str:
    return f"{Decimal(amount).scaleb(-4):f}"
