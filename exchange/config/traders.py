"""The `[traders]` table of a config."""

from collections.abc import Callable
from dataclasses import replace
from typing import Annotated, Any

import msgspec
from msgspec import Meta

from ..engine.listing import Listing
from ..flow.synthetic.profile import TraderProfile
from .model import Table
from .tables import Percent
from .toml_values import Switch


class SymbolTraders(Table, frozen=True):
    """One symbol's settings. A missing key takes the value in `[traders]`, or the default."""

    enabled: Switch | None = None
    turns_per_minute: Annotated[int, Meta(ge=1, le=60_000)] | None = None
    volatility_bps: Annotated[int, Meta(ge=0, le=10_000)] | None = None
    spread_bps: Annotated[int, Meta(ge=0, le=500)] | None = None
    levels: Annotated[int, Meta(ge=1, le=10)] | None = None
    shares: Annotated[int, Meta(ge=1, le=10_000)] | None = None
    taker_percent: Percent | None = None
    midpoint_percent: Percent | None = None
    auction_shares: Annotated[int, Meta(ge=0, le=5_000_000)] | None = None
    venues: tuple[str, ...] | None = None


class AllTraders(SymbolTraders, frozen=True):
    symbols: dict[str, Any] = msgspec.field(default_factory=dict)


def read_traders(
    value: object,
    listings: list[Listing],
    venues: list[str],
    read_table: Callable[[type[Any], object, str], Any],
) -> dict[str, TraderProfile]:
    """Returns the profile of each symbol that has traders. Raises ValueError."""
    if value is None:
        return {}
    common = read_table(AllTraders, value, "traders")
    usual = _apply(TraderProfile(venues=tuple(venues)), common, venues, "traders")
    own, listed = {}, {listing.symbol for listing in listings}
    for name, table in common.symbols.items():
        path = f"traders.symbols.{name}"
        if name.upper() not in listed:
            raise ValueError(f"{path}: there is no [symbols.{name}]")
        if name.upper() in own:
            raise ValueError(f"{path}: it is given twice, as case does not count")
        own[name.upper()] = read_table(SymbolTraders, table, path)
    profiles = {}
    for listing in listings:
        table, path = own.get(listing.symbol, SymbolTraders()), f"traders.symbols.{listing.symbol}"
        if next((each.enabled for each in (table, common) if each.enabled is not None), True):
            if not listing.previous_close and not listing.ipo_price:
                raise ValueError(
                    f"symbols.{listing.symbol}: traders need a previous-close or an ipo-price;"
                    f" or set enabled = false in [{path}]"
                )
            profiles[listing.symbol] = _apply(usual, table, venues, path)
    return profiles


def _apply(
    profile: TraderProfile, table: SymbolTraders, venues: list[str], path: str
) -> TraderProfile:
    values = msgspec.structs.asdict(table).items()
    given: dict[str, Any] = {name: value for name, value in values if type(value) is int}
    if table.venues is not None:
        given["venues"] = tuple(dict.fromkeys(venue.upper() for venue in table.venues))
        for venue in given["venues"]:
            if venue not in venues:
                raise ValueError(f"{path}.venues: there is no [venues.{venue}]")
    return replace(profile, **given)
