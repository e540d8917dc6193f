"""One side's orders that depend on the away price, indexed by the prices that would move them.

The index catches up only when the away price has moved.
"""

from typing import Final, final

from exchange.engine.options.order_tree import ANY, OrderTree, key_after, key_of
from exchange.engine.options.working import Phase, Working
from exchange.engine.side import Side

_NOT_SHOWN: Final = -ANY


@final
class Followers:
    def __init__(self, side: Side) -> None:
        self._side = side
        self._members: dict[Working, None] = {}  # Those that an away quote is holding back.
        self._stale: dict[Working, None] = {}
        self._held = OrderTree()  # The members, by priority.
        self._improving = OrderTree()  # Booked better than shown. `least` is the shown price.
        self._watching = OrderTree()  # SRCH orders at their limit, with no timer.
        self._off_book = key_of(side, -ANY * side.sign)

    def add(self, working: Working) -> None:
        self._members[working] = None
        self._stale[working] = None

    def discard(self, working: Working) -> None:
        self._members.pop(working, None)
        self._stale[working] = None

    def changed(self, working: Working) -> None:
        """Its place on the book, its timestamp or its phase is new."""
        self._stale[working] = None

    def forget(self, working: Working) -> None:
        self._members.pop(working, None)
        self._stale.pop(working, None)
        self._held.discard(working)
        self._improving.discard(working)
        self._watching.discard(working)

    def first(self) -> Working | None:
        self._catch_up()
        node = self._held.first()
        return None if node is None else node.working

    def freed_by(self, away: int) -> list[Working]:
        """The members on the book that this away price leaves room for, by priority."""
        self._catch_up()
        start = key_after(self._side, away) if away else None
        return [node.working for node in self._held.between(start, self._off_book)]

    def passed_by(self, away: int) -> list[Working]:
        """Those that would trade through this away price, unless it crosses their shown price."""
        self._catch_up()
        side = self._side
        nodes = self._improving.between(None, key_of(side, away), side.beyond(away, 0))
        return [node.working for node in nodes]

    def locked_by(self, away: int) -> list[Working]:
        """The SRCH orders that this away price starts a timer for."""
        self._catch_up()
        return [node.working for node in self._watching.between(None, key_after(self._side, away))]

    def _catch_up(self) -> None:
        if self._stale:
            stale, self._stale = self._stale, {}
            for working in stale:
                self._index(working)

    def _index(self, working: Working) -> None:
        side, piece, stamp = self._side, working.order.piece, working.order.stamp
        key = self._off_book + stamp if piece is None else key_of(side, piece.ranked, 0, stamp)
        if working in self._members:
            self._held.put(working, key)
        else:
            self._held.discard(working)
        if piece is not None and piece.shown != piece.ranked:
            shown = side.beyond(piece.shown, 0) if piece.shown else _NOT_SHOWN
            self._improving.put(working, key, 0, shown)
        else:
            self._improving.discard(working)
        if piece is not None and working.phase is Phase.AT_LIMIT and working.routing.watches:
            self._watching.put(working, key)
        else:
            self._watching.discard(working)
