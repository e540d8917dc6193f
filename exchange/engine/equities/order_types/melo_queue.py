"""One side's M-ELOs that have served their holding period, and which of them may match."""

from collections import OrderedDict
from typing import final

from ...order import Order
from ...order_heap import OrderHeap
from ...terms import MAX_SHARES


@final
class MeloQueue:
    """Eligible M-ELOs. One is tried against earlier ones again only if the outcome could differ."""

    def __init__(self) -> None:
        self.contra = self
        self.orders: dict[Order, None] = {}  # In the order that they became eligible.
        # Those willing at the midpoint. Unlike a dict, these find their first in one step.
        self.willing: OrderedDict[Order, None] = OrderedDict()
        self.with_book: OrderedDict[Order, None] = OrderedDict()  # The M-ELO+CBs among them.
        self.least_minimum = MAX_SHARES  # Bounds on the willing ones.
        self.largest = 0
        self.untried = OrderHeap()
        self.unmet: dict[Order, None] = {}  # A minimum kept them from a match.
        self.crowded_out: dict[Order, None] = {}  # So did the shares that stood first in line.

    def clear_willing(self) -> None:
        self.willing.clear()
        self.with_book.clear()
        self.unmet.clear()
        self.crowded_out.clear()
        self.least_minimum, self.largest, self.untried = MAX_SHARES, 0, OrderHeap()

    def add_willing(self, order: Order) -> None:
        self.willing[order] = None
        if order.attributes.continuous_book:
            self.with_book[order] = None
        self.least_minimum = min(self.least_minimum, order.minimum)
        self.largest = max(self.largest, order.open)

    def shrunk(self, order: Order) -> None:
        if order not in self.willing:
            return
        self.least_minimum = min(self.least_minimum, order.minimum)
        self.untried.add(order, 0)
        self.contra.try_again(self.contra.crowded_out)
        if order.minimum < order.attributes.minimum:
            self.contra.try_again(self.contra.unmet)

    def discard(self, order: Order) -> None:
        self.orders.pop(order, None)
        if order in self.willing:
            del self.willing[order]
            self.with_book.pop(order, None)
            self.unmet.pop(order, None)
            self.crowded_out.pop(order, None)
            self.untried.discard(order)
            self.contra.try_again(self.contra.crowded_out)

    def try_again(self, orders: dict[Order, None]) -> None:
        for order in orders:
            self.untried.add(order, 0)
        orders.clear()
