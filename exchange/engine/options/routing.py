"""DNR, SEEK, SRCH and FIND as one state machine: Chapter VI, Section 11, SR-NASDAQ-2019-077.

`_TRANSITIONS`, at the end, gives the action for each phase and event. A pair that it leaves out
changes nothing. The strategies differ only by the three switches of `rules.Routing`.
"""

from collections.abc import Callable
from enum import IntEnum, auto
from functools import partial
from typing import Final

from exchange.engine.cause import Reason
from exchange.engine.options import away_markets, lifecycle, matching, reasons
from exchange.engine.options.series import Series
from exchange.engine.options.working import Phase, Working, priority
from exchange.engine.prices import CENT, MAX_PRICE
from exchange.engine.side import SELL


class Event(IntEnum):
    ARRIVES = auto()
    OPENS = auto()  # An Opening Cross has just been held.
    AWAY_WORSENS = auto()  # The away price has moved beyond its booked price, or is gone.
    AWAY_LOCKS = auto()  # An away market locks or crosses it.
    TIMER_ENDS = auto()
    RETURNS = auto()  # A route has been answered.


def handle(series: Series, working: Working, event: Event) -> None:
    action = _TRANSITIONS.get((working.phase, event))
    if action is not None:
        action(series, working)


def start_timer(series: Series, working: Working, duration_ns: int) -> None:
    market = series.market
    working.timer = market.wheel.set(market.now_ns + duration_ns, partial(_ring, series, working))
    series.side(working.order.side).timed[working] = None


def _ring(series: Series, first: Working) -> None:
    """Timers that end together act in price/time order, whichever was set first."""
    due = {first: None}
    for working in series.side(first.order.side).timed:
        if working.timer is None or working.timer.due_ns > series.market.now_ns:
            break
        due[working] = None
    for working in sorted(due, key=priority):
        lifecycle.stop_timer(series, working)
        handle(series, working, Event.TIMER_ENDS)
    series.settle(series, None)


def _away(series: Series, working: Working) -> int:
    return 0 if working.ignores_away else series.contra(working.order.side).away


def _marketable_away(series: Series, working: Working) -> bool:
    away = _away(series, working)
    return away > 0 and working.order.side.reaches(working.reach, away)


def check_book(series: Series, working: Working) -> None:
    """(B)(4): the book is checked up to the price at which the order would be sent away."""
    matching.sweep(series, working, working.order.side.worst(working.reach, _away(series, working)))


def _arrive(series: Series, working: Working) -> None:
    """(B)(2), (C)(2): the book at the same or a better price, and then away at once."""
    if series.is_open:
        _begin(series, working, 0, series.rules.routes_at_once)
    else:
        lifecycle.queue(series, working)


def _open(series: Series, working: Working) -> None:
    """(B)(1), (C)(1). Even a SEEK that had been booked at its limit may route again: (B)(5)."""
    _begin(series, working, series.cross[1], True)


def _begin(series: Series, working: Working, opening_price: int, at_once: bool) -> None:
    order = working.order
    if (
        not working.limit
        and order.side is SELL
        and not (series.buy.national or series.buy.book.first())
    ):
        working.limit = working.told = order.ranked = series.ticks.below_break
        lifecycle.note(series, order, reasons.ZERO_BID)
    working.may_route = working.routing.routes and (
        series.rules.ioc_routes or not working.immediate
    )
    working.pauses = 0
    if series.market.settings.trade_range:
        _set_threshold(series, working, opening_price or series.contra(order.side).national)
    _go(series, working, at_once)
    working.ignores_away = False


def _set_threshold(series: Series, working: Working, reference: int) -> None:
    amount = series.market.settings.trade_range
    threshold = min(max(reference + amount * working.order.side.sign, CENT), MAX_PRICE)
    working.threshold = threshold if reference and amount else 0


def _go(series: Series, working: Working, route_now: bool) -> None:
    check_book(series, working)
    if route_now and working.may_route and working.here and _marketable_away(series, working):
        working.may_route = working.routing.retries
        away_markets.route(series, working)
    _rest(series, working)


def _route(series: Series, working: Working) -> None:
    """(B)(4), (C)(4): at the end of a Route Timer, what is eligible is routed."""
    _go(series, working, True)


def _reprice(series: Series, working: Working) -> None:
    """(A), (B)(3) and (B)(4): the book up to the next away price, and then rest."""
    _go(series, working, False)


def _watch(series: Series, working: Working) -> None:
    """(C)(5): a SRCH keeps its price and place under a timer. (B)(5): a SEEK is now a DNR."""
    if working.routing.watches:
        working.phase = Phase.LOCKED
        _start_route_timer(series, working)
        _expose(series, working)


def _route_from_limit(series: Series, working: Working) -> None:
    if not _marketable_away(series, working):
        working.phase = Phase.AT_LIMIT
        return
    away_markets.route(series, working)
    if working.order.away:
        working.phase = Phase.AWAY
    else:
        _watch(series, working)


def _end_pause(series: Series, working: Working) -> None:
    """Section 10(7): the range is drawn again from its edge, a limited number of times."""
    if working.pauses >= series.market.settings.trade_range_pauses:
        lifecycle.cancel(series, working, reasons.OUT_OF_RANGE)
    else:
        _set_threshold(series, working, working.threshold)
        _go(series, working, series.rules.routes_at_once)


def _rest(series: Series, working: Working) -> None:
    """Books what is here at the away price or at its limit, which decides the next phase."""
    order, side = working.order, working.order.side
    if order.away:
        working.phase = Phase.AWAY
    if not working.here or (order.away and (working.immediate or _stays_put(series, working))):
        return
    if working.immediate:
        lifecycle.cancel(series, working, reasons.IOC)
        return
    if working.instructions.all_or_none:
        series.side(side).all_or_none[working] = None
    price, away = working.reach, _away(series, working)
    why = None if price == working.limit else reasons.AT_THRESHOLD
    contra = series.best_booked(series.contra(side)) if working.post_only else 0
    if contra and side.reaches(price, contra):
        price, why = contra - side.sign * CENT, reasons.BEHIND_BOOK
    if away and side.reaches(price, away):
        price, why = away, reasons.SLID
    if (fault := _cannot_rest(working, price, why)) is not None:
        lifecycle.cancel(series, working, fault)
    elif why is reasons.SLID:
        _rest_at_away_price(series, working, price)
    else:
        _rest_at_own_price(series, working, price, why)


def _stays_put(series: Series, working: Working) -> bool:
    """While others are away, booked contracts give up no priority to a better away quote."""
    order, away = working.order, _away(series, working)
    piece = order.piece
    whole = piece is not None and piece.shares == working.here
    return whole and away > 0 and order.side.reaches(order.ranked, away)


def _cannot_rest(working: Working, price: int, why: Reason | None) -> Reason | None:
    port, asks = working.order.port, working.instructions.cancel_post_only
    if why is reasons.BEHIND_BOOK and (asks or port.cancel_post_only_for_own_quote):
        return reasons.POST_ONLY_BOOK
    if why is reasons.SLID and working.post_only and (asks or port.cancel_post_only_for_away_quote):
        return reasons.POST_ONLY_AWAY
    unpriced = why is reasons.AT_THRESHOLD and not working.threshold  # A market order.
    return reasons.NO_VALID_PRICE if unpriced or not 0 < price <= MAX_PRICE else None


def _rest_at_away_price(series: Series, working: Working, price: int) -> None:
    """(A), (B)(4): shown one tick away, but a routable order joins a lock that exists already."""
    order, side = working.order, working.order.side
    routable = working.may_route or order.away > 0
    shown, why = series.ticks.one_worse(side, price), reasons.SLID
    if routable and series.buy.away == series.sell.away:
        shown, why = series.ticks.displayed(side, price), reasons.JOINS_LOCK
    hidden = working.instructions.all_or_none
    news = lifecycle.book(series, working, price, 0 if hidden else shown, why)
    series.side(side).followers[working] = None
    if order.away:
        return
    working.phase = Phase.TIMER if routable else Phase.SLID
    if routable and working.timer is None:
        _start_route_timer(series, working)
        news = True
    if news and not hidden:
        _expose(series, working)


def _rest_at_own_price(series: Series, working: Working, price: int, why: Reason | None) -> None:
    """(B)(3), (C)(3): a Price Improving order is booked at its limit, and shown on a tick."""
    order, side = working.order, working.order.side
    shown = 0 if working.instructions.all_or_none else series.ticks.displayed(side, price)
    lifecycle.stop_timer(series, working)
    lifecycle.book(series, working, price, shown, why)
    series.side(side).followers.pop(working, None)
    if order.away:
        return
    working.phase = Phase.PAUSED if why is reasons.AT_THRESHOLD else Phase.AT_LIMIT
    if working.phase is Phase.PAUSED:
        working.pauses += 1
        start_timer(series, working, series.market.settings.trade_range_pause_ns)


def _start_route_timer(series: Series, working: Working) -> None:
    start_timer(series, working, series.market.settings.route_timer_ns)
    lifecycle.note(series, working.order, reasons.ROUTE_TIMER)


def _expose(series: Series, working: Working) -> None:
    """Note 8 of the filing: price, size and side, on BX and Phlx alone."""
    if series.rules.exposes:
        market, side, price = series.market, working.order.side, _away(series, working)
        series.exposure = side, working.here, price
        auction, capacity = market.next_serial(), working.capacity
        series.feed.exposed(
            market.now_ns, series.listing, auction, side, working.here, price, capacity
        )


_TRANSITIONS: Final[dict[tuple[Phase, Event], Callable[[Series, Working], None]]] = {
    (Phase.NEW, Event.ARRIVES): _arrive,
    (Phase.WAITING, Event.TIMER_ENDS): _arrive,
    (Phase.QUEUED, Event.OPENS): _open,
    (Phase.SLID, Event.AWAY_WORSENS): _reprice,
    (Phase.TIMER, Event.AWAY_WORSENS): _reprice,
    (Phase.TIMER, Event.TIMER_ENDS): _route,
    (Phase.AWAY, Event.AWAY_WORSENS): _reprice,
    (Phase.AWAY, Event.RETURNS): _reprice,
    (Phase.AWAY, Event.OPENS): _reprice,
    (Phase.AT_LIMIT, Event.AWAY_LOCKS): _watch,
    (Phase.LOCKED, Event.TIMER_ENDS): _route_from_limit,
    (Phase.PAUSED, Event.TIMER_ENDS): _end_pause,
}
