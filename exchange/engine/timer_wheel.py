"""A hierarchical timer wheel, exact to the nanosecond.

A time is read as ten digits of five bits, one wheel for each. A timer waits on the wheel of the
highest digit in which it differs from now, and drops to a lower one when the clock enters its
slot. Timers with one deadline therefore always share a slot, which keeps them in the order set.
A bitmap of the occupied slots lets the clock leap straight to the next one.
"""

from collections.abc import Callable
from typing import Final, final

from .watchdog import Watchdog

_BITS: Final = 5
_SLOTS: Final = 1 << _BITS
_WHEELS: Final = 10
NEVER: Final = 1 << (_BITS * _WHEELS)  # Thirteen days.
# At one instant a timer may start a chain of others: two for each venue that an order tries.
_LONGEST_CHAIN: Final = 256


@final
class Timer:
    def __init__(self, due_ns: int, action: Callable[[], None] | None) -> None:
        self.due_ns = due_ns
        self.action = action  # None once it has fired or been cancelled.
        self.slot = 0
        self.previous: Timer | None = None
        self.next: Timer | None = None


@final
class TimerWheel:
    def __init__(self, now_ns: int, trades: Callable[[], int] = lambda: 0) -> None:
        """`trades` counts them: timers that trade may follow one another at one instant."""
        self.now_ns = now_ns
        self.next_due_ns = NEVER  # Nothing is due before this, but perhaps nothing at it either.
        self.pending = 0
        self._heads: list[Timer | None] = [None] * (_SLOTS * _WHEELS)
        self._tails: list[Timer | None] = [None] * (_SLOTS * _WHEELS)
        self._occupied = [0] * _WHEELS
        self._trades = trades
        self._firing = False

    def set(self, due_ns: int, action: Callable[[], None]) -> Timer:
        """Sets a timer. A time in the past is due now: it fires in the next `advance`."""
        timer = Timer(min(max(due_ns, self.now_ns), NEVER - 1), action)
        self._link(timer)
        self.pending += 1
        self.next_due_ns = min(self.next_due_ns, self._start_of(timer.slot))
        return timer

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
        watchdog = Watchdog("the timer wheel")
        while self.pending:
            slot = self._first_slot()
            start_ns = self._start_of(slot)
            if start_ns > to_ns:
                break
            self.now_ns = start_ns
            if slot < _SLOTS:
                watchdog.count(start_ns + self._trades(), self.pending * _LONGEST_CHAIN)
                self._fire(slot)
            else:
                self._spread(slot)
        self.now_ns = max(self.now_ns, to_ns)
        self.next_due_ns = self._start_of(self._first_slot()) if self.pending else NEVER

    def _fire(self, slot: int) -> None:
        timer = self._heads[slot]
        assert timer is not None
        action = timer.action
        assert action is not None
        self.cancel(timer)
        action()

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
