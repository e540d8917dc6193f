from random import Random

from exchange.engine.book import BookSide
from exchange.engine.order import Order, Piece
from exchange.engine.port import Port, PortKind
from exchange.engine.side import BUY


def test_pieces_with_any_timestamps_queue_by_price_then_display_then_time():
    random, book, pieces = Random(1), BookSide(BUY), []
    order = Order(Port(PortKind.FIXED, "FIRM"), "ZVZZT", BUY, 100, 1)
    for stamp in random.sample(range(1, 1500), 1000):
        price = random.randint(2, 4)
        pieces.append(Piece(order, 100, price, random.choice([0, price - 1, price]), 0, stamp))
        book.add(pieces[-1])
        if random.random() < 0.4:
            book.reduce(pieces.pop(random.randrange(len(pieces))), 100)
        shown = sorted({piece.shown for piece in pieces} - {0})
        assert [level.price for level in book.shown.levels] == shown
    assert book.pieces() == sorted(pieces, key=lambda p: (-p.ranked, p.shown != p.ranked, p.stamp))
