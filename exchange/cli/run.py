"""`bellcross run`."""

import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ..common.errors import InputError
from ..common.text_file import printable, read_text
from ..gateway.registry import SCENARIO_PROTOCOLS

if TYPE_CHECKING:
    from ..scenario.runner import Result


def run(
    files: Annotated[list[Path], typer.Argument(metavar="FILE...", help="Scenario files.")],
    quiet: Annotated[
        bool, typer.Option("--quiet", "-q", help="Print only failures and the summary.")
    ] = False,
    via: Annotated[
        str | None,
        typer.Option(
            metavar="PROTOCOL",
            help="Send the orders through loopback sockets, with this as the default port: "
            f"{', '.join(SCENARIO_PROTOCOLS)}.",
        ),
    ] = None,
) -> None:
    """Play scenarios. Exits 1 if an expectation fails, and 2 if a file cannot be played."""
    from ..scenario import reader, runner

    play = runner.run if via is None else _player_via(via)
    expectations = failures = unplayed = 0
    for file in files:
        try:
            steps = reader.parse(read_text(file), str(file))
            if not steps:
                raise InputError(f"{file}: there are no statements in it")
            if not quiet:
                print(printable(f"== {file}"))
            result = play(steps, (lambda line: None) if quiet else print)
        except InputError as error:
            sys.stdout.flush()
            print(f"bellcross: {printable(str(error))}", file=sys.stderr)
            unplayed += 1
            continue
        expectations += result.expectations
        failures += len(result.failures)
        for failure in result.failures:
            print(printable(f"FAILED {failure}"))
    if unplayed < len(files):
        rest = f"; {unplayed} of {len(files)} files could not be played" if unplayed else ""
        print(f"{expectations - failures} of {expectations} expectations hold{rest}")
    raise typer.Exit(2 if unplayed else 1 if failures else 0)


def _player_via(protocol: str) -> "Callable[..., Result]":
    from ..config.values import choose
    from ..scenario.words import PROTOCOLS
    from ..server import logs
    from ..tools.via import runner

    try:
        choose("protocol", protocol, PROTOCOLS)
    except ValueError as error:
        raise InputError(f"--via: {error}") from None
    logs.configure(as_json=False, level="warning")
    return partial(runner.run, protocol=protocol.lower())
