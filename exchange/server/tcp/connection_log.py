"""One connection's lines in the timeline: why it closed, and input that reached no port."""

from collections.abc import Callable
from typing import Final, final

from ...gateway.remark import CLOSED, IGNORED, PENDING, REJECTED, Remark

# Takes SERVICE/USER, what the line is about, and what became of that.
Note = Callable[[str, str, Remark], None]

MAX_LINES: Final = 100  # About input, on one connection.
_STALL_NS: Final = 300_000_000


@final
class ConnectionLog:
    def __init__(self, note: Note) -> None:
        self.service = ""
        self.user = ""
        self._note = note
        self._lines = 0
        self._closed = False
        self._received = 0  # Bytes, at the latest poll.
        self._stalls_ns = 0  # When an unfinished message has waited long enough for a line.

    def closed(self, cause: str, unfinished: int = 0) -> None:
        """Only the first cause counts: whatever follows is part of closing."""
        if not self._closed:
            self._closed = True
            rest = f", and {unfinished} bytes of an unfinished message are lost" * bool(unfinished)
            self._write("connection", CLOSED, cause + rest)

    def login_refused(self, kind: str, cause: str) -> None:
        self._closed = True
        self._write(kind, REJECTED, cause)

    def garbled(self, cause: str) -> None:
        self._about_input("Garbled", IGNORED, cause)

    def poll(self, now_ns: int, received: int, unfinished: int) -> None:
        """Tells of a message whose rest does not come, as when its stated length is too great."""
        if received != self._received:
            self._received, self._stalls_ns = received, now_ns + _STALL_NS
        elif unfinished and 0 < self._stalls_ns <= now_ns:
            self._stalls_ns = 0
            cause = f"{unfinished} bytes have come, and its length or its ending calls for more"
            self._about_input("Unfinished", PENDING, cause)

    def _about_input(self, subject: str, outcome: str, cause: str) -> None:
        self._lines += 1
        if self._lines <= MAX_LINES:
            last = "; this connection gets no more such lines" * (self._lines == MAX_LINES)
            self._write(subject, outcome, cause + last)

    def _write(self, subject: str, outcome: str, cause: str) -> None:
        self._note(f"{self.service}/{self.user.upper()}", subject, Remark(outcome, cause))
