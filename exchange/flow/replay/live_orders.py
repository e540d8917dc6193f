"""A recording's orders in a book that others trade in too.

Where the two disagree: a recorded execution is an incoming order, which takes whoever is first in
line, and a recorded order never keeps more shares than history gives it.
"""

from dataclasses import dataclass
from typing import Final, final

from mypy_extensions import i64, mypyc_attr

from ...engine.engine import Engine
from ...engine.equities.market_state import recorded
from ...engine.equities.stock import Stock
from ...engine.int_table import IntTable
from ...engine.order import Order
from ...engine.port import Port
from ...engine.side import BUY, SELL, Side
from ...engine.terms import Cross, OrderType, TimeInForce

_WORD_BITS: Final = 61
_WORD: Final = 1 << _WORD_BITS
_PRIME: Final = _WORD - 1


@final
@dataclass
class Counts:
    skipped: int = 0  # Events before the start.
    played: int = 0
    unknown_orders: int = 0
    refused: int = 0  # Orders and trades that the engine cannot take.
    disagreements: int = 0  # Events that the book could not follow as recorded.


@final
@mypyc_attr(free_list_len=1)
class Recorded:
    def __init__(self, stock: Stock, order: Order) -> None:
        self.stock = stock
        self.order = order
        self.shares = order.open  # As history has it.


@final
class LiveOrders:
    def __init__(self, engine: Engine, port: Port, counts: Counts) -> None:
        self._engine = engine
        self._port = port
        self._counts = counts
        self._open: IntTable[Recorded] = IntTable()
        self._highest = 0  # References mostly rise, and one above this cannot be in use.

    def __len__(self) -> int:
        return self._open.count

    def find(self, reference: int) -> Recorded | None:
        known = self._open.get(_key(reference), _tail(reference))
        if known is None:
            self._counts.unknown_orders += 1
        return known

    def add(
        self, reference: int, stock: Stock, side: Side, shares: int, price: int,
        previous: Order | None = None,
    ) -> None:  # fmt: skip
        key, tail = _key(reference), _tail(reference)
        if reference > self._highest:
            self._highest = reference
        elif (earlier := self._open.get(key, tail)) is not None:
            self._engine.cancel(earlier.order)
        order = self._make(stock, side, shares, price, TimeInForce.SYSTEM_DAY)
        self._open.put(key, tail, Recorded(stock, order))
        self._clear_way(stock, order)
        if previous is not None and previous.open:
            spent = previous.spent  # A replacement carries these over.
            self._engine.replace(previous, order)
        else:
            spent = 0
            self._engine.enter(order)
        if order.spent > spent:
            self._counts.disagreements += 1
        elif not order.open:
            self._counts.refused += 1

    def replace(self, reference: int, new_reference: int, shares: int, price: int) -> None:
        if (old := self._remove(reference)) is not None:
            self.add(new_reference, old.stock, old.order.side, shares, price, old.order)

    def delete(self, reference: int) -> None:
        if (known := self._remove(reference)) is not None:
            self._engine.cancel(known.order, max(known.order.open - known.shares, 0))
            known.shares = 0

    def reduce(self, reference: int, shares: int) -> None:
        """Some formats delete an order this way, so it is looked up as if it were to go."""
        if (known := self._remove(reference)) is not None:
            self._engine.cancel(known.order, max(known.order.open - shares, 0))
            known.shares = max(known.shares - shares, 0)
            if known.shares:
                self._open.put(_key(reference), _tail(reference), known)

    def execute(self, reference: int, shares: int, price: int) -> None:
        known = self.find(reference)
        if known is None:
            return
        stock, order = known.stock, known.order
        price, before = price or order.limit, order.open
        shares = min(shares, known.shares)
        as_recorded = price == order.limit and self._first_recorded(stock, order.side) is order
        if stock.halt is not None:
            pass  # A halt that the recording does not have stops its trades.
        elif as_recorded or (before < known.shares and price == order.limit):
            self._take(stock, order.side, shares, price)
        else:
            # History passed over its own orders, so only others who are ahead of them all are hit.
            left = shares - self._give_to_others(stock, order.side, shares, price)
            recorded.fill(stock, order, left, price, printable=True)
        if before - order.open != shares:
            self._counts.disagreements += 1
        self.spend(reference, known, shares)
        self.trim(known)

    def hidden_trade(self, stock: Stock, shares: int, price: int) -> None:
        """Plays a hidden trade. Any order ahead of its price, on either side, trades first."""
        if stock.halt is not None:
            self._counts.disagreements += 1
            return
        left = shares - self._give_to_others(stock, BUY, shares, price)
        left -= self._give_to_others(stock, SELL, left, price)
        if left < shares:
            self._counts.disagreements += 1
        if left:
            recorded.print_trade(stock, Cross.NONE, left, price)

    def spend(self, reference: int, known: Recorded, shares: int) -> None:
        known.shares = max(known.shares - shares, 0)
        if not known.shares:
            self._remove(reference)

    def trim(self, known: Recorded) -> None:
        self._engine.cancel(known.order, known.shares)

    def _remove(self, reference: int) -> Recorded | None:
        known = self._open.pop(_key(reference), _tail(reference))
        if known is None:
            self._counts.unknown_orders += 1
        return known

    def _make(self, stock: Stock, side: Side, shares: int, price: int, life: TimeInForce) -> Order:
        listing, kind = stock.listing, OrderType.PRICE_TO_COMPLY
        order = Order(self._port, listing.symbol, side, shares, price, kind, life)
        order.locate = listing.locate
        return order

    def _clear_way(self, stock: Stock, order: Order) -> None:
        """Cancels the recorded orders that `order` would meet: in history it rested."""
        while stock.halt is None and (first := self._first_recorded(stock, order.side.opposite)):
            if not order.side.reaches(order.limit, first.limit):
                return
            self._counts.disagreements += 1
            self._engine.cancel(first)

    def _first_recorded(self, stock: Stock, side: Side) -> Order | None:
        book = stock.side(side).book
        entry = book.first()
        while entry is not None and entry.order.port is not self._port:
            entry = book.following(entry)
        return None if entry is None else entry.order

    def _give_to_others(self, stock: Stock, side: Side, shares: int, price: int) -> int:
        """Trades with those at the front who stand ahead of a hidden order at `price`."""
        book, ahead = stock.side(side).book, 0
        entry = book.first()
        while entry is not None and entry.order.port is not self._port and ahead < shares:
            if not side.better(entry.ranked, price) and entry.shown != price:
                break
            ahead += entry.shares
            entry = book.following(entry)
        return self._take(stock, side, min(ahead, shares), price) if ahead else 0

    def _take(self, stock: Stock, side: Side, shares: int, price: int) -> int:
        taker = side.opposite
        incoming = self._make(stock, taker, shares, taker.round_worse(price), TimeInForce.IOC)
        self._engine.enter(incoming)
        return incoming.spent


def _key(reference: int) -> i64:
    return reference if reference >= -_WORD and reference < _WORD else reference % _WORD


def _tail(reference: int) -> i64:
    """The rest of a reference. It is exact up to 36 digits, which only a CSV can pass."""
    if reference >= -_WORD and reference < _WORD:
        return 0
    return (reference >> _WORD_BITS) % _PRIME + 1
