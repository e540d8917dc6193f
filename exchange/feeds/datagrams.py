"""Repacks a stream's SoupBinTCP packets as MoldUDP64 datagrams."""

from typing import Final

from librt.strings import BytesWriter, read_u16_be, write_u16_be, write_u64_be
from mypy_extensions import i64

from bellcross.protocol import mold
from bellcross.protocol.words import copy

_COUNT_AT: Final = 18
_MAX_BYTES: Final[i64] = _COUNT_AT + 2 + mold.MAX_BLOCK_BYTES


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
    left: i64 = min(most, len(packets))
    out = BytesWriter()
    while left and at + 2 <= len(packets):
        _write_header(out, session, sequence, 0)
        count: i64 = 0
        while count < left and at + 2 <= len(packets):
            length: i64 = int(read_u16_be(packets, at))
            end = at + 2 + length
            if end > len(packets) or len(out) + 1 + length > _MAX_BYTES:
                break
            write_u16_be(out, int(length - 1))
            copy(out, packets, at + 3, end)
            at, count = end, count + 1
        if not count:
            break
        out[_COUNT_AT], out[_COUNT_AT + 1] = int(count >> 8), int(count & 0xFF)
        found.append(out.getvalue())
        out.truncate(0)
        sequence += int(count)
        left -= count
    return found
