"""Finds the resting orders whose price or discretionary range reaches a price, best first."""

from ...events import ShortSaleTest
from ...order import Order
from ...prices import MAX_PRICE
from ...terms import Peg
from ...tournament import better
from ..entry import validation
from ..market_state import short_sale
from ..order_types import pegs
from ..stock import Stock
from ..stock_side import StockSide
from .reach_index import OLD_QUOTES, PRICE, SHORT_SALE_TEST, ReachIndex


def next_candidate(stock: Stock, own: StockSide, index: ReachIndex, price: int) -> Order | None:
    """Takes out the next order that reaches the price. If it stays, the caller files it."""
    while (order := _first(stock, own, index, price)) is not None:
        index.take_out(order)
        if order.entry is None:
            index.discard(order)  # It is added when it posts again.
        elif not _falls_short(stock, own, index, order, price):
            return order
    return None


def _first(stock: Stock, own: StockSide, index: ReachIndex, price: int) -> Order | None:
    """The first order that is no longer held back by what it is filed under."""
    untried = index.untried
    found = untried.first() if untried.orders else None
    for cause, tournament in index.by_cause.items():
        found = better(found, tournament.first_up_to(_given(stock, own, cause, price)))
    return None if found is None else found.order


def _given(stock: Stock, own: StockSide, cause: int, price: int) -> int:
    """The highest key that `cause` does not hold back now."""
    if cause == PRICE:
        return own.side.beyond(0, price)
    if cause == OLD_QUOTES:
        return stock.away_epoch - 1
    if cause == SHORT_SALE_TEST:
        return 0 if stock.short_sale_test is ShortSaleTest.OFF or price > stock.buy.national else -1
    pegged_to = pegs.reference_price(stock, own, cause) if stock.in_market_hours else 0
    if not pegged_to:
        return -MAX_PRICE - 1
    # No offset takes a peg beyond the valid prices, so every one reaches the last of them.
    return MAX_PRICE if price == own.contra.side.unlimited else own.side.beyond(pegged_to, price)


def _falls_short(stock: Stock, own: StockSide, index: ReachIndex, order: Order, price: int) -> bool:
    """Says whether an order cannot reach the price, and if so files it under the cause."""
    side, terms = own.side, order.attributes
    if price <= short_sale.tested_bid(stock, order):
        index.file(order, SHORT_SALE_TEST, 0)
        return True
    furthest = order.wanted if validation.has_discretion(order) else order.ranked
    if side.reaches(furthest, price):
        return False
    end, pegged = terms.discretion, terms.discretion_peg is not Peg.NONE
    end = side.worst(end or side.unlimited, order.collar) if end or pegged else furthest
    if not side.reaches(end, price):
        index.file(order, PRICE, side.beyond(0, side.best(end, furthest)))
        return True
    if pegged:
        reference = pegs.reference_of(order, terms.discretion_peg)
        key = max(-MAX_PRICE, min(-terms.discretion_offset, MAX_PRICE))
        if key > _given(stock, own, reference, price):
            index.file(order, reference, key)
            index.file(order, PRICE, side.beyond(0, furthest))
            return True
    return False
