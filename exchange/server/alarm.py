"""Wakes the event loop when the exchange's clock reaches a given time."""

import asyncio
from collections.abc import Callable
from typing import Final, final

from ..engine.timer_wheel import NEVER
from .clock import Clock

_LEAST_WAIT_S: Final = 0.001  # The loop's timers have no finer grain, and would spin on less.
_MOST_WAIT_S: Final = 1.0  # The time of day can jump, as when a laptop wakes.


@final
class Alarm:
    def __init__(self, clock: Clock, wake: Callable[[], None]) -> None:
        self.due_ns = NEVER
        self._clock = clock
        self._wake = wake
        self._handle: asyncio.TimerHandle | None = None

    def set(self, due_ns: int) -> None:
        self.cancel()
        self.due_ns = due_ns
        wait_s = self._clock.seconds_until(due_ns)
        if wait_s is not None:
            wait_s = wait_s and min(max(wait_s, _LEAST_WAIT_S), _MOST_WAIT_S)
            self._handle = asyncio.get_running_loop().call_later(wait_s, self._wake)

    def cancel(self) -> None:
        if self._handle is not None:
            self._handle.cancel()
        self._handle, self.due_ns = None, NEVER
