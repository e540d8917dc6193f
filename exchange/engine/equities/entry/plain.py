"""The short way for most orders: a limit order with no attribute, which no rule holds back.

It decides nothing. Where a rule might apply it declines, and the order goes through `admission`
and `new_order`, which would do just the same with the orders that it takes. A new setting closes it
(see `plain_scope`), and a new branch or call on the long way fails test_plain_scope.py.
"""

from typing import Final

from mypy_extensions import i64

from ... import lifecycle, reasons
from ...book import BookSide
from ...cause import Reason
from ...events import ShortSaleTest, SystemEvent
from ...order import BookEntry, Order
from ...port import PortKind
from ...prices import CENT, DOLLAR, MAX_PRICE
from ...side import BUY
from ...terms import (
    MAX_SHARES,
    PLAIN,
    BboWeight,
    Liquidity,
    Marking,
    OrderType,
    SelfMatch,
    State,
    TimeInForce,
)
from ..market_state import last_sale
from ..matching import matching
from ..matching.completion import run_to_completion
from ..stock import Stock
from . import arrival
from .admission import NEVER_PROTECTED
from .plain_scope import SHORT_WAY

# Uncompiled, finding a member of an enum costs as much as a call.
_PRICE_TO_COMPLY: Final = OrderType.PRICE_TO_COMPLY
_MARKET_HOURS: Final = SystemEvent.START_OF_MARKET_HOURS
_NO_TEST: Final = ShortSaleTest.OFF
_MANAGED: Final = PortKind.MANAGED
_SHORT: Final = Marking.SHORT
_DAY: Final = TimeInForce.DAY
_SYSTEM_DAY: Final = TimeInForce.SYSTEM_DAY
_IOC: Final = TimeInForce.IOC
_LIVE: Final = State.LIVE
_FILLED: Final = State.FILLED
_CANCELLED: Final = State.CANCELLED
_SELF_MATCH_ALLOWED: Final = SelfMatch.OFF
_UNKNOWN: Final = BboWeight.UNKNOWN
_ADDED: Final = Liquidity.ADDED
_REMOVED: Final = Liquidity.REMOVED


def enter(stock: Stock, order: Order) -> bool:
    """Enters a plain order, and says whether it did. If not, nothing has changed."""
    market, port, price, shares = stock.market, order.port, order.limit, order.open
    lifetime = order.time_in_force
    if not (
        order.attributes is SHORT_WAY
        and order.type is _PRICE_TO_COMPLY
        and (lifetime is _DAY or lifetime is _IOC or lifetime is _SYSTEM_DAY)
        and market.phase is _MARKET_HOURS
        and stock.halt is None
        and shares > 0
        and shares <= port.max_shares
        and shares <= MAX_SHARES
        and not port.max_notional
        and price > 0
        and price <= MAX_PRICE
    ):
        return False
    native: i64 = price  # Compiled, the remainder of an int is a slow division.
    if native % CENT and native >= DOLLAR:
        return False
    side = order.side
    own = stock.buy if side is BUY else stock.sell
    contra = own.contra
    levels = contra.book.levels
    best = levels[-1].price if levels else 0
    marketable = price >= best > 0 if side is BUY else price <= best
    if (own.band and side.better(price, own.band)) or (
        contra.away_price and side.reaches(price, contra.away_price)
    ):
        return False
    if marketable and contra.national and side.beyond(price, contra.national) > NEVER_PROTECTED:
        return False
    if order.marking is _SHORT and (marketable or stock.short_sale_test is not _NO_TEST):
        return False
    order.managed = port.kind is _MANAGED
    order.reference = order.stamp = serial = market.next_serial()
    order.shown = price
    if own.away_price:
        order.bbo_weight = arrival.bbo_weight(stock, own, order)
    if marketable or lifetime is _IOC:
        _take(stock, order, contra.book)
        return True
    now_ns = market.wheel.now_ns
    order.state = _LIVE
    market.ports[port.number].accepted(now_ns, order, None)
    order.entry = entry = BookEntry(order, shares, price, price, serial, serial)
    book = own.book
    book.append(entry)
    market.feed.added(now_ns, stock.listing, entry, "")
    if book.touched or contra.discretionary.orders:
        run_to_completion(stock)
    return True


def _take(stock: Stock, order: Order, book: BookSide) -> None:
    """Trades with displayed plain orders, and leaves any other to `matching`."""
    levels = book.levels
    while order.open and levels and order.side.reaches(order.limit, levels[-1].price):
        entry = levels[-1].first
        if (
            entry is None
            or entry.shown != entry.ranked
            or entry.order.attributes is not PLAIN
            or entry.order.tracked
            or order.port.self_match is not _SELF_MATCH_ALLOWED
        ):
            matching.sweep(stock, order, order.limit, order.limit)
            break
        _trade(stock, order, entry, book)
    if order.open:
        if order.time_in_force is _IOC:
            lifecycle.cancel(stock, order, reasons.IOC)
        else:
            arrival.post(stock, order)
    run_to_completion(stock)


def _trade(stock: Stock, order: Order, entry: BookEntry, book: BookSide) -> None:
    market, resting, price = stock.market, entry.order, entry.ranked
    now_ns, taker, match = market.wheel.now_ns, market.ports[order.port.number], market.next_match()
    shares = order.open if order.open < entry.shares else entry.shares
    if order.state is not _LIVE:
        order.state = _LIVE
        taker.accepted(now_ns, order, None)
    book.reduce(entry, shares)
    market.feed.executed(now_ns, stock.listing, entry, shares, price, match, True)
    resting.open -= shares
    resting.spent += shares
    if not resting.open:
        resting.entry, resting.state = None, _FILLED
    added = _ADDED if resting.bbo_weight is _UNKNOWN else matching.added_by(entry)
    market.ports[resting.port.number].executed(now_ns, resting, shares, price, added, match)
    order.open -= shares
    order.spent += shares
    if not order.open:
        order.state = _FILLED
    taker.executed(now_ns, order, shares, price, _REMOVED, match)
    last_sale.record(stock, shares, price)


def cancel(stock: Stock, entry: BookEntry, reason: Reason) -> None:
    """Cancels all of a resting order that has no attribute, and is in no other collection."""
    market, order, shares = stock.market, entry.order, entry.shares
    own = stock.buy if order.side is BUY else stock.sell
    now_ns = market.wheel.now_ns
    own.book.remove(entry)
    order.open, order.entry, order.state = 0, None, _CANCELLED
    if entry.shown:
        market.feed.deleted(now_ns, stock.listing, entry.reference)
    market.ports[order.port.number].cancelled(now_ns, order, shares, reason)
    # A hidden order may have been holding back M-ELOs.
    if own.book.touched or own.contra.discretionary.orders or stock.melos_may_match:
        run_to_completion(stock)
