"""RASH 1.1 for the order client."""

from typing import Any

from bellcross.protocol import rash
from bellcross.protocol.errors import ProtocolError
from bellcross.protocol.layout import Message

from .. import reports
from ..prices import from_wire
from ..terms import TimeInForce
from . import ouch_codes as codes
from .base import Dialect
from .ouch42 import display_for, seconds_of, tokens

_PEGS = {None: "N", "primary": "R", "market": "P", "midpoint": "M", "managed-midpoint": "M"}
_CROSS_TYPES = {"H": "I"}  # The rest are OUCH's.
_MARKETABLE = ("price-to-comply", "price-to-display", "non-displayed")

CANCEL_REASONS = {
    **codes.CANCEL_REASONS,
    "q": "too little quantity",
    "J": "refused by an away market",
    "A": "administrative",
}
REJECT_REASONS = {
    "A": "advanced features not allowed",
    "B": "no quote to peg to",
    "C": "the exchange is closed",
    "D": "invalid display or reserve",
    "E": "invalid peg",
    "F": "conflicting instructions, or not allowed in this cross",
    "G": "destination unavailable",
    "H": "halted",
    "I": "invalid side",
    "J": "processing error",
    "K": "invalid minimum quantity",
    "L": "firm not authorized",
    "M": "outside the hours for the clearing destination",
    "N": "invalid routing instructions",
    "O": "other",
    "P": "pegging not allowed",
    "Q": "invalid quantity",
    "R": "routing not allowed",
    "S": "unknown symbol",
    "T": "test mode",
    "U": "possible duplicate",
    "V": "invalid order type",
    "W": "invalid destination",
    "X": "invalid price",
    "Y": "no shares found for routing",
    "Z": "shares over the account's limit",
    "e": "risk: fat finger",
    "n": "risk: dollar limit",
    "p": "risk: share limit",
    "q": "midpoint peg in a crossed market",
}


def _signed(offset: int, side: str) -> tuple[str, int]:
    """The wire adds an offset to the price, so a more aggressive sell is below zero."""
    return "-" if (offset if side == "buy" else -offset) < 0 else "+", abs(offset)


class Rash(Dialect):
    name = "RASH 1.1"

    def __init__(self) -> None:
        self._tokens = tokens()

    def new_token(self) -> str:
        return next(self._tokens)

    def enter(
        self,
        token: str,
        side: str,
        symbol: str,
        shares: int,
        price: int | None,
        terms: dict[str, Any],
    ) -> Message:
        kind = terms.pop("type", codes.default_type(terms.get("peg")))
        if kind == "supplemental" or (kind == "market-maker-peg" and "peg" in terms):
            self.refuse(f"this {kind} order")
        if price is None and kind in _MARKETABLE and "peg" not in terms:  # A market order.
            terms = {"peg": "market", "tif": "ioc", **terms}
        display, cross_type, tif = codes.shape_of(kind, terms)
        codes.wire_price(kind, price, "peg" in terms, "RASH")
        peg = "Q" if kind == "market-maker-peg" else _PEGS[terms.pop("peg", None)]
        fields: list[Any] = [
            token,
            codes.SIDES[side],
            shares,
            symbol,
            price or 0,
            seconds_of(terms.pop("tif", tif)),
            terms.pop("firm", ""),
            display_for(display, terms),
            terms.pop("min", 0),
            terms.pop("display", 0),
            peg,
            *_signed(terms.pop("offset", 0), side),
            terms.pop("discretion", 0),
            _PEGS[terms.pop("discretion_peg", None)],
            *_signed(terms.pop("discretion_offset", 0), side),
            codes.CAPACITIES[terms.pop("capacity", "agency")],
            terms.pop("random_display", 0),
            terms.pop("route", "").upper() or "INET",
            "",
        ]
        iso = "Y" if terms.pop("iso", False) else "N"
        customer_type = "R" if terms.pop("retail", False) else "N"
        trade_now = {None: None, True: "B", False: "N"}[terms.pop("trade_now", None)]
        self.refuse_rest(terms)
        plain = iso == cross_type == "N"
        fields += [] if plain else [iso, _CROSS_TYPES.get(cross_type, cross_type)]
        fields += [customer_type, trade_now]
        return rash.EnterOrder(*fields) if plain else rash.EnterOrderWithCross(*fields)

    def replace(
        self,
        token: str,
        new_token: str,
        entered: Any,
        shares: int,
        price: int | None,
        tif: TimeInForce | None,
    ) -> Message:
        self.refuse("a replace; cancel the order and enter another")

    def cancel(self, token: str, shares: int) -> Message:
        return rash.CancelOrder(token, shares)

    def modify(self, token: str, side: str, shares: int, raised: bool) -> Message:
        self.refuse("a modify; reduce the order, or cancel it and enter another")

    def report(self, data: bytes) -> reports.Report:
        m = rash.outbound.decode(data)
        timestamp = m.timestamp * 1_000_000
        of: dict[str, Any] = {"timestamp": timestamp, "token": getattr(m, "token", ""), "raw": m}
        match m:
            case rash.Accepted() if m.side not in codes.SIDE_WORDS:
                raise ProtocolError(f"RASH 1.1 has no side {m.side!a}")
            case rash.Accepted():
                side, price = codes.SIDE_WORDS[m.side], codes.limit(m.price) or None
                return reports.Accepted(
                    m.stock, side, m.shares, price, m.order_reference, True, **of
                )
            case rash.Executed() | rash.ExecutedWithReferencePrice():
                paid = from_wire(m.execution_price)
                return reports.Executed(
                    m.executed_shares, paid, m.liquidity_flag, m.match_number, **of
                )
            case rash.Canceled():
                reason = codes.explain(CANCEL_REASONS, m.reason)
                return reports.Canceled(m.decrement_shares, reason, m.reason, **of)
            case rash.Rejected():
                return reports.Rejected(codes.explain(REJECT_REASONS, m.reason), m.reason, **of)
            case rash.BrokenTrade():
                return reports.TradeBroken(m.match_number, m.reason, **of)
            case rash.SystemEvent():
                return reports.SystemEvent(codes.EVENTS.get(m.event_code, m.event_code), **of)
        return reports.Notice(**of)
