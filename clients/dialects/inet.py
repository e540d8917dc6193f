"""Full INET FIX for the order client."""

from time import time_ns
from typing import ClassVar

from bellcross.protocol.fix import tags
from bellcross.protocol.fix.values import format_time
from bellcross.protocol.layout import Message

from ..terms import TimeInForce
from . import codes
from .base import WireTerms
from .equity_terms import MAY_BE_MARKET_ORDERS, check_price, take_display, take_handling, take_type
from .fix import FixDialect
from .fix_message import SIDES, Tags, build, decimal

_CROSS_TYPES = {"opening": "O", "closing": "C", "melo": "E", "extended-close": "A"}
_FOR_CROSS_ALONE = {"opening": "2", "closing": "7"}  # Times in force.
_PEGS = {None: None, "primary": "R", "market": "P", "midpoint": "M", "managed-midpoint": "M"}
_TRADE_NOW = {None: None, True: "B", False: "b"}
_AS_GIVEN = {
    "min": tags.MIN_QTY,
    "display": tags.MAX_FLOOR,
    "random_display": tags.DISPLAY_RANGE,
    "group": tags.GROUP_ID,
    "locate_broker": tags.LOCATE_BROKER,
}


def _offset(terms: WireTerms, word: str, side: str) -> str | None:
    """Takes an offset out of `terms`. It is added to the price, so a sell's is inverted."""
    return decimal(terms.pop(word, 0) * (1 if side == "buy" else -1) or None)


class Inet(FixDialect):
    name = "INET FIX"
    default_address = "127.0.0.1:15004"
    times_in_force: ClassVar = {"day": "0", "system-day": "5", "ioc": "3", "extended-close": "E"}
    reject_reasons = codes.ROUTING_REJECT_REASONS | {"Y": "a short sale must be located"}
    cancel_reasons = codes.ROUTING_CANCEL_REASONS | {"L": "cancel on disconnect"}

    def _lifetime(self, tif: TimeInForce, cross: str) -> Tags:
        cross_type = {tags.CROSS_TYPE: _CROSS_TYPES.get(cross)}
        if isinstance(tif, int):
            now_ns = time_ns()
            expiry = format_time(now_ns + tif * 1_000_000_000)
            return {59: "6", 60: format_time(now_ns), 126: expiry, **cross_type}
        if tif == "ioc" and cross in _FOR_CROSS_ALONE:
            return {tags.TIME_IN_FORCE: _FOR_CROSS_ALONE[cross]}
        return {59: self.tif_code(tif), **cross_type}

    def order(self, side: str, price: int | None, terms: WireTerms) -> Tags:
        kind = take_type(terms)
        if kind in ("supplemental", "halt-cross"):
            self.refuse(f"a {kind} order")
        if terms.get("cross") == "halt":
            self.refuse("an order for the Halt Cross")
        display, cross, tif = take_handling(kind, terms)
        if kind not in MAY_BE_MARKET_ORDERS:
            check_price(self, kind, price, "peg" in terms)
        elif price is None and "peg" not in terms:  # A market order.
            tif = "ioc"
        peg = "Q" if kind == "market-maker-peg" else _PEGS[terms.pop("peg", None)]
        if peg == "M" and display == "non-displayed" and terms.get("midpoint_trade_now"):
            display = "midpoint"
        fields = self._lifetime(terms.pop("tif", tif), cross)
        fields[tags.DISPLAY] = codes.DISPLAYS[take_display(display, terms)]
        offset, has_discretion = _offset(terms, "offset", side), "discretion" in terms
        if has_discretion or "discretion_peg" in terms:
            if price is None and not peg:
                self.refuse("discretion on a market order")
            fields |= {9392: decimal(price), 9391: peg, 9396: offset}
            price, peg = terms.pop("discretion", None), _PEGS[terms.pop("discretion_peg", None)]
            offset = _offset(terms, "discretion_offset", side)
        sweep = "f" if terms.pop("iso", False) else None
        words = filter(None, [peg, sweep, _TRADE_NOW[terms.pop("trade_now", None)]])
        located = terms.pop("located", True)
        return {
            **fields,
            tags.ORD_TYPE: "P" if peg else "1" if price is None else "2",
            tags.PRICE: decimal(price),
            tags.EXEC_INST: " ".join(words) or None,
            tags.PEG_DIFFERENCE: offset,
            tags.EXEC_BROKER: terms.pop("route", "").upper() or None,
            tags.LOCATE_REQD: ("N" if located else "Y") if side.startswith("short") else None,
            **{tag: terms.pop(word, None) or None for word, tag in _AS_GIVEN.items()},
        }

    def changed_tags(self, order: Tags, price: int | None, tif: TimeInForce | None) -> Tags:
        if isinstance(tif, int) or (tif and self.tif_code(tif) != order.get(59, "0")):
            self.refuse("a change of time in force")
        if price is None:
            return {}
        if tags.DISPLAY_PRICE in order or tags.DISPLAY_EXEC_INST in order:
            return {tags.DISPLAY_PRICE: decimal(price)}
        return {tags.PRICE: decimal(price), tags.ORD_TYPE: order[40].replace("1", "2")}

    def mass_cancel(self, token: str, symbol: str, side: str | None, firm: str) -> Message:
        return self._purge(token, 1, firm, {55: symbol or None, 54: side and SIDES[side]})

    def set_order_entry(self, token: str, enabled: bool, firm: str) -> Message:
        return self._purge(token, 3 if enabled else 2, firm, {})

    def _purge(self, token: str, kind: int, firm: str, filters: Tags) -> Message:
        fields = {1: self._account, 11: token, 109: firm or self._account, 22202: kind}
        return build(tags.PURGE_REQUEST, fields | filters)
