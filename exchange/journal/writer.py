"""Appends each batch to the day's file in one write, before any of it is sent."""

import os
from contextlib import suppress
from pathlib import Path

import msgspec

from ..common.errors import InputError
from ..core.core import Core
from . import format as form
from .outputs import Outputs, account_name
from .suspects import Suspects


class Writer:
    def __init__(self, core: Core, path: Path, fsync: bool, size: int, events_size: int) -> None:
        """Cuts the file to `size`, which holds `events_size` of the events. Raises InputError."""
        self.outputs = Outputs(core)
        self.path = path
        self.suspects = Suspects()
        self.recovered_ns = 0  # The wall time of a batch that recovery has begun.
        self._core = core
        self._fsync = fsync
        self._size = size
        self._pieces: list[bytes] = []
        self._holders = 0
        self._reasons = 1  # Code 0 is no reason.
        self._ended = False
        try:
            self._file = os.open(path, os.O_WRONLY | os.O_APPEND)
            if os.fstat(self._file).st_size > size:
                os.ftruncate(self._file, size)
        except OSError as error:
            raise InputError(f"{path}: cannot be written: {error.strerror}") from None
        event_log = core.event_log.stream  # A start-up script may have flushed some of it already.
        self._events = (
            [event_log.read(events_size, event_log.size)] if event_log.size > events_size else []
        )
        event_log.followers.append(self._events.append)

    def note(self, kind: bytes, time_ns: int, name: bytes = b"", data: bytes = b"") -> None:
        self._pieces += form.PART_HEAD.pack(kind, time_ns, len(name), len(data)), name, data

    def commit(self, wall_ns: int) -> None:
        """Stores what was noted, with all that the core is about to send. Raises OSError."""
        core, now_ns = self._core, self._core.engine.now_ns
        if core.latencies is not None:  # For a salvage. A replay makes them again.
            for account, due_ns, message in core.latencies.departures:
                name = self.outputs.name_of(account)
                self.note(form.IN_FLIGHT, now_ns, name, due_ns.to_bytes(8) + message)
            for name, packets in self.outputs.held():
                self.note(form.HELD, now_ns, name, packets)
        for name, packets in self.outputs.unsent():
            self.note(form.SENT, now_ns, name, packets)
        core.event_log.store.flush()
        if self._events:
            for holder in core.event_log.holders[self._holders :]:
                name = account_name(holder.protocol, holder.account)
                self.note(form.HOLDER, now_ns, name, int(holder.number).to_bytes(4))
                self._holders += 1
            while self._reasons < len(core.event_log.reasons):
                self._note_reason(now_ns, self._reasons)
                self._reasons += 1
            for events in self._events:
                self.note(form.EVENTS, now_ns, b"", events)
            self._events.clear()
        if core.ended and not self._ended:
            self._ended = True
            self.note(form.END, now_ns)
        if self._pieces:
            pieces, self._pieces = self._pieces, []
            self._write(*form.batch(wall_ns, pieces))

    def _note_reason(self, now_ns: int, code: int) -> None:
        if why := self._core.event_log.reasons[code]:
            told = form.StoredReason(code, why.name, why.cause.name, why.rule, why.sentence)
            self.note(form.REASON, now_ns, b"", msgspec.json.encode(told))

    def fail(self, wall_ns: int, cause: str, step: form.Part) -> None:
        """Stores why a step failed, in place of its batch. It is no input, and is not replayed."""
        self._pieces = []
        self.note(form.FAILURE, step.time_ns, b"", cause.encode(errors="replace"))
        self.note(form.FAILED_INPUT, step.time_ns, step.kind + step.name, step.data)
        with suppress(OSError):  # The log has it too.
            self._write(*form.batch(wall_ns, self._pieces))

    def _write(self, head: bytes, body: bytes) -> None:
        try:
            written = os.writev(self._file, (head, body))
            while written < len(head) + len(body):  # The next write says why that one fell short.
                written += os.write(self._file, (head + body)[written:])
            if self._fsync:
                os.fsync(self._file)
        except OSError:
            with suppress(OSError):  # If it stays, it is a torn tail.
                os.ftruncate(self._file, self._size)
            raise
        self._size += written

    def close(self) -> None:
        if self._file >= 0:
            os.close(self._file)
            self._file = -1
