"""Gathers the whole messages of one read, so that they enter the market as one input."""

from collections.abc import Callable
from typing import final

from mypy_extensions import i64

from bellcross.protocol.soup_server import Handler, Login


@final
class Batch(Handler):
    def __init__(self, login: Callable[[Login], None]) -> None:
        self._login: Callable[[Login], None] | None = login
        self._earlier: list[bytes] = []
        self._data = b""
        self._start: i64 = 0
        self._end: i64 = 0

    def on_login(self, login: Login) -> None:
        if self._login is not None:
            self._login(login)

    def close(self) -> None:
        self._login = None

    def on_message(self, data: bytes, start: i64, length: i64) -> None:
        if not self._end or start - 3 != self._end:  # Another kind of packet came between.
            if self._end:
                self._earlier.append(data[self._start : self._end])
            self._data, self._start = data, start - 3
        self._end = start + length

    def take(self) -> bytes:
        """The Unsequenced Data packets of the latest read, back to back."""
        packets = self._data[self._start : self._end]
        if self._earlier:
            packets = b"".join(self._earlier) + packets
            self._earlier.clear()
        self._data, self._start, self._end = b"", 0, 0
        return packets
