"""The reports that an order client receives, the same for every protocol."""

from dataclasses import dataclass, field
from decimal import Decimal

from bellcross.protocol.layout import Message

from .order import Order

__all__ = [
    "Accepted",
    "CancelPending",
    "CancelRejected",
    "Canceled",
    "Executed",
    "Modified",
    "Notice",
    "Rejected",
    "Replaced",
    "Report",
    "Restated",
    "SystemEvent",
    "TradeBroken",
]


@dataclass(slots=True, kw_only=True)
class Report:
    timestamp: int
    """Nanoseconds since midnight Eastern."""
    token: str
    """The token or UserRefNum that it is about, or "" for none."""
    raw: Message = field(repr=False)
    order: Order | None = field(default=None, repr=False)
    """None unless the client knows the order and it was open until this report."""


@dataclass(slots=True)
class Accepted(Report):
    """The order was accepted. If not `live`, it was cancelled on arrival and no report follows."""

    symbol: str
    side: str
    shares: int
    price: Decimal | None
    reference: int
    live: bool


@dataclass(slots=True)
class Replaced(Report):
    previous_token: str
    open: int
    price: Decimal | None
    reference: int
    live: bool


@dataclass(slots=True)
class Executed(Report):
    shares: int
    price: Decimal
    liquidity_flag: str
    match_number: int


@dataclass(slots=True)
class Canceled(Report):
    """The order lost `shares`, which may leave some open."""

    shares: int
    reason: str
    code: str


@dataclass(slots=True)
class Rejected(Report):
    reason: str
    code: str | int


@dataclass(slots=True)
class Modified(Report):
    side: str
    open: int


@dataclass(slots=True)
class Restated(Report):
    """The exchange itself changed the order's price, priority or display. None is unchanged."""

    price: Decimal | None = None
    reference: int | None = None
    display_price: Decimal | None = None
    display_shares: int | None = None


@dataclass(slots=True)
class CancelPending(Report):
    """The order is locked into a cross. What the cross leaves will be cancelled."""


@dataclass(slots=True)
class CancelRejected(Report):
    """The order was not reduced or cancelled."""

    reason: str = "it is locked into a cross"


@dataclass(slots=True)
class TradeBroken(Report):
    match_number: int
    code: str


@dataclass(slots=True)
class SystemEvent(Report):
    event: str
    """Either "start-of-day" or "end-of-day"."""


@dataclass(slots=True)
class Notice(Report):
    """Any other message, such as the acknowledgement of a mass cancel. See `raw`."""
