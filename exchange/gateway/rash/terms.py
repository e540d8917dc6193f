"""RASH's order fields, in the engine's words."""

from dataclasses import replace
from struct import Struct
from typing import Final

from mypy_extensions import i64

from bellcross.protocol import rash
from bellcross.protocol.generated.rash import EnterOrder

from ...engine.cause import Cause
from ...engine.terms import OrderType, Peg, TimeInForce
from ...engine.times import SECOND
from ..equity_terms import (
    CROSSES,
    ISO_FLAGS,
    CrossType,
    complete,
    from_display,
    hide,
    imply_midpoint,
)
from ..refusal import Refusal, pick
from ..terms import Terms, TermsCache

_DISCRETION_PEGS: Final = {
    " ": Peg.NONE,
    "N": Peg.NONE,
    "M": Peg.MIDPOINT,
    "P": Peg.MARKET,
    "R": Peg.PRIMARY,
}
_PEGS: Final = {**_DISCRETION_PEGS, "Q": Peg.NONE}
_SIGNS: Final = {"+": 1, " ": 1, "-": -1}
_TRADE_NOW: Final[dict[str, bool | None]] = {"B": True, "N": False, " ": None}
_CROSS_TYPES: Final = {
    "N": CrossType.CONTINUOUS,
    "O": CrossType.OPENING,
    "C": CrossType.CLOSING,
    "I": CrossType.HALT,
    "E": CrossType.MELO,
    "R": CrossType.RETAIL,
}
_TIMES_IN_FORCE: Final = {
    rash.IMMEDIATE_OR_CANCEL: TimeInForce.IOC,
    rash.ON_OPEN: TimeInForce.IOC,
    rash.ON_CLOSE: TimeInForce.IOC,
    rash.MARKET_HOURS: TimeInForce.DAY,
    rash.SYSTEM_HOURS: TimeInForce.SYSTEM_DAY,
    **dict.fromkeys(rash.GOOD_TILL_CANCELED, TimeInForce.SYSTEM_DAY),
}
_IMPLIED_CROSSES: Final = {rash.ON_OPEN: CrossType.OPENING, rash.ON_CLOSE: CrossType.CLOSING}
_MARKET_PRICES: Final = (2_000_000_000, 0x7FFFFFFF, 0xFFFFFFFF)  # Besides zero.
_DAY_S: Final = 86_400
_AMOUNTS: Final = Struct("3I3Q")

_remembered: Final[TermsCache[Terms]] = TermsCache()


def limit_of(price: int) -> int:
    return 0 if price >= 2_000_000_000 and price in _MARKET_PRICES else price


def terms_of(new: EnterOrder, iso: i64, cross_type: i64, trade_now: i64) -> Terms:
    """Raises Refusal. An absent `trade_now` is -1."""
    if trade_now < 0:
        trade_now = ord(" ")
    market, buying = not limit_of(new.price), new.side == ord("B")
    letters = iso << 7 | cross_type  # Each is printable, and so has seven bits.
    letters = ((letters << 7 | trade_now) << 7 | new.display) << 7 | new.peg_type
    letters = (letters << 7 | new.peg_difference_sign) << 7 | new.discretion_peg_type
    letters = (letters << 7 | new.discretion_peg_difference_sign) << 2
    letters |= (2 if market else 0) | (1 if buying else 0)
    tail, more = new.route_destination_word << 17 | new.time_in_force, _amounts(new)
    terms = _remembered.get(letters, tail, more)
    if terms is None:
        terms = _translate(new, iso, cross_type, trade_now, market)
        _remembered.put(letters, tail, more, terms)
    return terms


def _amounts(new: EnterOrder) -> bytes:
    """Returns the sizes and prices among an order's terms. Most orders have none."""
    shares = new.minimum_quantity, new.max_floor, new.random_reserve
    prices = new.peg_difference, new.discretion_price, new.discretion_peg_difference
    if shares[0] or shares[1] or shares[2] or prices[0] or prices[1] or prices[2]:
        return _AMOUNTS.pack(*shares, *prices)
    return b""


def _translate(new: EnterOrder, iso: int, cross_type: int, trade_now: int, market: bool) -> Terms:
    seconds, cross = new.time_in_force, _cross(new.time_in_force, cross_type)
    time_in_force = _TIMES_IN_FORCE.get(seconds, TimeInForce.TIMED)
    timed = time_in_force is TimeInForce.TIMED
    if timed and seconds >= _DAY_S:  # A special value that is not modelled.
        raise Refusal(Cause.BAD_CROSS_ORDER)
    terms = from_display(chr(new.display), time_in_force, cross is CrossType.MELO)
    # A market order is a market peg without a limit, but a cross needs no peg to price one.
    if not (market and cross in CROSSES and new.peg_type == ord("P")):
        _peg(terms, new.peg_type)
    route = new.route_destination.strip().decode("latin-1").lower()
    terms.attributes = replace(
        terms.attributes,
        lifetime_ns=seconds * SECOND if timed else 0,
        minimum=new.minimum_quantity,
        offset=_offset(new, new.peg_difference_sign, new.peg_difference),
        display=new.max_floor,
        display_range=new.random_reserve,
        discretion=new.discretion_price,
        discretion_peg=pick(_DISCRETION_PEGS, new.discretion_peg_type, Cause.BAD_PEG),
        discretion_offset=_offset(
            new, new.discretion_peg_difference_sign, new.discretion_peg_difference
        ),
        trade_now=pick(_TRADE_NOW, trade_now, Cause.OTHER, "Trade Now"),
        route="" if route == "inet" else route,
    )
    sweeps = pick(ISO_FLAGS, iso, Cause.ISO_NOT_ALLOWED)
    complete(terms, sweeps, cross, market, new.display == ord("I"))
    return terms


def _cross(seconds: int, cross_type: int) -> CrossType:
    """Returns the Cross Type, which a Time in Force may imply but not contradict."""
    cross = pick(_CROSS_TYPES, cross_type, Cause.BAD_CROSS_ORDER)
    implied = _IMPLIED_CROSSES.get(seconds, cross)
    if cross is not CrossType.CONTINUOUS and cross is not implied:
        raise Refusal(Cause.BAD_CROSS_ORDER)
    return implied


def _offset(new: EnterOrder, sign: int, difference: int) -> int:
    """Returns the engine's offset. RASH adds it to the price, so its sense depends on the side."""
    return pick(_SIGNS, sign, Cause.BAD_PEG) * (difference if new.side == ord("B") else -difference)


def _peg(terms: Terms, letter: int) -> None:
    peg = pick(_PEGS, letter, Cause.BAD_PEG)
    shown = terms.type in (OrderType.PRICE_TO_COMPLY, OrderType.PRICE_TO_DISPLAY)
    if letter == ord("Q"):
        if not shown:
            raise Refusal(Cause.BAD_DISPLAY)
        terms.type, terms.display = OrderType.MARKET_MAKER_PEG, ord("A")
    elif peg is Peg.MIDPOINT and terms.type is OrderType.POST_ONLY:
        terms.type, terms.display = OrderType.MIDPOINT_POST_ONLY, ord("W")
    elif peg is not Peg.NONE:
        if terms.attributes.peg not in (Peg.NONE, peg):
            raise Refusal(Cause.BAD_PEG)
        terms.attributes = replace(terms.attributes, peg=peg)
        if peg is Peg.MIDPOINT and shown:
            terms.type = OrderType.NON_DISPLAYED
            hide(terms)
        elif terms.type is OrderType.MIDPOINT_POST_ONLY:
            imply_midpoint(terms)
