"""Publishing the indicator for every stock, on the timetable, before the open and the close."""

from functools import partial
from typing import Final

from ...market import Market
from ...terms import Cross
from ...times import MILLISECOND, SECOND
from ..stock import Stock
from . import indicator, timetable

# A round goes out in slices with time between them, so that orders are served meanwhile.
_SLICE: Final = 100
_SLICE_GAP_NS: Final = 5 * MILLISECOND


def schedule(market: Market, stocks: list[Stock], cross: Cross) -> None:
    """Sets the indicators' timers. `stocks` is the engine's list, so later listings join in."""
    due_ns = timetable.early_indicator_ns(market, cross)
    while due_ns < market.now_ns:
        due_ns = _next_ns(market, cross, due_ns)
    _set(market, stocks, cross, due_ns)


def _next_ns(market: Market, cross: Cross, due_ns: int) -> int:
    if due_ns >= timetable.cross_ns(market, cross):
        return market.now_ns
    return due_ns + (SECOND if due_ns >= timetable.indicator_ns(market, cross) else 10 * SECOND)


def _set(market: Market, stocks: list[Stock], cross: Cross, due_ns: int) -> None:
    if due_ns < timetable.cross_ns(market, cross):
        market.wheel.set(due_ns, partial(_publish, market, stocks, cross, due_ns, 0))


def _publish(market: Market, stocks: list[Stock], cross: Cross, round_ns: int, first: int) -> None:
    full_ns = timetable.indicator_ns(market, cross)
    limits_late_orders = round_ns == full_ns or (
        cross is Cross.CLOSING and round_ns == timetable.early_indicator_ns(market, cross)
    )
    for stock in stocks[first : first + _SLICE]:
        if stock.halt is not None or stock.auction.recorded:
            continue  # It has its own indicator: in a halt, once quoting resumes.
        known = indicator.current(stock, cross)
        if limits_late_orders and known.paired:
            stock.auction.references.append(known)
        shown = known if round_ns >= full_ns else indicator.early(known)
        market.feed.imbalance(market.now_ns, stock.listing, shown)
    if first + _SLICE < len(stocks):
        gap_ns = min(_SLICE_GAP_NS, SECOND // 2 * _SLICE // len(stocks))
        rest = partial(_publish, market, stocks, cross, round_ns, first + _SLICE)
        market.wheel.set(market.now_ns + gap_ns, rest)
    else:
        _set(market, stocks, cross, _next_ns(market, cross, round_ns))
