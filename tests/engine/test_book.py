from random import Random

from bellcross.exchange.engine.book import BookSide
from bellcross.exchange.engine.order import BookEntry, Order
from bellcross.exchange.engine.port import Port, PortKind
from bellcross.exchange.engine.side import BUY


def test_pieces_with_any_timestamps_queue_by_price_then_display_then_time():
    random, book, entries = Random(1), BookSide(BUY), []
    order = Order(Port(PortKind.FIXED, "FIRM"), "ZVZZT", BUY, 100, 1)
    for stamp in random.sample(range(1, 1500), 1000):
        price = random.randint(2, 4)
        entries.append(BookEntry(order, 100, price, random.choice([0, price - 1, price]), 0, stamp))
        book.add(entries[-1])
        if random.random() < 0.4:
            book.reduce(entries.pop(random.randrange(len(entries))), 100)
        shown = sorted({entry.shown for entry in entries} - {0})
        assert [level.price for level in book.shown.levels] == shown
    assert book.entries() == sorted(
        entries, key=lambda p: (-p.ranked, p.shown != p.ranked, p.stamp)
    )
