"""A priority queue of orders that can leave out those whose key is too high."""

from typing import Final, final

from .order import Order
from .order_heap import OrderHeap, Ranked, book_rank

_FURTHEST_KEY: Final = (1 << 31) - 2  # Beyond any price.
_ZERO_LEAF: Final = 3 << 31


def _leaf(key: int) -> int:
    return _ZERO_LEAF + max(-_FURTHEST_KEY, min(key, _FURTHEST_KEY))


def better(one: Ranked | None, other: Ranked | None) -> Ranked | None:
    if one is None or other is None:
        return other if one is None else one
    return one if one < other else other


@final
class Tournament:
    """Finds the first in priority of the orders whose key is at most some value.

    It is a binary tree over the keys: node n has the winner of nodes 2n and 2n + 1.
    """

    def __init__(self) -> None:
        self._leaf_of: dict[Order, int] = {}
        self._leaves: dict[int, OrderHeap] = {}
        self._winners: dict[int, Ranked] = {}

    def add(self, order: Order, key: int) -> None:
        leaf = self._leaf_of[order] = _leaf(key)
        if leaf not in self._leaves:
            self._leaves[leaf] = OrderHeap()
        self._leaves[leaf].add(order, book_rank(order))
        if self._leaves[leaf].first().order is order:
            self._replay(leaf)

    def discard(self, order: Order) -> None:
        if leaf := self._leaf_of.pop(order, 0):
            self._leaves[leaf].discard(order)
            if self._winners[leaf].order is order:
                self._replay(leaf)

    def first_up_to(self, key: int) -> Ranked | None:
        found, node = None, _leaf(key) + 1
        while node > 1 and self._winners:
            if node & 1:
                found = better(found, self._winners.get(node - 1))
            node >>= 1
        return found

    def _replay(self, node: int) -> None:
        heap, winner = self._leaves[node], None
        if heap.orders:
            winner = heap.first()
        else:
            del self._leaves[node]
        while node and self._winners.get(node) is not winner:
            if winner is None:
                del self._winners[node]
            else:
                self._winners[node] = winner
            winner, node = better(winner, self._winners.get(node ^ 1)), node >> 1
