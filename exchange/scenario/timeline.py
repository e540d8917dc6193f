"""The timeline: a line for each statement and event, with the time only when it has moved."""

from collections.abc import Callable

from ..common.text_file import printable
from ..engine.times import format_time


class Timeline:
    def __init__(self, write: Callable[[str], None]) -> None:
        self._write = write
        self._written_ns = -1
        self.events = 0

    def statement(self, now_ns: int, text: str) -> None:
        self._line(now_ns, text)

    def event(self, now_ns: int, text: str) -> None:
        self.events += 1
        self._line(now_ns, f"    {text}")

    def _line(self, now_ns: int, text: str) -> None:
        time = "" if now_ns == self._written_ns else format_time(now_ns)
        self._written_ns = now_ns
        self._write(printable(f"{time:<12} {text}".rstrip()))
