"""FLITE for the order client."""

from typing import ClassVar

from bellcross.protocol.fix import tags
from bellcross.protocol.layout import Message

from ..errors import OrderClosed
from ..terms import TimeInForce
from . import codes
from .base import WireTerms
from .equity_terms import check_price, take_display, take_handling, take_type
from .fix import FixDialect
from .fix_message import Tags, decimal


class Flite(FixDialect):
    name = "FLITE"
    default_address = "127.0.0.1:15003"
    times_in_force: ClassVar = {"day": "0", "system-day": "1", "ioc": "3", "extended-close": "E"}
    reject_reasons = codes.BOOK_ONLY_REJECT_REASONS
    cancel_reasons = codes.CANCEL_REASONS
    answers_trade_now = True

    def order(self, side: str, price: int | None, terms: WireTerms) -> Tags:
        kind = take_type(terms)
        if kind == "market-maker-peg":
            self.refuse("a market-maker-peg order")
        display, cross, tif = take_handling(kind, terms)
        check_price(self, kind, price, "peg" in terms)
        return {
            tags.ORD_TYPE: "1" if price is None else "2",
            tags.PRICE: decimal(price),
            tags.TIME_IN_FORCE: self.tif_code(terms.pop("tif", tif)),
            tags.DISPLAY: codes.DISPLAYS[take_display(display, terms)],
            tags.CROSS_TYPE: codes.CROSS_TYPES[cross],
            tags.MIN_QTY: terms.pop("min", 0) or None,
            tags.EXEC_INST: "f" if terms.pop("iso", False) else None,
        }

    def repeated_tags(self, token: str) -> Tags:
        # A report, which is all that a replay has, lacks tag 40.
        order = super().repeated_tags(token)
        return {tags.ORD_TYPE: "2" if tags.PRICE in order else "1"} | order

    def changed_tags(self, order: Tags, price: int | None, tif: TimeInForce | None) -> Tags:
        limit = {} if price is None else {tags.ORD_TYPE: "2", tags.PRICE: decimal(price)}
        return limit | ({} if tif is None else {tags.TIME_IN_FORCE: self.tif_code(tif)})

    def cancel(self, token: str, shares: int) -> Message:
        if shares:
            self.refuse("a reduction that keeps priority; use replace")
        return super().cancel(token, 0)

    def trade_now(self, token: str) -> Message:
        if token not in self._chains:
            raise OrderClosed("cannot trade now: the order is filled or cancelled")
        request = self.amend(
            token, new_token := self.new_token(), self.repeated_tags(token) | {18: "B"}
        )
        self._chains[new_token].tags = self._chains[token].tags  # The order itself is unchanged.
        return request
