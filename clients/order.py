"""The public handle of one order, which follows it through fills and replaces."""

from abc import ABC, abstractmethod
from decimal import Decimal
from typing import Literal

from .prices import Price
from .terms import Side, TimeInForce

__all__ = ["Order"]


class Order(ABC):
    """An accepted order, as of the latest report to arrive. Changes to it run one at a time."""

    token: str
    symbol: str
    side: str
    price: Decimal | None
    reference: int
    open: int
    filled: int
    state: Literal["live", "filled", "cancelled"]
    cancel_reason: str | None

    def __repr__(self) -> str:
        return (
            f"<Order {self.token} {self.side} {self.symbol} at {self.price or 'market'}:"
            f" {self.state}, {self.filled} filled, {self.open} open>"
        )

    @property
    def done(self) -> bool:
        return self.state != "live"

    @property
    @abstractmethod
    def average_price(self) -> Decimal | None: ...

    @abstractmethod
    async def wait(self, timeout: float | None = None) -> "Order":  # noqa: ASYNC109
        """Returns once the order is filled or cancelled, or raises NoAnswer after `timeout` s."""

    async def cancel(self) -> None:
        """Cancels the order. Returns once nothing is open, or the cancel waits for a cross."""
        await self.reduce(0)

    @abstractmethod
    async def reduce(self, leave: int) -> None:
        """Leaves at most `leave` shares open, and keeps the order's place in the queue."""

    @abstractmethod
    async def replace(
        self,
        shares: int | None = None,
        price: Price | None = None,
        *,
        tif: TimeInForce | None = None,
    ) -> None:
        """Changes the open size, price or time in force, at the back of the queue."""

    @abstractmethod
    async def modify(self, shares: int | None = None, *, side: Side | None = None) -> None:
        """Changes the open size, or one kind of sale to another. Only more shares lose priority."""

    @abstractmethod
    async def trade_now(self) -> None:
        """Takes any orders that lock this one. Any fills come after it returns."""
