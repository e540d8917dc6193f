"""What happens to resting orders when the inside market moves: Rules 4702(b) and 4703(d).

An order on a managed port is repriced. On a fixed port it stays or is cancelled.
"""

from heapq import merge

from exchange.engine import reasons
from exchange.engine.cause import Reason
from exchange.engine.equities import arrival, lifecycle, pegs, pricing, reserve
from exchange.engine.equities.pricing import Prices
from exchange.engine.equities.stock import Stock, StockSide
from exchange.engine.events import ShortSaleTest
from exchange.engine.order import Order
from exchange.engine.port import Slid
from exchange.engine.side import BUY
from exchange.engine.terms import Marking, OrderType, Peg


def priority(order: Order) -> tuple[int, bool, int]:
    return order.side.beyond(0, order.ranked), order.shown != order.ranked, order.stamp


def movers(stock: Stock, disturbed: bool) -> list[Order]:
    """Cancels what must go, and returns what must move, in the order to move it.

    Nothing may trade at a price that is about to be given up. So hidden movers leave the book at
    once, and displayed orders that retreat go first.
    """
    orders = dict(stock.followers)
    for own in (stock.buy, stock.sell):
        _add_overtaken(stock, own, orders, disturbed)
    retreating: list[Order] = []
    buys: list[Order] = []
    sells: list[Order] = []
    for order in orders:
        prices = pricing.work_out(stock, order)
        if not must_move(stock, order, prices):
            continue
        lifecycle.track(order, stock.followers)  # In case the inside moves again before its turn.
        if order.shown and _retreats(order, prices):
            retreating.append(order)
            continue
        if not order.shown:
            lifecycle.take_off(stock, order, order.open)
        (buys if order.side is BUY else sells).append(order)
    for group in (retreating, buys, sells):
        group.sort(key=priority)
    if buys and sells:
        return [*retreating, *merge(buys, sells, key=lambda order: order.stamp)]
    return retreating + buys + sells


def _add_overtaken(
    stock: Stock, own: StockSide, orders: dict[Order, None], disturbed: bool
) -> None:
    """Finds orders at their limit that may no longer be there, without visiting any others."""
    if disturbed and own.away_limit:
        for piece in own.book.hidden_better_than(own.away_limit):
            if not piece.shown:
                orders[piece.order] = None
    if disturbed and own.band:
        for piece in own.book.pieces_better_than(own.band):
            orders[piece.order] = None
    if own is stock.sell and stock.short_sale_test is not ShortSaleTest.OFF:
        for piece in own.book.hidden_better_than(stock.buy.national + 1):
            if piece.order.marking is Marking.SHORT:
                orders[piece.order] = None


def must_move(stock: Stock, order: Order, prices: Prices) -> bool:
    """If the order must be cancelled or parked instead, that is done here."""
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
    if order.piece is None:
        return True
    unchanged = prices.ranked == order.basis and prices.shown == order.shown
    if unchanged or _may_stay(stock, order, prices):
        if order.attributes.display:
            reserve.keep_within_rules(stock, order)
        return False
    reason = _why_not_moved(stock, order, prices)
    if reason is reasons.BETTER_PRICE and order.port.slid is Slid.STAY:
        return False
    if reason is not None:
        lifecycle.cancel(stock, order, reason)
    return reason is None


def _retreats(order: Order, prices: Prices) -> bool:
    if prices.ranked == order.basis:
        return order.side.better(order.shown, prices.shown)
    return order.side.better(order.basis, prices.ranked)


def _passed_by_band(stock: Stock, order: Order) -> bool:
    band = stock.side(order.side).band
    return band != 0 and order.side.better(order.ranked, band)


def _may_stay(stock: Stock, order: Order, prices: Prices) -> bool:
    """A displayed order does not give way to a market that locks or crosses it."""
    if not order.shown or not _retreats(order, prices) or _passed_by_band(stock, order):
        return False
    pegged = order.attributes.peg is not Peg.NONE or order.type is OrderType.MARKET_MAKER_PEG
    return not pegged or prices.wanted == order.wanted or prices.reason is reasons.PERMITTED_PRICE


def _why_not_moved(stock: Stock, order: Order, prices: Prices) -> Reason | None:
    if order.managed:
        return reasons.TOO_MANY_UPDATES if order.updates >= pegs.max_updates(order) else None
    if _passed_by_band(stock, order):
        return reasons.OUTSIDE_BAND
    if _retreats(order, prices) and prices.reason is reasons.PERMITTED_PRICE:
        return reasons.BELOW_PERMITTED_PRICE
    if pegs.is_midpoint(order):
        return reasons.MIDPOINT_MOVED
    if _retreats(order, prices):
        return reasons.CROSSED_BY_AWAY
    locked_at_entry = order.shown != 0 and order.basis == order.limit
    return None if order.port.slid is Slid.SHOW and locked_at_entry else reasons.BETTER_PRICE
