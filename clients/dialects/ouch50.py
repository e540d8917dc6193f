"""OUCH 5.0 for the order client. A token is a UserRefNum, as text."""

import secrets
from collections.abc import Callable, Iterator
from typing import Any, ClassVar

from bellcross.protocol import ouch50
from bellcross.protocol.appendage import Options, Tag
from bellcross.protocol.layout import Message

from .. import reports
from ..prices import from_wire
from ..terms import TimeInForce
from . import codes
from .base import Dialect, WireTerms, explain
from .equity_terms import check_price, take_handling, take_type

# The Display letter, and the options that go with it.
_DISPLAYS: dict[str, tuple[str, Options]] = {
    "anonymous": ("Y", {}),
    "attributable": ("A", {}),
    "non-displayed": ("N", {}),
    "post-only": ("Y", {Tag.POST_ONLY: "P"}),
    "midpoint-post-only": ("N", {Tag.PRICE_TYPE: "m", Tag.POST_ONLY: "P"}),
    "midpoint": ("N", {Tag.PRICE_TYPE: "m"}),
    "melo-continuous-book": ("N", {Tag.PRICE_TYPE: "m", Tag.HANDLE_INST: "B"}),
    "imbalance-only": ("Y", {Tag.HANDLE_INST: "I"}),
}
_PEGS = {"primary": "R", "market": "P", "midpoint": "m", "managed-midpoint": "M"}
# The PriceType that an order's type implies, for each peg that may take its place.
_PEGGABLE = {peg: (None, "m") if "midpoint" in peg else (None,) for peg in _PEGS}
_SELF_MATCH = {"off": "N", "decrement": "D", "oldest": "O", "newest": "W"}
_YES_NO = {True: "Y", False: "N"}
_OPTIONS: dict[str, tuple[Tag, Callable[[Any], Any]]] = {
    "firm": (Tag.FIRM, str),
    "min": (Tag.MIN_QTY, int),
    "retail": (Tag.CUSTOMER_TYPE, codes.CUSTOMER_TYPES.get),
    "display": (Tag.MAX_FLOOR, int),
    "peg": (Tag.PRICE_TYPE, _PEGS.get),
    "offset": (Tag.PEG_OFFSET, int),
    "discretion": (Tag.DISCRETION_PRICE, int),
    "discretion_peg": (Tag.DISCRETION_PRICE_TYPE, {**_PEGS, "midpoint": "M"}.get),
    "discretion_offset": (Tag.DISCRETION_PEG_OFFSET, int),
    "random_display": (Tag.RANDOM_RESERVES, int),
    "route": (Tag.ROUTE, str.upper),
    "trade_now": (Tag.TRADE_NOW, _YES_NO.get),
    "group": (Tag.GROUP_ID, int),
    "located": (Tag.SHARES_LOCATED, _YES_NO.get),
    "locate_broker": (Tag.LOCATE_BROKER, str),
    "self_match": (Tag.AIQ_STRATEGY, _SELF_MATCH.get),
    "self_match_group": (Tag.AIQ_GROUP_ID, str),
}
_NOT_ON_REPLACE = {Tag.FIRM, Tag.CUSTOMER_TYPE, Tag.ROUTE, Tag.BBO_WEIGHT_INDICATOR, Tag.GROUP_ID}

_REJECT_REASONS = {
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


class Ouch50(Dialect):
    name = "OUCH 5.0"
    default_address = "127.0.0.1:15001"
    times_in_force: ClassVar = {"day": "0", "ioc": "3", "system-day": "5", "extended-close": "E"}

    def __init__(self, account: str = "") -> None:
        super().__init__(account)
        self._highest = 0
        self._run = secrets.token_hex(7)  # As ClOrdID, it tells our orders from others'.

    def _new_tokens(self) -> Iterator[str]:
        while True:
            self._highest += 1
            yield str(self._highest)

    def _time_in_force(self, tif: TimeInForce, options: Options) -> Any:
        options.pop(Tag.EXPIRE_TIME, None)
        if isinstance(tif, int):
            options[Tag.EXPIRE_TIME] = tif
            return "6"
        return self.tif_code(tif)

    def startup_request(self) -> Message:
        return ouch50.AccountQuery()

    def answers_another(self, report: reports.Report) -> bool:
        return getattr(report.raw, "cl_ord_id", self._run) != self._run

    def enter(
        self, token: str, side: str, symbol: str, shares: int, price: int | None, terms: WireTerms
    ) -> Message:
        kind = take_type(terms)
        display, cross, tif = take_handling(kind, terms)
        check_price(self, kind, price, "peg" in terms)
        display, implied = _DISPLAYS[display]
        options = {**implied}
        if kind == "market-maker-peg":
            options[Tag.PRICE_TYPE] = "Q"
        if (peg := terms.get("peg")) and options.get(Tag.PRICE_TYPE) not in _PEGGABLE[peg]:
            self.refuse(f"a {kind} order with a {peg} peg")
        for word, (tag, convert) in _OPTIONS.items():
            if word in terms:
                # The wire adds an offset to the price, so a more aggressive sell is below zero.
                value = convert(terms.pop(word))
                options[tag] = -value if word.endswith("offset") and side != "buy" else value
        if display != "N" or not terms.get("attributed"):
            display = "A" if terms.pop("attributed", False) else display
        message = ouch50.EnterOrder(
            int(token),
            codes.SIDES[side],
            shares,
            symbol,
            ouch50.MARKET_PRICE if price is None else price,
            self._time_in_force(terms.pop("tif", tif), options),
            display,
            codes.CAPACITIES[terms.pop("capacity", "agency")],
            _YES_NO[terms.pop("iso", False)],
            codes.CROSS_TYPES[cross],
            self._run,
            options,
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
        options = {tag: v for tag, v in entered.options.items() if tag not in _NOT_ON_REPLACE}
        return ouch50.ReplaceOrder(
            int(token),
            int(new_token),
            shares,
            entered.price if price is None else price,
            entered.time_in_force if tif is None else self._time_in_force(tif, options),
            entered.display.replace("Z", "Y"),
            "N",  # The sender vouches for a sweep only at the moment of entry.
            self._run,
            options,
        )

    def cancel(self, token: str, shares: int) -> Message:
        return ouch50.CancelOrder(int(token), shares)

    def modify(self, token: str, side: str, shares: int, raised: bool) -> Message:
        if raised:
            self.refuse("a modify that adds shares; use replace")
        return ouch50.ModifyOrder(int(token), codes.SIDES[side], shares)

    def mass_cancel(self, token: str, symbol: str, side: str | None, firm: str) -> Message:
        options: Options = {Tag.SIDE: codes.SIDES[side]} if side else {}
        return ouch50.MassCancel(int(token), firm, symbol, options)

    def set_order_entry(self, token: str, enabled: bool, firm: str) -> Message:
        return (ouch50.EnableOrderEntry if enabled else ouch50.DisableOrderEntry)(int(token), firm)

    def report(self, data: bytes) -> reports.Report:
        m = ouch50.outbound.decode(data)
        number = getattr(m, "user_ref_num", 0)
        # Another UserRefIdx is another series of numbers, and so none of our business.
        if channel := (getattr(m, "options", None) or {}).get(Tag.USER_REF_IDX):
            return reports.Notice(timestamp=m.timestamp, token=f"{channel}:{number}", raw=m)
        self._highest = max(self._highest, number, getattr(m, "next_user_ref_num", 0) - 1)
        return _report(m, {"timestamp": m.timestamp, "token": str(number or ""), "raw": m})


def _report(m: ouch50.Outbound, base: dict[str, Any]) -> reports.Report:
    match m:
        case ouch50.Accepted():
            side, price, live = codes.SIDE_WORDS[m.side], codes.limit(m.price), m.order_state == "L"
            return reports.Accepted(
                m.symbol, side, m.quantity, price, m.order_reference, live, **base
            )
        case ouch50.Replaced():
            old, price, live = str(m.orig_user_ref_num), codes.limit(m.price), m.order_state == "L"
            return reports.Replaced(old, m.quantity, price, m.order_reference, live, **base)
        case ouch50.Executed():
            paid = from_wire(m.price)
            return reports.Executed(m.quantity, paid, m.liquidity_flag, m.match_number, **base)
        case ouch50.Canceled() | ouch50.AiqCanceled():
            shares = m.quantity if isinstance(m, ouch50.Canceled) else m.decrement_shares
            reason = explain(codes.CANCEL_REASONS, m.reason)
            return reports.Canceled(shares, reason, m.reason, **base)
        case ouch50.Rejected():
            reason = explain(_REJECT_REASONS, m.reason)
            return reports.Rejected(reason, m.reason, **base)
        case ouch50.Modified():
            return reports.Modified(codes.SIDE_WORDS[m.side], m.quantity, **base)
        case ouch50.PriorityUpdate():
            return reports.Restated(codes.limit(m.price), m.order_reference, **base)
        case ouch50.Restated():
            new: dict[int, Any] = m.options
            shown = from_wire(new[Tag.DISPLAY_PRICE]) if Tag.DISPLAY_PRICE in new else None
            reference, size = new.get(Tag.SECONDARY_ORD_REF_NUM), new.get(Tag.DISPLAY_QUANTITY)
            return reports.Restated(None, reference, shown, size, **base)
        case ouch50.CancelPending():
            return reports.CancelPending(**base)
        case ouch50.CancelReject():
            return reports.CancelRejected(**base)
        case ouch50.BrokenTrade():
            return reports.TradeBroken(m.match_number, m.reason, **base)
        case ouch50.SystemEvent():
            return reports.SystemEvent(codes.EVENTS.get(m.event_code, m.event_code), **base)
    return reports.Notice(**base)
