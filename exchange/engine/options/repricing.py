"""What a change in the ABBO does to the book. Only the orders that depend on it are visited."""

from ..order import BookEntry
from ..prices import CENT
from . import booking, matching, routing
from .followers import FIRST_KEY, LAST_KEY
from .routing import Event
from .series import Series, SeriesSide
from .working_order import Phase, WorkingOrder, priority


def reprice(series: Series, returned: WorkingOrder | None) -> None:
    """Reprices what the ABBO has freed. `returned` has had a route answered, and takes its turn."""
    moved, series.away_moved = series.away_moved, False
    turns: list[tuple[int, SeriesSide, dict[int, WorkingOrder]]] = []
    for own in (series.buy, series.sell):
        followers = own.followers
        first: WorkingOrder | None = None
        due: dict[int, WorkingOrder] = {}
        if moved:
            _give_way(series, own)
            due, first = followers.freed_by(series.contra(own.side).away_price), followers.first()
        if returned is not None and returned.order.side is own.side:
            due[followers.key(returned)] = returned
            first = min(first or returned, returned, key=priority)
        if first is not None:  # The older of the two sides' best goes first, even if it stays put.
            turns.append((first.order.stamp, own, due))
    for _, own, due in sorted(turns, key=lambda turn: turn[0]):
        post_only, start = moved and own.followers.has_post_only, FIRST_KEY
        for key in sorted(due):
            if post_only:
                _advance_post_only(series, own, start, key)
                start = key + 1
            if due[key] is returned:
                routing.handle(series, due[key], Event.RETURNS)
            _advance(series, due[key])
        if post_only:
            _advance_post_only(series, own, start, LAST_KEY)


def _advance_post_only(series: Series, own: SeriesSide, start: int, end: int) -> None:
    """Advances the Post-Only Orders that had given way, unless a cent behind a contra order."""
    contra = series.contra(own.side)
    while True:
        booked = series.best_booked(contra)
        blocked = booked and booked - own.side.sign * CENT
        node = own.followers.next_post_only(start, end, contra.away_price, blocked)
        if node is None:
            return
        _advance(series, node.working)
        start = node.key + 1


def trade_price(entry: BookEntry, away_price: int) -> int:
    """Section 11(a)(iii)(A): the away price, even where it locks the shown price.

    Where it crosses the shown price, the previous away price stands.
    """
    side = entry.order.side
    if away_price and entry.shown and side.better(entry.shown, away_price):
        return entry.ranked
    return side.worst(entry.order.ranked, away_price)


def _give_way(series: Series, own: SeriesSide) -> None:
    """Stops the orders that the away market has reached from trading through it."""
    away_price = series.contra(own.side).away_price
    if not away_price:
        return
    locked = sorted(own.followers.locked_by(away_price), key=_place_on_book)
    # In time order, each is queued straight behind the last.
    for working in sorted(own.followers.passed_by(away_price), key=lambda one: one.order.stamp):
        entry = working.order.entry
        assert entry is not None
        booking.requeue(series, entry, trade_price(entry, away_price))
        own.followers.add(working)
    for working in locked:
        routing.handle(series, working, Event.AWAY_LOCKS)


def _place_on_book(working: WorkingOrder) -> tuple[int, bool, int]:
    entry = working.order.entry
    assert entry is not None
    return working.order.side.beyond(0, entry.ranked), entry.shown != entry.ranked, entry.stamp


def _advance(series: Series, working: WorkingOrder) -> None:
    order, side = working.order, working.order.side
    away_price = series.contra(side).away_price
    if order.entry is not None and (not away_price or side.better(away_price, order.ranked)):
        routing.handle(series, working, Event.AWAY_WORSENS)
    entry = order.entry
    if entry is None:
        return
    price = trade_price(entry, away_price)
    if price != entry.ranked:
        _restore_price(series, working, price)
    entry = order.entry
    held_back = working.phase in (Phase.SLID, Phase.TIMER, Phase.AWAY)
    if entry is not None and entry.ranked == order.ranked and not held_back:
        series.side(side).followers.discard(working)


def _restore_price(series: Series, working: WorkingOrder, price: int) -> None:
    """Moves up an order that had given way. It trades with any that it now locks or crosses."""
    side = working.order.side
    matching.sweep(series, working, price)
    contra = series.best_booked(series.contra(side)) if working.post_only else 0
    entry = working.order.entry
    if entry is not None:
        booking.requeue(series, entry, side.worst(price, contra and contra - side.sign * CENT))
