"""One side of a book, in the priority of Rule 4757(a)(1): price, then display, then time."""

from typing import Final, final

from exchange.engine.level import Level as Level
from exchange.engine.level import Levels
from exchange.engine.order import Piece
from exchange.engine.side import Side

_ANY: Final = 1 << 40  # Above every price.


@final
class BookSide:
    def __init__(self, side: Side) -> None:
        self.side = side
        self._all = Levels(side)
        self.levels = self._all.levels  # The best is last.
        self.shown = self._all  # Those with shares shown, which until a hidden piece comes is all.
        self._without_minimum = Levels(side)  # Those with a hidden piece that any size may take.
        self._least_minimum = _ANY  # A bound on all the other hidden pieces.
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
        if shown != piece.ranked and self.shown is self._all:
            self.shown = self._all.copy()
        if level is None:
            level = self._level_at(piece.ranked)
        level.link(piece)
        if shown != piece.ranked:
            self._count_hidden(level, piece, 1)
        self.changes += 1
        if shown:
            if shown != piece.ranked:
                level = self._level_at(shown)
            if not level.shown and self.shown is not self._all:
                self.shown.insert(level)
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
        if ahead is None or behind is None or piece.shown != price or piece is level.last_displayed:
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
        if shown != piece.ranked:
            self._count_hidden(level, piece, 0 if piece.shares else -1)
        if shown:
            shown_level = level if shown == piece.ranked else self._by_price[shown]
            shown_level.shown -= shares
            if not shown_level.shown and self.shown is not self._all:
                self.shown.delete(shown_level)
            if shown_level is not level:
                self._drop_if_empty(shown_level)
        if level.first is None:
            self._drop_if_empty(level)
        self.changes += 1
        if self._watched_from <= shown <= self._watched_to:
            self.touched = True

    def _count_hidden(self, level: Level, piece: Piece, change: int) -> None:
        """The piece has come, shrunk or gone: `change` is 1, 0 or -1."""
        if not piece.shown:
            level.unshown += change
        if minimum := piece.order.attributes.minimum:
            if piece.shares:
                level.least_minimum = min(level.least_minimum, min(minimum, piece.shares))
                self._least_minimum = min(self._least_minimum, level.least_minimum)
            return
        if change > 0 and not level.without_minimum:
            self._without_minimum.insert(level)
        level.without_minimum += change
        if not level.without_minimum:
            self._without_minimum.delete(level)

    def following_for(self, piece: Piece, shares: int) -> Piece | None:
        """`following`, but it may pass over pieces whose minimum quantity is above `shares`."""
        price = piece.ranked
        level = self._by_price[price]
        if piece.shown == price or level.without_minimum or shares >= level.least_minimum:
            return self.following(piece)
        if shares >= self._least_minimum:
            return self.first_behind(price)
        shown, hidden = self.shown.price_behind(price), self._without_minimum.price_behind(price)
        price = self.side.best(shown, hidden)
        return self.first_behind(price + self.side.sign) if price else None

    def first(self) -> Piece | None:
        return self._first_below(len(self.levels))

    def following(self, piece: Piece) -> Piece | None:
        return self.first_behind(piece.ranked) if piece.behind is None else piece.behind

    def first_behind(self, price: int) -> Piece | None:
        """The first piece at a worse price."""
        return self._first_below(self._all.count_behind(price))

    def _first_below(self, index: int) -> Piece | None:
        while index:
            index -= 1
            piece = self.levels[index].first
            if piece is not None:
                return piece
        return None

    def better_than(self, price: int) -> list[Level]:
        """Best first."""
        return self.levels[self._all.count_behind(price + self.side.sign) :][::-1]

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
        return self.shown.levels[-1] if self.shown.levels else None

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
            self._all.insert(level)
        return level

    def _drop_if_empty(self, level: Level) -> None:
        if level.first is None and not level.shown:
            self._all.delete(level)
            del self._by_price[level.price]
