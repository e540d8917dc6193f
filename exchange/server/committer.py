"""Gives inputs to the core, and stores each batch of them before anything of it is sent."""

import time
from collections.abc import Callable
from typing import final

import structlog

from ..common.failure import describe
from ..core.core import Core
from ..core.inputs import Input, ResumeScript
from ..engine.times import format_time
from ..journal import format as form
from ..journal.inputs import encode
from ..journal.outputs import Outputs
from ..journal.passwords import without_passwords
from ..journal.writer import Writer

log = structlog.get_logger()


@final
class Committer:
    """An internal error or a failed write is logged, not raised, and nothing is done after it."""

    def __init__(self, core: Core, journal: Writer | None, on_failure: Callable[[], None]) -> None:
        self.failed = ""  # Why nothing more is sent.
        self._core = core
        self._journal = journal
        self._on_failure = on_failure
        # The journal keeps one wall time for each batch, so it is read once for each.
        self._wall_ns = journal.recovered_ns if journal else 0

    def step(self, now_ns: int, input: Input, stored: bool = True) -> None:
        """Adds an input to the batch. Raises ProtocolError if the core refuses it."""
        if self.failed:
            return
        if stored and (journal := self._journal) is not None:
            kind, name, data = encode(input, journal.outputs)
            journal.note(kind, now_ns, name, data)
        core = self._core
        if not self._wall_ns:
            self._wall_ns = time.time_ns()
        try:
            core.step(now_ns, input, self._wall_ns)
        except Exception as error:
            if not core.failed:
                raise
            blamed = core.script if isinstance(input, ResumeScript) else input
            kind, name, data = encode(blamed, Outputs(core))
            self._crash(error, kind, name, data)

    def note(self, kind: bytes, data: bytes = b"") -> None:
        """Adds a part to the batch, at the market's time."""
        if self._journal is not None:
            self._journal.note(kind, self._core.engine.now_ns, b"", data)

    def commit(self) -> None:
        """Stores the batch, and then sends it."""
        if self.failed:
            return
        wall_ns, self._wall_ns = self._wall_ns, 0
        try:
            if self._journal is not None:
                try:
                    self._journal.commit(wall_ns or time.time_ns())
                except OSError as error:
                    self._fail(f"the journal cannot be written: {error.strerror}")
                    log.error(self.failed)
                    return
            self._core.flush()
        except Exception as error:
            self._crash(error, form.SENT, b"", b"")

    def _crash(self, error: Exception, kind: bytes, name: bytes, data: bytes) -> None:
        """Logs and stores an internal error, with the input that was in hand."""
        if self.failed:
            return
        cause, now_ns = describe(error), self._core.engine.now_ns
        if kind in form.RECEIVED and data.startswith(form.FIX_START):
            data = without_passwords(data)
        self._fail(cause)
        log.error(
            self.failed, step=form.STEPS[kind], time=format_time(now_ns),
            account=name.decode(errors="replace"), input=repr(data), exc_info=error,
        )  # fmt: skip
        if self._journal is not None:
            self._journal.fail(time.time_ns(), cause, form.Part(kind, now_ns, name, data))

    def _fail(self, cause: str) -> None:
        """The core is now ahead of what was sent, so only a restart or a reset can go on."""
        self.failed = f"{cause}: order entry is stopped until a restart or a reset"
        self._on_failure()
