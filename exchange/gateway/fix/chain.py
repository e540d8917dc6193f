"""What FIX reports about an order, which covers its whole chain of replacements."""

from typing import Final, final

from librt.strings import BytesWriter
from mypy_extensions import mypyc_attr

from bellcross.protocol.fix.values import write_decimal

from ...engine.order import Order
from ..terms import Terms, Ticket
from .kinds import Kind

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
@mypyc_attr(acyclic=True, free_list_len=1)
class Chain(Ticket):
    """The latest order of a chain. Its name is its ClOrdID."""

    def __init__(
        self,
        name: bytes,
        sent: bytes,
        kind: Kind,
        terms: Terms,
        shares: int,
        price: int,
        echo: bytes,
    ) -> None:
        super().__init__(terms, kind.symbol, kind.firm, shares, price, kind.capacity)
        self.name = name
        self.sent = sent  # The order's own fields, for a reject to repeat.
        self.kind = kind
        self.quantity = shares  # OrderQty, which counts what has filled.
        self.echo = echo
        self.order_id = b""  # The whole field.
        self.filled = 0
        self.cost = 0
        self.expiry_ns = 0
        self.cancel_id = b""  # The ClOrdID of a cancel that is yet to be settled.

    def label(self) -> bytes:
        return self.name

    def follow(self, previous: "Chain") -> None:
        self.order_id, self.filled, self.cost = previous.order_id, previous.filled, previous.cost
        self.cancel_id = previous.cancel_id

    def past(self, state: str) -> bytes:
        return past_of(state, self.order_id, self.kind.client_id)

    @property
    def live_status(self) -> str:
        return PENDING_CANCEL if self.cancel_id else PARTLY_FILLED if self.filled else NEW


def past_of(state: str, order_id: bytes, client_id: bytes) -> bytes:
    """Returns what a Cancel Reject needs of an order: its status, and the fields that name it."""
    return b"%b%b%b" % (state.encode(), order_id, client_id)


def write_average(out: BytesWriter, cost: int, shares: int) -> None:
    """Writes AvgPx, to the nearest millionth of a dollar."""
    if not shares:
        out.write(b"0")
        return
    millionths = (cost * 200 + shares) // (2 * shares)
    if millionths % 100:
        out.write(b"%d.%06d" % (millionths // 1_000_000, millionths % 1_000_000))
    else:
        write_decimal(out, millionths // 100)


def chain_of(order: Order) -> Chain:
    ticket: Chain = order.ticket
    return ticket
