"""`bellcross replay`: checks the engine against a recorded day."""

import json
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated

import typer

from ..common.errors import InputError
from ..common.text_file import printable


def replay(
    file: Annotated[
        Path, typer.Argument(help="ITCH 5.0, a capture of it, Databento MBO or LOBSTER.")
    ],
    verify: Annotated[
        bool, typer.Option("--verify", help="Check that each execution hits the recorded order.")
    ] = False,
    symbols: Annotated[str | None, typer.Option(metavar="A,B", help="Only these symbols.")] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print one JSON object.")] = False,
) -> None:
    """Run a recorded day through the engine. Exits 1 if an execution is not reproduced."""
    if not verify:
        raise InputError("replay needs --verify, to check a file; serve --replay trades in one")
    from ..flow.formats.recorded_file import play_file
    from ..flow.recording import Reading, chosen_symbols
    from ..flow.verify import summary
    from ..flow.verify.verifier import Verifier

    reading = Reading(chosen_symbols(symbols))
    verifier = Verifier(reading)
    with _progress_bar(file) as progress:
        play_file(file, verifier, reading, progress)
    verdict = verifier.verdict()
    if as_json:
        print(json.dumps(summary.as_json(reading, verdict)))
    else:
        print(summary.as_text(reading, verdict))
    after = f"after message {reading.messages:,}"
    if reading.damage:
        raise InputError(f"{file}: cannot be read {after}: {reading.damage}")
    if reading.cut_off:
        print(f"bellcross: warning: {printable(str(file))} is cut off {after}", file=sys.stderr)
    if verdict.reproduced < verdict.executions:
        raise typer.Exit(1)


@contextmanager
def _progress_bar(file: Path) -> Iterator[Callable[[int], None] | None]:
    if not sys.stderr.isatty() or not file.is_file():
        yield None
        return
    from rich.console import Console
    from rich.progress import BarColumn, DownloadColumn, Progress, TimeRemainingColumn

    columns = (BarColumn(), DownloadColumn(), TimeRemainingColumn())
    with Progress(*columns, console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task("", total=file.stat().st_size)
        yield lambda done: bar.update(task, completed=done)
