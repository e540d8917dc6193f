"""The JSON of the control API. Money is an exact decimal in dollars, sent as a string."""

from decimal import Decimal
from typing import Any, Literal

from msgspec import Struct

DEFAULT_ADDRESS = "127.0.0.1:15080"


class Problem(Struct):
    """The body of every 4xx answer. `failures` has the expectations that did not hold."""

    error: str
    line: int | None = None
    failures: list[str] = []


class Health(Struct):
    status: Literal["ok"]


class Played(Struct):
    time: str
    expectations: int
    timeline: list[str]


class Fault(Struct):
    """An injected fault. One not `active` waits for its time. `hits` is how often it has struck."""

    statement: str
    active: bool
    hits: int


class Injection(Struct, forbid_unknown_fields=True):
    """Faults to inject, as statements like `drop rate=0.1` and `clear`."""

    inject: list[str]


class Clock(Struct, omit_defaults=True):
    time: str
    time_ns: int
    speed: Decimal
    paused: bool
    phase: str
    journal_day: int | None = None  # The day's number in the journal, if one is kept.


class ClockChange(Struct, forbid_unknown_fields=True, omit_defaults=True):
    """A change of the clock. `time` moves to a time of day and `wait` by a duration, never back."""

    paused: bool | None = None
    speed: Decimal | None = None
    time: str | None = None
    wait: str | None = None


class Reset(Struct, forbid_unknown_fields=True, omit_defaults=True, rename="kebab"):
    """What the new day has in place of the config's values. The tables take the config's keys."""

    start: str | None = None
    speed: Decimal | None = None
    rulebook: str | int | None = None
    seed: int | None = None
    market: dict[str, Any] | None = None
    feeds: dict[str, Any] | None = None
    accounts: dict[str, dict[str, Any]] | None = None
    any_login: dict[str, Any] | None = None


class StepRequest(Struct, forbid_unknown_fields=True, omit_defaults=True):
    """A move of the clock `until` a time or by a `wait`, which any of `stop_on` ends sooner."""

    until: str | None = None
    wait: str | None = None
    stop_on: list[str] = []


class Stepped(Struct):
    """Where a step stopped. `sequences` has the last number sent on each stream.

    `reason` is `end-of-day`, or else the first of the conditions in `met`, or else `time`.
    """

    time: str
    time_ns: int
    reason: str
    met: list[str]
    sequences: dict[str, int]


class Break(Struct, forbid_unknown_fields=True):
    reason: Literal["erroneous", "consent", "supervisory", "external"] = "erroneous"


class Quote(Struct):
    bid: Decimal | None
    bid_shares: int
    offer: Decimal | None
    offer_shares: int


class Symbol(Struct):
    symbol: str
    state: str
    previous_close: Decimal | None
    last_sale: Decimal | None
    nbbo: Quote


class Resting(Struct):
    """A place in a queue. Only the orders of the account asked for have an `id`."""

    shares: int
    hidden: bool
    reference: int
    id: str | None


class Level(Struct):
    price: Decimal
    shares: int
    hidden_shares: int
    own_shares: int
    orders: list[Resting]


class Book(Symbol):
    bids: list[Level]
    offers: list[Level]
    away: dict[str, Quote]


class Order(Struct):
    id: str
    account: str
    protocol: str
    time: str
    symbol: str
    side: str
    type: str
    time_in_force: str
    shares: int
    limit: Decimal | None
    state: Literal["live", "filled", "cancelled", "rejected"]
    open: int
    filled: int
    ranked: Decimal | None
    shown: Decimal | None
    reason: str | None
    replaces: str | None


class Fill(Struct):
    """One side of a trade. A fee below zero is a rebate. `venue` is set if it traded away."""

    match: int
    time: str
    order: str
    account: str
    symbol: str
    side: str
    shares: int
    price: Decimal
    liquidity: str
    venue: str | None
    fee: Decimal
    broken: bool


class Trade(Struct):
    """A print on the feed. `cross` names the cross, if it was one."""

    match: int
    time: str
    symbol: str
    shares: int
    price: Decimal
    cross: str | None
    broken: bool


class Step(Struct):
    time: str
    text: str
    reason: str | None
    rule: str | None


class History(Struct):
    order: Order
    steps: list[Step]
    fills: list[Fill]


class Position(Struct):
    """An account's position. `shares` is below zero when short. `cash` is before fees."""

    account: str
    symbol: str
    shares: int
    bought: int
    sold: int
    cash: Decimal
    fees: Decimal


class Session(Struct):
    service: str
    peer: str
    user: str | None
    bytes_received: int
    messages_sent: int
    bytes_behind: int


class Message(Struct):
    """A message `in` from an account, or `out` to it. `id` is its token, UserRefNum or ClOrdID.

    The outcome is accepted, rejected, ignored, pending, delayed or unknown, or else sent.
    """

    time: str
    account: str
    protocol: str
    direction: Literal["in", "out"]
    sequence: int | None
    type: str
    id: str | None
    fields: dict[str, Any]
    outcome: str
    cause: str | None


class Indicator(Struct):
    time: str
    symbol: str
    cross: str
    paired: int
    imbalance: int
    side: str
    reference: Decimal | None
    near: Decimal | None
    far: Decimal | None


class Rung(Struct):
    price: Decimal
    demand: int
    supply: int
    volume: int
    imbalance: int


class Cross(Struct):
    """What a cross would do now. An imbalance is above zero for buys."""

    symbol: str
    cross: str
    price: Decimal | None
    shares: int
    imbalance: int
    ladder: list[Rung]
    explanation: list[str]


class Route(Struct):
    order: str
    symbol: str
    side: str
    venue: str
    shares: int
    limit: Decimal | None
    due: str
