"""A seeded flow of one stock: about 50% adds, 42% cancels and 8% marketable orders."""

from collections import defaultdict
from random import Random
from typing import NamedTuple

from benchmarks.measure import Plan

SYMBOL = "AAPL"
ADD, CANCEL, TAKE = range(3)  # A TAKE is immediate or cancel.

MIDDLE = 2_000_000
TICK = 100
_LEVELS = 25


class Operation(NamedTuple):
    kind: int
    name: int  # Of the order: the number of the operation that entered it.
    buy: bool
    shares: int
    price: int


class Fill(NamedTuple):
    resting: int
    incoming: int
    shares: int
    price: int


class Flow:
    """It keeps a book of its own, so that every cancel finds an order and every TAKE a fill."""

    def __init__(self, plan: Plan, resting: int = 2000) -> None:
        self.operations: list[Operation] = []
        self.fills: list[Fill] = []
        self._random = Random(plan.seed)
        self._queues: dict[int, dict[int, int]] = defaultdict(dict)  # Shares by price and name.
        self._names: list[int] = []  # Of the resting orders, and some that have since filled.
        self._resting = 0
        self._size = resting
        for name in range(plan.operations):
            self.operations.append(self._next(name))

    def rows(self) -> list[tuple[int, int, bool, int, int]]:
        """The operations as plain tuples, which cost a timed loop far less to unpack."""
        return [(*operation,) for operation in self.operations]

    def _next(self, name: int) -> Operation:
        random = self._random
        buy, shares = random.random() < 0.5, 100 * random.randint(1, 5)
        sign = 1 if buy else -1
        if random.random() < 0.08:
            prices = (MIDDLE + sign * TICK * ticks for ticks in range(1, _LEVELS + 1))
            if best := next((price for price in prices if self._queues[price]), 0):
                return self._take(Operation(TAKE, name, buy, shares, best + sign * TICK), best)
        # Cancels grow likelier with the book, and so hold it near its size.
        if random.random() < 0.457 + (self._resting - self._size) * 2 / self._size:
            return self._cancel()
        price = MIDDLE - sign * TICK * random.randint(1, _LEVELS)
        self._queues[price][name] = shares
        self._names.append(name)
        self._resting += 1
        return Operation(ADD, name, buy, shares, price)

    def _cancel(self) -> Operation:
        while True:
            added = self.operations[self._names.pop(self._random.randrange(len(self._names)))]
            if self._queues[added.price].pop(added.name, 0):
                self._resting -= 1
                return added._replace(kind=CANCEL)

    def _take(self, incoming: Operation, best: int) -> Operation:
        wanted = incoming.shares
        for price in (best, incoming.price):
            queue = self._queues[price]
            while wanted and queue:
                name = next(iter(queue))
                shares = min(wanted, queue[name])
                self.fills.append(Fill(name, incoming.name, shares, price))
                wanted -= shares
                queue[name] -= shares
                if not queue[name]:
                    del queue[name]
                    self._resting -= 1
        return incoming


def paired(executions: list[tuple[int, int, int]]) -> list[Fill]:
    """Fills, from the (name, shares, price) that each of their two parties was told."""
    pairs = zip(executions[::2], executions[1::2], strict=True)
    return [Fill(min(a[0], b[0]), max(a[0], b[0]), a[1], a[2]) for a, b in pairs if a[1:] == b[1:]]
