"""The market that a stored day goes on with, though a release has changed its bundled config."""

from collections.abc import Iterable
from dataclasses import fields, replace
from typing import Any, TypeVar

import structlog

from ..common.errors import InputError
from ..config.file import bundled_names, load_config
from ..config.model import AccountTerms, Config, Fees
from ..config.options import OptionsConfig
from ..config.toml_values import Price
from ..engine.listing import Listing
from ..engine.options.listing import SeriesListing
from ..engine.settings import Settings
from ..engine.strategy import Strategy
from ..engine.times import parse_time
from ..engine.venue import Venue
from ..flow.synthetic.profile import TraderProfile
from . import format as form
from . import market

_Record = TypeVar("_Record")
# These cannot come from the journal, which has no passwords, files or addresses.
_GIVEN = ("accounts", "replay", "imbalance_feed", "session")
_ONCE_OFF = ("order_latency_ns", "report_latency_ns", "feed_latency_ns", "fix_reset")
# The first release did not store which settings were the user's. These were its bundled ones.
_FIRST_STARTS = {"ci": "10:00:00", "demo": "09:29:50", "closing": "15:54:50"}
_FIRST_SETTINGS = {"settings.seed": 0, "script": ""}

log = structlog.get_logger()


def origin(config: Config) -> tuple[str, list[str]]:
    """The bundled config's name, if it is one, and the keys that flags or variables changed."""
    if config.source not in bundled_names():
        return "", []
    bundled, given = market.describe(load_config(config.source)), market.describe(config)
    return config.source, [key for key in given if (key, given[key]) not in bundled.items()]


def config_for(day: form.Reader, config: Config) -> Config:
    """Returns the config to go on with. Raises InputError if the user has changed the market."""
    given = market.describe(config)
    # A release that did not store one of these had it off.
    stored = {
        key: type(given[key])() for key in given if key.endswith(_ONCE_OFF)
    } | day.opening.market
    if stored == given:
        return config
    name, changed = origin(config)
    changed_then = _changed_then(day.opening, name) if name else None
    own = set(given) if changed_then is None else {*changed, *changed_then, *_GIVEN}
    if found := market.difference(stored, {key: given[key] for key in given if key in own}):
        raise InputError(f"{day.path}: {config.source} describes another market: {found}")
    if changed_then is None:
        return config
    if found := market.difference(stored, given):
        log.warning(f"{name} has changed, so the day keeps its stored market", difference=found)
    return _Table(stored).config(config)


def _changed_then(opening: form.Opening, name: str) -> Iterable[str] | None:
    """The keys that the user had changed, or None if the day was not this bundled config's."""
    if opening.bundled is not None:
        return opening.changed if opening.bundled == name else None
    if name not in _FIRST_STARTS:
        return None
    first = _FIRST_SETTINGS | {"start_ns": parse_time(_FIRST_STARTS[name])}
    return [key for key, value in first.items() if opening.market.get(key) != value]


class _Table:
    """Reads what `market.describe` wrote. A key that it lacks takes its default."""

    def __init__(self, stored: dict[str, Any]) -> None:
        self._stored = stored
        self._places = {key: place for place, key in enumerate(stored)}

    def config(self, given: Config) -> Config:
        stored = self._stored
        fees = [name for name in Fees.__struct_fields__ if f"fees.{name}" in stored]
        return replace(
            given,
            start_ns=stored["start_ns"],
            settings=self._record(Settings, "settings"),
            listings=[self._record(Listing, key) for key in self._named("listings").values()],
            venues=[self._record(Venue, key) for key in self._numbered("venues")],
            strategies=[self._record(Strategy, key) for key in self._numbered("strategies")],
            routing_tables={
                name: list(self._value(key)) for name, key in self._named("routing_tables").items()
            },
            quotes=self._quotes("quotes"),
            options=OptionsConfig(
                self._value("options.settings"),
                [self._record(SeriesListing, key) for key in self._numbered("options.series")],
                self._quotes("options.quotes"),
            ),
            traders={
                name: self._record(TraderProfile, key)
                for name, key in self._named("traders").items()
            },
            accounts={
                name: self._terms(key, given.accounts[name].password)
                for name, key in self._named("accounts").items()
            },
            any_login=stored["any_login"] and self._terms("any_login", ""),
            fees=Fees(**{name: Price(stored[f"fees.{name}"]) for name in fees}),
            script=stored["script"],
            faults=self._value("faults"),
        )

    def _terms(self, key: str, password: str | None) -> AccountTerms:
        firms = self._value(f"{key}.firms")
        firms = None if firms is None else list(firms)
        return self._record(AccountTerms, key, password=password, firms=firms)

    def _quotes(self, key: str) -> dict[tuple[str, str], tuple[int, int, int, int]]:
        quotes = {}
        for name, inner in self._named(key).items():
            symbol, _, venue = name.rpartition(".")
            quotes[symbol, venue] = self._value(inner)
        return quotes

    def _record(self, kind: type[_Record], key: str, **others: Any) -> _Record:
        names = [field.name for field in fields(kind)]  # type: ignore[arg-type]
        known = [name for name in names if f"{key}.{name}" in self._stored and name not in others]
        if "seed" in known:  # A large one is stored as text.
            others["seed"] = int(self._stored[f"{key}.seed"])
        return kind(**{name: self._value(f"{key}.{name}") for name in known} | others)

    def _value(self, key: str) -> Any:
        value = self._stored[key]
        if isinstance(value, list):
            return {name: self._value(inner) for name, inner in self._named(key).items()}
        if value == "0 in all" or f"{key}.1" in self._stored:
            return tuple(self._value(inner) for inner in self._numbered(key))
        return value

    def _named(self, key: str) -> dict[str, str]:
        """Returns each entry's key, in the keys' order, since the stored names are sorted."""
        keys = {name: f"{key}.{name}" for name in self._stored[key]}
        return dict(sorted(keys.items(), key=lambda entry: self._places[entry[1]]))

    def _numbered(self, key: str) -> list[str]:
        return [f"{key}.{n}" for n in range(1, int(self._stored[key].split()[0]) + 1)]
