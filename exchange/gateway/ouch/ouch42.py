"""OUCH 4.2: its messages to engine calls, and the engine's reports to its messages."""

from typing import final

from mypy_extensions import i64

from bellcross.protocol import ouch42
from bellcross.protocol.errors import ProtocolError
from bellcross.protocol.generated import ouch42 as wire
from bellcross.protocol.words import Token

from ...engine.cause import Cause, Reason
from ...engine.order import Order
from ...engine.terms import Liquidity
from ...engine.trade_break import BrokenFill
from .. import codes
from ..equity_terms import accepted_display, check_customer_type
from ..refusal import Refusal
from ..remark import NO_SUCH_ORDER, TOKEN_USED
from ..request_faults import chosen_code
from ..soup_translator import soup_ticket
from ..terms import SoupTicket, Terms, side_of
from .ouch42_terms import terms_of
from .translator import OuchTranslator, is_market, iso_flag, limit_of, order_state, visibility


def _token(order: Order) -> Token:
    return soup_ticket(order).key


def _seconds(terms: Terms, order: Order) -> int:
    """Returns the accepted Time in Force. The engine changes one only to make it immediate."""
    return terms.sent_time_in_force if order.time_in_force is terms.time_in_force else 0


def _check_halt_price(cross_type: int, price: int) -> None:
    """Refuses a Halt Cross order with a limit: 4.2 alone says it "must be market price"."""
    if cross_type == ord("H") and not is_market(price):
        raise Refusal(Cause.BAD_PRICE)


@final
class Ouch42(OuchTranslator):
    def handle(self, data: bytes, start: i64, length: i64) -> None:
        kind = data[start]
        if kind == wire.ENTER_ORDER:
            self._enter(wire.EnterOrder(data, start, length))
        elif kind == wire.CANCEL_ORDER:
            cancel = wire.CancelOrder(data, start, length)
            self.cancel_on_request(cancel.token, cancel.shares)
        elif kind == wire.REPLACE_ORDER:
            self._replace(wire.ReplaceOrder(data, start, length))
        elif kind == wire.MODIFY_ORDER:
            self._modify(wire.ModifyOrder(data, start, length))
        elif kind == wire.TRADE_NOW:
            self._trade_now(wire.TradeNow(data, start, length).token)
        else:
            raise ProtocolError(f"OUCH 4.2 inbound has no message type {ascii(chr(kind))}")  # noqa: RUF010

    def use_up(self, ticket: SoupTicket) -> None:
        self.used.add(ticket.key)

    def _enter(self, new: wire.EnterOrder) -> None:
        token, price, cross_type = new.token, new.price, new.cross_type
        if not self.use_token(token):
            return
        try:
            check_customer_type(new.customer_type)
            _check_halt_price(cross_type, price)
            terms = terms_of(
                new.display, cross_type, new.iso, new.time_in_force, new.minimum_quantity, price
            )
            symbol, firm = self.stock(new.stock_word), self.firm(new.firm_word)
            capacity = codes.capacity_of(new.capacity)
            ticket = SoupTicket(token, terms, symbol, firm, new.shares, price, capacity)
            self.enter(ticket, codes.marked_side(new.side), limit_of(price))
        except Refusal as refusal:
            self.refused(refusal.why)
            self._reject(self.engine.now_ns, token, refusal.cause)

    def _replace(self, new: wire.ReplaceOrder) -> None:
        previous, token = self.find(new.existing_token), new.replacement_token
        if previous is None or self.used.has(token):
            self.ignored(TOKEN_USED if self.used.has(token) else NO_SUCH_ORDER)
            return
        self.check_room()
        old = soup_ticket(previous)
        try:
            _check_halt_price(old.terms.sent_cross_type, new.price)
            terms = terms_of(
                new.display, old.terms.sent_cross_type, new.iso, new.time_in_force,
                new.minimum_quantity, new.price,
            )  # fmt: skip
            ticket = SoupTicket(
                token, terms, old.symbol, old.firm, new.shares, new.price, old.capacity
            )
            order = self.replacement(previous, ticket, side_of(previous), limit_of(new.price))
            self.replace(previous, order)
        except Refusal as refusal:
            self.refuse_replacement(old.key, refusal)

    def _modify(self, request: wire.ModifyOrder) -> None:
        order = self.find(request.token)
        if order is None:
            self.ignored(NO_SUCH_ORDER)
        elif not request.shares:  # Only on 5.0 is zero a way to cancel.
            self.ignored("bad quantity: a Modify cannot leave no shares")
        else:
            self.check_room()
            self.modify(order, request.side, request.shares)

    def _trade_now(self, token: Token) -> None:
        order = self.find(token)
        if order is None:
            self.ignored(NO_SUCH_ORDER)
        else:
            self.check_room()
            out = self.stream.begin(wire.TRADE_NOW_ACK_SIZE)
            wire.write_trade_now_ack(out, self.engine.now_ns, token)
            self.engine.trade_now(order)

    def _reject(self, now_ns: int, token: Token, cause: Cause, chosen: str = "") -> None:
        out = self.stream.begin(wire.REJECTED_SIZE)
        wire.write_rejected(out, now_ns, token, ord(chosen or codes.REJECT_LETTERS[cause]))

    def write_system_event(self, now_ns: int, code: int) -> None:
        wire.write_system_event(self.stream.begin(wire.SYSTEM_EVENT_SIZE), now_ns, code)

    def write_accepted(self, now_ns: int, order: Order) -> None:
        ticket = soup_ticket(order)
        terms = ticket.terms
        wire.write_accepted(
            self.stream.begin(wire.ACCEPTED_SIZE), now_ns, ticket.key, codes.side_letter(order),
            ticket.shares, ticket.symbol.field, order.ranked or ticket.price,
            _seconds(terms, order), ticket.firm.field, accepted_display(terms, order),
            order.reference, ticket.capacity, iso_flag(ticket), terms.attributes.minimum,
            terms.sent_cross_type, order_state(order), codes.weight_letter(order.bbo_weight),
        )  # fmt: skip

    def write_replaced(self, now_ns: int, order: Order, previous: Order) -> None:
        ticket = soup_ticket(order)
        terms = ticket.terms
        wire.write_replaced(
            self.stream.begin(wire.REPLACED_SIZE), now_ns, ticket.key, codes.side_letter(order),
            ticket.shares, ticket.symbol.field, order.ranked or ticket.price,
            _seconds(terms, order), ticket.firm.field, accepted_display(terms, order),
            order.reference, ticket.capacity, iso_flag(ticket), terms.attributes.minimum,
            terms.sent_cross_type, order_state(order), _token(previous),
            codes.weight_letter(order.bbo_weight),
        )  # fmt: skip

    def rejected(self, now_ns: int, order: Order, reason: Reason) -> None:
        self._reject(now_ns, _token(order), reason.cause, chosen_code(reason))

    def executed(
        self, now_ns: int, order: Order, shares: int, price: int, liquidity: Liquidity, match: int
    ) -> None:
        if self.shrunk(order):
            out, flag = self.stream.begin(wire.EXECUTED_SIZE), codes.liquidity_letter(liquidity)
            wire.write_executed(out, now_ns, _token(order), shares, price, flag, match)

    def broken(self, now_ns: int, fill: BrokenFill) -> None:
        told = ouch42.outbound.decode(self.stream.message(fill.execution))
        assert isinstance(told, ouch42.Executed)
        broken = ouch42.BrokenTrade(now_ns, told.token, fill.match, codes.BREAKS[fill.reason])
        self.stream.append(ouch42.outbound.encode(broken))

    def cancelled(self, now_ns: int, order: Order, shares: int, reason: Reason) -> None:
        if self.shrunk(order):
            out = self.stream.begin(wire.CANCELED_SIZE)
            wire.write_canceled(
                out, now_ns, _token(order), shares, codes.cancel_letter(reason.cause)
            )

    def self_matched(
        self,
        now_ns: int,
        order: Order,
        shares: int,
        prevented: int,
        price: int,
        liquidity: Liquidity,
        incoming: Order,
        reason: Reason,
    ) -> None:
        if self.shrunk(order):
            wire.write_aiq_canceled(
                self.stream.begin(wire.AIQ_CANCELED_SIZE), now_ns, _token(order), shares, ord("Q"),
                prevented, price, codes.liquidity_letter(liquidity), -1,
            )  # fmt: skip

    def cancel_pending(self, now_ns: int, order: Order, reason: Reason) -> None:
        out = self.stream.begin(wire.CANCEL_PENDING_SIZE)
        wire.write_cancel_pending(out, now_ns, _token(order))

    def cancel_rejected(self, now_ns: int, order: Order, reason: Reason) -> None:
        wire.write_cancel_reject(self.stream.begin(wire.CANCEL_REJECT_SIZE), now_ns, _token(order))

    def modified(self, now_ns: int, order: Order) -> None:
        out = self.stream.begin(wire.MODIFIED_SIZE)
        wire.write_modified(out, now_ns, _token(order), codes.side_letter(order), order.open)

    def repriced(self, now_ns: int, order: Order, reason: Reason) -> None:
        wire.write_priority_update(
            self.stream.begin(wire.PRIORITY_UPDATE_SIZE), now_ns, _token(order),
            order.ranked or soup_ticket(order).price, visibility(order), order.reference,
        )  # fmt: skip
