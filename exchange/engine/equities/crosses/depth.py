"""How much of the book a cross can depend on, so that an indicator need not read the rest."""

from ...book import BookSide
from ...order import BookEntry, Order
from ...side import BUY
from ...terms import OrderType
from ..market_state import short_sale
from ..market_state.inside import midpoint
from ..stock import Stock
from ..stock_side import StockSide
from .outcome import Interest


def takes_part(order: Order) -> bool:
    """Rule 4703(l): all that rests, but for Midpoint Peg Post-Only and minimum quantity orders."""
    return order.type is not OrderType.MIDPOINT_POST_ONLY and not order.attributes.minimum


def that_can_matter(
    stock: Stock, held: list[Order], at_least: int = 0
) -> tuple[list[BookEntry], list[BookEntry]]:
    """The bids and the offers, in priority order, and `at_least` so many of each if they exist.

    A side's book can meet only the contra shares that are `held`, and those that lock or cross it.
    Once it has more than that, its further shares change no step of the choice of a price.
    """
    bids, offers = reaching_contra(stock.buy), reaching_contra(stock.sell)
    buying = selling = sum([entry.shares for entry in bids + offers])
    for order in held:
        if order.side is BUY:
            buying += order.open
        else:
            selling += order.open
    if buying or selling or at_least:
        _add_depth(stock, stock.buy, bids, selling, at_least)
        _add_depth(stock, stock.sell, offers, buying, at_least)
    return bids, offers


def exceeds(stock: Stock, entries: int) -> bool:
    """Says whether more than so many entries rest on the book, and counts no further."""
    for book in (stock.bids, stock.offers):
        entry = book.first()
        while entry is not None and entries >= 0:
            entry, entries = book.following(entry), entries - 1
    return entries < 0


def first_left_out(book: BookSide, interests: list[Interest]) -> int:
    """The best price with an entry that takes part and is not among `interests`, or zero."""
    read = {interest.entry for interest in interests}
    entry = book.first()
    while entry is not None and (entry in read or not takes_part(entry.order)):
        entry = book.following(entry)
    return 0 if entry is None else entry.ranked


def reaching_contra(own: StockSide) -> list[BookEntry]:
    """The entries that lock or cross the other side, in priority order."""
    first = own.contra.book.first()
    if first is None or not own.contra.meets_contra(first.ranked):
        return []
    return own.book.entries_better_than(first.ranked - own.side.sign)


def _add_depth(
    stock: Stock, own: StockSide, entries: list[BookEntry], most: int, at_least: int
) -> None:
    book, shares, price = own.book, 0, 0
    entry = book.following(entries[-1]) if entries else book.first()
    while entry is not None:
        order = entry.order
        if takes_part(order):
            entries.append(entry)
            if entry.ranked > short_sale.tested_bid(stock, order):  # Or it has another price.
                # A halt's imbalance counts every share at the price, and grows at the next.
                enough = shares > most and len(entries) >= at_least
                if enough and (stock.halt is None or entry.ranked != price):
                    break
                shares, price = shares + entry.shares, entry.ranked
        entry = book.following(entry)
    # The midpoint is a candidate only if an order rests there, since it may be off the ticks.
    middle = midpoint(stock, own.side)
    if entry is not None and middle and own.side.better(entry.ranked, middle):
        level = book.at(middle)
        entry = None if level is None else level.first
        while entry is not None and not takes_part(entry.order):
            entry = entry.behind
        if entry is not None:
            entries.append(entry)
