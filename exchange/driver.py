"""Runs the core on the event loop: stamps each input, flushes, and wakes up for timers."""

import asyncio
import time
from collections.abc import Callable

from exchange.clock import Clock
from exchange.control.script import Outcome
from exchange.core import Core
from exchange.engine.timer_wheel import NEVER
from exchange.gateway.fix.port import FixPort
from exchange.gateway.translator import Translator

_LEAST_WAIT_S = 0.001  # The loop's timers have no finer grain, and would spin on less.
_MOST_WAIT_S = 1.0  # The time of day can jump, as when a laptop wakes.


class Driver:
    def __init__(self, core: Core, clock: Clock, day_over: Callable[[], None]) -> None:
        self.core = core
        self.clock = clock
        self.stopped = False
        self._day_over = day_over
        self._alarm: asyncio.TimerHandle | None = None
        self._alarm_ns = NEVER

    def login(self, protocol: str, name: str) -> Translator:
        try:
            return self.core.login(self._now_ns(), protocol, name)
        finally:
            self.flush()

    def receive(self, account: Translator, packets: bytes) -> None:
        try:
            self.core.receive(self._now_ns(), account, packets)
        finally:
            self.flush()

    def log_out(self, account: FixPort, cause: str) -> None:
        self.core.log_out(self._now_ns(), account, cause)
        self.flush()

    def disconnect(self, account: Translator) -> None:
        if not self.stopped:
            self.core.disconnect(self._now_ns(), account)
            self.flush()

    def control(self, script: str) -> Outcome:
        try:
            return self.core.control(self._now_ns(), script)
        finally:
            if self.core.engine.now_ns > self.clock.now_ns():
                self.clock.move_to(self.core.engine.now_ns)
            self._disarm()
            self.flush()

    def move_to(self, time_ns: int) -> None:
        """Moves the clock forward, and sends all that happens on the way."""
        self.clock.move_to(max(time_ns, self.clock.now_ns()))
        self.wake()

    def wake(self) -> None:
        self._disarm()
        try:
            self.core.advance(self._now_ns())
        finally:
            self.flush()

    def flush(self) -> None:
        core = self.core
        core.flush()
        if self.stopped:
            return
        if core.ended:
            self.stop()
            self._day_over()
        elif core.engine.next_due_ns < self._alarm_ns:
            self._arm(core.engine.next_due_ns)

    def stop(self) -> None:
        self.stopped = True
        self.clock.stop()
        self._disarm()

    def _now_ns(self) -> int:
        self.core.tell_wall_time(time.time_ns())
        return self.clock.now_ns()

    def _arm(self, due_ns: int) -> None:
        self._disarm()
        self._alarm_ns = due_ns
        wait_s = self.clock.seconds_until(due_ns)
        if wait_s is not None:
            wait_s = wait_s and min(max(wait_s, _LEAST_WAIT_S), _MOST_WAIT_S)
            self._alarm = asyncio.get_running_loop().call_later(wait_s, self.wake)

    def _disarm(self) -> None:
        if self._alarm is not None:
            self._alarm.cancel()
        self._alarm, self._alarm_ns = None, NEVER
