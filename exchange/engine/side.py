"""Buy and sell as one code path. A better price is a more aggressive one: higher for a buy."""

from typing import Final, final

from .prices import MAX_PRICE, round_down, round_up


@final
class Side:
    def __init__(self, name: str, sign: int) -> None:
        self.name = name
        self.sign: Final = sign
        self.opposite = self
        self.unlimited = MAX_PRICE if sign > 0 else 1  # What an order with no limit would pay.

    def __repr__(self) -> str:
        return self.name

    def better(self, price: int, other: int) -> bool:
        return price > other if self.sign > 0 else price < other

    def reaches(self, price: int, other: int) -> bool:
        return price >= other if self.sign > 0 else price <= other

    def beyond(self, price: int, other: int) -> int:
        """How much more aggressive `price` is. Compiled, multiplying by a negative sign is slow."""
        return price - other if self.sign > 0 else other - price

    def best(self, price: int, other: int) -> int:
        """The more aggressive of two prices, either of which may be absent."""
        return other if not price or (other and self.better(other, price)) else price

    def worst(self, price: int, other: int) -> int:
        """The less aggressive of two prices, either of which may be absent."""
        return other if not price or (other and self.better(price, other)) else price

    def round_worse(self, price: int) -> int:
        return round_down(price) if self.sign > 0 else round_up(price)

    def one_tick_worse(self, price: int) -> int:
        return self.round_worse(price - self.sign)


BUY: Final = Side("buy", 1)
SELL: Final = Side("sell", -1)
BUY.opposite = SELL
SELL.opposite = BUY
