"""Trading with the book, best price first, at the resting order's price: Chapter VI, Section 10."""

from typing import Final

from .. import lifecycle
from ..level import Level
from ..terms import Liquidity
from . import allocation, reasons
from .allocation import Allotment
from .order_tree import ANY
from .series import Series
from .working_order import WorkingOrder

# Orders that a taker may look at and not trade with, before it uses `Depth`.
_SHORT_WALK: Final = 32


def sweep(series: Series, taker: WorkingOrder, reach: int) -> None:
    """Takes all it may up to `reach`, or nothing if that is less than it insists on."""
    order = taker.order
    contra = series.contra(order.side)
    best = contra.book.best()
    if best is None or taker.post_only or not order.side.reaches(reach, best.price):
        return
    own: list[WorkingOrder] = []
    least = taker.tradable if taker.instructions.all_or_none else order.minimum
    allotted = None if contra.all_or_none else _from_the_front(series, taker, reach, least, own)
    if allotted is None:
        own.clear()
        allotted = contra.depth.allot(taker, reach, least, own)
    for resting in own:
        lifecycle.acknowledge(series, order)
        lifecycle.cancel(series, resting.order, reasons.SELF_MATCH)
    cross_number = 0
    for resting, contracts in allotted:
        match = series.market.next_match()
        cross_number = cross_number or match
        _trade(series, taker, resting, contracts, cross_number, match)


def _from_the_front(
    series: Series, taker: WorkingOrder, reach: int, least: int, own: list[WorkingOrder]
) -> list[Allotment] | None:
    """A taker's fills by a walk, or None if it is long. A market maker's own go to `own`."""
    side, wanted = taker.order.side, taker.tradable
    pro_rata = series.listing.allocation == "pro-rata"
    steps = _SHORT_WALK if least or pro_rata else ANY
    allotted: list[Allotment] = []
    for level in reversed(series.contra(side).book.levels):
        if not wanted or not side.reaches(reach, level.price):
            break
        queue = _queue(series, level, taker, ANY if pro_rata else wanted, steps - len(own), own)
        steps -= len(queue)
        if steps <= len(own):
            return None
        shares = allocation.share_out(series.listing, queue, wanted)
        wanted -= allocation.total(shares)
        allotted += shares
    if taker.tradable - wanted < least:
        own.clear()
        return []
    return allotted


def _queue(
    series: Series,
    level: Level,
    taker: WorkingOrder,
    wanted: int,
    steps: int,
    own: list[WorkingOrder],
) -> list[WorkingOrder]:
    """The level in time order, as far as `wanted` contracts or `steps` orders.

    The shared book queues displayed entries before the others, but here display earns nothing.
    """
    first_hidden, firm = level.first_hidden(), taker.market_maker
    displayed, hidden = level.first, first_hidden
    queue = []
    while wanted > 0 and steps > 0:
        if displayed is first_hidden:
            displayed = None
        if displayed is not None and (hidden is None or displayed.stamp < hidden.stamp):
            entry, displayed = displayed, displayed.behind
        elif hidden is not None:
            entry, hidden = hidden, hidden.behind
        else:
            break
        steps -= 1
        resting = series.working[entry.order]
        if firm is not None and resting.market_maker == firm:
            own.append(resting)
        else:
            queue.append(resting)
            wanted -= entry.shares
    return queue


def _trade(
    series: Series,
    taker: WorkingOrder,
    resting: WorkingOrder,
    shares: int,
    cross_number: int,
    match: int,
) -> None:
    entry, now_ns, listing = resting.order.entry, series.market.now_ns, series.listing
    assert entry is not None
    price = series.last_price = entry.ranked
    lifecycle.acknowledge(series, taker.order)
    series.publish_pending_delete()
    series.shrink(entry, shares)
    if entry.shown:
        series.feed.executed(now_ns, listing, entry, shares, price, cross_number, match)
    else:
        side = resting.order.side
        series.feed.hidden_trade(now_ns, listing, side, shares, price, cross_number, match)
    added = Liquidity.ADDED if entry.shown else Liquidity.ADDED_HIDDEN
    lifecycle.fill(series, resting.order, shares, price, added, match)
    lifecycle.fill(series, taker.order, shares, price, Liquidity.REMOVED, match)
