"""What happens to resting orders when the inside market moves: Rules 4702(b) and 4703(d).

An order on a managed port is repriced. On a fixed port it stays or is cancelled.
"""

from ... import lifecycle, reasons
from ...cause import Reason
from ...order import Order
from ...port import Slid
from ..entry import arrival, pricing
from ..entry.order_prices import Prices
from ..order_types import pegs, reserve
from ..stock import Stock


def reprice(stock: Stock, order: Order, prices: Prices) -> Prices:
    """Moves an order to its review's `prices`, or to newer ones, which it returns."""
    if not pricing.still_hold(stock, order, prices):
        prices = pricing.work_out(stock, order)
        if not must_move(stock, order, prices):
            return prices
    order.updates += 1
    stock.market.updates += 1
    arrival.move(stock, order, prices=prices)
    return prices


def must_move(stock: Stock, order: Order, prices: Prices) -> bool:
    """Says whether an order must be repriced. If it must be cancelled or parked, does that."""
    if prices.refusal is not None and not (
        order.shown and prices.refusal is reasons.NO_VALID_PRICE
    ):
        lifecycle.cancel(stock, order, prices.refusal)
        return False
    if prices.refusal is None and not prices.ranked:
        if not order.managed:
            lifecycle.cancel(stock, order, reasons.MIDPOINT_MOVED)
        elif order.ranked:
            arrival.park(stock, order)
        return False
    reason = None
    if order.entry is not None:
        unchanged = prices.ranked == order.basis and prices.shown == order.shown
        if unchanged or _may_stay(stock, order, prices):
            if order.attributes.display:
                reserve.keep_within_rules(stock, order)
            return False
        reason = None if order.managed else _why_not_moved(stock, order, prices)
        if reason is reasons.BETTER_PRICE and order.port.slid is Slid.STAY:
            return False
    if reason is None and order.updates >= pegs.max_updates(order):
        reason = reasons.TOO_MANY_UPDATES
    if reason is not None:
        lifecycle.cancel(stock, order, reason)
    return reason is None


def retreats(order: Order, prices: Prices) -> bool:
    if prices.ranked == order.basis:
        return order.side.better(order.shown, prices.shown)
    return order.side.better(order.basis, prices.ranked)


def _passed_by_band(stock: Stock, order: Order) -> bool:
    band = stock.side(order.side).band
    return band != 0 and order.side.better(order.ranked, band)


def _may_stay(stock: Stock, order: Order, prices: Prices) -> bool:
    """Says whether an order keeps its price, as a displayed one does when locked or crossed."""
    if not order.shown or not retreats(order, prices) or _passed_by_band(stock, order):
        return False
    same_peg = not pegs.is_pegged(order) or prices.wanted == order.wanted
    return same_peg or prices.reason is reasons.PERMITTED_PRICE


def _why_not_moved(stock: Stock, order: Order, prices: Prices) -> Reason | None:
    """Why an order on a fixed port is cancelled rather than repriced."""
    if _passed_by_band(stock, order):
        return reasons.OUTSIDE_BAND
    if retreats(order, prices) and prices.reason is reasons.PERMITTED_PRICE:
        return reasons.BELOW_PERMITTED_PRICE
    if pegs.is_midpoint(order):
        return reasons.MIDPOINT_MOVED
    if retreats(order, prices):
        return reasons.CROSSED_BY_AWAY
    locked_at_entry = order.shown != 0 and order.basis == order.limit
    return None if order.port.slid is Slid.SHOW and locked_at_entry else reasons.BETTER_PRICE
