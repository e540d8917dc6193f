"""Keeps the market's time up with the clock, firing timers a slice at a time, and stamps inputs."""

import time
from fractions import Fraction
from typing import Final, final

from ..core.core import Core
from ..core.inputs import ADVANCE
from ..engine.times import SECOND
from ..journal import format as form
from .clock import Clock
from .committer import Committer

SLICE_NS: Final = 5_000_000  # Of wall time, after which a long advance lets the clients be served.
# A script's jump is first given this much work, so that a short one is whole on any machine.
WHOLE_STEPS: Final = 10_000
WHOLE_MESSAGES: Final = 5_000
_MOST_LEAD_NS: Final = 10 * SECOND  # How far a simulated clock may run ahead of the market.


@final
class Pacer:
    def __init__(self, core: Core, clock: Clock, committer: Committer) -> None:
        # While either is set, inputs take the market's time, and not the clock's.
        self.in_jump = False  # A script is between two slices of its jump.
        self.behind = False  # The timers did not fit in a slice, and the alarm must catch up.
        self._core = core
        self._clock = clock
        self._committer = committer
        self._speed = _speed_of(clock)

    def stamp(self) -> int:
        """The next input's time. Earlier timers fire first, so no input is blamed for them."""
        engine, clock = self._core.engine, self._clock
        if self.in_jump or self.behind:
            return engine.now_ns
        now_ns = clock.now_ns()
        if now_ns < engine.next_due_ns or self.advance_slice(now_ns):
            return now_ns
        self.behind = True
        if not clock.is_wall:  # It slows to what the machine can do.
            clock.move_to(min(clock.now_ns(), engine.now_ns + _MOST_LEAD_NS))
        return engine.now_ns

    def advance_slice(self, to_ns: int, whole: bool = False) -> bool:
        """Fires the timers due by `to_ns`. Returns False if some are left for another slice."""
        engine, committer = self._core.engine, self._committer
        steps, done, ends_ns = 0, True, time.monotonic_ns() + SLICE_NS
        while engine.next_due_ns <= to_ns and not committer.failed:
            if whole:
                done = steps < WHOLE_STEPS and _unsent(self._core) < WHOLE_MESSAGES
            else:
                done = not steps or time.monotonic_ns() <= ends_ns
            if not done:
                break
            committer.step(engine.next_due_ns, ADVANCE, stored=False)
            steps += 1
        committer.note(form.ADVANCE)  # One stored input replays all of those steps.
        return done

    def notice_speed(self) -> None:
        """Stores a change of the clock's speed."""
        if (speed := _speed_of(self._clock)) != self._speed:
            self._speed = speed
            self._committer.note(form.SPEED, str(speed).encode())
            if self.behind:  # A pause takes effect where the market is.
                self._clock.move_to(self._core.engine.now_ns)

    def pull_clock(self) -> None:
        """Brings the clock forward to the market's time, if a script has left it behind."""
        if self._core.engine.now_ns > self._clock.now_ns():
            self._clock.move_to(self._core.engine.now_ns)


def _unsent(core: Core) -> int:
    return sum(stream.written - stream.flushed for stream in core.store.changed)


def _speed_of(clock: Clock) -> Fraction:
    return Fraction(0) if clock.standing else clock.speed
