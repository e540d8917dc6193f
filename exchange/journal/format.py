"""The journal's format 1, as docs/journal.md states it. Every later release must read it."""

import os
import struct
from collections.abc import Iterator
from pathlib import Path
from typing import IO, Any, NamedTuple
from zlib import crc32

import msgspec

from ..common.errors import InputError

VERSION = 1
_MAGIC = b"BELLCROSS JOURNAL\n"
_MARK = b"\xb1BXJ"
_START = struct.Struct(">18sH")
_CHECKED = struct.Struct(">4sIIQ")  # The mark, the body's length and CRC-32, and the wall time.
_HEAD_SIZE = _CHECKED.size + 4
PART_HEAD = struct.Struct(">cQHI")  # The kind, the time, and the lengths of name and data.
_SCAN_BYTES = 1 << 20

OPENING = b"H"
# The inputs.
ADVANCE = b"T"
LOGIN = b"L"
RECEIVE = b"R"
RECEIVE_SUSPECT = b"Q"
LOG_OUT = b"O"
DISCONNECT = b"D"
SCRIPT = b"C"
RESUME_SCRIPT = b"G"
LIMITS = b"M"
SALVAGE = b"X"
# What came of them.
SENT = b"S"
HOLDER = b"A"
EVENTS = b"V"
REASON = b"N"
END = b"E"
IN_FLIGHT = b"W"  # A request that latency delays: when it is due, and the message.
HELD = b"Y"  # FIX reports that latency delays, before their session numbers them.
# What the process did.
RUN = b"B"
SPEED = b"P"
STOP = b"Z"
FAILURE = b"F"
FAILED_INPUT = b"I"

RECEIVED = (RECEIVE, RECEIVE_SUSPECT)
FIX_START = b"8=FIX"  # Tells FIX messages from SoupBinTCP packets.
WITHOUT_FLOW = b"without traders or a recording"  # A salvage's data.

# The steps that can fail, in words.
STEPS = {
    ADVANCE: "timers",
    LOGIN: "login",
    RECEIVE: "receive",
    RECEIVE_SUSPECT: "receive",
    LOG_OUT: "log out",
    DISCONNECT: "disconnect",
    SCRIPT: "script",
    LIMITS: "limits",
    SENT: "flush",
}


class Opening(msgspec.Struct):
    release: str
    date: str  # In New York.
    session: str
    start_ns: int
    market: dict[str, Any]
    liquidity: dict[int, str]
    bundled: str | None = None  # The config's name, or empty for a file. The first release: None.
    changed: list[str] = []  # The bundled config's keys that the user set.
    reset: dict[str, Any] | msgspec.UnsetType = msgspec.UNSET  # The body that began the day.


class StoredReason(msgspec.Struct):
    code: int  # In order events.
    name: str
    cause: str
    rule: str
    sentence: str


class StoredLimits(msgspec.Struct):
    accounts: int
    open_orders: int
    total_open_orders: int
    messages: int


class Part(NamedTuple):
    kind: bytes
    time_ns: int
    name: bytes
    data: bytes


class Batch(NamedTuple):
    offset: int
    wall_ns: int
    parts: list[Part]

    @property
    def is_failure(self) -> bool:
        """Whether the batch only tells of a step that failed."""
        return bool(self.parts) and self.parts[0].kind == FAILURE


def batch(wall_ns: int, pieces: list[bytes]) -> tuple[bytes, bytes]:
    body = b"".join(pieces)
    head = _CHECKED.pack(_MARK, len(body), crc32(body), wall_ns)
    return head + crc32(head).to_bytes(4), body


def beginning(opening: Opening, wall_ns: int) -> bytes:
    data = msgspec.json.encode(opening)
    head = PART_HEAD.pack(OPENING, opening.start_ns, 0, len(data))
    return b"".join([_START.pack(_MAGIC, VERSION), *batch(wall_ns, [head, data])])


def is_journal(path: Path) -> bool:
    with path.open("rb") as file:
        return file.read(len(_MAGIC)) == _MAGIC


def messages(packets: bytes) -> Iterator[bytes]:
    """The payloads of SoupBinTCP packets."""
    at = 0
    while at < len(packets):
        end = at + 2 + int.from_bytes(packets[at : at + 2])
        yield packets[at + 3 : end]
        at = end


class Reader:
    """Reads a day's file one batch at a time, and changes nothing. Raises InputError."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.end = 0  # Of the last sound batch that was read.
        try:
            with path.open("rb") as file:
                self.size = os.fstat(file.fileno()).st_size  # What is added later is not read.
                start = file.read(_START.size)
                if len(start) < _START.size or not start.startswith(_MAGIC):
                    raise InputError(f"{path}: not a journal, or damaged at its start")
                if (version := _START.unpack(start)[1]) != VERSION:
                    raise InputError(
                        f"{path}: a journal of version {version}, and this release reads {VERSION}"
                    )
                first = self._batch(file, _START.size)
                self._first = file.tell()
        except OSError as error:
            raise InputError(f"{path}: cannot be read: {error.strerror}") from None
        try:
            data = first.parts[0].data if first and first.parts else b""
            self.opening = msgspec.json.decode(data, type=Opening)
        except msgspec.DecodeError:
            raise self._damage(_START.size) from None

    def __iter__(self) -> Iterator[Batch]:
        """Yields the batches after the opening. At a torn tail it stops, with `end` < `size`."""
        try:
            with self.path.open("rb") as file:
                self.end = file.seek(self._first)
                while found := self._batch(file, self.end):
                    self.end = file.tell()
                    yield found
        except OSError as error:
            raise InputError(f"{self.path}: cannot be read: {error.strerror}") from None

    def _batch(self, file: IO[bytes], offset: int) -> Batch | None:
        head, after = file.read(_HEAD_SIZE), offset + 1
        if _is_head(head):
            _, length, checksum, wall_ns = _CHECKED.unpack_from(head)
            after = offset + _HEAD_SIZE + length
            if after <= self.size and crc32(body := file.read(length)) == checksum:
                try:
                    return Batch(offset, wall_ns, _parts(body))
                except struct.error:
                    raise self._damage(offset) from None
        # Nothing is written after a write that was cut short, so a later batch means damage.
        for at in range(after, self.size, _SCAN_BYTES):
            file.seek(at)
            data, found = file.read(min(_SCAN_BYTES + _HEAD_SIZE, self.size - at)), -1
            while (found := data.find(_MARK, found + 1)) >= 0:
                if _is_head(data[found : found + _HEAD_SIZE]):
                    raise self._damage(offset)
        return None

    def _damage(self, offset: int) -> InputError:
        return InputError(f"{self.path}: damaged: the batch at byte {offset} fails its checksum")


def _is_head(head: bytes) -> bool:
    whole = len(head) == _HEAD_SIZE and head.startswith(_MARK)
    return whole and crc32(head[:-4]).to_bytes(4) == head[-4:]


def _parts(body: bytes) -> list[Part]:
    parts, at = [], 0
    while at < len(body):
        kind, time_ns, name_size, size = PART_HEAD.unpack_from(body, at)
        start = at + PART_HEAD.size + name_size
        at = start + size
        parts.append(Part(kind, time_ns, body[start - name_size : start], body[start:at]))
    return parts
