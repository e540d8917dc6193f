"""The working of one cross, kept so that it can be explained."""

from typing import final

from mypy_extensions import i32, mypyc_attr

from ...order import BookEntry, Order, Role
from ...terms import Cross


# A cross makes one of these for each order. If the collector counted them, it would answer by
# walking the whole market. So that no cycle runs through one, an Order never refers to its stock.
@final
@mypyc_attr(acyclic=True)
class Interest:
    """Shares that take part in a cross: a held order, or one entry on the book."""

    def __init__(self, order: Order, entry: BookEntry | None, role: Role, ranked: int) -> None:
        self.order = order
        self.entry = entry
        self.role = role
        self.shares = order.open if entry is None else entry.shares
        self.stamp = order.stamp if entry is None else entry.stamp
        self.hidden = entry is not None and entry.shown != ranked
        self.market = not ranked  # First in the allocation, even if the short sale test prices it.
        self.queued_at: i32 = 0 if entry is None else entry.ranked  # An entry may move later.
        self.ranked = ranked  # Decides whether it trades, and in what place. Zero is any price.
        self.deemed = 0  # Stands in for `ranked` in choosing the price.
        self.filled = 0


@final
@mypyc_attr(acyclic=True)
class Candidate:
    """One price that the cross could take."""

    def __init__(self, price: int) -> None:
        self.price = price
        self.buys = 0
        self.sells = 0
        self.volume = 0
        self.imbalance = 0  # Above zero for buys left over, and below for sells.
        self.marketable = False  # Some on-open or on-close order would trade here.
        self.leaves_better = False  # Shares priced better than this would stay unfilled.


@final
class Outcome:
    def __init__(
        self, cross: Cross, buys: list[Interest], sells: list[Interest], any_deemed: bool
    ) -> None:
        self.cross = cross
        self.buys = buys  # In no set order: see `allocation.in_places`.
        self.sells = sells
        self.any_deemed = any_deemed
        self.candidates: list[Candidate] = []
        self.step = ""  # The step that left one price: see `ladder.STEPS`.
        self.low = 0  # The threshold range, if it changed the price.
        self.high = 0
        self.chosen = 0  # The price before the deemed-price adjustment.
        self.price = 0  # Zero if nothing trades.
        self.shares = 0
        self.imbalance = 0
        self.market_left = 0  # Market orders left unfilled: above zero buys, below zero sells.
        self.failed_price_tests = False
