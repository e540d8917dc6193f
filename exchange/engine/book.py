"""One side of a book, in the priority of Rule 4757(a)(1): price, then display, then time."""

from bisect import bisect_left, bisect_right
from typing import Final, final

from exchange.engine.order import Piece
from exchange.engine.side import Side

_ANY: Final = 1 << 40  # Above every price.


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
        piece.ahead = piece.behind = None

    def _place_by_time(self, piece: Piece) -> Piece | None:
        """The piece that one with an old timestamp stands behind.

        Held orders come in time order, so each search starts where the last one ended.
        """
        ahead = self.last_inserted
        if ahead is None or not _precedes(ahead, piece):
            ahead = None
        behind = self.first if ahead is None else ahead.behind
        while behind is not None and _precedes(behind, piece):
            ahead, behind = behind, behind.behind
        self.last_inserted = piece
        return ahead


def _precedes(piece: Piece, other: Piece) -> bool:
    displayed = piece.shown == piece.ranked
    return piece.stamp <= other.stamp if displayed == (other.shown == other.ranked) else displayed


@final
class BookSide:
    def __init__(self, side: Side) -> None:
        self.side = side
        self.levels: list[Level] = []  # The best is last, where changes are cheapest.
        self._keys: list[int] = []
        self._by_price: dict[int, Level] = {}
        self.changes = 0  # Rises with every change, so that what is derived can be kept.
        self.touched = False
        self._watched_from, self._watched_to = 1, _ANY

    def watch(self, price: int) -> None:
        """From now, shares shown at this price or better, or at any if zero, set `touched`."""
        self.touched = False
        if self.side.sign > 0:
            self._watched_from = price or 1
        else:
            self._watched_to = price or _ANY

    def add(self, piece: Piece) -> None:
        level, shown = self._by_price.get(piece.ranked), piece.shown
        if level is None:
            level = self._level_at(piece.ranked)
        level.link(piece)
        self.changes += 1
        if shown:
            if shown != piece.ranked:
                level = self._level_at(shown)
            level.shown += piece.shares
            if self._watched_from <= shown <= self._watched_to:
                self.touched = True

    def append(self, piece: Piece) -> None:
        """A quicker `add`, for a piece that is shown at its price and is the newest of all."""
        price = piece.shown
        level = self._by_price.get(price)
        if level is None or (last := level.last) is None or last is not level.last_displayed:
            self.add(piece)
            return
        piece.ahead = last
        last.behind = level.last = level.last_displayed = piece
        level.shown += piece.shares
        self.changes += 1
        if price >= self._watched_from and price <= self._watched_to:
            self.touched = True

    def remove(self, piece: Piece) -> None:
        """A quicker `reduce` of all its shares, for a displayed piece in the middle of a queue."""
        ahead, behind, price = piece.ahead, piece.behind, piece.ranked
        level = self._by_price[price]
        if (
            ahead is None
            or behind is None
            or piece.shown != price
            or piece is level.last_displayed
            or piece is level.last_inserted
        ):
            self.reduce(piece, piece.shares)
            return
        ahead.behind, behind.ahead = behind, ahead
        level.shown -= piece.shares
        piece.shares, piece.ahead, piece.behind = 0, None, None
        self.changes += 1
        if price >= self._watched_from and price <= self._watched_to:
            self.touched = True

    def reduce(self, piece: Piece, shares: int) -> None:
        """Takes shares off a piece, and the piece off the book when it has none left."""
        piece.shares -= shares
        level, shown = self._by_price[piece.ranked], piece.shown
        if not piece.shares:
            level.unlink(piece)
        if shown == piece.ranked:
            level.shown -= shares
        elif shown:
            shown_level = self._by_price[shown]
            shown_level.shown -= shares
            self._drop_if_empty(shown_level)
        if level.first is None:
            self._drop_if_empty(level)
        self.changes += 1
        if self._watched_from <= shown <= self._watched_to:
            self.touched = True

    def first(self) -> Piece | None:
        return self._first_below(len(self.levels))

    def following(self, piece: Piece) -> Piece | None:
        if piece.behind is not None:
            return piece.behind
        return self._first_below(bisect_left(self._keys, self.side.beyond(piece.ranked, 0)))

    def _first_below(self, index: int) -> Piece | None:
        while index:
            index -= 1
            piece = self.levels[index].first
            if piece is not None:
                return piece
        return None

    def better_than(self, price: int) -> list[Level]:
        """Best first."""
        return self.levels[bisect_right(self._keys, self.side.beyond(price, 0)) :][::-1]

    def hidden_better_than(self, price: int) -> list[Piece]:
        """The pieces that are not shown at their ranked price, in priority order."""
        pieces = []
        for level in self.better_than(price):
            piece = level.first_hidden()
            while piece is not None:
                pieces.append(piece)
                piece = piece.behind
        return pieces

    def at(self, price: int) -> Level | None:
        return self._by_price.get(price)

    def best(self) -> Level | None:
        return self.levels[-1] if self.levels else None

    def best_shown(self) -> Level | None:
        for level in reversed(self.levels):
            if level.shown:
                return level
        return None

    def pieces(self) -> list[Piece]:
        """All of them, in priority order."""
        return self._pieces_of(self.levels[::-1])

    def pieces_better_than(self, price: int) -> list[Piece]:
        return self._pieces_of(self.better_than(price))

    def _pieces_of(self, levels: list[Level]) -> list[Piece]:
        pieces = []
        for level in levels:
            piece = level.first
            while piece is not None:
                pieces.append(piece)
                piece = piece.behind
        return pieces

    def _level_at(self, price: int) -> Level:
        level = self._by_price.get(price)
        if level is None:
            level = self._by_price[price] = Level(price)
            key = self.side.beyond(price, 0)
            index = bisect_left(self._keys, key)
            self._keys.insert(index, key)
            self.levels.insert(index, level)
        return level

    def _drop_if_empty(self, level: Level) -> None:
        if level.first is None and not level.shown:
            index = bisect_left(self._keys, self.side.beyond(level.price, 0))
            del self._keys[index], self.levels[index], self._by_price[level.price]
