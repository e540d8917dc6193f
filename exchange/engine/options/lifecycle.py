"""The steps that change an options order's contracts or its place, each with its reports."""

from functools import partial
from typing import Final

from ..cause import Reason
from ..order import BookEntry, Order
from ..terms import Liquidity, State
from ..times import MILLISECOND
from . import reasons
from .series import Series
from .working import Phase, Working

SHORTEST_TIMER_NS: Final = MILLISECOND


def acknowledge(series: Series, order: Order) -> None:
    """Put off until the last moment, so that it can give the price the order really got."""
    if order.state is State.NEW:
        order.state = State.LIVE
        booked = order.entry is not None
        order.shown = order.shown if booked else order.ranked  # Or it would pass for hidden.
        series.market.reports(order).accepted(series.market.now_ns, order, series.replacing)
        order.shown = order.shown if booked else 0


def note(series: Series, order: Order, reason: Reason) -> None:
    acknowledge(series, order)
    series.market.reports(order).noted(series.market.now_ns, order, reason)


def book(series: Series, working: Working, price: int, shown: int, why: Reason | None) -> bool:
    """Puts its contracts here on the book, and says whether that is at a new price.

    Only a new booked price costs it its timestamp, so returned contracts share the priority of
    those that stayed: Section 11(a)(i).
    """
    order, market, old = working.order, series.market, working.order.entry
    moved = old is None or order.ranked != price or order.shown != shown
    if old is not None and not moved and old.shares == working.here and old.ranked == price:
        return False
    on_feed = series.leaving if order.state is State.NEW else 0
    if old is not None:
        on_feed = old.reference if old.shown else 0
        series.side(order.side).book.reduce(old, old.shares)
    if old is not None and order.ranked != price:
        order.reference = order.stamp = market.next_serial()
    elif working.published and not on_feed:
        order.reference = market.next_serial()
    order.ranked, order.shown, order.priced_by = price, shown, why
    entry = order.entry = BookEntry(order, working.here, price, shown, order.reference, order.stamp)
    series.side(order.side).book.add(entry)
    series.side(order.side).changed(working)
    if order.state is State.NEW:
        series.leaving = 0
        acknowledge(series, order)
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
    """Changes only the price at which it would trade, which nobody is told."""
    order = entry.order
    moved = order.entry = BookEntry(
        order, entry.shares, price, entry.shown, entry.reference, entry.stamp
    )
    series.side(order.side).book.reduce(entry, entry.shares)
    series.side(order.side).book.add(moved)
    series.side(order.side).changed(series.working[order])


def shrink(series: Series, entry: BookEntry, shares: int) -> None:
    """Takes contracts off the book without a word to the feed."""
    order = entry.order
    series.side(order.side).book.reduce(entry, shares)
    series.side(order.side).changed(series.working[order])
    if not entry.shares:
        order.entry = None
        order.ranked = order.shown = 0


def trim(series: Series, order: Order, leave: int) -> None:
    """Takes off the book and the feed any contracts beyond `leave`."""
    entry = order.entry
    if entry is None or entry.shares <= leave:
        return
    shares = entry.shares - leave
    shrink(series, entry, shares)
    if entry.shown and leave:
        series.feed.reduced(series.market.now_ns, series.listing, entry.reference, shares)
    elif entry.shown:
        series.feed.deleted(series.market.now_ns, series.listing, entry.reference)


def publish_leaving(series: Series) -> None:
    if series.leaving:
        series.feed.deleted(series.market.now_ns, series.listing, series.leaving)
        series.leaving = 0


def spend(series: Series, working: Working, shares: int) -> None:
    order = working.order
    acknowledge(series, order)
    order.open -= shares
    order.spent += shares
    _fit(series, working, State.FILLED)


def fill(
    series: Series, working: Working, shares: int, price: int, liquidity: Liquidity, match: int
) -> None:
    spend(series, working, shares)
    market, order = series.market, working.order
    market.reports(order).executed(market.now_ns, order, shares, price, liquidity, match)


def remove(series: Series, working: Working, shares: int) -> None:
    """Removes contracts unfilled. The caller reports it."""
    order = working.order
    order.open -= shares
    acknowledge(series, order)
    _fit(series, working, State.CANCELLED)


def _fit(series: Series, working: Working, end: State) -> None:
    """Its open size has fallen. If nothing is left, `end` is its last state."""
    order = working.order
    trim(series, order, working.here)
    if working.phase is Phase.QUEUED:
        series.side(order.side).queued.count(working, working.here)
    if not order.open:
        retire(series, working, end)


def cancel(series: Series, working: Working, reason: Reason, leave: int = 0) -> None:
    """With contracts away it is settled when they return, but what stayed stops trading now."""
    order, market = working.order, series.market
    total = leave and order.spent + leave
    if not order.routed_shares:
        shares = order.open - leave
        remove(series, working, shares)
        market.reports(order).cancelled(market.now_ns, order, shares, reason)
    elif working.cancel is None or total < working.cancel_to:
        working.cancel, working.cancel_to = reason, total
        working.cap = min(working.cap, total)
        trim(series, order, working.here)
        if not leave:
            market.reports(order).cancel_pending(market.now_ns, order, reasons.AWAY)


def start_timer(series: Series, working: Working, duration_ns: int) -> None:
    """Time always passes before it ends, so no order can route or pause for ever at one instant."""
    wheel = series.market.wheel
    due_ns = wheel.now_ns + max(duration_ns, SHORTEST_TIMER_NS)
    working.timer = wheel.set(due_ns, partial(series.ring, series, working))
    series.side(working.order.side).timed[working] = None


def stop_timer(series: Series, working: Working) -> None:
    if working.timer is not None:
        series.market.wheel.cancel(working.timer)
        series.side(working.order.side).timed.pop(working, None)
        working.timer = None


def withdraw(series: Series, working: Working) -> None:
    """It leaves the book, and all that would act on it there."""
    own = series.side(working.order.side)
    trim(series, working.order, 0)
    stop_timer(series, working)
    own.depth.forget(working)
    own.followers.forget(working)
    if working.phase is Phase.QUEUED:
        own.queued.count(working, 0)
    own.all_or_none.pop(working, None)


def queue(series: Series, working: Working) -> None:
    withdraw(series, working)
    working.phase, working.threshold = Phase.QUEUED, 0
    series.side(working.order.side).queued.count(working, working.here)
    note(series, working.order, reasons.QUEUED)
    working.order.ranked = 0


def retire(series: Series, working: Working, state: State) -> None:
    withdraw(series, working)
    working.order.state, working.phase = state, Phase.DONE
    del series.working[working.order]
