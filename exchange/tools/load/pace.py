"""Decides when each operation is sent.

With a rate the loop is open: operation n is due at n / rate, whatever has become of those before
it, and its latency counts from then. A server that stalls cannot slow the clock that times it.
"""

import asyncio
from collections.abc import Callable
from time import monotonic_ns

from ...engine.times import MILLISECOND, SECOND
from .plan import Plan
from .tally import Tally
from .trader import Trader

LATE_NS = 10 * MILLISECOND
ENDLESS = 1 << 62
_GRACE_NS = SECOND  # After the duration, for what fell due within it.
_MOST_SLEEP_NS = 100 * MILLISECOND
_UNSENT_STEPS = 100


class Pace:
    """Sends operations on schedule, round-robin over the connections."""

    def __init__(self, plan: Plan, traders: list[Trader], tally: Tally) -> None:
        self._plan = plan
        self._traders = traders
        self._tally = tally
        self._start_ns = monotonic_ns()
        self._next = list(range(len(traders)))  # Each connection's next operation.
        self._held: set[int] = set()  # Those that have yet to catch up after a full window.

    async def run(self, count: int, duration_ns: int, stopped: Callable[[], bool]) -> None:
        rate, step = self._plan.rate, len(self._traders)
        if rate:
            count = min(count, -(-duration_ns * rate // SECOND))
        end_ns = self._start_ns + duration_ns + (_GRACE_NS if rate else 0)
        owing: set[int] = set()
        due = 0
        while (owing or due < count) and not stopped() and (now_ns := monotonic_ns()) < end_ns:
            known = due
            due = min(count, (now_ns - self._start_ns) * rate // SECOND + 1) if rate else count
            owing.update(number % step for number in range(max(known, due - step), due))
            sent = [self._send(line, due) for line in owing]
            owing = {line for line in owing if self._next[line] < due}
            if owing:
                await asyncio.sleep(0 if any(sent) else 0.001)
            elif due < count:
                # The loop's timers count in milliseconds, so it stays awake for the last one.
                wait_ns = min(self._time_of(due) - monotonic_ns(), _MOST_SLEEP_NS)
                await asyncio.sleep(max(wait_ns // MILLISECOND - 1, 0) / 1000)
        if rate:
            self._give_up(due)

    def _time_of(self, number: int) -> int:
        return self._start_ns + number * SECOND // self._plan.rate

    def _send(self, line: int, due: int) -> bool:
        plan, trader, now_ns = self._plan, self._traders[line], monotonic_ns()
        numbers = range(self._next[line], due, len(self._traders))[: plan.batch]
        if len(trader.ledger.pending) + len(numbers) > plan.window:
            self._held.add(line)
            return False
        self._next[line] += len(numbers) * numbers.step
        if not plan.rate:
            trader.send([now_ns] * len(numbers))
            return True
        times_ns = [self._time_of(number) for number in numbers]
        late = sum(now_ns - due_ns > LATE_NS for due_ns in times_ns)
        if line in self._held:
            self._tally.held += late
        else:
            self._tally.late += late
        if self._next[line] >= due:
            self._held.discard(line)
        trader.send(times_ns)
        return True

    def _give_up(self, due: int) -> None:
        """Records the wait of what was due and never sent, to avoid coordinated omission."""
        now_ns = monotonic_ns()
        for first in self._next:
            numbers = range(first, due, len(self._traders))
            self._tally.unsent += len(numbers)
            size = len(numbers) // _UNSENT_STEPS + 1
            for at in range(0, len(numbers), size):
                some = numbers[at : at + size]
                self._tally.waited(now_ns - self._time_of(some[-1]), len(some))
