"""The short way for most orders: a limit order with no attribute, which no rule holds back.

It decides nothing. Where a rule might apply it declines, and the order goes through `admission`
and `entry`, which would do just the same with the orders that it takes.
"""

from typing import Final

from exchange.engine import reasons
from exchange.engine.equities import arrival, lifecycle, matching
from exchange.engine.equities.settle import settle
from exchange.engine.equities.stock import Stock, StockSide
from exchange.engine.events import ShortSaleTest, SystemEvent
from exchange.engine.order import Order, Piece
from exchange.engine.port import PortKind
from exchange.engine.prices import CENT, DOLLAR, MAX_PRICE
from exchange.engine.side import BUY
from exchange.engine.terms import MAX_SHARES, PLAIN, Marking, OrderType, State, TimeInForce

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
_CANCELLED: Final = State.CANCELLED


def enter(stock: Stock, order: Order) -> bool:
    """Says whether it took the order. If not, nothing has changed."""
    market, port, price, shares = stock.market, order.port, order.limit, order.open
    lifetime = order.time_in_force
    if not (
        order.attributes is PLAIN
        and order.type is _PRICE_TO_COMPLY
        and (lifetime is _DAY or lifetime is _IOC or lifetime is _SYSTEM_DAY)
        and market.phase is _MARKET_HOURS
        and stock.halt is None
        and 0 < shares <= port.max_shares
        and shares <= MAX_SHARES
        and not port.max_notional
        and 0 < price <= MAX_PRICE
        and (price % CENT == 0 or price < DOLLAR)
    ):
        return False
    side = order.side
    own, sign = stock.buy if side is BUY else stock.sell, side.sign
    contra = own.contra
    if (
        (own.away_limit and (price - own.away_limit) * sign >= 0)
        or (own.band and (price - own.band) * sign > 0)
        or (contra.national and (price - contra.national) * sign > 50 * CENT)
    ):
        return False
    levels = contra.book.levels
    marketable = len(levels) > 0 and (price - levels[-1].price) * sign >= 0
    if order.marking is _SHORT and (marketable or stock.short_sale_test is not _NO_TEST):
        return False
    order.managed = port.kind is _MANAGED
    order.reference = order.stamp = serial = market.next_serial()
    order.wanted = order.basis = order.shown = price
    if own.away:
        order.standing = arrival.standing(stock, own, order)
    if marketable or lifetime is _IOC:
        _take(stock, order)
        return True
    now_ns = market.wheel.now_ns
    order.state = _LIVE
    market.ports[port.number].accepted(now_ns, order, None)
    order.piece = piece = Piece(order, shares, price, price, serial, serial)
    own.book.add(piece)
    market.feed.added(now_ns, stock.listing, piece, "")
    if own.book.touched or contra.discretionary:
        settle(stock)
    return True


def _take(stock: Stock, order: Order) -> None:
    matching.sweep(stock, order, order.limit, order.limit)
    if order.open and order.time_in_force is _IOC:
        lifecycle.cancel(stock, order, reasons.IOC)
    elif order.open:
        arrival.post(stock, order)
    settle(stock)


def cancel(stock: Stock, order: Order) -> bool:
    """An owner's cancel of a whole order. Says whether it was done."""
    piece = order.piece
    if piece is None or order.attributes is not PLAIN or order.tracked or not piece.shown:
        return False
    market, shares = stock.market, order.open
    own: StockSide = stock.buy if order.side is BUY else stock.sell
    now_ns = market.wheel.now_ns
    own.book.reduce(piece, shares)
    order.open, order.piece, order.state = 0, None, _CANCELLED
    market.feed.deleted(now_ns, stock.listing, piece.reference)
    market.ports[order.port.number].cancelled(now_ns, order, shares, reasons.USER)
    if own.book.touched or own.contra.discretionary:
        settle(stock)
    return True
