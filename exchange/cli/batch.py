"""`bellcross batch`: runs a bot against many days or seeds."""

from __future__ import annotations

import os
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ..common.errors import InputError
from ..common.text_file import printable

if TYPE_CHECKING:
    from ..tools.batch.table import Table
    from ..tools.batch.workers import Results


def batch(
    plan: Annotated[Path, typer.Argument(help="A TOML file: the bot, and its days or seeds.")],
    output: Annotated[
        Path | None, typer.Option(metavar="FILE", help="The table. By default, PLAN as .csv.")
    ] = None,
    jobs: Annotated[
        int | None, typer.Option(min=1, max=1024, metavar="N", help="Local runs at a time.")
    ] = None,
    dask: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask scheduler's workers.")
    ] = None,
    again: Annotated[bool, typer.Option("--again", help="Repeat finished runs too.")] = False,
) -> None:
    """Run a bot against many days or seeds, and write one table."""
    import signal
    from contextlib import closing

    from ..tools.batch import workers
    from ..tools.batch.plan import read_plan
    from ..tools.batch.table import Table

    runs = read_plan(plan)
    table, interrupted = Table(output or plan.with_suffix(".csv"), runs), False
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        with table:
            if not again:
                table.recall()
            kept, due = len(table.results), [run for run in runs if run.key not in table.results]
            local = workers.on_this_machine(due, jobs or os.cpu_count() or 1)
            with closing(workers.on_dask(due, dask) if dask and due else local) as results:
                _collect(results, table, len(runs))
    except KeyboardInterrupt:
        interrupted = True
    except OSError as error:
        raise InputError(f"{error.filename or table.path}: {error.strerror or error}") from None
    if interrupted:
        print("Interrupted. The same command goes on from here.", file=sys.stderr)
        raise typer.Exit(130)
    failed = sum(bool(result.cause) for result in table.results.values())
    counts = f"{len(due) - failed} finished, {kept} kept from before, {failed} failed"
    print(printable(f"{table.path}: {counts}"))
    raise typer.Exit(1 if failed else 0)


def _collect(results: Results, table: Table, total: int) -> None:
    """Adds each result to the table, with a line of progress, and on a terminal a bar."""
    from rich.console import Console
    from rich.progress import Progress

    console = Console(stderr=True, markup=False, emoji=False, highlight=False, soft_wrap=True)
    with Progress(console=console, transient=True, disable=not console.is_terminal) as progress:
        bar = progress.add_task("Runs", total=total, completed=len(table.results))
        for run, result in results:
            table.add(run, result)
            progress.advance(bar)
            verdict = f"failed: {result.cause}" if result.cause else "ok"
            line = f"[{len(table.results)}/{total}] {run}: {verdict} ({table.log_of(run)})"
            console.print(printable(line))
