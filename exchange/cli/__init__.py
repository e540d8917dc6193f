"""The `bellcross` command. Each command imports what it needs only when it runs."""

import sys
import traceback
from typing import Annotated

import typer

from ..common.errors import InputError
from ..common.failure import EXIT_STATUS, InternalError
from ..common.text_file import printable
from .batch import batch
from .certify import certify
from .ctl import ctl
from .decode import decode
from .journal import journal
from .load import load
from .replay import replay
from .run import run
from .serve import serve
from .watch import watch

app = typer.Typer(
    help="A Nasdaq that runs on your laptop.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)
app.command()(serve)
app.command()(run)
app.command()(ctl)
app.command()(replay)
app.command()(watch)
app.command()(decode)
app.command()(journal)
app.command()(load)
app.command()(batch)
app.command()(certify)


def _print_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        from ..engine import book

        build = "uncompiled" if book.__file__.endswith(".py") else "compiled"
        print(f"bellcross {version('bellcross')} ({build}, Python {sys.version.split()[0]})")
        raise typer.Exit


@app.callback()
def _group(
    version: Annotated[
        bool,
        typer.Option(
            "--version",
            callback=_print_version,
            help="Print the version, and whether the build is compiled.",
        ),
    ] = False,
) -> None:
    pass


def main() -> None:
    try:
        app()
    except InputError as error:
        print(f"bellcross: {printable(str(error))}", file=sys.stderr)
        sys.exit(2)
    except InternalError as error:
        sys.stdout.flush()
        traceback.print_exception(error.__cause__ or error)
        print(f"bellcross: {printable(str(error))}", file=sys.stderr)
        sys.exit(EXIT_STATUS)
