"""Trading with the book, best price first, at the resting order's price: Chapter VI, Section 10."""

from exchange.engine.book import BookSide
from exchange.engine.options import lifecycle, reasons
from exchange.engine.options.allocation import Allotment
from exchange.engine.options.series import Series
from exchange.engine.options.working import Working
from exchange.engine.terms import Liquidity


def sweep(series: Series, taker: Working, reach: int) -> None:
    """Takes all it may up to `reach`, or nothing if that is less than it insists on."""
    order = taker.order
    contra = series.contra(order.side)
    best = contra.book.best()
    if best is None or taker.post_only or not order.side.reaches(reach, best.price):
        return
    own: list[Working] = []
    least = taker.here if taker.instructions.all_or_none else order.minimum
    if least or contra.all_or_none or series.listing.allocation == "pro-rata":
        allotted = contra.depth.allot(taker, reach, least, own)
    else:
        allotted = _from_the_front(series, contra.book, taker, reach, own)
    for resting in own:
        lifecycle.acknowledge(series, order)
        lifecycle.cancel(series, resting, reasons.SELF_MATCH)
    cross_number = 0
    for resting, contracts in allotted:
        match = series.market.next_match()
        cross_number = cross_number or match
        _trade(series, taker, resting, contracts, cross_number, match)


def _from_the_front(
    series: Series, book: BookSide, taker: Working, reach: int, own: list[Working]
) -> list[Allotment]:
    """By price and time. A market maker's own orders go to `own`.

    The shared book queues displayed pieces before the others, but here display earns nothing.
    """
    wanted, firm = taker.here, taker.market_maker
    allotted: list[Allotment] = []
    for level in reversed(book.levels):
        if not wanted or not taker.order.side.reaches(reach, level.price):
            break
        first_hidden = level.first_hidden()
        displayed, hidden = level.first, first_hidden
        while wanted:
            if displayed is first_hidden:
                displayed = None
            if displayed is not None and (hidden is None or displayed.stamp < hidden.stamp):
                piece, displayed = displayed, displayed.behind
            elif hidden is not None:
                piece, hidden = hidden, hidden.behind
            else:
                break
            resting = series.working[piece.order]
            if firm is not None and resting.market_maker == firm:
                own.append(resting)
            else:
                contracts = min(piece.shares, wanted)
                allotted.append((resting, contracts))
                wanted -= contracts
    return allotted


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
