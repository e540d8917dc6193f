"""A folder of bounded size, whose entries are lists of blocks. Any may be deleted at any time.

An entry is written under a name of its own and then renamed, so processes need no lock. Each
block follows its length and the CRC of all the blocks so far. An empty block ends the entry.
"""

import errno
import os
import re
import shutil
import struct
import zlib
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import chain
from pathlib import Path
from tempfile import TemporaryFile, mkstemp
from typing import BinaryIO

from ...common.errors import InputError

_DEFAULT_MB = 4000
_FRAME = struct.Struct("<II")
_FIRST_CRC = 1  # So that zeros are no entry.
_OURS = re.compile(r"[0-9a-f]{64}(\.\w+\.part)?")
_LEAST_FILE_BYTES = 4096
_GROWTH_BYTES = 1 << 25  # How far an entry grows before room is made for it again.


class Damaged(Exception):
    """An entry is not as it was written."""


class TooLarge(Exception):
    """An entry would not fit even in an empty cache."""


def users_cache() -> "Cache | None":
    """Returns None if it is turned off, or the user has no home. Raises InputError."""
    size = os.environ.get("BELLCROSS_CACHE_MB", "").strip() or str(_DEFAULT_MB)
    if not re.fullmatch("[0-9]{1,12}", size):
        raise InputError(f"BELLCROSS_CACHE_MB: {size[:40]!a} is not a whole number of megabytes")
    if not (folder := os.environ.get("BELLCROSS_CACHE")):
        from platformdirs import user_cache_dir

        if not os.path.isabs(folder := user_cache_dir("bellcross")):
            return None
    return Cache(Path(folder, "recordings"), int(size) * 10**6) if int(size) else None


def with_crcs(blocks: Iterable[bytes]) -> Iterator[tuple[bytes, int]]:
    crc = _FIRST_CRC
    for block in blocks:
        crc = zlib.crc32(block, crc)
        yield block, crc


def read_entry(file: BinaryIO) -> Iterator[tuple[bytes, int]]:
    """Yields what `with_crcs` did. Raises Damaged before the first block that is not sound."""
    try:
        size, crc = os.fstat(file.fileno()).st_size, _FIRST_CRC
        while True:
            length, stated = _FRAME.unpack(file.read(_FRAME.size))
            block = file.read(min(length, size))
            crc = zlib.crc32(block, crc)
            if crc != stated or len(block) != length:
                raise Damaged
            if not block:
                return
            yield block, crc
    except (OSError, struct.error):
        raise Damaged from None


class Cache:
    """An entry's name is 64 hexadecimal digits. No other file in the folder is touched."""

    def __init__(self, folder: Path, most_bytes: int) -> None:
        self.folder = folder
        self.most_bytes = most_bytes

    def create(self) -> None:
        self.folder.mkdir(0o700, parents=True, exist_ok=True)

    def now_ns(self) -> int:
        """Returns the time that a file would bear if it were changed now. Raises OSError."""
        with TemporaryFile(dir=self.folder) as file:
            return os.fstat(file.fileno()).st_ctime_ns

    def open(self, name: str) -> BinaryIO | None:
        with suppress(OSError):
            os.utime(self.folder / name)  # Those unused for longest go first.
        try:
            return (self.folder / name).open("rb")
        except OSError:
            return None

    def remove(self, name: str) -> None:
        with suppress(OSError):
            (self.folder / name).unlink()

    def write(self, name: str, blocks: Iterable[bytes]) -> BinaryIO:
        """Writes an entry and returns it, open. Raises OSError or TooLarge, and leaves nothing."""
        handle, part = mkstemp(".part", f"{name}.", self.folder)
        try:
            with open(handle, "wb", closefd=False) as file:
                self._fill(file, blocks, Path(part).name)
            os.fsync(handle)
            with suppress(FileNotFoundError):  # Deleted meanwhile, it still serves this process.
                os.replace(part, self.folder / name)
            os.lseek(handle, 0, os.SEEK_SET)
        except BaseException:
            os.close(handle)
            self.remove(Path(part).name)
            raise
        with suppress(OSError):
            for abandoned in self.folder.glob(f"{name}.*.part"):
                self.remove(abandoned.name)
        return open(handle, "rb")

    def _fill(self, file: BinaryIO, blocks: Iterable[bytes], own: str) -> None:
        size = checked = 0
        for block, crc in with_crcs(chain(blocks, [b""])):
            size += _FRAME.size + len(block)
            if size > self.most_bytes:
                raise TooLarge
            if size - checked > _GROWTH_BYTES:
                checked = size
                self._make_room(size, own)
                if shutil.disk_usage(self.folder).free < 4 * _GROWTH_BYTES:  # A journal needs it.
                    raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
            file.write(_FRAME.pack(len(block), crc) + block)
        self._make_room(size, own)

    def _make_room(self, size: int, own: str) -> None:
        others = []
        with suppress(FileNotFoundError):
            for name in filter(_OURS.fullmatch, os.listdir(self.folder)):
                with suppress(FileNotFoundError):
                    status = (self.folder / name).stat()
                    others.append((status.st_mtime_ns, name, status.st_size))
        for _, name, taken in sorted(others, reverse=True):
            if name != own:
                size += max(taken, _LEAST_FILE_BYTES)
                if size > self.most_bytes:
                    self.remove(name)
