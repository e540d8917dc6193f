"""OUCH 5.0, outbound: the engine's reports to its messages."""

from typing import cast, final

from librt.strings import BytesWriter

from bellcross.protocol.generated import ouch50 as wire

from ...common.stream import Stream
from ...engine.cause import Reason
from ...engine.engine import Engine
from ...engine.order import BookEntry, Order
from ...engine.terms import BboWeight
from .. import codes
from ..account import Account
from ..codes import RejectCode
from ..terms import Firm, Symbol, Ticket
from ..translator import Translator
from .ouch50_options import tail_of, tail_size
from .ouch50_terms import Terms50, aiq_strategy


def key_of(channel: int, number: int) -> int:
    return channel << 32 | number


@final
class Ticket50(Ticket):
    def __init__(
        self,
        number: int,
        terms: Terms50,
        symbol: Symbol,
        firm: Firm,
        shares: int,
        price: int,
        capacity: int,
        cl_ord_id: bytes,
    ) -> None:
        channel = terms.options.user_ref_idx
        super().__init__(key_of(channel, number), terms, symbol, firm, shares, price, capacity)
        self.channel = channel
        self.number = number
        self.tail = tail_of(channel)
        self.cl_ord_id = cl_ord_id
        self.group = terms.options.group_id
        self.shown = 0  # The displayed price that its owner last heard of.
        self._token = b""

    def token(self) -> bytes:
        if not self._token:
            channel = str(self.channel) if self.channel else ""
            self._token = (channel.ljust(4) + str(self.number).ljust(10)).encode()
        return self._token


def ticket50(order: Order) -> Ticket50:
    return cast(Ticket50, order.ticket)


def _time_in_force(order: Order) -> int:
    """The engine changes a time in force only to make it immediate."""
    terms = ticket50(order).terms
    return terms.wire_time_in_force if order.time_in_force is terms.time_in_force else ord("3")


def _accepted_options(order: Order) -> bytes:
    echo = cast(Terms50, ticket50(order).terms).echo
    if order.bbo_weight is BboWeight.UNKNOWN:
        return echo
    out = BytesWriter()
    out.write(echo)
    wire.write_option_bbo_weight_indicator(out, codes.BBO_WEIGHTS[order.bbo_weight])
    return out.getvalue()


class Ouch50Reports(Translator):
    def __init__(self, engine: Engine, account: Account, stream: Stream) -> None:
        super().__init__(engine, account, stream)
        self.modify_echo = b""  # The options of the Modify being handled.

    def reject(
        self, now_ns: int, number: int, code: RejectCode, cl_ord_id: bytes, tail: bytes
    ) -> None:
        out = self.stream.begin(wire.REJECTED_SIZE + tail_size(tail))
        wire.write_rejected(out, now_ns, number, code.number, cl_ord_id, tail)

    def write_system_event(self, now_ns: int, code: int) -> None:
        wire.write_system_event(self.stream.begin(wire.SYSTEM_EVENT_SIZE), now_ns, code)

    def write_accepted(self, now_ns: int, order: Order) -> None:
        ticket, options = ticket50(order), _accepted_options(order)
        terms, ticket.shown = ticket.terms, order.shown
        wire.write_accepted(
            self.stream.begin(wire.ACCEPTED_SIZE + len(options)), now_ns, ticket.number,
            codes.side_letter(order), ticket.shares, ticket.symbol.field,
            order.ranked or ticket.price, _time_in_force(order), terms.accepted_display(order),
            order.reference, ticket.capacity, terms.iso, terms.cross_type,
            codes.order_state(order), ticket.cl_ord_id, options,
        )  # fmt: skip

    def write_replaced(self, now_ns: int, order: Order, previous: Order) -> None:
        ticket, options = ticket50(order), _accepted_options(order)
        terms, ticket.shown = ticket.terms, order.shown
        wire.write_replaced(
            self.stream.begin(wire.REPLACED_SIZE + len(options)), now_ns, ticket50(previous).number,
            ticket.number, codes.side_letter(order), ticket.shares, ticket.symbol.field,
            order.ranked or ticket.price, _time_in_force(order), terms.accepted_display(order),
            order.reference, ticket.capacity, terms.iso, terms.cross_type,
            codes.order_state(order), ticket.cl_ord_id, options,
        )  # fmt: skip

    def write_rejected(self, now_ns: int, order: Order, code: RejectCode) -> None:
        ticket = ticket50(order)
        self.reject(now_ns, ticket.number, code, ticket.cl_ord_id, ticket.tail)

    def write_executed(
        self, now_ns: int, order: Order, shares: int, price: int, flag: int, match: int
    ) -> None:
        ticket = ticket50(order)
        out = self.stream.begin(wire.EXECUTED_SIZE + len(ticket.tail))
        wire.write_executed(out, now_ns, ticket.number, shares, price, flag, match, ticket.tail)

    def write_canceled(self, now_ns: int, order: Order, shares: int, reason: int) -> None:
        if reason == ord("C"):  # 5.0 has no such reason, and its cross-only orders are IOC.
            reason = ord("I")
        ticket = ticket50(order)
        out = self.stream.begin(wire.CANCELED_SIZE + tail_size(ticket.tail))
        wire.write_canceled(out, now_ns, ticket.number, shares, reason, ticket.tail)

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
        ticket = ticket50(order)
        if not cast(Terms50, ticket.terms).aiq_details:
            self.write_canceled(now_ns, order, shares, ord("Q"))
            return
        wire.write_aiq_canceled(
            self.stream.begin(wire.AIQ_CANCELED_SIZE + tail_size(ticket.tail)), now_ns,
            ticket.number, shares, ord("Q"), prevented, price, flag, aiq_strategy(incoming),
            ticket.tail,
        )  # fmt: skip

    def cancel_pending(self, now_ns: int, order: Order, reason: Reason) -> None:
        ticket = ticket50(order)
        out = self.stream.begin(wire.CANCEL_PENDING_SIZE + tail_size(ticket.tail))
        wire.write_cancel_pending(out, now_ns, ticket.number, ticket.tail)

    def cancel_rejected(self, now_ns: int, order: Order, reason: Reason) -> None:
        self.write_cancel_reject(now_ns, order)

    def write_cancel_reject(self, now_ns: int, order: Order) -> None:
        ticket = ticket50(order)
        out = self.stream.begin(wire.CANCEL_REJECT_SIZE + tail_size(ticket.tail))
        wire.write_cancel_reject(out, now_ns, ticket.number, ticket.tail)

    def modified(self, now_ns: int, order: Order) -> None:
        ticket = ticket50(order)
        tail = self.modify_echo if ticket.channel else b""
        out = self.stream.begin(wire.MODIFIED_SIZE + tail_size(tail))
        wire.write_modified(out, now_ns, ticket.number, codes.side_letter(order), order.open, tail)

    def repriced(self, now_ns: int, order: Order, reason: Reason) -> None:
        ticket = ticket50(order)
        wire.write_priority_update(
            self.stream.begin(wire.PRIORITY_UPDATE_SIZE + tail_size(ticket.tail)), now_ns,
            ticket.number, order.ranked or ticket.price, codes.visibility(order), order.reference,
            ticket.tail,
        )  # fmt: skip
        if order.shown and order.shown != ticket.shown:
            options = BytesWriter()
            wire.write_option_display_price(options, order.shown)
            self._restate(now_ns, ticket, ord("P"), options)
        ticket.shown = order.shown

    def replenished(self, now_ns: int, order: Order, entry: BookEntry) -> None:
        options = BytesWriter()
        wire.write_option_secondary_ord_ref_num(options, entry.reference)
        wire.write_option_display_quantity(options, entry.shares)
        self._restate(now_ns, ticket50(order), ord("R"), options)

    def _restate(self, now_ns: int, ticket: Ticket50, reason: int, options: BytesWriter) -> None:
        options.write(ticket.tail)
        out = self.stream.begin(wire.RESTATED_SIZE + len(options))
        wire.write_restated(out, now_ns, ticket.number, reason, options.getvalue())
