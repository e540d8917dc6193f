"""`bellcross decode`."""

import os
import sys
from pathlib import Path
from typing import Annotated

import typer

from ..common.errors import InputError
from ..gateway import registry

_NOT_FIX = [name for name, one in registry.PROTOCOLS.items() if not one.comp_id]


def decode(
    source: Annotated[
        str, typer.Argument(metavar="FILE|HEX", help="A pcap, pcapng or ITCH file, or hex bytes.")
    ],
    protocol: Annotated[
        str | None,
        typer.Option(metavar="NAME", help=f"{', '.join(_NOT_FIX)}, drop, itch or itto."),
    ] = None,
    port: Annotated[
        list[int] | None, typer.Option(metavar="N", help="Only this port of a capture.")
    ] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON lines.")] = False,
) -> None:
    """Print the messages in a capture, an ITCH file or a hex string. Exits 1 if some are bad."""
    from ..config.model import Network
    from ..decode import lines, sources
    from ..decode.protocols import PROTOCOLS, Identifier
    from ..decode.records import Fault

    if protocol is not None and protocol not in PROTOCOLS:
        raise InputError(
            f"--protocol must be one of {', '.join(PROTOCOLS)}, not {protocol!r}."
            " FIX is known by its first bytes, and itch covers GLIMPSE and the quote feed"
        )
    if os.path.exists(source):
        records = sources.file_records(Path(source), port or [])
    else:
        try:
            records = sources.hex_records(source)
        except ValueError:
            raise InputError(f"{source:.200}: no such file, and not pairs of hex digits") from None
    ports = {name: Network().address(name).port for name in PROTOCOLS}
    identifier, line_of = Identifier(protocol, ports), lines.as_json if as_json else lines.as_text
    count = faults = 0
    for record in identifier.decode(records):
        print(line_of(record))
        count += 1
        faults += isinstance(record.body, Fault)
    for first, *others in identifier.doubts:
        _warn(f"read as {first}, though {' or '.join(others)} fits too: choose with --protocol")
    if not count:
        _warn("there are no messages" + " on that port" * bool(port))
    if faults:
        raise typer.Exit(1)


def _warn(text: str) -> None:
    print(f"bellcross: warning: {text}", file=sys.stderr)
