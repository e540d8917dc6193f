"""Who takes part in a cross, and at what price."""

from ...order import BookEntry, Order, Role
from ...prices import MAX_PRICE
from ...side import BUY, SELL
from ...terms import Cross, Marking, OrderType
from ..market_state import short_sale
from ..market_state.inside import midpoint
from ..stock import Stock
from ..stock_side import StockSide
from . import depth
from .outcome import Interest, Outcome


def best_price(stock: Stock, own: StockSide) -> int:
    """Nasdaq's own quote, or the national one where it has none. A halt keeps the last."""
    if stock.halt is not None:
        return stock.halt.bid if own is stock.buy else stock.halt.offer
    return own.quote or own.national


def gather(stock: Stock, cross: Cross, whole_book: bool, at_least: int = 0) -> Outcome:
    """Collects a cross's interests: without `whole_book`, only those that can affect its price."""
    # A paused stock that closes in the LULD Closing Cross brings both kinds of held order.
    also = cross if stock.halt is None else Cross.HALT
    held = [
        order
        for order in stock.held
        if (order.waits_for is cross or order.waits_for is also)
        and order.role is not Role.BYSTANDER
    ]
    if whole_book:
        bids, offers = stock.buy.entries_across_levels(), stock.sell.entries_across_levels()
    else:
        bids, offers = depth.that_can_matter(stock, held, at_least)
    buys, sells = _on_book(stock, bids), _on_book(stock, offers)
    deemed_sells = _deem(sells, _locking_post_only(stock, stock.buy))
    any_deemed = _deem(buys, _locking_post_only(stock, stock.sell)) or deemed_sells
    for order in held:
        interest = _held(stock, order, any_deemed)
        if interest.ranked <= MAX_PRICE:  # A short sale may have no price above the bid.
            (buys if order.side is BUY else sells).append(interest)
    if cross is Cross.CLOSING and stock.halt is not None:
        for interest in buys + sells:
            interest.hidden = False  # Rule 4754(b)(6): it allocates by price and time alone.
    return Outcome(cross, buys, sells, any_deemed)


def _on_book(stock: Stock, entries: list[BookEntry]) -> list[Interest]:
    found = []
    for entry in entries:
        order, price = entry.order, entry.ranked
        if order.marking is Marking.SHORT and price <= short_sale.tested_bid(stock, order):
            price = entry.shown or short_sale.permitted(stock, order, price)
        if depth.takes_part(order) and price <= MAX_PRICE:
            found.append(Interest(order, entry, Role.BOOK, price))
    return found


def _locking_post_only(stock: Stock, own: StockSide) -> int:
    """The price of the best Post-Only Order, if it reaches the other side of the book."""
    for interest in _on_book(stock, depth.reaching_contra(own)):
        if interest.order.type is OrderType.POST_ONLY:
            return interest.ranked
    return 0


def _deem(book: list[Interest], post_only: int) -> bool:
    """Rule 4703(l): a hidden price that a Post-Only locks or crosses counts a tick away from it."""
    found = False
    for interest in book if post_only else []:
        order = interest.order
        if order.shown != interest.ranked and order.side.reaches(interest.ranked, post_only):
            deemed = order.side.one_tick_worse(post_only)
            interest.deemed = deemed if deemed <= MAX_PRICE else 0
            found = True
    return found


def _held(stock: Stock, order: Order, any_deemed: bool) -> Interest:
    interest = Interest(order, None, order.role, order.limit)
    # In the open and the close, what waits ranks with displayed shares. A halt has no such class.
    interest.hidden = order.waits_for is Cross.HALT and order.type is OrderType.NON_DISPLAYED
    if order.role is Role.IMBALANCE_ONLY:
        # Rule 4702(b)(10), (13): it goes no further than Nasdaq's quote on its own side.
        interest.ranked = order.side.worst(order.limit, best_price(stock, stock.side(order.side)))
    bid = short_sale.tested_bid(stock, order)
    if bid and interest.ranked <= bid:
        _price_short_sale(stock, interest, SELL.one_tick_worse(bid), any_deemed)
    return interest


def _price_short_sale(stock: Stock, interest: Interest, permitted: int, any_deemed: bool) -> None:
    """Rule 4763(e)(2): the midpoint of a one-tick spread, unless some order has a deemed price.

    At the midpoint a market order keeps its place; at the Permitted Price it is a limit order.
    """
    middle = midpoint(stock, SELL)
    narrow = stock.sell.national == permitted and stock.halt is None
    if narrow and interest.role is Role.CROSS and not any_deemed:
        interest.ranked = middle
    else:
        interest.ranked, interest.market = permitted, False
