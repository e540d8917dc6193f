"""`bellcross run`."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from exchange.errors import InputError
from exchange.text_file import printable, read_text


def run(
    files: Annotated[list[Path], typer.Argument(metavar="FILE...", help="Scenario files.")],
    quiet: Annotated[
        bool, typer.Option("--quiet", "-q", help="Print only failures and the summary.")
    ] = False,
) -> None:
    """Play scenarios. Exits 1 if an expectation fails, and 2 if a file cannot be played."""
    from exchange.scenario import reader, runner

    expectations = failures = unplayed = 0
    for file in files:
        try:
            steps = reader.parse(read_text(file), str(file))
            if not quiet:
                print(printable(f"== {file}"))
            result = runner.run(steps) if quiet else runner.run(steps, print)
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
