"""Discretion, Rule 4703(g): a resting order takes shares that come to rest inside its range."""

from ... import lifecycle, reasons
from ...order import Order
from ..entry import pricing
from ..matching import matching, reach
from ..stock import Stock
from ..stock_side import StockSide


def exercise(stock: Stock, own: StockSide) -> bool:
    """Lets the first order that can trade do so, and says whether that used up any shares."""
    index = own.discretionary
    first = own.contra.book.first() if index.orders else None
    if first is None:
        return False
    price = first.ranked
    allowed = own.side.worst(own.band, 0 if own.swept else own.away_limit)
    if own.side.worst(price, allowed) != price:
        return False
    tried, took = [], False
    while not took and (order := reach.next_candidate(stock, own, index, price)) is not None:
        tried.append(order)
        took = _take(stock, own, order)
    for order in tried:
        if order.open:
            index.add(order)
    return took


def _take(stock: Stock, own: StockSide, order: Order) -> bool:
    limit = pricing.discretion_limit(stock, order)
    if not limit or not own.side.better(limit, order.ranked):
        return False
    if not matching.tradable(stock, order, limit, limit):
        return False
    lifecycle.note(stock, order, reasons.DISCRETION)
    return matching.takes_any(stock, order, limit)
