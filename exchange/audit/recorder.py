"""Stands between the engine and any port, and copies its events to the event log."""

from typing import Final

from ..common.stream import Stream
from ..engine import reasons
from ..engine.cause import Reason
from ..engine.listeners import Reports
from ..engine.order import BookEntry, Order
from ..engine.side import BUY
from ..engine.terms import Liquidity
from ..gateway import remark
from ..gateway.terms import Ticket, Trace
from ..gateway.translator import Translator
from . import event_log
from .event_log import OrderEventLog
from .positions import FeeSchedule, Holder


class Recorder(Reports):
    """Records a port's reports. It must pass on every method of Reports that the engine calls."""

    def __init__(
        self, owner: Reports, sent: Stream, holder: Holder, to: OrderEventLog, fees: FeeSchedule
    ) -> None:
        """`sent` is where the owner writes its messages."""
        self._owner: Final = owner
        self._sent: Final = sent
        self._holder: Final = holder
        self._event_log: Final = to
        self._fees: Final = fees

    def trace_of(self, order: Order) -> Trace:
        ticket: Ticket = order.ticket
        return ticket

    def holder_of(self, order: Order) -> Holder:
        return self._holder

    def accepted(self, now_ns: int, order: Order, previous: Order | None) -> None:
        receipt, replaces = self._sent.written + 1, 0
        self._owner.accepted(now_ns, order, previous)
        if previous is not None:
            replaces = self.trace_of(previous).first
            self._event(now_ns, event_log.REPLACED, previous, 0, reasons.USER)
        self._entry(now_ns, event_log.ACCEPTED, order, order.priced_by, replaces, receipt)

    def rejected(self, now_ns: int, order: Order, reason: Reason) -> None:
        self._ruled(remark.REJECTED, reason)
        self._owner.rejected(now_ns, order, reason)
        self._entry(now_ns, event_log.REJECTED, order, reason, 0, 0)

    def replace_rejected(
        self, now_ns: int, previous: Order, order: Order, reason: Reason, cancels: bool
    ) -> None:
        self._ruled(remark.REJECTED, reason)
        self._owner.replace_rejected(now_ns, previous, order, reason, cancels)
        self._entry(now_ns, event_log.REJECTED, order, reason, self.trace_of(previous).first, 0)

    def executed(
        self, now_ns: int, order: Order, shares: int, price: int, liquidity: Liquidity, match: int
    ) -> None:
        self.executed_away(now_ns, order, shares, price, liquidity, match, "")

    def executed_away(
        self,
        now_ns: int,
        order: Order,
        shares: int,
        price: int,
        liquidity: Liquidity,
        match: int,
        venue: str,
    ) -> None:
        receipt, holder = self._sent.written + 1, self.holder_of(order)
        if venue:
            self._owner.executed_away(now_ns, order, shares, price, liquidity, match, venue)
        else:
            self._owner.executed(now_ns, order, shares, price, liquidity, match)
        fee = self._fees.fee(order.symbol, liquidity, shares, price)
        holder.position(order.symbol).add(order.side is BUY, shares, price, fee)
        self._event_log.fill(
            now_ns, holder, self.trace_of(order), order, shares, price, liquidity, match, venue,
            receipt, fee,
        )  # fmt: skip

    def cancelled(self, now_ns: int, order: Order, shares: int, reason: Reason) -> None:
        self._owner.cancelled(now_ns, order, shares, reason)
        self._event(now_ns, event_log.CANCELLED, order, shares, reason)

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
        self._owner.self_matched(
            now_ns, order, shares, prevented, price, liquidity, incoming, reason
        )
        self._event(now_ns, event_log.CANCELLED, order, shares, reason)

    def modified(self, now_ns: int, order: Order) -> None:
        self._owner.modified(now_ns, order)
        self._event(now_ns, event_log.MODIFIED, order, int(order.marking), None)

    def routed(self, now_ns: int, order: Order, shares: int, limit: int, venue: str) -> None:
        self._owner.routed(now_ns, order, shares, limit, venue)
        holder, trace = self.holder_of(order), self.trace_of(order)
        self._event_log.event_with_text(
            now_ns, event_log.ROUTED, holder, trace, order, shares, limit, venue.encode()
        )

    def repriced(self, now_ns: int, order: Order, reason: Reason) -> None:
        self._owner.repriced(now_ns, order, reason)
        self._event(now_ns, event_log.REPRICED, order, 0, reason)

    def replenished(self, now_ns: int, order: Order, entry: BookEntry) -> None:
        self._owner.replenished(now_ns, order, entry)
        self._event(now_ns, event_log.REPLENISHED, order, entry.shares, None)

    def cancel_pending(self, now_ns: int, order: Order, reason: Reason) -> None:
        self._ruled(remark.PENDING, reason)
        self._owner.cancel_pending(now_ns, order, reason)
        self._event(now_ns, event_log.CANCEL_PENDING, order, 0, reason)

    def cancel_rejected(self, now_ns: int, order: Order, reason: Reason) -> None:
        self._ruled(remark.REJECTED, reason)
        self._owner.cancel_rejected(now_ns, order, reason)
        self._event(now_ns, event_log.CHANGE_REFUSED, order, 0, reason)

    def noted(self, now_ns: int, order: Order, reason: Reason) -> None:
        if reason is reasons.AWAY:
            self._ruled(remark.PENDING, reason)
        self._owner.noted(now_ns, order, reason)
        self._event(now_ns, event_log.NOTED, order, 0, reason)

    def day_ended(self, now_ns: int) -> None:
        self._owner.day_ended(now_ns)

    def _ruled(self, outcome: str, reason: Reason) -> None:
        if isinstance(self._owner, Translator):
            self._owner.ruled(outcome, reason)

    def _entry(
        self, now_ns: int, kind: int, order: Order, why: Reason | None, replaces: int, receipt: int
    ) -> None:
        holder, trace = self.holder_of(order), self.trace_of(order)
        self._event_log.entry(now_ns, kind, holder, trace, order, why, replaces, receipt)

    def _event(self, now_ns: int, kind: int, order: Order, shares: int, why: Reason | None) -> None:
        holder, trace = self.holder_of(order), self.trace_of(order)
        self._event_log.event(now_ns, kind, holder, trace, order, shares, why)
