"""OUCH 5.0, outbound: the engine's reports to its messages."""

from collections.abc import Iterator
from importlib import import_module
from typing import Final, cast, final

from librt.strings import BytesWriter
from mypy_extensions import mypyc_attr

from bellcross.protocol.digits import write_left
from bellcross.protocol.generated import ouch50 as wire
from bellcross.protocol.words import Token

from ...engine.cause import Cause, Reason
from ...engine.order import BookEntry, Order
from ...engine.terms import BboWeight, Liquidity
from ...engine.trade_break import BrokenFill
from .. import codes
from ..equity_terms import accepted_display
from ..port_setup import PortSetup
from ..request_faults import chosen_code
from ..terms import Firm, SoupTicket, Symbol, Terms
from .ouch50_options import tail_size
from .ouch50_terms import Terms50, aiq_strategy
from .translator import OuchTranslator, iso_flag, order_state, visibility

_NO_WEIGHT: Final = BboWeight.UNKNOWN  # Uncompiled, finding a member costs as much as a call.


def cancel_letter(cause: Cause) -> int:
    """5.0 has no reason for what a cross leaves over, and its cross-only orders are IOC."""
    return ord("I") if cause is Cause.CROSS_LEFTOVER else codes.cancel_letter(cause)


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class Ticket50(SoupTicket):
    """Its key is its UserRefNum and UserRefIdx."""

    def __init__(
        self,
        number: int,
        terms: Terms50,
        symbol: Symbol,
        firm: Firm,
        shares: int,
        price: int,
        capacity: int,
        cl_ord_id: Token,
    ) -> None:
        key: Token = number, terms.options.user_ref_idx
        SoupTicket.__init__(self, key, terms, symbol, firm, shares, price, capacity)
        self.tail = terms.tail
        self.cl_ord_id = cl_ord_id
        self.group = terms.options.group_id
        self.shown = 0  # The displayed price that its owner last heard of.

    @property
    def number(self) -> int:
        return self.key[0]

    @property
    def channel(self) -> int:
        return self.key[1]

    def label(self) -> bytes:
        self.write_label(out := BytesWriter())
        return out.getvalue()

    def write_label(self, out: BytesWriter) -> None:
        number, channel = self.key
        write_left(out, channel, 4)
        write_left(out, number, 10)


def ticket50(order: Order) -> Ticket50:
    ticket: Ticket50 = order.ticket
    return ticket


def _time_in_force(terms: Terms, order: Order) -> int:
    """Returns the accepted Time In Force. The engine changes one only to make it immediate."""
    return terms.sent_time_in_force if order.time_in_force is terms.time_in_force else ord("3")


def _accepted_options(terms: Terms, order: Order) -> bytes:
    echo = cast(Terms50, terms).echo
    if order.bbo_weight is _NO_WEIGHT:
        return echo
    out = BytesWriter()
    out.write(echo)
    wire.write_option_bbo_weight_indicator(out, codes.weight_letter(order.bbo_weight))
    return out.getvalue()


class Ouch50Reports(OuchTranslator):
    def __init__(self, setup: PortSetup) -> None:
        super().__init__(setup)
        self.modify_echo = b""  # The options of the Modify being handled.

    def reject(self, now_ns: int, number: int, code: int, cl_ord_id: Token, tail: bytes) -> None:
        out = self.stream.begin(wire.REJECTED_SIZE + tail_size(tail))
        wire.write_rejected(out, now_ns, number, code, cl_ord_id, tail)

    def write_system_event(self, now_ns: int, code: int) -> None:
        wire.write_system_event(self.stream.begin(wire.SYSTEM_EVENT_SIZE), now_ns, code)

    def write_accepted(self, now_ns: int, order: Order) -> None:
        ticket = ticket50(order)
        terms, ticket.shown = ticket.terms, order.shown
        options, time_in_force = _accepted_options(terms, order), _time_in_force(terms, order)
        wire.write_accepted(
            self.stream.begin(wire.ACCEPTED_SIZE + len(options)), now_ns, ticket.number,
            codes.side_letter(order), ticket.shares, ticket.symbol.field,
            order.ranked or ticket.price, time_in_force, accepted_display(terms, order),
            order.reference, ticket.capacity, iso_flag(ticket), terms.sent_cross_type,
            order_state(order), ticket.cl_ord_id, options,
        )  # fmt: skip

    def write_replaced(self, now_ns: int, order: Order, previous: Order) -> None:
        ticket = ticket50(order)
        terms, ticket.shown = ticket.terms, order.shown
        options, time_in_force = _accepted_options(terms, order), _time_in_force(terms, order)
        wire.write_replaced(
            self.stream.begin(wire.REPLACED_SIZE + len(options)), now_ns, ticket50(previous).number,
            ticket.number, codes.side_letter(order), ticket.shares, ticket.symbol.field,
            order.ranked or ticket.price, time_in_force, accepted_display(terms, order),
            order.reference, ticket.capacity, iso_flag(ticket), terms.sent_cross_type,
            order_state(order), ticket.cl_ord_id, options,
        )  # fmt: skip

    def rejected(self, now_ns: int, order: Order, reason: Reason) -> None:
        ticket = ticket50(order)
        code = int(chosen_code(reason) or codes.REJECT_NUMBERS[reason.cause])
        self.reject(now_ns, ticket.number, code, ticket.cl_ord_id, ticket.tail)

    def executed(
        self, now_ns: int, order: Order, shares: int, price: int, liquidity: Liquidity, match: int
    ) -> None:
        if self.shrunk(order):
            ticket, flag = ticket50(order), codes.liquidity_letter(liquidity)
            out = self.stream.begin(wire.EXECUTED_SIZE + len(ticket.tail))
            wire.write_executed(out, now_ns, ticket.number, shares, price, flag, match, ticket.tail)

    def read_ahead(self, execution: int) -> Iterator[None]:
        import_module("bellcross.protocol.ouch50")
        yield None

    def broken(self, now_ns: int, fill: BrokenFill) -> None:
        from bellcross.protocol import ouch50  # Its layouts would slow every start.

        told = ouch50.outbound.decode(self.stream.message(fill.execution))
        order = ouch50.outbound.decode(self.stream.message(fill.acceptance))
        assert isinstance(told, ouch50.Executed)
        assert isinstance(order, ouch50.Accepted | ouch50.Replaced)
        broken = ouch50.BrokenTrade(
            now_ns, told.user_ref_num, fill.match, codes.BREAKS[fill.reason], order.cl_ord_id,
            told.options or None,
        )  # fmt: skip
        self.stream.append(ouch50.outbound.encode(broken))

    def cancelled(self, now_ns: int, order: Order, shares: int, reason: Reason) -> None:
        if self.shrunk(order):
            ticket, letter = ticket50(order), cancel_letter(reason.cause)
            out = self.stream.begin(wire.CANCELED_SIZE + tail_size(ticket.tail))
            wire.write_canceled(out, now_ns, ticket.number, shares, letter, ticket.tail)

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
        ticket = ticket50(order)
        if not cast(Terms50, ticket.terms).aiq_details:
            self.cancelled(now_ns, order, shares, reason)
        elif self.shrunk(order):
            wire.write_aiq_canceled(
                self.stream.begin(wire.AIQ_CANCELED_SIZE + tail_size(ticket.tail)), now_ns,
                ticket.number, shares, ord("Q"), prevented, price,
                codes.liquidity_letter(liquidity), aiq_strategy(incoming), ticket.tail,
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
            ticket.number, order.ranked or ticket.price, visibility(order), order.reference,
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
