"""Stands between the engine and any port, and copies its events to the tape and to DROP."""

from typing import Final, cast, final

from mypy_extensions import mypyc_attr

from exchange.engine import reasons
from exchange.engine.cause import Cause, Reason
from exchange.engine.listeners import Reports
from exchange.engine.order import Order, Piece
from exchange.engine.side import BUY
from exchange.engine.terms import Liquidity
from exchange.gateway import codes, tape
from exchange.gateway.drop_lines import NO_TOKEN, Firms, column, seconds_of
from exchange.gateway.positions import FeeSchedule, Holder
from exchange.gateway.tape import Tape
from exchange.gateway.terms import Trace
from exchange.gateway.translator import Translator, ticket_of
from exchange.stream import Stream

_SYSTEM: Final = codes.CANCELS[Cause.SYSTEM]


@mypyc_attr(allow_interpreted_subclasses=True)
class Recorder(Reports):
    """It must pass on every method of Reports that the engine calls."""

    def __init__(
        self, owner: Reports, sent: Stream, holder: Holder, to: Tape, fees: FeeSchedule
    ) -> None:
        """`sent` is where the owner writes its messages."""
        self._owner = owner
        self._sent = sent
        self._holder = holder
        self._tape = to
        self._fees = fees

    def trace_of(self, order: Order) -> Trace:
        return cast(Trace, order.ticket)

    def holder_of(self, order: Order) -> Holder:
        return self._holder

    def copy(self, now_ns: int, kind: int, order: Order, shares: int, code: int) -> None:
        """For DROP."""

    def copy_accepted(self, now_ns: int, order: Order, previous: Order | None) -> None: ...

    def copy_fill(
        self, now_ns: int, order: Order, shares: int, price: int, liquidity: Liquidity, match: int
    ) -> int:
        """The number of DROP's line, or zero if there is none."""
        return 0

    def accepted(self, now_ns: int, order: Order, previous: Order | None) -> None:
        receipt, replaces = self._sent.written + 1, 0
        self._owner.accepted(now_ns, order, previous)
        if previous is not None:
            replaces = self.trace_of(previous).first
            self._event(now_ns, tape.REPLACED, previous, 0, reasons.USER)
        self._entry(now_ns, tape.ACCEPTED, order, order.priced_by, replaces, receipt)
        self.copy_accepted(now_ns, order, previous)

    def rejected(self, now_ns: int, order: Order, reason: Reason) -> None:
        self._owner.rejected(now_ns, order, reason)
        self._entry(now_ns, tape.REJECTED, order, reason, 0, 0)

    def replace_rejected(
        self, now_ns: int, previous: Order, order: Order, reason: Reason, cancels: bool
    ) -> None:
        self._owner.replace_rejected(now_ns, previous, order, reason, cancels)
        self._entry(now_ns, tape.REJECTED, order, reason, self.trace_of(previous).first, 0)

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
        self._tape.fill(
            now_ns, holder, self.trace_of(order), order, shares, price, liquidity, match, venue,
            receipt, self.copy_fill(now_ns, order, shares, price, liquidity, match), fee,
        )  # fmt: skip

    def cancelled(self, now_ns: int, order: Order, shares: int, reason: Reason) -> None:
        self._owner.cancelled(now_ns, order, shares, reason)
        self._event(now_ns, tape.CANCELLED, order, shares, reason)
        if shares:
            self.copy(now_ns, ord("X"), order, shares, codes.CANCELS.get(reason.cause, _SYSTEM))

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
        self._event(now_ns, tape.CANCELLED, order, shares, reason)
        self.copy(now_ns, ord("Y"), order, shares, ord("Q"))

    def modified(self, now_ns: int, order: Order) -> None:
        self._owner.modified(now_ns, order)
        self._event(now_ns, tape.MODIFIED, order, int(order.marking), None)
        self.copy(now_ns, ord("M"), order, order.open, ord(" "))

    def routed(self, now_ns: int, order: Order, shares: int, limit: int, venue: str) -> None:
        self._owner.routed(now_ns, order, shares, limit, venue)
        holder, trace = self.holder_of(order), self.trace_of(order)
        self._tape.said(now_ns, tape.ROUTED, holder, trace, order, shares, limit, venue.encode())

    def repriced(self, now_ns: int, order: Order, reason: Reason) -> None:
        self._owner.repriced(now_ns, order, reason)
        self._event(now_ns, tape.REPRICED, order, 0, reason)

    def replenished(self, now_ns: int, order: Order, piece: Piece) -> None:
        self._owner.replenished(now_ns, order, piece)
        self._event(now_ns, tape.REPLENISHED, order, piece.shares, None)

    def cancel_pending(self, now_ns: int, order: Order, reason: Reason) -> None:
        self._owner.cancel_pending(now_ns, order, reason)
        self._event(now_ns, tape.CANCEL_PENDING, order, 0, reason)

    def cancel_rejected(self, now_ns: int, order: Order, reason: Reason) -> None:
        self._owner.cancel_rejected(now_ns, order, reason)
        self._event(now_ns, tape.CHANGE_REFUSED, order, 0, reason)

    def noted(self, now_ns: int, order: Order, reason: Reason) -> None:
        self._owner.noted(now_ns, order, reason)
        self._event(now_ns, tape.NOTED, order, 0, reason)

    def day_ended(self, now_ns: int) -> None:
        self._owner.day_ended(now_ns)

    def _entry(
        self, now_ns: int, kind: int, order: Order, why: Reason | None, replaces: int, receipt: int
    ) -> None:
        holder, trace = self.holder_of(order), self.trace_of(order)
        self._tape.entry(now_ns, kind, holder, trace, order, why, replaces, receipt)

    def _event(self, now_ns: int, kind: int, order: Order, shares: int, why: Reason | None) -> None:
        holder, trace = self.holder_of(order), self.trace_of(order)
        self._tape.event(now_ns, kind, holder, trace, order, shares, why)


@final
class DropCopy(Recorder):
    """The port's orders must each hold a Ticket."""

    def __init__(
        self, owner: Translator, holder: Holder, to: Tape, fees: FeeSchedule, firms: Firms
    ) -> None:
        super().__init__(owner, owner.stream, holder, to, fees)
        self._source = column(holder.account.encode(), 6)
        self._firms = firms

    def copy(self, now_ns: int, kind: int, order: Order, shares: int, code: int) -> None:
        self._line(now_ns, kind, order, NO_TOKEN, shares, code)

    def copy_accepted(self, now_ns: int, order: Order, previous: Order | None) -> None:
        kind, replaced = ord("A"), NO_TOKEN
        if previous is not None:
            kind, replaced = ord("U"), column(ticket_of(previous).token().rstrip()[-10:], 10)
        self._line(now_ns, kind, order, replaced, order.open or ticket_of(order).shares, ord(" "))

    def copy_fill(
        self, now_ns: int, order: Order, shares: int, price: int, liquidity: Liquidity, match: int
    ) -> int:
        lines, flag = self._firms.lines(order.firm), codes.LIQUIDITY[liquidity]
        lines.write(now_ns, ord("E"), self._source, order, NO_TOKEN, shares, price, match, flag)
        return lines.stream.written

    def _line(
        self, now_ns: int, kind: int, order: Order, replaced: bytes, shares: int, code: int
    ) -> None:
        self._firms.lines(order.firm).write(
            now_ns, kind, self._source, order, replaced, shares, order.limit, seconds_of(order),
            code,
        )  # fmt: skip
