"""The result of a load, as JSON and as text."""

from collections.abc import Iterator

from msgspec import Struct

from ...engine.times import MILLISECOND, SECOND
from .pace import LATE_NS
from .plan import Plan
from .tally import Tally

_TOLERATED = 0.01  # Of the operations: so many may be late without a warning.
_BAR = 40


class Operations(Struct):
    sent: int
    answered: int
    overtaken: int
    unanswered: int
    unsent: int
    late: int
    held: int


class Orders(Struct):
    entered: int
    filled: int
    cancelled: int
    rejected: int
    unaccounted: int
    replaced: int
    shares_executed: int


class Result(Struct):
    protocol: str
    connections: int
    reconnects: int
    seconds: float
    target_rate: int
    rate: int
    operations: Operations
    orders: Orders
    latency_us: dict[str, int]
    histogram_us: list[tuple[int, int]]
    warnings: list[str]
    errors: list[str]


def result_of(
    plan: Plan, tally: Tally, busy_ns: int, unaccounted: int, reconnects: int, failure: str
) -> Result:
    settled = tally.answered + tally.overtaken
    errors = [failure] * bool(failure) + tally.faults
    if unaccounted:
        errors.append(f"{unaccounted:,} orders are not accounted for, and may still be open")
    return Result(
        plan.protocol,
        len(plan.users),
        reconnects,
        round(busy_ns / SECOND, 3),
        plan.rate,
        settled * SECOND // max(busy_ns, 1),
        Operations(
            tally.sent, tally.answered, tally.overtaken, tally.sent - settled, tally.unsent,
            tally.late, tally.held,
        ),
        Orders(
            tally.entered, tally.filled, tally.cancelled, tally.rejected, unaccounted,
            tally.replaced, tally.shares_executed,
        ),
        tally.latency_us.percentiles(),
        tally.latency_us.by_power_of_two(),
        list(_warnings(plan, tally)),
        errors,
    )  # fmt: skip


def _warnings(plan: Plan, tally: Tally) -> Iterator[str]:
    if not plan.rate:
        yield "with no rate, sending waits for answers, so the latencies understate a stall"
    if tally.late > tally.sent * _TOLERATED:
        yield (
            f"the generator could not keep up: it sent {tally.late:,} operations more than"
            f" {LATE_NS // MILLISECOND} ms late, and the latencies include that. Lower the rate"
        )
    if tally.held:
        yield (
            f"the exchange could not keep up: {tally.held:,} operations were held back, because"
            f" a connection had {plan.window:,} unanswered. The latencies include that wait"
        )
    if tally.unsent:
        yield f"{tally.unsent:,} operations fell due and were never sent: their wait is counted"
    if tally.rejected:
        yield (
            f"{tally.rejected:,} orders were rejected: check the symbols, their prices, and that"
            " the market is open"
        )


def _time(microseconds: int) -> str:
    if microseconds < 1000:
        return f"{microseconds} us"
    return f"{microseconds / 1e3:.1f} ms" if microseconds < 1e6 else f"{microseconds / 1e6:.2f} s"


def lines(result: Result) -> Iterator[str]:
    sent, orders = result.operations, result.orders
    target = f" (asked for {result.target_rate:,})" if result.target_rate else ""
    yield f"protocol    {result.protocol}"
    yield f"connections {result.connections:,}, lost {result.reconnects:,} times"
    yield f"rate        {result.rate:,} a second{target} for {result.seconds:.1f} s"
    yield (
        f"operations  {sent.sent:,} sent: {sent.answered:,} answered,"
        f" {sent.overtaken:,} overtaken, {sent.unanswered:,} unanswered"
    )
    yield (
        f"orders      {orders.entered:,} entered: {orders.filled:,} filled,"
        f" {orders.cancelled:,} cancelled, {orders.rejected:,} rejected,"
        f" {orders.unaccounted:,} unaccounted for"
    )
    if result.latency_us:
        points = (f"{name} {_time(value)}" for name, value in result.latency_us.items())
        yield f"latency     {', '.join(points)}"
        most = max(count for _, count in result.histogram_us)
        for below, count in result.histogram_us:
            yield f"  < {_time(below):>9} {count:>11,} {'#' * -(-count * _BAR // most)}".rstrip()
    yield from (f"warning: {text}" for text in result.warnings)
    yield from (f"error: {text}" for text in result.errors)
