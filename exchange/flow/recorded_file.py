"""Streams a recorded day from a file, which is recognised by its content and not its name."""

import gzip
import zlib
from collections.abc import Callable, Iterator
from io import BufferedReader
from pathlib import Path

from exchange.errors import InputError
from exchange.flow.itch_reader import ItchReader
from exchange.flow.recording import Player, Reading, Unreadable

_PIECE_BYTES = 1 << 18
_GZIP = b"\x1f\x8b"
_OTHER_FORMATS = {
    "a zip archive: unpack it first": (b"PK\x03\x04",),
    "compressed with zstd: unpack it first": (b"\x28\xb5\x2f\xfd",),
    "compressed with xz: unpack it first": (b"\xfd7zXZ",),
    "compressed with bzip2: unpack it first": (b"BZh",),
    "compressed with gzip twice: unpack it once": (_GZIP,),
    "a packet capture": (b"\xd4\xc3\xb2\xa1", b"\x4d\x3c\xb2\xa1", b"\xa1\xb2", b"\n\r\r\n"),
    "a Git LFS pointer, not the file itself": (b"version https://git-lfs",),
}


def play_file(
    path: Path, player: Player, reading: Reading, progress: Callable[[int], None] | None = None
) -> None:
    """Plays all that can be read. `progress` is told how many of the file's bytes that was."""
    reader, head = ItchReader(player, reading), b""
    try:
        with path.open("rb") as file:
            for piece in _pieces(file):
                head = head or piece[:64]
                reader.receive(piece)
                if progress and file.seekable():
                    progress(file.tell())
        reader.finish()
    except EOFError:
        reading.cut_off = True
    except (gzip.BadGzipFile, zlib.error) as error:
        if not reader.recognised:
            raise InputError(f"{path}: the gzip data is damaged: {error}") from None
        reading.damage = f"the gzip data is damaged: {error}"
    except Unreadable as error:
        reading.damage = str(error)
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from None
    if not reader.recognised:
        raise InputError(f"{path}: not an ITCH 5.0 file: {_describe(head)}")


def _pieces(file: BufferedReader) -> Iterator[bytes]:
    source = gzip.GzipFile(fileobj=file) if file.peek(2).startswith(_GZIP) else file
    # Unlike `read`, `read1` hands over what came before a cut in the compressed data.
    while piece := source.read1(_PIECE_BYTES):
        yield piece


def _describe(head: bytes) -> str:
    if not head:
        return "it is empty"
    for description, marks in _OTHER_FORMATS.items():
        if head.startswith(marks):
            return f"it is {description}"
    return "it does not start with a two-byte length and a whole message of that version"
