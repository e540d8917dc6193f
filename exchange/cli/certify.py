"""`bellcross certify`."""

from __future__ import annotations

import os
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, TextIO

import typer
from typer import Option

from ..common.errors import InputError
from ..gateway.registry import PROTOCOLS
from .serve import option

if TYPE_CHECKING:
    from ..tools.certify.certification import Certification

_MAX_TIMEOUT_S = 3600


def certify(
    protocol: Annotated[
        str,
        typer.Argument(
            metavar="PROTOCOL",
            help=f"{', '.join(PROTOCOLS)}; for a feed handler itch, itto, itch_tcp or itto_tcp.",
        ),
    ],
    only: Annotated[str, Option(metavar="STEP,...", help="Take only these steps.")] = "",
    skip: Annotated[str, Option(metavar="STEP,...", help="Leave these steps out.")] = "",
    list_steps: Annotated[bool, Option("--list", help="Print the steps, and stop.")] = False,
    timeout: Annotated[float, Option(metavar="SECONDS", help="The time for each step.")] = 60,
    fail_fast: Annotated[bool, Option("--fail-fast", help="Stop at the first failure.")] = False,
    as_json: Annotated[
        bool, Option("--json", help="Print JSON lines for a driver, and the words to stderr.")
    ] = False,
    report: Annotated[
        str | None,
        Option(metavar="NAME", help="Write NAME.txt and NAME.json. Default: certify-PROTOCOL."),
    ] = None,
    seed: Annotated[
        int | None, Option(metavar="N", help="Repeat a run's sizes and choices. Default: new ones.")
    ] = None,
    host: Annotated[str, Option(metavar="IP", help="Listen here.")] = "127.0.0.1",
    port: Annotated[
        int,
        Option(metavar="N", min=0, max=65532, help="Take N and the ports after it. Default: any."),
    ] = 0,
) -> None:
    """Take your own client through our go-live checklist, which is not Nasdaq's.

    Exits 1 if a step fails.
    """
    import secrets

    import uvloop

    from ..config.toml_values import Host, decode_value
    from ..server import logs
    from ..tools.certify.certification import Certification, Plan

    if not 0 < timeout <= _MAX_TIMEOUT_S:
        raise InputError(f"--timeout must be above 0, and at most {_MAX_TIMEOUT_S} seconds")
    plan = Plan(
        protocol.lower().replace("-", "_"), secrets.randbelow(10**9) if seed is None else seed,
        _names(only), _names(skip), timeout, fail_fast,
        str(option("--host", lambda text: decode_value(Host, text), host)), port,
    )  # fmt: skip
    if list_steps:
        for step in plan.steps:
            out = plan.left_out(step)
            print(
                f"{step.name:<20}{step.title}" + (f" ({out.cause or out.outcome})" if out else "")
            )
        return
    text, data = (Path(f"{report or f'certify-{plan.name}'}.{end}") for end in ("txt", "json"))
    for path in (text, data):  # Now, so that no run is wasted and no earlier verdict is left.
        _write(path, "")
    logs.configure(as_json=False, level="error")
    certification = Certification(plan, _print_json if as_json else _print_words)
    try:
        uvloop.run(_run(certification))
    finally:
        _write(text, certification.report.as_text())
        _write(data, certification.report.as_json())
    _print(f"The report is in {text} and {data}.", sys.stderr if as_json else sys.stdout)
    raise typer.Exit(0 if certification.report.passed else 1)


def _names(text: str) -> list[str]:
    return text.lower().replace(",", " ").split()


def _write(path: Path, text: str) -> None:
    try:
        path.write_text(text, encoding="utf-8")
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror}") from None


async def _run(certification: Certification) -> None:
    import asyncio
    import signal
    from contextlib import suppress

    task = asyncio.create_task(certification.run())
    for number in (signal.SIGINT, signal.SIGTERM):
        asyncio.get_running_loop().add_signal_handler(number, task.cancel)
    with suppress(asyncio.CancelledError):
        await task


def _print_words(event: dict[str, Any], file: TextIO | None = None) -> None:
    _print("  " * (event["event"] == "instruction") + event["text"], file or sys.stdout)


def _print_json(event: dict[str, Any]) -> None:
    import json

    _print(json.dumps(event), sys.stdout)
    _print_words(event, sys.stderr)


def _print(line: str, file: TextIO) -> None:
    try:
        print(line, file=file, flush=True)
    except BrokenPipeError:  # The driver has gone. Its steps fail, and the report is still written.
        os.dup2(os.open(os.devnull, os.O_WRONLY), file.fileno())
