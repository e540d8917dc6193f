"""On Phlx, a resting All-or-None takes the book as soon as there is enough on it."""

from ..watchdog import Watchdog
from . import routing
from .order_tree import key_after, price_of
from .series import Series, SeriesSide
from .working_order import Phase, WorkingOrder


def fill_resting(series: Series) -> None:
    """Fills all that can be. It ends, for each pass fills an order, and none enters meanwhile."""
    watchdog = Watchdog("the filling of All-or-None orders")
    while _fill_first(series, series.buy) or _fill_first(series, series.sell):
        watchdog.count(series.market.progress, 0)


def _fill_first(series: Series, own: SeriesSide) -> bool:
    """Fills one. One that has failed is tried again only after a change within its reach."""
    if not own.all_or_none:
        return False
    contra = series.contra(own.side)
    changed = contra.depth.best_change()
    if contra.away_price != own.away_when_tried:
        changed = contra.side.best(changed, own.away_when_tried)
    if changed and _retry(series, own, key_after(own.side, changed)):
        return True
    contra.depth.clear_changes()
    own.away_when_tried = contra.away_price
    while (working := own.depth.take_untried()) is not None:
        if _fills(series, working):
            return True
    return False


def _retry(series: Series, own: SeriesSide, end: int) -> bool:
    contra, leaders = series.contra(own.side), own.depth.leaders()
    largest = 0 if leaders.root is None else leaders.root.largest
    node = leaders.first()
    while node is not None and node.key < end:
        most = contra.depth.most_for(largest, own.side.worst(price_of(node.key), contra.away_price))
        if node.size <= most and _fills(series, node.working):
            return True
        node = leaders.first_from(node.key + 1, most)  # Those behind it reach no further.
    return False


def _fills(series: Series, working: WorkingOrder) -> bool:
    routing.check_book(series, working)
    return working.phase is Phase.DONE
