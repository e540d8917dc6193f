"""New Order, Cancel and Cancel/Replace, as engine calls."""

from dataclasses import replace
from typing import Final

from bellcross.protocol.errors import ProtocolError
from bellcross.protocol.fix import tags
from bellcross.protocol.fix.fields import INVALID_MSG_TYPE, FieldError, Fields, parse

from ...engine import reasons
from ...engine.cause import Cause
from ...engine.order import Order
from ...engine.terms import TimeInForce
from ...engine.times import DAY
from ..equity_terms import check_customer_type
from ..port_setup import PortSetup
from ..refusal import Refusal, invalid
from ..remark import NO_SUCH_ORDER
from ..request_faults import CANCEL, ORDER, REPLACE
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
from .dialect import Dialect
from .kinds import Kind, Meanings
from .reports import TO_CANCEL, TO_REPLACE, FixReports

_SIDES: Final = {"1": BUYING, "2": SELLING, "5": SELLING_SHORT, "6": SELLING_SHORT_EXEMPT}
_FIX_42_TYPES: Final = "6789BCDEFGHJKLMNPQRSTVWXYZabcdefghiklm"
_REF_SEQ_NUM: Final = 45
_REQUESTS: Final = {tags.NEW_ORDER: ORDER, tags.CANCEL: CANCEL, tags.REPLACE: REPLACE}
_MAX_TEXT: Final = 128
_SMALL_BYTES: Final = 256


class FixTranslator(FixReports):
    """FIX's order requests. A dialect's subclass passes its table, and adds any of its own."""

    def __init__(self, setup: PortSetup, dialect: Dialect) -> None:
        super().__init__(setup, dialect)
        self._order_tags = dialect.order_tags()
        shared = [tag for tag in self._order_tags if tag != tags.ORDER_QTY and tag != tags.PRICE]
        self._kinds = Meanings(self._kind, shared)

    def request(self, message: Fields) -> None:
        kind = message.type
        required = self.dialect.required.get(kind)
        if required is None:
            self._unsupported(message)
            return
        if message.size(tags.TEXT) > _MAX_TEXT:
            raise ProtocolError(f"Text (58) has more than {_MAX_TEXT} bytes")
        for tag in required:
            message.require(tag)
        name = b""
        if message.has(tags.CL_ORD_ID):
            name = message.encoded(tags.CL_ORD_ID, self.dialect.max_id)
            if name in self.used:
                self.ignored("its ClOrdID (11) was used before today")
                return
        if self.faults is not None and self.fault_ignores(_REQUESTS.get(kind)):
            return
        if kind == tags.CANCEL:
            self._cancel(name, message)
        else:
            self.check_room()
            self.act(name, message)
        if name:  # One that got a session Reject may be used again.
            self.used.setdefault(name, b"")

    def act(self, name: bytes, message: Fields) -> None:
        if message.type == tags.NEW_ORDER:
            self._enter(name, message)
        else:
            self._replace(name, message)

    def _unsupported(self, message: Fields) -> None:
        kind = message.type
        if kind == tags.LOGOUT:
            return
        if kind == tags.REJECT or kind == tags.BUSINESS_REJECT:
            number, text = message.value(_REF_SEQ_NUM, "?"), message.value(tags.TEXT, "no text")
            self.ignored(f"the client rejects the exchange's message {number}: {text}")
            return
        if len(kind) != 1 or kind not in _FIX_42_TYPES:
            raise FieldError(tags.MSG_TYPE, INVALID_MSG_TYPE, "is not a type of message")
        self.refused("this type of message is not supported")
        about = f"45={message.number(tags.MSG_SEQ_NUM)}\x01372={kind}\x01"
        self.send(tags.BUSINESS_REJECT, f"{about}380=3\x0158=this type is not supported\x01")

    def firm(self, message: Fields) -> Firm:
        name = message.text(tags.CLIENT_ID, 32) if message.has(tags.CLIENT_ID) else ""
        # A purge must name a firm, and the account's name is the default one.
        own = not name or name == self.account.name
        return self.account.firm(b"    " if own else name.encode().ljust(4))

    def symbol_in(self, message: Fields) -> Symbol:
        """Raises Refusal."""
        return self.symbol(message.encoded(tags.SYMBOL))

    def _names(self, request: Fields, order: Order) -> bool:
        try:
            return self.symbol_in(request).name == order.symbol
        except Refusal:
            return False

    def series_echo(self, symbol: Symbol) -> bytes:
        """Returns any fields that reports add to the order's own, to name its symbol."""
        return b""

    def _chain(self, name: bytes, order: Fields) -> Chain:
        if len(order.raw) > _SMALL_BYTES:  # A copy of a small one would only cost time.
            order = parse(order.copy(self._order_tags))
        kind, dialect = self._kinds.of(order), self.dialect
        terms, price, echo = kind.terms or dialect.terms(order), dialect.limit(order), kind.echo
        if kind.echo_after_price:
            sent = b"44=%b\x01" % order.encoded(tags.PRICE) if order.has(tags.PRICE) else b""
            echo = b"%b%b%b" % (echo, sent, kind.echo_after_price)
        return Chain(name, order.raw, kind, terms, order.number(tags.ORDER_QTY), price, echo)

    def _kind(self, order: Fields) -> Kind:
        if order.has(tags.CUSTOMER_TYPE):
            check_customer_type(ord(order.letter(tags.CUSTOMER_TYPE)))
        if order.letter(tags.HANDL_INST, "1") != "1":
            raise invalid("HandlInst (21) must be 1")
        dialect, symbol = self.dialect, self.symbol_in(order)
        terms, firm = dialect.terms(order), self.firm(order)
        dialect.limit(order)  # A fault in these two is answered ahead of one in the rest.
        order.number(tags.ORDER_QTY)
        kind = Kind(order, None if dialect.own_terms(order) else terms, symbol, firm)
        echo = self.echo(order, dialect.echoed) + self.series_echo(symbol)
        if tags.PRICE in dialect.echoed:
            kind.echo = order.copy(dialect.echoed[: dialect.echoed.index(tags.PRICE)])
            kind.echo_after_price = echo[len(kind.echo + order.copy([tags.PRICE])) :]
        else:
            kind.echo = echo
        return kind

    def _enter(self, name: bytes, order: Fields) -> None:
        side = _SIDES.get(order.letter(tags.SIDE))
        try:
            chain = self._chain(name, order)
            if chain.terms.time_in_force is TimeInForce.TIMED:
                chain.expiry_ns = self._expiry_ns(order)
                chain.terms = _lasting(chain.terms, chain.expiry_ns - self.engine.now_ns)
            self.enter(chain, side, chain.price)
        except Refusal as refusal:
            self.refused(refusal.why)
            self.reject_order(name, order, refusal.cause)

    def _expiry_ns(self, order: Fields) -> int:
        """Returns ExpireTime as exchange time, from TransactTime, as a simulated clock differs."""
        start_ns = self.wall.midnight_ns
        if order.has(tags.TRANSACT_TIME):
            start_ns = order.time(tags.TRANSACT_TIME) - self.engine.now_ns
        if order.has(tags.EXPIRE_TIME):
            expiry_ns = order.time(tags.EXPIRE_TIME) - start_ns
            if self.engine.now_ns < expiry_ns < DAY:
                return expiry_ns
        raise invalid("ExpireTime (126) must be given, and later today")

    def _target(self, name: bytes, request: Fields, to: str) -> Order | None:
        """Returns the live order that a request names, or else rejects the request."""
        target = request.encoded(tags.ORIG_CL_ORD_ID)
        order = self.live.get(target)
        if order is None or chain_of(order).cancel_id:
            self.refused(NO_SUCH_ORDER if order is None else "a cancel of the order is pending")
            self.reject_change(name or target, target, to, None)
        elif not self._names(request, order):
            self.refused("bad symbol: it is not the order's")
            self.reject_change(name or target, target, to, Cause.BAD_SYMBOL)
        elif request.value(tags.SIDE) != chain_of(order).kind.fields.value(tags.SIDE):
            self.refused("bad side: it is not the order's")
            self.reject_change(name or target, target, to, Cause.BAD_SIDE)
        else:
            return order
        return None

    def _cancel(self, name: bytes, request: Fields) -> None:
        order = self._target(name, request, TO_CANCEL)
        if order is not None:
            chain, written = chain_of(order), self.reports.written
            chain.cancel_id = name or chain.name
            if not self.fault_rejects_cancel(order):
                self.withdraw(order, reasons.USER)
            if self.reports.written == written:  # A disconnect asked first, and had the answer.
                self.cancel_pending(self.engine.now_ns, order, reasons.USER)

    def _replace(self, name: bytes, request: Fields) -> None:
        previous = self._target(name, request, TO_REPLACE)
        if previous is None:
            return
        old = chain_of(previous)
        try:
            self.change(previous, self._chain(name, self._merged(old.kind.fields, request)))
        except Refusal as refusal:
            self.refused(refusal.why)
            self.reject_change(name, old.name, TO_REPLACE, refusal.cause)

    def _merged(self, order: Fields, request: Fields) -> Fields:
        dialect = self.dialect
        new = [tags.MSG_TYPE, *dialect.replaced, *[t for t in dialect.amended if request.has(t)]]
        kept = [tag for tag in self._order_tags if tag not in new]
        return parse(request.copy(new) + order.copy(kept))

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
        self.replace(previous, order)


def _lasting(terms: Terms, lifetime_ns: int) -> Terms:
    attributes = replace(terms.attributes, lifetime_ns=lifetime_ns)
    return Terms(terms.type, terms.time_in_force, attributes)
