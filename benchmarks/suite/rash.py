"""The whole exchange over RASH, against liquibook."""

from collections.abc import Iterator

from bellcross.protocol import ouch42, rash
from benchmarks.flow import Flow
from benchmarks.liquibook_book import run_liquibook
from benchmarks.measure import Plan, Ratio, compare
from benchmarks.served import packets_of
from benchmarks.suite.wire import ouch_messages, run_exchange


def run(plan: Plan) -> Iterator[Ratio]:
    flow = Flow(plan)
    packets = packets_of(map(_as_rash, ouch_messages(flow)))
    yield compare(
        plan,
        "RASH over TCP with the feed on, against liquibook in process",
        "operations a second",
        lambda: run_exchange(plan.operations, packets, "rash", rash.outbound),
        lambda: run_liquibook(flow),
    )


def _as_rash(m: ouch42.Inbound) -> rash.Inbound:
    if isinstance(m, ouch42.CancelOrder):
        return rash.CancelOrder(m.token, m.shares)
    assert isinstance(m, ouch42.EnterOrder)
    return rash.EnterOrder(
        m.token, m.side, m.shares, m.stock, m.price, m.time_in_force, m.firm, m.display, 0, 0,
        "N", "+", 0, 0, "N", "+", 0, m.capacity, 0, "INET", "",
    )  # fmt: skip
