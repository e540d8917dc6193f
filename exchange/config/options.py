"""The `[options]` and `[series.NAME]` tables of a config. Scenarios use the same words."""

import re
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from datetime import date
from typing import Any

from ..common.errors import located
from ..engine.options.listing import ALLOCATIONS, SeriesListing
from ..engine.options.options_market import MAX_SERIES, check_cents
from ..engine.options.rules import RULES
from ..engine.options.ticks import TICKS
from ..engine.prices import DOLLAR
from ..engine.times import MILLISECOND, SECOND, parse_duration
from . import values
from .port_settings import parse_switch
from .toml_values import as_text, parse_quote
from .values import Reader

__all__ = ["OptionsConfig", "read_options"]

_REQUIRED = ("underlying", "expiry", "strike", "type")
_FIELDS = {
    "rules": "options_rules",
    "route-timer": "route_timer_ns",
    "trade-range-pause": "trade_range_pause_ns",
    "type": "call",
}


@dataclass(frozen=True)
class OptionsConfig:
    settings: dict[str, Any]  # Fields of Settings.
    series: list[SeriesListing]
    quotes: dict[tuple[str, str], tuple[int, int, int, int]]  # By series and venue.


def _timer(text: str) -> int:
    """Parses a timer. The filing caps it at a second.

    With no floor, a venue that refuses would stop the clock.
    """
    duration_ns = parse_duration(text)
    if not MILLISECOND <= duration_ns <= SECOND:
        raise ValueError(f"{text} is not from 1ms to 1s: the timer may not exceed one second")
    return duration_ns


def _cents(text: str) -> int:
    price = values.price(text)
    check_cents(price)
    return price


def _strike(text: str) -> int:
    if not (strike := values.price(text)):
        raise ValueError("a strike is above zero")
    if strike % 10 or strike >= 100_000 * DOLLAR:
        raise ValueError("a strike is under 100,000, with at most three decimals")
    return strike


def _expiry(text: str) -> tuple[int, int, int]:
    try:
        day = date.fromisoformat(text)
    except ValueError:
        raise ValueError(f"{text!r} is not a date: write it like 2027-01-15") from None
    if not 2000 <= day.year <= 2099:
        raise ValueError(f"{text} is not from the year 2000 to 2099")
    return day.year, day.month, day.day


def _underlying(text: str) -> str:
    if not re.fullmatch("[A-Za-z0-9.]{1,5}", text):
        raise ValueError(f"{text!r} is not a symbol of 1 to 5 letters, digits or dots")
    return text.upper()


SETTING_KEYS: dict[str, Reader] = {
    "rules": values.word_among("market", RULES),
    "route-timer": _timer,
    "order-price-protection": parse_switch,
    "market-order-spread": _cents,
    "trade-range": _cents,
    "trade-range-pause": _timer,
    "trade-range-pauses": values.between(1, 100),
    "valid-width": _cents,
    "defined-range": _cents,
}
SERIES_KEYS: dict[str, Reader] = {
    "underlying": _underlying,
    "expiry": _expiry,
    "strike": _strike,
    "type": values.one_of("type", {"call": True, "put": False}),
    "ticks": values.word_among("tick schedule", TICKS),
    "allocation": values.word_among("allocation", ALLOCATIONS),
    "customer-priority": parse_switch,
    "market-maker-priority": parse_switch,
    "late-close": parse_switch,
    "previous-close": _cents,
}


def field_of(key: str) -> str:
    """Returns the field of a Settings or a SeriesListing that a key sets."""
    return _FIELDS.get(key, key.replace("-", "_"))


def read_options(
    options: object, series: object, symbols: Collection[str], venues: Collection[str]
) -> OptionsConfig:
    """Reads the two TOML tables. Raises ValueError with the key and the cause."""
    config = OptionsConfig(_fields(options, "options", SETTING_KEYS), [], {})
    tables = _table(series, "series")
    if len(tables) > MAX_SERIES:
        raise ValueError(f"series: at most {MAX_SERIES:,} can be listed")
    names = set(symbols)
    contracts: dict[object, str] = {}
    for written, table in tables.items():
        path = f"series.{written}"
        name, keys = _at(path, values.symbol, written), dict(_table(table, path))
        if name in names:
            raise ValueError(f"{path}: another symbol or series has this name, whatever its case")
        names.add(name)
        for venue, text in _table(keys.pop("quotes", {}), f"{path}.quotes").items():
            if venue.upper() not in venues:
                raise ValueError(f"{path}.quotes.{venue}: there is no [venues.{venue}]")
            config.quotes[name, venue.upper()] = _at(f"{path}.quotes.{venue}", _quote, text)
        listing = SeriesListing(name, **_fields(keys, path, SERIES_KEYS))
        if missing := [key for key in _REQUIRED if key not in keys]:
            raise ValueError(f"{path}: it needs {', '.join(missing)}")
        contract = listing.underlying, listing.expiry, listing.strike, listing.call
        if contracts.setdefault(contract, name) != name:
            raise ValueError(f"{path}: it is the same contract as {contracts[contract]}")
        config.series.append(listing)
    return config


def _quote(text: str) -> tuple[int, int, int, int]:
    quote = parse_quote(text)
    check_cents(quote[0])
    check_cents(quote[2])
    return quote


def _table(value: object, path: str) -> dict[str, Any]:
    if not isinstance(value, dict):
        raise ValueError(f"{path}: expected a table, like [{path}]")
    return value


def _fields(value: object, path: str, readers: Mapping[str, Reader]) -> dict[str, Any]:
    fields = {}
    for key, given in _table(value, path).items():
        if key not in readers:
            raise ValueError(f"{path}: {values.unknown('key', key, readers)}")
        fields[field_of(key)] = _at(f"{path}.{key}", readers[key], given)
    return fields


def _at(path: str, read: Callable[[str], Any], value: object) -> Any:
    with located(path):
        return read(as_text(value))
