"""Reads the tape. Every search goes from the newest record back, and stops when it has enough."""

import re
import struct
from collections.abc import Iterator
from typing import NamedTuple

from exchange.engine.cause import Reason
from exchange.engine.side import BUY, SELL, Side
from exchange.engine.terms import Marking, OrderType, TimeInForce
from exchange.gateway import tape
from exchange.gateway.positions import Holder
from exchange.gateway.tape import Tape

SCRIPT = "script"  # The protocol of a script's orders.

_HEAD = struct.Struct(tape.HEAD)
_ENTRY = struct.Struct(tape.ENTRY)
_FILL = struct.Struct(tape.FILL)


class Event(NamedTuple):
    number: int
    first: int
    kind: int
    holder: int
    match: int
    previous: int
    time_ns: int
    shares: int
    price: int
    open: int
    shown: int
    code: int
    waits_for: int
    reference: int
    side: int
    standing: int
    tail: bytes

    @property
    def text(self) -> str:
        return self.tail.decode("utf-8", "replace")


class Entry(NamedTuple):
    event: Event
    id: str
    holder: Holder
    symbol: str
    side: Side
    marking: Marking
    limit: int
    type: OrderType
    time_in_force: TimeInForce
    receipt: int


class Execution(NamedTuple):
    receipt: int
    fee: int
    venue: str


def execution(fill: Event) -> Execution:
    receipt, fee = _FILL.unpack_from(fill.tail)
    return Execution(receipt, fee, fill.tail[_FILL.size :].decode())


def _event(number: int, data: bytes) -> Event:
    return Event._make((number, *_HEAD.unpack_from(data), data[_HEAD.size :]))


class History:
    def __init__(self, source: Tape) -> None:
        self.tape = source
        self.broken: set[int] = set()  # Match numbers.

    def at(self, number: int) -> Event:
        self.tape.store.flush()
        return _event(number, self.tape.stream.message(number))

    def back(self, needle: bytes = b"", first: int = 1, last: int = 0) -> Iterator[Event]:
        """A needle only saves work: the caller still checks each event."""
        self.tape.store.flush()
        stream = self.tape.stream
        return (_event(*found) for found in stream.search(needle, first, last or stream.count))

    def reason(self, event: Event) -> Reason | None:
        return None if event.kind == tape.EXECUTED else self.tape.reasons[event.code]

    def entry(self, number: int) -> Entry:
        return self._entry(self.at(number))

    def _entry(self, event: Event) -> Entry:
        receipt, limit, marking, kind, lifetime, size, *_, firm = _ENTRY.unpack_from(event.tail)
        text, holder = event.tail[_ENTRY.size + firm :], self.tape.holders[event.holder - 1]
        name = text[size:].decode("utf-8", "replace").rstrip(" ")
        if holder.protocol == "ouch50":
            name = ".".join(name.split())
        return Entry(
            event, name if holder.protocol == SCRIPT else f"{holder.account}:{name}", holder,
            text[:size].decode("utf-8", "replace"), SELL if marking else BUY,
            Marking(marking or Marking.LONG), limit, OrderType(kind), TimeInForce(lifetime),
            receipt,
        )  # fmt: skip

    def find(self, id: str) -> Entry | None:
        """By a script's ID, or as ACCOUNT:TOKEN. Of several, it is the latest that was accepted."""
        account, colon, token = id.partition(":")
        if not account and re.fullmatch("[1-9][0-9]{0,9}", token):
            return self._numbered(int(token))
        names = (id, f"{account.upper()}{colon}{token}" if colon else id)
        rejected = None
        for event in self.back((token or id).rpartition(".")[2].encode("utf-8", "replace")):
            if event.kind <= tape.REJECTED and (entry := self._entry(event)).id in names:
                if event.kind == tape.ACCEPTED:
                    return entry
                rejected = rejected or entry
        return rejected

    def _numbered(self, number: int) -> Entry | None:
        """`:NUMBER` is the dashboard's name for a client's order, whose token may be any text."""
        if number > self.tape.stream.written or self.at(number).kind > tape.REJECTED:
            return None
        entry = self.entry(number)
        return None if entry.holder.protocol == SCRIPT else entry

    def events(self, first: int, last: int = 0) -> list[Event]:
        """One order's, oldest first."""
        if not last:
            last = next(e.number for e in self.back(first.to_bytes(4), first) if e.first == first)
        found = [self.at(last)]
        while found[-1].previous:
            found.append(self.at(found[-1].previous))
        return found[::-1]

    def holders(self, account: str) -> set[int]:
        """Those of one account, or with no name all."""
        names = (account, account.upper())
        return {one.number for one in self.tape.holders if not account or one.account in names}

    def fills(self, account: str) -> Iterator[Event]:
        holders = self.holders(account)
        needle = bytes([tape.EXECUTED]) + (min(holders).to_bytes(4) if len(holders) == 1 else b"")
        for event in self.back(needle) if holders else ():
            if event.kind == tape.EXECUTED and event.holder in holders:
                yield event
