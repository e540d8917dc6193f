"""What a stock and an options series have in common: live orders, on a book and on a feed."""

from collections.abc import Callable
from typing import Final, final

from .cause import Reason
from .market import Market
from .order import BookEntry, Order


@final
class PendingChange:
    """What an owner has asked of an order while some of its shares are routed.

    Sizes are totals, fills included, so that no fill at a venue makes the order overfill.
    """

    def __init__(self) -> None:
        self.cancel: Reason | None = None
        self.cancel_to = 0
        self.replacement: Order | None = None
        self.replacement_total = 0
        self.replace: Callable[[], None] | None = None  # Tries the replacement again.


class Instrument:
    """The base of `Stock` and `Series`. The methods that raise are those in which they differ."""

    def __init__(self, market: Market) -> None:
        self.market: Final = market
        self.pending: dict[Order, PendingChange] = {}
        self.replacing: Order | None = None  # What the order now arriving replaces.
        self.pending_delete = 0  # A reference that is off the book but not yet off the feed.

    def take_off(self, order: Order, shares: int) -> None:
        """Takes shares off the book and the feed: the reserve first, then the newest entry."""
        while shares and (entry := order.entry) is not None:
            while entry.sibling is not None:
                entry = entry.sibling
            taken = min(shares, entry.shares)
            shares -= taken
            self.shrink(entry, taken)
            if entry.shown and entry.shares:
                self.publish_reduction(entry.reference, taken)
            elif entry.shown:
                self.publish_delete(entry.reference)

    def lift(self, order: Order) -> None:
        """Takes an order off the book to enter again. `publish_pending_delete` must follow.

        The feed hears nothing of its first entry yet, since one Order Replace may tell it all.
        """
        entry = order.entry
        if entry is None:
            return
        if entry.sibling is not None:
            self.take_off(order, sum(other.shares for other in order.entries()[1:]))
        self.pending_delete = entry.reference if entry.shown else 0
        self.shrink(entry, entry.shares)

    def publish_pending_delete(self) -> None:
        if self.pending_delete:
            self.publish_delete(self.pending_delete)
            self.pending_delete = 0

    def report_accepted(self, order: Order) -> None:
        self.market.reports(order).accepted(self.market.wheel.now_ns, order, self.replacing)

    def shrink(self, entry: BookEntry, shares: int) -> None:
        """Takes shares off an entry, and does not tell the feed."""
        raise NotImplementedError

    def publish_reduction(self, reference: int, shares: int) -> None:
        raise NotImplementedError

    def publish_delete(self, reference: int) -> None:
        raise NotImplementedError

    def resize(self, order: Order, unfilled: int) -> None:
        """Fits the book to an order's lower open size. It has lost `unfilled` without a trade."""
        raise NotImplementedError

    def forget(self, order: Order) -> None:
        """Drops a finished order from every collection, and stops its timers."""
        raise NotImplementedError

    def cancel_deferred(self, order: Order, change: PendingChange) -> None:
        """Answers a cancel that must wait for routed shares."""
        raise NotImplementedError
