"""`bellcross journal`: prints a journal, or exports from it."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, TYPE_CHECKING, Annotated, Any

import typer

from ..common.errors import InputError
from ..common.text_file import printable

if TYPE_CHECKING:
    from ..journal.format import Reader


def journal(
    source: Annotated[
        Path, typer.Argument(metavar="DIR|FILE", help="A journal's folder, or one day's file.")
    ],
    day: Annotated[
        int | None, typer.Option(metavar="N", help="Which day of a folder; the latest by default.")
    ] = None,
    fills: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Export fills as CSV; - is standard output.")
    ] = None,
    itch: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Export the feed as an ITCH file.")
    ] = None,
    pcap: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Export the accounts' and feeds' traffic as a capture."),
    ] = None,
    feed: Annotated[str, typer.Option(metavar="NAME", help="The feed that --itch takes.")] = "itch",
    market: Annotated[bool, typer.Option("--market", help="Print the stored config.")] = False,
) -> None:
    """Print a journal, or export from it. It may be in use, and is never changed."""
    from ..journal import listing
    from ..journal.fills import write_fills
    from ..journal.format import Reader

    reader = Reader(_file_of(source, day))
    if fills is not None:
        with _output(fills, "w") as out:
            write_fills(reader, out)
    if itch is not None:
        _write_feed(reader, feed, itch)
    if pcap is not None:
        from ..journal.pcap import write_pcap

        with _output(pcap, "wb") as out:
            write_pcap(reader, out)
    if market or (fills is None and itch is None and pcap is None):
        for line in listing.market_lines(reader) if market else listing.lines(reader):
            print(line)
    if 0 < reader.end < reader.size:
        torn = f"{reader.path}: a torn tail of {reader.size - reader.end} bytes is left out"
        print(f"bellcross: warning: {printable(torn)}", file=sys.stderr)


def _file_of(source: Path, number: int | None) -> Path:
    from ..journal.folder import days

    if not os.path.isdir(source):
        if number is not None:
            raise InputError(f"{source}: --day chooses from a folder, and this is not one")
        return source
    if not (found := days(source)):
        raise InputError(f"{source}: there is no journal in it")
    if number is not None and number not in found:
        raise InputError(f"{source}: there is no day {number}: the latest is {max(found)}")
    return found[max(found) if number is None else number]


def _write_feed(reader: Reader, feed: str, path: Path) -> None:
    from ..journal.format import SENT, messages

    def sent() -> Iterator[tuple[str, bytes]]:
        parts = (part for batch in reader for part in batch.parts if part.kind == SENT)
        return ((part.name.decode(errors="replace"), part.data) for part in parts)

    if not any(name == feed for name, _ in sent()):
        feeds = ", ".join(sorted({name for name, _ in sent() if "/" not in name})) or "none"
        raise InputError(f"{reader.path}: nothing was sent on {feed!r}; its feeds are: {feeds}")
    with _output(path, "wb") as out:
        for name, packets in sent():
            if name == feed:
                out.write(b"".join(len(one).to_bytes(2) + one for one in messages(packets)))


@contextmanager
def _output(path: Path, mode: str) -> Iterator[IO[Any]]:
    from ..journal.format import is_journal

    if str(path) == "-":
        yield sys.stdout.buffer if "b" in mode else sys.stdout
        return
    try:
        if path.is_file() and is_journal(path):
            raise InputError(f"{path}: it is a journal, so it is not replaced")
        with path.open(mode, encoding=None if "b" in mode else "utf-8") as file:
            yield file
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror}") from None
