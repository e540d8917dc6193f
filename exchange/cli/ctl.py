"""`bellcross ctl`: sends a statement to a running exchange."""

import sys
from typing import Annotated

import typer

from ..common.errors import InputError
from ..common.text_file import MAX_BYTES, decode_text, printable


def ctl(
    words: Annotated[
        list[str],
        typer.Argument(metavar="STATEMENT", help="A statement, `reset`, or - for standard input."),
    ],
    symbol: Annotated[
        str, typer.Option("--symbol", "-s", metavar="NAME", help="Choose this symbol first.")
    ] = "",
    control: Annotated[
        str, typer.Option(metavar="HOST:PORT", envvar="BELLCROSS_CONTROL", help="The exchange.")
    ] = "127.0.0.1:15080",
    token: Annotated[str, typer.Option(envvar="BELLCROSS_TOKEN", help="Its token.")] = "",
) -> None:
    """Send a statement to a running exchange. Exits 1 if an expectation fails."""
    from bellcross.clients.control import Control, ExpectationFailed
    from bellcross.clients.errors import ClientError

    text = " ".join(words)
    if text == "-":
        text = decode_text(sys.stdin.buffer.read(MAX_BYTES + 1), "standard input")
    try:
        exchange = Control(control, token)
        if text.strip().lower() == "reset":
            print(f"reset to {exchange.reset().time}")
            return
        if symbol:
            exchange.script(f"symbol {exchange.book(symbol, depth=1).symbol}")
        for line in exchange.script(text).timeline:
            print(printable(line))
    except ExpectationFailed as error:
        for failure in error.failures:
            print(printable(f"FAILED {failure}"))
        raise typer.Exit(1) from None
    except (ClientError, ValueError) as error:
        raise InputError("; ".join(str(error).splitlines())) from None
