"""What a change in the ABBO does to the book. Only the orders that depend on it are visited."""

from ..order import BookEntry
from ..prices import CENT
from . import booking, matching, routing
from .followers import FIRST_KEY, LAST_KEY
from .routing import Event
from .series import Series, SeriesSide
from .working import Phase, Working, priority


def follow(series: Series, returned: Working | None) -> None:
    """`returned` has had a route answered, and takes its turn among the others."""
    moved, series.away_moved = series.away_moved, False
    turns: list[tuple[int, SeriesSide, dict[int, Working]]] = []
    for own in (series.buy, series.sell):
        followers = own.followers
        first: Working | None = None
        due: dict[int, Working] = {}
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
    """Those that had given way, but for any a cent behind a contra order. `start` only rises."""
    contra = series.contra(own.side)
    while True:
        booked = series.best_booked(contra)
        blocked = booked and booked - own.side.sign * CENT
        node = own.followers.next_post_only(start, end, contra.away_price, blocked)
        if node is None:
            return
        _advance(series, node.working)
        start = node.key + 1


def trade_price(entry: BookEntry, away: int) -> int:
    """Section 11(a)(iii)(A): the away price, even where it locks the shown price.

    Where it crosses the shown price, the previous away price stands.
    """
    side = entry.order.side
    if away and entry.shown and side.better(entry.shown, away):
        return entry.ranked
    return side.worst(entry.order.ranked, away)


def _give_way(series: Series, own: SeriesSide) -> None:
    """Before anything trades, orders that the away market has reached stop trading through it."""
    away = series.contra(own.side).away_price
    if not away:
        return
    locked = sorted(own.followers.locked_by(away), key=_place_on_book)
    # In time order, each is queued straight behind the last.
    for working in sorted(own.followers.passed_by(away), key=lambda one: one.order.stamp):
        entry = working.order.entry
        assert entry is not None
        booking.requeue(series, entry, trade_price(entry, away))
        own.followers.add(working)
    for working in locked:
        routing.handle(series, working, Event.AWAY_LOCKS)


def _place_on_book(working: Working) -> tuple[int, bool, int]:
    entry = working.order.entry
    assert entry is not None
    return working.order.side.beyond(0, entry.ranked), entry.shown != entry.ranked, entry.stamp


def _advance(series: Series, working: Working) -> None:
    order, side = working.order, working.order.side
    away = series.contra(side).away_price
    if order.entry is not None and (not away or side.better(away, order.ranked)):
        routing.handle(series, working, Event.AWAY_WORSENS)
    entry = order.entry
    if entry is None:
        return
    price = trade_price(entry, away)
    if price != entry.ranked:
        _recover(series, working, price)
    entry = order.entry
    held_back = working.phase in (Phase.SLID, Phase.TIMER, Phase.AWAY)
    if entry is not None and entry.ranked == order.ranked and not held_back:
        series.side(side).followers.discard(working)


def _recover(series: Series, working: Working, price: int) -> None:
    """It had given way, and now trades at once with any order that it locks or crosses."""
    side = working.order.side
    matching.sweep(series, working, price)
    contra = series.best_booked(series.contra(side)) if working.post_only else 0
    entry = working.order.entry
    if entry is not None:
        booking.requeue(series, entry, side.worst(price, contra and contra - side.sign * CENT))
