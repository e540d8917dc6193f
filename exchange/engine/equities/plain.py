"""The life of a limit order: entry, matching, and its owner's changes."""

from exchange.engine import reasons
from exchange.engine.cause import Reason
from exchange.engine.equities.stock import Stock
from exchange.engine.events import SystemEvent
from exchange.engine.order import Order, Piece
from exchange.engine.port import PortKind
from exchange.engine.prices import MAX_PRICE, on_tick
from exchange.engine.terms import (
    MAX_SHARES,
    PLAIN,
    Attributes,
    Liquidity,
    Marking,
    OrderType,
    State,
    TimeInForce,
)


def refusal(stock: Stock, order: Order) -> Reason | None:
    phase = stock.market.phase
    if phase is SystemEvent.START_OF_MESSAGES or phase >= SystemEvent.END_OF_SYSTEM_HOURS:
        return reasons.CLOSED
    if order.open <= 0 and not order.spent:
        return reasons.BAD_SIZE
    if order.open + order.spent > MAX_SHARES:
        return reasons.TOO_LARGE
    if order.type is not OrderType.PRICE_TO_COMPLY and order.type is not OrderType.NON_DISPLAYED:
        return reasons.NOT_SUPPORTED
    terms = order.attributes
    if terms is not PLAIN and terms != Attributes(terms.lifetime_ns):
        return reasons.NOT_SUPPORTED
    if not 0 < order.limit <= MAX_PRICE:
        return reasons.BAD_PRICE
    if not on_tick(order.limit):
        return reasons.OFF_TICK
    if _too_late(stock, order) and order.port.kind is PortKind.MANAGED:
        return reasons.DAY_AFTER_CLOSE
    return None


def _too_late(stock: Stock, order: Order) -> bool:
    return (
        stock.market.phase is SystemEvent.END_OF_MARKET_HOURS
        and order.time_in_force is TimeInForce.DAY
    )


def enter(stock: Stock, order: Order) -> None:
    market = stock.market
    order.reference = order.stamp = market.next_serial()
    if order.time_in_force is TimeInForce.TIMED:
        _expire_later(stock, order)
    if not order.open:
        cancel(stock, order, 0, reasons.USER)
    elif _too_late(stock, order):
        _acknowledge(stock, order)
        cancel(stock, order, 0, reasons.CAME_AFTER_CLOSE)
    elif (
        order.time_in_force is TimeInForce.DAY and market.phase is SystemEvent.START_OF_SYSTEM_HOURS
    ):
        stock.held[order] = None
        _acknowledge(stock, order)
        market.reports(order).noted(market.now_ns, order, reasons.HELD)
    else:
        arrive(stock, order)


def _expire_later(stock: Stock, order: Order) -> None:
    due_ns = stock.market.now_ns + order.attributes.lifetime_ns
    order.expiry = stock.market.wheel.set(due_ns, lambda: cancel(stock, order, 0, reasons.EXPIRED))


def arrive(stock: Stock, order: Order) -> None:
    market, contra = stock.market, stock.book(order.side.opposite)
    order.shown = 0 if order.type is OrderType.NON_DISPLAYED else order.limit
    while order.open and (level := contra.best()) is not None:
        if not order.side.reaches(order.limit, level.price):
            break
        assert level.first is not None
        _trade(stock, order, level.first)
    if not order.open:
        return
    if order.time_in_force is TimeInForce.IOC:
        cancel(stock, order, 0, reasons.IOC)
        return
    _acknowledge(stock, order)
    piece = Piece(order, order.open, order.limit, order.shown, order.reference, order.stamp)
    order.piece = piece
    stock.book(order.side).add(piece)
    if piece.shown and stock.leaving:
        market.feed.replaced(market.now_ns, stock.listing, stock.leaving, piece)
        stock.leaving = 0
    elif piece.shown:
        market.feed.added(market.now_ns, stock.listing, piece, "")


def _acknowledge(stock: Stock, order: Order) -> None:
    if order.state is State.NEW:
        order.state = State.LIVE
        stock.market.reports(order).accepted(stock.market.now_ns, order, stock.replacing)


def _trade(stock: Stock, order: Order, piece: Piece) -> None:
    market, resting, price = stock.market, piece.order, piece.ranked
    shares, match = min(order.open, piece.shares), market.next_match()
    _acknowledge(stock, order)
    _publish_leaving(stock)
    stock.book(resting.side).reduce(piece, shares)
    added = Liquidity.ADDED if piece.shown else Liquidity.ADDED_HIDDEN
    _fill(stock, resting, shares, price, added, match)
    _fill(stock, order, shares, price, Liquidity.REMOVED, match)
    if piece.shown:
        market.feed.executed(market.now_ns, stock.listing, piece, shares, price, match, True)
    else:
        market.feed.hidden_trade(market.now_ns, stock.listing, shares, price, match)


def _fill(
    stock: Stock, order: Order, shares: int, price: int, liquidity: Liquidity, match: int
) -> None:
    order.open -= shares
    order.spent += shares
    if not order.open:
        _retire(stock, order, State.FILLED)
    market = stock.market
    market.reports(order).executed(market.now_ns, order, shares, price, liquidity, match)


def _retire(stock: Stock, order: Order, state: State) -> None:
    order.state = state
    order.piece = None
    if stock.held:
        stock.held.pop(order, None)
    if order.expiry is not None:
        stock.market.wheel.cancel(order.expiry)


def cancel(stock: Stock, order: Order, leave: int, reason: Reason) -> None:
    market, piece, shares = stock.market, order.piece, order.open - leave
    order.open = leave
    _acknowledge(stock, order)
    if piece is not None:
        stock.book(order.side).reduce(piece, shares)
        if piece.shown and leave:
            market.feed.reduced(market.now_ns, stock.listing, piece.reference, shares)
        elif piece.shown:
            market.feed.deleted(market.now_ns, stock.listing, piece.reference)
    if not leave:
        _retire(stock, order, State.CANCELLED)
    market.reports(order).cancelled(market.now_ns, order, shares, reason)


def _lift(stock: Stock, order: Order) -> None:
    piece, order.piece = order.piece, None
    if piece is not None:
        stock.leaving = piece.reference if piece.shown else 0
        stock.book(order.side).reduce(piece, piece.shares)


def _publish_leaving(stock: Stock) -> None:
    if stock.leaving:
        stock.market.feed.deleted(stock.market.now_ns, stock.listing, stock.leaving)
        stock.leaving = 0


def replace(stock: Stock, previous: Order, order: Order) -> None:
    market = stock.market
    order.spent = previous.spent
    reason = refusal(stock, order)
    if reason is not None:
        order.state, order.open = State.REJECTED, 0
        cancels = order.port.kind is not PortKind.MANAGED
        market.reports(order).replace_rejected(market.now_ns, previous, order, reason, cancels)
        if cancels:
            cancel(stock, previous, 0, reasons.USER)
        return
    _lift(stock, previous)
    previous.open = 0
    _retire(stock, previous, State.CANCELLED)
    stock.replacing = previous
    enter(stock, order)
    stock.replacing = None
    _publish_leaving(stock)


def modify(stock: Stock, order: Order, marking: Marking, shares: int) -> None:
    market, piece, fewer = stock.market, order.piece, order.open - shares
    order.marking, order.open = marking, shares
    market.reports(order).modified(market.now_ns, order)
    if fewer < 0:
        _lift(stock, order)
        order.reference = order.stamp = market.next_serial()
        if piece is not None:
            arrive(stock, order)
        _publish_leaving(stock)
    elif fewer and piece is not None:
        stock.book(order.side).reduce(piece, fewer)
        if piece.shown:
            market.feed.reduced(market.now_ns, stock.listing, piece.reference, fewer)
