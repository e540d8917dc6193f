"""Moves the clock one instant at a time, until a time or the first of some events."""

import asyncio
from collections.abc import Mapping, Sequence
from fractions import Fraction
from time import monotonic_ns

from ...common.errors import InputError
from ...core.inputs import ADVANCE
from ...engine.times import DAY, format_time
from ...journal import format as form
from ..driver import Driver
from ..faults.injector import Injector
from ..pacer import SLICE_NS, WHOLE_MESSAGES, WHOLE_STEPS
from ..scripts import ScriptQueue
from .conditions import Conditions
from .watches import Watch


class Stepper:
    """The journal stores only the times that were reached, so a replay needs no conditions."""

    def __init__(self, driver: Driver, scripts: ScriptQueue, faults: Injector) -> None:
        self._driver = driver
        self._core = driver.core
        self._scripts = scripts
        self._faults = faults
        self._conditions = Conditions(driver.core)

    async def step(self, until_ns: int | None, wait_ns: int, stop_on: Sequence[str]) -> list[str]:
        """Returns the conditions that were met, and leaves the clock standing.

        Raises InputError. Clients are served between the slices of a long step.
        """
        driver = self._driver
        async with self._scripts.turn:
            if not driver.clock.standing:
                driver.wake()
            if self._core.ended:
                raise InputError("the trading day is over: reset to start another")
            self._check_running()
            to_ns = self._end_of_step(until_ns, wait_ns)
            watches = self._conditions.watches(stop_on)
            _met(watches)  # What was sent before the step does not stop it.
            driver.pacer.in_jump = True
            try:
                self._stand()
                met = self._slice(to_ns, watches, whole=True)
                while met is None:
                    await asyncio.sleep(0)
                    met = self._slice(to_ns, watches, whole=False)
            finally:
                driver.pacer.in_jump = False
            self._check_running()
            self._stand()
            return met

    def _check_running(self) -> None:
        if cause := self._scripts.why_cut_off():
            raise InputError(cause)

    def _end_of_step(self, until_ns: int | None, wait_ns: int) -> int:
        now_ns = self._core.engine.now_ns
        to_ns = now_ns + wait_ns if until_ns is None else until_ns
        if to_ns < now_ns:
            raise InputError(f"the clock is at {format_time(now_ns)}, and cannot go back")
        if to_ns >= DAY:
            raise InputError("the clock cannot pass midnight")
        return to_ns

    def _stand(self) -> None:
        """Stops the clock at the market's time."""
        driver = self._driver
        running = not driver.clock.standing
        driver.clock.run_at(Fraction(0))
        driver.clock.move_to(self._core.engine.now_ns)
        if running:
            driver.wake()

    def _slice(self, to_ns: int, watches: Mapping[str, Watch], whole: bool) -> list[str] | None:
        """Returns the conditions that were met, or None if the step needs another slice.

        A `whole` slice is measured in work, so that a short step is whole on any machine.
        """
        driver, engine, itch = self._driver, self._core.engine, self._core.feeds["itch"]
        if driver.stopped:
            return []
        steps, first, ends_ns = 0, itch.written, monotonic_ns() + SLICE_NS
        met = _met(watches)
        while not (met or driver.stopped) and engine.now_ns < to_ns:
            if steps and (
                steps >= WHOLE_STEPS or itch.written - first >= WHOLE_MESSAGES
                if whole
                else monotonic_ns() > ends_ns
            ):
                self._send()
                return _met(watches) or None
            driver.committer.step(min(engine.next_due_ns, to_ns), ADVANCE, stored=False)
            steps += 1
            if self._faults.pending or self._core.ended or (watches and self._has_news()):
                self._send()
                met = [] if driver.failed else _met(watches)
        if not (met or driver.stopped):
            self._send()
        return met

    def _has_news(self) -> bool:
        latencies = self._core.latencies
        return bool(self._core.store.changed) or (latencies is not None and latencies.has_arrived)

    def _send(self) -> None:
        driver = self._driver
        driver.committer.note(form.ADVANCE)  # One stored input replays all the instants before it.
        driver.pacer.pull_clock()
        driver.flush()
        self._faults.catch_up()  # A scheduled fault strikes at its own instant.


def _met(watches: Mapping[str, Watch]) -> list[str]:
    return [condition for condition, watch in watches.items() if watch.happened()]
