"""The `bellcross` command. Each command imports what it needs only when it runs."""

import sys
import traceback

import typer

from exchange.cli.batch import batch
from exchange.cli.ctl import ctl
from exchange.cli.decode import decode
from exchange.cli.journal import journal
from exchange.cli.load import load
from exchange.cli.replay import replay
from exchange.cli.run import run
from exchange.cli.serve import serve
from exchange.cli.watch import watch
from exchange.common.errors import InputError
from exchange.common.failure import EXIT_STATUS, InternalError
from exchange.common.text_file import printable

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


@app.callback()
def _group() -> None:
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
