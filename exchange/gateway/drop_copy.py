"""Stands between the engine and a port of any protocol, and copies its events to DROP."""

from typing import Final, final

from exchange.engine.cause import Cause, Reason
from exchange.engine.listeners import Reports
from exchange.engine.order import Order, Piece
from exchange.engine.terms import Liquidity
from exchange.gateway import codes
from exchange.gateway.drop_lines import NO_TOKEN, Firms, column, seconds_of
from exchange.gateway.translator import ticket_of

_SYSTEM: Final = codes.CANCELS[Cause.SYSTEM]


@final
class DropCopy(Reports):
    """It must pass on every method of Reports. The port's orders must each hold a Ticket."""

    def __init__(self, owner: Reports, account: str, firms: Firms) -> None:
        self._owner = owner
        self._source = column(account.encode(), 6)
        self._firms = firms

    def accepted(self, now_ns: int, order: Order, previous: Order | None) -> None:
        self._owner.accepted(now_ns, order, previous)
        kind, replaced = ord("A"), NO_TOKEN
        if previous is not None:
            kind, replaced = ord("U"), column(ticket_of(previous).token().rstrip()[-10:], 10)
        shares = order.open or ticket_of(order).shares
        self._copy(now_ns, kind, order, replaced, shares, ord(" "))

    def executed(
        self, now_ns: int, order: Order, shares: int, price: int, liquidity: Liquidity, match: int
    ) -> None:
        self._owner.executed(now_ns, order, shares, price, liquidity, match)
        self._copy_fill(now_ns, order, shares, price, liquidity, match)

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
        self._owner.executed_away(now_ns, order, shares, price, liquidity, match, venue)
        self._copy_fill(now_ns, order, shares, price, liquidity, match)

    def cancelled(self, now_ns: int, order: Order, shares: int, reason: Reason) -> None:
        self._owner.cancelled(now_ns, order, shares, reason)
        if shares:
            code = codes.CANCELS.get(reason.cause, _SYSTEM)
            self._copy(now_ns, ord("X"), order, NO_TOKEN, shares, code)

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
        self._copy(now_ns, ord("Y"), order, NO_TOKEN, shares, ord("Q"))

    def modified(self, now_ns: int, order: Order) -> None:
        self._owner.modified(now_ns, order)
        self._copy(now_ns, ord("M"), order, NO_TOKEN, order.open, ord(" "))

    def _copy(
        self, now_ns: int, kind: int, order: Order, replaced: bytes, shares: int, code: int
    ) -> None:
        self._firms.lines(order.firm).write(
            now_ns, kind, self._source, order, replaced, shares, order.limit, seconds_of(order),
            code,
        )  # fmt: skip

    def _copy_fill(
        self, now_ns: int, order: Order, shares: int, price: int, liquidity: Liquidity, match: int
    ) -> None:
        self._firms.lines(order.firm).write(
            now_ns, ord("E"), self._source, order, NO_TOKEN, shares, price, match,
            codes.LIQUIDITY[liquidity],
        )  # fmt: skip

    # DROP has no line for the rest.

    def rejected(self, now_ns: int, order: Order, reason: Reason) -> None:
        self._owner.rejected(now_ns, order, reason)

    def replace_rejected(
        self, now_ns: int, previous: Order, order: Order, reason: Reason, cancels: bool
    ) -> None:
        self._owner.replace_rejected(now_ns, previous, order, reason, cancels)

    def routed(self, now_ns: int, order: Order, shares: int, limit: int, venue: str) -> None:
        self._owner.routed(now_ns, order, shares, limit, venue)

    def repriced(self, now_ns: int, order: Order, reason: Reason) -> None:
        self._owner.repriced(now_ns, order, reason)

    def replenished(self, now_ns: int, order: Order, piece: Piece) -> None:
        self._owner.replenished(now_ns, order, piece)

    def cancel_pending(self, now_ns: int, order: Order, reason: Reason) -> None:
        self._owner.cancel_pending(now_ns, order, reason)

    def cancel_rejected(self, now_ns: int, order: Order, reason: Reason) -> None:
        self._owner.cancel_rejected(now_ns, order, reason)

    def noted(self, now_ns: int, order: Order, reason: Reason) -> None:
        self._owner.noted(now_ns, order, reason)

    def day_ended(self, now_ns: int) -> None:
        self._owner.day_ended(now_ns)
