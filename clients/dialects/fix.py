"""The requests that all FIX dialects build alike."""

from abc import abstractmethod
from typing import Any

from bellcross.protocol.fix import tags
from bellcross.protocol.layout import Message

from ..terms import TimeInForce
from . import codes
from .base import WireTerms
from .fix_message import SIDES, Tags, build
from .fix_reports import Chain, FixReports


class FixDialect(FixReports):
    target = "INET"
    # What a replace repeats.
    order_tags: tuple[int, ...] = (
        55, 54, 38, 40, 44, 18, 59, 110, 111, 211, 9140, 9391, 9392, 9396, 114, 109, 76,
    )  # fmt: skip
    cancel_tags: tuple[int, ...] = (55, 54, 38)  # What a cancel repeats.

    @abstractmethod
    def order(self, side: str, price: int | None, terms: WireTerms) -> Tags:
        """Returns the tags of the order's type and attributes, and takes those out of `terms`."""

    @abstractmethod
    def changed_tags(self, order: Tags, price: int | None, tif: TimeInForce | None) -> Tags:
        """Returns the tags by which a replace changes the price or the time in force."""

    def instrument(self, symbol: str) -> Tags:
        return {tags.SYMBOL: symbol}

    def owner(self, terms: WireTerms) -> Tags:
        return {
            tags.CLIENT_ID: terms.pop("firm", "") or None,
            tags.CAPACITY: codes.CAPACITIES[terms.pop("capacity", "agency")],
            tags.CUSTOMER_TYPE: codes.CUSTOMER_TYPES.get(terms.pop("retail", None)),
        }

    def enter(
        self, token: str, side: str, symbol: str, shares: int, price: int | None, terms: WireTerms
    ) -> Message:
        fields = {11: token, 21: 1, **self.instrument(symbol), 54: SIDES[side], 38: shares}
        fields |= self.order(side, price, terms) | self.owner(terms)
        self.refuse_rest(terms)
        message = build(tags.NEW_ORDER, fields)
        self._chains[token] = Chain(message.tags)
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
        order = self.repeated_tags(token)
        order[tags.ORDER_QTY] = shares - self._chains[token].prevented
        # The sender vouches for a sweep only at the moment of entry.
        words = [word for word in order.pop(tags.EXEC_INST, "").split() if word != "f"]
        order[tags.EXEC_INST] = " ".join(words) or None
        message = self.amend(token, new_token, order | self.changed_tags(order, price, tif))
        self._replacing.add(new_token)
        return message

    def repeated_tags(self, token: str) -> Tags:
        order = self._chains[token].tags
        return {tag: order[tag] for tag in self.order_tags if tag in order}

    def amend(self, token: str, new_token: str, order: Tags) -> Message:
        message = build(tags.REPLACE, {41: token, 11: new_token, 21: 1} | order)
        self._chains[new_token] = Chain(message.tags)
        return message

    def cancel(self, token: str, shares: int) -> Message:
        order = self.repeated_tags(token)
        if shares:
            order[tags.ORDER_QTY] = shares - self._chains[token].prevented
            return self.amend(token, self.new_token(), order)
        named = {tag: order[tag] for tag in self.cancel_tags}
        return build(tags.CANCEL, {41: token, 11: self.new_token()} | named)
