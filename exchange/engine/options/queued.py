"""Running totals of one side's orders that wait for an Opening Cross."""

from bisect import bisect_left, insort
from typing import final

from ..side import BUY, Side
from .working_order import WorkingOrder


@final
class PriceTotals:
    def __init__(self) -> None:
        self.prices: list[int] = []  # Lowest first.
        self.contracts: dict[int, int] = {}

    def add(self, price: int, contracts: int) -> None:
        """Takes away if `contracts` is negative."""
        if price not in self.contracts:
            insort(self.prices, price)
        total = self.contracts[price] = self.contracts.get(price, 0) + contracts
        if not total:
            del self.prices[bisect_left(self.prices, price)], self.contracts[price]

    def best(self, side: Side) -> int:
        return self.prices[-1 if side is BUY else 0] if self.prices else 0


@final
class QueuedTotals:
    def __init__(self) -> None:
        self.limits = PriceTotals()
        self.quotes = PriceTotals()  # Of market makers' resting orders that do not route.
        self.at_market = 0
        self._counted: dict[WorkingOrder, int] = {}

    def count(self, working: WorkingOrder, contracts: int) -> None:
        """Sets how many contracts the order has waiting."""
        if not working.joins_cross:
            return
        change = contracts - self._counted.pop(working, 0)
        if contracts:
            self._counted[working] = contracts
        if not working.limit:
            self.at_market += change
        elif change:
            self.limits.add(working.limit, change)
            stays = not working.immediate and not working.routing.routes
            if stays and working.market_maker is not None:
                self.quotes.add(working.limit, change)
