"""What a deep book costs the real server: in time for each operation, and in memory."""

from collections.abc import Iterator
from functools import partial

from benchmarks.deep_book import resting
from benchmarks.flow import Flow
from benchmarks.measure import Figure, Plan, Ratio, Sample, compare
from benchmarks.served import exchange_bytes, resident_bytes, served
from benchmarks.suite.wire import ouch_packets

_FEW = 10_000


def run(plan: Plan) -> Iterator[Ratio | Figure]:
    count = plan.operations * 5
    flow = ouch_packets(Flow(plan).operations, "END-OF-FLOW")
    many, few = (ouch_packets(resting(size, plan.seed), "END-OF-BOOK") for size in (count, _FEW))
    grown: list[float] = []
    yield compare(
        plan,
        f"An operation with {count:,} orders resting, against {_FEW:,}",
        "ns",
        partial(_measure, plan, many, flow, grown),
        partial(_measure, plan, few, flow, []),
    )
    each = [size / count for size in grown]
    yield Figure(f"The server's growth for each of {count:,} resting orders", "bytes", each)


def _measure(plan: Plan, book: bytes, flow: bytes, grown: list[float]) -> Sample:
    with served("ci") as server:
        before = resident_bytes(server.pid)
        exchange_bytes(server["ouch42"], book, b"END-OF-BOOK")
        grown.append(resident_bytes(server.pid) - before)
        seconds, answers = exchange_bytes(server["ouch42"], flow, b"END-OF-FLOW")
    return Sample(seconds * 1e9 / plan.operations, len(answers))
