"""Orders by rank and then time, so that a rule finds the next one without visiting the others."""

from heapq import heapify, heappop, heappush
from typing import final

from .order import Order


def book_rank(order: Order) -> int:
    """Rule 4757(a)(1): price, then display. Lower is better."""
    return order.side.beyond(0, order.ranked * 2) + (order.shown != order.ranked)


@final
class Ranked:
    """An order with its rank and timestamp as they were when it was filed."""

    def __init__(self, order: Order, rank: int) -> None:
        self.order = order
        self.rank = rank
        self.stamp = order.stamp
        self.stale = False

    def __lt__(self, other: "Ranked") -> bool:
        return self.stamp < other.stamp if self.rank == other.rank else self.rank < other.rank


@final
class OrderHeap:
    """A heap of orders. One that is removed or replaced stays in it until half are stale."""

    def __init__(self) -> None:
        self.orders: dict[Order, Ranked] = {}
        self._heap: list[Ranked] = []

    def add(self, order: Order, rank: int) -> None:
        self.discard(order)
        ranked = self.orders[order] = Ranked(order, rank)
        heappush(self._heap, ranked)

    def discard(self, order: Order) -> None:
        if self.orders and (ranked := self.orders.pop(order, None)) is not None:
            ranked.stale = True
            if len(self._heap) > 2 * len(self.orders):
                self._heap = list(self.orders.values())
                heapify(self._heap)

    def first(self) -> Ranked:
        """The first in the heap, which must not be empty, here or for `pop`."""
        while self._heap[0].stale:
            heappop(self._heap)
        return self._heap[0]

    def pop(self) -> Order:
        order = self.first().order
        heappop(self._heap)
        del self.orders[order]
        return order

    def pop_up_to(self, rank: int) -> list[Order]:
        found = []
        while self.orders and self.first().rank <= rank:
            found.append(self.pop())
        return found
