"""A stock or an options series, which the page shows alike."""

from collections.abc import Iterator
from typing import Any

from ....config.values import spelled
from ....core.core import Core
from ....engine.equities.stock import Stock
from ....engine.options.series import Series
from ....engine.prices import format_price

Instrument = Stock | Series
Json = dict[str, Any]


def price(amount: int) -> str | None:
    return format_price(amount) if amount else None


def instruments(core: Core) -> Iterator[Instrument]:
    yield from core.engine.stocks.values()
    yield from core.options.series.values()


def _label(one: Instrument) -> str:
    """Returns a name to show. A series has its terms, `AAPL 200C 1/18/30`: OSI is hard to read."""
    if isinstance(one, Stock) or not (one.listing.strike and all(one.listing.expiry)):
        return one.listing.symbol
    listing, (year, month, day) = one.listing, one.listing.expiry
    strike = format_price(listing.strike).removesuffix(".00")
    return f"{listing.underlying} {strike}{'PC'[listing.call]} {month}/{day}/{year % 100:02d}"


def summary(one: Instrument) -> Json:
    return {
        "symbol": one.listing.symbol,
        "label": _label(one),
        "series": isinstance(one, Series),
        "state": spelled(one.state.name),
        "previous_close": price(one.listing.previous_close),
        "last": price(one.last_sale if isinstance(one, Stock) else one.last_price),
        "bid": price(one.buy.national),
        "offer": price(one.sell.national),
    }
