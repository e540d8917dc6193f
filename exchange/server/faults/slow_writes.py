"""Stands in for a connection's transport, and splits, delays or throttles what it is given."""

import asyncio
import re
from collections import deque
from collections.abc import Callable
from time import monotonic
from typing import Any

from ...core.fault_plan import FaultDraws

MAX_WAITING = 1 << 16  # Bytes. The connection then waits, as for a client that does not read.
_TICKS = 100  # A second's throttled bytes leave in this many writes.


class SlowWrites:
    def __init__(
        self, transport: asyncio.Transport, protocol: asyncio.Protocol, emptied: Callable[[], None]
    ) -> None:
        self.draws: dict[str, FaultDraws] = {}
        self.transport = transport
        self.heartbeat: re.Pattern[bytes] | None = None
        self.waiting = 0  # Bytes.
        self._protocol = protocol
        self._emptied = emptied
        self._queue: deque[tuple[float, memoryview]] = deque()  # Each with the time it is due.
        self._chunk_left = 0  # Bytes until the next split, which does not depend on batching.
        self._free_at = 0.0
        self._timer: asyncio.TimerHandle | None = None
        self._full = False
        self._closing = False

    def __getattr__(self, name: str) -> Any:
        return getattr(self.transport, name)

    def change(self, draws: dict[str, FaultDraws]) -> None:
        if not draws.keys() & {"delay-writes", "split-writes", "throttle"}:
            self._queue = deque((0.0, data) for _, data in self._queue)
            self._free_at = 0
        self.draws = draws
        self._pump()

    def write(self, data: bytes) -> None:
        if self.heartbeat and (stop := self.draws.get("stop-heartbeats")):
            data, withheld = self.heartbeat.subn(b"", data)
            stop.hits += withheld
        if not data or self.is_closing():
            return
        delay = self.draws.get("delay-writes")
        due = monotonic() + delay.wait_s() if delay and delay.strike() else 0
        self._queue.append((due, memoryview(data)))
        self.waiting += len(data)
        if self._timer is None:
            self._pump()
        if self.waiting > MAX_WAITING and not self._full:
            self._full = True
            self._protocol.pause_writing()

    def get_write_buffer_size(self) -> int:
        return self.waiting + self.transport.get_write_buffer_size()

    def is_closing(self) -> bool:
        return self._closing or self.transport.is_closing()

    def close(self) -> None:
        self._closing = True
        self._pump()

    def discard(self) -> None:
        self._queue.clear()
        self.waiting = 0
        self._pump()

    def _pump(self) -> None:
        if self._timer is not None:
            self._timer.cancel()
            self._timer = None
        while self._queue and not self.transport.is_closing():
            due, data = self._queue[0]
            if (wait_s := max(due, self._free_at) - monotonic()) > 0:
                self._timer = asyncio.get_running_loop().call_later(max(wait_s, 0.001), self._pump)
                break
            size = self._next_size(len(data))
            self._queue.popleft()
            if size < len(data):
                self._queue.appendleft((due, data[size:]))
            self.waiting -= size
            self.transport.write(bytes(data[:size]))
        if self._full and self.waiting <= MAX_WAITING // 2:
            self._full = False
            self._protocol.resume_writing()
        if not self._queue:
            if self._closing:
                self.transport.close()
            self._emptied()

    def _next_size(self, size: int) -> int:
        """Returns the size of the next write, and sets when the one after it may leave."""
        split, throttle = self.draws.get("split-writes"), self.draws.get("throttle")
        rate, pause_s = throttle.fault.bytes if throttle else 0, 0.0
        if rate:
            size = min(size, max(1, rate // _TICKS))
        if split:
            self._chunk_left = self._chunk_left or split.random.randint(1, split.fault.size)
            size = min(size, self._chunk_left)
            self._chunk_left -= size
            if not self._chunk_left:
                split.hits += 1
                pause_s = split.fault.gap / 1e9
        if throttle and rate:
            throttle.hits += 1
            pause_s = max(pause_s, size / rate)
        self._free_at = monotonic() + pause_s
        return size
