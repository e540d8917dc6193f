"""The `bellcross load` command."""

from __future__ import annotations

from typing import TYPE_CHECKING, Annotated

import typer
from typer import Option

from ..common.errors import InputError
from ..gateway.registry import OPTIONS_PROTOCOLS, PROTOCOLS
from .serve import option

if TYPE_CHECKING:
    from ..tools.load.plan import Plan
    from ..tools.load.result import Result

_FLAT_OUT_WINDOW = 512  # Enough to keep the exchange busy.


def load(
    address: Annotated[
        str | None, typer.Argument(help="HOST:PORT; by default the protocol's port on loopback.")
    ] = None,
    protocol: Annotated[str, Option(metavar="NAME", help=f"{', '.join(PROTOCOLS)}.")] = "ouch42",
    connections: Annotated[
        int | None,
        Option(metavar="N", min=1, max=9999, help="Each has its own account. Default: 1."),
    ] = None,
    symbols: Annotated[
        str | None,
        Option(metavar="A@PRICE,...", help="What to trade, and where. Default: ZVZZT@10.00."),
    ] = None,
    rate: Annotated[
        int, Option(metavar="N", min=0, max=10**8, help="Operations a second; 0 is flat out.")
    ] = 1000,
    mix: Annotated[
        str, Option(metavar="KIND=N,...", help="The weight of each kind of operation.")
    ] = "add=45,cancel=35,replace=10,take=10",
    duration: Annotated[
        str | None, Option(metavar="TIME", help="Like 30s or 5m. Default: 10s, without --count.")
    ] = None,
    count: Annotated[
        int | None, Option(metavar="N", min=1, max=10**10, help="Stop after so many operations.")
    ] = None,
    seed: Annotated[int, Option(metavar="N", help="Seeds the choice of operations.")] = 0,
    users: Annotated[
        str | None,
        Option(metavar="A,B", help="An account for each connection. Default: LD1,LD2..."),
    ] = None,
    password: Annotated[
        str, Option(metavar="TEXT", envvar="BELLCROSS_PASSWORD", help="For all the accounts.")
    ] = "",
    timeout: Annotated[
        int, Option(metavar="SECONDS", min=1, max=3600, help="Give up after this much silence.")
    ] = 10,
    as_json: Annotated[bool, Option("--json", help="Print one JSON object.")] = False,
) -> None:
    """Send orders at a set rate, account for each, and measure the latency."""
    import msgspec
    import uvloop

    from ..common.text_file import printable
    from ..config.model import Network
    from ..engine.times import parse_duration
    from ..tools.load.pace import ENDLESS
    from ..tools.load.plan import Plan, parse_mix, parse_symbols
    from ..tools.load.protocols import WIRES
    from ..tools.load.result import lines

    name = protocol.lower().replace("-", "_")
    if name not in WIRES:
        raise InputError(f"--protocol: {protocol!r} is not one of {', '.join(WIRES)}")
    if name in OPTIONS_PROTOCOLS and not symbols:
        raise InputError(f"{name} needs a series, as in --symbols AAPL300118C00200000@5.00")
    duration_ns = ENDLESS
    if duration is not None or not count:
        duration_ns = option("--duration", parse_duration, "10s" if duration is None else duration)
    if not duration_ns:
        raise InputError("--duration must be above zero")
    plan = Plan(
        name,
        address or str(Network().address(name)),
        _users(users, connections),
        option("--symbols", parse_symbols, "ZVZZT@10.00" if symbols is None else symbols),
        rate,
        option("--mix", parse_mix, mix),
        seed,
        password,
        timeout,
        Plan.window if rate else _FLAT_OUT_WINDOW,
    )
    result = uvloop.run(_run(plan, count or ENDLESS, duration_ns))
    text = "\n".join(map(printable, lines(result)))
    print(msgspec.json.encode(result).decode() if as_json else text)
    raise typer.Exit(1 if result.errors else 0)


def _users(given: str | None, connections: int | None) -> list[str]:
    from ..server.open_files import make_room

    names = [f"LD{number + 1}" for number in range(connections or 1)]
    if given is not None:
        names = [name.strip().upper() for name in given.split(",")]
    if not all(names) or len(set(names)) != (connections or len(names)):
        raise InputError("--users must name a different account for each connection")
    make_room(len(names))
    return names


async def _run(plan: Plan, count: int, duration_ns: int) -> Result:
    import asyncio
    import gc
    import signal

    from ..tools.load.load import Load

    running = Load(plan)
    await running.open()
    for number in (signal.SIGINT, signal.SIGTERM):
        asyncio.get_running_loop().add_signal_handler(number, running.stop)
    gc.freeze()  # A pause of ours would be measured as the exchange's.
    running.listen()
    await running.send(count, duration_ns)
    return await running.finish()
