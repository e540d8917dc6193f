"""What follows every input to a series, until nothing more is due at this instant."""

from exchange.engine.options import amend, following, lifecycle, opening, reasons, routing
from exchange.engine.options.series import Series, SeriesSide
from exchange.engine.options.working import Phase, Working, priority


def settle(series: Series, returned: Working | None) -> None:
    """`returned` is an order that has just had a route answered."""
    if returned is not None and not returned.order.away:
        _come_home(series, returned)
    if not series.is_open:
        opening.open_if_ready(series)
        return
    if series.away_moved or returned is not None:
        following.follow(series, returned)
    while _fill_all_or_none(series, series.buy) or _fill_all_or_none(series, series.sell):
        pass


def _come_home(series: Series, working: Working) -> None:
    if series.is_open and working.replacement is not None and not working.cap:
        following.follow(series, None)  # The replacement is a new order, so it comes after these.
    amend.settle_return(series, working)
    if working.phase is not Phase.AWAY or series.is_open:
        return
    if working.immediate:
        lifecycle.cancel(series, working, reasons.IOC)
    else:
        lifecycle.queue(series, working)


def _fill_all_or_none(series: Series, own: SeriesSide) -> bool:
    """A resting All-or-None takes the book as soon as there is enough on it."""
    if own.all_or_none:
        for working in sorted(own.all_or_none, key=priority):
            routing.check_book(series, working)
            if working.phase is Phase.DONE:
                return True
    return False
