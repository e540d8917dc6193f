"""Captures put together byte by byte, and the command's output for them."""

import json
import struct

from typer.testing import CliRunner

from bellcross.exchange.cli import app


def ip(protocol, segment, reply=False):
    ends = [bytes([10, 0, 0, 1]), bytes([10, 0, 0, 2])][:: -1 if reply else 1]
    return struct.pack(">BxH5xB2x4s4s", 0x45, 20 + len(segment), protocol, *ends) + segment


def tcp(number, data, reply=False, port=9000, flags=0x18):
    ports = [40_000, port][:: -1 if reply else 1]
    header = struct.pack(">HHI4xBB6x", *ports, number % (1 << 32), 0x50, flags)
    return ip(6, header + data, reply)


def udp(data, port=9001):
    return ip(17, struct.pack(">HHH2x", 40_000, port, 8 + len(data)) + data)


def segments(chunks, first=1, **options):
    found = []
    for chunk in chunks:
        found.append(tcp(first, chunk, **options))
        first += len(chunk)
    return found


def pcap(packets, link=1, header=bytes(12) + b"\x08\x00"):
    """Every packet comes at 2023-11-14 22:13:20.000250 UTC."""
    data = struct.pack("<IHH8xII", 0xA1B2C3D4, 2, 4, 65_535, link)
    for frame in (header + packet for packet in packets):
        data += struct.pack("<4I", 1_700_000_000, 250, len(frame), len(frame)) + frame
    return data


def pcapng(packets):
    def block(kind, body):
        body += bytes(-len(body) % 4)
        return struct.pack("<II", kind, len(body) + 12) + body + struct.pack("<I", len(body) + 12)

    data = block(0x0A0D0D0A, struct.pack("<IHHq", 0x1A2B3C4D, 1, 0, -1))
    data += block(1, struct.pack("<HxxI", 101, 65_535))
    time = divmod(1_700_000_000_000_250, 1 << 32)
    return data + b"".join(
        block(6, struct.pack("<5I", 0, *time, len(p), len(p)) + p) for p in packets
    )


def packet(letter, payload=b""):
    return struct.pack(">Hc", len(payload) + 1, letter) + payload


def run(*arguments):
    result = CliRunner().invoke(app, ["decode", *map(str, arguments)], catch_exceptions=False)
    assert result.stdout.isascii()
    assert result.stdout.replace("\n", "").isprintable()
    return result


def records(*arguments):
    """The JSON lines, once the text is known to have as many lines and the same exit status."""
    text, result = run(*arguments), run(*arguments, "--json")
    found = [json.loads(line) for line in result.stdout.splitlines()]
    assert len(text.stdout.splitlines()) == len(found)
    assert text.exit_code == result.exit_code == any("error" in record for record in found)
    return found


def names(found):
    return [record.get("error") or record["type"] for record in found]
