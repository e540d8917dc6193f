"""An order's limit, from its price tag."""

from bellcross.protocol.fix import tags
from bellcross.protocol.fix.fields import FieldError, Fields

from ...engine.cause import Cause
from ...engine.prices import MAX_PRICE
from ..refusal import Refusal, invalid


def price_at(order: Fields, tag: int, order_type: str) -> int:
    """Returns the price, or 0. A limit order (2) needs one, and a market order (1) has none."""
    try:
        price = order.price(tag)
    except FieldError:
        if order.get(tag).replace(".", "", 1).isdigit():  # A number, but finer than any tick.
            raise Refusal(Cause.BAD_PRICE) from None
        raise
    if not 0 <= price <= MAX_PRICE or order_type == ("1" if price else "2"):
        raise Refusal(Cause.BAD_PRICE)
    return price


def market_or_limit(order: Fields) -> int:
    """Returns the limit, in a dialect that has no other OrdType than these two."""
    kind = order.letter(tags.ORD_TYPE)
    if kind != "1" and kind != "2":
        raise invalid("OrdType (40) must be 1 or 2")
    return price_at(order, tags.PRICE, kind)
