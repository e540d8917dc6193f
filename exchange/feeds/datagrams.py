"""Repacks a stream's SoupBinTCP packets as MoldUDP64 datagrams."""

from typing import Final

from librt.strings import BytesWriter, read_u16_be, write_u16_be, write_u64_be
from mypy_extensions import i64

from bellcross.protocol import mold
from bellcross.protocol.words import copy

_COUNT_AT: Final = 18
_ROOM: Final[i64] = mold.MAX_BLOCK_BYTES


def header(session: bytes, sequence: int, count: int) -> bytes:
    out = BytesWriter()
    _write_header(out, session, sequence, count)
    return out.getvalue()


def _write_header(out: BytesWriter, session: bytes, sequence: int, count: int) -> None:
    out.write(session)
    write_u64_be(out, sequence)
    write_u16_be(out, count)


def datagrams(session: bytes, sequence: int, packets: bytes, most: int) -> list[bytes]:
    """Packs up to `most` messages, numbered from `sequence`, without an unfinished last one."""
    found: list[bytes] = []
    at: i64 = 0
    size: i64 = len(packets)
    left: i64 = min(most, int(size))
    out = BytesWriter()
    while left and at + 2 <= size:
        _write_header(out, session, sequence, 0)
        count: i64 = 0
        room = _ROOM
        while count < left and at + 2 <= size:
            length: i64 = int(read_u16_be(packets, at))
            end = at + 2 + length
            if end > size or room <= length:
                break
            write_u16_be(out, int(length - 1))
            copy(out, packets, at + 3, end)
            at, count, room = end, count + 1, room - 1 - length
        if not count:
            break
        out[_COUNT_AT], out[_COUNT_AT + 1] = int(count >> 8), int(count & 0xFF)
        found.append(out.getvalue())
        out.truncate(0)
        sequence += int(count)
        left -= count
    return found
