"""`bellcross watch`: prints a running exchange's feed."""

from typing import Annotated

import typer
from typer import Option

from ..common.errors import InputError


def watch(
    symbols: Annotated[list[str] | None, typer.Argument(help="Show only these.")] = None,
    book: Annotated[bool, Option("--book", help="Show the books.")] = False,
    imbalances: Annotated[bool, Option("--imbalances", help="Show only imbalances.")] = False,
    options: Annotated[bool, Option("--options", help="Watch ITTO, the options feed.")] = False,
    depth: Annotated[int, Option(metavar="N", min=1, max=1000, help="Levels of a book.")] = 5,
    as_json: Annotated[bool, Option("--json", help="Print one JSON object a line.")] = False,
    tcp: Annotated[
        str | None, Option(metavar="HOST:PORT", help="Use TCP: the `itch` address.")
    ] = None,
    group: Annotated[
        str | None,
        Option(metavar="GROUP:PORT", help="The `mold` address, or with a comma both lines."),
    ] = None,
    rerequest: Annotated[
        str | None, Option(metavar="HOST:PORT", help="The `rerequest` address.")
    ] = None,
    interface: Annotated[
        str | None, Option(metavar="IP", help="Join the group here, not on loopback.")
    ] = None,
    timeout: Annotated[
        int, Option(metavar="SECONDS", min=1, max=86_400, help="Give up after this much silence.")
    ] = 15,
) -> None:
    """Print a running exchange's feed, books or imbalances."""
    if book and imbalances:
        raise InputError("choose one of --book and --imbalances")
    if tcp and (group or rerequest or interface):
        raise InputError("--group, --rerequest and --interface are for multicast, not --tcp")
    import asyncio

    from rich.console import Console

    from bellcross.clients import ClientError, Feed
    from bellcross.clients.feed import Channel
    from bellcross.protocol import itch50, itto

    from ..tools.watch import ladders, views, watcher

    console = Console()
    view: views.View
    if not book and options:
        view = views.Messages(itto.Noii if imbalances else itto.IttoMessage, as_json, console)
    elif not book:
        view = views.Messages(itch50.Noii if imbalances else itch50.ItchMessage, as_json, console)
    elif console.is_interactive and not as_json:
        view = ladders.Ladders(depth, console)
    else:
        view = views.BookLines(depth, as_json)
    wanted = {symbol.upper() for each in symbols or () for symbol in each.split(",") if symbol}
    channel: Channel = "itto" if options else "itch"
    try:
        if tcp:
            opening = Feed.tcp(tcp, channel=channel, timeout=timeout, resume=timeout)
        else:
            interface = interface or "127.0.0.1"
            opening = Feed.multicast(
                group, rerequest, channel=channel, interface=interface, timeout=timeout
            )
        hint = watcher.TCP_HINT if tcp else watcher.MULTICAST_HINT
        if options:
            hint = watcher.OPTIONS_HINT
        asyncio.run(watcher.watch(opening, wanted, view, hint))
    except (ClientError, ValueError) as error:  # A bad address, or bad bytes, is a ValueError.
        raise InputError(str(error)) from None
