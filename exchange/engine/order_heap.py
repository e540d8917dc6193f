"""Orders by rank and then time, so that a rule finds the next one without visiting the others."""

from heapq import heappop, heappush
from typing import Final, Generic, TypeVar, final

from mypy_extensions import i64

from .order import Order

_FEW: Final = 32


def book_rank(order: Order) -> int:
    """Rule 4757(a)(1): price, then display. Lower is better."""
    return order.side.beyond(0, order.ranked + order.ranked) + (order.shown != order.ranked)


class Ranked:
    """An order with its rank and timestamp as they were when it was filed."""

    def __init__(self, order: Order, rank: int) -> None:
        self.order = order
        self.rank: i64 = rank
        self.stamp: i64 = order.stamp
        self.stale = False

    def __lt__(self, other: "Ranked") -> bool:
        return _precedes(self, other)


def _precedes(one: Ranked, other: Ranked) -> bool:
    return one.stamp < other.stamp if one.rank == other.rank else one.rank < other.rank


_Item = TypeVar("_Item", bound=Ranked)


@final
class RankedQueue(Generic[_Item]):
    """A priority queue that passes over stale items.

    Most items come in order, and only join a list. The others go on a heap.
    """

    def __init__(self) -> None:
        self._run: list[_Item] = []
        self._taken: i64 = 0  # From the front of `_run`.
        self._heap: list[_Item] = []

    def size(self) -> int:
        return len(self._run) - self._taken + len(self._heap)

    def push(self, item: _Item) -> None:
        if self._run and _precedes(item, self._run[-1]):
            heappush(self._heap, item)
        else:
            self._run.append(item)

    def first(self) -> _Item | None:
        while self._run or self._heap:
            item = self._heap[0] if self._heap_leads() else self._run[self._taken]
            if not item.stale:
                return item
            self.drop_first()
        return None

    def drop_first(self) -> None:
        if self._heap_leads():
            heappop(self._heap)
            return
        self._taken += 1
        if self._taken == len(self._run) or self._taken > max(len(self._run) >> 1, _FEW):
            self._run, self._taken = self._run[self._taken :], 0

    def _heap_leads(self) -> bool:
        if not self._heap or not self._run:
            return not self._run
        return _precedes(self._heap[0], self._run[self._taken])


@final
class OrderHeap:
    """A heap of orders. One that is removed or replaced stays in it until half are stale."""

    def __init__(self) -> None:
        self.orders: dict[Order, Ranked] = {}
        self._queue: RankedQueue[Ranked] = RankedQueue()

    def add(self, order: Order, rank: int) -> None:
        self.discard(order)
        ranked = self.orders[order] = Ranked(order, rank)
        self._queue.push(ranked)

    def discard(self, order: Order) -> None:
        if self.orders and (ranked := self.orders.pop(order, None)) is not None:
            ranked.stale = True
            if self._queue.size() > 2 * len(self.orders):
                self._queue = RankedQueue()
                for kept in self.orders.values():
                    self._queue.push(kept)

    def first(self) -> Ranked:
        """The first in the heap, which must not be empty, here or for `pop`."""
        ranked = self._queue.first()
        assert ranked is not None
        return ranked

    def pop(self) -> Order:
        order = self.first().order
        self._queue.drop_first()
        del self.orders[order]
        return order

    def pop_up_to(self, rank: int) -> list[Order]:
        found = []
        while self.orders and self.first().rank <= rank:
            found.append(self.pop())
        return found
