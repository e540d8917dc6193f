"""RASH 1.1: its messages to engine calls, and the engine's reports to its messages."""

from typing import Final, final

from mypy_extensions import i64, mypyc_attr

from bellcross.protocol import rash
from bellcross.protocol.errors import ProtocolError
from bellcross.protocol.generated import rash as wire
from bellcross.protocol.words import Token, is_printable

from ...engine.cause import Cause, Reason
from ...engine.order import Order
from ...engine.terms import Liquidity, Peg
from ...engine.times import MILLISECOND
from ...engine.trade_break import BrokenFill
from .. import codes
from ..equity_terms import accepted_display, check_customer_type
from ..refusal import Refusal
from ..request_faults import CANCEL, ORDER, chosen_code
from ..soup_translator import SoupTranslator
from ..terms import Firm, SoupTicket, Symbol, Terms
from .terms import limit_of, terms_of

REJECTS: Final = {
    **codes.ROUTING_REJECT_LETTERS,
    Cause.BAD_CROSS_ORDER: "F",
    Cause.ISO_NOT_ALLOWED: "F",
    Cause.NO_REFERENCE_PRICE: "F",
}

_REQUESTS: Final = {
    wire.ENTER_ORDER: ORDER,
    wire.ENTER_ORDER_WITH_CROSS: ORDER,
    wire.CANCEL_ORDER: CANCEL,
}
_SERIALS: Final = 1_000_000_000  # Reference and match numbers have nine digits.


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class _Ticket(SoupTicket):
    def __init__(
        self,
        new: wire.EnterOrder,
        cross: wire.EnterOrderWithCross | None,
        terms: Terms,
        symbol: Symbol,
        firm: Firm,
    ) -> None:
        capacity = codes.capacity_of(new.capacity)
        super().__init__(new.token, terms, symbol, firm, new.shares, new.price, capacity)
        # Only until the acceptance repeats them, since they keep all the bytes that were read.
        self.new: wire.EnterOrder | None = new
        self.cross = cross


def _ticket(order: Order) -> _Ticket:
    ticket: _Ticket = order.ticket
    return ticket


def _accepted_price(order: Order, entered: int) -> int:
    """Returns Accepted's price: for a market peg that cannot route, its limit."""
    # Equity Trader Alert 2023-28.
    at_limit = order.attributes.peg is Peg.MARKET and not order.attributes.route
    return entered if at_limit else order.ranked or entered


@final
class Rash(SoupTranslator):
    def handle(self, data: bytes, start: i64, length: i64) -> None:
        # Text is echoed, and a line feed in it would break the account's SoupTCP connections.
        if not is_printable(data, start, start + length):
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

    def request_of(self, kind: int) -> str | None:
        return _REQUESTS.get(kind)

    def _enter(self, new: wire.EnterOrder, cross: wire.EnterOrderWithCross | None) -> None:
        if not self.use_token(new.token):
            return
        try:
            if cross is None:
                check_customer_type(new.customer_type)
                terms = terms_of(new, ord("N"), ord("N"), new.trade_now)
            else:
                check_customer_type(cross.customer_type)
                terms = terms_of(new, cross.iso, cross.cross_type, cross.trade_now)
            symbol, firm = self.stock(new.stock_word), self.firm(new.firm_word)
            ticket = _Ticket(new, cross, terms, symbol, firm)
            self.enter(ticket, codes.marked_side(new.side), limit_of(new.price))
        except Refusal as refusal:
            self.refused(refusal.why)
            self._reject(self.engine.now_ns, new.token, refusal.cause)

    def _reject(self, now_ns: int, token: Token, cause: Cause, chosen: str = "") -> None:
        out = self.stream.begin(wire.REJECTED_SIZE)
        wire.write_rejected(out, now_ns // MILLISECOND, token, ord(chosen or REJECTS[cause]))

    def day_started(self, now_ns: int) -> None:
        self._system_event(now_ns, ord("S"))

    def day_ended(self, now_ns: int) -> None:
        self._system_event(now_ns, ord("E"))

    def _system_event(self, now_ns: int, code: int) -> None:
        out = self.stream.begin(wire.SYSTEM_EVENT_SIZE)
        wire.write_system_event(out, now_ns // MILLISECOND, code)

    def accepted(self, now_ns: int, order: Order, previous: Order | None) -> None:
        ticket = _ticket(order)
        if order.open:  # Otherwise Canceled follows.
            self.keep(ticket, order)
            ticket.shares = order.open
        new, cross, terms = ticket.new, ticket.cross, ticket.terms
        assert new is not None
        ticket.new = ticket.cross = None
        now_ms, reference = now_ns // MILLISECOND, order.reference % _SERIALS
        price, display = _accepted_price(order, new.price), accepted_display(terms, order)
        if display == ord("Z") or (new.display == ord("P") and display == ord("Y")):
            display = new.display  # RASH has a letter for post-only, and none for a slid order.
        seconds = new.time_in_force if order.time_in_force is terms.time_in_force else 0
        kept = order.attributes  # The engine rounds a minimum and a display size to round lots.
        if cross is None:
            wire.write_accepted(
                self.stream.begin(wire.ACCEPTED_SIZE), now_ms, ticket.key, new.side, ticket.shares,
                ticket.symbol.field, price, seconds, ticket.firm.field, display, reference,
                kept.minimum, kept.display, new.peg_type, new.peg_difference_sign,
                new.peg_difference, new.discretion_price, new.discretion_peg_type,
                new.discretion_peg_difference_sign, new.discretion_peg_difference, ticket.capacity,
                new.random_reserve, new.route_destination, new.customer_id,
            )  # fmt: skip
        else:
            wire.write_accepted_with_cross(
                self.stream.begin(wire.ACCEPTED_WITH_CROSS_SIZE), now_ms, ticket.key, new.side,
                ticket.shares, ticket.symbol.field, price, seconds, ticket.firm.field, display,
                reference, kept.minimum, kept.display, new.peg_type, new.peg_difference_sign,
                new.peg_difference, new.discretion_price, new.discretion_peg_type,
                new.discretion_peg_difference_sign, new.discretion_peg_difference, ticket.capacity,
                new.random_reserve, new.route_destination, new.customer_id, cross.iso,
                cross.cross_type,
            )  # fmt: skip

    def rejected(self, now_ns: int, order: Order, reason: Reason) -> None:
        self._reject(now_ns, _ticket(order).key, reason.cause, chosen_code(reason))

    def executed(
        self, now_ns: int, order: Order, shares: int, price: int, liquidity: Liquidity, match: int
    ) -> None:
        wire.write_executed(
            self.stream.begin(wire.EXECUTED_SIZE), now_ns // MILLISECOND, self._shrunk(order),
            shares, price, codes.liquidity_letter(liquidity), match % _SERIALS,
        )  # fmt: skip

    def broken(self, now_ns: int, fill: BrokenFill) -> None:
        told = rash.outbound.decode(self.stream.message(fill.execution))
        letter = codes.BREAKS[fill.reason]
        assert isinstance(told, rash.Executed)
        broken = rash.BrokenTrade(now_ns // MILLISECOND, told.token, told.match_number, letter)
        self.stream.append(rash.outbound.encode(broken))

    def cancelled(self, now_ns: int, order: Order, shares: int, reason: Reason) -> None:
        out, token = self.stream.begin(wire.CANCELED_SIZE), self._shrunk(order)
        wire.write_canceled(
            out, now_ns // MILLISECOND, token, shares, codes.cancel_letter(reason.cause)
        )

    def _shrunk(self, order: Order) -> Token:
        """Forgets the order if it is finished, and returns its token."""
        ticket = _ticket(order)
        if not order.open:
            self.forget(ticket)
        return ticket.key
