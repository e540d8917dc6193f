"""An order as a port holds it: its terms in the engine's words, and its ticket."""

from typing import Final, Generic, TypeVar, final

from librt.strings import BytesWriter
from mypy_extensions import i32, i64, mypyc_attr, u8

from bellcross.protocol.words import TOKEN_BYTES, Token, token_bytes, write_token

from ..engine.int_table import IntTable
from ..engine.order import Order
from ..engine.side import BUY, SELL, Side
from ..engine.terms import Attributes, Marking, OrderType, TimeInForce

BAD_LIMIT: Final = -1  # For a price field that gives neither a limit nor a market order.

_MAX_REMEMBERED: Final = 4096


class Terms:
    """An order's type, time in force and attributes."""

    def __init__(
        self, type: OrderType, time_in_force: TimeInForce, attributes: Attributes, display: int = 0
    ) -> None:
        self.type = type
        self.time_in_force = time_in_force
        self.attributes = attributes
        # In the protocol's own codes, if its acceptance repeats them.
        self.display = display
        self.sent_time_in_force = 0
        self.sent_cross_type = 0


_Terms = TypeVar("_Terms", bound=Terms)


@final
class TermsCache(Generic[_Terms]):
    """A bounded cache. Orders come in few kinds, so each is translated once.

    Terms are named by two words of their fields, and by `more` if they need it.
    """

    def __init__(self) -> None:
        self._count = 0
        self._usual: IntTable[_Terms] = IntTable()
        self._by_more: dict[bytes, IntTable[_Terms]] = {}

    def get(self, key: i64, tail: i64, more: bytes) -> _Terms | None:
        table = self._by_more.get(more) if len(more) else self._usual
        return None if table is None else table.get(key, tail)

    def put(self, key: i64, tail: i64, more: bytes, terms: _Terms) -> None:
        if self._count >= _MAX_REMEMBERED:
            self._count, self._usual, self._by_more = 0, IntTable(), {}
        table = self._by_more.setdefault(more, IntTable()) if more else self._usual
        table.put(key, tail, terms)
        self._count += 1


@final
class MarkedSide:
    """A side with its Regulation SHO marking, which every protocol gives in one field."""

    def __init__(self, side: Side, marking: Marking) -> None:
        self.side = side
        self.marking = marking


BUYING: Final = MarkedSide(BUY, Marking.LONG)
SELLING: Final = MarkedSide(SELL, Marking.LONG)
SELLING_SHORT: Final = MarkedSide(SELL, Marking.SHORT)
SELLING_SHORT_EXEMPT: Final = MarkedSide(SELL, Marking.SHORT_EXEMPT)

_SALES: Final = {one.marking: one for one in (SELLING, SELLING_SHORT, SELLING_SHORT_EXEMPT)}


def side_of(order: Order) -> MarkedSide:
    return BUYING if order.side is BUY else _SALES[order.marking]


def logged(name: str) -> bytes:
    """Returns a firm or a symbol as the event log stores it."""
    return name.encode()[:255]


@final
class Symbol:
    def __init__(self, field: bytes) -> None:
        self.field: Final = field
        self.name: Final = field.rstrip(b" ").decode("latin-1")
        self.logged: Final = logged(self.name)
        self.locate = 0  # If it is known to be a listed stock's.


@final
class Firm:
    """A firm. An any-login account's own has the whole user name, though the wire shows four."""

    def __init__(self, name: str) -> None:
        self.name: Final = name
        self.field: Final = name.encode().ljust(4)[:4]
        self.logged: Final = logged(name)


@mypyc_attr(acyclic=True)
class Trace:
    """Where an order's records are in the event log."""

    def __init__(self, shares: int) -> None:
        self.shares = shares
        self.first: i32 = 0
        self.last: i32 = 0

    def label(self) -> bytes:
        """Returns the owner's name for the order."""
        raise NotImplementedError

    def label_size(self) -> i64:
        return len(self.label())

    def write_label(self, out: BytesWriter) -> None:
        out.write(self.label())


@mypyc_attr(acyclic=True)
class Ticket(Trace):
    """A translator's record of one order, for as long as it lives."""

    def __init__(
        self, terms: Terms, symbol: Symbol, firm: Firm, shares: int, price: int, capacity: int
    ) -> None:
        Trace.__init__(self, shares)
        self.terms = terms
        self.symbol: Final = symbol
        self.firm: Final = firm
        self.price = price  # As the protocol gives it, also for a market order.
        self._capacity: u8 = capacity
        self.dead_on_arrival = False

    @property
    def capacity(self) -> int:
        return int(self._capacity)


@mypyc_attr(acyclic=True, free_list_len=1)
class SoupTicket(Ticket):
    """A ticket whose order is named by two words: its token, unless a subclass says otherwise."""

    def __init__(
        self,
        key: Token,
        terms: Terms,
        symbol: Symbol,
        firm: Firm,
        shares: int,
        price: int,
        capacity: int,
    ) -> None:
        Ticket.__init__(self, terms, symbol, firm, shares, price, capacity)
        self.key: Final = key

    def label(self) -> bytes:
        return token_bytes(self.key)

    def label_size(self) -> i64:
        return TOKEN_BYTES

    def write_label(self, out: BytesWriter) -> None:
        write_token(out, self.key)
