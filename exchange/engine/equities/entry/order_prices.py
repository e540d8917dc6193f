"""The prices that an order has at one moment, as `pricing` works them out."""

from typing import final

from mypy_extensions import i64, mypyc_attr

from ...cause import Reason
from ...order import Order


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class Prices:
    def __init__(self, price: i64, changes: i64, national_bid: i64, national_offer: i64) -> None:
        self.wanted = price  # Before away quotes and the book have their say.
        self.bid = price  # What it would pay to go ahead of a displayed order.
        self.reach = price  # It takes resting orders up to here.
        self.ranked = price  # Zero if it has nothing to peg to.
        self.shown = price
        self.reason: Reason | None = None  # Why it is not simply at its limit.
        self.refusal: Reason | None = None  # Why it may not be in the market at all.
        self.slid = False  # An away quote held it back.
        # The stock as it was then.
        self.changes = changes
        self.national_bid = national_bid
        self.national_offer = national_offer

    def move_to(self, price: i64, reason: Reason) -> None:
        self.wanted = self.bid = self.reach = self.ranked = self.shown = price
        self.reason = reason

    def differ_from(self, order: Order) -> bool:
        return self.ranked != order.ranked or self.shown != order.shown
