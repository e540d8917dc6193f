"""Exchange time: the time in New York, or from any start at any speed, or standing."""

import time
from fractions import Fraction

from ..common.times import time_of_day
from ..engine.times import DAY, SECOND


class Clock:
    def __init__(self, start_ns: int | None, speed: Fraction) -> None:
        """Starts at `start_ns`, or else at the time in New York. At speed 0 it stands."""
        self.is_wall = start_ns is None and speed == 1
        # The real time of day goes on while a laptop sleeps; a simulated one does not.
        self._source = time.time_ns if self.is_wall else time.monotonic_ns
        self.speed = speed or Fraction(1)  # While it stands, the speed that it would go on at.
        self._times, self._per = speed.as_integer_ratio()
        self._anchor_ns = self._source()
        self._start_ns = time_of_day(time.time_ns()) if start_ns is None else start_ns

    def now_ns(self) -> int:
        if not self._times:
            return self._start_ns
        passed_ns = (self._source() - self._anchor_ns) * self._times // self._per
        return min(self._start_ns + passed_ns, DAY - 1)

    def move_to(self, time_ns: int) -> None:
        self._anchor_ns, self._start_ns = self._source(), time_ns

    @property
    def standing(self) -> bool:
        return not self._times

    def run_at(self, speed: Fraction) -> None:
        self.move_to(self.now_ns())
        self.speed = speed or self.speed
        self._times, self._per = speed.as_integer_ratio()

    def stop(self) -> None:
        self._start_ns, self._times = self.now_ns(), 0

    def seconds_until(self, time_ns: int) -> float | None:
        """Returns the wall time until then, or None if the clock never gets there by itself."""
        ahead_ns = time_ns - self.now_ns()
        if ahead_ns <= 0:
            return 0.0
        if not self._times or time_ns >= DAY:
            return None
        return ahead_ns * self._per / self._times / SECOND
