"""OUCH 5.0 for the order client. A token is a UserRefNum, as text."""

import secrets
from collections.abc import Callable
from typing import Any

from bellcross.protocol import ouch50
from bellcross.protocol.appendage import Options, Tag
from bellcross.protocol.layout import Message

from .. import reports
from ..prices import from_wire
from ..terms import TimeInForce
from . import ouch_codes as codes
from .base import Dialect

_TIMES_IN_FORCE = {"day": "0", "ioc": "3", "system-day": "5", "extended-close": "E"}
_DISPLAYS: dict[str, tuple[str, Options]] = {
    "P": ("Y", {Tag.POST_ONLY: "P"}),
    "W": ("N", {Tag.PRICE_TYPE: "m", Tag.POST_ONLY: "P"}),
    "M": ("N", {Tag.PRICE_TYPE: "m"}),
    "B": ("N", {Tag.PRICE_TYPE: "m", Tag.HANDLE_INST: "B"}),
    "I": ("Y", {Tag.HANDLE_INST: "I"}),
}
_PEGS = {"primary": "R", "market": "P", "midpoint": "m", "managed-midpoint": "M"}
# The PriceType that an order's type implies, for each peg that may take its place.
_PEGGABLE = {peg: (None, "m") if "midpoint" in peg else (None,) for peg in _PEGS}
_SELF_MATCH = {"off": "N", "decrement": "D", "oldest": "O", "newest": "W"}
_YES_NO = {True: "Y", False: "N"}
_OPTIONS: dict[str, tuple[Tag, Callable[[Any], Any]]] = {
    "firm": (Tag.FIRM, str),
    "min": (Tag.MIN_QTY, int),
    "retail": (Tag.CUSTOMER_TYPE, {True: "R", False: "N"}.get),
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


def _time_in_force(tif: TimeInForce, options: Options) -> str:
    options.pop(Tag.EXPIRE_TIME, None)
    if isinstance(tif, int):
        options[Tag.EXPIRE_TIME] = tif
        return "6"
    return _TIMES_IN_FORCE[tif]


class Ouch50(Dialect):
    name = "OUCH 5.0"

    def __init__(self) -> None:
        self._highest = 0
        self._run = secrets.token_hex(7)  # As ClOrdID, it tells our orders from others'.

    def new_token(self) -> str:
        self._highest += 1
        return str(self._highest)

    def greeting(self) -> Message:
        return ouch50.AccountQuery()

    def answers_another(self, report: reports.Report) -> bool:
        return getattr(report.raw, "cl_ord_id", self._run) != self._run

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
        display, cross_type, tif = codes.shape_of(kind, terms)
        price = codes.wire_price(kind, price, "peg" in terms)
        display, implied = _DISPLAYS.get(display, (display, {}))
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
            price,
            _time_in_force(terms.pop("tif", tif), options),
            display,
            codes.CAPACITIES[terms.pop("capacity", "agency")],
            _YES_NO[terms.pop("iso", False)],
            cross_type,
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
            entered.time_in_force if tif is None else _time_in_force(tif, options),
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


def _report(m: ouch50.Outbound, of: dict[str, Any]) -> reports.Report:
    match m:
        case ouch50.Accepted():
            side, price, live = codes.SIDE_WORDS[m.side], codes.limit(m.price), m.order_state == "L"
            return reports.Accepted(
                m.symbol, side, m.quantity, price, m.order_reference, live, **of
            )
        case ouch50.Replaced():
            old, price, live = str(m.orig_user_ref_num), codes.limit(m.price), m.order_state == "L"
            return reports.Replaced(old, m.quantity, price, m.order_reference, live, **of)
        case ouch50.Executed():
            paid = from_wire(m.price)
            return reports.Executed(m.quantity, paid, m.liquidity_flag, m.match_number, **of)
        case ouch50.Canceled() | ouch50.AiqCanceled():
            shares = m.quantity if isinstance(m, ouch50.Canceled) else m.decrement_shares
            reason = codes.explain(codes.CANCEL_REASONS, m.reason)
            return reports.Canceled(shares, reason, m.reason, **of)
        case ouch50.Rejected():
            reason = codes.explain(codes.REJECT_REASONS_50, m.reason)
            return reports.Rejected(reason, m.reason, **of)
        case ouch50.Modified():
            return reports.Modified(codes.SIDE_WORDS[m.side], m.quantity, **of)
        case ouch50.PriorityUpdate():
            return reports.Restated(codes.limit(m.price), m.order_reference, **of)
        case ouch50.Restated():
            new: dict[int, Any] = m.options
            shown = from_wire(new[Tag.DISPLAY_PRICE]) if Tag.DISPLAY_PRICE in new else None
            reference, size = new.get(Tag.SECONDARY_ORD_REF_NUM), new.get(Tag.DISPLAY_QUANTITY)
            return reports.Restated(None, reference, shown, size, **of)
        case ouch50.CancelPending():
            return reports.CancelPending(**of)
        case ouch50.CancelReject():
            return reports.CancelRejected(**of)
        case ouch50.BrokenTrade():
            return reports.TradeBroken(m.match_number, m.reason, **of)
        case ouch50.SystemEvent():
            return reports.SystemEvent(codes.EVENTS.get(m.event_code, m.event_code), **of)
    return reports.Notice(**of)
