"""Lets a client's messages into the market one at a time: to delay, throttle or count them."""

import asyncio
from collections import deque
from collections.abc import Callable
from time import monotonic

from ...core.fault_plan import FaultDraws

MAX_DELAYED = 1 << 16  # Bytes.


class Gate:
    """A queue of inbound messages. Reading stops once it is `full`, until it is empty."""

    def __init__(self, let_in: Callable[[bytes], None], emptied: Callable[[], None]) -> None:
        self.waiting: deque[tuple[float, bytes]] = deque()  # Each with the time it is due.
        self._bytes = 0
        self._let_in = let_in
        self._emptied = emptied
        self._throttle: FaultDraws | None = None
        self._delay: FaultDraws | None = None
        self._next_at = 0.0
        self._timer: asyncio.TimerHandle | None = None

    @property
    def full(self) -> bool:
        """A delay reads on, or it would hold a later message for its own time and this one's."""
        return self._bytes > (MAX_DELAYED if self._delay else 0)

    def change(self, throttle: FaultDraws | None, delay: FaultDraws | None) -> None:
        self._throttle = throttle if throttle and throttle.fault.messages else None
        self._delay = delay
        if self.waiting:
            self._pump()

    def take(self, messages: list[bytes]) -> None:
        """Queues the messages of one read, which are delayed together."""
        due, delay = monotonic(), self._delay
        if delay and delay.strike():
            due += delay.wait_s()
        self.waiting += [(due, message) for message in messages]
        self._bytes += sum(map(len, messages))
        self._pump()

    def discard(self) -> None:
        self.waiting.clear()
        self._bytes = 0
        self._stop_timer()

    def _stop_timer(self) -> None:
        if self._timer is not None:
            self._timer.cancel()
            self._timer = None

    def _pump(self) -> None:
        self._stop_timer()
        while self.waiting:
            due, message = self.waiting[0]
            due = due if self._delay else min(due, monotonic())
            if self._throttle:
                due = max(due, self._next_at)
            if (wait_s := due - monotonic()) > 0:
                self._timer = asyncio.get_running_loop().call_later(max(wait_s, 0.001), self._pump)
                return
            if self._throttle:
                self._next_at = due + 1 / self._throttle.fault.messages
                self._throttle.hits += 1
            self.waiting.popleft()
            self._bytes -= len(message)
            self._let_in(message)
        self._emptied()
