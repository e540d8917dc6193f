"""`bellcross run`."""

import sys
import time
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ..common.errors import InputError
from ..common.text_file import printable, read_text
from ..gateway.registry import SCENARIO_PROTOCOLS

if TYPE_CHECKING:
    from ..scenario.junit import Case
    from ..scenario.runner import Result

_REPORTED_LINES = 1000  # The end of a failed scenario's timeline.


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
    junit: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Also write the results as JUnit XML.")
    ] = None,
) -> None:
    """Play scenarios. Exits 1 if an expectation fails, and 2 if a file cannot be played."""
    from ..scenario import runner
    from ..scenario.junit import report

    play = runner.run if via is None else _player_via(via)
    if junit:
        _clear_report(junit)
    cases = [_play_file(file, play, quiet) for file in files]
    expectations = sum(case.expectations for case in cases)
    failures = sum(len(case.failures) for case in cases)
    unplayed = sum(bool(case.error) for case in cases)
    if unplayed < len(files):
        rest = f"; {unplayed} of {len(files)} files could not be played" if unplayed else ""
        print(f"{expectations - failures} of {expectations} expectations hold{rest}")
    if junit:
        _write_report(junit, report(cases, f"bellcross.{via.lower()}" if via else "bellcross"))
    raise typer.Exit(2 if unplayed else 1 if failures else 0)


def _play_file(file: Path, play: "Callable[..., Result]", quiet: bool) -> "Case":
    from ..scenario import reader
    from ..scenario.junit import Case

    timeline: deque[str] = deque(maxlen=_REPORTED_LINES)
    case, began = Case(str(file)), time.monotonic()

    def write(line: str) -> None:
        timeline.append(line)
        if not quiet:
            print(line)

    try:
        steps = reader.parse(read_text(file), str(file))
        if not steps:
            raise InputError(f"{file}: there are no statements in it")
        if not quiet:
            print(printable(f"== {file}"))
        result = play(steps, write)
        case.expectations, case.failures = result.expectations, result.failures
    except InputError as error:
        sys.stdout.flush()
        print(f"bellcross: {printable(str(error))}", file=sys.stderr)
        case.error = str(error)
    for failure in case.failures:
        print(printable(f"FAILED {failure}"))
    case.seconds = time.monotonic() - began
    case.timeline = timeline if case.error or case.failures else ()
    return case


def _clear_report(path: Path) -> None:
    """Empties it first, so that a run that dies leaves no earlier run's results."""
    with suppress(OSError):  # Writing says why.
        if path.is_file():
            with path.open("rb") as file:
                if file.read(100).lstrip()[:1] not in b"<":  # As after `--junit *.scn`.
                    raise InputError(f"--junit: {path} is not XML, so it is not replaced")
        path.parent.mkdir(parents=True, exist_ok=True)
    _write_report(path, b"")


def _write_report(path: Path, data: bytes) -> None:
    try:
        path.write_bytes(data)
    except OSError as error:
        raise InputError(f"--junit: {path} cannot be written: {error.strerror}") from None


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
