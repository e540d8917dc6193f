"""The steps that change an order's shares or its place on the book, each with its reports."""

from ... import reasons
from ...cause import Reason
from ...order import BookEntry, Order
from ...terms import Liquidity, OrderType, State
from ..stock import Stock


def acknowledge(stock: Stock, order: Order) -> None:
    """Put off until the last moment, so that it can give the price the order really got."""
    if order.state is State.NEW:
        order.state = State.LIVE
        stock.market.reports(order).accepted(stock.market.now_ns, order, stock.replacing)


def reject(stock: Stock, order: Order, reason: Reason) -> None:
    order.state, order.open = State.REJECTED, 0
    stock.market.reports(order).rejected(stock.market.now_ns, order, reason)


def note(stock: Stock, order: Order, reason: Reason) -> None:
    acknowledge(stock, order)
    stock.market.reports(order).noted(stock.market.now_ns, order, reason)


def track(order: Order, collection: dict[Order, None]) -> None:
    order.tracked = True
    collection[order] = None


def place(stock: Stock, entry: BookEntry) -> None:
    """Puts an entry in its queue and on the feed. The caller links it to its order."""
    order, market = entry.order, stock.market
    stock.side(order.side).book.add(entry)
    if entry.shown and stock.leaving:
        market.feed.replaced(market.now_ns, stock.listing, stock.leaving, entry)
        stock.leaving = 0
    elif entry.shown:
        attribution = order.firm if order.attributes.attributed else ""
        market.feed.added(market.now_ns, stock.listing, entry, attribution)


def entries_of(order: Order) -> list[BookEntry]:
    entries, entry = [], order.entry
    while entry is not None:
        entries.append(entry)
        entry = entry.sibling
    return entries


def shrink(stock: Stock, entry: BookEntry, shares: int) -> None:
    """Takes shares off an entry without a word to the feed."""
    order = entry.order
    stock.side(order.side).book.reduce(entry, shares)
    if entry.shares:
        return
    if order.entry is entry:
        order.entry = entry.sibling
        return
    for other in entries_of(order):
        if other.sibling is entry:
            other.sibling = entry.sibling


def take_off(stock: Stock, order: Order, shares: int) -> None:
    """Removes shares that did not trade as a resting entry: the reserve first, then the newest."""
    market = stock.market
    while shares and (entry := order.entry) is not None:
        while entry.sibling is not None:
            entry = entry.sibling
        taken = min(shares, entry.shares)
        shares -= taken
        shrink(stock, entry, taken)
        if entry.shown and entry.shares:
            market.feed.reduced(market.now_ns, stock.listing, entry.reference, taken)
        elif entry.shown:
            market.feed.deleted(market.now_ns, stock.listing, entry.reference)


def lift(stock: Stock, order: Order) -> None:
    """Takes an order off the book to enter again. `publish_leaving` must follow.

    The feed hears nothing of its first entry yet, since one Order Replace may tell it all.
    """
    entry = order.entry
    if entry is None:
        return
    if entry.sibling is not None:
        take_off(stock, order, sum(other.shares for other in entries_of(order)[1:]))
    stock.leaving = entry.reference if entry.shown else 0
    shrink(stock, entry, entry.shares)


def publish_leaving(stock: Stock) -> None:
    if stock.leaving:
        stock.market.feed.deleted(stock.market.now_ns, stock.listing, stock.leaving)
        stock.leaving = 0


def spend(stock: Stock, order: Order, shares: int) -> None:
    order.open -= shares
    order.spent += shares
    if not order.open:
        retire(stock, order, State.FILLED)
    elif order.tracked:
        _shrunk(stock, order)


def fill(
    stock: Stock, order: Order, shares: int, price: int, liquidity: Liquidity, match: int
) -> None:
    spend(stock, order, shares)
    market = stock.market
    market.reports(order).executed(market.now_ns, order, shares, price, liquidity, match)


def remove(stock: Stock, order: Order, shares: int) -> None:
    """Removes shares unfilled. The caller reports it."""
    order.open -= shares
    acknowledge(stock, order)
    take_off(stock, order, shares)
    if not order.open:
        retire(stock, order, State.CANCELLED)
    elif order.tracked:
        _shrunk(stock, order)


def _shrunk(stock: Stock, order: Order) -> None:
    stock.changes += 1
    if order.type is OrderType.MELO:
        stock.side(order.side).melos.shrunk(order)  # Its minimum may have shrunk with it.


def cancel(stock: Stock, order: Order, reason: Reason, leave: int = 0) -> None:
    if order.routed_shares:
        _cancel_on_return(stock, order, reason, leave)
        return
    shares = order.open - leave
    remove(stock, order, shares)
    stock.market.reports(order).cancelled(stock.market.now_ns, order, shares, reason)


def _cancel_on_return(stock: Stock, order: Order, reason: Reason, leave: int) -> None:
    """Rule 4758(a)(2): shares that are away cannot be cancelled here until they return."""
    routing_state, total = stock.routing_states[order], leave and order.spent + leave
    if routing_state.cancel is None or total < routing_state.cancel_to:
        routing_state.cancel, routing_state.cancel_to = reason, total
        if leave:
            note(stock, order, reasons.AWAY)
        else:
            stock.market.reports(order).cancel_pending(stock.market.now_ns, order, reasons.AWAY)


def retire(stock: Stock, order: Order, state: State) -> None:
    order.state = state
    if order.expiry is not None:
        stock.market.wheel.cancel(order.expiry)
    if order.tracked:
        untrack(stock, order)


def untrack(stock: Stock, order: Order) -> None:
    own = stock.side(order.side)
    order.tracked = False
    stock.changes += 1
    stock.followers.discard(order)
    stock.held.pop(order, None)
    stock.routing_states.pop(order, None)
    own.moving.discard(order)
    own.discretionary.discard(order)
    own.routable.discard(order)
    own.trade_now.discard(order)
    own.midpoint_trade_now.discard(order)
    if order.type is OrderType.SUPPLEMENTAL:
        own.supplemental.pop(order, None)
        own.supplemental_at_price.pop(order, None)
    elif order.type is OrderType.MELO:
        stock.holding.pop(order, None)
        own.melos.discard(order)
    if stock.halt is not None:
        stock.halt.entered.pop(order, None)
    if order.timer is not None:
        stock.market.wheel.cancel(order.timer)
        order.timer = None
