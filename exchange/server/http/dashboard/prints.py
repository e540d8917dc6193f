"""Trades and indicators from one window of a feed. The page puts the windows together."""

from ....common.work import Work
from ....core.core import Core
from ....engine.equities.stock import Stock
from .instrument import Instrument, Json, price
from .notices import WINDOW, Notice, Source

MAX_READ = 64  # Of a window's trades and indicators.
_MAX_SEARCHED = 24 * WINDOW  # For the prices of executed orders, which may be old.
_MAX_REPLACEMENTS = 8  # Followed back to learn an order's series, which only its Add names.


def window(core: Core, one: Instrument, first: int, last: int) -> Work[Json]:
    """Reads back from `last` until it has enough, and says how far it came."""
    source, is_stock = Source(core, one), isinstance(one, Stock)
    locate = one.listing.locate.to_bytes(2) if isinstance(one, Stock) else b""
    option_id = 0 if isinstance(one, Stock) else one.listing.option_id
    last = min(last, source.stream.count)
    first, left = max(first, last - WINDOW + 1), MAX_READ
    broken = core.history.snapshot().broken
    found: Json = {"trades": [], "indicators": []}
    for number, data in source.stream.search(locate, first, last):
        yield
        if data[0] not in b"ECPQI" or not data.startswith(locate, 1):
            continue
        told = source.read(data)
        if isinstance(told, dict) and told.pop("option_id", 0) == option_id:
            found["indicators"].append({"number": number, **told})
        elif isinstance(told, Notice) and told.shares and told.detail != "in a cross":
            told = yield from _completed(
                source, number, told, _MAX_REPLACEMENTS * (not is_stock) + 1
            )
            if told.option_id == option_id:
                found["trades"].append(_trade(broken, number, told))
        left -= 1
        if not left or source.searched > _MAX_SEARCHED:
            first = number
            break
    return found | {"first": first}


def _completed(source: Source, number: int, trade: Notice, steps: int) -> Work[Notice]:
    """An execution takes its price and its series from the order."""
    reference = trade.reference
    while reference and steps and (entry := (yield from source.entry(reference, number - 1))):
        number, told = entry
        trade = trade._replace(price=trade.price or told.price, option_id=told.option_id)
        reference, steps = told.reference, steps - 1
    return trade


def _trade(broken: set[int], number: int, told: Notice) -> Json:
    return {
        "number": number,
        "time_ns": told.time_ns,
        "shares": told.shares,
        "price": price(told.price),
        "kind": "broken" if told.match in broken else told.detail,
        "match": told.match,
        "reference": told.reference,
    }
