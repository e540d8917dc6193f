"""Pegging: Rule 4703(d)."""

from typing import Final

from ...order import Order
from ...prices import CENT, MAX_PRICE
from ...terms import OrderType, Peg
from ..market_state.inside import midpoint
from ..stock import Stock
from ..stock_side import StockSide

# What a peg can follow.
MIDPOINT: Final = 1
FAR_SIDE: Final = 2
NEAR_SIDE: Final = 3
NEAR_SIDE_AWAY: Final = 4


def is_pegged(order: Order) -> bool:
    return order.attributes.peg is not Peg.NONE or order.type is OrderType.MARKET_MAKER_PEG


def is_midpoint(order: Order) -> bool:
    peg = order.attributes.peg
    return peg is Peg.MIDPOINT or peg is Peg.MANAGED_MIDPOINT


def reference_of(order: Order, peg: Peg) -> int:
    if peg is Peg.MIDPOINT or peg is Peg.MANAGED_MIDPOINT:
        return MIDPOINT
    if peg is Peg.MARKET:
        return FAR_SIDE
    # A displayed order must not follow itself, and Nasdaq's quote may be that order.
    return NEAR_SIDE if order.type is OrderType.NON_DISPLAYED else NEAR_SIDE_AWAY


def reference_price(stock: Stock, own: StockSide, reference: int) -> int:
    if reference == MIDPOINT:
        return midpoint(stock, own.side)
    if reference == FAR_SIDE:
        return own.contra.national
    return own.national if reference == NEAR_SIDE else own.away_price


def price_of(stock: Stock, order: Order, peg: Peg, offset: int, limit: int) -> int:
    """The reference plus the offset, held to the limit. Zero if there is nothing to peg to."""
    side, reference = order.side, reference_of(order, peg)
    price = reference_price(stock, stock.side(side), reference)
    if not price:
        return 0
    if reference == MIDPOINT:
        return 0 if stock.crossed and order.managed else side.worst(price, limit)
    price = min(max(price + side.beyond(offset, 0), 1), MAX_PRICE)
    return side.worst(side.round_worse(price), limit)


def collar(stock: Stock, order: Order) -> int:
    """The greater of 25 cents and 5% beyond the far side of the NBBO, fixed on arrival."""
    far = stock.side(order.side).contra.national
    return far and max(far + order.side.beyond(max(25 * CENT, far // 20), 0), 1)


def max_updates(order: Order) -> int:
    few = order.attributes.peg is Peg.PRIMARY or order.type is OrderType.MARKET_MAKER_PEG
    return 1000 if few else 10_000
