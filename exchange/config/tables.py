"""The TOML tables that a Config does not keep as they are."""

from typing import Annotated, Any, Literal

from msgspec import Meta, field

from .model import Table
from .toml_values import Duration, Latency, Price, Rulebook, Speed, Switch, TimeOfDay

_Millionths = Annotated[int, Meta(ge=0, le=1_000_000)]
Percent = Annotated[int, Meta(ge=0, le=100)]


class Clock(Table, frozen=True):
    start: TimeOfDay | None = None
    speed: Speed = Speed(1)


# In these two, a key that is left out takes the engine's default.
class Market(Table, frozen=True):
    rulebook: Rulebook | None = None
    seed: int | None = None
    early_close: Switch | None = None
    price_bands: Switch | None = None
    limit_order_protection: Switch | None = None
    sub_dollar_take_fee_ppm: _Millionths | None = None
    sub_dollar_rebate_ppm: _Millionths | None = None
    index_close: Price | None = None


class Symbol(Table, frozen=True):
    previous_close: Price | None = None
    tier: Literal[1, 2] | None = None
    round_lot: Annotated[int, Meta(ge=1, le=999_999)] | None = None
    etp: Switch | None = None
    nasdaq_listed: Switch | None = None
    short_sale_test: Switch | None = None
    ipo_price: Price | None = None
    quotes: dict[str, Any] = field(default_factory=dict)


class Venue(Table, frozen=True):
    latency: Duration = Duration(0)
    midpoint: Switch = Switch(False)
    protected: Switch = Switch(True)
    fade_percent: Percent = 0
    refuse_percent: Percent = 0
    code: Annotated[str, Meta(pattern=r"^[!-~]{0,8}\Z")] = ""


class Route(Table, frozen=True):
    venues: list[str] | None = None
    book_first: Switch | None = None
    protected_only: Switch | None = None
    all_at_once: Switch | None = None
    routes_again: Switch | None = None
    midpoint: Switch | None = None


class Feeds(Table, frozen=True):
    latency: Latency = Latency(0)
    jitter: Latency = Latency(0)


class AccountLatency(Table, frozen=True):
    order: Latency = Latency(0)
    report: Latency = Latency(0)
    jitter: Latency = Latency(0)


class AnyLogin(Table, frozen=True):
    latency: Any = field(default_factory=dict)
    cancel_on_disconnect: Switch = Switch(False)
    fix_reset: Switch = Switch(False)


class Account(AnyLogin, frozen=True, kw_only=True):
    password: str
    firm: str = ""
    firms: list[str] = field(default_factory=list)


class File(Table, frozen=True):
    clock: Any = field(default_factory=dict)
    market: Any = field(default_factory=dict)
    symbols: dict[str, Any] = field(default_factory=dict)
    venues: dict[str, Any] = field(default_factory=dict)
    routes: dict[str, Any] = field(default_factory=dict)
    options: Any = field(default_factory=dict)
    series: Any = field(default_factory=dict)
    accounts: dict[str, Any] = field(default_factory=dict)
    any_login: Any = None
    traders: Any = None
    replay: Any = None
    feeds: Any = field(default_factory=dict)
    network: Any = field(default_factory=dict)
    sessions: Any = field(default_factory=dict)
    limits: Any = field(default_factory=dict)
    log: Any = field(default_factory=dict)
    control: Any = field(default_factory=dict)
    journal: Any = field(default_factory=dict)
    fees: Any = field(default_factory=dict)
    faults: Any = field(default_factory=dict)
