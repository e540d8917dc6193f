"""OUCH 4.2's Display and Time in Force, in the engine's words."""

from dataclasses import replace
from typing import Final

from bellcross.protocol import ouch42

from ...engine.cause import Cause
from ...engine.terms import PLAIN, Attributes, OrderType, Peg, TimeInForce
from ...engine.times import SECOND
from ..codes import RETAIL_NOT_ALLOWED, Refusal, refusal
from ..terms import MAX_REMEMBERED, Terms, is_market

DISPLAYS: Final = {
    "Y": (OrderType.PRICE_TO_COMPLY, PLAIN),
    "A": (OrderType.PRICE_TO_DISPLAY, PLAIN),
    "N": (OrderType.NON_DISPLAYED, PLAIN),
    "n": (OrderType.NON_DISPLAYED, Attributes(midpoint_trade_now=True)),
    "M": (OrderType.NON_DISPLAYED, Attributes(peg=Peg.MIDPOINT)),
    "m": (OrderType.NON_DISPLAYED, Attributes(peg=Peg.MIDPOINT, midpoint_trade_now=True)),
    "P": (OrderType.POST_ONLY, PLAIN),
    "L": (OrderType.POST_ONLY, Attributes(attributed=True)),
    "W": (OrderType.MIDPOINT_POST_ONLY, PLAIN),
    # The Cross Type gives these two their real type.
    "I": (OrderType.NON_DISPLAYED, PLAIN),
    "B": (OrderType.NON_DISPLAYED, Attributes(continuous_book=True)),
}
_RETAIL_DISPLAYS: Final = "OTQ"

_TIMES_IN_FORCE: Final = {
    ouch42.IMMEDIATE_OR_CANCEL: TimeInForce.IOC,
    ouch42.MARKET_HOURS: TimeInForce.DAY,
    ouch42.SYSTEM_HOURS: TimeInForce.SYSTEM_DAY,
}
_SYSTEM_HOURS: Final[int] = ouch42.SYSTEM_HOURS

_remembered: Final[dict[int, Terms]] = {}


def terms_of(
    display: int, cross_type: int, iso: int, seconds: int, minimum: int, price: int
) -> Terms:
    seconds, market = min(seconds, _SYSTEM_HOURS), is_market(price)
    key = minimum << 42 | seconds << 25 | display << 17 | cross_type << 9 | iso << 1 | int(market)
    terms = _remembered.get(key)
    if terms is None:
        terms = on_the_book(chr(display), chr(cross_type), seconds, minimum)
        terms.complete(cross_type, iso, market, display == ord("I"))
        if len(_remembered) >= MAX_REMEMBERED:
            _remembered.clear()
        _remembered[key] = terms
    return terms


def on_the_book(display: str, cross_type: str, seconds: int, minimum: int) -> Terms:
    if display in _RETAIL_DISPLAYS:
        raise Refusal(RETAIL_NOT_ALLOWED)
    if display not in DISPLAYS or (display == "B" and cross_type != "E"):
        raise refusal(Cause.BAD_DISPLAY)
    if seconds == ouch42.EXTENDED_TRADING_CLOSE:
        raise refusal(Cause.BAD_CROSS_ORDER)
    kind, attributes = DISPLAYS[display]
    time_in_force = _TIMES_IN_FORCE.get(seconds, TimeInForce.TIMED)
    lifetime_ns = seconds * SECOND if time_in_force is TimeInForce.TIMED else 0
    attributes = replace(attributes, lifetime_ns=lifetime_ns, minimum=minimum)
    accepted = "Y" if display == "P" else display  # Accepted has no letter for post-only.
    return Terms(kind, time_in_force, attributes, seconds, ord(accepted))
