"""A first reading of a day: all that must be known before a market can be made for it."""

from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import takewhile

from ...audit import event_log
from ...audit.history import Event, event_of
from ...common.errors import InputError
from ...core.script import SOURCE
from ...core.wire_statements import RAW, noted
from ...engine.events import ActionReason
from ...scenario import reader
from ...scenario import statements as say
from .. import format as form
from .feeds import StoredItch, StoredItto, StoredQuotes


def records_of(batch: form.Batch) -> list[bytes]:
    """Returns a batch's part of the event log."""
    parts = [part for part in batch.parts if part.kind == form.EVENTS]
    return [record for part in parts for record in form.messages(part.data)]


class StoredDay:
    def __init__(self, day: form.Reader, end: int) -> None:
        """Reads the batches that start before byte `end`."""
        self._day = day
        self._end = end
        self.start_ns = self.now_ns = day.opening.start_ns
        self.itch, self.itto, self.quotes = StoredItch(), StoredItto(), StoredQuotes()
        self.holders: dict[int, bytes] = {}  # Names, by number.
        self.accounts: dict[bytes, None] = {}  # Those that were sent anything.
        self.set_up: list[say.Step] = []
        self.faults: list[tuple[int, say.Inject]] = []  # With the time of each statement.
        self.chosen_reasons: set[tuple[int, ActionReason]] = set()  # Of scripts' halts, by time.
        self.raw: set[tuple[bytes, int]] = set()  # The feed and number of each raw message.
        counts = Counter[bytes]()
        feeds: dict[bytes, Callable[[bytes], None]] = {
            b"itch": self.itch.apply,
            b"itto": self.itto.apply,
            b"quotes": self.quotes.apply,
        }
        for batch in self.batches():
            self.raw.update(noted(RAW, records_of(batch)))
            for kind, time_ns, name, data in batch.parts:
                self.now_ns = max(self.now_ns, time_ns)
                if kind == form.SENT and name in feeds:
                    for message in form.messages(data):
                        counts[name] += 1
                        if (name, counts[name]) not in self.raw:
                            feeds[name](message)
                elif kind == form.SENT and b"/" in name:
                    self.accounts[name] = None
                elif kind == form.HOLDER:
                    self.holders[int.from_bytes(data)] = name
                elif kind == form.EVENTS:
                    for record in form.messages(data):
                        if record[4] == event_log.STATEMENT:
                            self._statement(event_of(0, record))

    def batches(self) -> Iterator[form.Batch]:
        found = takewhile(lambda batch: batch.offset < self._end, self._day)
        return (batch for batch in found if not batch.is_failure)

    def _statement(self, event: Event) -> None:
        with suppress(InputError):  # A very long one was cut short.
            for step in reader.parse(event.text, SOURCE):
                if isinstance(step.statement, say.SetUp):
                    self.set_up.append(step)
                elif isinstance(step.statement, say.Inject):
                    self.faults.append((event.time_ns, step.statement))
                elif isinstance(step.statement, say.Halt | say.Release):
                    self.chosen_reasons.add((event.time_ns, step.statement.reason))
