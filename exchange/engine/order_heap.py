"""Orders by rank and then time, so that a rule finds the next one without visiting the others."""

from heapq import heapify, heappop, heappush
from typing import final

from .order import Order


def book_rank(order: Order) -> int:
    """Rule 4757(a)(1): price, then display. Lower is better."""
    return order.side.beyond(0, order.ranked * 2) + (order.shown != order.ranked)


@final
class OrderHeap:
    """A heap of orders. One that is removed or replaced stays in it until half are stale."""

    def __init__(self) -> None:
        self.orders: dict[Order, int] = {}  # The serial of each one's valid entry.
        self._heap: list[tuple[int, int, int, Order]] = []
        self._serial = 0

    def add(self, order: Order, rank: int) -> None:
        self._serial += 1
        self.orders[order] = self._serial
        heappush(self._heap, (rank, order.stamp, self._serial, order))
        self._drop_stale()

    def discard(self, order: Order) -> None:
        if self.orders.pop(order, None) is not None:
            self._drop_stale()

    def first(self) -> Order:
        """The first order. The heap must not be empty, here and for `first_rank` and `pop`."""
        while self.orders.get(self._heap[0][3]) != self._heap[0][2]:
            heappop(self._heap)
        return self._heap[0][3]

    def first_rank(self) -> int:
        self.first()
        return self._heap[0][0]

    def pop(self) -> Order:
        order = self.first()
        heappop(self._heap)
        del self.orders[order]
        return order

    def pop_up_to(self, rank: int) -> list[Order]:
        found = []
        while self.orders and self.first_rank() <= rank:
            found.append(self.pop())
        return found

    def _drop_stale(self) -> None:
        if len(self._heap) > 2 * len(self.orders):
            self._heap = [entry for entry in self._heap if self.orders.get(entry[3]) == entry[2]]
            heapify(self._heap)
