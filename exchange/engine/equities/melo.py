"""The Midpoint Extended Life Order: Rule 4702(b)(14), and (b)(15) for M-ELO+CB."""

from functools import partial

from exchange.engine import reasons
from exchange.engine.equities import lifecycle, matching, pricing, self_match, validation
from exchange.engine.equities.inside import midpoint
from exchange.engine.equities.matching import Takes
from exchange.engine.equities.stock import Stock
from exchange.engine.order import Order
from exchange.engine.side import BUY
from exchange.engine.terms import Liquidity, SelfMatch


def enter(stock: Stock, order: Order) -> None:
    lifecycle.untrack(stock, order)
    lifecycle.track(order, stock.holding)
    _follow(stock, order, _midpoint(stock))
    if order.timer is None and validation.is_ioc(order):
        lifecycle.cancel(stock, order, reasons.IOC)
    lifecycle.acknowledge(stock, order)


def midpoint_moved(stock: Stock) -> None:
    price = _midpoint(stock)
    for order in [*stock.holding, *stock.buy.melos, *stock.sell.melos]:
        _follow(stock, order, price)
    stock.melos_may_match = True


def _midpoint(stock: Stock) -> int:
    trading = stock.in_market_hours and stock.halt is None and not stock.crossed
    return midpoint(stock, BUY) if trading else 0


def _follow(stock: Stock, order: Order, price: int) -> None:
    """The holding period starts once the midpoint is within the limit, and then never stops."""
    order.ranked = order.side.worst(price, order.limit)
    if price and order.ranked == price and order.timer is None:
        due_ns = stock.market.now_ns + stock.market.rulebook.melo_holding_ns
        order.timer = stock.set_timer(due_ns, partial(_release, stock, order))
        lifecycle.note(stock, order, reasons.HOLDING)


def _release(stock: Stock, order: Order) -> None:
    del stock.holding[order]
    stock.side(order.side).melos[order] = None
    order.stamp = stock.market.next_serial()
    lifecycle.note(stock, order, reasons.HOLDING_OVER)
    stock.melos_may_match = True
    if validation.is_ioc(order):
        stock.settle()
        if order.open:
            lifecycle.cancel(stock, order, reasons.IOC)


def match(stock: Stock) -> bool:
    """Makes the next match, if there is one."""
    price = _midpoint(stock)
    if price and _better_hidden_order(stock, price):
        return False  # They are held, and tried again after each input.
    buys = [order for order in stock.buy.melos if _willing(stock, order, price)]
    sells = [order for order in stock.sell.melos if _willing(stock, order, price)]
    matched = False
    for order in sorted(buys + sells, key=lambda order: order.stamp):
        contras = sells if order.side is BUY else buys
        if order.open and _take(stock, order, [c for c in contras if c.stamp < order.stamp], price):
            matched = True
            break
    with_book = [order for order in buys + sells if order.attributes.continuous_book]
    stock.melos_may_match = matched or bool(with_book)
    return matched or any(_take_from_book(stock, order, price) for order in with_book)


def _better_hidden_order(stock: Stock, price: int) -> bool:
    better = stock.bids.hidden_better_than(price) + stock.offers.hidden_better_than(price)
    return any(not piece.shown for piece in better)


def _willing(stock: Stock, order: Order, price: int) -> bool:
    return price != 0 and order.ranked == price and pricing.allowed(stock, order, price) == price


def _take(stock: Stock, order: Order, contras: list[Order], price: int) -> bool:
    """The order that became eligible later counts as the incoming one."""
    guarded = self_match.setting(order) is not SelfMatch.OFF
    left = order.open
    chosen: list[Order] = []
    for contra in contras:
        too_small = order.attributes.minimum_each and contra.open < min(order.minimum, left)
        if not left or left < contra.minimum or too_small:
            continue
        if guarded and self_match.is_own(order, contra):
            if not chosen:
                self_match.prevent(stock, order, contra, price, Liquidity.MELO, Liquidity.MELO)
                return True
            break
        chosen.append(contra)
        left -= min(left, contra.open)
    if not chosen or order.open - left < order.minimum:
        return False
    for contra in chosen:
        matching.trade_off_book(stock, order, contra, price, Liquidity.MELO, Liquidity.MELO)
    return True


def _take_from_book(stock: Stock, order: Order, price: int) -> bool:
    if not matching.tradable(stock, order, price, price, Takes.MIDPOINT):
        return False
    matching.sweep(stock, order, price, price, Takes.MIDPOINT)
    return True
