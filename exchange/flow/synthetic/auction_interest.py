"""Orders for the Opening and Closing Crosses: an imbalance builds, and then is partly offset."""

from dataclasses import dataclass
from random import Random
from typing import Final, final

from ...engine.equities.crosses import timetable
from ...engine.market import Market
from ...engine.side import BUY, SELL, Side
from ...engine.terms import Cross, OrderType
from ...engine.times import MINUTE, SECOND

_TYPES: Final = {
    Cross.OPENING: (OrderType.MOO, OrderType.LOO, OrderType.OIO),
    Cross.CLOSING: (OrderType.MOC, OrderType.LOC, OrderType.IO),
}
_ORDERS: Final = 12  # Of each kind.


@final
@dataclass(frozen=True)
class PlannedOrder:
    time_ns: int
    type: OrderType
    side: Side
    shares: int
    through_bps: int = 0  # How far its limit is beyond the price at that time.


def plan(market: Market, cross: Cross, shares: int, lot: int, random: Random) -> list[PlannedOrder]:
    """Plans a cross's orders. `shares` is about the total of the heavier side's market orders."""
    at_market, at_limit, imbalance_only = _TYPES[cross]
    cross_ns, cut_off_ns = timetable.cross_ns(market, cross), timetable.indicator_ns(market, cross)
    heavy = random.choice((BUY, SELL))
    excess = shares * random.randint(30, 60) // 100
    orders = []

    def add(time_ns: int, kind: OrderType, side: Side, total: int, through_bps: int = 0) -> None:
        lots = max(total * random.randint(70, 130) // (100 * _ORDERS * lot), 1)
        orders.append(PlannedOrder(time_ns, kind, side, lots * lot, through_bps))

    def before_cut_off(earliest: int, latest: int) -> int:
        return cut_off_ns - random.randrange(latest * MINUTE + SECOND, earliest * MINUTE)

    for number in range(_ORDERS):
        for side in (heavy, heavy.opposite):
            add(before_cut_off(15, 5), at_market, side, shares - excess)
            # These take up what is left at the end, a little further out each.
            add(before_cut_off(15, 0), at_limit, side, shares, -4 * (number + 4))
        add(before_cut_off(7, 0), at_market, heavy, excess)
        # They come ever faster, so that even the last ten seconds see some.
        left_ns = (cross_ns - cut_off_ns) * (number + 1) ** 2 // (_ORDERS + 1) ** 2
        add(cross_ns - left_ns - SECOND, imbalance_only, heavy.opposite, excess * 2 // 3, 100)
    return sorted(orders, key=lambda planned: planned.time_ns)
