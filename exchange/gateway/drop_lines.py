"""Each firm's DROP stream, and the line that an order's event adds to it."""

from typing import Final, final

from exchange.engine.order import Order
from exchange.engine.terms import OrderType, Peg, TimeInForce
from exchange.engine.times import MILLISECOND, SECOND
from exchange.gateway import codes
from exchange.gateway.translator import ticket_of
from exchange.stream import Store, Stream
from protocol import ouch42
from protocol.generated import drop as wire

NO_TOKEN: Final = b"          "

_SAFE: Final = bytes(b if 32 <= b < 127 and b != ord(",") else ord("?") for b in range(256))
_SECONDS: Final = {
    TimeInForce.DAY: ouch42.MARKET_HOURS,
    TimeInForce.UNTIL_CLOSE: ouch42.MARKET_HOURS,
    TimeInForce.SYSTEM_DAY: ouch42.SYSTEM_HOURS,
}
_DISPLAYS: Final = codes.letters(
    {
        OrderType.PRICE_TO_DISPLAY: "A",
        OrderType.NON_DISPLAYED: "N",
        OrderType.POST_ONLY: "P",
        OrderType.MIDPOINT_POST_ONLY: "W",
        OrderType.SUPPLEMENTAL: "N",
        OrderType.MARKET_MAKER_PEG: "A",
        OrderType.OIO: "I",
        OrderType.IO: "I",
        OrderType.MELO: "M",
    }
)


def column(text: bytes, size: int) -> bytes:
    """Text that cannot break a line or add a column to it."""
    return text.translate(_SAFE).ljust(size)[:size]


def seconds_of(order: Order) -> int:
    return _SECONDS.get(order.time_in_force, 0) or order.attributes.lifetime_ns // SECOND


def _display(order: Order) -> int:
    """OUCH 4.2's letter for the order, whichever protocol it came by."""
    if order.type is OrderType.PRICE_TO_COMPLY:
        return ord("Y")
    letter, terms = _DISPLAYS.get(order.type, ord("Y")), order.attributes
    if letter == ord("N") and terms.peg in (Peg.MIDPOINT, Peg.MANAGED_MIDPOINT):
        return ord("M")
    return ord("L") if letter == ord("P") and terms.attributed else letter


@final
class FirmLines:
    def __init__(self, store: Store, firm: str) -> None:
        self.firm = firm
        self.stream = Stream(store)
        self._field = column(firm.encode(), 4)
        self._stocks: dict[str, bytes] = {}

    def write(
        self,
        now_ns: int,
        kind: int,
        source: bytes,
        order: Order,
        replaced: bytes,
        shares: int,
        price: int,
        number: int,
        code: int,
    ) -> None:
        ticket = ticket_of(order)
        token = ticket.token().translate(_SAFE)
        stock = self._stocks.get(order.symbol)
        if stock is None:
            stock = self._stocks[order.symbol] = column(order.symbol.encode(), 8)
        wire.write_event(
            self.stream.begin(wire.EVENT_SIZE), now_ns // MILLISECOND, kind, source, token[:4],
            token[4:], replaced, codes.side_letter(order), shares, stock, price, self._field,
            order.reference, number, ticket.capacity, code, ord("Q"),
            ord("Y") if order.attributes.iso else ord("N"), _display(order),
            codes.BBO_WEIGHTS[order.standing], 0, ord(" "),
        )  # fmt: skip


@final
class Firms:
    """A firm's stream starts with its first order, so it does not depend on who reads it."""

    def __init__(self, store: Store) -> None:
        self.known: dict[str, FirmLines] = {}
        self._store = store

    def lines(self, firm: str) -> FirmLines:
        lines = self.known.get(firm)
        if lines is None:
            lines = self.known[firm] = FirmLines(self._store, firm)
        return lines
