"""The Market Maker Peg Order, Rule 4702(b)(7), which meets the obligation of Rule 4613."""

from typing import Final

from ...order import Order
from ...prices import DOLLAR, MAX_PRICE
from ...times import MARKET_OPEN_NS, MINUTE
from ..stock import Stock

CALM_FROM_NS: Final = MARKET_OPEN_NS + 15 * MINUTE
CALM_ENDS_BEFORE_CLOSE_NS: Final = 25 * MINUTE
_DEFINED_LIMIT_MARGIN: Final = 15  # Thousandths, as all shares of a price are here.
_NEAREST: Final = 40


def price_of(stock: Stock, order: Order) -> int:
    """Its present price for as long as that will do. Zero if there is no reference."""
    own, side = stock.side(order.side), order.side
    resting = order.entry is not None
    if resting and order.shown == own.national != own.away_price:
        return order.wanted  # It is the best price itself, so it waits for another.
    reference = own.national or stock.reference_price
    if not reference:
        return 0
    if order.attributes.offset:
        price = reference + order.attributes.offset * side.sign
        return side.round_worse(min(max(price, 1), MAX_PRICE))
    designated = _designated_percentage(stock, reference)
    distance = (reference - order.wanted) * side.sign
    if (
        resting
        and distance * 1000 < reference * (designated + _DEFINED_LIMIT_MARGIN)
        and not side.better(order.wanted, _away_from(order, reference, _NEAREST))
    ):
        return order.wanted
    return _away_from(order, reference, designated)


def _designated_percentage(stock: Stock, reference: int) -> int:
    if stock.listing.tier != 1:
        return 280 if reference >= DOLLAR else 300
    calm_ends_ns = stock.market.settings.close_ns - CALM_ENDS_BEFORE_CLOSE_NS
    return 80 if CALM_FROM_NS <= stock.market.now_ns < calm_ends_ns else 200


def _away_from(order: Order, reference: int, thousandths: int) -> int:
    """The price so many thousandths from the reference, rounded to a tick toward it."""
    side = order.side
    price = reference - reference * thousandths // 1000 * side.sign
    return side.opposite.round_worse(min(price, MAX_PRICE))
