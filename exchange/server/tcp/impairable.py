"""What faults may do to a connection."""

import asyncio
import re
from bisect import bisect_right
from collections.abc import Callable
from typing import cast

from ...common.stream import Stream
from ...core.fault_plan import FaultDraws
from ..faults.impairment import Impairment
from ..faults.tcp_reset import reset_on_close
from .connection_log import ConnectionLog

_DISCONNECTED = "a fault disconnected it"


class ImpairableConnection:
    """A transport and its place in a stream, with an Impairment while some fault applies."""

    _transport: asyncio.Transport
    _stream: Stream
    __deletable__ = ("_deliver",)

    def __init__(self, timeline: ConnectionLog) -> None:
        self.timeline = timeline
        self.stored_heartbeat: re.Pattern[bytes] | None = None  # If the protocol numbers them.
        self._offset = 0
        self._following = False
        self._faults: Impairment | None = None
        self._deliver: Callable[[bytes], None] = self.deliver  # A fault puts its own here.

    def send(self, packets: bytes) -> None:
        raise NotImplementedError

    def deliver(self, packets: bytes) -> None:
        raise NotImplementedError

    def let_in(self, message: bytes) -> None:
        raise NotImplementedError

    def read_on(self) -> None:
        raise NotImplementedError

    def _close(self) -> None:
        raise NotImplementedError

    def impair(self, draws: dict[str, FaultDraws]) -> None:
        if draws and self._following and self._faults is None:
            self._faults = Impairment(self, self._transport)
            self._transport = cast(asyncio.Transport, self._faults.writes)
            self._deliver = self._faults.deliver
        if self._faults is not None:
            self._faults.change(draws)

    def mend(self) -> None:
        if self._faults is not None:
            self._transport, self._deliver = self._faults.writes.transport, self.deliver
            self._faults = None

    @property
    def _throttled(self) -> bool:
        return self._faults is not None and bool(self._faults.gate.waiting)

    def messages_sent(self) -> int:
        starts = range(2, self._stream.count + 2)  # A message ends where the next one starts.
        return bisect_right(starts, self._offset, key=self._stream.offset_of)

    def end_of_message(self, sequence: int) -> int | None:
        return self._stream.offset_of(sequence + 1) if sequence <= self._stream.count else None

    def split(self, packets: bytes) -> list[bytes]:
        messages, at = [], 0
        while at < len(packets):
            messages.append(packets[at : (at := self._end_of(packets, at))])
        return messages

    def _end_of(self, packets: bytes, at: int) -> int:
        return at + 2 + int.from_bytes(packets[at : at + 2])

    def hang_up(self) -> None:
        """Closes with no End of Session or Logout. It is safe in the middle of a flush."""
        self.timeline.closed(_DISCONNECTED)
        self._transport.close()
        asyncio.get_running_loop().call_soon(self._close)

    def disconnect(self, reset: bool, cause: str = _DISCONNECTED) -> None:
        """Closes with no End of Session or Logout, and drops what a fault has delayed."""
        self.timeline.closed(cause)
        if self._faults is not None:
            self._faults.discard()
        if reset:
            reset_on_close(self._transport)
        self._close()

    def _drop_faults(self) -> None:
        if self._faults is not None:
            self._faults.discard()
        self._faults = None
        del self._deliver
