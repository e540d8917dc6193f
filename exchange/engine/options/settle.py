"""What follows every input to a series, until nothing more is due at this instant."""

from exchange.engine.options import amend, following, lifecycle, opening, reasons, routing
from exchange.engine.options.series import Series, SeriesSide
from exchange.engine.options.working import Phase, Working
from exchange.engine.watchdog import Watchdog


def settle(series: Series, returned: Working | None) -> None:
    """`returned` is an order that has just had a route answered."""
    if returned is not None and not returned.order.away:
        _come_home(series, returned)
    if not series.is_open:
        opening.open_if_ready(series)
        return
    if series.away_moved or returned is not None:
        following.follow(series, returned)
    if series.buy.all_or_none or series.sell.all_or_none:
        # It ends, for each pass fills an order, and none is entered meanwhile.
        watchdog = Watchdog("the filling of All-or-None orders")
        while _fill_all_or_none(series, series.buy) or _fill_all_or_none(series, series.sell):
            watchdog.count(series.market.progress, 0)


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
    if not own.all_or_none:
        return False
    contra, leaders = series.contra(own.side), own.depth.leaders()
    largest = 0 if leaders.root is None else leaders.root.largest
    node = leaders.first()
    while node is not None:
        working, piece = node.working, node.working.order.piece
        assert piece is not None
        most = contra.depth.most_for(largest, own.side.worst(piece.ranked, contra.away))
        if node.size <= most:
            routing.check_book(series, working)
            if working.phase is Phase.DONE:
                return True
        node = leaders.first_from(node.key + 1, most)  # Those behind it reach no further.
    return False
