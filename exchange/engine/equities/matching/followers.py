"""The resting orders that a change in the market may move or cancel, by what they depend on."""

from operator import attrgetter
from typing import Final, final

from ...order import Order
from ...order_heap import OrderHeap, Ranked
from ..entry.order_prices import Prices

# What can change, as bits. Each of the first three is for the bid, and doubled for the offer.
NATIONAL: Final = 1
AWAY: Final = 4  # The best protected price elsewhere, or how far it lets the other side go.
SHOWN: Final = 16
AWAY_QUOTED: Final = 64  # Any venue's quote, which ends what an ISO vouched for.
LAST_SALE: Final = 128
ONE_ORDER: Final = 256  # Only an order that has been added again.
AWAY_LOCKED: Final = 512  # An AWAY change that leaves the away quotes locked or crossed.
EVERYTHING: Final = 2047  # It has a bit of its own, so that no other changes add up to it.

_NUMBER: Final = attrgetter("number")


@final
class Follower(Ranked):
    """One such order. It is filed under the changes that concern it, or at its limit.

    It is ranked while it waits to be repriced, and stale once it is no longer a follower.
    """

    def __init__(self, order: Order, number: int) -> None:
        super().__init__(order, 0)
        self.number = number  # As they came.
        self.concerns = 0
        self.at_limit = False
        self.due = False  # It is listed for the next review.
        self.moving_to: Prices | None = None  # Set when a review queues it to be repriced.


@final
class Followers:
    def __init__(self) -> None:
        self.orders: Final[dict[Order, Follower]] = {}
        self.at_limit: dict[int, OrderHeap] = {}  # Pegs that wait for a reference to pass them.
        self._groups: dict[int, dict[Follower, None]] = {}  # By the changes that concern them.
        self._concerns = 0  # All that any has had.
        self._due: list[Follower] = []
        self._count = 0

    def add(self, order: Order) -> Follower:
        """Makes an order a follower, if it is not one, and lists it for the next review."""
        follower = self.orders.get(order)
        if follower is None:
            self._count += 1
            order.tracked = True
            follower = self.orders[order] = Follower(order, self._count)
        self.list_for_review(follower)
        return follower

    def discard(self, order: Order) -> None:
        if self.orders and (follower := self.orders.pop(order, None)) is not None:
            self.file(follower, 0)
            follower.stale = True
            if len(self._due) > 2 * len(self.orders):  # A review may be long in coming.
                self._due = [one for one in self._due if not one.stale]

    def file(self, follower: Follower, concerns: int) -> None:
        """Has any of the changes `concerns` make it due."""
        if follower.at_limit:
            follower.at_limit = False
            for heap in self.at_limit.values():
                heap.discard(follower.order)
        if concerns != follower.concerns:
            if follower.concerns:
                del self._groups[follower.concerns][follower]
            if concerns:
                self._groups.setdefault(concerns, {})[follower] = None
                self._concerns |= concerns
            follower.concerns = concerns

    def file_at_limit(self, follower: Follower, reference: int, rank: int) -> None:
        self.file(follower, 0)
        if reference not in self.at_limit:
            self.at_limit[reference] = OrderHeap()
        self.at_limit[reference].add(follower.order, rank)
        follower.at_limit = True

    def take_due(self, changes: int) -> list[Follower]:
        """Those that are listed or that `changes` concern, in the order that they came."""
        if self._concerns & changes:
            for concerns, group in self._groups.items():
                if concerns & changes:
                    for follower in group:
                        self.list_for_review(follower)
        listed, self._due, due = self._due, [], []
        in_order, last = True, 0
        for follower in listed:
            if not follower.due:
                continue
            follower.due = False
            if follower.moving_to is not None:  # It need not be met again until its turn.
                self.file(follower, 0)
            elif not follower.stale:
                due.append(follower)
                in_order, last = in_order and follower.number > last, follower.number
        if not in_order:
            due.sort(key=_NUMBER)
        return due

    def list_for_review(self, follower: Follower) -> None:
        if not follower.due:
            follower.due = True
            self._due.append(follower)
