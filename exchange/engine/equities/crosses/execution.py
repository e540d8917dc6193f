"""Carrying out a cross: its fills, its print, and what becomes of the orders that waited."""

from ... import lifecycle, reasons
from ...cause import Reason
from ...events import ActionReason
from ...order import Order, Role
from ...terms import Cross, Liquidity, OrderType
from ..entry import new_order, validation
from ..market_state import inside, last_sale
from ..stock import Stock
from . import timetable
from .outcome import Interest, Outcome


def execute(stock: Stock, outcome: Outcome) -> None:
    """Fills and prints a cross. As on the real feed, each displayed fill has its own match."""
    market, price = stock.market, outcome.price
    stock.auction.outcome = outcome
    unshown = []
    for interests in (outcome.buys, outcome.sells):
        for one in interests:
            if not one.filled:
                continue
            if one.entry is None or not one.entry.shown:
                unshown.append(one)
                continue
            match = market.next_match()
            _fill(stock, outcome, one, match)
            market.feed.executed(
                market.now_ns, stock.listing, one.entry, one.filled, price, match, False
            )
    match = market.next_match()
    for one in unshown:
        _fill(stock, outcome, one, match)
    market.feed.crossed(market.now_ns, stock.listing, outcome.cross, outcome.shares, price, match)
    if outcome.shares:
        last_sale.record_cross(stock, outcome.cross, outcome.shares, price)
    inside.requote(stock)


def _fill(stock: Stock, outcome: Outcome, one: Interest, match: int) -> None:
    order = one.order
    if one.entry is not None:
        stock.shrink(one.entry, one.filled)
        if order.attributes.display:
            stock.depleted.append(order)
    lifecycle.fill(
        stock, order, one.filled, outcome.price, _liquidity(stock, outcome, order), match
    )


def _liquidity(stock: Stock, outcome: Outcome, order: Order) -> Liquidity:
    if outcome.cross is Cross.OPENING:
        only = order.waits_for is Cross.OPENING and order.role is Role.IMBALANCE_ONLY
        return Liquidity.OPENING_IMBALANCE_ONLY if only else Liquidity.OPENING_CROSS
    if outcome.cross is Cross.CLOSING:
        only = order.type is OrderType.IO
        return Liquidity.CLOSING_IMBALANCE_ONLY if only else Liquidity.CLOSING_CROSS
    ipo = stock.halt is not None and stock.halt.reason is ActionReason.IPO_NOT_YET_TRADING
    return Liquidity.IPO_CROSS if ipo else Liquidity.HALT_CROSS


def waiting_for(stock: Stock, cross: Cross) -> list[Order]:
    orders = [order for order in stock.held if order.waits_for is cross]
    orders.sort(key=lambda order: order.stamp)
    return orders


def release(stock: Stock, cross: Cross, leftover: Reason = reasons.CROSS_LEFTOVER) -> None:
    """Cancels the orders for the cross alone. The others join the book with their timestamps."""
    joining = []
    for order in waiting_for(stock, cross):
        if order.cancel_pending:
            lifecycle.cancel(stock, order, reasons.USER)
        elif timetable.cross_of(order.type) is not Cross.NONE:
            lifecycle.cancel(stock, order, leftover)
        elif not _lives_on(order):
            flagged = order.attributes.cross is not Cross.NONE
            lifecycle.cancel(stock, order, leftover if flagged else reasons.IOC)
        else:
            joining.append(order)
    stock.run_to_completion()
    for order in joining:
        _join(stock, order)


def _lives_on(order: Order) -> bool:
    if order.role is Role.BYSTANDER:
        return True  # It missed the cross, so even an IOC gets its turn on the book.
    return not validation.is_ioc(order) and order.limit != 0


def _join(stock: Stock, order: Order) -> None:
    del stock.held[order]
    stock.changes += 1
    order.waits_for, order.change_refused = Cross.NONE, False
    lifecycle.note(stock, order, reasons.RELEASED)
    order.away_epoch = 0  # An ISO vouches only for the moment of its entry.
    new_order.go_to_book(stock, order, released=True)
    stock.run_to_completion()
