"""One side's resting orders that act when a price on the other side comes within their reach."""

from typing import Final, final

from ...order import Order
from ...order_heap import OrderHeap, book_rank
from ...tournament import Tournament

# What may hold an order back, besides the references of `pegs`, which are above zero.
PRICE: Final = -1
SHORT_SALE_TEST: Final = -2
OLD_QUOTES: Final = -3


@final
class ReachIndex:
    """Orders, each filed under what last held it back, with how far that must give."""

    def __init__(self) -> None:
        self.orders: Final[dict[Order, None]] = {}
        self.untried = OrderHeap()
        self.by_cause: dict[int, Tournament] = {}  # An order may be under two.

    def add(self, order: Order) -> None:
        self.take_out(order)
        order.tracked, self.orders[order] = True, None
        self.untried.add(order, book_rank(order))

    def discard(self, order: Order) -> None:
        if order in self.orders:
            del self.orders[order]
            self.take_out(order)

    def file(self, order: Order, cause: int, key: int) -> None:
        if cause not in self.by_cause:
            self.by_cause[cause] = Tournament()
        self.by_cause[cause].add(order, key)

    def take_out(self, order: Order) -> None:
        self.untried.discard(order)
        for tournament in self.by_cause.values():
            tournament.discard(order)
