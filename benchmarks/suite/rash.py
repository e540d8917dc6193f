"""The whole exchange over RASH, against the same flow over OUCH 4.2."""

from collections.abc import Iterator

from bellcross.protocol import ouch42, rash
from benchmarks.flow import Flow
from benchmarks.measure import Plan, Ratio, compare
from benchmarks.served import packets_of
from benchmarks.suite.wire import ouch_messages, run_exchange


def run(plan: Plan) -> Iterator[Ratio]:
    flow = Flow(plan)
    messages = ouch_messages(flow)
    over_ouch, over_rash = packets_of(messages), packets_of(map(_as_rash, messages))
    yield compare(
        plan,
        "RASH over TCP with the feed on, against OUCH 4.2",
        "operations a second",
        lambda: run_exchange(flow, over_rash, "rash", rash.outbound),
        lambda: run_exchange(flow, over_ouch),
    )


def _as_rash(m: ouch42.Inbound) -> rash.Inbound:
    if isinstance(m, ouch42.CancelOrder):
        return rash.CancelOrder(m.token, m.shares)
    assert isinstance(m, ouch42.EnterOrder)
    return rash.EnterOrder(
        m.token, m.side, m.shares, m.stock, m.price, m.time_in_force, m.firm, m.display, 0, 0,
        "N", "+", 0, 0, "N", "+", 0, m.capacity, 0, "INET", "",
    )  # fmt: skip
