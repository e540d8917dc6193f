"""Discretion, Rule 4703(g): a resting order takes shares that come to rest inside its range."""

from exchange.engine import reasons
from exchange.engine.equities import lifecycle, matching, pricing
from exchange.engine.equities.repricing import priority
from exchange.engine.equities.stock import Stock, StockSide


def rebound(stock: Stock, own: StockSide) -> None:
    own.discretion_bound = 0
    for order in own.discretionary:
        limit = pricing.discretion_limit(stock, order)
        own.discretion_bound = own.side.best(own.discretion_bound, limit)


def exercise(stock: Stock, own: StockSide) -> bool:
    """Lets the first order that can trade do so, and says whether one did."""
    first, bound = own.contra.book.first(), own.discretion_bound
    if first is None or not bound or not own.side.reaches(bound, first.ranked):
        return False
    for order in sorted(own.discretionary, key=priority):
        reach = pricing.discretion_limit(stock, order)
        if order.piece is None or not reach or not own.side.better(reach, order.ranked):
            continue
        if matching.tradable(stock, order, reach, reach):
            lifecycle.note(stock, order, reasons.DISCRETION)
            matching.sweep(stock, order, reach, reach)
            return True
    rebound(stock, own)
    return False
