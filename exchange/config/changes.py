"""What a reset changes in a config for one day. The words and their readers are the config's."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from ..common.errors import InputError
from . import tables
from .file import given_values, named_tables, read_account, read_feeds, read_table
from .model import AccountTerms, Config

__all__ = ["with_changes"]

_ANY_LOGIN = "any-login"


def with_changes(config: Config, changes: Mapping[str, Any]) -> Config:
    """Applies the body of a reset. Raises InputError, which names the key at fault."""
    try:
        for apply in (_with_clock, _with_market, _with_feeds, _with_logins):
            config = apply(config, changes)
    except (ValueError, ArithmeticError) as error:
        raise InputError(str(error)) from None
    return replace(config, changes=changes)


def _among(changes: Mapping[str, Any], *keys: str) -> dict[str, Any]:
    return {key: changes[key] for key in keys if key in changes}


def _with_clock(config: Config, changes: Mapping[str, Any]) -> Config:
    clock = read_table(tables.Clock, _among(changes, "start", "speed"), "")
    return replace(
        config,
        start_ns=config.start_ns if clock.start is None else int(clock.start),
        speed=clock.speed if "speed" in changes else config.speed,
    )


def _with_market(config: Config, changes: Mapping[str, Any]) -> Config:
    market = given_values(read_table(tables.Market, changes.get("market", {}), "market"))
    market |= given_values(read_table(tables.Market, _among(changes, "rulebook", "seed"), ""))
    if config.replay and market.get("price_bands"):
        raise ValueError("market.price-bands: a recorded day has its own pauses")
    return replace(config, settings=replace(config.settings, **market))


def _with_feeds(config: Config, changes: Mapping[str, Any]) -> Config:
    own = {"latency": f"{config.feed_latency_ns}ns", "jitter": f"{config.feed_jitter_ns}ns"}
    if "feeds" not in changes:
        return config
    feeds = read_feeds(_merged(own, changes["feeds"]))
    return replace(config, feed_latency_ns=int(feeds.latency), feed_jitter_ns=int(feeds.jitter))


def _with_logins(config: Config, changes: Mapping[str, Any]) -> Config:
    any_login, anyone = config.any_login, config.login_tables.get("", {})
    if _ANY_LOGIN in changes:
        anyone = _merged(anyone, changes[_ANY_LOGIN])
        any_login = read_account(tables.AnyLogin, anyone, _ANY_LOGIN)
    accounts = dict(config.accounts)
    for name, given in named_tables(changes.get("accounts", {}), "accounts", 6).items():
        path = f"accounts.{name}"
        if "password" in given and config.journal.folder:
            raise ValueError(f"{path}.password: the journal keeps none, so put it in the config")
        if name in config.accounts:
            table = _merged(config.login_tables.get(name, {}), given)
            accounts[name] = read_account(tables.Account, table, path)
        elif any_login:
            accounts[name] = _from_any_login(_merged(anyone, given), path)
        else:
            accounts[name] = read_account(tables.Account, _merged({}, given), path)
    return replace(config, accounts=accounts, any_login=any_login)


def _from_any_login(table: dict[str, Any], path: str) -> AccountTerms:
    """Reads an account that still takes any password and firm, unless the table names them."""
    terms = read_account(tables.Account, {"password": ""} | table, path)
    return replace(
        terms,
        password=terms.password if "password" in table else None,
        firms=terms.firms if "firms" in table else None,
    )


def _merged(table: Mapping[str, Any], given: Mapping[str, Any]) -> dict[str, Any]:
    """Lays `given` over a table, and likewise over the tables in it. None takes a key out."""
    merged = dict(table)
    for key, value in given.items():
        inner = isinstance(value, dict) and isinstance(table.get(key), dict)
        merged[key] = _merged(table[key], value) if inner else value
    return {key: value for key, value in merged.items() if value is not None}
