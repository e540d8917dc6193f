"""The timer wheel with a million timers pending, against a thousand."""

from collections.abc import Callable, Iterator
from functools import partial
from random import Random
from time import process_time

from bellcross.exchange.engine.timer_wheel import TimerWheel
from bellcross.exchange.engine.times import HOUR, SECOND
from benchmarks.measure import Plan, Ratio, Sample, compare

_BATCH = 1000


def run(plan: Plan) -> Iterator[Ratio]:
    many, few = _wheel(plan, plan.operations * 5), _wheel(plan, 1000)
    for verb, cost in (("Setting and cancelling", _cancel), ("Setting and firing", _fire)):
        yield compare(
            plan,
            f"{verb} a timer with {many.pending:,} pending, against {few.pending:,}",
            "ns",
            partial(_measure, plan, many, cost),
            partial(_measure, plan, few, cost),
        )


def _nothing() -> None:
    pass


def _wheel(plan: Plan, pending: int) -> TimerWheel:
    wheel, random = TimerWheel(4 * HOUR), Random(plan.seed)
    for _ in range(pending):
        wheel.set(random.randrange(16 * HOUR, 20 * HOUR), _nothing)
    return wheel


def _measure(
    plan: Plan, wheel: TimerWheel, cost: Callable[[TimerWheel, list[int]], None]
) -> Sample:
    random, pending = Random(plan.seed), wheel.pending
    delays = [random.randrange(SECOND) for _ in range(_BATCH)]
    batches = max(plan.operations // _BATCH, 1)
    start = process_time()
    for _ in range(batches):
        cost(wheel, delays)
    return Sample((process_time() - start) * SECOND / (batches * _BATCH), wheel.pending - pending)


def _cancel(wheel: TimerWheel, delays: list[int]) -> None:
    """Among the pending timers, so that the two share slots."""
    for timer in [wheel.set(16 * HOUR + delay * 14_400, _nothing) for delay in delays]:
        wheel.cancel(timer)


def _fire(wheel: TimerWheel, delays: list[int]) -> None:
    for delay in delays:
        wheel.set(wheel.now_ns + delay, _nothing)
    wheel.advance(wheel.now_ns + SECOND)
