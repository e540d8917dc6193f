"""OUCH 5.0, inbound: its messages to engine calls."""

from typing import Final, cast, final

from librt.vecs import vec
from mypy_extensions import i64

from bellcross.protocol.appendage import Tag
from bellcross.protocol.errors import ProtocolError
from bellcross.protocol.generated import ouch50 as wire
from bellcross.protocol.words import Token, read_token

from ...engine.cause import Cause
from ...engine.order import Order
from ...engine.side import BUY
from .. import codes
from ..order_index import Traits
from ..port_setup import PortSetup
from ..refusal import Refusal
from ..remark import NO_SUCH_ORDER
from ..terms import Firm, MarkedSide, SoupTicket, side_of
from .ouch50_options import (
    IN_ANY,
    IN_MASS_CANCEL,
    IN_MODIFY,
    Appendage,
    channel_of,
    tail_of,
    tail_size,
)
from .ouch50_reports import Ouch50Reports, Ticket50, ticket50
from .ouch50_terms import terms_of
from .translator import limit_of

_NO_CL_ORD_ID: Final = read_token(b" " * 14, 0)
_LAST_NUMBER: Final = 0xFFFFFFFF


@final
class Ouch50(Ouch50Reports):
    def __init__(self, setup: PortSetup) -> None:
        super().__init__(setup)
        self._highest = vec[i64]([0] * 256)  # The last UserRefNum used, for each UserRefIdx.

    def completes_login(self, packet: bytes) -> bool:
        return len(packet) > 3 and packet[3] == wire.ACCOUNT_QUERY

    def handle(self, data: bytes, start: i64, length: i64) -> None:
        kind = data[start]
        if kind == wire.ENTER_ORDER:
            self._enter(wire.EnterOrder(data, start, length))
        elif kind == wire.CANCEL_ORDER:
            self._cancel(wire.CancelOrder(data, start, length))
        elif kind == wire.REPLACE_ORDER:
            self._replace(wire.ReplaceOrder(data, start, length))
        elif kind == wire.MODIFY_ORDER:
            self._modify(wire.ModifyOrder(data, start, length))
        elif kind == wire.ACCOUNT_QUERY:
            query = wire.AccountQuery(data, start, length)
            self.check_room_to_resume(length)
            self._query(query.options)
        elif kind == wire.MASS_CANCEL:
            self._mass_cancel(wire.MassCancel(data, start, length))
        elif kind == wire.DISABLE_ORDER_ENTRY:
            disable = wire.DisableOrderEntry(data, start, length)
            self._switch_entry(False, disable.user_ref_num, disable.firm, disable.options)
        elif kind == wire.ENABLE_ORDER_ENTRY:
            enable = wire.EnableOrderEntry(data, start, length)
            self._switch_entry(True, enable.user_ref_num, enable.firm, enable.options)
        else:
            raise ProtocolError(f"OUCH 5.0 inbound has no message type {ascii(chr(kind))}")  # noqa: RUF010

    def use_up(self, ticket: SoupTicket) -> None:
        used = cast(Ticket50, ticket)
        self._highest[used.channel] = used.number

    def labelled(self, label: bytes) -> Order | None:
        return self.find((int(label[4:]), int(label[:4].strip() or b"0")))

    @staticmethod
    def order_name(label: bytes) -> str:
        return ".".join(label.decode().split())

    def _take(self, channel: int, number: int) -> bool:
        """Uses up the number, unless it marks a retransmission."""
        if number <= self._highest[channel]:
            self._ignore_old(channel)
            return False
        self.check_room()
        self._highest[channel] = number
        return True

    def _ignore_old(self, channel: int) -> None:
        highest = self._highest[channel]
        self.ignored(f"its UserRefNum is not above {highest}, so it counts as a retransmission")

    def _refuse(self, channel: int, number: int, refusal: Refusal, cl_ord_id: Token) -> None:
        self.refused(refusal.why)
        code = codes.REJECT_NUMBERS[refusal.cause]
        self.reject(self.engine.now_ns, number, code, cl_ord_id, tail_of(channel))

    def _enter(self, new: wire.EnterOrder) -> None:
        options, price, side = new.options, new.price, new.side
        channel, number = channel_of(options), new.user_ref_num
        if not self._take(channel, number):
            return
        try:
            terms = terms_of(
                new.display, new.cross_type, new.iso, new.time_in_force, price, side == ord("B"),
                options, False,
            )  # fmt: skip
            firm = self.firm(terms.firm_word)
            if len(self.disabled_firms) and firm.name in self.disabled_firms:
                raise Refusal(Cause.FIRM_NOT_AUTHORIZED)
            ticket = Ticket50(
                number, terms, self.stock(new.symbol_word), firm, new.quantity, price,
                codes.capacity_of(new.capacity), new.cl_ord_id,
            )  # fmt: skip
            self.enter(ticket, codes.marked_side(side), limit_of(price))
        except Refusal as refusal:
            self._refuse(channel, number, refusal, new.cl_ord_id)

    def _replace(self, new: wire.ReplaceOrder) -> None:
        channel, number = channel_of(new.options), new.user_ref_num
        previous = self.find((new.orig_user_ref_num, channel))
        if number <= self._highest[channel]:
            self._ignore_old(channel)
            return
        if previous is None:
            self.ignored(NO_SUCH_ORDER)
            return
        self.check_room()
        old = ticket50(previous)
        if old.firm.name in self.disabled_firms:
            self._highest[channel] = number
            self._refuse(channel, number, Refusal(Cause.FIRM_NOT_AUTHORIZED), new.cl_ord_id)
            return
        try:
            terms = terms_of(
                new.display, old.terms.sent_cross_type, new.iso, new.time_in_force, new.price,
                previous.side is BUY, new.options, True,
            )  # fmt: skip
            ticket = Ticket50(
                number, terms, old.symbol, old.firm, new.quantity, new.price, old.capacity,
                new.cl_ord_id,
            )  # fmt: skip
            ticket.group = ticket.group or old.group
            side, limit = _replacement_side(previous, terms.options), limit_of(new.price)
            self.replace(previous, self.replacement(previous, ticket, side, limit))
        except Refusal as refusal:
            self.refuse_replacement(old.key, refusal)

    def _cancel(self, request: wire.CancelOrder) -> None:
        options = request.options
        key: Token = request.user_ref_num, channel_of(options)
        if not len(options) or self._amendment(key, options, IN_ANY) is not None:
            self.cancel_on_request(key, request.quantity)

    def _modify(self, request: wire.ModifyOrder) -> None:
        key: Token = request.user_ref_num, channel_of(request.options)
        appendage = self._amendment(key, request.options, IN_MODIFY)
        order = self.find(key)
        if order is None:
            self.ignored(NO_SUCH_ORDER)
        elif request.quantity > order.open + order.spent:
            self.ignored("bad quantity: a Modify cannot add shares")
        elif appendage:
            self.check_room()
            self.modify_echo = appendage.echo(IN_MODIFY)
            self.modify(order, request.side, request.quantity)

    def _amendment(self, key: Token, data: bytes, allowed: frozenset[Tag]) -> Appendage | None:
        """Reads the options of a Cancel or Modify, or else sends Cancel Reject."""
        try:
            return Appendage(data, allowed)
        except Refusal as refusal:
            if (order := self.find(key)) is None:
                self.ignored(NO_SUCH_ORDER)
            else:
                self.check_room()
                self.refused(refusal.why)
                self.write_cancel_reject(self.engine.now_ns, order)
            return None

    def _query(self, data: bytes) -> None:
        try:
            channel = Appendage(data, IN_ANY).options.user_ref_idx
        except Refusal:
            raise ProtocolError("an OUCH 5.0 Account Query has a bad appendage") from None
        tail, number = tail_of(channel), min(int(self._highest[channel]) + 1, _LAST_NUMBER)
        out = self.stream.begin(wire.ACCOUNT_QUERY_RESPONSE_SIZE + tail_size(tail))
        wire.write_account_query_response(out, self.engine.now_ns, number, tail)

    def _mass_cancel(self, request: wire.MassCancel) -> None:
        channel, number = channel_of(request.options), request.user_ref_num
        if not self._take(channel, number):
            return
        try:
            appendage = Appendage(request.options, IN_MASS_CANCEL)
            firm, symbol = self.account.firm(request.firm), self.symbol(request.symbol).name
            orders = self._chosen(firm, symbol, appendage.options.side, appendage.options.group_id)
        except Refusal as refusal:
            self._refuse(channel, number, refusal, _NO_CL_ORD_ID)
            return
        echo = appendage.echo(IN_MASS_CANCEL)
        out = self.stream.begin(wire.MASS_CANCEL_RESPONSE_SIZE + len(echo))
        wire.write_mass_cancel_response(
            out, self.engine.now_ns, number, request.firm, request.symbol, echo
        )
        for order in orders:
            self.cancel(ticket50(order).key, 0)
        self.remark = None  # The request was taken, whatever became of one order.

    def _chosen(self, firm: Firm, symbol: str, side: int, group: int) -> list[Order]:
        if symbol and symbol not in self.engine.stocks:
            raise Refusal(Cause.BAD_SYMBOL)
        if chr(side) not in " BSTE":
            raise Refusal(Cause.BAD_SIDE)
        letter = None if side == ord(" ") else side
        return self.matching((firm, symbol or None, letter, group or None))

    def traits(self, order: Order) -> Traits:
        ticket = ticket50(order)
        return ticket.firm, order.symbol, codes.side_letter(order), ticket.group

    def modified(self, now_ns: int, order: Order) -> None:
        super().modified(now_ns, order)
        if self.index is not None and order.open:  # A sale may have a new marking.
            self.index.update(ticket50(order), self.traits(order))

    def _switch_entry(self, allow: bool, number: int, field: bytes, data: bytes) -> None:
        channel, now_ns = channel_of(data), self.engine.now_ns
        if not self._take(channel, number):
            return
        try:
            echo, firm = Appendage(data, IN_ANY).echo(IN_ANY), self.account.firm(field)
        except Refusal as refusal:
            self._refuse(channel, number, refusal, _NO_CL_ORD_ID)
            return
        self.allow_entry(firm, allow)
        if allow:
            out = self.stream.begin(wire.ENABLE_ORDER_ENTRY_RESPONSE_SIZE + len(echo))
            wire.write_enable_order_entry_response(out, now_ns, number, field, echo)
        else:
            out = self.stream.begin(wire.DISABLE_ORDER_ENTRY_RESPONSE_SIZE + len(echo))
            wire.write_disable_order_entry_response(out, now_ns, number, field, echo)


def _replacement_side(previous: Order, options: wire.Options) -> MarkedSide | None:
    """Returns a replacement's side. It may re-mark a sale, but not change side or firm."""
    if options.firm.strip() and options.firm != ticket50(previous).firm.field:
        raise Refusal(Cause.FIRM_NOT_AUTHORIZED)
    if options.side == ord(" "):
        return side_of(previous)
    if (options.side == ord("B")) != (previous.side is BUY):
        raise Refusal(Cause.BAD_SIDE)
    return codes.marked_side(options.side)
