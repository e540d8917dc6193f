"""`bellcross ctl`: sends a statement to a running exchange."""

import re
import sys
from collections.abc import Callable
from inspect import signature
from typing import Annotated, Any

import typer

from ..common.errors import InputError
from ..common.text_file import MAX_BYTES, decode_text, printable

_LIST_KEYS = ("stop_on", "firms")
_TEXT_KEYS = ("start", "until", "wait", "password", "firm")


def ctl(
    words: Annotated[
        list[str],
        typer.Argument(
            metavar="STATEMENT",
            help="A statement, `reset [KEY=VALUE...]`, `step wait=1s`, or - for standard input.",
        ),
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
    import msgspec

    from bellcross.clients.control import Control, ExpectationFailed
    from bellcross.clients.errors import ClientError

    text = " ".join(words)
    if text == "-":
        text = decode_text(sys.stdin.buffer.read(MAX_BYTES + 1), "standard input")
    try:
        exchange = Control(control, token)
        command, *rest = text.split() or [""]
        if command.lower() == "reset":
            print(f"reset to {exchange.reset(**_arguments(exchange.reset, rest)).time}")
            return
        if command.lower() == "step":
            print(msgspec.json.encode(exchange.step(**_arguments(exchange.step, rest))).decode())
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


def _arguments(call: Callable[..., object], words: list[str]) -> dict[str, Any]:
    """Reads words like `seed=7`, `stop-on=bbo:AAPL,fill:GW` and `accounts.GW.slid=cancel`."""
    known = [name.replace("_", "-") for name in signature(call).parameters]
    found: dict[str, Any] = {}
    for word in words:
        path, _, text = word.partition("=")
        name, *inner = path.split(".")
        if not text or (name := name.lower().replace("_", "-")) not in known:
            raise ValueError(f"{word!r} is not KEY=VALUE with one of {', '.join(known)}")
        table = found
        *outer, key = name.replace("-", "_"), *inner
        for part in outer:
            table = table.setdefault(part, {}) if isinstance(table, dict) else table
        if not isinstance(table, dict) or key in table:
            raise ValueError(f"{path} is given twice")
        is_number = key not in _TEXT_KEYS and re.fullmatch("-?[0-9]{1,30}", text)
        table[key] = text.split(",") if key in _LIST_KEYS else int(text) if is_number else text
    return found
