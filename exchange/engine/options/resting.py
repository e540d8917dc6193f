"""Where an order is booked and shown, and so which phase it is in: Section 11(a)(iii)."""

from .. import lifecycle
from ..cause import Reason
from ..prices import CENT, MAX_PRICE
from . import booking, reasons
from .series import Series
from .working_order import Phase, WorkingOrder


def binding_away_price(series: Series, working: WorkingOrder) -> int:
    return 0 if working.ignores_away else series.contra(working.order.side).away_price


def rest(series: Series, working: WorkingOrder) -> None:
    """Books what is here at the away price or at its limit, which decides the next phase."""
    order, side = working.order, working.order.side
    if order.routed_shares:
        working.phase = Phase.AWAY
    if not working.tradable or (
        order.routed_shares and (working.immediate or _stays_put(series, working))
    ):
        return
    if working.immediate:
        lifecycle.cancel(series, working.order, reasons.IOC)
        return
    if working.instructions.all_or_none:
        series.side(side).all_or_none[working] = None
    price, away_price = working.reach, binding_away_price(series, working)
    why = None if price == working.limit else reasons.AT_THRESHOLD
    contra = series.best_booked(series.contra(side)) if working.post_only else 0
    if contra and side.reaches(price, contra):
        price, why = contra - side.sign * CENT, reasons.BEHIND_BOOK
    if away_price and side.reaches(price, away_price):
        price, why = away_price, reasons.SLID
    if (fault := _cannot_rest(working, price, why)) is not None:
        lifecycle.cancel(series, working.order, fault)
    elif why is reasons.SLID:
        _rest_at_away_price(series, working, price)
    else:
        _rest_at_own_price(series, working, price, why)


def _stays_put(series: Series, working: WorkingOrder) -> bool:
    """Says whether booked contracts keep their price and priority while others are routed."""
    order, away_price = working.order, binding_away_price(series, working)
    entry = order.entry
    whole = entry is not None and entry.shares == working.tradable
    return whole and away_price > 0 and order.side.reaches(order.ranked, away_price)


def _cannot_rest(working: WorkingOrder, price: int, why: Reason | None) -> Reason | None:
    port, asks = working.order.port, working.instructions.cancel_post_only
    if why is reasons.BEHIND_BOOK and (asks or port.cancel_post_only_for_own_quote):
        return reasons.POST_ONLY_BOOK
    if why is reasons.SLID and working.post_only and (asks or port.cancel_post_only_for_away_quote):
        return reasons.POST_ONLY_AWAY
    unpriced = why is reasons.AT_THRESHOLD and not working.threshold  # A market order.
    return reasons.NO_VALID_PRICE if unpriced or not 0 < price <= MAX_PRICE else None


def _rest_at_away_price(series: Series, working: WorkingOrder, price: int) -> None:
    """(A), (B)(4): shown one tick away, but a routable order joins a lock that exists already."""
    order, side = working.order, working.order.side
    routable = working.may_route or order.routed_shares > 0
    shown, why = series.ticks.one_worse(side, price), reasons.SLID
    if routable and series.buy.away_price == series.sell.away_price:
        shown, why = series.ticks.displayed(side, price), reasons.JOINS_LOCK
    hidden = working.instructions.all_or_none
    news = booking.book(series, working, price, 0 if hidden else shown, why)
    series.side(side).followers.add(working)
    if order.routed_shares:
        return
    working.phase = Phase.TIMER if routable else Phase.SLID
    if routable and working.timer is None:
        start_route_timer(series, working)
        news = True
    if news and not hidden:
        expose(series, working)


def _rest_at_own_price(
    series: Series, working: WorkingOrder, price: int, why: Reason | None
) -> None:
    """(B)(3), (C)(3): a Price Improving order is booked at its limit, and shown on a tick."""
    order, side = working.order, working.order.side
    shown = 0 if working.instructions.all_or_none else series.ticks.displayed(side, price)
    series.stop_timer(working)
    booking.book(series, working, price, shown, why)
    series.side(side).followers.discard(working)
    if why is None and not working.routing.watches:
        working.may_route = False  # (B)(5)
    if order.routed_shares:
        return
    working.phase = Phase.PAUSED if why is reasons.AT_THRESHOLD else Phase.AT_LIMIT
    if working.phase is Phase.PAUSED:
        working.pauses += 1
        booking.start_timer(series, working, series.market.settings.trade_range_pause_ns)


def start_route_timer(series: Series, working: WorkingOrder) -> None:
    booking.start_timer(series, working, series.market.settings.route_timer_ns)
    lifecycle.note(series, working.order, reasons.ROUTE_TIMER)


def expose(series: Series, working: WorkingOrder) -> None:
    """Publishes price, size and side, on BX and Phlx alone: note 8 of the filing."""
    if series.rules.exposes:
        market, side, price = series.market, working.order.side, binding_away_price(series, working)
        series.exposure = side, working.tradable, price
        auction, capacity = market.next_serial(), working.capacity
        series.feed.exposed(
            market.now_ns, series.listing, auction, side, working.tradable, price, capacity
        )
