"""One side of a stock: its book, its best prices, and the orders that depend on them."""

from collections import OrderedDict
from typing import Final, final

from ..book import BookSide
from ..order import BookEntry, Order
from ..order_heap import OrderHeap, RankedQueue
from ..side import BUY, Side
from .matching.followers import Follower
from .matching.reach_index import ReachIndex
from .order_types.melo_queue import MeloQueue


@final
class StockSide:
    """One side's book and best prices. For the buy side they are bids; zero is none."""

    def __init__(self, side: Side) -> None:
        self.side: Final = side
        self.contra = self
        self.book: Final = BookSide(side)
        self.shown = 0  # Nasdaq's best displayed price, odd lots included.
        self.quote = 0  # Nasdaq's round-lot quote.
        self.away_price = 0  # The best protected quote of the other exchanges.
        self.away_shares = 0
        self.national = 0
        self.national_shares = 0
        self.away_limit = 0  # How far away quotes let an order on this side go.
        self.opened = 0  # A price that a displayed ISO has opened to other orders.
        self.band = 0  # The price band that an order on this side may not pass.
        self.reviewed_national = 0  # As they were when dependent orders were last reviewed.
        self.reviewed_shown = 0
        self.published = 0
        self.published_shares = 0
        self.swept = False  # An ISO has posted since the latest away quote was reviewed.
        self.moving: RankedQueue[Follower] = RankedQueue()  # Those that must be repriced.
        self.discretionary: Final = ReachIndex()
        self.routable = ReachIndex()  # Those that may route again from the book.
        self.trade_now = OrderHeap()  # Those that take a displayed order that locks them.
        self.midpoint_trade_now = OrderHeap()
        self.supplemental: Final[dict[Order, None]] = {}
        self.supplemental_price = 0  # The national best price that they last followed.
        self.supplemental_at_price: OrderedDict[Order, None] = OrderedDict()
        self.melos: Final = MeloQueue()

    def change(self, of_bid: int) -> int:
        """This side's form of one of the changes in `followers`."""
        return of_bid if self.side is BUY else of_bid + of_bid

    def dependents(self) -> int:
        return len(self.discretionary.orders) + len(self.supplemental) + len(self.melos.orders)

    def entries_across_levels(self) -> list[BookEntry]:
        """All the entries: the first of every level, then the second, and so on.

        That is roughly the order in which they lie in memory, so a large book is read far sooner
        than in priority order.
        """
        entries = [level.first for level in self.book.levels if level.first is not None]
        for entry in entries:  # It grows meanwhile.
            if entry.behind is not None:
                entries.append(entry.behind)
        return entries

    def meets_contra(self, price: int) -> bool:
        """Says whether an order at this price reaches the first entry on the other side."""
        first = self.contra.book.first()
        return first is not None and self.side.reaches(price, first.ranked)

    def would_lock(self, shown: int) -> bool:
        """Says whether showing this price would lock or cross the other side of our own book."""
        return shown != 0 and self.contra.shown != 0 and self.side.reaches(shown, self.contra.shown)
