"""Trades and indicators from one window of a feed. The page puts the windows together."""

from ....common.work import Work
from ....core.core import Core
from ....engine.equities.stock import Stock
from .instrument import Instrument, Json, price
from .notices import WINDOW, InstrumentFeed, Notice

MAX_READ = 64  # Of a window's trades and indicators.
_MAX_SEARCHED = 24 * WINDOW  # For the prices of executed orders, which may be old.
_MAX_REPLACEMENTS = 8  # Followed back to learn an order's series, which only its Add names.


def window(core: Core, one: Instrument, first: int, last: int) -> Work[Json]:
    """Reads trades and indicators back from `last` until it has enough, and says how far."""
    feed, is_stock = InstrumentFeed(core, one), isinstance(one, Stock)
    locate = one.listing.locate.to_bytes(2) if isinstance(one, Stock) else b""
    option_id = 0 if isinstance(one, Stock) else one.listing.option_id
    last = min(last, feed.stream.flushed)
    first, left = max(first, last - WINDOW + 1), MAX_READ
    broken = core.history.snapshot().broken
    found: Json = {"trades": [], "indicators": []}
    for number, data in feed.stream.search(locate, first, last):
        yield
        if data[0] not in b"ECPQI" or not data.startswith(locate, 1):
            continue
        notice = feed.read(data)
        if isinstance(notice, dict) and notice.pop("option_id", 0) == option_id:
            found["indicators"].append({"number": number, **notice})
        elif isinstance(notice, Notice) and notice.shares and notice.detail != "in a cross":
            notice = yield from _completed(
                feed, number, notice, _MAX_REPLACEMENTS * (not is_stock) + 1
            )
            if notice.option_id == option_id:
                found["trades"].append(_trade(broken, number, notice))
        left -= 1
        if not left or feed.searched > _MAX_SEARCHED:
            first = number
            break
    return found | {"first": first}


def _completed(feed: InstrumentFeed, number: int, trade: Notice, steps: int) -> Work[Notice]:
    """Fills in an execution's price and series from its order."""
    reference = trade.reference
    while reference and steps and (entry := (yield from feed.entry(reference, number - 1))):
        number, notice = entry
        trade = trade._replace(price=trade.price or notice.price, option_id=notice.option_id)
        reference, steps = notice.reference, steps - 1
    return trade


def _trade(broken: set[int], number: int, notice: Notice) -> Json:
    return {
        "number": number,
        "time_ns": notice.time_ns,
        "shares": notice.shares,
        "price": price(notice.price),
        "kind": "broken" if notice.match in broken else notice.detail,
        "match": notice.match,
        "reference": notice.reference,
    }
