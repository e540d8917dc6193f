"""Gives an exchange what its config describes: symbols, venues, order flow, accounts and limits.

Only a step calls these, or whoever builds a core before its first step.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

from bellcross.protocol.errors import LoginError
from bellcross.protocol.soup_server import NOT_AUTHORIZED, SESSION_NOT_AVAILABLE

from ..audit.recorder import Recorder
from ..common.errors import InputError
from ..common.stream import Stream
from ..config import fault
from ..config.model import Config, Limits
from ..config.port_settings import make_port
from ..engine.events import SystemEvent
from ..flow.replay.replay import Replay
from ..flow.synthetic.traders import Traders
from ..gateway.account import Account
from ..gateway.port_setup import PortSetup
from ..gateway.registry import PROTOCOLS, open_translator
from .state import ExchangeState


def open_market(state: ExchangeState, now_ns: int) -> None:
    """Lists the symbols and runs the day up to `now_ns`. Raises InputError."""
    _start_equities(state)
    _start_options(state)
    start_flow(state, resumes=False)
    state.engine.advance(now_ns)
    state.announcer.started = True
    state.options_data.observers.append(state.announcer.options)
    if state.latencies is not None:  # What led up to the start is already known.
        state.latencies.add_feeds(state.feeds)
    for statement in state.config.faults:
        state.faults.set(fault.parse(statement))


def _start_equities(state: ExchangeState) -> None:
    config, engine = state.config, state.engine
    for listing in config.listings:
        engine.list_stock(replace(listing))
    with _blaming(config, "venues"):
        for away in config.venues:
            engine.add_venue(away)
    with _blaming(config, "routes"):
        for strategy in config.strategies:
            engine.add_strategy(strategy)
        for route, venues in config.routing_tables.items():
            engine.set_routing_table(route, venues)
    engine.start()
    for (symbol, venue), quote in config.quotes.items():
        with _blaming(config, f"symbols.{symbol}.quotes.{venue}"):
            engine.quote(symbol, venue, *quote)


def _start_options(state: ExchangeState) -> None:
    config, options = state.config, state.options
    for listing in config.options.series:
        options.list_series(replace(listing))
    options.start()
    for (symbol, venue), quote in config.options.quotes.items():
        with _blaming(config, f"series.{symbol}.quotes.{venue}"):
            options.quote(symbol, venue, *quote)


@contextmanager
def _blaming(config: Config, key: str) -> Iterator[None]:
    """Turns the engine's refusal into an InputError that names the config's key."""
    try:
        yield
    except ValueError as error:
        raise InputError(f"{config.source}: {key}: {error}") from None


def start_flow(state: ExchangeState, resumes: bool) -> None:
    """Starts the recording and the traders. If it `resumes`, this instant has been played."""
    if state.config.replay is not None:
        state.replay = Replay(state.engine, state.config.replay, resumes)
    state.traders = Traders(state.engine, state.config.traders)
    state.traders.make_options(state.options)


def set_limits(state: ExchangeState, limits: Limits) -> None:
    """Changes the limits. Accounts and orders beyond a lower one stay."""
    state.max_accounts = limits.accounts
    state.limits.set(limits.open_orders, limits.total_open_orders, limits.messages)
    for translator in state.accounts.values():
        translator.account.apply_limits()


def log_in(state: ExchangeState, protocol: str, name: str) -> None:
    """Opens the account, unless it is open. Raises LoginError."""
    if state.ended:
        raise LoginError("the session has ended", SESSION_NOT_AVAILABLE)
    if (protocol, name) not in state.accounts:
        state.check_room_for(name)
        open_account(state, protocol, name)


def open_account(state: ExchangeState, protocol: str, name: str) -> None:
    terms, engine = state.config.accounts.get(name) or state.config.any_login, state.engine
    if terms is None:
        raise LoginError("there is no such account", NOT_AUTHORIZED)
    spoken = PROTOCOLS[protocol]
    port = make_port(spoken.port_kind, terms.firm_of(name), terms.port)
    account = Account(name, port, terms.firms, terms.cancel_on_disconnect, state.limits)
    account.fix_reset = terms.fix_reset
    stream, holder = Stream(state.store), state.event_log.add_holder(name, protocol)
    latencies, reports = state.latencies, stream
    if latencies is not None and spoken.comp_id and terms.report_latency_ns:
        reports = Stream(latencies.store)
    log = state.message_log.open_port(protocol, name, stream)
    setup = PortSetup(
        account, stream, engine, state.options_ports, state.wall, spoken.comp_id, reports, log
    )
    translator = open_translator(protocol, setup)
    engine.open_port(port, Recorder(translator, reports, holder, state.event_log, state.fees))
    translator.day_started(engine.now_ns)
    if state.market_data.phase >= SystemEvent.END_OF_SYSTEM_HOURS:
        translator.day_ended(engine.now_ns)
    state.accounts[protocol, name] = translator
    state.faults.arm(protocol, name)
    if latencies is not None:
        latencies.add_account(protocol, translator)
