"""The OUCH server rules that 4.2 and 5.0 share. A subclass reads and writes the messages."""

from typing import Final, cast

from librt.strings import read_u16_be

from bellcross.protocol.errors import ProtocolError

from ..common.stream import Stream
from ..engine import reasons
from ..engine.cause import Cause, Reason
from ..engine.engine import Engine
from ..engine.listeners import Reports
from ..engine.order import Order
from ..engine.side import BUY, SELL
from ..engine.terms import MAX_SHARES, Liquidity, Marking
from . import codes
from .account import Account
from .codes import Refusal, RejectCode
from .order_index import OrderIndex, Traits
from .terms import Symbol, Ticket, limit_of

_SYSTEM: Final = codes.CANCELS[Cause.SYSTEM]
_SYMBOL_BYTES: Final = 8


def ticket_of(order: Order) -> Ticket:
    return cast(Ticket, order.ticket)


class Translator(Reports):
    """One account on one protocol: its port, its live orders and its stream."""

    def __init__(self, engine: Engine, account: Account, stream: Stream) -> None:
        self.engine = engine
        self.account = account
        self.stream = stream
        self.live: dict[object, Order] = {}  # Only `keep` and `forget` may change it.
        self.index: OrderIndex | None = None  # Of the live orders, from the first mass cancel.
        self.port_number = 0  # Its place among the ports that share its index.
        self._symbols: dict[bytes, Symbol] = {}
        self._silent_cancels = 0  # Taken, though the protocol has no Cancel Pending to say so.

    # What the client says.

    def receive(self, packets: bytes) -> None:
        """Whole Unsequenced Data packets. ProtocolError leaves those after the bad one unread."""
        at, now_ns, stream = 0, self.engine.now_ns, self.stream
        try:
            while at < len(packets):
                length, written = int(read_u16_be(packets, at)), stream.written
                self.handle(packets, at + 3, length - 1)
                self.engine.advance(now_ns)  # What is due at once must not depend on the batching.
                at += 2 + length
                if stream.written == written:
                    self._count_unanswered(2 + length)
        except ProtocolError:
            self.account.unanswered.add(len(packets) - at)
            raise

    def _count_unanswered(self, size: int) -> None:
        if self._silent_cancels:
            self._silent_cancels -= 1
        else:
            self.account.unanswered.add(size)
            self.account.unanswered.check()

    def disconnected(self) -> None:
        if self.count_disconnect():
            for order in list(self.live.values()):
                self.engine.cancel(order, 0, reasons.DISCONNECT)

    def count_disconnect(self) -> bool:
        """Counts it as unanswered input, and says whether the open orders must be cancelled."""
        self.account.unanswered.add(1)
        return self.account.cancel_on_disconnect or self.account.unanswered.locked_out

    def check_open_orders(self) -> None:
        """Raises Refusal if the account, or the exchange, has no room for another."""
        account, limits = self.account, self.account.limits
        if len(self.live) >= account.max_open_orders or limits.open_now >= limits.total_open_orders:
            raise Refusal(codes.OTHER)

    def check_room(self) -> None:
        """For every message that can be answered without end. A cancel needs no room."""
        if self.stream.written >= self.account.max_messages:
            limit = self.account.max_messages
            raise ProtocolError(f"the account has reached its limit of {limit} messages a day")

    def symbol(self, field: bytes) -> Symbol:
        symbol = self._symbols.get(field)
        if symbol is None:
            symbol = Symbol(field)
            if symbol.name in self.engine.stocks and len(field) <= _SYMBOL_BYTES:  # FIX can pad.
                self._symbols[field] = symbol
        return symbol

    def new_order(self, ticket: Ticket, side: int) -> Order:
        marking = Marking.LONG if side == ord("B") else codes.SALE_MARKINGS.get(side)
        if marking is None:
            raise Refusal(codes.BAD_SIDE)
        terms = ticket.terms
        return Order(
            self.account.port,
            ticket.symbol.name,
            BUY if side == ord("B") else SELL,
            ticket.shares,
            limit_of(ticket.price),
            terms.type,
            terms.time_in_force,
            marking,
            terms.attributes,
            ticket.firm.name,
            ticket,
        )

    def enter(self, ticket: Ticket, side: int) -> None:
        self.check_open_orders()
        self.engine.enter(self.new_order(ticket, side))

    def replace(self, previous: Order, ticket: Ticket, side: int) -> None:
        """The ticket comes with the total for the whole chain."""
        if not ticket.shares:
            raise codes.refusal(Cause.BAD_QUANTITY)
        ticket.shares = max(0, ticket.shares - previous.spent)
        self.engine.replace(previous, self.new_order(ticket, side))

    def cancel(self, key: object, size: int) -> None:
        order = self.live.get(key)
        if order is not None:
            self.engine.cancel(order, max(0, size - order.spent), reasons.USER)

    def modify(self, order: Order, side: int, size: int) -> None:
        """No reply is defined for an illegal side or size."""
        buying = Marking.LONG if side == ord("B") else None
        marking = buying if order.side is BUY else codes.SALE_MARKINGS.get(side)
        if marking is None or size > MAX_SHARES:
            return
        if size <= order.spent:
            self.engine.cancel(order, 0, reasons.USER)
        else:
            self.engine.modify(order, marking, size - order.spent)

    # What the engine says.

    def accepted(self, now_ns: int, order: Order, previous: Order | None) -> None:
        ticket = ticket_of(order)
        if order.open:
            self.keep(ticket, order)
            ticket.shares = order.open
        else:
            ticket.dead_on_arrival = True
        if previous is None:
            self.write_accepted(now_ns, order)
        else:
            self.forget(ticket_of(previous))
            self.use_up(ticket)
            self.write_replaced(now_ns, order, previous)

    def rejected(self, now_ns: int, order: Order, reason: Reason) -> None:
        self.write_rejected(now_ns, order, codes.REJECTS.get(reason.cause, codes.OTHER))

    def replace_rejected(
        self, now_ns: int, previous: Order, order: Order, reason: Reason, cancels: bool
    ) -> None:
        if not cancels:
            self.use_up(ticket_of(order))
            self.rejected(now_ns, order, reason)

    def executed(
        self, now_ns: int, order: Order, shares: int, price: int, liquidity: Liquidity, match: int
    ) -> None:
        if self._shrunk(order):
            self.write_executed(now_ns, order, shares, price, codes.LIQUIDITY[liquidity], match)

    def cancelled(self, now_ns: int, order: Order, shares: int, reason: Reason) -> None:
        if self._shrunk(order):
            self.write_canceled(now_ns, order, shares, codes.CANCELS.get(reason.cause, _SYSTEM))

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
        if self._shrunk(order):
            flag = codes.LIQUIDITY[liquidity]
            self.write_aiq_canceled(now_ns, order, shares, prevented, price, flag, incoming)

    def cancel_pending(self, now_ns: int, order: Order, reason: Reason) -> None:
        self._silent_cancels += 1

    def day_started(self, now_ns: int) -> None:
        self.write_system_event(now_ns, ord("S"))

    def day_ended(self, now_ns: int) -> None:
        self.write_system_event(now_ns, ord("E"))

    def _shrunk(self, order: Order) -> bool:
        """Forgets a finished order, and says whether to report: nothing follows Order State D."""
        ticket = ticket_of(order)
        if not order.open:
            self.forget(ticket)
        return not ticket.dead_on_arrival

    # The live orders.

    def keep(self, ticket: Ticket, order: Order) -> None:
        self.live[ticket.key] = order
        self.account.limits.open_now += 1
        if self.index is not None:
            self.index.add(ticket, order, self.traits(order), self.port_number)

    def forget(self, ticket: Ticket) -> None:
        if self.live.pop(ticket.key, None) is not None:
            self.account.limits.open_now -= 1
            if self.index is not None:
                self.index.remove(ticket)

    def join_index(self, index: OrderIndex) -> None:
        """Puts the live orders in it, now and from now on, unless they are in one."""
        if self.index is None:
            self.index = index
            for order in self.live.values():
                index.add(ticket_of(order), order, self.traits(order), self.port_number)

    def matching(self, *filters: Traits) -> list[Order]:
        """The live orders that match any filter, oldest first."""
        index = self.index or OrderIndex()
        self.join_index(index)
        return index.find(*filters)

    # What each version supplies.

    def traits(self, order: Order) -> Traits:
        """What its mass cancel can filter by."""
        raise NotImplementedError

    def handle(self, data: bytes, start: int, length: int) -> None:
        raise NotImplementedError

    def use_up(self, ticket: Ticket) -> None:
        raise NotImplementedError

    def write_system_event(self, now_ns: int, code: int) -> None:
        raise NotImplementedError

    def write_accepted(self, now_ns: int, order: Order) -> None:
        raise NotImplementedError

    def write_replaced(self, now_ns: int, order: Order, previous: Order) -> None:
        raise NotImplementedError

    def write_rejected(self, now_ns: int, order: Order, code: RejectCode) -> None:
        raise NotImplementedError

    def write_executed(
        self, now_ns: int, order: Order, shares: int, price: int, flag: int, match: int
    ) -> None:
        raise NotImplementedError

    def write_canceled(self, now_ns: int, order: Order, shares: int, reason: int) -> None:
        raise NotImplementedError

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
        raise NotImplementedError
