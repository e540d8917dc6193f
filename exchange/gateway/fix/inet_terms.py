"""INET FIX's order tags, in the engine's words."""

from dataclasses import replace
from typing import Final

from bellcross.protocol.fix import tags
from bellcross.protocol.fix.fields import Fields

from ...engine.cause import Cause
from ...engine.terms import OrderType, Peg, TimeInForce
from ..equity_terms import CrossType, complete, from_display
from ..refusal import Refusal, invalid
from ..terms import Terms
from .kinds import Meanings
from .prices import price_at

MAX_ACCOUNT: Final = 32

_MAX_GROUP: Final = 32_767
_TIMES_IN_FORCE: Final = {
    "0": TimeInForce.DAY,
    "1": TimeInForce.SYSTEM_DAY,
    "2": TimeInForce.IOC,
    "3": TimeInForce.IOC,
    "5": TimeInForce.SYSTEM_DAY,
    "6": TimeInForce.TIMED,
    "7": TimeInForce.IOC,
    "A": TimeInForce.SYSTEM_DAY,
}
_CROSS_TYPES: Final = {
    "N": CrossType.CONTINUOUS,
    "O": CrossType.OPENING,
    "C": CrossType.CLOSING,
    "E": CrossType.MELO,
}
_CROSS_OF_TIME: Final = {"2": "O", "7": "C"}
_PEGS: Final = {"N": Peg.NONE, "M": Peg.MIDPOINT, "P": Peg.MARKET, "R": Peg.PRIMARY, "Q": Peg.NONE}
_PEGGED_TYPES: Final = (OrderType.MIDPOINT_POST_ONLY, OrderType.MARKET_MAKER_PEG)
_FLAGS: Final = ("f", "B", "b")
_TERM_TAGS: Final = [54, 40, 59, 18, 9140, 9355, 76, 110, 111, 211, 8020, 9391, 9392, 9396]


def has_discretion(order: Fields) -> bool:
    """Says whether it has discretion: then 9391, 9392 and 9396 price it; 44, 18, 211 its reach."""
    return order.has(tags.DISPLAY_PRICE) or order.get(tags.DISPLAY_EXEC_INST, "N") != "N"


def limit_of(order: Fields) -> int:
    if has_discretion(order):
        return price_at(order, tags.DISPLAY_PRICE, "P")
    return price_at(order, tags.PRICE, order.letter(tags.ORD_TYPE))


def terms_of(order: Fields) -> Terms:
    if order.value(tags.SIDE) in ("5", "6") and order.get(tags.LOCATE_REQD) != "N":
        raise Refusal(Cause.NOT_LOCATED)
    label = max(len(order.get(tags.ACCOUNT)), len(order.get(tags.SENDER_SUB_ID)))
    if label > MAX_ACCOUNT or order.number(tags.GROUP_ID, 0) > _MAX_GROUP:
        raise invalid("Account (1) or SenderSubID (50) is too long, or GroupID is too high")
    if has_discretion(order):
        return _translate(order)
    return _TERMS.of(order)


def _without_discretion(order: Fields) -> Terms:
    for tag in _TERM_TAGS:  # A flaw in any is answered ahead of what the others mean.
        order.get(tag)
    return _translate(order)


_TERMS: Final = Meanings(_without_discretion, _TERM_TAGS)


def peg_of(order: Fields) -> str:
    pegs = [word for word in order.get(tags.EXEC_INST).split() if word not in _FLAGS]
    if pegs == ["y"]:
        raise Refusal(Cause.ISO_NOT_ALLOWED)
    if len(pegs) > 1 or (pegs and pegs[0] not in _PEGS):
        raise Refusal(Cause.BAD_PEG)
    return pegs[0] if pegs else "N"


def _translate(order: Fields) -> Terms:
    kind, lifetime = order.letter(tags.ORD_TYPE), order.letter(tags.TIME_IN_FORCE, "0")
    if kind not in "12P":
        raise Refusal(Cause.BAD_ORDER_TYPE)
    if lifetime not in _TIMES_IN_FORCE:
        cause = Cause.BAD_CROSS_ORDER if lifetime == "E" else Cause.OTHER
        raise Refusal(cause, 0, "bad TimeInForce (59)")
    implied = _CROSS_OF_TIME.get(lifetime, "N")
    cross = order.letter(tags.CROSS_TYPE, implied)
    if cross not in _CROSS_TYPES or implied not in ("N", cross):
        raise Refusal(Cause.BAD_CROSS_ORDER)
    terms = _on_the_book(order, _TIMES_IN_FORCE[lifetime], cross)
    for_cross_alone = cross in "OC" and terms.time_in_force is TimeInForce.IOC
    pegged = terms.attributes.peg is not Peg.NONE or terms.type in _PEGGED_TYPES or cross == "E"
    if kind == "1" and not pegged and not for_cross_alone:
        terms.attributes = replace(terms.attributes, peg=Peg.MARKET)
    iso = "f" in order.get(tags.EXEC_INST)
    complete(terms, iso, _CROSS_TYPES[cross], kind == "1", terms.display == ord("I"))
    return terms


def _on_the_book(order: Fields, time_in_force: TimeInForce, cross: str) -> Terms:
    peg, sign = peg_of(order), 1 if order.value(tags.SIDE) == "1" else -1
    offset = order.price(tags.PEG_DIFFERENCE) * sign  # FIX adds it to the price.
    reach, reach_peg, reach_offset = 0, "N", 0
    pegged = peg != "N" or order.get(tags.DISPLAY) in ("M", "m", "W") or has_discretion(order)
    if order.value(tags.ORD_TYPE) == "P" and not pegged:
        raise Refusal(Cause.BAD_PEG)
    if has_discretion(order):
        reach, reach_peg, reach_offset = price_at(order, tags.PRICE, "P"), peg, offset
        peg = order.letter(tags.DISPLAY_EXEC_INST, "N")
        offset = order.price(tags.DISPLAY_PEG_DIFFERENCE) * sign
        if peg not in _PEGS or reach_peg == "Q":
            raise Refusal(Cause.BAD_PEG)
    display = order.letter(tags.DISPLAY, {"M": "N", "Q": "A"}.get(peg, "Y"))
    terms = from_display(display, time_in_force, cross == "E")
    if peg == "Q" and display != "A":
        raise Refusal(Cause.BAD_DISPLAY)
    attributes = terms.attributes
    if attributes.peg is not Peg.NONE and peg not in "NM":
        raise Refusal(Cause.BAD_PEG)
    words, route = order.get(tags.EXEC_INST), order.get(tags.EXEC_BROKER, "INET").lower()
    terms.attributes = replace(
        attributes,
        peg=attributes.peg if peg == "N" else _PEGS[peg],
        offset=offset,
        minimum=order.number(tags.MIN_QTY, 0),
        display=order.number(tags.MAX_FLOOR, 0),
        display_range=order.number(tags.DISPLAY_RANGE, 0),
        discretion=reach,
        discretion_peg=_PEGS[reach_peg],
        discretion_offset=reach_offset,
        trade_now=True if "B" in words else False if "b" in words else None,
        route="" if route == "inet" else route,
    )
    if peg == "Q":
        terms.type = OrderType.MARKET_MAKER_PEG
    return terms
