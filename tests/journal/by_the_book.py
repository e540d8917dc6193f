"""The file as docs/journal.md describes it, without our own reader and writer."""

import struct
from zlib import crc32

START = b"BELLCROSS JOURNAL\n\0\1"


def read(data):
    """Each batch as its offset, its wall time and its parts."""
    assert data.startswith(START)
    batches, at = [], len(START)
    while at < len(data):
        mark, size, body_sum, wall_ns, head_sum = struct.unpack_from(">4sIIQI", data, at)
        body, parts = data[at + 24 : at + 24 + size], []
        assert (mark, body_sum, head_sum) == (b"\xb1BXJ", crc32(body), crc32(data[at : at + 20]))
        while body:
            kind, time_ns, name, length = struct.unpack_from(">cQHI", body)
            parts.append([kind, time_ns, body[15:][:name], body[15 + name :][:length]])
            body = body[15 + name + length :]
        batches.append((at, wall_ns, parts))
        at += 24 + size
    return batches


def write(batches):
    data = START
    for _, wall_ns, parts in batches:
        body = b"".join(struct.pack(">cQHI", k, t, len(n), len(d)) + n + d for k, t, n, d in parts)
        head = struct.pack(">4sIIQ", b"\xb1BXJ", len(body), crc32(body), wall_ns)
        data += head + crc32(head).to_bytes(4) + body
    return data
