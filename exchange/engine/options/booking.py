"""Puts an options order on the book, under a timer, or in the queue for an opening."""

from functools import partial
from typing import Final

from .. import lifecycle
from ..cause import Reason
from ..order import BookEntry
from ..terms import State
from ..times import MILLISECOND
from . import reasons
from .series import Series
from .working_order import Phase, WorkingOrder

SHORTEST_TIMER_NS: Final = MILLISECOND


def book(series: Series, working: WorkingOrder, price: int, shown: int, why: Reason | None) -> bool:
    """Puts an order's tradable contracts on the book, and says whether that is at a new price.

    Only a new booked price costs it its timestamp, so returned contracts share the priority of
    those that stayed: Section 11(a)(i).
    """
    order, market, old = working.order, series.market, working.order.entry
    moved = old is None or order.ranked != price or order.shown != shown
    if old is not None and not moved and old.shares == working.tradable and old.ranked == price:
        return False
    on_feed = series.pending_delete if order.state is State.NEW else 0
    if old is not None:
        on_feed = old.reference if old.shown else 0
        series.side(order.side).book.reduce(old, old.shares)
    if old is not None and order.ranked != price:
        order.reference = order.stamp = market.next_serial()
    elif working.published and not on_feed:
        order.reference = market.next_serial()
    order.ranked, order.shown, order.priced_by = price, shown, why
    entry = order.entry = BookEntry(
        order, working.tradable, price, shown, order.reference, order.stamp
    )
    series.side(order.side).book.add(entry)
    series.side(order.side).changed(working)
    if order.state is State.NEW:
        series.pending_delete = 0
        lifecycle.acknowledge(series, order)
    elif price != working.told or (moved and old is not None):
        market.reports(order).repriced(market.now_ns, order, why or reasons.AT_LIMIT)
    working.told = price
    working.published = working.published or shown > 0
    _publish(series, entry, on_feed)
    return moved


def _publish(series: Series, entry: BookEntry, old_reference: int) -> None:
    feed, now_ns = series.feed, series.market.now_ns
    if not entry.shown:
        if old_reference:
            feed.deleted(now_ns, series.listing, old_reference)
    elif not old_reference:
        feed.added(now_ns, series.listing, entry)
    elif old_reference == entry.reference:
        feed.updated(now_ns, series.listing, entry)
    else:
        feed.replaced(now_ns, series.listing, old_reference, entry)


def requeue(series: Series, entry: BookEntry, price: int) -> None:
    """Changes only the price at which an entry would trade, which nobody is told."""
    order, own = entry.order, series.side(entry.order.side)
    moved = order.entry = BookEntry(
        order, entry.shares, price, entry.shown, entry.reference, entry.stamp
    )
    own.book.reduce(entry, entry.shares)
    own.book.add(moved)
    own.changed(series.working[order])


def start_timer(series: Series, working: WorkingOrder, duration_ns: int) -> None:
    """Starts an order's timer. It always takes time, so none can loop at one instant."""
    wheel = series.market.wheel
    due_ns = wheel.now_ns + max(duration_ns, SHORTEST_TIMER_NS)
    working.timer = wheel.set(due_ns, partial(series.on_timer, series, working))
    series.side(working.order.side).timed[working] = None


def queue(series: Series, working: WorkingOrder) -> None:
    series.withdraw(working)
    working.phase, working.threshold = Phase.QUEUED, 0
    series.side(working.order.side).queued.count(working, working.tradable)
    lifecycle.note(series, working.order, reasons.QUEUED)
    working.order.ranked = 0
