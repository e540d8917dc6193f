"""One side's orders that depend on the away price, indexed by the prices that would move them.

The index catches up in batches, so an order that soon goes may never enter it.
"""

from typing import Final, final

from ..side import SELL, Side
from .order_tree import ANY, MOST_STALE, Node, OrderTree, key_after, key_of, price_of
from .working_order import Phase, WorkingOrder

_NOT_SHOWN: Final = -ANY
_OFF_BOOK: Final = key_of(SELL, ANY)
FIRST_KEY: Final = -_OFF_BOOK
LAST_KEY: Final = _OFF_BOOK + ANY


@final
class Followers:
    def __init__(self, side: Side) -> None:
        self._side = side
        self._members: dict[WorkingOrder, None] = {}  # Those that an away quote is holding back.
        self._stale: dict[WorkingOrder, None] = {}
        self._held = OrderTree()  # The members. An away price beyond `least` moves them.
        self._post_only = OrderTree()  # Those that have given way. The book may hold them back.
        self._improving = OrderTree()  # Booked better than shown. `least` is the shown price.
        self._watching = OrderTree()  # SRCH orders at their limit, with no timer.

    def add(self, working: WorkingOrder) -> None:
        self._members[working] = None
        self._stale[working] = None

    def discard(self, working: WorkingOrder) -> None:
        self._members.pop(working, None)
        self._stale[working] = None

    def changed(self, working: WorkingOrder) -> None:
        """Its place on the book, its timestamp or its phase is new."""
        self._stale[working] = None

    def forget(self, working: WorkingOrder) -> None:
        self._members.pop(working, None)
        self._stale.pop(working, None)
        for tree in (self._held, self._post_only, self._improving, self._watching):
            if tree.root is not None:
                tree.discard(working)

    def catch_up_if_stale(self) -> None:
        if len(self._stale) > MOST_STALE:
            self._catch_up()

    @property
    def has_post_only(self) -> bool:
        self._catch_up()
        return self._post_only.root is not None

    def key(self, working: WorkingOrder) -> int:
        """An order's sort key, lowest for the best priority. Those off the book come last."""
        entry, stamp = working.order.entry, working.order.stamp
        return _OFF_BOOK + stamp if entry is None else key_of(self._side, entry.ranked, 0, stamp)

    def first(self) -> WorkingOrder | None:
        self._catch_up()
        node = self._held.first()
        return None if node is None else node.working

    def freed_by(self, away_price: int) -> dict[int, WorkingOrder]:
        """By key, the members that this away price moves whatever is on the book."""
        self._catch_up()
        offer = self._side.beyond(away_price, 0) - 1 if away_price else ANY - 1
        return {node.key: node.working for node in self._held.between(None, _OFF_BOOK, offer)}

    def next_post_only(self, start: int, end: int, away_price: int, blocked: int) -> Node | None:
        """The first in a range of keys that is behind the away price, and not at `blocked`."""
        self._catch_up()
        node = self._post_only.first_from(
            max(start, key_after(self._side, away_price)) if away_price else start
        )
        if node is not None and price_of(node.key) == blocked:
            node = self._post_only.first_from(key_after(self._side, blocked))
        return node if node is not None and node.key < end else None

    def passed_by(self, away_price: int) -> list[WorkingOrder]:
        """The orders that would trade through this away price, unless it crosses what they show."""
        self._catch_up()
        side = self._side
        nodes = self._improving.between(None, key_of(side, away_price), side.beyond(away_price, 0))
        return [node.working for node in nodes]

    def locked_by(self, away_price: int) -> list[WorkingOrder]:
        """The SRCH orders that this away price starts a timer for."""
        self._catch_up()
        return [
            node.working for node in self._watching.between(None, key_after(self._side, away_price))
        ]

    def _catch_up(self) -> None:
        if self._stale:
            stale, self._stale = self._stale, {}
            for working in stale:
                self._index(working)

    def _index(self, working: WorkingOrder) -> None:
        side, order, entry, key = self._side, working.order, working.order.entry, self.key(working)
        least = ANY if entry is None else side.beyond(entry.ranked, 0)
        if working.post_only and entry is not None and entry.ranked != order.ranked:
            least = side.beyond(order.ranked, 0) if working.phase is Phase.SLID else ANY
            self._post_only.put(working, key)
        else:
            self._post_only.discard(working)
        if working in self._members:
            self._held.put(working, key, 0, least)
        else:
            self._held.discard(working)
        if entry is not None and entry.shown != entry.ranked:
            shown = side.beyond(entry.shown, 0) if entry.shown else _NOT_SHOWN
            self._improving.put(working, key, 0, shown)
        else:
            self._improving.discard(working)
        if entry is not None and working.phase is Phase.AT_LIMIT and working.routing.watches:
            self._watching.put(working, key)
        else:
            self._watching.discard(working)
