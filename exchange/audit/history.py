"""Reads the event log: by its index, or from the newest record back."""

import re
from collections.abc import Iterator
from contextlib import suppress
from copy import copy
from typing import NamedTuple, Self

from bellcross.protocol import event_records

from ..common.work import Work
from ..config.quoting import unquoted
from ..engine.cause import Reason
from ..engine.side import BUY, SELL, Side
from ..engine.terms import Marking, OrderType, TimeInForce
from ..gateway.registry import PROTOCOLS
from . import event_log
from .event_index import SCRIPT, EventIndex, label_of, order_id
from .event_log import OrderEventLog
from .positions import Holder

__all__ = ["SCRIPT", "Entry", "Event", "Execution", "History", "event_of", "execution"]

_HEAD = event_records.Head.LAYOUT.struct
_ENTRY = event_records.Entry.LAYOUT.struct
_FILL = event_records.Fill.LAYOUT.struct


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
    bbo_weight: int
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


def event_of(number: int, data: bytes) -> Event:
    return Event._make((number, *_HEAD.unpack_from(data), data[_HEAD.size :]))


class History:
    """Looks up orders and their events in the event log.

    `find`, `latest` and `of_match` use the index, so on the event loop `catch_up` goes first.
    """

    def __init__(self, source: OrderEventLog) -> None:
        self.event_log = source
        self.index = EventIndex(source)
        self.broken: set[int] = set()  # Match numbers.
        self.cross_numbers: dict[int, int | None] = {}  # ITTO's, by match, read ahead of a break.

    def snapshot(self) -> Self:
        """Returns a History that learns of no later trade break."""
        frozen = copy(self)
        frozen.broken = set(self.broken)
        return frozen

    def catch_up(self) -> Work[None]:
        yield from self.index.catch_up()

    def at(self, number: int) -> Event:
        self.event_log.store.flush()
        return event_of(number, self.event_log.stream.message(number))

    def back(
        self, needle: bytes = b"", first: int = 1, last: int = event_log.MAX_RECORDS
    ) -> Iterator[Event | None]:
        """Yields events from the newest back, with None wherever a long search may pause.

        A needle only saves work: the caller still checks each event.
        """
        self.event_log.store.flush()
        stream = self.event_log.stream
        scan = stream.scan(needle, first, min(last, stream.count))
        return (found and event_of(*found) for found in scan)

    def reason(self, event: Event) -> Reason | None:
        return None if event.kind == event_log.EXECUTED else self.event_log.reasons[event.code]

    def entry(self, number: int) -> Entry:
        event = self.at(number)
        receipt, limit, marking, kind, lifetime, size, *_, firm = _ENTRY.unpack_from(event.tail)
        symbol = event.tail[_ENTRY.size + firm :][:size]
        holder = self.event_log.holders[event.holder - 1]
        return Entry(
            event, order_id(holder, label_of(event.tail)), holder,
            symbol.decode("utf-8", "replace"), SELL if marking else BUY,
            Marking(marking or Marking.LONG), limit, OrderType(kind), TimeInForce(lifetime),
            receipt,
        )  # fmt: skip

    def find(self, id: str) -> Entry | None:
        """Finds an order by a script's ID or ACCOUNT:TOKEN. Of several, the latest accepted."""
        with suppress(ValueError):
            id = unquoted(id)
        account, colon, token = id.partition(":")
        if not account and re.fullmatch("[1-9][0-9]{0,9}", token):
            return self._numbered(int(token))
        names = {id, f"{account.upper()}{colon}{token}" if colon else id}
        for kind in (event_log.ACCEPTED, event_log.REJECTED):
            if found := [entry for name in names if (entry := self._named(kind, name))]:
                return max(found, key=lambda entry: entry.event.number)
        return None

    def _named(self, kind: int, id: str) -> Entry | None:
        """An ID leaves out a token's last spaces, but two ClOrdIDs may differ only in those."""
        bare, nearest = id.rstrip(" "), None
        for entry in map(self.entry, self.index.entries(kind, bare)):
            if entry.id == bare:
                holder, label = entry.holder, label_of(entry.event.tail).decode("latin-1")
                is_fix = holder.protocol != SCRIPT and PROTOCOLS[holder.protocol].comp_id
                if not is_fix or id == f"{holder.account}:{label}":
                    return entry
                nearest = nearest or entry
        return nearest

    def _numbered(self, number: int) -> Entry | None:
        """Finds `:NUMBER`, the dashboard's name for an order whose token may be any text."""
        if number > self.event_log.stream.written or self.at(number).kind > event_log.REJECTED:
            return None
        entry = self.entry(number)
        return None if entry.holder.protocol == SCRIPT else entry

    def latest(self, first: int) -> Event:
        """Returns the latest event of the order whose first record this is."""
        return self.at(self.index.latest(first))

    def of_match(self, match: int) -> Iterator[Event]:
        """Yields the fills and the cross that have this match number, newest first."""
        return (one for one in map(self.at, self.index.of_match(match)) if one.match == match)

    def events(self, last: Event, after: int = 0) -> Work[list[Event]]:
        """Returns one order's events after record `after` and up to `last`, oldest first."""
        found = [last] if last.number > after else []
        while found and found[-1].previous > after:
            found.append(self.at(found[-1].previous))
            yield
        return found[::-1]

    def holders(self, account: str) -> set[int]:
        """Returns the holder numbers of one account, or with no name of all."""
        names = (account, account.upper())
        return {one.number for one in self.event_log.holders if not account or one.account in names}

    def of_account(
        self, account: str, kind: int = 0, first: int = 1, last: int = event_log.MAX_RECORDS
    ) -> Iterator[Event | None]:
        """Yields, as `back` does, the events of one account or all, of one kind or any."""
        holders = self.holders(account)
        needle = bytes([kind] if kind else []) + (
            min(holders).to_bytes(4) if len(holders) == 1 else b""
        )
        return (
            event if event and event.holder in holders and kind in (0, event.kind) else None
            for event in (self.back(needle, first, last) if holders else ())
        )
