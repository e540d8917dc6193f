"""Finds an order, its latest record and a match's fills without a search of the event log.

It is made from the stored records when someone first asks, so a plain order pays nothing for it.
It then takes 4 bytes for each record, 8 more for an order and 12 more for a fill.
"""

from array import array
from collections.abc import Iterator
from typing import Final, final

from librt.strings import read_u32_be

from bellcross.protocol.generated.event_records import ENTRY_SIZE, HEAD_SIZE

from ..common.stream import Cursor
from ..gateway.registry import PROTOCOLS
from . import event_log
from .event_log import OrderEventLog
from .positions import Holder

SCRIPT: Final = "script"  # The protocol of a script's orders.

_BUCKETS: Final = 4096
_MARK_BITS: Final = 0xFFFFFFFF


def label_of(entry: bytes) -> bytes:
    """Returns the owner's name for an order, from what follows its first record's head."""
    return entry[ENTRY_SIZE + entry[18] + entry[11] :]


def order_id(holder: Holder, label: bytes) -> str:
    """Returns a script's ID, or ACCOUNT:TOKEN."""
    if holder.protocol == SCRIPT:
        return label.decode("utf-8", "replace").rstrip(" ")
    return f"{holder.account}:{PROTOCOLS[holder.protocol].translator.order_name(label)}"


@final
class _HashTable:
    """Record numbers by the hash of a key. It is never rehashed, which would be a long pause."""

    def __init__(self) -> None:
        # Each holds pairs of four more bytes of the hash and a record's number.
        self._buckets: dict[int, bytearray] = {}

    def add(self, hashed: int, number: int) -> None:
        bucket = self._buckets.get(hashed % _BUCKETS)
        if bucket is None:
            bucket = self._buckets[hashed % _BUCKETS] = bytearray()
        bucket.extend(_mark(hashed) + number.to_bytes(4, "big"))

    def get(self, hashed: int) -> Iterator[int]:
        """Newest first. Two keys may share a hash, so the caller checks each record."""
        bucket = self._buckets.get(hashed % _BUCKETS)
        if bucket is None:
            return
        mark = _mark(hashed)
        at = bucket.rfind(mark)
        while at >= 0:
            if at % 8 == 0:
                yield int.from_bytes(bytes(bucket[at + 4 : at + 8]), "big")
            at = bucket.rfind(mark, 0, at + 3)


def _mark(hashed: int) -> bytes:
    return ((hashed // _BUCKETS) & _MARK_BITS).to_bytes(4, "big")


@final
class EventIndex:
    """An index of the event log. Each answer first reads what is new, as `catch_up` does."""

    def __init__(self, source: OrderEventLog) -> None:
        self._event_log = source
        self._cursor = Cursor(source.stream)
        self._latest = array("I", [0])  # By the number of an order's first record.
        self._trades = array("I")
        self._accepted = _HashTable()
        self._rejected = _HashTable()
        self._matches = _HashTable()

    def catch_up(self) -> Iterator[None]:
        return self._cursor.catch_up(self._end, self._add)

    def entries(self, kind: int, id: str) -> Iterator[int]:
        """The ACCEPTED or the REJECTED records that may have this ID, newest first."""
        self._read_all()
        return (self._accepted if kind == event_log.ACCEPTED else self._rejected).get(hash(id))

    def of_match(self, match: int) -> Iterator[int]:
        """The EXECUTED and CROSS records that may have this match number, newest first."""
        self._read_all()
        return self._matches.get(hash(match.to_bytes(8, "big")))

    def latest(self, first: int) -> int:
        self._read_all()
        return int(self._latest[first])

    def trade_count(self) -> int:
        self._read_all()
        return len(self._trades)

    def trade(self, place: int) -> int:
        """The number of the day's EXECUTED or CROSS record at this place, counted from 0."""
        return int(self._trades[place])

    def _end(self) -> int:
        self._event_log.store.flush()
        return self._event_log.stream.count

    def _read_all(self) -> None:
        if self._cursor.count < self._event_log.stream.written:
            self._cursor.read_to(self._end(), self._add)

    def _add(self, record: bytes) -> None:
        number, first, kind = len(self._latest), int(read_u32_be(record, 0)), int(record[4])
        self._latest.append(0)
        self._latest[first] = number
        if kind <= event_log.REJECTED:
            holder = self._event_log.holders[int(read_u32_be(record, 5)) - 1]
            table = self._accepted if kind == event_log.ACCEPTED else self._rejected
            table.add(hash(order_id(holder, label_of(record[HEAD_SIZE:]))), number)
        elif kind in (event_log.EXECUTED, event_log.CROSS):
            self._trades.append(number)
            self._matches.add(hash(record[9:17]), number)
