"""The letters that OUCH 4.2 and 5.0 share, and what their reason codes mean."""

from decimal import Decimal
from typing import Any, NamedTuple

from bellcross.protocol.ouch42 import MARKET_PRICE

from ..errors import Unsupported
from ..prices import from_wire

SIDES = {"buy": "B", "sell": "S", "short": "T", "short-exempt": "E"}
SIDE_WORDS = {letter: word for word, letter in SIDES.items()}
CAPACITIES = {"agency": "A", "principal": "P", "riskless": "R", "other": "O"}
EVENTS = {"S": "start-of-day", "E": "end-of-day"}


class Shape(NamedTuple):
    """An order type as OUCH 4.2 spells it. OUCH 5.0 moves some displays into options."""

    display: str
    cross_type: str = "N"
    tif: str = "day"


SHAPES = {
    "price-to-comply": Shape("Y"),
    "price-to-display": Shape("A"),
    "non-displayed": Shape("N"),
    "post-only": Shape("P"),
    "midpoint-post-only": Shape("W"),
    "market-maker-peg": Shape("A"),
    "supplemental": Shape("N", "S"),
    "melo": Shape("M", "E"),
    "moo": Shape("Y", "O", "ioc"),
    "loo": Shape("Y", "O", "ioc"),
    "oio": Shape("I", "O", "ioc"),
    "moc": Shape("Y", "C", "ioc"),
    "loc": Shape("Y", "C", "ioc"),
    "io": Shape("I", "C", "ioc"),
    "halt-cross": Shape("Y", "H", "ioc"),
    "extended-close": Shape("N", "A", "extended-close"),
}
_AT_MARKET = {"moo", "moc", "halt-cross"}
_PEGGED = {"midpoint-post-only", "melo"}
_CROSSES = {"opening": "O", "closing": "C", "halt": "H"}


def shape_of(kind: str, terms: dict[str, Any]) -> Shape:
    """Takes out of `terms` the attributes that change it."""
    shape = SHAPES[kind]
    if kind == "melo" and terms.pop("continuous_book", False):
        return shape._replace(display="B")
    # With IOC, the letters of the Opening and Closing Crosses would mean a type of their own.
    lives_on = terms.get("tif") != "ioc" or terms.get("cross") == "halt"
    if "cross" in terms and shape.cross_type == "N" and lives_on:
        return shape._replace(cross_type=_CROSSES[terms.pop("cross")])
    return shape


def default_type(peg: str | None) -> str:
    return "non-displayed" if peg and "midpoint" in peg else "price-to-comply"


def wire_price(kind: str, price: int | None, pegged: bool, protocol: str = "OUCH") -> int:
    if kind in _AT_MARKET and price is not None:
        raise ValueError(f"a {kind} order trades at the market, and takes no price")
    if kind == "market-maker-peg" and price is None:
        raise ValueError("a market-maker-peg order needs a limit price: Rule 4702(b)(7)")
    if price is None and not (pegged or kind in _AT_MARKET or kind in _PEGGED):
        raise Unsupported(
            f"{protocol} cannot express a {kind} order with no price: it needs a price"
        )
    return MARKET_PRICE if price is None else price


def limit(price: int) -> Decimal | None:
    """None for any of the ways to say "market"."""
    return from_wire(price) if price < 2_000_000_000 else None


def explain(reasons: dict[str, str] | dict[int, str], code: str | int) -> str:
    return next((text for key, text in reasons.items() if key == code), f"reason {code!a}")


CANCEL_REASONS = {
    "U": "requested by the user",
    "I": "immediate or cancel",
    "T": "time in force expired",
    "S": "supervisory",
    "D": "regulatory restriction",
    "Q": "self-match prevention",
    "Z": "system cancel",
    "C": "left over after the cross",
    "K": "market collar",
    "H": "halted after the opening cross",
    "X": "opening price protection",
    "E": "arrived after the closing cross",
    "F": "post-only would be repriced for Reg NMS",
    "G": "post-only would be repriced by a displayed order",
    "e": "more than the direct listing offers",
}

# The lower-case risk codes were re-lettered between editions, so most are not named.
REJECT_REASONS_42 = {
    "T": "test mode",
    "H": "halted",
    "Z": "shares over the account's limit",
    "S": "unknown symbol",
    "D": "invalid display type",
    "C": "the exchange is closed",
    "L": "firm not authorized",
    "M": "outside the hours for the clearing type",
    "R": "not allowed in this cross",
    "X": "invalid price",
    "N": "invalid minimum quantity",
    "O": "other",
    "V": "retail not allowed",
    "W": "invalid midpoint post-only price",
    "m": "risk: share limit",
    "n": "risk: dollar limit",
    "o": "no reference price for a late limit-on-close",
    "q": "midpoint peg in a crossed market",
    "u": "late limit-on-close too aggressive",
}

REJECT_REASONS_50 = {
    0x01: "quote unavailable",
    0x02: "the exchange is closed",
    0x03: "invalid display type",
    0x04: "invalid max floor",
    0x05: "invalid peg type",
    0x06: "fat finger",
    0x07: "halted",
    0x08: "ISO not allowed",
    0x09: "invalid side",
    0x0A: "processing error",
    0x0B: "cancel pending",
    0x0C: "firm not authorized",
    0x0D: "invalid minimum quantity",
    0x0E: "no closing reference price",
    0x0F: "other",
    0x10: "cancel not allowed",
    0x11: "pegging not allowed",
    0x12: "crossed market",
    0x13: "invalid quantity",
    0x14: "invalid cross order",
    0x15: "replace not allowed",
    0x16: "routing not allowed",
    0x17: "unknown symbol",
    0x18: "test mode",
    0x19: "late limit-on-close too aggressive",
    0x1A: "retail not allowed",
    0x1B: "invalid midpoint post-only price",
    0x1C: "invalid destination",
    0x1D: "invalid price",
    0x1E: "shares over the account's limit",
    0x1F: "notional value over the limit",
    0x20: "risk: aggregate exposure",
    0x21: "risk: market impact",
    0x22: "risk: restricted stock",
    0x23: "risk: short sale restricted",
    0x24: "risk: order type restricted",
    0x25: "risk: average daily volume",
    0x26: "risk: fat finger",
    0x27: "risk: locate required",
    0x28: "risk: symbol message rate",
    0x29: "risk: port message rate",
    0x2A: "risk: duplicate message rate",
    0x2B: "risk: short sale not allowed",
    0x2C: "risk: market order not allowed",
    0x2D: "risk: pre-market not allowed",
    0x2E: "risk: post-market not allowed",
    0x2F: "risk: short exempt not allowed",
    0x30: "risk: order notional",
    0x31: "risk: maximum quantity",
    0x32: "Reg SHO state unavailable",
    0x33: "risk: IPO market buy not allowed",
    0x40: "invalid self-match prevention",
}
