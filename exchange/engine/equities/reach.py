"""Finds the resting orders whose price or discretionary range reaches a price, best first."""

from typing import Final

from exchange.engine.equities import pegs, short_sale, validation
from exchange.engine.equities.reach_index import PRICE, SHORT_SALE_TEST, ReachIndex
from exchange.engine.equities.stock import Stock, StockSide
from exchange.engine.events import ShortSaleTest
from exchange.engine.order import Order
from exchange.engine.terms import Peg

_ANY: Final = 1 << 40


def wake(stock: Stock, own: StockSide, index: ReachIndex, price: int) -> None:
    """Makes a candidate of every order that may reach `price`."""
    index.wake(PRICE, own.side.beyond(0, price))
    for cause in index.waiting:
        if cause > 0:
            index.wake(cause, _offset_rank(stock, own, cause, price))
    if stock.short_sale_test is ShortSaleTest.OFF or price > stock.buy.national:
        index.wake(SHORT_SALE_TEST, 0)


def next_candidate(stock: Stock, own: StockSide, index: ReachIndex, price: int) -> Order | None:
    """The caller adds it again, or has it wait, if it stays on the book."""
    while index.candidates.orders:
        order = index.candidates.pop()
        if order.piece is None:
            index.discard(order)  # It is added when it posts again.
        elif not _waits(stock, own, index, order, price):
            return order
    return None


def _waits(stock: Stock, own: StockSide, index: ReachIndex, order: Order, price: int) -> bool:
    """If it cannot reach the price, this has it wait for what would change that."""
    side, terms = own.side, order.attributes
    if price <= short_sale.tested_bid(stock, order):
        index.wait(order, SHORT_SALE_TEST, 0)
        return True
    furthest = order.wanted if validation.has_discretion(order) else order.ranked
    if side.reaches(furthest, price):
        return False
    end, pegged = terms.discretion, terms.discretion_peg is not Peg.NONE
    end = side.worst(end or side.unlimited, order.collar) if end or pegged else furthest
    if not side.reaches(end, price):
        index.wait(order, PRICE, side.beyond(0, side.best(end, furthest)))
        return True
    if pegged:
        reference = pegs.reference_of(order, terms.discretion_peg)
        if -terms.discretion_offset > _offset_rank(stock, own, reference, price):
            index.wait(order, reference, -terms.discretion_offset)
            index.wait(order, PRICE, side.beyond(0, furthest))
            return True
    return False


def _offset_rank(stock: Stock, own: StockSide, reference: int, price: int) -> int:
    """A range pegged to `reference` can reach `price` if its offset, negated, is at most this."""
    pegged_to = pegs.reference_price(stock, own, reference) if stock.in_market_hours else 0
    if not pegged_to:
        return -_ANY
    # No offset takes a peg beyond the valid prices, so every one reaches the last of them.
    return _ANY if price == own.contra.side.unlimited else own.side.beyond(pegged_to, price)
