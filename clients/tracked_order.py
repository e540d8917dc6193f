"""The implementation of Order: it applies reports, and sends the requests that change it."""

import asyncio
from collections.abc import Callable
from contextlib import suppress
from decimal import Decimal

from bellcross.protocol.layout import Message

from . import reports
from .dialects.base import Dialect
from .errors import NoAnswer, OrderClosed, OrderRejected
from .order import Order
from .prices import Price, from_wire, to_wire
from .terms import Side, TimeInForce, checked
from .transport.requests import Requests

_LOCKED_IN = reports.CancelPending | reports.CancelRejected


class TrackedOrder(Order):
    """An Order kept up to date by its client. It is apart so that a report can name its order."""

    def __init__(self, accepted: reports.Accepted, dialect: Dialect, requests: Requests) -> None:
        self.token = accepted.token
        self.symbol = accepted.symbol
        self.side = accepted.side
        self.price = accepted.price
        self.reference = accepted.reference
        self.open = accepted.shares if accepted.live else 0
        self.filled = 0
        self.state = "live" if self.open else "cancelled"
        self.cancel_reason = None if self.open else "cancelled on arrival"
        self._entered: Message = accepted.raw
        self._dialect = dialect
        self._requests = requests
        self._cost = 0
        self._prevented = 0
        self._cancel_pending = False
        self._lock = asyncio.Lock()
        self._finished = asyncio.Event()

    @property
    def average_price(self) -> Decimal | None:
        return from_wire(self._cost) / self.filled if self.filled else None

    async def wait(self, timeout: float | None = None) -> Order:  # noqa: ASYNC109
        with suppress(TimeoutError):
            async with asyncio.timeout(timeout):
                if not self.done:
                    await self._finished.wait()
        if not self.done:
            self._requests.check_open()
            raise NoAnswer(
                f"{self} is not done after {timeout:g} s. If the exchange's clock stands, an order"
                " that is routed or waits for a cross needs it to move"
            )
        return self

    async def reduce(self, leave: int) -> None:
        leave = checked("shares", leave)
        async with self._lock:
            if self.open <= leave or self._cancel_pending:
                return
            report = await self._change(
                lambda: self._dialect.cancel(self.token, leave and self._total(leave)),
                lambda report: self.open <= leave or isinstance(report, _LOCKED_IN),
            )
        if isinstance(report, reports.CancelRejected):
            raise OrderRejected(f"cannot reduce {self}: {report.reason}")

    async def replace(
        self,
        shares: int | None = None,
        price: Price | None = None,
        *,
        tif: TimeInForce | None = None,
    ) -> None:
        limit = None if price is None else checked("price", price)
        tif = None if tif is None else self._dialect.checked("tif", tif)
        async with self._lock:
            total = self._total(self._new_size("replace", shares))
            token, entered = self._dialect.new_token(), self._entered

            def build() -> Message:
                nonlocal entered
                entered = self._dialect.replace(self.token, token, entered, total, limit, tif)
                return entered

            report = await self._change(build, lambda report: report.token == token, token)
            if isinstance(report, reports.Replaced) and report.order is self:
                self._entered = entered  # Replaced does not echo all that the next must repeat.
                return
        if report.token == token:
            raise refusal(f"the replace of {self}", report, self._dialect)
        raise self._closed("replace")

    async def modify(self, shares: int | None = None, *, side: Side | None = None) -> None:
        async with self._lock:
            size, new_side = self._new_size("modify", shares), checked("side", side or self.side)
            if (new_side == "buy") != (self.side == "buy"):
                raise ValueError(f"a {self.side} order cannot become a {new_side} order")
            if (size, new_side) == (self.open, self.side):
                return
            total, raised = self._total(size), size > self.open
            report = await self._change(
                lambda: self._dialect.modify(self.token, new_side, total, raised),
                lambda report: isinstance(report, reports.Modified | reports.CancelRejected),
            )
        if isinstance(report, reports.CancelRejected):
            raise OrderRejected(f"cannot modify {self}: it is locked into a cross")
        if not isinstance(report, reports.Modified):
            raise self._closed("modify")

    async def trade_now(self) -> None:
        async with self._lock:
            if not self._dialect.answers_trade_now:
                await self._requests.send(self._dialect.trade_now(self.token))
                return
            report = await self._change(
                lambda: self._dialect.trade_now(self.token),
                lambda report: isinstance(report, reports.Replaced | reports.CancelRejected),
            )
        if isinstance(report, reports.CancelRejected):
            raise OrderRejected(f"Trade Now for {self} was rejected: {report.reason}")

    async def _change(
        self, build: Callable[[], Message], is_answer: Callable[[reports.Report], bool], *also: str
    ) -> reports.Report:
        """Sends a change, and sends it again if an earlier, abandoned replace changes the token."""
        token = self.token
        report = await self._requests.request(
            build(), [token, *also], lambda r: is_answer(r) or self.done or self.token != token
        )
        return (
            report
            if is_answer(report) or self.done
            else await self._change(build, is_answer, *also)
        )

    def _new_size(self, verb: str, shares: int | None) -> int:
        if self.done:
            raise self._closed(verb)
        size: int = self.open if shares is None else checked("shares", shares)
        if not size:
            raise ValueError(f"cannot {verb} an order to 0 shares: cancel it")
        return size

    def _total(self, open_shares: int) -> int:
        """Returns the size to send, which counts past fills, so one in flight is not repeated."""
        return open_shares + self.filled + self._prevented

    def _closed(self, verb: str) -> OrderClosed:
        why = f" ({self.cancel_reason})" if self.cancel_reason else ""
        return OrderClosed(f"cannot {verb} {self}{why}")

    def _apply(self, report: reports.Report) -> None:
        match report:
            case reports.Executed():
                self.open -= report.shares
                self.filled += report.shares
                self._cost += report.shares * to_wire(report.price)
            case reports.Canceled():
                self.open -= report.shares
                self._prevented += report.shares if report.code == "Q" else 0
            case reports.Replaced():
                self.token, self.reference = report.token, report.reference
                self.price, self.open = report.price, report.open if report.live else 0
                self._entered = report.raw
            case reports.Modified():
                self.side, self.open = report.side, report.open
            case reports.Restated():
                self.price = report.price or self.price
                self.reference = report.reference or self.reference
            case reports.CancelPending():
                self._cancel_pending = True
        if self.open <= 0:
            self.state = "filled" if isinstance(report, reports.Executed) else "cancelled"
            if self.state == "cancelled":
                self.cancel_reason = getattr(report, "reason", "no shares were left")
            self._finished.set()


def refusal(what: str, report: reports.Report, dialect: Dialect) -> OrderRejected:
    """Returns the error for a request that was rejected, or whose token another client took."""
    if isinstance(report, reports.Rejected) and not dialect.answers_another(report):
        return OrderRejected(f"{what} was rejected: {report.reason} ({report.code!a})", report.code)
    return OrderRejected(
        f"{what} was ignored: another connection to this account took the number {report.token}"
    )
