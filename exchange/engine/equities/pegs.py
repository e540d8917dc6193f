"""Pegging: Rule 4703(d)."""

from exchange.engine.equities.inside import midpoint
from exchange.engine.equities.stock import Stock
from exchange.engine.order import Order
from exchange.engine.prices import CENT, MAX_PRICE
from exchange.engine.terms import OrderType, Peg


def is_midpoint(order: Order) -> bool:
    peg = order.attributes.peg
    return peg is Peg.MIDPOINT or peg is Peg.MANAGED_MIDPOINT


def price_of(stock: Stock, order: Order, peg: Peg, offset: int, limit: int) -> int:
    """The reference plus the offset, held to the limit. Zero if there is nothing to peg to."""
    side, own = order.side, stock.side(order.side)
    if peg is Peg.MIDPOINT or peg is Peg.MANAGED_MIDPOINT:
        price = 0 if stock.crossed and order.managed else midpoint(stock, side)
        return price and side.worst(price, limit)
    if peg is Peg.MARKET:
        price = own.contra.national
    else:
        # A displayed order must not follow itself, and Nasdaq's quote may be that order.
        price = own.national if order.type is OrderType.NON_DISPLAYED else own.away
    if not price:
        return 0
    price = min(max(price + offset * side.sign, 1), MAX_PRICE)
    return side.worst(side.round_worse(price), limit)


def collar(stock: Stock, order: Order) -> int:
    """The greater of 25 cents and 5% beyond the far side of the NBBO, fixed on arrival."""
    far = stock.side(order.side).contra.national
    return far and max(far + max(25 * CENT, far // 20) * order.side.sign, 1)


def max_updates(order: Order) -> int:
    few = order.attributes.peg is Peg.PRIMARY or order.type is OrderType.MARKET_MAKER_PEG
    return 1000 if few else 10_000
