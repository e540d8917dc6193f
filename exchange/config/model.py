"""A checked config. The Structs are TOML tables, with a hyphen for each underscore."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import TYPE_CHECKING, Annotated, Any, Literal, Self

import msgspec
from msgspec import Meta

from ..engine.listing import Listing
from ..engine.settings import Settings
from ..engine.strategy import Strategy
from ..engine.times import SECOND
from ..engine.venue import Venue
from ..flow.choice import Recording
from ..flow.synthetic.profile import TraderProfile
from ..gateway.registry import PROTOCOLS
from .options import OptionsConfig
from .toml_values import Address, Duration, Group, Host, Price, Switch

_Count = Annotated[int, Meta(ge=1, le=10**12)]
BACKUP = "_backup"  # Ends the name of an order service's second port.
_BACKUP_OFFSET = 100  # From a default port to its backup's.


class Table(msgspec.Struct, frozen=True, forbid_unknown_fields=True, rename="kebab"):
    pass


if TYPE_CHECKING:
    _OrderEntry = Table
else:
    _OrderEntry = msgspec.defstruct(
        "_OrderEntry",
        [
            (name + suffix, Address, Address("", one.default_port + offset))
            for suffix, offset in (("", 0), (BACKUP, _BACKUP_OFFSET))
            for name, one in PROTOCOLS.items()
        ],
        bases=(Table,),
    )


class Network(_OrderEntry, frozen=True):
    """Each service's address. It inherits two for each order protocol."""

    host: Host = Host("127.0.0.1")
    interface: Host = Host("127.0.0.1")
    ttl: Annotated[int, Meta(ge=0, le=255)] = 0
    imbalance_feed: Switch = Switch(False)
    backup: Switch = Switch(False)
    drop: Address = Address("", 15005)
    itch: Address = Address("", 15010)
    mold: Group = Group("239.192.0.1", 15011)
    rerequest: Address = Address("", 15012)
    glimpse: Address = Address("", 15013)
    quotes: Address = Address("", 15020)
    quotes_mold: Group = Group("239.192.0.2", 15021)
    quotes_rerequest: Address = Address("", 15022)
    imbalances_mold: Group = Group("239.192.0.3", 15031)
    imbalances_rerequest: Address = Address("", 15032)
    itto: Address = Address("", 15040)
    itto_mold: Group = Group("239.192.0.4", 15041)
    itto_rerequest: Address = Address("", 15042)
    mold_b: Group = Group("239.192.1.1", 15111)
    quotes_mold_b: Group = Group("239.192.1.2", 15121)
    imbalances_mold_b: Group = Group("239.192.1.3", 15131)
    itto_mold_b: Group = Group("239.192.1.4", 15141)
    control: Address = Address("", 15080)

    def ports_of(self, service: str) -> list[str]:
        """Returns the names of a TCP service's ports."""
        return [service, service + BACKUP] if self.backup and service in PROTOCOLS else [service]

    def address(self, name: str) -> Address:
        address: Address = getattr(self, name)
        return Address(address.host or str(self.host), address.port)


class Sessions(Table, frozen=True):
    name: Annotated[str, Meta(pattern=r"^[!-~]{0,10}\Z")] = ""
    login_timeout: Duration = Duration(30 * SECOND)
    heartbeat_timeout: Duration = Duration(15 * SECOND)


class Limits(Table, frozen=True):
    connections: _Count = 1000
    accounts: _Count = 10_000
    open_orders: _Count = 2_000_000
    total_open_orders: _Count | None = None  # The default depends on `open_orders`.
    messages: _Count = 50_000_000


class Control(Table, frozen=True):
    token: Annotated[str, Meta(pattern=r"^[!-~]{0,200}\Z")] = ""
    script: str = ""  # A file. A relative name starts from the config's folder.


class Journal(Table, frozen=True):
    folder: Annotated[str, Meta(pattern=r"^[^\x00]*\Z")] = ""  # None is kept without one.
    fsync: Switch = Switch(False)


class Faults(Table, frozen=True):
    inject: Annotated[tuple[str, ...], Meta(max_length=100)] = ()


class Fees(Table, frozen=True):
    """Fees and rebates for each share, at a price of one dollar or more."""

    take: Price = Price(30)
    rebate: Price = Price(20)
    hidden_rebate: Price = Price(0)
    cross: Price = Price(15)
    melo: Price = Price(4)
    route: Price = Price(30)


class Log(Table, frozen=True):
    format: Literal["console", "json"] = "console"
    level: Literal["debug", "info", "warning", "error"] = "info"


@dataclass(frozen=True)
class AccountTerms:
    password: str | None  # None takes any. Only a reset makes such an account.
    firm: str  # Empty for the user name.
    firms: list[str] | None  # The others that it may name. None allows any.
    cancel_on_disconnect: bool
    port: dict[str, str]
    order_latency_ns: int = 0
    report_latency_ns: int = 0
    jitter_ns: int = 0
    fix_reset: bool = False

    def firm_of(self, username: str) -> str:
        return self.firm or username or "ANON"


@dataclass(frozen=True)
class Config:
    source: str
    start_ns: int | None
    speed: Fraction
    settings: Settings
    listings: list[Listing]
    venues: list[Venue]
    strategies: list[Strategy]  # Besides Nasdaq's own.
    routing_tables: dict[str, list[str]]
    quotes: dict[tuple[str, str], tuple[int, int, int, int]]  # By symbol and venue.
    options: OptionsConfig
    traders: dict[str, TraderProfile]  # By symbol.
    accounts: dict[str, AccountTerms]
    any_login: AccountTerms | None
    network: Network
    sessions: Sessions
    limits: Limits
    log: Log
    control: Control
    fees: Fees
    script: str = ""  # The text of `control.script`.
    replay: Recording | None = None
    faults: tuple[str, ...] = ()  # Statements.
    journal: Journal = Journal()  # noqa: RUF009
    feed_latency_ns: int = 0
    feed_jitter_ns: int = 0
    # Each account's table as it was written, and under "" that of any-login, for a reset to change.
    login_tables: Mapping[str, Any] = field(default_factory=dict, repr=False, compare=False)
    changes: Mapping[str, Any] = field(default_factory=dict, repr=False)  # By the day's reset.

    def on_any_ports(self) -> Self:
        """Frees each port of the exchange's own. A unicast feed's is its receiver's, and stays."""
        free = {
            name: type(value)(value.host, 0)
            for name, value in msgspec.structs.asdict(self.network).items()
            if isinstance(value, Address) and not (isinstance(value, Group) and value.is_unicast)
        }
        return replace(self, network=msgspec.structs.replace(self.network, **free))
