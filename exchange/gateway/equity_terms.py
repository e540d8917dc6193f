"""An equities order's type, from the Display and Cross Type fields that the protocols share."""

from dataclasses import replace
from enum import IntEnum, auto
from typing import Final

from ..engine.cause import Cause
from ..engine.order import Order
from ..engine.terms import PLAIN, Attributes, Cross, OrderType, Peg, TimeInForce
from .refusal import Refusal, invalid
from .terms import Terms


class CrossType(IntEnum):
    """Where an order asks to trade."""

    CONTINUOUS = auto()
    OPENING = auto()
    CLOSING = auto()
    HALT = auto()
    SUPPLEMENTAL = auto()
    MELO = auto()
    RETAIL = auto()


# OUCH and FLITE.
CROSS_TYPES: Final = {
    "N": CrossType.CONTINUOUS,
    "O": CrossType.OPENING,
    "C": CrossType.CLOSING,
    "H": CrossType.HALT,
    "S": CrossType.SUPPLEMENTAL,
    "E": CrossType.MELO,
    "R": CrossType.RETAIL,
}
ISO_FLAGS: Final = {"Y": True, "N": False}
CROSSES: Final = {
    CrossType.OPENING: Cross.OPENING,
    CrossType.CLOSING: Cross.CLOSING,
    CrossType.HALT: Cross.HALT,
}

# OUCH 4.2, RASH, and tag 9140 of FIX.
_DISPLAYS: Final = {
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
# The cross-only types: at the market, with a limit, and imbalance-only.
_CROSS_ONLY: Final = {
    CrossType.OPENING: (OrderType.MOO, OrderType.LOO, OrderType.OIO),
    CrossType.CLOSING: (OrderType.MOC, OrderType.LOC, OrderType.IO),
}
_ORDINARY: Final = (OrderType.PRICE_TO_COMPLY, OrderType.PRICE_TO_DISPLAY, OrderType.NON_DISPLAYED)


def from_display(display: str, time_in_force: TimeInForce, melo: bool) -> Terms:
    """Returns the terms that an order would have on the continuous book. Raises Refusal."""
    if display in _RETAIL_DISPLAYS:
        raise Refusal(Cause.RETAIL_NOT_ALLOWED)
    if display not in _DISPLAYS or (display == "B" and not melo):
        raise Refusal(Cause.BAD_DISPLAY)
    kind, attributes = _DISPLAYS[display]
    return Terms(kind, time_in_force, attributes, ord(display))


def complete(terms: Terms, iso: bool, cross: CrossType, market: bool, imbalance_only: bool) -> None:
    """Turns a continuous-book order into what its ISO flag and Cross Type make of it."""
    terms.attributes = replace(terms.attributes, iso=iso)
    if cross in _CROSS_ONLY and terms.time_in_force is TimeInForce.IOC:
        on_market, on_limit, on_imbalance = _CROSS_ONLY[cross]
        _become(terms, on_imbalance if imbalance_only else on_market if market else on_limit)
    elif imbalance_only:
        raise Refusal(Cause.BAD_DISPLAY if cross is CrossType.CONTINUOUS else Cause.BAD_CROSS_ORDER)
    elif cross in CROSSES:
        terms.attributes = replace(terms.attributes, cross=CROSSES[cross])
        if cross is CrossType.HALT and market and terms.attributes.peg is Peg.NONE:
            _become(terms, OrderType.PRICE_TO_COMPLY)
    elif cross is CrossType.SUPPLEMENTAL:
        _become(terms, OrderType.SUPPLEMENTAL)
        hide(terms)
    elif cross is CrossType.MELO:
        _become(terms, OrderType.MELO)
        hide(terms)
        imply_midpoint(terms)
    elif cross is CrossType.RETAIL:
        raise Refusal(Cause.RETAIL_NOT_ALLOWED)
    if terms.attributes == PLAIN:
        terms.attributes = PLAIN


def _become(terms: Terms, type: OrderType) -> None:
    if terms.type not in _ORDINARY:
        raise Refusal(Cause.BAD_DISPLAY)
    terms.type = type


def hide(terms: Terms) -> None:
    if chr(terms.display) in "YA":
        terms.display = ord("N")


def imply_midpoint(terms: Terms) -> None:
    """Drops the peg of a type that is at the midpoint by its nature."""
    if terms.attributes.peg is Peg.MIDPOINT:
        terms.attributes = replace(terms.attributes, peg=Peg.NONE)


def accepted_display(terms: Terms, order: Order) -> int:
    if order.shown and order.shown != order.ranked:
        return ord("Z")
    if order.type is not terms.type:  # The rules have made it anonymous, or hidden.
        return ord("N") if order.type is OrderType.NON_DISPLAYED else ord("Y")
    return terms.display


def check_customer_type(letter: int) -> None:
    """Raises Refusal for a retail order, or an unknown letter. An absent field is -1."""
    if letter != -1 and letter != ord(" ") and letter != ord("N"):
        retail = letter == ord("R")
        raise Refusal(Cause.RETAIL_NOT_ALLOWED) if retail else invalid("bad customer type")
