from decimal import Decimal

from bellcross.clients import BookBuilder, Level
from bellcross.protocol import itch50
from tests.protocol.real_data import itch_records

AT = 1, 0, 0


def test_the_real_aapl_morning(data):
    books, first_in_queue, hidden = BookBuilder(), 0, 0
    for message in map(itch50.decode, itch_records(data / "itch/aapl-20200130-first10k.itch50")):
        if isinstance(message, itch50.OrderExecuted | itch50.OrderExecutedWithPrice):
            order = books.orders[message.order_reference]
            first_in_queue += books["AAPL"].orders(order.side)[0] is order
        trade = books.apply(message)
        hidden += bool(trade and trade.kind == "hidden")
    assert (first_in_queue, hidden, len(books.orders), books.unknown) == (849, 240, 215, 0)
    levels = books["AAPL"].bids() + books["AAPL"].offers()
    assert sum(level.shares for level in levels) == sum(o.shares for o in books.orders.values())


def test_levels_and_replaces():
    books = BookBuilder()
    for message in [
        itch50.AddOrderWithAttribution(*AT, 1, "B", 100, "AAPL", 100_000, "ABCD"),
        itch50.AddOrder(*AT, 2, "B", 200, "AAPL", 100_000),
        itch50.AddOrder(*AT, 3, "B", 300, "AAPL", 99_900),
        itch50.AddOrder(*AT, 4, "S", 400, "AAPL", 100_100),
        itch50.OrderReplace(*AT, 1, 5, 150, 100_000),
        itch50.OrderCancel(*AT, 2, 50),
        itch50.OrderDelete(*AT, 4),
        itch50.OrderDelete(*AT, 99),
    ]:
        assert books.apply(message) is None
    book = books["AAPL"]
    assert book.bids() == [Level(Decimal(10), 300), Level(Decimal("9.99"), 300)]
    assert (book.best_bid, book.best_offer, book.bids(0)) == (book.bids()[0], None, [])
    queue = [(order.reference, order.attribution) for order in book.orders("buy")]
    assert (queue, books.unknown) == ([(2, ""), (5, "ABCD"), (3, "")], 1)


def test_each_share_is_printed_once_at_its_price():
    books = BookBuilder()
    trades = [
        books.apply(message)
        for message in [
            itch50.AddOrder(*AT, 1, "S", 300, "AAPL", 100_000),
            itch50.OrderExecuted(*AT, 1, 100, 1),
            itch50.OrderExecutedWithPrice(*AT, 1, 100, 2, "Y", 99_900),
            itch50.OrderExecutedWithPrice(*AT, 1, 100, 3, "N", 100_200),
            itch50.CrossTrade(*AT, 500, "AAPL", 100_200, 4, "C"),
            itch50.CrossTrade(*AT, 0, "MSFT", 0, 5, "C"),
        ]
    ]
    assert [(t.shares, str(t.price), t.kind) for t in trades if t] == [
        (100, "10.00", "displayed"),
        (100, "9.99", "displayed"),
        (500, "10.02", "cross"),
    ]
    assert (books["AAPL"].last_trade, books.orders) == (trades[4], {})
