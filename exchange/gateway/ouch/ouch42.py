"""OUCH 4.2: its messages to engine calls, and the engine's reports to its messages."""

from typing import cast, final

from bellcross.protocol.errors import ProtocolError
from bellcross.protocol.generated import ouch42 as wire

from ...common.stream import Stream
from ...engine.cause import Cause, Reason
from ...engine.engine import Engine
from ...engine.order import Order
from .. import codes
from ..account import Account
from ..codes import Refusal, RejectCode
from ..terms import Ticket, capacity_of, check_customer_type, is_market
from ..translator import Translator, ticket_of
from ..used_tokens import UsedTokens
from .ouch42_terms import terms_of


def _token(order: Order) -> bytes:
    return cast(bytes, ticket_of(order).key)


def _seconds(order: Order) -> int:
    """The engine changes a time in force only to make it immediate."""
    terms = ticket_of(order).terms
    return terms.wire_time_in_force if order.time_in_force is terms.time_in_force else 0


def _check_halt_price(cross_type: int, price: int) -> None:
    """Of the protocols, 4.2 alone says that a Halt Cross order "must be market price"."""
    if cross_type == ord("H") and not is_market(price):
        raise codes.refusal(Cause.BAD_PRICE)


@final
class Ouch42(Translator):
    def __init__(self, engine: Engine, account: Account, stream: Stream) -> None:
        super().__init__(engine, account, stream)
        self._used = UsedTokens()

    def handle(self, data: bytes, start: int, length: int) -> None:
        kind = data[start]
        if kind == wire.ENTER_ORDER:
            self._enter(wire.EnterOrder(data, start, length))
        elif kind == wire.CANCEL_ORDER:
            cancel = wire.CancelOrder(data, start, length)
            self.cancel(cancel.token, cancel.shares)
        elif kind == wire.REPLACE_ORDER:
            self._replace(wire.ReplaceOrder(data, start, length))
        elif kind == wire.MODIFY_ORDER:
            self._modify(wire.ModifyOrder(data, start, length))
        elif kind == wire.TRADE_NOW:
            self._trade_now(wire.TradeNow(data, start, length).token)
        else:
            raise ProtocolError(f"OUCH 4.2 inbound has no message type {ascii(chr(kind))}")  # noqa: RUF010

    def use_up(self, ticket: Ticket) -> None:
        self._used.add(cast(bytes, ticket.key))

    def _enter(self, new: wire.EnterOrder) -> None:
        if self._used.has(new.token):
            return
        self.check_room()
        self._used.add(new.token)
        try:
            check_customer_type(new.customer_type)
            _check_halt_price(new.cross_type, new.price)
            terms = terms_of(
                new.display, new.cross_type, new.iso, new.time_in_force, new.minimum_quantity,
                new.price,
            )  # fmt: skip
            symbol, firm = self.symbol(new.stock), self.account.firm(new.firm)
            capacity = capacity_of(new.capacity)
            self.enter(
                Ticket(new.token, terms, symbol, firm, new.shares, new.price, capacity), new.side
            )
        except Refusal as refusal:
            self._reject(self.engine.now_ns, new.token, refusal.code)

    def _replace(self, new: wire.ReplaceOrder) -> None:
        previous, token = self.live.get(new.existing_token), new.replacement_token
        if previous is None or self._used.has(token):
            return
        self.check_room()
        old = ticket_of(previous)
        try:
            _check_halt_price(old.terms.cross_type, new.price)
            terms = terms_of(
                new.display, old.terms.cross_type, new.iso, new.time_in_force,
                new.minimum_quantity, new.price,
            )  # fmt: skip
            ticket = Ticket(token, terms, old.symbol, old.firm, new.shares, new.price, old.capacity)
            self.replace(previous, ticket, codes.side_letter(previous))
        except Refusal:
            self.cancel(old.key, 0)

    def _modify(self, request: wire.ModifyOrder) -> None:
        order = self.live.get(request.token)
        if order is not None and request.shares:  # Only on 5.0 is zero a way to cancel.
            self.check_room()
            self.modify(order, request.side, request.shares)

    def _trade_now(self, token: bytes) -> None:
        order = self.live.get(token)
        if order is not None:
            self.check_room()
            out = self.stream.begin(wire.TRADE_NOW_ACK_SIZE)
            wire.write_trade_now_ack(out, self.engine.now_ns, token)
            self.engine.trade_now(order)

    def _reject(self, now_ns: int, token: bytes, code: RejectCode) -> None:
        wire.write_rejected(self.stream.begin(wire.REJECTED_SIZE), now_ns, token, code.letter)

    def write_system_event(self, now_ns: int, code: int) -> None:
        wire.write_system_event(self.stream.begin(wire.SYSTEM_EVENT_SIZE), now_ns, code)

    def write_accepted(self, now_ns: int, order: Order) -> None:
        ticket = ticket_of(order)
        terms = ticket.terms
        wire.write_accepted(
            self.stream.begin(wire.ACCEPTED_SIZE), now_ns, _token(order), codes.side_letter(order),
            ticket.shares, ticket.symbol.field, order.ranked or ticket.price, _seconds(order),
            ticket.firm.field, terms.accepted_display(order), order.reference, ticket.capacity,
            terms.iso, terms.attributes.minimum, terms.cross_type, codes.order_state(order),
            codes.BBO_WEIGHTS[order.bbo_weight],
        )  # fmt: skip

    def write_replaced(self, now_ns: int, order: Order, previous: Order) -> None:
        ticket = ticket_of(order)
        terms = ticket.terms
        wire.write_replaced(
            self.stream.begin(wire.REPLACED_SIZE), now_ns, _token(order), codes.side_letter(order),
            ticket.shares, ticket.symbol.field, order.ranked or ticket.price, _seconds(order),
            ticket.firm.field, terms.accepted_display(order), order.reference, ticket.capacity,
            terms.iso, terms.attributes.minimum, terms.cross_type, codes.order_state(order),
            _token(previous), codes.BBO_WEIGHTS[order.bbo_weight],
        )  # fmt: skip

    def write_rejected(self, now_ns: int, order: Order, code: RejectCode) -> None:
        self._reject(now_ns, _token(order), code)

    def write_executed(
        self, now_ns: int, order: Order, shares: int, price: int, flag: int, match: int
    ) -> None:
        out = self.stream.begin(wire.EXECUTED_SIZE)
        wire.write_executed(out, now_ns, _token(order), shares, price, flag, match)

    def write_canceled(self, now_ns: int, order: Order, shares: int, reason: int) -> None:
        out = self.stream.begin(wire.CANCELED_SIZE)
        wire.write_canceled(out, now_ns, _token(order), shares, reason)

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
        out, token = self.stream.begin(wire.AIQ_CANCELED_SIZE), _token(order)
        wire.write_aiq_canceled(out, now_ns, token, shares, ord("Q"), prevented, price, flag, -1)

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
            order.ranked or ticket_of(order).price, codes.visibility(order), order.reference,
        )  # fmt: skip
