"""Trading with the book, best price first, at the resting order's price: Chapter VI, Section 10."""

from exchange.engine.book import Level
from exchange.engine.options import allocation, lifecycle, reasons
from exchange.engine.options.allocation import Allotment
from exchange.engine.options.instructions import Capacity
from exchange.engine.options.series import Series
from exchange.engine.options.working import Working
from exchange.engine.terms import Liquidity


def sweep(series: Series, taker: Working, reach: int) -> None:
    """Takes all it may up to `reach`, or nothing if that is less than it insists on."""
    order = taker.order
    book = series.contra(order.side).book
    best = book.best()
    if best is None or taker.post_only or not order.side.reaches(reach, best.price):
        return
    wanted = taker.here
    allotted: list[Allotment] = []
    own: list[Working] = []
    for level in book.better_than(reach + order.side.sign):
        if not wanted:
            break
        queue = _queue(series, level, taker, wanted, own)
        shares = allocation.share_out(series.listing, queue, wanted)
        wanted -= allocation.total(shares)
        allotted += shares
    least = taker.here if taker.instructions.all_or_none else order.minimum
    if taker.here - wanted < least:
        return
    for resting in own:
        lifecycle.acknowledge(series, order)
        lifecycle.cancel(series, resting, reasons.SELF_MATCH)
    cross_number = 0
    for resting, contracts in allotted:
        match = series.market.next_match()
        cross_number = cross_number or match
        _trade(series, taker, resting, contracts, cross_number, match)


def _queue(
    series: Series, level: Level, taker: Working, wanted: int, own: list[Working]
) -> list[Working]:
    """The level in time order, as far as it matters. A market maker's own orders go to `own`.

    The shared book queues displayed pieces before the others, but here display earns nothing.
    """
    whole = series.listing.allocation == "pro-rata"
    first_hidden = level.first_hidden()
    displayed, hidden = level.first, first_hidden
    queue = []
    while whole or wanted > 0:
        if displayed is first_hidden:
            displayed = None
        if displayed is not None and (hidden is None or displayed.stamp < hidden.stamp):
            piece, displayed = displayed, displayed.behind
        elif hidden is not None:
            piece, hidden = hidden, hidden.behind
        else:
            break
        resting = series.working[piece.order]
        if _same_market_maker(taker, resting):
            own.append(resting)
        elif whole or piece.shares <= wanted or not resting.instructions.all_or_none:
            queue.append(resting)
            wanted -= piece.shares
    return queue


def _same_market_maker(one: Working, other: Working) -> bool:
    makers = one.capacity is Capacity.MARKET_MAKER and other.capacity is Capacity.MARKET_MAKER
    return makers and one.order.firm == other.order.firm


def _trade(
    series: Series, taker: Working, resting: Working, shares: int, cross_number: int, match: int
) -> None:
    piece, now_ns, listing = resting.order.piece, series.market.now_ns, series.listing
    assert piece is not None
    price = series.last_price = piece.ranked
    lifecycle.acknowledge(series, taker.order)
    lifecycle.publish_leaving(series)
    lifecycle.shrink(series, piece, shares)
    if piece.shown:
        series.feed.executed(now_ns, listing, piece, shares, price, cross_number, match)
    else:
        side = resting.order.side
        series.feed.hidden_trade(now_ns, listing, side, shares, price, cross_number, match)
    added = Liquidity.ADDED if piece.shown else Liquidity.ADDED_HIDDEN
    lifecycle.fill(series, resting, shares, price, added, match)
    lifecycle.fill(series, taker, shares, price, Liquidity.REMOVED, match)
