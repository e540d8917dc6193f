"""Lets a client's messages into the market one at a time: to throttle them, or to count them."""

import asyncio
from collections import deque
from collections.abc import Callable
from time import monotonic

from ...core.fault_plan import FaultDraws


class Gate:
    """A queue of inbound messages. Reading stops while any wait, so they are at most one read's."""

    def __init__(self, let_in: Callable[[bytes], None], emptied: Callable[[], None]) -> None:
        self.waiting: deque[bytes] = deque()
        self._let_in = let_in
        self._emptied = emptied
        self._throttle: FaultDraws | None = None
        self._next_at = 0.0
        self._timer: asyncio.TimerHandle | None = None

    def change(self, throttle: FaultDraws | None) -> None:
        self._throttle = throttle if throttle and throttle.fault.messages else None
        if self.waiting:
            self._pump()

    def take(self, messages: list[bytes]) -> None:
        if not self.waiting:
            self._next_at = max(self._next_at, monotonic())
        self.waiting += messages
        self._pump()

    def _pump(self) -> None:
        if self._timer is not None:
            self._timer.cancel()
            self._timer = None
        while self.waiting:
            if self._throttle:
                if (wait_s := self._next_at - monotonic()) > 0:
                    loop = asyncio.get_running_loop()
                    self._timer = loop.call_later(max(wait_s, 0.001), self._pump)
                    return
                self._next_at += 1 / self._throttle.fault.messages
                self._throttle.hits += 1
            self._let_in(self.waiting.popleft())
        self._emptied()
