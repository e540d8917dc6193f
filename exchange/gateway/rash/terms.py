"""RASH's order fields, in the engine's words. Its Display letters are OUCH 4.2's."""

from dataclasses import replace
from typing import Final, TypeVar

from bellcross.protocol import rash
from bellcross.protocol.generated.rash import EnterOrder

from ...engine.cause import Cause
from ...engine.terms import OrderType, Peg
from ..codes import refusal
from ..ouch.ouch42_terms import on_the_book
from ..terms import MAX_REMEMBERED, Terms, is_market

_Value = TypeVar("_Value")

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
_OUCH_CROSS_TYPES: Final = {"N": "N", "O": "O", "C": "C", "I": "H", "E": "E", "R": "R"}
_IMPLIED_CROSSES: Final = {rash.ON_OPEN: "O", rash.ON_CLOSE: "C"}
_DAY_S: Final = 86_400

_remembered: Final[dict[object, Terms]] = {}


def terms_of(new: EnterOrder, iso: int, cross_type: int, trade_now: int) -> Terms:
    """An absent `trade_now` is -1."""
    trade_now = ord(" ") if trade_now < 0 else trade_now
    market, buying = not new.price or is_market(new.price), new.side == ord("B")
    # Two integers hold the letters, which is quicker to hash than one for each.
    letters = new.display << 34 | iso << 26 | cross_type << 18 | trade_now << 10
    letters |= new.peg_type << 2 | int(market) << 1 | int(buying)
    signs = new.peg_difference_sign << 16 | new.discretion_peg_difference_sign << 8
    key: object = (
        letters, signs | new.discretion_peg_type, new.time_in_force, new.minimum_quantity,
        new.max_floor, new.random_reserve, new.peg_difference, new.discretion_price,
        new.discretion_peg_difference, new.route_destination,
    )  # fmt: skip
    terms = _remembered.get(key)
    if terms is None:
        terms = _translate(new, iso, cross_type, trade_now, market)
        if len(_remembered) >= MAX_REMEMBERED:
            _remembered.clear()
        _remembered[key] = terms
    return terms


def _translate(new: EnterOrder, iso: int, cross_type: int, trade_now: int, market: bool) -> Terms:
    seconds, cross = _lifetime(new.time_in_force, cross_type)
    terms = on_the_book(chr(new.display), cross, seconds, new.minimum_quantity)
    # A market order is a market peg without a limit, but a cross needs no peg to price one.
    if not (market and cross in "OCH" and new.peg_type == ord("P")):
        _peg(terms, new.peg_type)
    route = new.route_destination.strip().decode("latin-1").lower()
    terms.attributes = replace(
        terms.attributes,
        offset=_offset(new, new.peg_difference_sign, new.peg_difference),
        display=new.max_floor,
        display_range=new.random_reserve,
        discretion=new.discretion_price,
        discretion_peg=_pick(_DISCRETION_PEGS, new.discretion_peg_type, Cause.BAD_PEG),
        discretion_offset=_offset(
            new, new.discretion_peg_difference_sign, new.discretion_peg_difference
        ),
        trade_now=_pick(_TRADE_NOW, trade_now, Cause.OTHER),
        route="" if route == "inet" else route,
    )
    terms.complete(ord(cross), iso, market, new.display == ord("I"))
    return terms


def _pick(table: dict[str, _Value], letter: int, cause: Cause) -> _Value:
    if chr(letter) not in table:
        raise refusal(cause)
    return table[chr(letter)]


def _lifetime(seconds: int, cross_type: int) -> tuple[int, str]:
    """The Time in Force and the Cross Type, as OUCH 4.2 would give them."""
    cross = _pick(_OUCH_CROSS_TYPES, cross_type, Cause.BAD_CROSS_ORDER)
    if seconds in _IMPLIED_CROSSES:
        if cross not in ("N", _IMPLIED_CROSSES[seconds]):
            raise refusal(Cause.BAD_CROSS_ORDER)
        return rash.IMMEDIATE_OR_CANCEL, _IMPLIED_CROSSES[seconds]
    if seconds in rash.GOOD_TILL_CANCELED:
        return rash.SYSTEM_HOURS, cross
    if _DAY_S <= seconds < rash.MARKET_HOURS:  # A special value that is not modelled.
        raise refusal(Cause.BAD_CROSS_ORDER)
    return seconds, cross


def _offset(new: EnterOrder, sign: int, difference: int) -> int:
    """On the wire it is added to the price, so its sense depends on the side."""
    return _pick(_SIGNS, sign, Cause.BAD_PEG) * (
        difference if new.side == ord("B") else -difference
    )


def _peg(terms: Terms, letter: int) -> None:
    peg = _pick(_PEGS, letter, Cause.BAD_PEG)
    shown = terms.type in (OrderType.PRICE_TO_COMPLY, OrderType.PRICE_TO_DISPLAY)
    if letter == ord("Q"):
        if not shown:
            raise refusal(Cause.BAD_DISPLAY)
        terms.type, terms.display = OrderType.MARKET_MAKER_PEG, ord("A")
    elif peg is Peg.MIDPOINT and terms.type is OrderType.POST_ONLY:
        terms.type, terms.display = OrderType.MIDPOINT_POST_ONLY, ord("W")
    elif peg is not Peg.NONE:
        if terms.attributes.peg not in (Peg.NONE, peg):
            raise refusal(Cause.BAD_PEG)
        terms.attributes = replace(terms.attributes, peg=peg)
        if peg is Peg.MIDPOINT and shown:
            terms.type = OrderType.NON_DISPLAYED
            terms.hide()
        elif terms.type is OrderType.MIDPOINT_POST_ONLY:
            terms.imply_midpoint()
