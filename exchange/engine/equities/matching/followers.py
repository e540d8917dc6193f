"""The resting orders that a change in the market may move or cancel, by what they depend on."""

from typing import Final, final

from ...order import Order
from ...order_heap import OrderHeap

# What can change, as bits. Each of the first three is for the bid, and doubled for the offer.
NATIONAL: Final = 1
AWAY: Final = 4  # The best protected price elsewhere, or how far it lets the other side go.
SHOWN: Final = 16
AWAY_QUOTED: Final = 64  # Any venue's quote, which ends what an ISO vouched for.
LAST_SALE: Final = 128
ONE_ORDER: Final = 256  # Only an order that has been added again.
EVERYTHING: Final = 1023  # It has a bit of its own, so that no other changes add up to it.


@final
class Followers:
    def __init__(self) -> None:
        self.orders: dict[Order, int] = {}  # Numbered as they came.
        self.at_limit: dict[int, OrderHeap] = {}  # Pegs that wait for a reference to pass them.
        self._groups: dict[int, dict[Order, None]] = {}  # By the changes that concern them.
        self._group_of: dict[Order, dict[Order, None]] = {}
        self._count = 0

    def add(self, order: Order, changes: int = EVERYTHING) -> None:
        """Files an order to be due after any of `changes`: by default, at the next review."""
        self.set_aside(order)
        group = self._groups.get(changes)
        if group is None:
            group = self._groups[changes] = {}
        group[order] = None
        self._group_of[order] = group

    def add_at_limit(self, order: Order, reference: int, rank: int) -> None:
        self.set_aside(order)
        if reference not in self.at_limit:
            self.at_limit[reference] = OrderHeap()
        self.at_limit[reference].add(order, rank)

    def set_aside(self, order: Order) -> None:
        """Keeps an order as a follower that no change makes due."""
        if order in self.orders:
            self._leave_group(order)
        else:
            self._count += 1
            order.tracked, self.orders[order] = True, self._count

    def discard(self, order: Order) -> None:
        if self.orders.pop(order, None) is not None:
            self._leave_group(order)

    def due(self, changes: int, passed: list[Order]) -> dict[Order, None]:
        """Those that `changes` concern and the pegs that were `passed`, in the order they came."""
        for concerns, group in self._groups.items():
            if concerns & changes:
                passed.extend(group)
        passed.sort(key=self.orders.__getitem__)
        return dict.fromkeys(passed)

    def _leave_group(self, order: Order) -> None:
        group = self._group_of.pop(order, None)
        if group is not None:
            del group[order]
        else:
            for heap in self.at_limit.values():
                heap.discard(order)
