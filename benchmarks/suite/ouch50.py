"""The whole exchange over OUCH 5.0, against the same flow over OUCH 4.2."""

from collections.abc import Iterator

from bellcross.protocol import ouch42, ouch50
from benchmarks.flow import Flow
from benchmarks.measure import Plan, Ratio, compare
from benchmarks.served import packets_of
from benchmarks.suite.wire import LAST_TOKEN, ouch_messages, run_exchange


def run(plan: Plan) -> Iterator[Ratio]:
    messages = ouch_messages(Flow(plan))
    older = packets_of(messages)
    newer = packets_of(_as_ouch50(one, plan.operations) for one in messages)
    yield compare(
        plan,
        "OUCH 5.0 over TCP with the feed on, against OUCH 4.2",
        "operations a second",
        lambda: run_exchange(
            plan.operations, newer, "ouch50", ouch50.outbound, name=lambda e: e.user_ref_num - 1
        ),
        lambda: run_exchange(plan.operations, older),
    )


def _as_ouch50(m: ouch42.Inbound, last: int) -> ouch50.Inbound:
    if isinstance(m, ouch42.CancelOrder):
        return ouch50.CancelOrder(int(m.token) + 1, m.shares)
    assert isinstance(m, ouch42.EnterOrder)
    number = last if m.token == LAST_TOKEN else int(m.token)
    return ouch50.EnterOrder(
        number + 1, m.side, m.shares, m.stock, m.price, "0" if m.time_in_force else "3", m.display,
        m.capacity, m.iso, m.cross_type, m.token,
    )  # fmt: skip
