"""The OUCH server rules that 4.2 and 5.0 share. A subclass reads and writes the messages."""

from typing import Final, cast

from librt.strings import read_u16_be

from exchange.engine import reasons
from exchange.engine.cause import Cause, Reason
from exchange.engine.engine import Engine
from exchange.engine.listeners import Reports
from exchange.engine.order import Order
from exchange.engine.side import BUY, SELL
from exchange.engine.terms import MAX_SHARES, Liquidity, Marking
from exchange.gateway import codes
from exchange.gateway.account import Account
from exchange.gateway.codes import Refusal, RejectCode
from exchange.gateway.terms import Symbol, Ticket, limit_of
from exchange.stream import Stream
from protocol.errors import ProtocolError

_SYSTEM: Final = codes.CANCELS[Cause.SYSTEM]


def ticket_of(order: Order) -> Ticket:
    return cast(Ticket, order.ticket)


class Translator(Reports):
    """One account on one protocol: its port, its live orders and its stream."""

    def __init__(self, engine: Engine, account: Account, stream: Stream) -> None:
        self.engine = engine
        self.account = account
        self.stream = stream
        self.live: dict[object, Order] = {}
        self._symbols: dict[bytes, Symbol] = {}

    # What the client says.

    def receive(self, packets: bytes) -> None:
        """Whole Unsequenced Data packets. ProtocolError leaves those after the bad one unread."""
        at, now_ns = 0, self.engine.now_ns
        while at < len(packets):
            length = int(read_u16_be(packets, at))
            self.handle(packets, at + 3, length - 1)
            self.engine.advance(now_ns)  # What is due at once must not depend on the batching.
            at += 2 + length

    def disconnected(self) -> None:
        if self.account.cancel_on_disconnect:
            for order in list(self.live.values()):
                self.engine.cancel(order, 0, reasons.DISCONNECT)

    def check_room(self) -> None:
        """For every message that can be answered without end. A cancel needs no room."""
        if self.stream.written >= self.account.max_messages:
            limit = self.account.max_messages
            raise ProtocolError(f"the account has reached its limit of {limit} messages a day")

    def symbol(self, field: bytes) -> Symbol:
        symbol = self._symbols.get(field)
        if symbol is None:
            symbol = Symbol(field)
            if symbol.name in self.engine.stocks:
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
        if len(self.live) >= self.account.max_open_orders:
            raise Refusal(codes.OTHER)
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
            self.live[ticket.key] = order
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

    def forget(self, ticket: Ticket) -> None:
        self.live.pop(ticket.key, None)

    # What each version supplies.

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
