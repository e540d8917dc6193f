"""Gives a recording's blocks: from the cache if it can, and otherwise as the file is read."""

from collections.abc import Generator, Iterator
from contextlib import closing, suppress
from typing import BinaryIO

import structlog

from ...common.errors import InputError
from ..choice import Recording
from ..recording import Reading, Unreadable
from .cache import Cache, Damaged, TooLarge, read_entry, users_cache, with_crcs
from .encoder import encode
from .key import key_of, name_of, status_of
from .progress import Progress

log = structlog.get_logger()
_not_kept: set[object] = set()  # This process does not try these again, as at each reset.


class _Unsettled(Exception):
    """Another reading of the file might give other blocks."""


def prepare(recording: Recording) -> None:
    """Makes the prepared form now, if it is missing. Raises InputError."""
    with closing(blocks_of(recording)) as blocks:
        next(blocks)


def blocks_of(recording: Recording, quickly: bool = False) -> Generator[bytes]:
    """Yields the blocks. For a look at the first few, `quickly` prepares and logs nothing.

    Raises InputError before the first block, and Unreadable after it.
    """
    if recording.file.exists() and not recording.file.is_file():
        raise InputError(f"{recording.file}: a replay needs a file, not a folder or a pipe")
    cache, given, given_crc = users_cache(), 0, 0
    for source in (cache, cache, None):  # As it is kept; made again; past the cache.
        number = 0
        try:
            with closing(_read(recording, source, quickly)) as blocks:
                for number, (block, crc) in enumerate(blocks, 1):
                    if number > given:
                        given, given_crc = number, crc
                        yield block
                    elif number == given and crc != given_crc:
                        number = 0
                        break
        except Damaged:
            continue
        except InputError:
            if not given:
                raise
        if number < given:
            raise Unreadable("its prepared form is damaged, and the file has changed or gone")
        return


def _read(recording: Recording, cache: Cache | None, quickly: bool) -> Generator[tuple[bytes, int]]:
    found = None if cache is None else _entry(recording, cache, quickly)
    if cache is None or found is None:
        with closing(encode(recording.file, Reading(recording.symbols))) as blocks:
            yield from with_crcs(blocks)
        return
    key, entry = found
    with entry:
        try:
            yield from read_entry(entry)
        except Damaged:
            cache.remove(key)
            if not quickly:
                log.warning("the prepared recording is damaged", file=str(recording.file))
            raise


def _entry(recording: Recording, cache: Cache, quickly: bool) -> tuple[str, BinaryIO] | None:
    """Returns the key and the open entry, which it makes if it must. None if it cannot."""
    try:
        attempt = cache.folder, cache.most_bytes, recording, status_of(recording.file)
    except OSError:
        return None  # The reader says what is wrong with the file.
    if attempt in _not_kept:
        return None
    try:
        if not quickly:
            cache.create()
        if (key := key_of(recording, cache, quickly)) is None:
            return None
        if entry := cache.open(key):
            return key, entry
        return None if quickly else (key, _make(recording, cache, key))
    except OSError as error:
        cause = error.strerror or str(error)
    except TooLarge:
        cause = "it is larger than BELLCROSS_CACHE_MB"
    except _Unsettled as error:
        cause = str(error)
    if not quickly:
        _not_kept.add(attempt)
        log.info("the recording is played unprepared", cache=str(cache.folder), cause=cause)
    return None


def _make(recording: Recording, cache: Cache, key: str) -> BinaryIO:
    too_large = name_of(key, cache.most_bytes)  # An empty entry, which spares the next start.
    if note := cache.open(too_large):
        note.close()
        raise TooLarge
    try:
        return cache.write(key, _settled_blocks(recording, cache, key))
    except TooLarge:
        with suppress(OSError):
            cache.write(too_large, []).close()
        raise


def _settled_blocks(recording: Recording, cache: Cache, key: str) -> Iterator[bytes]:
    reading = Reading(recording.symbols)
    progress = Progress("preparing the recording", recording.file)
    yield from encode(recording.file, reading, progress.reach)
    if reading.failed:
        raise _Unsettled(f"it {reading.damage}")
    if key_of(recording, cache) != key:
        raise _Unsettled("it changed while it was read")
