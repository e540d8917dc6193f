"""The two tests of a Post-Only Order: Rule 4702(b)(4)."""

from typing import Final

from ...order import Order
from ...prices import CENT, DOLLAR, MAX_PRICE
from ..stock import Stock

_MILLION: Final = 1_000_000


def worth_taking(stock: Stock, order: Order) -> int:
    """The furthest price that improves enough on its limit.

    From a dollar up that is a cent. Below, it is the fee for taking plus the rebate forgone.
    """
    limit, settings = order.limit, stock.market.settings
    if limit >= DOLLAR:
        return limit - order.side.beyond(CENT, 0)
    cost = settings.sub_dollar_take_fee_ppm + settings.sub_dollar_rebate_ppm
    if order.side.sign > 0:
        return min(limit * _MILLION // (_MILLION + cost), limit - 1)
    if cost >= _MILLION:
        return MAX_PRICE + 1  # No price leaves a seller anything.
    return max(-(-limit * _MILLION // (_MILLION - cost)), limit + 1)


def displayed_lock(stock: Stock, order: Order, price: int, taken_to: int) -> int:
    """The best displayed contra price that `price` would lock or cross, beyond those it takes."""
    side = order.side
    shown = stock.side(side.opposite).book.shown
    best = shown.price_behind(taken_to or side.opposite.unlimited - side.sign)
    return best if best and side.reaches(price, best) else 0
