"""A hierarchical timer wheel, exact to the nanosecond.

A time is read as ten digits of five bits, one wheel for each. A timer waits on the wheel of the
highest digit in which it differs from now, and drops to a lower one when the clock enters its
slot. Timers with one deadline therefore always share a slot, which keeps them in the order set.
A bitmap of the occupied slots lets the clock leap straight to the next one.

A recorded day would set a timer for each of its events, so it waits beside the wheels instead, as
a `Recurring`. It fires just where those timers would.
"""

from collections.abc import Callable
from typing import Final, final

from mypy_extensions import mypyc_attr

from .watchdog import Watchdog

_BITS: Final = 5
_SLOTS: Final = 1 << _BITS
_WHEELS: Final = 10
NEVER: Final = 1 << (_BITS * _WHEELS)  # Thirteen days.
# At one instant a timer may start a chain of others: two for each venue that an order tries.
_LONGEST_CHAIN: Final = 256


@final
class Timer:
    def __init__(self, due_ns: int, action: Callable[[], None] | None, serial: int) -> None:
        self.due_ns = due_ns
        self.serial = serial  # How many were set before it.
        self.action = action  # None once it has fired or been cancelled.
        self.slot = 0
        self.previous: Timer | None = None
        self.next: Timer | None = None


@mypyc_attr(allow_interpreted_subclasses=True)
class Recurring:
    """A timer that sets itself again, as the last thing that it does."""

    def fire(self) -> int:
        """Does what is due now, and returns when it is due again. It may cancel itself."""
        raise NotImplementedError


@final
class TimerWheel:
    def __init__(self, now_ns: int, trades: Callable[[], int] = lambda: 0) -> None:
        """`trades` counts them: timers that trade may follow one another at one instant."""
        self.now_ns = now_ns
        self.next_due_ns = NEVER  # Nothing is due before this, but perhaps nothing at it either.
        self.pending = 0  # The timers on the wheels.
        self._wheels_due_ns = NEVER  # As `next_due_ns`, for those alone.
        self._serial = 0
        self._recurring: Recurring | None = None
        self._recurring_due_ns = NEVER
        self._recurring_serial = 0  # At its instant, the timers below this fire before it.
        self._heads: list[Timer | None] = [None] * (_SLOTS * _WHEELS)
        self._tails: list[Timer | None] = [None] * (_SLOTS * _WHEELS)
        self._occupied = [0] * _WHEELS
        self._trades = trades
        self._firing = False

    def set(self, due_ns: int, action: Callable[[], None]) -> Timer:
        """Sets a timer. A time in the past is due now: it fires in the next `advance`."""
        timer = Timer(self._possible(due_ns), action, self._serial)
        self._serial += 1
        self._link(timer)
        self.pending += 1
        self._wheels_due_ns = min(self._wheels_due_ns, self._start_of(timer.slot))
        self.next_due_ns = min(self.next_due_ns, self._wheels_due_ns)
        return timer

    def set_recurring(self, due_ns: int, recurring: Recurring) -> None:
        """Sets the recurring timer, of which there can be one."""
        if self._recurring is not None:
            raise RuntimeError("there is already a recurring timer")
        self._recurring = recurring
        self._recur_at(due_ns)
        self.next_due_ns = min(self.next_due_ns, self._recurring_due_ns)

    def cancel_recurring(self) -> None:
        self._recurring, self._recurring_due_ns = None, NEVER

    def cancel(self, timer: Timer | None) -> None:
        if timer is not None and timer.action is not None:
            timer.action = None
            self._unlink(timer)
            self.pending -= 1

    def advance(self, to_ns: int) -> None:
        """Fires all that is due up to and including `to_ns`, each at its own time.

        A timer's action must not call it. What the action sets for now fires in this same call.
        """
        if self._firing:
            raise RuntimeError("the clock was advanced from inside a timer")
        if to_ns >= self.next_due_ns:
            self._firing = True
            try:
                self._fire_until(min(to_ns, NEVER - 1))
            finally:
                self._firing = False
        elif to_ns > self.now_ns:
            self.now_ns = to_ns

    def _fire_until(self, to_ns: int) -> None:
        """Each pass fires a timer, or drops some to a lower wheel, or finds the first slot."""
        watchdog = Watchdog("the timer wheel")
        while self._recurring_due_ns <= to_ns or self._wheels_due_ns <= to_ns:
            if self._recurring_due_ns < self._wheels_due_ns:
                self._fire_recurring(watchdog)
            elif not self.pending:
                self._wheels_due_ns = NEVER
            else:
                slot = self._first_slot()
                start_ns = self._wheels_due_ns = self._start_of(slot)
                if start_ns <= to_ns and start_ns <= self._recurring_due_ns:
                    self.now_ns = start_ns
                    self._visit(slot, watchdog)
        self.now_ns = max(self.now_ns, to_ns)
        self.next_due_ns = min(self._wheels_due_ns, self._recurring_due_ns)

    def _visit(self, slot: int, watchdog: Watchdog) -> None:
        timer = self._heads[slot]
        assert timer is not None
        if slot >= _SLOTS:
            self._spread(slot)
        elif self.now_ns == self._recurring_due_ns and timer.serial >= self._recurring_serial:
            self._fire_recurring(watchdog)
        else:
            self._count(watchdog)
            action = timer.action
            assert action is not None
            self.cancel(timer)
            action()

    def _fire_recurring(self, watchdog: Watchdog) -> None:
        recurring = self._recurring
        assert recurring is not None
        self.now_ns = self._recurring_due_ns
        due_ns = recurring.fire()
        if self._recurring is not recurring:
            return
        self._recur_at(due_ns)
        if self._recurring_due_ns == self.now_ns:
            self._count(watchdog)

    def _recur_at(self, due_ns: int) -> None:
        self._recurring_due_ns, self._recurring_serial = self._possible(due_ns), self._serial

    def _possible(self, due_ns: int) -> int:
        return self.now_ns if due_ns < self.now_ns else due_ns if due_ns < NEVER else NEVER - 1

    def _count(self, watchdog: Watchdog) -> None:
        watchdog.count(self.now_ns + self._trades(), self.pending * _LONGEST_CHAIN)

    def _spread(self, slot: int) -> None:
        while (timer := self._heads[slot]) is not None:
            self._unlink(timer)
            self._link(timer)

    def _first_slot(self) -> int:
        wheel = 0
        while not self._occupied[wheel]:
            wheel += 1
        bits = self._occupied[wheel]
        return wheel * _SLOTS + (bits & -bits).bit_length() - 1

    def _start_of(self, slot: int) -> int:
        shift = slot // _SLOTS * _BITS
        return (self.now_ns >> (shift + _BITS) << _BITS | slot % _SLOTS) << shift

    def _link(self, timer: Timer) -> None:
        wheel = ((timer.due_ns ^ self.now_ns | 1).bit_length() - 1) // _BITS
        digit = (timer.due_ns >> (wheel * _BITS)) % _SLOTS
        slot = timer.slot = wheel * _SLOTS + digit
        last = timer.previous = self._tails[slot]
        if last is None:
            self._heads[slot] = timer
            self._occupied[wheel] |= 1 << digit
        else:
            last.next = timer
        self._tails[slot] = timer

    def _unlink(self, timer: Timer) -> None:
        slot, before, after = timer.slot, timer.previous, timer.next
        if before is None:
            self._heads[slot] = after
        else:
            before.next = after
        if after is None:
            self._tails[slot] = before
        else:
            after.previous = before
        if before is None and after is None:
            self._occupied[slot // _SLOTS] ^= 1 << (slot % _SLOTS)
        timer.previous = timer.next = None
