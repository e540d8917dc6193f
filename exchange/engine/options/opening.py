"""The Opening Process, in the morning and after a halt: Chapter VI, Section 8."""

from typing import Final

from .. import lifecycle
from ..events import Indicator
from ..side import BUY, SELL
from ..terms import Liquidity
from ..times import MARKET_OPEN_NS, MINUTE
from . import allocation, booking, reasons, routing
from .instructions import Lifetime
from .opening_price import Auction, Interest, queued
from .series import Series
from .working_order import Phase, WorkingOrder

OPENS_ANYWAY_NS: Final = MARKET_OPEN_NS + 15 * MINUTE
_ENOUGH_VENUES: Final = 2


def may_open(series: Series) -> bool:
    due = series.market.now_ns >= MARKET_OPEN_NS
    return due and not (series.is_open or series.halted or series.closed)


def open_if_ready(series: Series) -> None:
    if not may_open(series) or 0 < series.sell.away_price < series.buy.away_price:
        return
    auction = Auction(series)
    quoting = [one for one in series.quotes.values() if one.bid.price or one.offer.price]
    others_open = len(quoting) >= _ENOUGH_VENUES or series.market.now_ns >= OPENS_ANYWAY_NS
    if auction.valid_width or (others_open and not auction.could_trade):
        run(series, auction)


def cancel_unmarketable(series: Series) -> None:
    """Section 1(g)(2): at 09:30 a held IOC must be marketable, even if the series cannot open."""
    for side in (BUY, SELL):
        contra = queued(series, side.opposite)
        best = side.opposite.best(series.contra(side).away_price, contra[0].reach if contra else 0)
        for working in queued(series, side):
            if working.immediate and not (best and side.reaches(working.reach, best)):
                lifecycle.cancel(series, working.order, reasons.IOC)


def indicate(series: Series, indicator: Indicator) -> None:
    series.auction = series.auction or series.market.next_serial()
    series.indicator = indicator
    series.feed.imbalance(series.market.now_ns, series.listing, series.auction, indicator)


def run(series: Series, auction: Auction) -> None:
    market, indicator = series.market, auction.indicator()
    paired, price = indicator.paired, indicator.reference
    if _will_route(series, auction.buys, paired) or _will_route(series, auction.sells, paired):
        indicate(series, indicator)
    series.cross = paired, price
    if paired:
        match = market.next_match()
        series.last_price = price
        series.feed.crossed(market.now_ns, series.listing, paired, price, match)
        _execute(series, auction.buys, match)
        _execute(series, auction.sells, match)
    declare_open(series)
    _release(series, price)


def declare_open(series: Series) -> None:
    series.is_open = series.has_opened = True
    series.auction = 0
    series.feed.open_state(series.market.now_ns, series.listing, True)


def _will_route(series: Series, interest: Interest, paired: int) -> bool:
    away_price = series.contra(interest.side).away_price
    for working in interest.orders if away_price else []:
        paired -= working.tradable
        if (
            paired < 0
            and working.routing.routes
            and interest.side.reaches(working.reach, away_price)
        ):
            return True
    return False


def _execute(series: Series, interest: Interest, match: int) -> None:
    """Fills one side: market orders, then by price, then by the series' own algorithm."""
    left, price = series.cross
    liquidity = Liquidity.HALT_CROSS if series.has_opened else Liquidity.OPENING_CROSS
    levels: dict[int, list[WorkingOrder]] = {}
    for working in interest.orders:
        levels.setdefault(working.limit, []).append(working)
    for level in levels.values():
        for working, contracts in allocation.share_out(series.listing, level, left):
            lifecycle.fill(series, working.order, contracts, price, liquidity, match)
            left -= contracts


def _release(series: Series, price: int) -> None:
    """Section 8(b)(7): what is left is cancelled, posted or routed, in priority order.

    A side that is priced through the cross goes second, so that it finds the other on the book.
    """
    sides = [side for side in (queued(series, BUY), queued(series, SELL)) if side]
    sides.sort(key=lambda side: (_through(side[0], price), side[0].order.stamp))
    left = [working for side in sides for working in side]
    left += [working for working in series.working.values() if working.phase is Phase.AWAY]
    for working in sorted(left, key=lambda working: working.post_only):
        if working.instructions.lifetime is Lifetime.OPG:
            lifecycle.cancel(series, working.order, reasons.CROSS_LEFTOVER)
        else:
            routing.handle(series, working, routing.Event.OPENS)


def _through(working: WorkingOrder, price: int) -> bool:
    return working.order.side.better(working.reach, price) if price else not working.limit


def suspend(series: Series) -> None:
    """Takes every order off the book and stops its timer, at a halt or the close."""
    if not series.is_open:
        return
    series.is_open = False
    series.feed.open_state(series.market.now_ns, series.listing, False)
    for working in list(series.working.values()):
        if working.phase is Phase.AWAY:
            series.withdraw(working)
        elif working.phase not in (Phase.QUEUED, Phase.WAITING):
            booking.queue(series, working)
