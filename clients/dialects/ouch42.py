"""OUCH 4.2 for the order client."""

from typing import Any, ClassVar

from bellcross.protocol import ouch42
from bellcross.protocol.layout import Message

from .. import reports
from ..prices import from_wire
from ..terms import TimeInForce
from . import codes
from .base import Dialect, WireTerms, explain
from .equity_terms import check_price, take_display, take_handling, take_type


class Ouch42(Dialect):
    name = "OUCH 4.2"
    default_address = "127.0.0.1:15000"
    times_in_force: ClassVar = {
        "ioc": ouch42.IMMEDIATE_OR_CANCEL,
        "day": ouch42.MARKET_HOURS,
        "system-day": ouch42.SYSTEM_HOURS,
        "extended-close": ouch42.EXTENDED_TRADING_CLOSE,
    }
    tif_in_seconds = True

    def enter(
        self, token: str, side: str, symbol: str, shares: int, price: int | None, terms: WireTerms
    ) -> Message:
        kind = take_type(terms)
        if kind == "market-maker-peg":
            self.refuse("a market-maker-peg order")
        if terms.get("cross") == "halt":
            self.refuse("a limit order for the Halt Cross")
        display, cross, tif = take_handling(kind, terms)
        check_price(self, kind, price, "peg" in terms)
        message = ouch42.EnterOrder(
            token,
            codes.SIDES[side],
            shares,
            symbol,
            ouch42.MARKET_PRICE if price is None else price,
            self.tif_code(terms.pop("tif", tif)),
            terms.pop("firm", ""),
            codes.DISPLAYS[take_display(display, terms)],
            codes.CAPACITIES[terms.pop("capacity", "agency")],
            "Y" if terms.pop("iso", False) else "N",
            terms.pop("min", 0),
            codes.CROSS_TYPES[cross],
            codes.CUSTOMER_TYPES.get(terms.pop("retail", None), " "),
        )
        self.refuse_rest(terms)
        return message

    def replace(
        self,
        token: str,
        new_token: str,
        entered: Any,
        shares: int,
        price: int | None,
        tif: TimeInForce | None,
    ) -> Message:
        return ouch42.ReplaceOrder(
            token,
            new_token,
            shares,
            entered.price if price is None else price,
            entered.time_in_force if tif is None else self.tif_code(tif),
            entered.display.replace("Z", "Y"),
            "N",  # The sender vouches for a sweep only at the moment of entry.
            entered.minimum_quantity,
        )

    def cancel(self, token: str, shares: int) -> Message:
        return ouch42.CancelOrder(token, shares)

    def modify(self, token: str, side: str, shares: int, raised: bool) -> Message:
        return ouch42.ModifyOrder(token, codes.SIDES[side], shares)

    def trade_now(self, token: str) -> Message:
        return ouch42.TradeNow(token)

    def report(self, data: bytes) -> reports.Report:
        m = ouch42.outbound.decode(data)
        base: dict[str, Any] = {
            "timestamp": m.timestamp,
            "token": getattr(m, "token", ""),
            "raw": m,
        }
        match m:
            case ouch42.Accepted():
                side, price, live = codes.SIDE_WORDS[m.side], codes.limit(m.price), m.order_state
                return reports.Accepted(
                    m.stock, side, m.shares, price, m.order_reference, live == "L", **base
                )
            case ouch42.Replaced():
                price, live = codes.limit(m.price), m.order_state
                return reports.Replaced(
                    m.previous_token, m.shares, price, m.order_reference, live == "L", **base
                )
            case ouch42.Executed() | ouch42.ExecutedWithReferencePrice():
                paid = from_wire(m.execution_price)
                return reports.Executed(
                    m.executed_shares, paid, m.liquidity_flag, m.match_number, **base
                )
            case ouch42.Canceled() | ouch42.AiqCanceled():
                reason = explain(codes.CANCEL_REASONS, m.reason)
                return reports.Canceled(m.decrement_shares, reason, m.reason, **base)
            case ouch42.Rejected():
                reason = explain(codes.BOOK_ONLY_REJECT_REASONS, m.reason)
                return reports.Rejected(reason, m.reason, **base)
            case ouch42.Modified():
                return reports.Modified(codes.SIDE_WORDS[m.side], m.shares, **base)
            case ouch42.PriorityUpdate():
                return reports.Restated(codes.limit(m.price), m.order_reference, **base)
            case ouch42.CancelPending():
                return reports.CancelPending(**base)
            case ouch42.CancelReject():
                return reports.CancelRejected(**base)
            case ouch42.BrokenTrade():
                return reports.TradeBroken(m.match_number, m.reason, **base)
            case ouch42.SystemEvent():
                return reports.SystemEvent(codes.EVENTS.get(m.event_code, m.event_code), **base)
        return reports.Notice(**base)
