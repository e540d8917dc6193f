"""One side's resting orders that act when a price on the other side comes within their reach."""

from typing import Final, final

from exchange.engine.order import Order
from exchange.engine.order_heap import OrderHeap, book_rank

# What an order may wait for, besides the references of `pegs`, which are above zero.
PRICE: Final = 0
SHORT_SALE_TEST: Final = -1
NEW_QUOTE: Final = -2


@final
class ReachIndex:
    """An order is a candidate until it is found short of the price. It then waits for its cause."""

    def __init__(self) -> None:
        self.orders: dict[Order, None] = {}
        self.candidates = OrderHeap()  # In the book's priority.
        self.waiting: dict[int, OrderHeap] = {}  # By cause. An order may wait for two.

    def add(self, order: Order) -> None:
        self._stop_waiting(order)
        order.tracked, self.orders[order] = True, None
        self.candidates.add(order, book_rank(order))

    def discard(self, order: Order) -> None:
        if order in self.orders:
            del self.orders[order]
            self.candidates.discard(order)
            self._stop_waiting(order)

    def wait(self, order: Order, cause: int, rank: int) -> None:
        if cause not in self.waiting:
            self.waiting[cause] = OrderHeap()
        self.waiting[cause].add(order, rank)

    def wake(self, cause: int, rank: int) -> None:
        """Those that wait for `cause`, up to `rank`, are candidates again."""
        heap = self.waiting.get(cause)
        if heap is not None and heap.orders:
            for order in heap.pop_up_to(rank):
                self.add(order)

    def _stop_waiting(self, order: Order) -> None:
        for heap in self.waiting.values():
            heap.discard(order)
