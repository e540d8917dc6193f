"""What a change in the ABBO does to the book. Only the orders that depend on it are visited."""

from exchange.engine.options import lifecycle, matching, routing
from exchange.engine.options.routing import Event
from exchange.engine.options.series import Series, SeriesSide
from exchange.engine.options.working import Phase, Working, priority
from exchange.engine.order import Piece
from exchange.engine.prices import CENT


def follow(series: Series, returned: Working | None) -> None:
    """`returned` has had a route answered, and takes its turn among the others."""
    moved, series.away_moved = series.away_moved, False
    turns = []
    for own in (series.buy, series.sell):
        if moved:
            _give_way(series, own)
        due = dict(own.followers) if moved else {}
        if returned is not None and returned.order.side is own.side:
            due[returned] = None
        if due:
            turns.append(sorted(due, key=priority))
    for side in sorted(turns, key=lambda side: side[0].order.stamp):
        for working in side:
            if working is returned:
                routing.handle(series, working, Event.RETURNS)
            _advance(series, working)


def trade_price(piece: Piece, away: int) -> int:
    """Section 11(a)(iii)(A): the away price, even where it locks the shown price.

    Where it crosses the shown price, the previous away price stands.
    """
    side = piece.order.side
    if away and piece.shown and side.better(piece.shown, away):
        return piece.ranked
    return side.worst(piece.order.ranked, away)


def _give_way(series: Series, own: SeriesSide) -> None:
    """Before anything trades, orders that the away market has reached stop trading through it."""
    away = series.contra(own.side).away
    for piece in own.book.pieces_better_than(away - own.side.sign) if away else []:
        working, price = series.working[piece.order], trade_price(piece, away)
        if price != piece.ranked:
            lifecycle.requeue(series, piece, price)
            own.followers[working] = None
        routing.handle(series, working, Event.AWAY_LOCKS)


def _advance(series: Series, working: Working) -> None:
    order, side = working.order, working.order.side
    away = series.contra(side).away
    if order.piece is not None and (not away or side.better(away, order.ranked)):
        routing.handle(series, working, Event.AWAY_WORSENS)
    piece = order.piece
    if piece is None:
        return
    price = trade_price(piece, away)
    if price != piece.ranked:
        _recover(series, working, price)
    piece = order.piece
    held_back = working.phase in (Phase.SLID, Phase.TIMER, Phase.AWAY)
    if piece is not None and piece.ranked == order.ranked and not held_back:
        series.side(side).followers.pop(working, None)


def _recover(series: Series, working: Working, price: int) -> None:
    """It had given way, and now trades at once with any order that it locks or crosses."""
    side = working.order.side
    matching.sweep(series, working, price)
    contra = series.best_booked(series.contra(side)) if working.post_only else 0
    piece = working.order.piece
    if piece is not None:
        lifecycle.requeue(series, piece, side.worst(price, contra and contra - side.sign * CENT))
