"""The wheel against a heap, which is obviously right."""

import heapq
import itertools
from random import Random

import pytest

from bellcross.exchange.engine.timer_wheel import NEVER, Recurring, TimerWheel
from bellcross.exchange.engine.times import DAY, HOUR
from bellcross.exchange.engine.watchdog import RunawayError


class Heap:
    def __init__(self, now_ns):
        self.now_ns = now_ns
        self.timers = []
        self.serials = itertools.count()

    @property
    def pending(self):
        return len(self.timers)

    @property
    def next_due_ns(self):
        return self.timers[0][0] if self.timers else NEVER

    def set(self, due_ns, action):
        timer = (max(due_ns, self.now_ns), next(self.serials), action)
        heapq.heappush(self.timers, timer)
        return timer

    def cancel(self, timer):
        if timer in self.timers:
            self.timers.remove(timer)
            heapq.heapify(self.timers)

    def set_recurring(self, due_ns, recurring):
        self.set(due_ns, lambda: self.set_recurring(recurring.fire(), recurring))

    def advance(self, to_ns):
        while self.next_due_ns <= to_ns:
            self.now_ns, _, action = heapq.heappop(self.timers)
            action()
        self.now_ns = max(self.now_ns, to_ns)


class Script:
    """Seeded calls, some of them made by the timers as they fire."""

    def __init__(self, kind, seed):
        self.random = Random(seed)
        self.clock = kind(self.random.randrange(DAY))
        self.bits = self.random.choice([3, 11, 24, 40])
        self.timers, self.deadlines, self.fired = [], [self.clock.now_ns], []

    def time(self):
        random, now_ns = self.random, self.clock.now_ns
        span = 1 << random.randrange(self.bits)
        near = random.choice([-1, 0, 0, 1])
        return random.choice(
            [
                now_ns + random.randrange(span),
                now_ns + near,
                (now_ns // span + 1) * span + near,  # The edge of a slot.
                random.choice(self.deadlines[-10:]) + near,  # A tie, or nearly.
            ]
        )

    def set_or_cancel(self):
        if self.timers and self.random.random() < 0.25:
            self.clock.cancel(self.random.choice(self.timers[-20:]))
            return
        name = len(self.timers)
        self.deadlines.append(self.time())
        self.timers.append(self.clock.set(self.deadlines[-1], lambda: self.fire(name)))

    def fire(self, name):
        self.fired.append((name, self.clock.now_ns))
        while self.random.random() < 0.35:
            self.set_or_cancel()

    def step(self):
        if self.random.random() < 0.75:
            self.set_or_cancel()
        else:
            self.clock.advance(self.time())
        fired, self.fired = self.fired, []
        return fired, self.clock.now_ns, self.clock.pending


@pytest.mark.parametrize("seed", range(40))
def test_it_fires_as_a_heap_does(seed):
    wheel, heap = Script(TimerWheel, seed), Script(Heap, seed)
    for _ in range(600):
        assert wheel.step() == heap.step()
        assert wheel.clock.next_due_ns <= heap.clock.next_due_ns
    for script in (wheel, heap):
        script.clock.advance(NEVER - 1)
    assert wheel.fired == heap.fired
    assert wheel.clock.pending == 0


class Events(Recurring):
    """Like a recorded day, it sets timers as it goes, and its times often tie with theirs."""

    def __init__(self, script):
        self.script = script

    def fire(self):
        self.script.fire("event")
        return self.script.time()


@pytest.mark.parametrize("seed", range(40))
def test_a_recurring_timer_fires_as_one_that_is_set_each_time(seed):
    wheel, heap = Script(TimerWheel, seed), Script(Heap, seed)
    for script in (wheel, heap):
        script.clock.set_recurring(script.time(), Events(script))
    for _ in range(300):
        assert wheel.step()[:2] == heap.step()[:2]
        assert wheel.clock.next_due_ns <= heap.clock.next_due_ns


class Stuck(Recurring):
    def fire(self):
        return 0


def test_a_recurring_timer_is_alone_and_watched_and_can_be_cancelled():
    wheel = TimerWheel(0)
    wheel.set_recurring(5, Stuck())
    with pytest.raises(RuntimeError, match="already"):
        wheel.set_recurring(6, Stuck())
    with pytest.raises(RunawayError):
        wheel.advance(5)
    wheel.cancel_recurring()
    wheel.advance(HOUR)
    assert (wheel.now_ns, wheel.next_due_ns) == (HOUR, NEVER)


def recorder(wheel, fired, name):
    return lambda: fired.append((name, wheel.now_ns))


@pytest.mark.parametrize("delay_ns", [1, 31, 32, 33, 1023, 1024, 10**9 + 7, 16 * HOUR + 1])
def test_a_timer_fires_at_its_nanosecond_and_not_before(delay_ns):
    wheel, fired = TimerWheel(4 * HOUR), []
    due_ns = 4 * HOUR + delay_ns
    wheel.set(due_ns, recorder(wheel, fired, "timer"))
    wheel.advance(due_ns - 1)
    assert fired == []
    wheel.advance(due_ns)
    assert fired == [("timer", due_ns)]


def test_ties_fire_in_the_order_set_from_however_far_each_was_set():
    wheel, fired = TimerWheel(0), []
    due_ns, distances = 10 * HOUR + 12345, [10 * HOUR, HOUR, 10**9, 10**6, 1000, 33, 1]
    for distance in distances:
        wheel.advance(due_ns - distance)
        wheel.set(due_ns, recorder(wheel, fired, distance))
    wheel.advance(DAY)
    assert fired == [(distance, due_ns) for distance in distances]


def test_a_firing_timer_can_cancel_its_twin_and_set_another_for_now():
    wheel, fired = TimerWheel(0), []

    def first():
        wheel.cancel(twin)
        wheel.set(0, recorder(wheel, fired, "late"))

    wheel.set(HOUR, first)
    twin = wheel.set(HOUR, recorder(wheel, fired, "twin"))
    wheel.set(HOUR, recorder(wheel, fired, "third"))
    wheel.advance(HOUR)
    assert fired == [("third", HOUR), ("late", HOUR)]


def test_waking_at_next_due_reaches_a_far_timer_in_one_leap_for_each_wheel():
    wheel, fired = TimerWheel(4 * HOUR), []
    wheel.set(20 * HOUR - 1, recorder(wheel, fired, "timer"))
    for _ in range(10):
        wheel.advance(min(wheel.next_due_ns, DAY))
    assert fired == [("timer", 20 * HOUR - 1)]
    assert wheel.next_due_ns == NEVER
