"""A live options order: where it stands, and what is remembered of it."""

from enum import IntEnum, auto
from typing import Final, final

from ..order import Order
from ..terms import MAX_SHARES, OrderType, TimeInForce
from ..timer_wheel import Timer
from .instructions import Capacity, Instructions
from .rules import DNR, ROUTINGS, Rules

UNCAPPED: Final = MAX_SHARES


class Phase(IntEnum):
    NEW = auto()
    WAITING = auto()  # A WAIT order in its second.
    QUEUED = auto()  # Off the book until an Opening Process.
    AT_LIMIT = auto()
    SLID = auto()  # Booked at the away price and shown a tick from it.
    TIMER = auto()  # Priced as SLID, under a Route Timer.
    LOCKED = auto()  # A SRCH at its limit, under a Route Timer.
    AWAY = auto()  # Some contracts are at other venues. The others stay on the book.
    PAUSED = auto()  # At the edge of the Acceptable Trade Range.
    DONE = auto()


@final
class WorkingOrder:
    """A live options order. `order.ranked` is its booked price; its entry has its trade price."""

    def __init__(self, order: Order, instructions: Instructions, rules: Rules) -> None:
        terms, all_or_none = order.attributes, instructions.all_or_none
        self.order = order
        self.instructions = instructions
        self.capacity = instructions.capacity or (
            Capacity.MARKET_MAKER if order.port.market_maker else Capacity.FIRM
        )
        # The firm, if it is a market maker's order.
        self.market_maker = order.firm if self.capacity is Capacity.MARKET_MAKER else None
        self.limit = order.limit  # Zero for a market order.
        self.post_only = order.type is OrderType.POST_ONLY
        self.immediate = (
            order.time_in_force is TimeInForce.IOC
            or terms.minimum > 0
            or (all_or_none and not rules.all_or_none_rests)
        )
        # Section 11(a): only an order "with no other contingencies" routes.
        contingent = all_or_none or terms.minimum > 0 or terms.iso or self.post_only
        self.routing = DNR if contingent else ROUTINGS.get(terms.route, DNR)
        self.may_route = False
        self.ignores_away = terms.iso  # Only while it arrives.
        self.phase = Phase.NEW
        self.timer: Timer | None = None
        self.threshold = 0  # Of the Acceptable Trade Range.
        self.pauses = 0
        self.told = order.limit  # The price that its owner last heard.
        self.published = False  # Its reference has been on the feed.
        self.cap = UNCAPPED  # The total, fills included, that a pending change lets it reach.

    @property
    def tradable(self) -> int:
        """The contracts that may trade on this exchange now."""
        order = self.order
        return max(min(order.open, self.cap - order.spent) - order.routed_shares, 0)

    @property
    def joins_cross(self) -> bool:
        return not (self.post_only or self.instructions.all_or_none)

    @property
    def reach(self) -> int:
        """Its limit, within the Acceptable Trade Range."""
        side = self.order.side
        return side.worst(self.limit or side.unlimited, self.threshold)


def priority(working: WorkingOrder) -> tuple[int, int]:
    """A sort key within one side: best price, then earliest. Those off the book come last."""
    order = working.order
    entry = order.entry
    return (1 << 40 if entry is None else -entry.ranked * order.side.sign), order.stamp
