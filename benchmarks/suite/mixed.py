"""Pegged, hidden, reserve and post-only orders under a moving away quote, against plain orders.

Both flows go as OUCH 5.0 bytes through the whole market, feed included, in this process.
"""

from collections.abc import Iterator
from contextlib import closing
from functools import partial
from time import perf_counter

from bellcross.exchange.config.file import load_config
from bellcross.exchange.core.core import Core
from bellcross.exchange.core.inputs import Login, Receive
from bellcross.exchange.engine.times import HOUR
from bellcross.protocol import ouch50
from bellcross.protocol.appendage import Options, Tag
from benchmarks import mixed_flow as styles
from benchmarks.flow import ADD, CANCEL, SYMBOL, Flow
from benchmarks.measure import Disagreement, Plan, Ratio, Sample, compare
from benchmarks.mixed_flow import Mixed, turns
from benchmarks.served import packets_of

_STYLES: dict[int, tuple[str, Options]] = {
    styles.PLAIN: ("Y", {}),
    styles.MIDPOINT_PEG: ("N", {Tag.PRICE_TYPE: "M"}),
    styles.PRIMARY_PEG: ("Y", {Tag.PRICE_TYPE: "R"}),
    styles.HIDDEN: ("N", {}),
    styles.RESERVE: ("Y", {Tag.MAX_FLOOR: 100}),
    styles.POST_ONLY: ("Y", {Tag.POST_ONLY: "P"}),
}
_NOW_NS = 10 * HOUR
_Script = list[tuple[int, int, bytes]]


def run(plan: Plan) -> Iterator[Ratio]:
    flow = Flow(plan)
    mixed, plain = (script(plan, flow, mixed) for mixed in (True, False))
    orders = sum(operation.kind != CANCEL for operation in flow.operations)
    yield compare(
        plan,
        "A third of the orders special, and an away quote every "
        f"{styles.QUOTE_EVERY} operations, against the plain flow",
        "operations a second",
        partial(play, plan, mixed, orders),
        partial(play, plan, plain, orders),
    )


def script(plan: Plan, flow: Flow, mixed: bool) -> _Script:
    return [
        (bid, offer, packets_of(map(_message, operations)))
        for bid, offer, operations in turns(plan, flow, mixed)
    ]


def _message(operation: Mixed) -> ouch50.Inbound:
    kind, name, buy, shares, price, style = operation
    if kind == CANCEL:
        return ouch50.CancelOrder(name + 1, 0)
    display, options = _STYLES[style]
    side, lifetime = "B" if buy else "S", "0" if kind == ADD else "3"
    return ouch50.EnterOrder(
        name + 1, side, shares, SYMBOL, price, lifetime, display, "A", "N", "N", "", options
    )


def play(plan: Plan, turns: _Script, orders: int) -> Sample:
    with closing(Core(load_config("ci"), _NOW_NS)) as core:
        core.step(_NOW_NS, Login("ouch50", "BENCH"))
        account = core.accounts["ouch50", "BENCH"]
        start = perf_counter()
        for bid, offer, packets in turns:
            if bid:
                core.engine.quote(SYMBOL, "ARCA", bid, 500, offer, 500)
            core.step(_NOW_NS, Receive(account, packets))
            core.flush()
        seconds = perf_counter() - start
        accepted = _count(account.stream.read(0, account.stream.size), b"A")
    if accepted != orders:
        raise Disagreement(f"only {accepted} of {orders} orders were accepted")
    return Sample(plan.operations / seconds, accepted)


def _count(packets: bytes, kind: bytes) -> int:
    at = count = 0
    while at < len(packets):
        count += packets[at + 3] == kind[0]
        at += 2 + int.from_bytes(packets[at : at + 2])
    return count
