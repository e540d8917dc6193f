"""Orders by rank and then time, so that a rule finds the next one without visiting the others."""

from typing import Generic, TypeVar, final

from mypy_extensions import i64

from .order import Order


def book_rank(order: Order) -> int:
    """Rule 4757(a)(1): price, then display. Lower is better."""
    return order.side.beyond(0, order.ranked + order.ranked) + (order.shown != order.ranked)


class Ranked:
    """An order with its rank and timestamp as they were when it was filed."""

    def __init__(self, order: Order, rank: int) -> None:
        self.order = order
        self.rank = rank
        self.stamp = order.stamp
        self.stale = False

    def __lt__(self, other: "Ranked") -> bool:
        return self.stamp < other.stamp if self.rank == other.rank else self.rank < other.rank


_Item = TypeVar("_Item", bound=Ranked)


@final
class RankedHeap(Generic[_Item]):
    """A binary heap that passes over stale items. Compiled, `heapq` takes five times as long."""

    def __init__(self) -> None:
        self.items: list[_Item] = []

    def push(self, item: _Item) -> None:
        self.items.append(item)
        self._rise(item, len(self.items) - 1)

    def first(self) -> _Item | None:
        while self.items:
            item = self.items[0]
            if not item.stale:
                return item
            self.drop_first()
        return None

    def drop_first(self) -> None:
        items = self.items
        last = items.pop()
        count: i64 = len(items)
        at: i64 = 0
        while (child := 2 * at + 1) < count:
            if child + 1 < count and items[child + 1] < items[child]:
                child += 1
            items[at], at = items[child], child
        if count:
            self._rise(last, at)

    def _rise(self, item: _Item, at: i64) -> None:
        items = self.items
        while at and item < (parent := items[(at - 1) >> 1]):
            items[at], at = parent, (at - 1) >> 1
        items[at] = item


@final
class OrderHeap:
    """A heap of orders. One that is removed or replaced stays in it until half are stale."""

    def __init__(self) -> None:
        self.orders: dict[Order, Ranked] = {}
        self._heap: RankedHeap[Ranked] = RankedHeap()

    def add(self, order: Order, rank: int) -> None:
        self.discard(order)
        ranked = self.orders[order] = Ranked(order, rank)
        self._heap.push(ranked)

    def discard(self, order: Order) -> None:
        if self.orders and (ranked := self.orders.pop(order, None)) is not None:
            ranked.stale = True
            if len(self._heap.items) > 2 * len(self.orders):
                self._heap.items = sorted(self.orders.values())

    def first(self) -> Ranked:
        """The first in the heap, which must not be empty, here or for `pop`."""
        ranked = self._heap.first()
        assert ranked is not None
        return ranked

    def pop(self) -> Order:
        order = self.first().order
        self._heap.drop_first()
        del self.orders[order]
        return order

    def pop_up_to(self, rank: int) -> list[Order]:
        found = []
        while self.orders and self.first().rank <= rank:
            found.append(self.pop())
        return found
