"""What a stock remembers about its crosses, its price bands and its halt."""

from collections import deque
from typing import final

from ...events import ActionReason, Indicator
from ...order import Order
from ...side import Side
from ...timer_wheel import Timer
from ..crosses.outcome import Outcome


@final
class Auction:
    def __init__(self) -> None:
        self.indicator: Indicator | None = None  # The latest one worked out.
        self.indicator_version = -1
        self.recorded = False  # A recorded day gives its indicators, and times its crosses.
        self.references: list[Indicator] = []  # Those that limit a late LOC or LOO.
        self.outcome: Outcome | None = None  # The latest cross, and why.


@final
class SecondOfTrades:
    def __init__(self, start_ns: int) -> None:
        self.start_ns = start_ns
        self.total = 0  # Of their prices.
        self.count = 0


@final
class Bands:
    def __init__(self) -> None:
        self.reference = 0
        self.since_ns = 0
        self.seconds: list[SecondOfTrades] = []  # Of the last five minutes, oldest first.
        self.total = 0
        self.count = 0
        self.stale = False  # A trade has come since the reference was last tested.
        self.timer: Timer | None = None
        self.limit_state: Timer | None = None


@final
class Halt:
    def __init__(self, reason: ActionReason, bid: int, offer: int, national_bid: int) -> None:
        self.reason = reason
        self.bid = bid  # The quotes as they were before the halt.
        self.offer = offer
        self.national_bid = national_bid
        self.entered: dict[Order, None] = {}  # On the book without their entry checks.
        self.timer: Timer | None = None
        self.ends_ns = 0  # Of the display-only period, or zero before it begins.
        self.extensions = 0
        self.prices: deque[int] = deque(maxlen=16)  # One a second.
        self.reference = 0  # With the collars; zero if there are none.
        self.upper = 0
        self.lower = 0
        self.pressed: Side | None = None  # The side whose collar moved last.
