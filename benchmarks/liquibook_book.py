"""The yardstick: liquibook, a C++ book, called from Python in this process."""

from time import perf_counter
from typing import Any

import liquibook

from benchmarks.flow import ADD, CANCEL, Fill, Flow, Operation
from benchmarks.measure import Sample


class _Listener(liquibook.OrderListener):  # type: ignore[misc]
    """liquibook has no listener for fills alone, and insists on the other two methods."""

    def __init__(self) -> None:
        super().__init__()
        self.fills: list[tuple[int, int, int, int]] = []

    def on_accept(self, order: Any) -> None:
        pass

    def on_cancel(self, order: Any) -> None:
        pass

    def on_fill(self, incoming: Any, resting: Any, shares: int, price: int) -> None:
        self.fills.append((resting.order_id_, incoming.order_id_, shares, price))


def run_liquibook(flow: Flow) -> Sample:
    return run_liquibooks(flow.operations, [0] * len(flow.operations))


def run_liquibooks(operations: list[Operation], book_numbers: list[int]) -> Sample:
    """Gives each operation to its book. That is found beforehand, at no cost to liquibook."""
    books, listener = [liquibook.DepthOrderBook() for _ in set(book_numbers)], _Listener()
    for book in books:
        book.set_order_listener(listener)
    make, ioc = liquibook.SimpleOrder, liquibook.oc_immediate_or_cancel
    first_id = make(True, 1, 1).order_id_ + 1  # It numbers its orders as they are made.
    rows = [(books[number], *one) for number, one in zip(book_numbers, operations, strict=True)]
    orders = {}
    start = perf_counter()
    for book, kind, name, buy, shares, price in rows:
        if kind == ADD:
            order = orders[name] = make(buy, price, shares)
            book.add(order)
        elif kind == CANCEL:
            book.cancel(orders.pop(name))
        else:
            book.add(make(buy, price, shares, 0, ioc), ioc)
    seconds = perf_counter() - start
    entered = (operation.name for operation in operations if operation.kind != CANCEL)
    names = dict(enumerate(entered, first_id))
    fills = [Fill(names[a], names[b], shares, price) for a, b, shares, price in listener.fills]
    return Sample(len(operations) / seconds, fills)
