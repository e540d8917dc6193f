"""Sequenced messages, kept for the whole day as the SoupBinTCP packets that carry them.

Only the last, unfinished chunk of a stream is in memory. The rest is in a temporary file.
"""

import os
import tempfile
from bisect import bisect_right
from collections.abc import Callable, Iterator
from typing import IO, Final, final

from librt.strings import BytesWriter, read_u16_be, write_u16_be
from librt.vecs import append, vec
from mypy_extensions import i64

CHUNK_BYTES: Final = 1 << 16  # The least that is spilled at once.
# A few writers pass among the streams, so that none is grown afresh for each batch.
_SPARE_WRITERS: Final = 8
_MOST_SPARE_BYTES: Final = 1 << 21
_NO_WRITER: Final = BytesWriter()  # It stays empty.
_SEQUENCED: Final = 0x53
_INDEX_EVERY: Final = 16
_SCAN_BYTES: Final = 2048
BLOCK_MESSAGES: Final = 32 * _INDEX_EVERY
_BATCH_MESSAGES: Final = 16 * _INDEX_EVERY


@final
class Store:
    """The file that all streams spill to, and the list of those with something to send."""

    def __init__(self) -> None:
        self.changed: list[Stream] = []
        self.failure: OSError | None = None  # Why a chunk had to stay in memory.
        self.spare: list[BytesWriter] = []
        self._file: IO[bytes] | None = None
        self._size = 0

    def flush(self) -> None:
        """Hands all that was written since the last flush to each stream's followers."""
        changed, self.changed = self.changed, []
        for stream in changed:
            stream.publish()

    def put(self, chunk: bytes) -> int | bytes:
        """Returns the chunk's place in the file, or the chunk itself if the disk refuses it."""
        try:
            if self._file is None:
                self._file = tempfile.TemporaryFile(buffering=0, prefix="bellcross-")  # noqa: SIM115
            if os.pwrite(self._file.fileno(), chunk, self._size) != len(chunk):
                raise OSError("the disk is full")
        except OSError as error:
            self.failure = error
            return chunk
        self._size += len(chunk)
        return self._size - len(chunk)

    def get(self, chunk: int | bytes, start: int, length: int) -> bytes:
        if isinstance(chunk, bytes):
            return chunk[start : start + length]
        assert self._file is not None
        return os.pread(self._file.fileno(), length, chunk + start)

    def close(self) -> None:
        if self._file is not None:
            self._file.close()


@final
class Stream:
    """Messages numbered from 1. They count as sent once flushed, or if held, once released.

    `count`, `size`, `read`, `offset_of` and the followers know only of those that were sent.
    """

    def __init__(self, store: Store) -> None:
        self.followers: list[Callable[[bytes], None]] = []
        self.count = 0  # Messages sent.
        self.size = 0  # Bytes sent.
        self.flushed = 0  # Messages, sent or held.
        self.written: i64 = 0  # Messages, flushed or not.
        self.raw: set[int] = set()  # The numbers of a script's own bytes, which no search finds.
        self._store = store
        self._end = 0  # Bytes flushed.
        self._on_write: Callable[[], None] | None = None  # If it holds its messages.
        self._out = _NO_WRITER
        self._chunks: list[int | bytes] = []
        self._starts = [0]  # Of each chunk, and of the tail.
        self._tail = bytearray()
        self._index = vec[i64]()
        self._next_mark: i64 = 0  # The message at which `begin` has more to do than write.

    def clear(self) -> None:
        """Forgets all that was written. Nobody may have read any of it."""
        if self.written > self.flushed:
            self._store.changed.remove(self)
        self.count, self.size, self.flushed, self.written, self._end = 0, 0, 0, 0, 0
        self._out, self._chunks, self._tail = _NO_WRITER, [], bytearray()
        self._starts, self._index, self._next_mark = [0], vec[i64](), 0

    def hold(self, on_write: Callable[[], None]) -> None:
        """From now on only `release` sends, and `on_write` is called before each message."""
        self._on_write, self._next_mark = on_write, 0

    def release(self, count: int) -> None:
        """Sends the held messages up to number `count`, which must have been flushed."""
        if count > self.count:
            data = self._read(self.size, self._start_of(count + 1))
            self.count, self.size = count, self.size + len(data)
            for follower in self.followers:
                follower(data)

    def begin(self, size: i64) -> BytesWriter:
        """Starts a message. The caller must write exactly `size` bytes to the result."""
        if self.written >= self._next_mark:
            self._mark()
        self.written += 1
        out = self._out
        write_u16_be(out, int(size + 1))
        out.append(_SEQUENCED)
        return out

    def _mark(self) -> None:
        if self.written == self.flushed:
            store = self._store
            store.changed.append(self)
            self._out = store.spare.pop() if len(store.spare) else BytesWriter()
        if self.written % _INDEX_EVERY == 0:
            self._index = append(self._index, self._end + len(self._out))
        if self._on_write is None:
            self._next_mark = self.written - self.written % _INDEX_EVERY + _INDEX_EVERY
        else:
            self._on_write()

    def append(self, message: bytes) -> None:
        self.begin(len(message)).write(message)

    def publish(self) -> None:
        out, spare, self._out = self._out, self._store.spare, _NO_WRITER
        data = out.getvalue()
        if len(spare) < _SPARE_WRITERS and len(data) <= _MOST_SPARE_BYTES:
            out.truncate(0)
            spare.append(out)
        self.flushed, self._next_mark = self.written, self.written
        self._end += len(data)
        if self._end - self._starts[-1] < CHUNK_BYTES:
            self._tail.extend(data)
        else:
            self._chunks.append(self._store.put(bytes(self._tail) + data if self._tail else data))
            self._starts.append(self._end)
            self._tail = bytearray()
        if self._on_write is None:
            self.count, self.size = self.flushed, self._end
            for follower in self.followers:
                follower(data)

    def read(self, offset: int, limit: int) -> bytes:
        """Returns at most `limit` bytes, which may end inside a packet."""
        return self._read(offset, min(offset + limit, self.size))

    def _read(self, offset: int, end: int) -> bytes:
        parts: list[bytes] = []
        while offset < end:
            number = bisect_right(self._starts, offset) - 1
            start, length = offset - self._starts[number], end - offset
            if number < len(self._chunks):
                length = min(length, self._starts[number + 1] - offset)
                parts.append(self._store.get(self._chunks[number], start, length))
            else:
                parts.append(bytes(self._tail[start : start + length]))
            offset += length
        return b"".join(parts)

    def message(self, sequence: int) -> bytes:
        """Returns one message, flushed or not, without its packet's header."""
        if sequence <= self.flushed:
            skip = (sequence - 1) % _INDEX_EVERY
            first = sequence - skip
            data = self._packets(first, min(first + _INDEX_EVERY - 1, self.flushed))
        else:
            data, skip = self._out.getvalue(), sequence - self.flushed - 1
        at = 0
        for _ in range(skip):
            at += 2 + int(read_u16_be(data, at))
        return data[at + 3 : at + 2 + int(read_u16_be(data, at))]

    def offset_of(self, sequence: int) -> int:
        """Returns where message `sequence` starts, or the stream's end if it is yet to come."""
        return self.size if sequence > self.count else self._start_of(sequence)

    def _start_of(self, sequence: int) -> int:
        if sequence > self.flushed:
            return self._end
        offset = int(self._index[(sequence - 1) // _INDEX_EVERY])
        skip = (sequence - 1) % _INDEX_EVERY
        while skip:
            data, at = self._read(offset, min(offset + _SCAN_BYTES, self._end)), 0
            while skip and at + 2 <= len(data):
                at += 2 + int(read_u16_be(data, at))
                skip -= 1
            offset += at
        return offset

    def messages(self, first: int, last: int) -> list[bytes]:
        """Returns the flushed messages from `first` to `last`, without headers, unless raw."""
        found = payloads(self._packets(first, last))
        if self.raw:
            return [message for at, message in enumerate(found) if first + at not in self.raw]
        return found

    def search(self, needle: bytes, first: int, last: int) -> Iterator[tuple[int, bytes]]:
        """Yields the flushed messages that hold `needle`, numbered, from `last` back to `first`.

        A block without it is passed over in one step, so a rare needle is found quickly.
        """
        for found in self.scan(needle, first, last):
            if found is not None:
                yield found

    def scan(self, needle: bytes, first: int, last: int) -> Iterator[tuple[int, bytes] | None]:
        """Searches as `search` does, with None after each block, where the caller may pause."""
        while last >= first:
            start = max(last - (last - 1) % BLOCK_MESSAGES, first)
            data = self._packets(start, last)
            if needle in data:
                messages = payloads(data)
                for at in range(len(messages) - 1, -1, -1):
                    if needle in messages[at] and start + at not in self.raw:
                        yield start + at, messages[at]
            yield None
            last = start - 1

    def _packets(self, first: int, last: int) -> bytes:
        return self._read(self._start_of(first), self._start_of(last + 1))


@final
class Cursor:
    """Reads each flushed message of a stream once, in order."""

    def __init__(self, stream: Stream) -> None:
        self.count = 0  # Messages read.
        self._stream = stream
        self._offset = 0

    def read_to(self, last: int, take: Callable[[bytes], None]) -> None:
        """Gives `take` the messages up to number `last`, read a batch at a time."""
        while self.count < last:
            count = min(last, self.count + _BATCH_MESSAGES)
            end = self._stream.offset_of(count + 1)
            packets = self._stream.read(self._offset, end - self._offset)
            self.count, self._offset = count, end
            for message in payloads(packets):
                take(message)

    def catch_up(self, end: Callable[[], int], take: Callable[[bytes], None]) -> Iterator[None]:
        """Gives `take` every message up to number `end()`, and pauses while some are left.

        Each step gains a batch on the writer, so that it ends however fast the stream grows.
        """
        behind = end() - self.count
        while True:
            behind = max(min(behind, end() - self.count) - _BATCH_MESSAGES, 0)
            self.read_to(end() - behind, take)
            if not behind:
                return
            yield None


def payloads(packets: bytes) -> list[bytes]:
    found: list[bytes] = []
    at, size = 0, len(packets)
    while at < size:
        end = at + 2 + int(read_u16_be(packets, at))
        found.append(packets[at + 3 : end])
        at = end
    return found
