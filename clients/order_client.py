"""Order entry, the same over every protocol."""

import asyncio
from collections import deque
from collections.abc import AsyncIterator, Callable
from typing import Self, Unpack

from bellcross.protocol.layout import Message

from .dialects.base import Dialect
from .errors import ClientError, Disconnected
from .order import Order
from .prices import Price
from .protocols import DIALECTS, new_link
from .reports import Accepted, Notice, Replaced, Report
from .terms import Side, Terms, checked
from .tracked_order import TrackedOrder, refusal
from .transport.opening import Addresses, or_default
from .transport.requests import Link, Requests

__all__ = ["OrderClient"]

MAX_UNREAD = 100_000


class OrderClient:
    """Enters orders, and is an async iterator of the account's reports."""

    def __init__(self, link: Link, dialect: Dialect, timeout: float) -> None:
        self._link = link
        self._dialect = dialect
        self._requests = Requests(link, timeout)
        self._orders: dict[str, TrackedOrder] = {}
        self._unread: deque[tuple[int, Report]] = deque(maxlen=MAX_UNREAD)  # With their numbers.
        self._dropped = 0
        self._changed = asyncio.Event()
        self._failure: Exception | None = None
        self._reader: asyncio.Task[None] | None = None

    @classmethod
    def _create(
        cls,
        protocol: str,
        address: Addresses | None,
        username: str,
        password: str,
        timeout: float,
        resume: float,
    ) -> Self:
        dialect = DIALECTS[protocol](username)
        address = or_default(address, dialect.default_address)
        link = new_link(dialect, address, username, password, timeout, resume)
        return cls(link, dialect, timeout)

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
        """Enters an order. Returns once the exchange accepts it, or raises OrderRejected."""
        token = self._dialect.new_token()
        message = self._dialect.enter(
            token,
            self._dialect.checked("side", side),
            checked("symbol", symbol),
            checked("shares", shares),
            None if price is None else checked("price", price),
            {word: self._dialect.checked(word, value) for word, value in terms.items()},
        )
        report = await self._requests.request(message, [token], lambda _: True)
        order = report.order
        if not isinstance(order, TrackedOrder) or self._dialect.answers_another(report):
            what = f"{side} {shares} {symbol} at {price or 'market'}"
            raise refusal(what, report, self._dialect)
        order._entered = message  # Accepted does not echo all that a replace must repeat.
        return order

    async def mass_cancel(
        self, symbol: str = "", *, side: Side | None = None, firm: str = ""
    ) -> None:
        """Cancels the firm's open orders. Returns on the acknowledgement; the cancels follow."""
        symbol, firm = checked("symbol", symbol), checked("firm", firm)
        side = None if side is None else self._dialect.checked("side", side)
        await self._command(lambda token: self._dialect.mass_cancel(token, symbol, side, firm))

    async def set_order_entry(self, enabled: bool, *, firm: str = "") -> None:
        """Turns the firm's order entry on or off. While it is off, new orders are rejected."""
        firm = checked("firm", firm)
        await self._command(lambda token: self._dialect.set_order_entry(token, enabled, firm))

    async def _command(self, build: Callable[[str], Message]) -> None:
        message = build(token := self._dialect.new_token())
        report = await self._requests.request(message, [token], lambda _: True)
        if not isinstance(report, Notice):
            raise refusal(type(message).__name__, report, self._dialect)

    def reports(self) -> Self:
        """Iterates over every report since the login, once, until the session ends or `close`."""
        return self

    def __aiter__(self) -> Self:
        return self

    async def __anext__(self) -> Report:
        while not (self._unread or self._requests.ended):
            self._changed.clear()
            await self._changed.wait()
        if self._dropped:
            dropped, self._dropped = self._dropped, 0
            raise ClientError(f"{dropped:,} reports were dropped, as {MAX_UNREAD:,} lay unread")
        if self._unread:
            return self._unread.popleft()[1]
        raise self._failure or StopAsyncIteration

    async def up_to(self, sequence: int) -> AsyncIterator[Report]:
        """Yields the unread reports up to number `sequence`, such as a step's, and then stops.

        Every order has taken them all in before the first is yielded. Raises Disconnected if
        the session ends before that number.
        """
        while max(self._link.last_sequence, 0) < sequence and not self._requests.ended:
            self._changed.clear()
            await self._changed.wait()
        while self._unread and self._unread[0][0] <= sequence:
            yield await anext(self)
        if max(self._link.last_sequence, 0) < sequence:
            raise self._failure or Disconnected(f"{self._requests.ended} before message {sequence}")

    async def close(self) -> None:
        """Logs out. Open orders stay on the book unless the port cancels on disconnect."""
        self._end("the client is closed")
        if self._reader:
            self._reader.cancel()
            await asyncio.wait([self._reader])
        await self._link.close()

    async def _open(self, replay: bool) -> None:
        await self._link.open(0)
        if replay:  # The first login gave the number of the first new message.
            present = self._link.next_sequence
            await self._link.open(1)
            while self._link.next_sequence < present and await self._read():
                pass
        self._reader = asyncio.create_task(self._read_until_end())
        if request := self._dialect.startup_request():
            answer = await self._requests.request(request, [""], lambda r: isinstance(r, Notice))
            self._unread = deque((r for r in self._unread if r[1] is not answer), MAX_UNREAD)

    def _discard_history(self) -> None:
        self._orders.clear()
        self._unread.clear()
        self._dropped = 0

    async def _read_until_end(self) -> None:
        try:
            while await self._read():
                pass
        except Exception as error:  # Whatever it is, it must reach every waiting call.
            self._failure = error if isinstance(error, ClientError) else Disconnected(error)
            self._end(str(error))
        else:
            self._end("the exchange ended the session")

    async def _read(self) -> bool:
        messages = await self._link.read()
        for number, data in zip(self._link.numbers_of(messages), messages, strict=True):
            self._handle(number, self._dialect.report(data))
        self._changed.set()
        return bool(messages)

    def _handle(self, number: int, report: Report) -> None:
        token = report.previous_token if isinstance(report, Replaced) else report.token
        order = self._orders.get(token)
        if isinstance(report, Accepted):
            order = TrackedOrder(report, self._dialect, self._requests)
        elif order:
            order._apply(report)
        report.order = order
        if order and (order.done or token != report.token):
            self._orders.pop(token, None)
        if order and not order.done:
            self._orders[report.token] = order
        self._dropped += len(self._unread) == self._unread.maxlen
        self._unread.append((number, report))
        for name in {token, report.token}:
            self._requests.on_report(name, report)

    def _end(self, cause: str) -> None:
        self._requests.end(cause)
        self._changed.set()
        for order in self._orders.values():
            order._finished.set()
