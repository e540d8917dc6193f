"""RASH 1.1 for the order client."""

from typing import Any, ClassVar

from bellcross.protocol import rash
from bellcross.protocol.errors import ProtocolError
from bellcross.protocol.layout import Message

from .. import reports
from ..prices import from_wire
from . import codes
from .base import Dialect, WireTerms, explain
from .equity_terms import MAY_BE_MARKET_ORDERS, check_price, take_display, take_handling, take_type

_PEGS = {None: "N", "primary": "R", "market": "P", "midpoint": "M", "managed-midpoint": "M"}
_CROSS_TYPES = codes.CROSS_TYPES | {"halt": "I"}


def _signed(offset: int, side: str) -> tuple[str, int]:
    """Returns an offset's sign and size. It is added to the price, so a sell's is inverted."""
    return "-" if (offset if side == "buy" else -offset) < 0 else "+", abs(offset)


class Rash(Dialect):
    name = "RASH 1.1"
    default_address = "127.0.0.1:15002"
    times_in_force: ClassVar = {
        "ioc": rash.IMMEDIATE_OR_CANCEL,
        "day": rash.MARKET_HOURS,
        "system-day": rash.SYSTEM_HOURS,
        "extended-close": 99_996,
    }
    tif_in_seconds = True

    def enter(
        self, token: str, side: str, symbol: str, shares: int, price: int | None, terms: WireTerms
    ) -> Message:
        kind = take_type(terms)
        if kind == "supplemental" or (kind == "market-maker-peg" and "peg" in terms):
            self.refuse(f"this {kind} order")
        if price is None and kind in MAY_BE_MARKET_ORDERS and "peg" not in terms:  # A market order.
            terms = {"peg": "market", "tif": "ioc", **terms}
        display, cross, tif = take_handling(kind, terms)
        check_price(self, kind, price, "peg" in terms)
        peg = "Q" if kind == "market-maker-peg" else _PEGS[terms.pop("peg", None)]
        fields: list[Any] = [
            token,
            codes.SIDES[side],
            shares,
            symbol,
            price or 0,
            self.tif_code(terms.pop("tif", tif)),
            terms.pop("firm", ""),
            codes.DISPLAYS[take_display(display, terms)],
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
        customer_type = codes.CUSTOMER_TYPES[terms.pop("retail", False)]
        trade_now = {None: None, True: "B", False: "N"}[terms.pop("trade_now", None)]
        self.refuse_rest(terms)
        plain = iso == "N" and cross == "continuous"
        fields += [] if plain else [iso, _CROSS_TYPES[cross]]
        fields += [customer_type, trade_now]
        return rash.EnterOrder(*fields) if plain else rash.EnterOrderWithCross(*fields)

    def cancel(self, token: str, shares: int) -> Message:
        return rash.CancelOrder(token, shares)

    def modify(self, token: str, side: str, shares: int, raised: bool) -> Message:
        self.refuse("a modify; reduce the order, or cancel it and enter another")

    def report(self, data: bytes) -> reports.Report:
        m = rash.outbound.decode(data)
        timestamp = m.timestamp * 1_000_000
        base: dict[str, Any] = {"timestamp": timestamp, "token": getattr(m, "token", ""), "raw": m}
        match m:
            case rash.Accepted() if m.side not in codes.SIDE_WORDS:
                raise ProtocolError(f"RASH 1.1 has no side {m.side!a}")
            case rash.Accepted():
                side, price = codes.SIDE_WORDS[m.side], codes.limit(m.price) or None
                return reports.Accepted(
                    m.stock, side, m.shares, price, m.order_reference, True, **base
                )
            case rash.Executed() | rash.ExecutedWithReferencePrice():
                paid = from_wire(m.execution_price)
                return reports.Executed(
                    m.executed_shares, paid, m.liquidity_flag, m.match_number, **base
                )
            case rash.Canceled():
                reason = explain(codes.ROUTING_CANCEL_REASONS, m.reason)
                return reports.Canceled(m.decrement_shares, reason, m.reason, **base)
            case rash.Rejected():
                reason = explain(codes.ROUTING_REJECT_REASONS, m.reason)
                return reports.Rejected(reason, m.reason, **base)
            case rash.BrokenTrade():
                return reports.TradeBroken(m.match_number, m.reason, **base)
            case rash.SystemEvent():
                return reports.SystemEvent(codes.EVENTS.get(m.event_code, m.event_code), **base)
        return reports.Notice(**base)
