"""What every order entry port does, whichever protocol it speaks."""

from collections.abc import Iterator
from typing import Final

from bellcross.protocol.errors import ProtocolError

from ..common.stream import Stream
from ..engine import lifecycle, reasons
from ..engine.cause import Cause, Reason
from ..engine.engine import Engine
from ..engine.listeners import Reports
from ..engine.order import Order
from ..engine.terms import Liquidity
from .account import Account
from .message_log import PortLog
from .order_index import OrderIndex, Traits
from .refusal import Refusal, invalid
from .reject_codes import REJECT, REJECT_CANCEL, REJECT_REPLACE
from .remark import AFTER_CLOSE, IGNORED, REJECTED, Remark
from .request_faults import RequestFaults
from .terms import BAD_LIMIT, Firm, MarkedSide, Symbol, Ticket

_SYMBOL_BYTES: Final = 8
_NO_ROOM: Final = "the limit of open orders is reached"
_SUSPECT: Final = "it came with input that may have stopped the market before the restart"


def ticket_of(order: Order) -> Ticket:
    ticket: Ticket = order.ticket
    return ticket


class Translator(Reports):
    """One account on one protocol: its port, its live orders and its stream.

    A subclass reads its protocol's requests, and writes the engine's reports as its messages.
    """

    def __init__(self, engine: Engine, account: Account, stream: Stream, log: PortLog) -> None:
        self.engine: Final = engine
        self.account: Final = account
        self.stream: Final = stream
        self.reports = stream  # Where its reports are written. The event log has their numbers.
        self.log: Final = log
        self.open_count = 0  # Of the live orders, which only `keep` and `forget` may change.
        self.index: OrderIndex | None = None  # Of the live orders, from the first mass cancel.
        self.port_number = 0  # Its place among the ports that share its index.
        self.disabled_firms: set[str] = set()  # By the port's kill switch.
        self.remark: Remark | None = None  # On the message in hand, unless it is simply taken.
        self.faults: RequestFaults | None = None
        self._symbols: dict[bytes, Symbol] = {}

    # What the client says.

    def receive(self, packets: bytes) -> None:
        """Acts on whole messages from the client. Raises ProtocolError."""
        raise NotImplementedError

    def begin_batch(self) -> None:
        """Drops any remark that a timer made, and logs what was sent since the last batch."""
        self.remark = None  # Not in the caller, where mypyc would take it for None throughout.
        self.log.catch_up(self.engine.now_ns)

    def ignored(self, cause: str) -> None:
        """Says why the message in hand gets no answer. The first cause given is the one shown."""
        self.remark = self.remark or Remark(IGNORED, cause)

    def refused(self, cause: str) -> None:
        """Says why the message in hand is rejected. The first cause given is the one shown."""
        self.remark = self.remark or Remark(REJECTED, cause)

    def ruled(self, outcome: str, reason: Reason) -> None:
        """Notes a rule's answer to the message in hand, which an order event also tells."""
        cause = f"{reason.sentence} [{reason.citation}]"
        self.remark = self.remark or Remark(outcome, cause, False)

    def log_unread(self, packets: bytes, remark: Remark) -> None:
        """Logs a batch that is not read, or not yet."""
        if packets:
            self.log.catch_up(self.engine.now_ns)
            self.log.remark_on_rest(self.engine.now_ns, remark, "messages", 0)
            self.log.received(self.engine.now_ns, packets)

    def ignore_rest(self, offset: int) -> None:
        """Logs that the batch in hand is not read from `offset` on."""
        self.log.remark_on_rest(self.engine.now_ns, AFTER_CLOSE, "later messages", offset)

    def arrive(self, request: bytes) -> str:
        """Acts on one request that latency has delayed. Raises ProtocolError.

        Returns the cause if it has ended a session that outlasts its connections.
        """
        self.receive(request)
        return ""

    def completes_login(self, packet: bytes) -> bool:
        """Whether this is a request that a client must have answered before it can trade."""
        return False

    def connection_closed(self) -> None:
        """Ends the last connection. The market learns of it by `disconnected`, perhaps later."""

    def disconnected(self) -> None:
        """Counts the disconnect as unanswered input, and cancels the orders if the account must."""
        self.account.unanswered.add(1)
        if self.account.cancel_on_disconnect or self.account.unanswered.locked_out:
            for order in self.live_orders():
                self.withdraw(order, reasons.DISCONNECT)

    def allow_entry(self, firm: Firm, allowed: bool) -> None:
        """Sets the kill switch, which stops a firm's new orders and replacements on this port."""
        if allowed:
            self.disabled_firms.discard(firm.name)
        else:
            self.disabled_firms.add(firm.name)

    def check_open_orders(self) -> None:
        """Raises Refusal if the account, or the exchange, has no room for another."""
        account, limits = self.account, self.account.limits
        if (
            self.open_count >= account.max_open_orders
            or limits.open_now >= limits.total_open_orders
        ):
            # Only input that is suspect after a restart is given no room at all.
            raise invalid(_NO_ROOM if account.max_open_orders else _SUSPECT)

    def check_room(self) -> None:
        """Raises ProtocolError at the account's limit of messages. A cancel needs no room."""
        if self.stream.written >= self.account.max_messages:
            limit = self.account.max_messages
            raise ProtocolError(f"the account has reached its limit of {limit} messages a day")

    def check_room_to_resume(self, size: int) -> None:
        """As `check_room`, for a request of `size` bytes that a client needs before it can cancel.

        Beyond the limit it counts as unanswered input, and is taken until the lockout.
        """
        if self.stream.written >= self.account.max_messages:
            self.account.unanswered.add(size)
            if self.account.unanswered.locked_out:
                raise ProtocolError(self.account.unanswered.cause)

    def symbol(self, field: bytes) -> Symbol:
        symbol = self._symbols.get(field)
        if symbol is None:
            symbol = Symbol(field)
            stock = self.engine.stocks.get(symbol.name)
            if stock is not None and len(field) <= _SYMBOL_BYTES:  # FIX can pad.
                symbol.locate = stock.listing.locate
                self._symbols[field] = symbol
        return symbol

    def new_order(self, ticket: Ticket, side: MarkedSide | None, limit: int) -> Order:
        """Raises Refusal. `side` is None for an invalid one, and `limit` 0 for none."""
        if len(self.disabled_firms) and ticket.firm.name in self.disabled_firms:
            raise Refusal(Cause.FIRM_NOT_AUTHORIZED)
        if side is None:
            raise Refusal(Cause.BAD_SIDE)
        if limit == BAD_LIMIT:
            raise Refusal(Cause.BAD_PRICE)
        terms = ticket.terms
        order = Order(
            self.account.port,
            ticket.symbol.name,
            side.side,
            ticket.shares,
            limit,
            terms.type,
            terms.time_in_force,
            side.marking,
            terms.attributes,
            ticket.firm.name,
            ticket,
        )
        order.locate = ticket.symbol.locate
        return order

    def enter(self, ticket: Ticket, side: MarkedSide | None, limit: int) -> None:
        self.check_open_orders()
        order, faults = self.new_order(ticket, side, limit), self.faults
        if faults is None or (reason := faults.strike(REJECT)) is None:
            self.engine.enter(order)
        elif not self.engine.reject(order, reason):
            faults.take_back()

    def fault_ignores(self, request: str | None) -> bool:
        """Says whether a fault leaves a request unread. None is a message of any other kind."""
        if self.faults is None or request is None or not self.faults.ignores(request):
            return False
        self.ignored(f"a fault leaves the {request} unanswered")
        return True

    def fault_rejects_cancel(self, order: Order | None) -> bool:
        """Rejects the cancel of a live order, if a fault strikes it."""
        if self.faults is None or order is None or self.stream.written >= self.account.max_messages:
            return False  # An account that is out of room may always cancel.
        reason = self.faults.strike(REJECT_CANCEL)
        if reason is not None:
            self.engine.market.reports(order).cancel_rejected(self.engine.now_ns, order, reason)
        return reason is not None

    def fault_rejects_replace(self, previous: Order, order: Order) -> bool:
        """Rejects a replacement if a fault strikes it, and leaves the previous order as it is."""
        reason = None if self.faults is None else self.faults.strike(REJECT_REPLACE)
        if reason is not None:
            lifecycle.reject_replacement(self.engine.market, previous, order, reason)
        return reason is not None

    def replace(self, previous: Order, order: Order) -> None:
        if not self.fault_rejects_replace(previous, order):
            self.engine.replace(previous, order)

    def replacement(
        self, previous: Order, ticket: Ticket, side: MarkedSide | None, limit: int
    ) -> Order:
        """Makes the order that replaces another. `ticket.shares` includes those already filled."""
        if not ticket.shares:
            raise Refusal(Cause.BAD_QUANTITY)
        ticket.shares = max(0, ticket.shares - previous.spent)
        return self.new_order(ticket, side, limit)

    def withdraw(self, order: Order, reason: Reason) -> None:
        """Cancels all of an order, on whichever market this port trades."""
        self.engine.cancel(order, 0, reason)

    # What the exchange says.

    def day_started(self, now_ns: int) -> None:
        """Sends the account's first messages of the day."""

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
        self.cancelled(now_ns, order, shares, reason)

    def read_ahead(self, execution: int) -> Iterator[None]:
        """Does in steps the slow work that `broken` needs for the fill in this message."""
        return iter(())

    # The live orders.

    def live_orders(self) -> list[Order]:
        """Returns them oldest first."""
        raise NotImplementedError

    def newest_orders(self) -> Iterator[Order]:
        """Yields the live orders newest first, with no look at the rest."""
        raise NotImplementedError

    def labelled(self, label: bytes) -> Order | None:
        """Returns the live order whose ticket has this label."""
        raise NotImplementedError

    def put_live(self, ticket: Ticket, order: Order) -> None:
        raise NotImplementedError

    def pop_live(self, ticket: Ticket) -> Order | None:
        raise NotImplementedError

    def keep(self, ticket: Ticket, order: Order) -> None:
        self.put_live(ticket, order)
        self.open_count += 1
        self.account.limits.open_now += 1
        if self.index is not None:
            self.index.add(ticket, order, self.traits(order), self.port_number)

    def forget(self, ticket: Ticket) -> None:
        if self.pop_live(ticket) is not None:
            self.open_count -= 1
            self.account.limits.open_now -= 1
            if self.index is not None:
                self.index.remove(ticket)

    def join_index(self, index: OrderIndex) -> None:
        """Puts the live orders in it, now and from now on, unless they are in one."""
        if self.index is None:
            self.index = index
            for order in self.live_orders():
                index.add(ticket_of(order), order, self.traits(order), self.port_number)

    def matching(self, *filters: Traits) -> list[Order]:
        """Returns the live orders that match any filter, oldest first."""
        index = self.index or OrderIndex()
        self.join_index(index)
        return index.find(*filters)

    def traits(self, order: Order) -> Traits:
        """Returns what the protocol's mass cancel can filter by."""
        raise NotImplementedError

    def live_order(self, label: bytes, first: int) -> Order | None:
        """Finds an order that the event log has shown open, by its label and its first record."""
        order = self.labelled(label)
        return order if order is not None and ticket_of(order).first == first else None

    @staticmethod
    def order_name(label: bytes) -> str:
        """Returns a label as people write it after ACCOUNT: in an order's ID."""
        return label.decode("utf-8", "replace").rstrip(" ")
