"""The top of a book. Totals come from its levels, and only the front of each queue is walked."""

from collections.abc import Iterator
from itertools import islice, takewhile

from ....core.core import Core
from ....engine.book import BookSide
from ....engine.equities.stock import Stock
from ....engine.level import Level
from ....engine.order import BookEntry, Order
from ....engine.side import BUY, SELL
from ..views import trace_of
from .blotter import holder_name
from .instrument import Instrument, Json, price

MAX_QUEUE = 24  # At one price: so many displayed entries, and so many hidden ones.
_MAX_LEVELS = 100  # Those passed in search of displayed shares.


def queue(entry: BookEntry | None) -> Iterator[BookEntry]:
    while entry is not None:
        yield entry
        entry = entry.behind


def front(level: Level) -> tuple[list[BookEntry], list[BookEntry]]:
    """Returns the first entries that are displayed at this price, and the first of the rest."""
    displayed = takewhile(lambda entry: entry.shown == entry.ranked, queue(level.first))
    return list(islice(displayed, MAX_QUEUE)), list(islice(queue(level.first_hidden()), MAX_QUEUE))


def ladder(
    core: Core, one: Instrument, depth: int, hidden: bool, account: str, own: list[Order]
) -> Json:
    """Returns the top of a book. The orders in `own` are listed however far back they stand."""
    quotes = one.away_quotes if isinstance(one, Stock) else one.quotes
    found: Json = {"away": []}
    for name, side in (("bids", one.buy), ("offers", one.sell)):
        mine = [o for o in own if o.symbol == one.listing.symbol and o.side is side.side]
        found[name] = _rows(core, side.book, depth, hidden, account, mine)
    for venue, quote in islice(quotes.items(), 16):
        bid, offer = quote.side(BUY), quote.side(SELL)
        found["away"].append(
            [venue, bid.shares, price(bid.price), price(offer.price), offer.shares]
        )
    return found


def _rows(
    core: Core, book: BookSide, depth: int, hidden: bool, account: str, own: list[Order]
) -> list[Json]:
    rows: dict[int, Json] = {}
    entries: dict[BookEntry, None] = {}
    for level in islice(reversed(book.levels), _MAX_LEVELS):
        displayed, rest = front(level)
        entries |= dict.fromkeys(displayed + rest)
        if level.shown or (hidden and any(not entry.shown for entry in rest)):
            rows[level.price] = {
                "price": price(level.price),
                "shares": level.shown,
                "more_hidden": bool(hidden and rest and rest[-1].behind),
                "queue": [],
            }
        if len(rows) == depth:
            break
    for order in own:
        sibling = order.entry
        while sibling is not None:
            entries[sibling], sibling = None, sibling.sibling
    for entry in entries:
        if (entry.shown or hidden) and (row := rows.get(entry.shown or entry.ranked)):
            row["queue"].append(_place(core, entry, account))
    return list(rows.values())


def _place(core: Core, entry: BookEntry, account: str) -> Json:
    trace, holder = trace_of(core, entry.order), holder_name(core, entry.order)
    return {
        "reference": entry.reference or entry.order.reference,
        "shares": entry.shares,
        "hidden": not entry.shown,
        "owner": holder or entry.order.firm,
        "own": bool(holder) and account in ("", holder),
        "record": trace.last if trace else 0,
    }
