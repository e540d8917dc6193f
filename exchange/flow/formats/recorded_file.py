"""Streams a recorded day from a file, which is recognised by its content and not its name."""

import gzip
import re
import zipfile
import zlib
from collections.abc import Callable, Generator, Iterator
from contextlib import ExitStack
from io import BufferedReader, RawIOBase
from pathlib import Path, PurePath
from typing import Any

from ...common.errors import InputError
from ..recording import Player, Reading, Unreadable
from . import lobster
from .csv_table import Table
from .databento_csv import databento_header, read_databento
from .databento_dbn import read_dbn
from .itch_reader import ItchReader

_CHUNK_BYTES = 1 << 16
_HEAD_BYTES = 64
_GZIP = b"\x1f\x8b"
_ZIP = b"PK\x03\x04"
_ZSTD = b"\x28\xb5\x2f\xfd"
_CAPTURES = (b"\xd4\xc3\xb2\xa1", b"\x4d\x3c\xb2\xa1", b"\xa1\xb2", b"\n\r\r\n")
_OTHER_FORMATS: dict[str, bytes | tuple[bytes, ...]] = {
    "compressed with xz: unpack it first": b"\xfd7zXZ",
    "compressed with bzip2: unpack it first": b"BZh",
    "a 7-Zip archive: unpack it first": b"7z\xbc\xaf",
    "packed twice: unpack it once": (_GZIP, _ZIP),
    "a Git LFS pointer, not the file itself": b"version https://git-lfs",
}
_NOT_A_RECORDING = "it is not ITCH 5.0, a capture of it, Databento MBO or LOBSTER"
_TO_ORDER_BOOK = ("message", "orderbook")
_TO_MESSAGES = ("orderbook", "message")
_PACKING_DAMAGE = (gzip.BadGzipFile, zlib.error, zipfile.BadZipFile)


def play_file(
    path: Path, player: Player, reading: Reading, progress: Callable[[int], None] | None = None
) -> None:
    """Plays all that can be read. `progress` is told how many of the file's bytes that was."""
    for _ in steps(path, player, reading, progress):
        pass


def steps(
    path: Path, player: Player, reading: Reading, progress: Callable[[int], None] | None = None
) -> Generator[None]:
    """Plays a little at each step. Raises InputError only if the file is of no use at all."""
    try:
        with ExitStack() as opened:
            yield from _Files(path, player, reading, opened, progress).read()
    except EOFError:
        reading.cut_off = True
    except _PACKING_DAMAGE as error:
        kind = "zip" if isinstance(error, zipfile.BadZipFile) else "gzip"
        reading.damage = f"the {kind} data is damaged: {error}"
    except Unreadable as error:
        reading.damage = str(error)
    except OSError as error:
        reading.damage, reading.failed = f"cannot be read: {error.strerror or error}", True
    if not reading.recognised:
        raise InputError(f"{path}: {reading.damage or _NOT_A_RECORDING}")


def partners(path: Path) -> list[Path | None]:
    """Returns the files beside it that would be read as LOBSTER's order book and messages."""
    names = [_partner_name(path.name, *words) for words in (_TO_ORDER_BOOK, _TO_MESSAGES)]
    return [_file_beside(path, name) if name else None for name in names]


def _partner_name(name: str, word: str, other: str) -> str:
    partner = re.sub(word, other, name, flags=re.IGNORECASE)
    return "" if partner == name else partner


def _file_beside(path: Path, name: str) -> Path | None:
    return path.with_name(name) if path.with_name(name).is_file() else None


class _Source(RawIOBase):
    """A file's unpacked bytes, whose head can be inspected even if a pipe delivers it slowly."""

    def __init__(self, file: Any, moved: Callable[[], None]) -> None:
        self._file = file
        self._moved = moved
        self._failure: Exception | None = None
        self.head = b""
        try:
            while len(self.head) < _HEAD_BYTES and (more := file.read1(_HEAD_BYTES)):
                self.head += more
        except (EOFError, *_PACKING_DAMAGE) as failure:
            self._failure = failure
        self._unread = self.head

    def chunk(self, size: int = _CHUNK_BYTES) -> bytes:
        if self._unread:
            data, self._unread = self._unread[:size], self._unread[size:]
            return data
        if self._failure is not None:
            raise self._failure
        # Unlike `read`, `read1` hands over what came before a cut in the compressed data.
        chunk: bytes = self._file.read1(size)
        self._moved()
        return chunk

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        data = self.chunk(len(buffer))
        buffer[: len(data)] = data
        return len(data)


class _Files:
    def __init__(
        self, path: Path, player: Player, reading: Reading, opened: ExitStack,
        progress: Callable[[int], None] | None,
    ) -> None:  # fmt: skip
        self._path = path
        self._player = player
        self._reading = reading
        self._opened = opened
        self._file = opened.enter_context(path.open("rb"))
        self._progress = progress if self._file.seekable() else None

    def read(self) -> Iterator[None]:
        if self._file.peek(4).startswith(_ZIP):
            return self._read_zip()
        source = self._source(self._file)
        if source.head.startswith(_CAPTURES):
            from .itch_capture import read_capture  # dpkt is slow to import.

            self._need_a_file("a capture")
            return read_capture(self._path, self._player, self._reading)
        return self._read(source, self._path.name, self._beside)

    def _read(self, source: _Source, name: str, beside: Callable[[str], Any]) -> Iterator[None]:
        head, player, reading = source.head, self._player, self._reading
        if head.startswith((b"DBN", _ZSTD)):
            return read_dbn(iter(source.chunk, b""), head.startswith(_ZSTD), player, reading)
        for description, marks in _OTHER_FORMATS.items():
            if head.startswith(marks):
                raise Unreadable(f"it is {description}")
        if not _is_text(head):
            return self._read_itch(source)
        table = Table(BufferedReader(source))
        if header := databento_header(table):
            return read_databento(table, header, player, reading)
        if lobster.is_messages(table):
            books = self._partner(name, *_TO_ORDER_BOOK, beside)
            return lobster.read_lobster(name, table, books, player, reading)
        if not lobster.is_order_book(table):
            raise Unreadable(_NOT_A_RECORDING)
        if messages := self._partner(name, *_TO_MESSAGES, beside):
            if not lobster.is_messages(messages):
                raise Unreadable("the message file beside it is not LOBSTER's")
            return lobster.read_lobster(name, messages, table, player, reading)
        raise Unreadable("it looks like LOBSTER's order book, but no message file is beside it")

    def _read_itch(self, source: _Source) -> Iterator[None]:
        reader = ItchReader(self._player, self._reading)
        try:
            while chunk := source.chunk():
                reader.receive(chunk)
                yield
        except Unreadable:
            if self._reading.recognised:
                raise
        else:
            reader.finish()
        if not source.head:
            raise Unreadable("it is empty")

    def _read_zip(self) -> Iterator[None]:
        self._need_a_file("a zip archive")
        archive = self._opened.enter_context(zipfile.ZipFile(self._file))
        members = {
            PurePath(member.filename).name: member
            for member in archive.infolist()
            if not member.is_dir() and not member.filename.startswith("__MACOSX")
        }
        found = [name for name in members if "message" in name.lower()] or list(members)
        if len(found) != 1:
            raise Unreadable("the zip archive must hold one recording, or one LOBSTER pair")

        def member(name: str) -> Any:
            try:
                return archive.open(members[name]) if name in members else None
            except RuntimeError as error:  # It is encrypted, or packed by an unknown method.
                raise Unreadable(f"the zip archive cannot be unpacked: {error}") from None

        return self._read(self._source(member(found[0])), found[0], member)

    def _partner(
        self, name: str, word: str, other: str, beside: Callable[[str], Any]
    ) -> Table | None:
        """Opens the other of LOBSTER's two files, whose names differ in one word."""
        partner = _partner_name(name, word, other)
        file = beside(partner) if partner else None
        return None if file is None else Table(BufferedReader(self._source(file)))

    def _beside(self, name: str) -> Any:
        path = _file_beside(self._path, name)
        return None if path is None else self._opened.enter_context(path.open("rb"))

    def _source(self, file: Any) -> _Source:
        packed = file.peek(2).startswith(_GZIP)
        return _Source(gzip.GzipFile(fileobj=file) if packed else file, self._moved)

    def _moved(self) -> None:
        if self._progress:
            self._progress(self._file.tell())

    def _need_a_file(self, what: str) -> None:
        if not self._file.seekable():
            raise Unreadable(f"{what} cannot be read from a pipe: give the file's name")


def _is_text(head: bytes) -> bool:
    """Tells text from ITCH, whose first byte is zero, as only big-endian UTF-16 text's is."""
    if head[:1] != b"\0":
        return bool(head)
    return not any(head[::2]) and all(head[1::2])
