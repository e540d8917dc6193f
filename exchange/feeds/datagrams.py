"""Repacks a stream's SoupBinTCP packets as MoldUDP64 datagrams."""

from typing import Final

from librt.strings import BytesWriter, read_u16_be, write_u16_be, write_u64_be

from bellcross.protocol import mold

_MAX_BLOCK_BYTES: Final[int] = mold.MAX_BLOCK_BYTES


def header(session: bytes, sequence: int, count: int) -> BytesWriter:
    out = BytesWriter()
    out.write(session)
    write_u64_be(out, sequence)
    write_u16_be(out, count)
    return out


def datagrams(session: bytes, sequence: int, packets: bytes, most: int) -> list[bytes]:
    """Packs up to `most` messages, numbered from `sequence`, without an unfinished last one."""
    found: list[bytes] = []
    at = 0
    while count := _fitting(packets, at, most):
        out = header(session, sequence, count)
        for _ in range(count):
            length = int(read_u16_be(packets, at))
            write_u16_be(out, length - 1)
            out.write(packets[at + 3 : at + 2 + length])
            at += 2 + length
        found.append(out.getvalue())
        sequence += count
        most -= count
    return found


def _fitting(packets: bytes, at: int, most: int) -> int:
    count, room = 0, _MAX_BLOCK_BYTES
    while count < most and at + 2 <= len(packets):
        length = int(read_u16_be(packets, at))
        at += 2 + length
        room -= 1 + length
        if at > len(packets) or room < 0:
            break
        count += 1
    return count
