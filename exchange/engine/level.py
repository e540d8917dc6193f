"""The prices of a book, and the queue of pieces at each."""

from bisect import bisect_left
from typing import final

from exchange.engine.order import Piece
from exchange.engine.side import Side
from exchange.engine.terms import MAX_SHARES


@final
class Level:
    """One price. Its queue holds the displayed pieces, then the hidden ones."""

    def __init__(self, price: int) -> None:
        self.price = price
        self.shown = 0  # Shares published at this price, some perhaps queued at a better one.
        self.first: Piece | None = None
        self.last: Piece | None = None
        self.last_displayed: Piece | None = None
        self.last_inserted: Piece | None = None
        self.last_inserted_hidden: Piece | None = None
        # Of its hidden pieces, so that a rule can pass over them all at once.
        self.unshown = 0  # How many are shown at no price.
        self.without_minimum = 0
        self.least_minimum = MAX_SHARES  # A bound on the others.

    def first_hidden(self) -> Piece | None:
        return self.first if self.last_displayed is None else self.last_displayed.behind

    def link(self, piece: Piece) -> None:
        displayed = piece.shown == piece.ranked
        ahead = self.last_displayed if displayed else self.last
        if ahead is not None and ahead.stamp > piece.stamp:
            ahead = self._place_by_time(piece)
        behind = self.first if ahead is None else ahead.behind
        piece.ahead = ahead
        piece.behind = behind
        if ahead is None:
            self.first = piece
        else:
            ahead.behind = piece
        if behind is None:
            self.last = piece
        else:
            behind.ahead = piece
        if displayed and ahead is self.last_displayed:
            self.last_displayed = piece

    def unlink(self, piece: Piece) -> None:
        ahead, behind = piece.ahead, piece.behind
        if ahead is None:
            self.first = behind
        else:
            ahead.behind = behind
        if behind is None:
            self.last = ahead
        else:
            behind.ahead = ahead
        if piece is self.last_displayed:
            self.last_displayed = ahead
        if piece is self.last_inserted:
            self.last_inserted = None
        if piece is self.last_inserted_hidden:
            self.last_inserted_hidden = None
        piece.ahead = piece.behind = None

    def _place_by_time(self, piece: Piece) -> Piece | None:
        """The piece that one with an old timestamp stands behind.

        Held orders come in time order, so each search starts where the last one ended.
        """
        displayed = piece.shown == piece.ranked
        ahead = self.last_inserted if displayed else self.last_inserted_hidden
        if ahead is None or not _precedes(ahead, piece):
            ahead = None if displayed else self.last_displayed
        behind = self.first if ahead is None else ahead.behind
        while behind is not None and _precedes(behind, piece):
            ahead, behind = behind, behind.behind
        if displayed:
            self.last_inserted = piece
        else:
            self.last_inserted_hidden = piece
        return ahead


def _precedes(piece: Piece, other: Piece) -> bool:
    displayed = piece.shown == piece.ranked
    return piece.stamp <= other.stamp if displayed == (other.shown == other.ranked) else displayed


@final
class Levels:
    """Some of one side's levels, by price. The best is last, where changes are cheapest."""

    def __init__(self, side: Side) -> None:
        self.side = side
        self.levels: list[Level] = []
        self._keys: list[int] = []

    def copy(self) -> "Levels":
        other = Levels(self.side)
        other.levels, other._keys = self.levels.copy(), self._keys.copy()
        return other

    def count_behind(self, price: int) -> int:
        """How many are at worse prices, which is the index of that price."""
        return bisect_left(self._keys, self.side.beyond(price, 0))

    def price_behind(self, price: int) -> int:
        """The best of the worse prices, or zero."""
        count = self.count_behind(price)
        return self.levels[count - 1].price if count else 0

    def insert(self, level: Level) -> None:
        index = self.count_behind(level.price)
        self._keys.insert(index, self.side.beyond(level.price, 0))
        self.levels.insert(index, level)

    def delete(self, level: Level) -> None:
        index = self.count_behind(level.price)
        del self._keys[index], self.levels[index]
