"""Reads ITCH out of a packet capture, each sequence number once and in order."""

import heapq
from collections.abc import Iterator
from pathlib import Path

from ...decode.records import Fault, Undecoded
from ...decode.sources import file_records
from ..recording import Player, Reading
from .itch_reader import ItchReader, is_message

_MAX_HELD = 10_000  # Messages that may wait behind a gap, before it counts as never captured.


def read_capture(path: Path, player: Player, reading: Reading) -> Iterator[None]:
    reader = ItchReader(player, reading)
    for message in _in_order(_messages(path, reading), reading):
        reader.read(message[0], message, 0, len(message))
        yield


def _messages(path: Path, reading: Reading) -> Iterator[tuple[int, bytes]]:
    """Yields ITCH messages with their numbers. Other traffic is skipped, and no error."""
    numbered = True
    for record in file_records(path, []):
        body = record.body
        if isinstance(body, Fault):
            # Only a fault of the file itself has neither bytes nor a place.
            reading.cut_off |= not body.data and record.place.time_us is None
        elif isinstance(body, Undecoded) and body.direction == "outbound" and is_message(body.data):
            numbered = numbered and record.sequence != 0  # Some publishers blank the headers.
            yield (record.sequence or 0) * numbered, body.data


def _in_order(messages: Iterator[tuple[int, bytes]], reading: Reading) -> Iterator[bytes]:
    """Sorts messages and drops repeats: A and B feeds overlap, and re-requests come late."""
    held: list[tuple[int, bytes]] = []
    expected = 0

    def release(most_held: int) -> Iterator[bytes]:
        nonlocal expected
        while held and (held[0][0] <= expected or len(held) > most_held):
            sequence, message = heapq.heappop(held)
            if sequence >= expected:
                reading.missed += sequence - expected
                expected = sequence + 1
                yield message

    for sequence, message in messages:
        if sequence:
            expected = expected or sequence
            heapq.heappush(held, (sequence, message))
            yield from release(_MAX_HELD)
        else:
            yield message
    yield from release(0)
