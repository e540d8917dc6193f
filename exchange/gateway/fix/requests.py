"""New Order, Cancel and Cancel/Replace, as engine calls."""

from dataclasses import replace
from typing import Final

from bellcross.protocol.errors import ProtocolError
from bellcross.protocol.fix import tags
from bellcross.protocol.fix.fields import INVALID_MSG_TYPE, FieldError, Fields

from ...engine import reasons
from ...engine.cause import Cause
from ...engine.order import Order
from ...engine.terms import TimeInForce
from ...engine.times import DAY
from ..equity_terms import check_customer_type
from ..refusal import Refusal
from ..terms import (
    BUYING,
    SELLING,
    SELLING_SHORT,
    SELLING_SHORT_EXEMPT,
    Firm,
    Symbol,
    Terms,
    side_of,
)
from .chain import Chain, chain_of
from .reports import TO_CANCEL, TO_REPLACE, FixReports

_SIDES: Final = {"1": BUYING, "2": SELLING, "5": SELLING_SHORT, "6": SELLING_SHORT_EXEMPT}
_FIX_42_TYPES: Final = "6789BCDEFGHJKLMNPQRSTVWXYZabcdefghiklm"
_UNANSWERED: Final = (tags.REJECT, tags.LOGOUT, tags.BUSINESS_REJECT)
_MAX_TEXT: Final = 128


class FixTranslator(FixReports):
    """FIX's order requests. A dialect's subclass passes its table, and adds any of its own."""

    def request(self, message: Fields) -> None:
        kind = message.type
        required = self.dialect.required.get(kind)
        if required is None:
            self._unsupported(message)
            return
        if len(message.values.get(tags.TEXT, "")) > _MAX_TEXT:
            raise ProtocolError(f"Text (58) has more than {_MAX_TEXT} bytes")
        for tag in required:
            message.text(tag)
        name = ""
        if tags.CL_ORD_ID in message.values:
            name = message.text(tags.CL_ORD_ID, self.dialect.max_id)
        if name in self.used:
            return
        if kind == tags.CANCEL:
            self._cancel(name, message)
        else:
            self.check_room()
            self.act(name, message)
        if name and name not in self.used:  # One that got a session Reject may be used again.
            self.used[name] = ""

    def act(self, name: str, message: Fields) -> None:
        if message.type == tags.NEW_ORDER:
            self._enter(name, message)
        else:
            self._replace(name, message)

    def _unsupported(self, message: Fields) -> None:
        kind = message.type
        if kind in _UNANSWERED:
            return
        if len(kind) != 1 or kind not in _FIX_42_TYPES:
            raise FieldError(tags.MSG_TYPE, INVALID_MSG_TYPE, "is not a type of message")
        about = f"45={message.number(tags.MSG_SEQ_NUM)}\x01372={kind}\x01"
        self.send(tags.BUSINESS_REJECT, f"{about}380=3\x0158=this type is not supported\x01")

    def firm(self, message: Fields) -> Firm:
        name = message.text(tags.CLIENT_ID, 32) if tags.CLIENT_ID in message.values else ""
        if name == self.account.name:  # A purge must name a firm, and this is the default one.
            name = ""
        return self.account.firm(name.encode().ljust(4))

    def symbol_in(self, message: Fields) -> Symbol:
        """Raises Refusal."""
        return self.symbol(message.text(tags.SYMBOL).encode())

    def _names(self, request: Fields, order: Order) -> bool:
        try:
            return self.symbol_in(request).name == order.symbol
        except Refusal:
            return False

    def chain(self, name: str, order: Fields) -> Chain:
        order = order.only(self.order_tags)
        if tags.CUSTOMER_TYPE in order.values:
            check_customer_type(ord(order.letter(tags.CUSTOMER_TYPE)))
        if order.letter(tags.HANDL_INST, "1") != "1":
            raise Refusal(Cause.OTHER)
        dialect, symbol = self.dialect, self.symbol_in(order)
        chain = Chain(
            name, order, dialect.terms(order), symbol, self.firm(order), dialect.limit(order)
        )
        chain.echo = self.echo(order)
        return chain

    def _enter(self, name: str, order: Fields) -> None:
        side = _SIDES.get(order.letter(tags.SIDE))
        try:
            chain = self.chain(name, order)
            if chain.terms.time_in_force is TimeInForce.TIMED:
                chain.expiry_ns = self._expiry_ns(order)
                chain.terms = _lasting(chain.terms, chain.expiry_ns - self.engine.now_ns)
            self.enter(chain, side, chain.price)
        except Refusal as refusal:
            self.reject_order(name, order, refusal.cause)

    def _expiry_ns(self, order: Fields) -> int:
        """Returns ExpireTime as exchange time, from TransactTime, as a simulated clock differs."""
        start_ns = self.wall.midnight_ns
        if tags.TRANSACT_TIME in order.values:
            start_ns = order.time(tags.TRANSACT_TIME) - self.engine.now_ns
        if tags.EXPIRE_TIME in order.values:
            expiry_ns = order.time(tags.EXPIRE_TIME) - start_ns
            if self.engine.now_ns < expiry_ns < DAY:
                return expiry_ns
        raise Refusal(Cause.OTHER)

    def _target(self, name: str, request: Fields, to: str) -> Order | None:
        """Returns the live order that a request names, or else rejects the request."""
        target = request.text(tags.ORIG_CL_ORD_ID)
        order = self.live.get(target)
        if order is None or chain_of(order).cancel_id:
            self.reject_change(name or target, target, to, None)
        elif not self._names(request, order):
            self.reject_change(name or target, target, to, Cause.BAD_SYMBOL)
        elif request.values[tags.SIDE] != chain_of(order).fields.values[tags.SIDE]:
            self.reject_change(name or target, target, to, Cause.BAD_SIDE)
        else:
            return order
        return None

    def _cancel(self, name: str, request: Fields) -> None:
        order = self._target(name, request, TO_CANCEL)
        if order is not None:
            chain, written = chain_of(order), self.stream.written
            chain.cancel_id = name or chain.name
            self.withdraw(order, reasons.USER)
            if self.stream.written == written:  # A disconnect asked first, and had the answer.
                self.cancel_pending(self.engine.now_ns, order, reasons.USER)

    def _replace(self, name: str, request: Fields) -> None:
        previous = self._target(name, request, TO_REPLACE)
        if previous is None:
            return
        old = chain_of(previous)
        try:
            self.change(previous, self.chain(name, self._merged(old.fields, request)))
        except Refusal as refusal:
            self.reject_change(name, old.name, TO_REPLACE, refusal.cause)

    def _merged(self, order: Fields, request: Fields) -> Fields:
        values = order.values.copy()
        values[tags.MSG_TYPE] = request.type
        for tag in self.dialect.replaced:
            values.pop(tag, None)
        for tag in self.dialect.replaced + self.dialect.amended:
            if tag in request.values:
                values[tag] = request.values[tag]
        return Fields(values)

    def change(self, previous: Order, chain: Chain) -> None:
        """Raises Refusal."""
        old = chain_of(previous)
        if chain.terms.time_in_force is TimeInForce.TIMED:
            chain.expiry_ns = old.expiry_ns
            same = _lasting(chain.terms, old.terms.attributes.lifetime_ns)
            alike = same.attributes == old.terms.attributes and chain.price == old.price
            smaller = alike and chain.quantity < old.quantity  # The order and its timer live on.
            left_ns = old.expiry_ns - self.engine.now_ns
            chain.terms = same if smaller else _lasting(chain.terms, left_ns)
        if chain.shares:  # OrderQty leaves out what self-match prevention took.
            chain.shares += previous.spent - old.filled
        order = self.replacement(previous, chain, side_of(previous), chain.price)
        self.engine.replace(previous, order)


def _lasting(terms: Terms, lifetime_ns: int) -> Terms:
    attributes = replace(terms.attributes, lifetime_ns=lifetime_ns)
    return Terms(terms.type, terms.time_in_force, attributes)
