"""Order entry, the same over every protocol."""

import asyncio
from collections import deque
from collections.abc import Callable
from typing import Self, Unpack

from bellcross.protocol.layout import Message

from .dialects.base import Dialect
from .errors import ClientError, Disconnected
from .order import Order, refusal
from .prices import Price
from .reports import Accepted, Notice, Replaced, Report
from .terms import Side, Terms, checked
from .transport.conversation import Conversation, Link

__all__ = ["OrderClient"]

MAX_UNREAD = 100_000


class OrderClient:
    """Enters orders, and is an async iterator of the account's reports."""

    def __init__(self, link: Link, dialect: Dialect, timeout: float) -> None:
        self._link = link
        self._dialect = dialect
        self._line = Conversation(link, dialect.name, timeout)
        self._orders: dict[str, Order] = {}
        self._unread: deque[Report] = deque(maxlen=MAX_UNREAD)
        self._dropped = 0
        self._changed = asyncio.Event()
        self._failure: Exception | None = None
        self._listening: asyncio.Task[None] | None = None

    @property
    def orders(self) -> list[Order]:
        """The account's open orders, as far as this client has been told."""
        return list(self._orders.values())

    async def buy(
        self, symbol: str, shares: int, price: Price | None = None, **terms: Unpack[Terms]
    ) -> Order:
        return await self.enter("buy", symbol, shares, price, **terms)

    async def sell(
        self, symbol: str, shares: int, price: Price | None = None, **terms: Unpack[Terms]
    ) -> Order:
        return await self.enter("sell", symbol, shares, price, **terms)

    async def short(
        self, symbol: str, shares: int, price: Price | None = None, **terms: Unpack[Terms]
    ) -> Order:
        return await self.enter("short", symbol, shares, price, **terms)

    async def enter(
        self,
        side: Side,
        symbol: str,
        shares: int,
        price: Price | None = None,
        **terms: Unpack[Terms],
    ) -> Order:
        """Returns once the exchange accepts the order, or raises OrderRejected."""
        token = self._dialect.new_token()
        message = self._dialect.enter(
            token,
            self._dialect.checked("side", side),
            checked("symbol", symbol),
            checked("shares", shares),
            None if price is None else checked("price", price),
            {word: self._dialect.checked(word, value) for word, value in terms.items()},
        )
        report = await self._line.ask(message, [token], lambda _: True)
        if report.order is None or self._dialect.answers_another(report):
            what = f"{side} {shares} {symbol} at {price or 'market'}"
            raise refusal(what, report, self._dialect)
        report.order._entered = message  # Accepted does not echo all that a replace must repeat.
        return report.order

    async def mass_cancel(
        self, symbol: str = "", *, side: Side | None = None, firm: str = ""
    ) -> None:
        """Cancels the firm's open orders. Returns on the acknowledgement; the cancels follow."""
        symbol, firm = checked("symbol", symbol), checked("firm", firm)
        side = None if side is None else self._dialect.checked("side", side)
        await self._command(lambda token: self._dialect.mass_cancel(token, symbol, side, firm))

    async def set_order_entry(self, enabled: bool, *, firm: str = "") -> None:
        """The kill switch: while it is off, the exchange rejects the firm's new orders."""
        firm = checked("firm", firm)
        await self._command(lambda token: self._dialect.set_order_entry(token, enabled, firm))

    async def _command(self, build: Callable[[str], Message]) -> None:
        message = build(token := self._dialect.new_token())
        report = await self._line.ask(message, [token], lambda _: True)
        if not isinstance(report, Notice):
            raise refusal(type(message).__name__, report, self._dialect)

    def reports(self) -> Self:
        """Every report since the login, each once, until the session ends or `close`."""
        return self

    def __aiter__(self) -> Self:
        return self

    async def __anext__(self) -> Report:
        while not (self._unread or self._line.ended):
            self._changed.clear()
            await self._changed.wait()
        if self._dropped:
            dropped, self._dropped = self._dropped, 0
            raise ClientError(f"{dropped:,} reports were dropped, as {MAX_UNREAD:,} lay unread")
        if self._unread:
            return self._unread.popleft()
        raise self._failure or StopAsyncIteration

    async def close(self) -> None:
        """Logs out. Open orders stay on the book unless the port cancels on disconnect."""
        self._end("the client is closed")
        if self._listening:
            self._listening.cancel()
            await asyncio.wait([self._listening])
        await self._link.close()

    async def _open(self, replay: bool) -> None:
        await self._link.open(0)
        if replay:  # The first login told us where the past ends.
            present = self._link.next_sequence
            await self._link.open(1)
            while self._link.next_sequence < present and await self._read():
                pass
        self._listening = asyncio.create_task(self._listen())
        if greeting := self._dialect.greeting():
            answer = await self._line.ask(greeting, [""], lambda r: isinstance(r, Notice))
            self._unread = deque((r for r in self._unread if r is not answer), MAX_UNREAD)

    def _forget_the_past(self) -> None:
        self._orders.clear()
        self._unread.clear()
        self._dropped = 0

    async def _listen(self) -> None:
        try:
            while await self._read():
                pass
        except Exception as error:  # Whatever it is, those who wait must hear of it.
            self._failure = error if isinstance(error, ClientError) else Disconnected(error)
            self._end(str(error))
        else:
            self._end("the exchange ended the session")

    async def _read(self) -> bool:
        messages = await self._link.read()
        for data in messages:
            self._handle(self._dialect.report(data))
        self._changed.set()
        return bool(messages)

    def _handle(self, report: Report) -> None:
        token = report.previous_token if isinstance(report, Replaced) else report.token
        if isinstance(report, Accepted):
            report.order = Order(report, self._dialect, self._line)
        elif order := self._orders.get(token):
            report.order = order
            order._apply(report)
        if report.order and (report.order.done or token != report.token):
            self._orders.pop(token, None)
        if report.order and not report.order.done:
            self._orders[report.token] = report.order
        self._dropped += len(self._unread) == self._unread.maxlen
        self._unread.append(report)
        for name in {token, report.token}:
            self._line.hear(name, report)

    def _end(self, cause: str) -> None:
        self._line.end(cause)
        self._changed.set()
        for order in self._orders.values():
            order._over.set()
