"""The steps that change an order's shares or its place on the book, each with its reports."""

from exchange.engine import reasons
from exchange.engine.cause import Reason
from exchange.engine.equities.stock import Stock
from exchange.engine.order import Order, Piece
from exchange.engine.terms import Liquidity, OrderType, State


def acknowledge(stock: Stock, order: Order) -> None:
    """Put off until the last moment, so that it can give the price the order really got."""
    if order.state is State.NEW:
        order.state = State.LIVE
        stock.market.reports(order).accepted(stock.market.now_ns, order, stock.replacing)


def reject(stock: Stock, order: Order, reason: Reason) -> None:
    order.state, order.open = State.REJECTED, 0
    stock.market.reports(order).rejected(stock.market.now_ns, order, reason)


def note(stock: Stock, order: Order, reason: Reason) -> None:
    acknowledge(stock, order)
    stock.market.reports(order).noted(stock.market.now_ns, order, reason)


def track(order: Order, collection: dict[Order, None]) -> None:
    order.tracked = True
    collection[order] = None


def place(stock: Stock, piece: Piece) -> None:
    """Puts a piece in its queue and on the feed. The caller links it to its order."""
    order, market = piece.order, stock.market
    stock.side(order.side).book.add(piece)
    if piece.shown and stock.leaving:
        market.feed.replaced(market.now_ns, stock.listing, stock.leaving, piece)
        stock.leaving = 0
    elif piece.shown:
        attribution = order.firm if order.attributes.attributed else ""
        market.feed.added(market.now_ns, stock.listing, piece, attribution)


def pieces_of(order: Order) -> list[Piece]:
    pieces, piece = [], order.piece
    while piece is not None:
        pieces.append(piece)
        piece = piece.sibling
    return pieces


def shrink(stock: Stock, piece: Piece, shares: int) -> None:
    """Takes shares off a piece without a word to the feed."""
    order = piece.order
    stock.side(order.side).book.reduce(piece, shares)
    if piece.shares:
        return
    if order.piece is piece:
        order.piece = piece.sibling
        return
    for other in pieces_of(order):
        if other.sibling is piece:
            other.sibling = piece.sibling


def take_off(stock: Stock, order: Order, shares: int) -> None:
    """Removes shares that did not trade as a resting piece: the reserve first, then the newest."""
    market = stock.market
    while shares and (piece := order.piece) is not None:
        while piece.sibling is not None:
            piece = piece.sibling
        taken = min(shares, piece.shares)
        shares -= taken
        shrink(stock, piece, taken)
        if piece.shown and piece.shares:
            market.feed.reduced(market.now_ns, stock.listing, piece.reference, taken)
        elif piece.shown:
            market.feed.deleted(market.now_ns, stock.listing, piece.reference)


def lift(stock: Stock, order: Order) -> None:
    """Takes an order off the book to enter again. `publish_leaving` must follow.

    The feed hears nothing of its first piece yet, since one Order Replace may tell it all.
    """
    piece = order.piece
    if piece is None:
        return
    if piece.sibling is not None:
        take_off(stock, order, sum(other.shares for other in pieces_of(order)[1:]))
    stock.leaving = piece.reference if piece.shown else 0
    shrink(stock, piece, piece.shares)


def publish_leaving(stock: Stock) -> None:
    if stock.leaving:
        stock.market.feed.deleted(stock.market.now_ns, stock.listing, stock.leaving)
        stock.leaving = 0


def spend(stock: Stock, order: Order, shares: int) -> None:
    order.open -= shares
    order.spent += shares
    if not order.open:
        retire(stock, order, State.FILLED)
    elif order.tracked:
        _shrunk(stock, order)


def fill(
    stock: Stock, order: Order, shares: int, price: int, liquidity: Liquidity, match: int
) -> None:
    spend(stock, order, shares)
    market = stock.market
    market.reports(order).executed(market.now_ns, order, shares, price, liquidity, match)


def remove(stock: Stock, order: Order, shares: int) -> None:
    """Removes shares unfilled. The caller reports it."""
    order.open -= shares
    acknowledge(stock, order)
    take_off(stock, order, shares)
    if not order.open:
        retire(stock, order, State.CANCELLED)
    elif order.tracked:
        _shrunk(stock, order)


def _shrunk(stock: Stock, order: Order) -> None:
    stock.changes += 1
    if order.type is OrderType.MELO:
        stock.side(order.side).melos.shrunk(order)  # Its minimum may have shrunk with it.


def cancel(stock: Stock, order: Order, reason: Reason, leave: int = 0) -> None:
    if order.away:
        _cancel_on_return(stock, order, reason, leave)
        return
    shares = order.open - leave
    remove(stock, order, shares)
    stock.market.reports(order).cancelled(stock.market.now_ns, order, shares, reason)


def _cancel_on_return(stock: Stock, order: Order, reason: Reason, leave: int) -> None:
    """Rule 4758(a)(2): shares that are away cannot be cancelled here until they return."""
    journey, total = stock.journeys[order], leave and order.spent + leave
    if journey.cancel is None or total < journey.cancel_to:
        journey.cancel, journey.cancel_to = reason, total
        if leave:
            note(stock, order, reasons.AWAY)
        else:
            stock.market.reports(order).cancel_pending(stock.market.now_ns, order, reasons.AWAY)


def retire(stock: Stock, order: Order, state: State) -> None:
    order.state = state
    if order.expiry is not None:
        stock.market.wheel.cancel(order.expiry)
    if order.tracked:
        untrack(stock, order)


def untrack(stock: Stock, order: Order) -> None:
    own = stock.side(order.side)
    order.tracked = False
    stock.changes += 1
    stock.followers.discard(order)
    stock.held.pop(order, None)
    stock.journeys.pop(order, None)
    own.moving.discard(order)
    own.discretionary.discard(order)
    own.routable.discard(order)
    own.trade_now.discard(order)
    own.midpoint_trade_now.discard(order)
    if order.type is OrderType.SUPPLEMENTAL:
        own.supplemental.pop(order, None)
        own.supplemental_at_price.pop(order, None)
    elif order.type is OrderType.MELO:
        stock.holding.pop(order, None)
        own.melos.discard(order)
    if stock.halt is not None:
        stock.halt.entered.pop(order, None)
    if order.timer is not None:
        stock.market.wheel.cancel(order.timer)
        order.timer = None
