"""Orders in a balanced tree, so that a search or a sum passes over any number of them at once.

It is a treap. Its weights come from a fixed sequence, and decide only its shape.
"""

from __future__ import annotations

from typing import Final, final

from ..side import Side
from .working_order import WorkingOrder

ANY: Final = 1 << 40  # Above every size, price and timestamp.
MOST_STALE: Final = 32  # The changes that an index in use may leave to its next search.
_POOLS: Final = 4


def key_of(side: Side, price: int, pool: int = 0, stamp: int = 0) -> int:
    """A sort key: lowest for the best price, then the first pool, then the earliest."""
    return (side.beyond(0, price) * _POOLS + pool) * ANY + stamp


def key_after(side: Side, price: int) -> int:
    """A key above those of all the orders at this price or better."""
    return key_of(side, price, _POOLS)


def price_of(key: int) -> int:
    return abs(key // (_POOLS * ANY))


@final
class Node:
    def __init__(self, working: WorkingOrder, key: int, size: int, least: int, weight: int) -> None:
        self.working = working
        self.key = key
        self.size = size
        self.least = least  # The least offer that it answers to. If above zero, it is indivisible.
        self.weight = weight
        self.left: Node | None = None
        self.right: Node | None = None
        # Of this node and all below it.
        self.total = self.largest = self.lowest_least = 0
        self.divisible = self.smallest_indivisible = 0
        self.add_up()

    def add_up(self) -> None:
        self.total = self.largest = self.size
        self.lowest_least = self.least
        self.divisible = 0 if self.least else self.size
        self.smallest_indivisible = self.least or ANY
        if self.left is not None:
            self.include(self.left)
        if self.right is not None:
            self.include(self.right)

    def include(self, child: Node) -> None:
        self.total += child.total
        self.divisible += child.divisible
        if child.largest > self.largest:
            self.largest = child.largest
        if child.lowest_least < self.lowest_least:
            self.lowest_least = child.lowest_least
        if child.smallest_indivisible < self.smallest_indivisible:
            self.smallest_indivisible = child.smallest_indivisible


@final
class OrderTree:
    """Orders by key. A range of keys includes its `start` and not its `end`."""

    def __init__(self) -> None:
        self.root: Node | None = None
        self.nodes: dict[WorkingOrder, Node] = {}
        self._weight = 1

    def put(self, working: WorkingOrder, key: int, size: int = 0, least: int = 0) -> None:
        """Adds an order, or moves it. No two may have one key."""
        old = self.nodes.get(working)
        if old is None or old.key != key or old.size != size or old.least != least:
            self.discard(working)
            self._weight = self._weight * 48_271 % 2_147_483_647  # Park and Miller's generator.
            node = self.nodes[working] = Node(working, key, size, least, self._weight)
            self.root = _insert(self.root, node)

    def discard(self, working: WorkingOrder) -> None:
        node = self.nodes.pop(working, None)
        if node is not None:
            self.root = _delete(self.root, node)

    def first(self, offer: int = ANY) -> Node | None:
        """The first whose `least` is no more than `offer`."""
        return _first(self.root, None, offer)

    def first_from(self, start: int, offer: int = ANY) -> Node | None:
        return _first(self.root, start, offer)

    def between(self, start: int | None, end: int, offer: int = ANY, size: int = 0) -> list[Node]:
        """In order, those of at least `size` whose `least` is no more than `offer`."""
        found: list[Node] = []
        _collect(self.root, start, end, offer, size, found)
        return found

    def total_before(self, end: int) -> int:
        total, node = 0, self.root
        while node is not None:
            if node.key < end:
                total += node.size + (0 if node.left is None else node.left.total)
                node = node.right
            else:
                node = node.left
        return total

    def unfilled_before(self, end: int, wanted: int) -> int:
        """What is left of `wanted` when each order in turn has given all that it can."""
        node = self.root
        while node is not None:
            if node.key < end:
                wanted = _after_one(node, _after_all(node.left, wanted))
                node = node.right
            else:
                node = node.left
        return wanted


def _insert(node: Node | None, new: Node) -> Node:
    if node is None:
        return new
    node.include(new)
    if new.key < node.key:
        child = node.left = _insert(node.left, new)
        if child.weight <= node.weight:
            return node
        node.left, child.right = child.right, node
    else:
        child = node.right = _insert(node.right, new)
        if child.weight <= node.weight:
            return node
        node.right, child.left = child.left, node
    node.add_up()
    child.add_up()
    return child


def _delete(root: Node | None, gone: Node) -> Node | None:
    path: list[Node] = []
    node, key, size = root, gone.key, gone.size
    while node is not None and node is not gone:
        path.append(node)
        if size:
            node.total -= size
            node.divisible -= 0 if gone.least else size
        node = node.left if key < node.key else node.right
    below = _join(gone.left, gone.right)
    if not path:
        return below
    if key < path[-1].key:
        path[-1].left = below
    else:
        path[-1].right = below
    for above in reversed(path):
        extremes = above.largest, above.lowest_least, above.smallest_indivisible
        above.add_up()
        if extremes == (above.largest, above.lowest_least, above.smallest_indivisible):
            break
    return root


def _join(low: Node | None, high: Node | None) -> Node | None:
    if low is None:
        return high
    if high is None:
        return low
    if low.weight > high.weight:
        top, low.right = low, _join(low.right, high)
    else:
        top, high.left = high, _join(low, high.left)
    top.add_up()
    return top


def _first(node: Node | None, start: int | None, offer: int) -> Node | None:
    while node is not None and node.lowest_least <= offer:
        if start is None or node.key >= start:
            found = _first(node.left, start, offer)
            if found is not None:
                return found
            if node.least <= offer:
                return node
        node = node.right
    return None


def _collect(
    node: Node | None, start: int | None, end: int, offer: int, size: int, found: list[Node]
) -> None:
    while node is not None and node.lowest_least <= offer and node.largest >= size:
        if start is None or node.key >= start:
            _collect(node.left, start, end, offer, size, found)
            if node.key >= end:
                return
            if node.least <= offer and node.size >= size:
                found.append(node)
        node = node.right


def _after_one(node: Node, wanted: int) -> int:
    return max(wanted - node.size, 0) if node.least <= wanted else wanted


def _after_all(node: Node | None, wanted: int) -> int:
    if node is None:
        return wanted
    if node.total <= wanted:
        return wanted - node.total
    if node.divisible >= wanted or node.smallest_indivisible > wanted:
        return max(wanted - node.divisible, 0)
    return _after_all(node.right, _after_one(node, _after_all(node.left, wanted)))
