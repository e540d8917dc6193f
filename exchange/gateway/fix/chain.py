"""What FIX reports about an order, which covers its whole chain of replacements."""

from typing import Final, cast, final

from bellcross.protocol.fix import tags
from bellcross.protocol.fix.fields import Fields
from bellcross.protocol.fix.values import format_decimal

from ...engine.order import Order
from ..codes import capacity_of
from ..terms import Firm, Symbol, Terms, Ticket

# OrdStatus (39) and ExecType (150).
NEW: Final = "0"
PARTLY_FILLED: Final = "1"
FILLED: Final = "2"
CANCELLED: Final = "4"
REPLACED: Final = "5"
PENDING_CANCEL: Final = "6"
REJECTED: Final = "8"
RESTATED: Final = "D"
PENDING_REPLACE: Final = "E"


@final
class Chain(Ticket):
    """The latest order of a chain. Its key is its ClOrdID."""

    def __init__(
        self, name: str, fields: Fields, terms: Terms, symbol: Symbol, firm: Firm, price: int
    ) -> None:
        shares, capacity = fields.number(tags.ORDER_QTY), fields.letter(tags.CAPACITY, "A")
        super().__init__(name, terms, symbol, firm, shares, price, capacity_of(ord(capacity)))
        self.name = name
        self.fields = fields
        self.quantity = shares  # OrderQty, which counts what has filled.
        self.echo = ""
        self.order_id = ""
        self.filled = 0
        self.cost = 0
        self.expiry_ns = 0
        self.cancel_id = ""  # The ClOrdID of a cancel that is yet to be settled.

    def follow(self, previous: "Chain") -> None:
        self.order_id, self.filled, self.cost = previous.order_id, previous.filled, previous.cost
        self.cancel_id = previous.cancel_id

    @property
    def identity(self) -> str:
        """The fields by which a Cancel Reject names the order."""
        firm = self.fields.values.get(tags.CLIENT_ID)
        return f"37={self.order_id}\x01109={firm}\x01" if firm else f"37={self.order_id}\x01"

    @property
    def live_status(self) -> str:
        return PENDING_CANCEL if self.cancel_id else PARTLY_FILLED if self.filled else NEW


def average_price(cost: int, shares: int) -> str:
    """Returns AvgPx, to the nearest millionth of a dollar."""
    if not shares:
        return "0"
    millionths = (cost * 200 + shares) // (2 * shares)
    if millionths % 100:
        return f"{millionths // 1_000_000}.{str(1_000_000 + millionths % 1_000_000)[1:]}"
    return format_decimal(millionths // 100)


def chain_of(order: Order) -> Chain:
    return cast(Chain, order.ticket)
