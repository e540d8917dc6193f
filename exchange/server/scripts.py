"""Plays scripts on a live exchange, one at a time, and makes their long jumps in slices."""

import asyncio
from collections.abc import Generator
from contextlib import closing

from ..core.inputs import RESUME_SCRIPT, Script
from ..core.script import Outcome
from .driver import Driver


class ScriptQueue:
    def __init__(self, driver: Driver) -> None:
        self._driver = driver
        self.turn = asyncio.Lock()  # Held by whatever moves the clock in slices.

    async def play(self, text: str) -> Outcome:
        """Plays a script in its turn. Clients are served between the slices of a long jump."""
        async with self.turn:
            with closing(self._slices(script := Script(text))) as slices:
                for _ in slices:
                    await asyncio.sleep(0)
        return script.outcome

    def play_now(self, text: str) -> Outcome:
        """Plays a script with no pause, however far it moves the clock."""
        assert not self.turn.locked(), "another script is paused"
        for _ in self._slices(script := Script(text)):
            pass
        return script.outcome

    def _slices(self, script: Script) -> Generator[None, None, None]:
        driver, outcome, whole = self._driver, script.outcome, True
        pacer, committer = driver.pacer, driver.committer
        try:
            if not self.why_cut_off():
                committer.step(pacer.stamp(), script)
            while outcome.waits_until_ns and not self.why_cut_off():
                if pacer.advance_slice(outcome.waits_until_ns, whole):
                    committer.step(outcome.waits_until_ns, RESUME_SCRIPT)
                    continue
                whole, pacer.in_jump = False, True
                pacer.pull_clock()
                driver.flush()
                yield
        finally:
            pacer.in_jump = False
            pacer.pull_clock()
            driver.alarm.cancel()
            driver.flush()
        outcome.error = self.why_cut_off() or outcome.error

    def why_cut_off(self) -> str:
        """Why the script must stop, or an empty string. An ended day still answers expectations."""
        driver = self._driver
        early = driver.stopped and not driver.core.ended
        return driver.failed or ("the exchange was reset or stopped meanwhile" if early else "")
