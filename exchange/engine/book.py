"""One side of a book, in the priority of Rule 4757(a)(1): price, then display, then time."""

from typing import Final, final

from .int_table import IntTable
from .level import Level, Levels
from .order import BookEntry
from .side import Side

_ANY: Final = 1 << 40  # Above every price.


@final
class BookSide:
    def __init__(self, side: Side) -> None:
        self.side: Final = side
        self._all: Final = Levels(side)
        self.levels: Final = self._all.levels  # The best is last.
        self.shown = self._all  # Those with shares shown, which until a hidden entry comes is all.
        # Those with a hidden entry that any size may take.
        self._without_minimum: Final = Levels(side)
        self._least_minimum = _ANY  # A bound on all the other hidden entries.
        self._by_price: Final[IntTable[Level]] = IntTable()
        self.changes = 0  # Rises with every change, so that what is derived can be kept.
        self.touched = False
        self._watched_from, self._watched_to = 1, _ANY

    def __del__(self) -> None:
        """Unlinks the entries. Compiled, the collector cannot see their cycles."""
        for level in self.levels:
            entry = level.first
            while entry is not None:
                behind = entry.behind
                entry.order.entry = entry.ahead = entry.behind = entry.sibling = None
                entry = behind

    def watch(self, price: int) -> None:
        """Makes any change to shares shown at this price or better (zero: any) set `touched`."""
        self.touched = False
        if self.side.sign > 0:
            self._watched_from = price or 1
        else:
            self._watched_to = price or _ANY

    def add(self, entry: BookEntry) -> None:
        level, shown = self._by_price.get(entry.ranked, 0), entry.shown
        if shown != entry.ranked and self.shown is self._all:
            self.shown = self._all.copy()
        if level is None:
            level = self._level_at(entry.ranked)
        level.link(entry)
        if shown != entry.ranked:
            self._count_hidden(level, entry, 1)
        self.changes += 1
        if shown:
            if shown != entry.ranked:
                level = self._level_at(shown)
            if not level.shown and self.shown is not self._all:
                self.shown.insert(level)
            level.shown += entry.shares
            if self._watched_from <= shown <= self._watched_to:
                self.touched = True

    def append(self, entry: BookEntry) -> None:
        """A quicker `add`, for an entry that is shown at its price and is the newest of all."""
        price = entry.shown
        level = self._by_price.get(price, 0)
        if level is None or (last := level.last) is None or last is not level.last_displayed:
            self.add(entry)
            return
        entry.ahead = last
        last.behind = level.last = level.last_displayed = entry
        level.shown += entry.shares
        self.changes += 1
        if price >= self._watched_from and price <= self._watched_to:
            self.touched = True

    def remove(self, entry: BookEntry) -> None:
        """A quicker `reduce` of all its shares, for a displayed entry in the middle of a queue."""
        ahead, behind, price = entry.ahead, entry.behind, entry.ranked
        if (
            ahead is None
            or behind is None
            or entry.shown != price
            or (level := self._by_price.get(price, 0)) is None
            or entry is level.last_displayed
        ):
            self.reduce(entry, entry.shares)
            return
        ahead.behind, behind.ahead = behind, ahead
        level.shown -= entry.shares
        entry.shares, entry.ahead, entry.behind = 0, None, None
        self.changes += 1
        if price >= self._watched_from and price <= self._watched_to:
            self.touched = True

    def reduce(self, entry: BookEntry, shares: int) -> None:
        """Takes shares off an entry, and the entry off the book when it has none left."""
        entry.shares -= shares
        level, shown = self._by_price.get(entry.ranked, 0), entry.shown
        assert level is not None
        if not entry.shares:
            level.unlink(entry)
        if shown != entry.ranked:
            self._count_hidden(level, entry, 0 if entry.shares else -1)
        if shown:
            shown_level = level if shown == entry.ranked else self._level(shown)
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

    def _count_hidden(self, level: Level, entry: BookEntry, change: int) -> None:
        """Counts a hidden entry that has come, shrunk or gone: `change` is 1, 0 or -1."""
        if not entry.shown:
            level.unshown += change
        if minimum := entry.order.attributes.minimum:
            if entry.shares:
                level.least_minimum = min(level.least_minimum, min(minimum, entry.shares))
                self._least_minimum = min(self._least_minimum, level.least_minimum)
            return
        if change > 0 and not level.without_minimum:
            self._without_minimum.insert(level)
        level.without_minimum += change
        if not level.without_minimum:
            self._without_minimum.delete(level)

    def following_for(self, entry: BookEntry, shares: int) -> BookEntry | None:
        """The next entry, perhaps past some whose minimum quantity is above `shares`."""
        price = entry.ranked
        level = self._level(price)
        if entry.shown == price or level.without_minimum or shares >= level.least_minimum:
            return self.following(entry)
        if shares >= self._least_minimum:
            return self.first_behind(price)
        shown, hidden = self.shown.price_behind(price), self._without_minimum.price_behind(price)
        price = self.side.best(shown, hidden)
        return self.first_behind(price + self.side.sign) if price else None

    def first(self) -> BookEntry | None:
        return self._first_below(len(self.levels))

    def following(self, entry: BookEntry) -> BookEntry | None:
        return self.first_behind(entry.ranked) if entry.behind is None else entry.behind

    def first_behind(self, price: int) -> BookEntry | None:
        """The first entry at a worse price."""
        return self._first_below(self._all.count_behind(price))

    def _first_below(self, index: int) -> BookEntry | None:
        while index:
            index -= 1
            entry = self.levels[index].first
            if entry is not None:
                return entry
        return None

    def better_than(self, price: int) -> list[Level]:
        """The levels at better prices, best first."""
        return self.levels[self._all.count_behind(price + self.side.sign) :][::-1]

    def hidden_better_than(self, price: int) -> list[BookEntry]:
        """The entries that are not shown at their ranked price, in priority order."""
        entries = []
        for level in self.better_than(price):
            entry = level.first_hidden()
            while entry is not None:
                entries.append(entry)
                entry = entry.behind
        return entries

    def unshown_better_than(self, price: int) -> list[BookEntry]:
        """The entries that are shown at no price, in priority order."""
        entries = []
        for level in self.better_than(price):
            entry = level.first_hidden() if level.unshown else None
            while entry is not None:
                if not entry.shown:
                    entries.append(entry)
                entry = entry.behind
        return entries

    def at(self, price: int) -> Level | None:
        return self._by_price.get(price, 0)

    def best(self) -> Level | None:
        return self.levels[-1] if self.levels else None

    def best_shown(self) -> Level | None:
        return self.shown.levels[-1] if self.shown.levels else None

    def entries(self) -> list[BookEntry]:
        """All the entries, in priority order."""
        return self._entries_of(self.levels[::-1])

    def entries_better_than(self, price: int) -> list[BookEntry]:
        return self._entries_of(self.better_than(price))

    def _entries_of(self, levels: list[Level]) -> list[BookEntry]:
        entries = []
        for level in levels:
            entry = level.first
            while entry is not None:
                entries.append(entry)
                entry = entry.behind
        return entries

    def _level(self, price: int) -> Level:
        level = self._by_price.get(price, 0)
        assert level is not None
        return level

    def _level_at(self, price: int) -> Level:
        level = self._by_price.get(price, 0)
        if level is None:
            self._by_price.put(price, 0, level := Level(price))
            self._all.insert(level)
        return level

    def _drop_if_empty(self, level: Level) -> None:
        if level.first is None and not level.shown:
            self._all.delete(level)
            self._by_price.pop(level.price, 0)
