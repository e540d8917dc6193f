"""Reads a config. Any mistake is one InputError with the file, the line or key, and the cause."""

import difflib
import os
import re
import tomllib
from collections.abc import Iterator, Mapping
from dataclasses import replace
from decimal import Decimal
from importlib.resources import files
from pathlib import Path
from typing import Any, TypeVar

import msgspec

from ..common.errors import InputError, located
from ..common.text_file import read_text
from ..engine.engine import MAX_SYMBOLS
from ..engine.listing import Listing
from ..engine.port import PortKind
from ..engine.settings import Settings
from ..engine.strategy import BUILT_IN, Strategy
from ..engine.venue import Venue
from . import tables
from .environment import apply_environment
from .fault import from_config
from .model import (
    AccountTerms,
    Config,
    Control,
    Faults,
    Fees,
    Journal,
    Limits,
    Log,
    Network,
    Sessions,
    Table,
)
from .options import read_options
from .port_settings import WORDS, make_port
from .replay import ReplayTable, with_replay
from .toml_values import Price, Rulebook, Switch, as_text, decode_value, parse_quote
from .traders import read_traders

__all__ = ["bundled_names", "load_config", "parse_config"]

_Table = TypeVar("_Table", bound=Table)


def bundled_names() -> list[str]:
    names = [entry.name for entry in files("bellcross.configs").iterdir()]
    return sorted(name.removesuffix(".toml") for name in names if name.endswith(".toml"))


def load_config(name: str, environment: Mapping[str, str] | None = None) -> Config:
    """Loads a TOML file, or one of the bundled configs, by `name`."""
    if name in (bundled := bundled_names()):
        text = (files("bellcross.configs") / f"{name}.toml").read_text("utf-8")
        return parse_config(text, name, environment)
    if not os.path.exists(name):
        names = ", ".join(bundled)
        raise InputError(f"{name}: no such file, and not a bundled config ({names})")
    return parse_config(read_text(Path(name)), name, environment)


def parse_config(
    text: str, source: str = "config", environment: Mapping[str, str] | None = None
) -> Config:
    try:
        document = tomllib.loads(text, parse_float=Decimal)
        _place_journal(document.get("journal"), source)
        apply_environment(environment or {}, document, read_table)
        config = _config(read_table(tables.File, document, ""), source)
        script = config.control.script
        return replace(config, script=script and read_text(Path(source).parent / script))
    except (ValueError, ArithmeticError) as error:
        raise InputError(f"{source}: {error}") from None
    except RecursionError:
        raise InputError(f"{source}: values are nested too deeply") from None


def _place_journal(table: object, source: str) -> None:
    """Makes the file's journal folder relative to the file. The environment's is not."""
    if isinstance(table, dict) and isinstance(folder := table.get("folder"), str) and folder:
        table["folder"] = str(Path(source).parent / os.path.expanduser(folder))


def _config(file: tables.File, source: str) -> Config:
    clock = read_table(tables.Clock, file.clock, "clock")
    symbols = {
        name: read_table(tables.Symbol, table, f"symbols.{name}")
        for name, table in named_tables(file.symbols, "symbols", 8).items()
    }
    venues = named_tables(file.venues, "venues", 8)
    routes = {
        name.lower(): read_table(tables.Route, table, f"routes.{name.lower()}")
        for name, table in named_tables(file.routes, "routes", 8).items()
    }
    accounts = named_tables(file.accounts, "accounts", 6)
    listings = [Listing(name, **given_values(symbol)) for name, symbol in symbols.items()]
    options = read_options(file.options, file.series, symbols, venues)
    feeds = read_feeds(file.feeds)
    config = Config(
        source=source,
        start_ns=None if clock.start is None else int(clock.start),
        speed=clock.speed,
        settings=Settings(
            **given_values(read_table(tables.Market, file.market, "market")), **options.settings
        ),
        listings=listings,
        venues=[_venue(name, table) for name, table in venues.items()],
        strategies=[
            Strategy(name, **given_values(route))
            for name, route in routes.items()
            if given_values(route) or name not in BUILT_IN
        ],
        routing_tables={
            name: [venue.upper() for venue in route.venues]
            for name, route in routes.items()
            if route.venues is not None
        },
        quotes=dict(_quotes(symbols, list(venues))),
        options=options,
        traders=read_traders(file.traders, listings, list(venues), read_table),
        accounts={
            name: read_account(tables.Account, accounts[name], f"accounts.{name}")
            for name in accounts
        },
        any_login=None
        if file.any_login is None
        else read_account(tables.AnyLogin, file.any_login, "any-login"),
        network=read_table(Network, file.network, "network"),
        sessions=read_table(Sessions, file.sessions, "sessions"),
        limits=read_table(Limits, file.limits, "limits"),
        log=read_table(Log, file.log, "log"),
        control=read_table(Control, file.control, "control"),
        fees=read_table(Fees, file.fees, "fees"),
        faults=from_config(read_table(Faults, file.faults, "faults").inject),
        journal=read_table(Journal, file.journal, "journal"),
        feed_latency_ns=int(feeds.latency),
        feed_jitter_ns=int(feeds.jitter),
        login_tables=accounts | {"": file.any_login or {}},
    )
    if file.replay is not None:
        recording = read_table(ReplayTable, file.replay, "replay").recording(source)
        config = with_replay(config, recording, config.start_ns)
    if not (symbols or config.replay or options.series) or len(symbols) > MAX_SYMBOLS:
        raise ValueError(f"symbols: list from 1 to {MAX_SYMBOLS}, each like [symbols.AAPL]")
    if not (config.accounts or config.any_login):
        raise ValueError("accounts: nobody can log in: add [accounts.NAME] or [any-login]")
    return config


def read_table(kind: type[_Table], value: object, path: str, more: tuple[str, ...] = ()) -> _Table:
    """Converts a TOML table to `kind`. The keys in `more` are allowed, and left to the caller."""
    known = [*kind.__struct_encode_fields__, *more]
    if not isinstance(value, dict):
        raise ValueError(f"{path}: expected a table, like [{path}]")
    for key in value:
        if key not in known:
            near = difflib.get_close_matches(key.lower(), known, 1)
            hint = (
                f"did you mean {near[0]}?" if near else f"it may hold {', '.join(known) or 'none'}"
            )
            raise ValueError(f"{_join(path, key)}: unknown key; {hint}")
    try:
        own = {key: value[key] for key in value if key not in more}
        return msgspec.convert(own, kind, dec_hook=decode_value)
    except msgspec.ValidationError as error:
        cause, _, key = str(error).replace(" | null", "").partition(" - at `$.")
        raise ValueError(f"{_join(path, key.rstrip('`'))}: {cause}") from None


def _join(path: str, key: str) -> str:
    return f"{path}.{key}".strip(".")


def _name(text: str, most: int) -> str:
    if not re.fullmatch(f"[!-~]{{1,{most}}}", text):
        raise ValueError(f"{text!r} must be 1 to {most} ASCII characters, without spaces")
    return text.upper()


def named_tables(given: dict[str, Any], path: str, most: int) -> dict[str, Any]:
    named = {}
    for name, table in given.items():
        with located(f"{path}.{name}"):
            if _name(name, most) in named:
                raise ValueError("it is given twice, as case does not count")
        named[name.upper()] = table
    return named


def given_values(table: Table) -> dict[str, Any]:
    plain: dict[type, type] = {Price: int, Switch: bool, Rulebook: str, int: int}
    values = msgspec.structs.asdict(table).items()
    return {name: plain[type(value)](value) for name, value in values if type(value) in plain}


def _venue(name: str, value: object) -> Venue:
    table = read_table(tables.Venue, value, f"venues.{name}")
    return Venue(name, int(table.latency), code=table.code, **given_values(table))


def _quotes(
    symbols: dict[str, tables.Symbol], venues: list[str]
) -> Iterator[tuple[tuple[str, str], tuple[int, int, int, int]]]:
    for name, symbol in symbols.items():
        for venue, text in named_tables(symbol.quotes, f"symbols.{name}.quotes", 8).items():
            with located(f"symbols.{name}.quotes.{venue}"):
                if venue not in venues:
                    raise ValueError(f"there is no [venues.{venue}]")
                quote = parse_quote(as_text(text))
            yield (name, venue), quote


def read_feeds(value: object) -> tables.Feeds:
    feeds = read_table(tables.Feeds, value, "feeds")
    if feeds.jitter and not feeds.latency:
        raise ValueError("feeds.jitter: it adds to a latency, so set feeds.latency too")
    return feeds


def read_account(kind: type[tables.AnyLogin], value: Any, path: str) -> AccountTerms:
    terms = _terms(kind, value, path)
    latency = read_table(tables.AccountLatency, value.get("latency", {}), f"{path}.latency")
    if latency.jitter and not (latency.order or latency.report):
        raise ValueError(f"{path}.latency.jitter: it adds to a latency, so set order or report too")
    return replace(
        terms,
        order_latency_ns=int(latency.order),
        report_latency_ns=int(latency.report),
        jitter_ns=int(latency.jitter),
    )


def _terms(kind: type[tables.AnyLogin], value: Any, path: str) -> AccountTerms:
    table, words = read_table(kind, value, path, tuple(WORDS)), {}
    for word in WORDS.keys() & value.keys():
        with located(f"{path}.{word}"):
            words[word] = as_text(value[word])
    with located(path, "."):
        make_port(PortKind.FIXED, "", words)
    cancels, resets = bool(table.cancel_on_disconnect), bool(table.fix_reset)
    if not isinstance(table, tables.Account):
        return AccountTerms("", "", None, cancels, words, fix_reset=resets)
    if not re.fullmatch("([!-~]([ -~]{0,8}[!-~])?)?", table.password):
        raise ValueError(f"{path}.password: at most 10 ASCII characters, with no space at an end")
    with located(f"{path}.firm"):
        firm = table.firm and _name(table.firm, 4)
    with located(f"{path}.firms"):
        return AccountTerms(
            table.password,
            firm,
            [_name(f, 4) for f in table.firms],
            cancels,
            words,
            fix_reset=resets,
        )
