"""An order's limit, in the form that OUCH gives it."""

from typing import Final

from bellcross.protocol.fix.fields import FieldError, Fields

from ...engine.cause import Cause
from ...engine.prices import MAX_PRICE
from ..codes import refusal

MARKET: Final = 0x7FFFFFFF


def price_at(order: Fields, tag: int, order_type: str) -> int:
    """A limit order (2) needs a price, a market order (1) has none, and a peg may have one."""
    try:
        price = order.price(tag)
    except FieldError:
        if order.get(tag).replace(".", "", 1).isdigit():  # A number, but finer than any tick.
            raise refusal(Cause.BAD_PRICE) from None
        raise
    if not 0 <= price <= MAX_PRICE or order_type == ("1" if price else "2"):
        raise refusal(Cause.BAD_PRICE)
    return price or MARKET
