"""Finishes all that an input has set off, one step at a time, until nothing more changes."""

from typing import Final

from ... import lifecycle, reasons
from ...events import ShortSaleTest
from ...order import Order
from ...watchdog import Watchdog
from ..entry import pricing
from ..market_state import bands, inside
from ..order_types import discretion, melo, reserve, supplemental
from ..routing import routing
from ..stock import Stock
from . import review
from .followers import ONE_ORDER

_NO_TEST: Final = ShortSaleTest.OFF
_UNWATCHED_PASSES: Final = 100  # Most runs are far shorter, and need not pay for the count.
_PASSES_EACH: Final = 8  # More than one order needs without a trade or a repricing.


def run_to_completion(stock: Stock) -> None:
    """The last step of every input."""
    while stock.returned:
        order, routing_state = stock.returned.pop()
        lifecycle.apply_pending_change(stock, order, reasons.TOO_LATE_TO_REPLACE)
        if order.open:
            routing.proceed(stock, order, routing_state)
    inside.requote(stock)
    if stock.bands.stale and stock.halt is None and not stock.depleted:
        bands.update(stock)  # As `_run` would first, which most trades then do not need.
    if stock.halt is None and _has_dependents(stock):
        _run(stock)
    else:
        stock.buy.reviewed_national = -1  # The first order to depend on it will get a review.
    inside.publish(stock)
    if stock.buy.band:
        bands.watch_limit_state(stock)


def _has_dependents(stock: Stock) -> bool:
    if stock.unreviewed or stock.melos_may_match or stock.may_route or stock.followers.orders:
        return True
    return stock.dependents() > 0 or stock.short_sale_test is not _NO_TEST


def _run(stock: Stock) -> None:
    """Works until nothing is due. Each pass uses up something of which there is only so much.

    - A trade, a cancel or a self-match uses up shares. Only a trade depletes a reserve order or
      makes the bands stale.
    - A repricing uses up one of its order's updates: Rule 4703(d).
    - A route uses up a quote, which its order never tries twice.
    - A review is due only after one of those, and queues each order once.
    """
    watchdog: Watchdog | None = None
    passes = 0
    while True:
        passes += 1
        if passes > _UNWATCHED_PASSES:
            watchdog = watchdog or Watchdog("the review of resting orders")
            orders = stock.dependents() + len(stock.routing_states)
            watchdog.count(stock.market.progress, _PASSES_EACH * orders)
        inside.requote(stock)
        if stock.depleted:
            _replenish(stock, stock.depleted.popleft())
        elif stock.bands.stale:
            bands.update(stock)
        elif review.is_due(stock):
            review.run(stock)
        elif not (
            review.move_next(stock)
            or discretion.exercise(stock, stock.buy)
            or discretion.exercise(stock, stock.sell)
            or (stock.may_route and routing.route_again(stock))
            or melo.match(stock)
        ):
            break
    supplemental.update_price(stock, stock.buy)
    supplemental.update_price(stock, stock.sell)


def _replenish(stock: Stock, order: Order) -> None:
    """Shows more of a reserve order. That is a new quote, so it may not lock or break the test."""
    if not reserve.is_depleted(stock, order):
        return
    prices = pricing.work_out(stock, order)
    allowed = prices.shown and order.side.reaches(prices.shown, order.shown)
    if allowed and not reserve.was_passed(stock, order):
        reserve.replenish(stock, order)
        return
    stock.take_off(order, order.open)
    stock.followers.add(order)
    stock.unreviewed |= ONE_ORDER
