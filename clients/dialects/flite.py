"""FLITE for the order client."""

from typing import Any

from bellcross.protocol.fix import tags
from bellcross.protocol.layout import Message

from ..errors import OrderClosed
from ..terms import TimeInForce
from . import ouch_codes as codes
from .fix import FixDialect
from .fix_message import Tags, decimal
from .ouch42 import display_for

_TIMES_IN_FORCE = {"day": "0", "system-day": "1", "ioc": "3", "extended-close": "E"}


class Flite(FixDialect):
    name = "FLITE"
    reject_reasons = codes.REJECT_REASONS_42
    cancel_reasons = codes.CANCEL_REASONS
    answers_trade_now = True

    def order(self, side: str, price: int | None, terms: dict[str, Any]) -> Tags:
        kind = terms.pop("type", codes.default_type(terms.get("peg")))
        if kind == "market-maker-peg":
            self.refuse("a market-maker-peg order")
        display, cross_type, tif = codes.shape_of(kind, terms)
        codes.wire_price(kind, price, "peg" in terms, self.name)
        return {
            tags.ORD_TYPE: "1" if price is None else "2",
            tags.PRICE: decimal(price),
            tags.TIME_IN_FORCE: self._time_in_force(terms.pop("tif", tif)),
            tags.DISPLAY: display_for(display, terms),
            tags.CROSS_TYPE: cross_type,
            tags.MIN_QTY: terms.pop("min", 0) or None,
            tags.EXEC_INST: "f" if terms.pop("iso", False) else None,
        }

    def _time_in_force(self, tif: TimeInForce) -> str:
        if isinstance(tif, int):
            self.refuse("a time in force in seconds")
        return _TIMES_IN_FORCE[tif]

    def kept(self, token: str) -> Tags:
        order = super().kept(token)  # A report, which is all that a replay has, lacks tag 40.
        return {tags.ORD_TYPE: "2" if tags.PRICE in order else "1"} | order

    def changed(self, order: Tags, price: int | None, tif: TimeInForce | None) -> Tags:
        limit = {} if price is None else {tags.ORD_TYPE: "2", tags.PRICE: decimal(price)}
        return limit | ({} if tif is None else {tags.TIME_IN_FORCE: self._time_in_force(tif)})

    def cancel(self, token: str, shares: int) -> Message:
        if shares:
            self.refuse("a reduction that keeps priority; use replace")
        return super().cancel(token, 0)

    def trade_now(self, token: str) -> Message:
        if token not in self._chains:
            raise OrderClosed("cannot trade now: the order is filled or cancelled")
        request = self.amend(token, new_token := self.new_token(), self.kept(token) | {18: "B"})
        self._chains[new_token].tags = self._chains[token].tags  # The order itself is unchanged.
        return request
