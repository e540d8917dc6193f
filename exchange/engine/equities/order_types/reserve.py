"""Reserve size: Rule 4703(h)."""

from ...order import BookEntry, Order
from ..entry import pricing
from ..stock import Stock


def post(stock: Stock, order: Order) -> None:
    shown = min(_display_size(stock, order), order.open)
    entry = order.entry = BookEntry(
        order, shown, order.ranked, order.shown, order.reference, order.stamp
    )
    stock.place(entry)
    if order.open > shown:
        entry.sibling = BookEntry(order, order.open - shown, order.ranked, 0, 0, order.stamp)
        stock.place(entry.sibling)


def _display_size(stock: Stock, order: Order) -> int:
    terms, lot = order.attributes, stock.listing.round_lot
    lots = terms.display_range // lot
    return terms.display + (stock.market.random.randrange(-lots, lots) * lot if lots else 0)


def _reserve_of(order: Order) -> BookEntry | None:
    entry = order.entry
    while entry is not None and entry.sibling is not None:
        entry = entry.sibling
    return entry if order.shown and entry is not None and not entry.shown else None


def is_depleted(stock: Stock, order: Order) -> bool:
    reserve = _reserve_of(order)
    return reserve is not None and order.open - reserve.shares < stock.listing.round_lot


def was_passed(stock: Stock, order: Order) -> bool:
    """While it showed nothing, as after a cross, the other side came to rest within its price."""
    own = stock.side(order.side)
    if own.would_lock(order.shown):
        return True
    reserve, first = _reserve_of(order), own.contra.book.first()
    # A hidden order that rests at or through the reserve itself has a reason not to trade with it.
    if reserve is None or first is None or reserve.ranked == order.ranked:
        return False
    return order.side.reaches(order.ranked, first.ranked)


def replenish(stock: Stock, order: Order) -> None:
    """Shows a new entry, with a new timestamp. The reserve and any odd lot keep theirs."""
    market, entries = stock.market, order.entries()
    reserve, serial = entries[-1], market.next_serial()
    shares = min(_display_size(stock, order), reserve.shares)
    entry = BookEntry(order, shares, order.ranked, order.shown, serial, serial)
    entry.sibling = reserve
    if len(entries) > 1:
        entries[-2].sibling = entry
    else:
        order.entry = entry
    stock.shrink(reserve, shares)
    stock.place(entry)
    market.reports(order).replenished(market.now_ns, order, entry)


def keep_within_rules(stock: Stock, order: Order) -> None:
    """Reprices a reserve that the market has passed, though its displayed entry may stay."""
    reserve = _reserve_of(order)
    price = pricing.allowed(stock, order, order.ranked)
    if reserve is None or reserve.ranked == price:
        return
    book, shares = stock.side(order.side).book, reserve.shares
    book.reduce(reserve, shares)
    reserve.shares, reserve.ranked, reserve.stamp = shares, price, stock.market.next_serial()
    book.add(reserve)
    stock.followers.add(order)
