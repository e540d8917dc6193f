"""The prices of a book, and the queue of entries at each."""

from bisect import bisect_right, insort
from operator import itemgetter
from typing import Final, final

from mypy_extensions import i64, mypyc_attr

from .order import BookEntry
from .side import Side
from .terms import MAX_SHARES

_MARK_EVERY: Final = 16
_HIDDEN: Final = 1 << 60  # Behind every timestamp.


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class Level:
    """One price. Its queue holds the displayed entries, then the hidden ones."""

    def __init__(self, price: int) -> None:
        self.price = price
        self.shown = 0  # Shares published at this price, some perhaps queued at a better one.
        self.first: BookEntry | None = None
        self.last: BookEntry | None = None
        self.last_displayed: BookEntry | None = None
        self._marks: list[tuple[int, BookEntry]] | None = None
        # Of its hidden entries, so that a rule can pass over them all at once.
        self.unshown = 0  # How many are shown at no price.
        self.without_minimum = 0
        self.least_minimum = MAX_SHARES  # A bound on the others.

    def first_hidden(self) -> BookEntry | None:
        return self.first if self.last_displayed is None else self.last_displayed.behind

    def link(self, entry: BookEntry) -> None:
        displayed = entry.shown == entry.ranked
        ahead = self.last_displayed if displayed else self.last
        if ahead is not None and ahead.stamp > entry.stamp:
            ahead = self._place_by_time(entry)
        behind = self.first if ahead is None else ahead.behind
        entry.ahead = ahead
        entry.behind = behind
        if ahead is None:
            self.first = entry
        else:
            ahead.behind = entry
        if behind is None:
            self.last = entry
        else:
            behind.ahead = entry
        if displayed and ahead is self.last_displayed:
            self.last_displayed = entry

    def unlink(self, entry: BookEntry) -> None:
        ahead, behind = entry.ahead, entry.behind
        if ahead is None:
            self.first = behind
        else:
            ahead.behind = behind
        if behind is None:
            self.last = ahead
        else:
            behind.ahead = ahead
        if entry is self.last_displayed:
            self.last_displayed = ahead
        entry.ahead = entry.behind = None

    def _place_by_time(self, entry: BookEntry) -> BookEntry | None:
        """The entry that one with an old timestamp stands behind.

        A search leaves marks along the queue, and the next starts from the nearest one.
        """
        marks = self._marks = self._marks or []
        place = _place(entry)
        index = bisect_right(marks, place, key=itemgetter(0))
        while index and not self._is_queued(*marks[index - 1]):
            index -= 1
            del marks[index]
        ahead = marks[index - 1][1] if index else None
        behind, steps = self.first if ahead is None else ahead.behind, 0
        while behind is not None and _place(behind) <= place:
            ahead, behind, steps = behind, behind.behind, steps + 1
            if steps % _MARK_EVERY == 0:
                insort(marks, (_place(ahead), ahead), key=itemgetter(0))
        return ahead

    def _is_queued(self, place: int, entry: BookEntry) -> bool:
        linked = entry.ahead is not None or entry is self.first
        return linked and entry.ranked == self.price and _place(entry) == place


def _place(entry: BookEntry) -> int:
    return entry.stamp if entry.shown == entry.ranked else entry.stamp + _HIDDEN


@final
class Levels:
    """Some of one side's levels, by price. The best is last, where changes are cheapest."""

    def __init__(self, side: Side) -> None:
        self.side: Final = side
        self.levels: list[Level] = []

    def copy(self) -> "Levels":
        other = Levels(self.side)
        other.levels = self.levels.copy()
        return other

    def count_behind(self, price: int) -> int:
        """How many levels are at worse prices, which is the index of that price."""
        levels, buying = self.levels, self.side.sign > 0
        low: i64 = 0
        high: i64 = len(levels)
        step: i64 = 1  # Most prices are near the best, so the search starts there.
        while low < high:
            middle = high - step if 2 * step <= high - low else (low + high) >> 1
            other = levels[middle].price
            if other < price if buying else other > price:
                low = middle + 1
            else:
                high, step = middle, 2 * step
        return low

    def price_behind(self, price: int) -> int:
        """The best of the worse prices, or zero."""
        count = self.count_behind(price)
        return self.levels[count - 1].price if count else 0

    def insert(self, level: Level) -> None:
        index = self.count_behind(level.price)
        if index == len(self.levels):
            self.levels.append(level)
        else:
            self.levels.insert(index, level)

    def delete(self, level: Level) -> None:
        self.levels.pop(self.count_behind(level.price))
