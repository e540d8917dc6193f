"""The Midpoint Extended Life Order: Rule 4702(b)(14), and (b)(15) for M-ELO+CB."""

from functools import partial

from ... import lifecycle, reasons
from ...events import ShortSaleTest
from ...order import Order
from ...side import BUY
from ...terms import Liquidity, SelfMatch
from ..entry import pricing, validation
from ..market_state import short_sale
from ..market_state.inside import midpoint
from ..matching import matching, self_match
from ..matching.matching import Takes
from ..stock import Stock
from ..stock_side import StockSide
from .melo_queue import MeloQueue


def enter(stock: Stock, order: Order) -> None:
    stock.untrack(order)
    order.tracked, stock.holding[order] = True, None
    _hold(stock, order, _midpoint(stock))
    if stock.holding[order] is None and validation.is_ioc(order):
        lifecycle.cancel(stock, order, reasons.IOC)
    lifecycle.acknowledge(stock, order)


def _update_midpoint(stock: Stock, price: int) -> None:
    """Works out again who is willing, if the midpoint or what may trade there has changed."""
    restricted = stock.short_sale_test is not ShortSaleTest.OFF and price <= stock.buy.national
    if price == stock.melo_midpoint and restricted == stock.melo_restricted:
        return
    stock.melo_midpoint, stock.melo_restricted = price, restricted
    for order in stock.holding:
        _hold(stock, order, price)
    buys, sells = stock.buy.melos, stock.sell.melos
    for queue in (buys, sells):
        queue.clear_willing()
        for order in queue.orders:
            order.ranked = order.side.worst(price, order.limit)
            if _willing(stock, order, price):
                queue.add_willing(order)
    if buys.willing and sells.willing:
        for queue in (buys, sells):
            for order in queue.willing:
                queue.untried.add(order, 0)


def _midpoint(stock: Stock) -> int:
    trading = stock.in_market_hours and stock.halt is None and not stock.crossed
    return midpoint(stock, BUY) if trading else 0


def _hold(stock: Stock, order: Order, price: int) -> None:
    """Prices an order, and starts its holding period once the midpoint is within its limit."""
    order.ranked = order.side.worst(price, order.limit)
    if price and order.ranked == price and stock.holding[order] is None:
        due_ns = stock.market.now_ns + stock.market.rulebook.melo_holding_ns
        stock.holding[order] = stock.set_timer(due_ns, partial(_release, stock, order))
        lifecycle.note(stock, order, reasons.HOLDING)


def _release(stock: Stock, order: Order) -> None:
    del stock.holding[order]
    queue = stock.side(order.side).melos
    queue.orders[order] = None
    order.stamp = stock.market.next_serial()
    lifecycle.note(stock, order, reasons.HOLDING_OVER)
    if _willing(stock, order, stock.melo_midpoint):
        queue.add_willing(order)
        queue.untried.add(order, 0)
    if validation.is_ioc(order):
        stock.run_to_completion()
        if order.open:
            lifecycle.cancel(stock, order, reasons.IOC)


def match(stock: Stock) -> bool:
    """Makes the next match, if there is one, and says whether that used up any shares."""
    buys, sells = stock.buy.melos, stock.sell.melos
    stock.melos_may_match = False
    if not (stock.holding or buys.orders or sells.orders):
        return False
    price = _midpoint(stock)
    _update_midpoint(stock, price)
    if not (buys.untried.orders or sells.untried.orders or buys.with_book or sells.with_book):
        return False
    stock.melos_may_match = True
    if _has_better_hidden_order(stock.buy, price) or _has_better_hidden_order(stock.sell, price):
        return False  # They are held, and tried again after each input.
    while (queue := _next_to_try(buys, sells)) is not None:
        if _take(stock, queue, queue.untried.pop(), price):
            return True
    stock.melos_may_match = bool(buys.with_book or sells.with_book)
    return _take_from_book(stock, stock.buy, price) or _take_from_book(stock, stock.sell, price)


def _next_to_try(buys: MeloQueue, sells: MeloQueue) -> MeloQueue | None:
    if buys.untried.orders and sells.untried.orders:
        return buys if buys.untried.first().stamp < sells.untried.first().stamp else sells
    return buys if buys.untried.orders else sells if sells.untried.orders else None


def _has_better_hidden_order(own: StockSide, price: int) -> bool:
    entry = own.book.first()
    while entry is not None and own.side.better(entry.ranked, price):
        level = own.book.at(entry.ranked)
        if level is not None and level.unshown:
            return True
        entry = own.book.first_behind(entry.ranked)
    return False


def _willing(stock: Stock, order: Order, price: int) -> bool:
    return price > 0 and order.ranked == price and pricing.allowed(stock, order, price) == price


def _take(stock: Stock, queue: MeloQueue, order: Order, price: int) -> bool:
    """Trades an M-ELO, as the incoming order, with those that became eligible before it."""
    contras, each = queue.contra, order.attributes.minimum_each
    queue.unmet[order] = None
    if order.open < contras.least_minimum or (each and contras.largest < order.minimum):
        return False
    guarded = self_match.setting(order) is not SelfMatch.OFF
    left, crowded_out, own_order = order.open, False, None
    last_fill = short_sale.forbids_another(stock, order, price)
    chosen: list[Order] = []
    for contra in contras.willing:
        if not left or contra.stamp > order.stamp:
            break
        if chosen and (last_fill or short_sale.forbids_another(stock, contra, price)):
            crowded_out = True
        elif left < contra.minimum or (each and contra.open < min(order.minimum, left)):
            crowded_out = crowded_out or bool(chosen)
        elif guarded and self_match.is_own(order, contra):
            crowded_out, own_order = True, contra
            break
        else:
            chosen.append(contra)
            left -= min(left, contra.open)
    if own_order is not None and not chosen:
        self_match.prevent(stock, order, own_order, price, Liquidity.MELO, Liquidity.MELO)
    elif chosen and order.open - left >= order.minimum:
        for contra in chosen:
            matching.trade_off_book(stock, order, contra, price, Liquidity.MELO, Liquidity.MELO)
    else:
        if crowded_out:
            queue.crowded_out[order] = None
        return False
    if order.open:
        queue.untried.add(order, 0)
    return True


def _take_from_book(stock: Stock, own: StockSide, price: int) -> bool:
    first = own.contra.book.first()
    if first is None or not own.side.reaches(price, first.ranked):
        return False
    for order in own.melos.with_book:
        if matching.tradable(stock, order, price, price, Takes.MIDPOINT):
            return matching.takes_any(stock, order, price, Takes.MIDPOINT)
    return False
