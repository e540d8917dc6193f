"""Finds the messages in what the user gave, which is recognised by its content."""

import gzip
import re
import zlib
from collections.abc import Iterator
from io import BufferedIOBase
from pathlib import Path

from bellcross.protocol import itch50

from ..common.errors import InputError
from ..common.text_file import MAX_BYTES, decode_text
from .capture import MAGIC, capture_records
from .protocols import fitting
from .records import Fault, Place, Record, Undecoded
from .transports import StreamReader, datagram_records

_NOWHERE = Place()
_HEAD_BYTES = 64
_LONGEST_RECORD = 1450  # A longer message would not fit in a MoldUDP64 packet.
_SEPARATORS = re.compile(r"0[xX]|\\x|[\s:,-]")


class _Input:
    """A file whose start has been read already. A damaged length cannot make it read much."""

    def __init__(self, file: BufferedIOBase) -> None:
        self.head = self._unread = file.read(_HEAD_BYTES)
        self._file = file

    def read(self, size: int) -> bytes:
        """Returns `size` bytes, or none at the end of the file."""
        if not 0 <= size <= MAX_BYTES:
            raise ValueError("a length is damaged")
        data = self.read_some(size)
        if 0 < len(data) < size:
            raise ValueError("the file ends inside a message")
        return data

    def read_some(self, size: int) -> bytes:
        data, self._unread = self._unread[:size], self._unread[size:]
        return data + self._file.read(size - len(data))


def file_records(path: Path, ports: list[int]) -> Iterator[Record]:
    """Yields a file's records. Raises InputError for a file that is of no use at all."""
    try:
        with path.open("rb") as file:
            zipped = file.peek(2).startswith(b"\x1f\x8b")
            yield from _records(
                _Input(gzip.GzipFile(fileobj=file) if zipped else file), path, ports
            )
    except (EOFError, gzip.BadGzipFile, zlib.error) as error:
        yield Record(_NOWHERE, Fault(f"the gzip data is damaged: {error}"))
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from None


def _records(file: _Input, path: Path, ports: list[int]) -> Iterator[Record]:
    head = file.head
    if head.startswith(MAGIC):
        return capture_records(file, head[:4], ports)
    length = int.from_bytes(head[:2]) or _itch_size(head[2:3])
    if 0 < length <= _LONGEST_RECORD and head[2:3].isalpha():
        return _itch_records(file)
    try:
        return hex_records(decode_text(file.read_some(MAX_BYTES + 1), str(path)))
    except (ValueError, InputError):
        what = "empty" if not head else "not a pcap, a pcapng, an ITCH file or up to 16 MiB of hex"
        raise InputError(f"{path}: it is {what}") from None


def _itch_size(letter: bytes) -> int:
    return itch50.codec.layouts[letter].size if letter in itch50.codec.layouts else 0


def _itch_records(file: _Input) -> Iterator[Record]:
    """Yields an ITCH file's records. A zero length ends a session, unless every length is zero."""
    sequence, start = 0, b""
    try:
        while (start := start + file.read_some(3 - len(start))) not in (b"", b"\0\0"):
            length = int.from_bytes(start[:2]) or _itch_size(start[2:])
            if length > _LONGEST_RECORD:
                raise ValueError(f"the next record claims to be {length:,} bytes long")
            if len(start) == 3 and not length:
                start = start[2:]
                continue
            data, start = start[2:] + file.read(max(length - 1, 0)), b""
            if not data or len(data) < length:
                raise ValueError("the file ends inside a message")
            sequence += 1
            yield Record(_NOWHERE, Undecoded(data, "outbound"), sequence)
    except ValueError as error:
        yield Record(_NOWHERE, Fault(str(error)))


def hex_records(text: str) -> Iterator[Record]:
    """Reads hex as a message, a datagram or a stream's packets. Raises ValueError if not hex."""
    if not (data := bytes.fromhex(_SEPARATORS.sub("", text))):
        raise ValueError("there are no bytes")
    bare = [Record(_NOWHERE, Undecoded(data, "either"))]
    reader = StreamReader()
    stream = [*reader.feed(_NOWHERE, data), *reader.finish(_NOWHERE)]
    datagram = list(datagram_records(_NOWHERE, data))
    session = data[:10].isascii() and data[:10].decode().isprintable()
    for reading in (bare, stream, datagram if session else []):
        if reading and all(map(_is_valid, reading)):
            return iter(reading)
    if data[0] == 0 or data.startswith(b"8=FIX") or any(map(_is_valid, stream)):
        return iter(stream)
    return iter(datagram if any(record.sequence for record in datagram) else bare)


def _is_valid(record: Record) -> bool:
    body = record.body
    return bool(fitting(body)) if isinstance(body, Undecoded) else not isinstance(body, Fault)
