"""A copy of the best levels of one side of a book, by the price at which each entry is listed."""

from typing import final

from .book import BookSide
from .order import BookEntry
from .side import BUY


@final
class DepthLevel:
    def __init__(self, price: int, shares: int) -> None:
        self.price = price
        self.shares = shares
        self.hidden_shares = 0
        self.own_shares = 0
        # For each entry listed: its shares, whether it is hidden, its reference and, if it is
        # one's own, its order's ticket. Separate lists make no object for an entry.
        self.sizes: list[int] = []
        self.hidden: list[bool] = []
        self.references: list[int] = []
        self.own: list[object] = []

    def add(self, entry: BookEntry, own: bool, max_queue: int) -> None:
        if not entry.shown:
            self.hidden_shares += entry.shares
        if own:
            self.own_shares += entry.shares
        if own or len(self.sizes) < max_queue:
            self.sizes.append(entry.shares)
            self.hidden.append(not entry.shown)
            self.references.append(entry.reference)
            self.own.append(entry.order.ticket if own else None)


def depth_of(
    side: BookSide, depth: int, hidden: bool, ports: set[int], max_queue: int
) -> list[DepthLevel]:
    """The best levels, each with its first `max_queue` entries and all those of `ports`.

    A displayed entry is listed at its shown price, which may be worse than where it queues.
    """
    found: dict[int, DepthLevel] = {}
    passed, any_own = 0, len(ports) > 0
    for level in reversed(side.levels):
        entry, may_skip = level.first, not any_own
        while entry is not None:
            if entry.shown or hidden:
                price = entry.shown or entry.ranked
                listed = found.get(price)
                if listed is None:
                    shown = side.at(price)
                    listed = found[price] = DepthLevel(price, 0 if shown is None else shown.shown)
                listed.add(entry, any_own and entry.order.port.number in ports, max_queue)
                if may_skip and entry.shown == entry.ranked and len(listed.sizes) >= max_queue:
                    entry, may_skip = level.first_hidden(), False  # Their total is `shown`.
                    continue
            entry = entry.behind
        passed += int(level.price in found)
        if passed >= depth:
            break
    prices = sorted(found)
    if side.side is BUY:
        prices.reverse()
    return [found[price] for price in prices[:depth]]
