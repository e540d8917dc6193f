"""DNR, SEEK, SRCH and FIND as one state machine: Chapter VI, Section 11, SR-NASDAQ-2019-077.

`_TRANSITIONS`, at the end, gives the action for each phase and event. A pair that it leaves out
changes nothing. The strategies differ only by the three switches of `rules.Routing`.

No chain of events at one instant is endless. An order routes only when it arrives, when the series
opens and when its timer ends. An answer never routes it again, whatever the venue did: at most it
starts a timer, and a timer always takes time. A timer starts again only while the order is
marketable away or has pauses left, and the close stops them all.
"""

from collections.abc import Callable
from enum import IntEnum, auto
from typing import Final

from .. import lifecycle
from ..prices import CENT, MAX_PRICE
from ..side import SELL
from . import away_markets, booking, matching, reasons, resting
from .series import Series
from .working_order import Phase, WorkingOrder, priority


class Event(IntEnum):
    ARRIVES = auto()
    OPENS = auto()  # An Opening Cross has just been held.
    AWAY_WORSENS = auto()  # The away price has moved beyond its booked price, or is gone.
    AWAY_LOCKS = auto()  # An away market locks or crosses it.
    TIMER_ENDS = auto()
    RETURNS = auto()  # A route has been answered.


def handle(series: Series, working: WorkingOrder, event: Event) -> None:
    action = _TRANSITIONS.get((working.phase, event))
    if action is not None:
        action(series, working)


def end_timers(series: Series, first: WorkingOrder) -> None:
    """Timers that end together act in price/time order, whichever was set first."""
    due = {first: None}
    for working in series.side(first.order.side).timed:
        if working.timer is None or working.timer.due_ns > series.market.now_ns:
            break
        due[working] = None
    for working in sorted(due, key=priority):
        series.stop_timer(working)
        handle(series, working, Event.TIMER_ENDS)
    series.run_to_completion(series, None)


def _marketable_away(series: Series, working: WorkingOrder) -> bool:
    away_price = resting.binding_away_price(series, working)
    return away_price > 0 and working.order.side.reaches(working.reach, away_price)


def check_book(series: Series, working: WorkingOrder) -> None:
    """(B)(4): the book is checked up to the price at which the order would be sent away."""
    away_price = resting.binding_away_price(series, working)
    matching.sweep(series, working, working.order.side.worst(working.reach, away_price))


def _arrive(series: Series, working: WorkingOrder) -> None:
    """(B)(2), (C)(2): the book at the same or a better price, and then away at once."""
    if series.is_open:
        _begin(series, working, 0, series.rules.routes_at_once)
    else:
        booking.queue(series, working)


def _open(series: Series, working: WorkingOrder) -> None:
    """(B)(1), (C)(1). Even a SEEK that had been booked at its limit may route again: (B)(5)."""
    series.side(working.order.side).queued.count(working, 0)
    working.phase = Phase.NEW
    _begin(series, working, series.cross[1], True)


def _begin(series: Series, working: WorkingOrder, opening_price: int, at_once: bool) -> None:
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
    _trade_and_rest(series, working, at_once)
    working.ignores_away = False


def _set_threshold(series: Series, working: WorkingOrder, reference: int) -> None:
    amount = series.market.settings.trade_range
    threshold = min(max(reference + amount * working.order.side.sign, CENT), MAX_PRICE)
    working.threshold = threshold if reference and amount else 0


def _trade_and_rest(series: Series, working: WorkingOrder, route_now: bool) -> None:
    check_book(series, working)
    if route_now and working.may_route and working.tradable and _marketable_away(series, working):
        working.may_route = working.routing.retries
        away_markets.route(series, working)
    resting.rest(series, working)


def _route(series: Series, working: WorkingOrder) -> None:
    """(B)(4), (C)(4): at the end of a Route Timer, what is eligible is routed."""
    _trade_and_rest(series, working, True)


def _reprice(series: Series, working: WorkingOrder) -> None:
    """(A), (B)(3) and (B)(4): the book up to the next away price, and then rest."""
    _trade_and_rest(series, working, False)


def _watch(series: Series, working: WorkingOrder) -> None:
    """(C)(5): a SRCH keeps its price and place under a timer. (B)(5): a SEEK is now a DNR."""
    if working.routing.watches:
        working.phase = Phase.LOCKED
        series.side(working.order.side).followers.changed(working)
        resting.start_route_timer(series, working)
        resting.expose(series, working)


def _route_from_limit(series: Series, working: WorkingOrder) -> None:
    if not _marketable_away(series, working):
        working.phase = Phase.AT_LIMIT
        series.side(working.order.side).followers.changed(working)
        return
    away_markets.route(series, working)
    if working.order.routed_shares:
        working.phase = Phase.AWAY
    else:
        _watch(series, working)


def _end_pause(series: Series, working: WorkingOrder) -> None:
    """Section 10(7): the range is drawn again from its edge, a limited number of times."""
    if working.pauses >= series.market.settings.trade_range_pauses:
        lifecycle.cancel(series, working.order, reasons.OUT_OF_RANGE)
    else:
        _set_threshold(series, working, working.threshold)
        _trade_and_rest(series, working, series.rules.routes_at_once)


_TRANSITIONS: Final[dict[tuple[Phase, Event], Callable[[Series, WorkingOrder], None]]] = {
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
