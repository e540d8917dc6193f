"""`bellcross serve`."""

from __future__ import annotations

import os
import sys
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, TypeVar

import typer

from ..common.errors import InputError
from ..gateway.registry import PROTOCOLS

if TYPE_CHECKING:
    from ..config.model import Config

_Value = TypeVar("_Value")

_SERVICES = {
    **{name: one.title for name, one in PROTOCOLS.items()},
    "drop": "DROP 2.3 copies of order events",
    "glimpse": "GLIMPSE 5.0 snapshots",
    "itch": "ITCH 5.0 over SoupBinTCP",
    "mold": "ITCH 5.0 multicast",
    "rerequest": "ITCH 5.0 re-requests",
    "quotes": "Quotes over SoupBinTCP",
    "quotes_mold": "Quotes multicast",
    "quotes_rerequest": "Quotes re-requests",
    "imbalances_mold": "Imbalances multicast",
    "imbalances_rerequest": "Imbalances re-requests",
    "itto": "ITTO 4.0 over SoupBinTCP",
    "itto_mold": "ITTO 4.0 multicast",
    "itto_rerequest": "ITTO 4.0 re-requests",
    "control": "Control API (HTTP)",
}
_SERVICES |= {f"{name}_backup": f"{one.title}, backup" for name, one in PROTOCOLS.items()}
_SERVICES |= {f"{name}_b": f"{it}, B line" for name, it in _SERVICES.items() if "mold" in name}


def serve(
    config: Annotated[
        str, typer.Argument(envvar="BELLCROSS_CONFIG", help="A TOML file, or a bundled name.")
    ] = "demo",
    any_ports: Annotated[bool, typer.Option("--any-ports", help="Take free ports.")] = False,
    start: Annotated[
        str | None, typer.Option(metavar="TIME", help="Start the clock here, like 09:29:50.")
    ] = None,
    speed: Annotated[
        str | None, typer.Option(metavar="N", help="Run at N times real time; 0 stands.")
    ] = None,
    seed: Annotated[int | None, typer.Option(metavar="N", help="Seed all randomness.")] = None,
    replay: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Play a recorded day as others' orders.")
    ] = None,
    symbols: Annotated[
        str | None, typer.Option(metavar="A,B", help="Replay only these symbols.")
    ] = None,
    journal: Annotated[
        str | None, typer.Option(metavar="DIR", help="Keep a journal here, and recover from it.")
    ] = None,
) -> None:
    """Run the exchange."""
    import msgspec
    import uvloop

    from ..config.file import load_config
    from ..config.replay import with_replay_options
    from ..config.toml_values import parse_speed
    from ..engine.times import parse_time
    from ..flow.prepared.blocks import prepare
    from ..server import logs

    chosen = with_replay_options(load_config(config, os.environ), replay, symbols)
    if any_ports:
        chosen = chosen.on_any_ports()
    if start is not None:
        chosen = replace(chosen, start_ns=option("--start", parse_time, start))
    if speed is not None:
        chosen = replace(chosen, speed=option("--speed", parse_speed, speed))
    if seed is not None:
        chosen = replace(chosen, settings=replace(chosen.settings, seed=seed))
    if journal is not None:
        kept = msgspec.structs.replace(chosen.journal, folder=journal)
        chosen = replace(chosen, journal=kept)
    logs.configure(chosen.log.format == "json", chosen.log.level)
    if chosen.replay is not None:
        prepare(chosen.replay)  # Here a signal can still end it.
    uvloop.run(_run(_within_open_files(chosen)))


def _within_open_files(config: Config) -> Config:
    """Lowers the limit of connections, to leave files for the journal and the API."""
    import msgspec
    import structlog

    from ..server.open_files import make_room

    room = make_room(config.limits.connections)
    if room < config.limits.connections:
        structlog.get_logger().warning("`ulimit -n` allows fewer connections", connections=room)
    return replace(config, limits=msgspec.structs.replace(config.limits, connections=room))


def option(name: str, parse: Callable[[str], _Value], text: str) -> _Value:
    try:
        return parse(text)
    except ValueError as error:
        raise InputError(f"{name}: {error}") from None


async def _run(config: Config) -> None:
    import asyncio
    import signal

    import structlog

    from ..engine.times import format_time
    from ..server.collector import young_only
    from ..server.exchange import Exchange

    stop = asyncio.Event()
    for number in (signal.SIGINT, signal.SIGTERM):
        asyncio.get_running_loop().add_signal_handler(number, stop.set)
    with young_only():
        async with Exchange(config) as exchange:
            if exchange.token != config.control.token:  # Not logged, or a level could hide it.
                print(f"control token: {exchange.token}", file=sys.stderr, flush=True)
            _announce(exchange.addresses)
            time = format_time(exchange.clock.now_ns())[:8]
            structlog.get_logger().info("listening", session=exchange.session, time=time)
            await stop.wait()


def _announce(addresses: dict[str, str]) -> None:
    if not sys.stdout.isatty():
        import json

        print(json.dumps(addresses), flush=True)
        return
    from rich import box
    from rich.console import Console
    from rich.table import Table

    table = Table("Name", "Address", "Service", box=box.SIMPLE)
    for name, address in addresses.items():
        table.add_row(name, address, _SERVICES[name])
    table.add_row("dashboard", f"http://{addresses['control']}/", "Open it in a browser")
    Console().print(table)
