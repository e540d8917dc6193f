"""A scenario's statements. Each is data, and knows nothing of an engine."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from ..config.fault import Fault
from ..config.values import Lot
from ..engine.cause import Reason
from ..engine.events import ActionReason
from ..engine.options.instructions import NO_INSTRUCTIONS, Instructions
from ..engine.reasons import USER
from ..engine.side import Side
from ..engine.terms import Attributes, Marking, OrderType, TimeInForce
from ..engine.trade_break import BreakReason


class Statement:
    pass


class SetUp(Statement):
    """A statement that does not start the clock."""


@dataclass(frozen=True)
class UseMarket(SetUp):
    name: str


@dataclass(frozen=True)
class UseSymbol(SetUp):
    symbol: str
    fields: Mapping[str, Any]  # Of a Listing or a SeriesListing.


@dataclass(frozen=True)
class AddVenue(SetUp):
    name: str
    fields: Mapping[str, Any]  # Of a Venue.


@dataclass(frozen=True)
class AddStrategy(SetUp):
    name: str
    fields: Mapping[str, Any]  # Of a Strategy.


@dataclass(frozen=True)
class SetRoutingTable(SetUp):
    strategy: str
    venues: tuple[str, ...]


@dataclass(frozen=True)
class OpenPort(SetUp):
    name: str
    protocol: str  # Empty for the sender's default.
    firm: str  # Empty for a firm of its own.
    words: Mapping[str, str]  # See `port_settings`.


@dataclass(frozen=True)
class Set(SetUp):
    fields: Mapping[str, Any]  # Of Settings.


@dataclass(frozen=True)
class SetLatency(SetUp):
    account: str  # Empty for the feeds.
    latencies_ns: Mapping[str, int]  # By direction: order, report or feed.
    jitter_ns: int | None  # None keeps it.


@dataclass(frozen=True)
class At(Statement):
    time_ns: int


@dataclass(frozen=True)
class Wait(Statement):
    duration_ns: int


@dataclass(frozen=True)
class Quote(Statement):
    venue: str
    bid: Lot
    offer: Lot


@dataclass(frozen=True)
class Hidden(Statement):
    venue: str
    side: Side
    shares: int


@dataclass(frozen=True)
class Enter(Statement):
    id: str
    side: Side
    marking: Marking
    shares: int
    limit: int | None
    type: OrderType
    time_in_force: TimeInForce | None
    attributes: Attributes
    port: str  # Empty for the default port.
    firm: str
    instructions: Instructions = NO_INSTRUCTIONS  # For an options order.


@dataclass(frozen=True)
class Cancel(Statement):
    id: str
    leave: int = 0
    reason: Reason = USER


@dataclass(frozen=True)
class Replace(Statement):
    id: str
    new_id: str
    shares: int
    limit: int | None  # None keeps the old one.


@dataclass(frozen=True)
class Modify(Statement):
    id: str
    side: Side
    marking: Marking
    shares: int


@dataclass(frozen=True)
class TradeNow(Statement):
    id: str


@dataclass(frozen=True)
class Break(Statement):
    match: int
    reason: BreakReason


@dataclass(frozen=True)
class Inject(Statement):
    fault: Fault


@dataclass(frozen=True)
class Announce(Statement):
    """An ITCH message about the chosen stock, which changes nothing else."""

    type: bytes
    fields: Mapping[str, Any]  # Of its layout, after the header and without the stock.


@dataclass(frozen=True)
class Raw(Statement):
    feed: str
    message: bytes


@dataclass(frozen=True)
class ResetSession(Statement):
    account: str


@dataclass(frozen=True)
class Halt(Statement):
    reason: ActionReason = ActionReason.NONE


@dataclass(frozen=True)
class Release(Statement):
    reason: ActionReason = ActionReason.NONE


class Resume(Statement):
    pass


@dataclass(frozen=True)
class Launch(Statement):
    expected: int
    up: int = 0
    down: int = 0


@dataclass(frozen=True)
class Pause(Statement):
    side: Side


@dataclass(frozen=True)
class Index(Statement):
    level: int


@dataclass(frozen=True)
class SetShortSaleTest(Statement):
    on: bool


@dataclass(frozen=True)
class Expect(Statement):
    subject: str  # A key of `expectations.SUBJECTS`, or empty for an order's own keys.
    id: str  # The order, if it is about one.
    wanted: Mapping[str, Any]
    within_ns: int = 0  # Of wall time, for which a running exchange waits for it to hold.


@dataclass(frozen=True)
class Step:
    """A statement, and where it was written."""

    source: str
    line: int
    text: str
    statement: Statement

    @property
    def where(self) -> str:
        return f"{self.source}:{self.line}"
