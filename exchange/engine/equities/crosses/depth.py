"""How much of the book a cross can depend on, so that an indicator need not read the rest."""

from exchange.engine.book import BookSide
from exchange.engine.equities.crosses.outcome import Interest
from exchange.engine.equities.market_state import short_sale
from exchange.engine.equities.market_state.inside import midpoint
from exchange.engine.equities.stock import Stock, StockSide
from exchange.engine.order import Order, Piece
from exchange.engine.terms import OrderType


def takes_part(order: Order) -> bool:
    """Rule 4703(l): all that rests, but for Midpoint Peg Post-Only and minimum quantity orders."""
    return order.type is not OrderType.MIDPOINT_POST_ONLY and not order.attributes.minimum


def that_can_matter(
    stock: Stock, held_shares: int, at_least: int = 0
) -> tuple[list[Piece], list[Piece]]:
    """The bids and the offers, in priority order, and `at_least` so many of each if they exist.

    No cross trades more than the shares that wait for it and those that lock or cross the book.
    Once a side has more than that, its further shares change no step of the choice of a price.
    """
    bids, offers = _reaching_contra(stock.buy), _reaching_contra(stock.sell)
    most = held_shares + sum([piece.shares for piece in bids + offers])
    if most or at_least:
        _add_depth(stock, stock.buy, bids, most, at_least)
        _add_depth(stock, stock.sell, offers, most, at_least)
    return bids, offers


def exceeds(stock: Stock, pieces: int) -> bool:
    """Whether more than so many rest on the book. It counts no further."""
    for book in (stock.bids, stock.offers):
        piece = book.first()
        while piece is not None and pieces >= 0:
            piece, pieces = book.following(piece), pieces - 1
    return pieces < 0


def first_left_out(book: BookSide, interests: list[Interest]) -> int:
    """The best price with a piece that takes part and is not among `interests`, or zero."""
    read = {interest.piece for interest in interests}
    piece = book.first()
    while piece is not None and (piece in read or not takes_part(piece.order)):
        piece = book.following(piece)
    return 0 if piece is None else piece.ranked


def _reaching_contra(own: StockSide) -> list[Piece]:
    first = own.contra.book.first()
    return [] if first is None else own.book.pieces_better_than(first.ranked - own.side.sign)


def _add_depth(stock: Stock, own: StockSide, pieces: list[Piece], most: int, at_least: int) -> None:
    book, shares, price = own.book, 0, 0
    piece = book.following(pieces[-1]) if pieces else book.first()
    while piece is not None:
        order = piece.order
        if takes_part(order):
            pieces.append(piece)
            if piece.ranked > short_sale.tested_bid(stock, order):  # Or it has another price.
                # A halt's imbalance counts every share at the price, and grows at the next.
                enough = shares > most and len(pieces) >= at_least
                if enough and (stock.halt is None or piece.ranked != price):
                    break
                shares, price = shares + piece.shares, piece.ranked
        piece = book.following(piece)
    # The midpoint is a candidate only if an order rests there, since it may be off the ticks.
    middle = midpoint(stock, own.side)
    if piece is not None and middle and own.side.better(piece.ranked, middle):
        level = book.at(middle)
        piece = None if level is None else level.first
        while piece is not None and not takes_part(piece.order):
            piece = piece.behind
        if piece is not None:
            pieces.append(piece)
