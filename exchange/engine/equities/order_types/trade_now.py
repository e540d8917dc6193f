"""Trade Now and Midpoint Trade Now, Rules 4703(m) and (n): a locked order takes what locks it."""

from ... import lifecycle, reasons
from ...cause import Reason
from ...order import Order
from ...order_heap import book_rank
from ...terms import OrderType
from ..entry import pricing
from ..entry.attribute_matrix import MATRIX, Allowed
from ..market_state import inside
from ..matching import matching, trade_price
from ..matching.matching import Takes
from ..stock import Stock


def watch(stock: Stock, order: Order) -> None:
    """Puts an order that has posted at a hidden price where `answer` will find it."""
    own = stock.side(order.side)
    if _answers(stock, order, False):
        order.tracked = True
        own.trade_now.add(order, book_rank(order))
    if _answers(stock, order, True):
        order.tracked = True
        own.midpoint_trade_now.add(order, book_rank(order))


def answer(stock: Stock, posted: Order) -> None:
    """Lets the hidden orders that a new order has locked or crossed take it, in turn."""
    midpoint = posted.type is OrderType.MIDPOINT_POST_ONLY
    if not posted.shown and not midpoint:
        return
    inside.requote(stock)  # A short sale may not take the bid that this order has just become.
    contra = stock.side(posted.side.opposite)
    waiting = contra.midpoint_trade_now if midpoint else contra.trade_now
    locked, asked = contra.side.beyond(0, posted.ranked * 2) + 1, []
    while posted.open and waiting.orders and waiting.first().rank <= locked:
        order = waiting.pop()
        if order.entry is None or order.shown == order.ranked:
            continue  # It is watched again when it next posts at a hidden price.
        asked.append(order)
        if midpoint:
            _take(stock, order, Takes.MIDPOINT_POST_ONLY, reasons.MIDPOINT_TRADE_NOW)
        else:
            _take(stock, order, Takes.DISPLAYED, reasons.TRADE_NOW)
    for order in asked:
        if order.open:
            waiting.add(order, book_rank(order))


def request(stock: Stock, order: Order) -> None:
    """Acts on the Trade Now message, which is ignored if nothing is executable."""
    if order.entry is not None and stock.halt is None and order.shown != order.ranked:
        both = stock.market.rulebook.one_trade_now
        takes = Takes.DISPLAYED_OR_MIDPOINT_POST_ONLY if both else Takes.DISPLAYED
        _take(stock, order, takes, reasons.TRADE_NOW)


def _answers(stock: Stock, order: Order, midpoint: bool) -> bool:
    terms, port = order.attributes, order.port
    # SR-NASDAQ-2018-090, note 9: the order's own choice overrides its port's.
    displayed = port.trade_now if terms.trade_now is None else terms.trade_now
    hidden = (
        port.midpoint_trade_now if terms.midpoint_trade_now is None else terms.midpoint_trade_now
    )
    if not displayed and not hidden:
        return False
    row = MATRIX[order.type]
    displayed = displayed and row.trade_now is not Allowed.NO
    hidden = hidden and row.midpoint_trade_now is not Allowed.NO
    if stock.market.rulebook.one_trade_now:
        return displayed or hidden
    return hidden if midpoint else displayed


def _take(stock: Stock, order: Order, takes: Takes, reason: Reason) -> None:
    reach = pricing.allowed(stock, order, trade_price.working_price(stock, order, order.ranked))
    # It was there first, so it passes no displayed order by taking: its bid is unlimited.
    bid = order.side.unlimited
    if matching.tradable(stock, order, reach, bid, takes):
        lifecycle.note(stock, order, reason)
    elif order.attributes.minimum:
        return
    matching.sweep(stock, order, reach, bid, takes)
