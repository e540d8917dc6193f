"""Reads Databento's MBO schema as CSV, with its prices and times raw or pretty."""

import re
from collections.abc import Iterator
from datetime import datetime
from functools import lru_cache

from ...engine.times import SECOND
from ..recording import Player, Reading, Unreadable
from .csv_table import Table, billionths, names, whole
from .databento_mbo import MBO, MboRecords

_NEEDED = ("ts_event", "action", "side", "price", "size", "order_id")
_TIME = re.compile(r"(\d{4}-\d\d-\d\d)[T ](\d\d:\d\d:\d\d)(?:[.,](\d+))? ?(Z|UTC|[+-][\d:]+)?")
_EPOCH_DIGITS = 19
_LEAST_RAW_PRICE = 100_000  # A hundredth of a cent.


def databento_header(table: Table) -> list[str] | None:
    known = {*names(list(_NEEDED)), "tsrecv", "rtype"}
    return next((row for row in table.top if len(known & {*names(row)}) > 3 and _is_mbo(row)), None)


def _is_mbo(header: list[str]) -> bool:
    return not {"tsevent", "tsrecv", "action"}.isdisjoint(names(header))


def read_databento(
    table: Table, header: list[str], player: Player, reading: Reading
) -> Iterator[None]:
    columns = {name: at for at, name in enumerate(names(header))}
    if "bidpx00" in columns:
        raise Unreadable("it holds price levels, not orders: ask Databento for the mbo schema")
    for name, key in zip(_NEEDED, names(list(_NEEDED)), strict=True):
        if key not in columns:
            raise Unreadable(f"Databento's mbo schema has a column {name}, which this file lacks")
    time, action, side, price, size, order = (columns[key] for key in names(list(_NEEDED)))
    symbol, kind = columns.get("symbol", columns.get("instrumentid")), columns.get("rtype")
    if symbol is None:
        raise Unreadable("it has neither a symbol nor an instrument_id column")
    reading.recognised = True
    records, rows = MboRecords(player, reading), iter(table)
    while next(rows) != header:
        pass
    for row in rows:
        if row == header:  # Files that were joined repeat it.
            continue
        name = row[symbol].upper() if symbol < len(row) else ""
        if name and reading.symbols and name not in reading.symbols:
            reading.messages += 1
            reading.other_symbols += 1
            continue
        try:
            if not row[symbol]:
                raise ValueError("its symbol is empty")
            if kind is not None and whole(row[kind], "rtype") != MBO:
                raise ValueError(f"its rtype is not {MBO}: ask Databento for the mbo schema")
            fields = (
                _epoch_ns(row[time]), name, row[action].upper(), row[side].upper(),
                _price(row[price]), whole(row[size], "size"), whole(row[order], "order_id"),
            )  # fmt: skip
        except (ValueError, IndexError) as error:
            records.finish()
            raise table.fault(error) from None
        records.play(*fields)
        yield
    records.finish()


def _epoch_ns(text: str) -> int:
    if found := _TIME.fullmatch(text.upper()):
        second = _epoch_second(found[1], found[2], (found[4] or "Z").replace("UTC", "Z"))
        return second * SECOND + int((found[3] or "")[:9].ljust(9, "0"))
    if "e+" in text.lower() or (len(text) == _EPOCH_DIGITS and text.isdigit()):
        return whole(text, "ts_event")
    raise ValueError(
        f"the ts_event {text[:40]!a} is neither nanoseconds nor like 2025-07-17T13:30:00.123Z"
    )


@lru_cache(maxsize=16)
def _epoch_second(day: str, time: str, zone: str) -> int:
    return int(datetime.fromisoformat(f"{day}T{time}{zone}").timestamp())


def _price(text: str) -> int:
    """Parses a raw or pretty price. A spreadsheet makes 13.0 into 13, too small to be raw."""
    if text.lower() in ("", "nan", "null", "na", "n/a"):
        return 0
    if text.isdecimal() and int(text) >= _LEAST_RAW_PRICE:
        return int(text)
    return billionths(text, "price")
