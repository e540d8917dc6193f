"""RASH 1.1: its messages to engine calls, and the engine's reports to its messages."""

from typing import Final, cast, final

from bellcross.protocol import ouch42
from bellcross.protocol.errors import ProtocolError
from bellcross.protocol.generated import rash as wire

from ...common.stream import Stream
from ...engine.engine import Engine
from ...engine.order import Order
from ...engine.terms import Peg
from ...engine.times import MILLISECOND
from ..account import Account
from ..codes import Refusal, RejectCode
from ..terms import Firm, Symbol, Terms, Ticket, capacity_of, check_customer_type
from ..translator import Translator
from ..used_tokens import UsedTokens
from .codes import reject_letter
from .terms import terms_of

_SERIALS: Final = 1_000_000_000  # Reference and match numbers have nine digits.
_NO_LIMIT: Final[int] = ouch42.MARKET_PRICE
_PRINTABLE: Final = bytes(range(32, 127))


@final
class _Ticket(Ticket):
    def __init__(
        self,
        new: wire.EnterOrder,
        cross: wire.EnterOrderWithCross | None,
        terms: Terms,
        symbol: Symbol,
        firm: Firm,
    ) -> None:
        price, capacity = new.price or _NO_LIMIT, capacity_of(new.capacity)
        super().__init__(new.token, terms, symbol, firm, new.shares, price, capacity)
        self.new = new
        self.cross = cross


def _ticket(order: Order) -> _Ticket:
    return cast(_Ticket, order.ticket)


def _accepted_price(order: Order, entered: int) -> int:
    """Equity Trader Alert 2023-28: a market peg that cannot route is answered at its limit."""
    at_limit = order.attributes.peg is Peg.MARKET and not order.attributes.route
    return entered if at_limit else order.ranked or entered


@final
class Rash(Translator):
    def __init__(self, engine: Engine, account: Account, stream: Stream) -> None:
        super().__init__(engine, account, stream)
        self._used = UsedTokens()

    def handle(self, data: bytes, start: int, length: int) -> None:
        # Text is echoed, and a line feed in it would break the account's SoupTCP connections.
        if data[start : start + length].translate(None, _PRINTABLE):
            raise ProtocolError("a RASH message holds a byte that is not printable ASCII")
        kind = data[start]
        if kind == wire.ENTER_ORDER:
            self._enter(wire.EnterOrder(data, start, length), None)
        elif kind == wire.CANCEL_ORDER:
            cancel = wire.CancelOrder(data, start, length)
            self.cancel(cancel.token, cancel.shares)
        elif kind == wire.ENTER_ORDER_WITH_CROSS:  # It starts with all of Enter Order's fields.
            cross = wire.EnterOrderWithCross(data, start, length)
            self._enter(wire.EnterOrder(data, start, wire.ENTER_ORDER_SIZE), cross)
        else:
            raise ProtocolError(f"RASH 1.1 inbound has no message type {ascii(chr(kind))}")  # noqa: RUF010

    def _enter(self, new: wire.EnterOrder, cross: wire.EnterOrderWithCross | None) -> None:
        if self._used.has(new.token):
            return
        self.check_room()
        self._used.add(new.token)
        try:
            if cross is None:
                check_customer_type(new.customer_type)
                terms = terms_of(new, ord("N"), ord("N"), new.trade_now)
            else:
                check_customer_type(cross.customer_type)
                terms = terms_of(new, cross.iso, cross.cross_type, cross.trade_now)
            symbol, firm = self.symbol(new.stock), self.account.firm(new.firm)
            self.enter(_Ticket(new, cross, terms, symbol, firm), new.side)
        except Refusal as refusal:
            self._reject(self.engine.now_ns, new.token, refusal.code)

    def _reject(self, now_ns: int, token: bytes, code: RejectCode) -> None:
        out = self.stream.begin(wire.REJECTED_SIZE)
        wire.write_rejected(out, now_ns // MILLISECOND, token, reject_letter(code))

    def write_system_event(self, now_ns: int, code: int) -> None:
        out = self.stream.begin(wire.SYSTEM_EVENT_SIZE)
        wire.write_system_event(out, now_ns // MILLISECOND, code)

    def write_accepted(self, now_ns: int, order: Order) -> None:
        ticket = _ticket(order)
        ticket.dead_on_arrival = False  # RASH has no Order State, so Canceled must follow.
        new, cross, terms = ticket.new, ticket.cross, ticket.terms
        now_ms, reference = now_ns // MILLISECOND, order.reference % _SERIALS
        price, display = _accepted_price(order, new.price), terms.accepted_display(order)
        if display == ord("Z") or (new.display == ord("P") and display == ord("Y")):
            display = new.display  # RASH has a letter for post-only, and none for a slid order.
        seconds = new.time_in_force if order.time_in_force is terms.time_in_force else 0
        kept = order.attributes  # The engine rounds a minimum and a display size to round lots.
        if cross is None:
            wire.write_accepted(
                self.stream.begin(wire.ACCEPTED_SIZE), now_ms, new.token, new.side, ticket.shares,
                new.stock, price, seconds, ticket.firm.field, display, reference, kept.minimum,
                kept.display, new.peg_type, new.peg_difference_sign, new.peg_difference,
                new.discretion_price, new.discretion_peg_type, new.discretion_peg_difference_sign,
                new.discretion_peg_difference, ticket.capacity, new.random_reserve,
                new.route_destination, new.customer_id,
            )  # fmt: skip
        else:
            wire.write_accepted_with_cross(
                self.stream.begin(wire.ACCEPTED_WITH_CROSS_SIZE), now_ms, new.token, new.side,
                ticket.shares, new.stock, price, seconds, ticket.firm.field, display, reference,
                kept.minimum, kept.display, new.peg_type, new.peg_difference_sign,
                new.peg_difference, new.discretion_price, new.discretion_peg_type,
                new.discretion_peg_difference_sign, new.discretion_peg_difference, ticket.capacity,
                new.random_reserve, new.route_destination, new.customer_id, cross.iso,
                cross.cross_type,
            )  # fmt: skip

    def write_rejected(self, now_ns: int, order: Order, code: RejectCode) -> None:
        self._reject(now_ns, _ticket(order).new.token, code)

    def write_executed(
        self, now_ns: int, order: Order, shares: int, price: int, flag: int, match: int
    ) -> None:
        out, token = self.stream.begin(wire.EXECUTED_SIZE), _ticket(order).new.token
        wire.write_executed(
            out, now_ns // MILLISECOND, token, shares, price, flag, match % _SERIALS
        )

    def write_canceled(self, now_ns: int, order: Order, shares: int, reason: int) -> None:
        out, token = self.stream.begin(wire.CANCELED_SIZE), _ticket(order).new.token
        wire.write_canceled(out, now_ns // MILLISECOND, token, shares, reason)

    def write_aiq_canceled(
        self,
        now_ns: int,
        order: Order,
        shares: int,
        prevented: int,
        price: int,
        flag: int,
        incoming: Order,
    ) -> None:
        self.write_canceled(now_ns, order, shares, ord("Q"))
