"""One side of a book, in the priority of Rule 4757(a)(1): price, then display, then time."""

from bisect import bisect_left, bisect_right
from typing import Final, final

from exchange.engine.level import Level as Level
from exchange.engine.order import Piece
from exchange.engine.side import Side

_ANY: Final = 1 << 40  # Above every price.


@final
class BookSide:
    def __init__(self, side: Side) -> None:
        self.side = side
        self.levels: list[Level] = []  # The best is last, where changes are cheapest.
        self._keys: list[int] = []
        # Those with shares shown. Until a hidden piece comes, these are the lists above.
        self.shown_levels = self.levels
        self._shown_keys = self._keys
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
        if shown != piece.ranked and self.shown_levels is self.levels:
            self.shown_levels, self._shown_keys = self.levels.copy(), self._keys.copy()
        if level is None:
            level = self._level_at(piece.ranked)
        level.link(piece)
        self.changes += 1
        if shown:
            if shown != piece.ranked:
                level = self._level_at(shown)
            if not level.shown and self.shown_levels is not self.levels:
                self._insert(level, self._shown_keys, self.shown_levels)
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
        elif shown != piece.ranked:
            level.note_minimum(piece)
        if shown:
            shown_level = level if shown == piece.ranked else self._by_price[shown]
            shown_level.shown -= shares
            if not shown_level.shown and self.shown_levels is not self.levels:
                self._delete(shown_level, self._shown_keys, self.shown_levels)
            if shown_level is not level:
                self._drop_if_empty(shown_level)
        if level.first is None:
            self._drop_if_empty(level)
        self.changes += 1
        if self._watched_from <= shown <= self._watched_to:
            self.touched = True

    def first(self) -> Piece | None:
        return self._first_below(len(self.levels))

    def following(self, piece: Piece) -> Piece | None:
        return self.first_behind(piece.ranked) if piece.behind is None else piece.behind

    def first_behind(self, price: int) -> Piece | None:
        """The first piece at a worse price."""
        return self._first_below(bisect_left(self._keys, self.side.beyond(price, 0)))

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

    def unshown_better_than(self, price: int) -> list[Piece]:
        """The pieces that are shown at no price, in priority order."""
        pieces = []
        for level in self.better_than(price):
            piece = level.first_hidden() if level.unshown else None
            while piece is not None:
                if not piece.shown:
                    pieces.append(piece)
                piece = piece.behind
        return pieces

    def at(self, price: int) -> Level | None:
        return self._by_price.get(price)

    def best(self) -> Level | None:
        return self.levels[-1] if self.levels else None

    def best_shown(self) -> Level | None:
        return self.shown_levels[-1] if self.shown_levels else None

    def shown_behind(self, price: int) -> Level | None:
        """The best level with shares shown at a worse price."""
        index = bisect_left(self._shown_keys, self.side.beyond(price, 0))
        return self.shown_levels[index - 1] if index else None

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
            self._insert(level, self._keys, self.levels)
        return level

    def _drop_if_empty(self, level: Level) -> None:
        if level.first is None and not level.shown:
            self._delete(level, self._keys, self.levels)
            del self._by_price[level.price]

    def _insert(self, level: Level, keys: list[int], levels: list[Level]) -> None:
        key = self.side.beyond(level.price, 0)
        index = bisect_left(keys, key)
        keys.insert(index, key)
        levels.insert(index, level)

    def _delete(self, level: Level, keys: list[int], levels: list[Level]) -> None:
        index = bisect_left(keys, self.side.beyond(level.price, 0))
        del keys[index], levels[index]
