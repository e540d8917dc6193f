"""The whole exchange: OUCH 4.2 in over TCP, and OUCH and multicast ITCH out."""

import asyncio
from collections.abc import Callable, Iterable, Iterator
from typing import Any

from bellcross.clients import Feed
from bellcross.protocol import itch50, ouch42
from bellcross.protocol.layout import Codec
from benchmarks.flow import ADD, CANCEL, SYMBOL, Flow, Operation, paired
from benchmarks.liquibook_book import run_liquibook
from benchmarks.measure import Disagreement, Plan, Ratio, Sample, compare
from benchmarks.served import PATIENCE_S, exchange_bytes, packets_of, served

# The answer to one more order, in another stock, shows that all before it are done.
LAST_TOKEN = "THE-LAST-ORDER"
LAST_SYMBOL = "ZVZZT"


def run(plan: Plan) -> Iterator[Ratio]:
    flow = Flow(plan)
    packets = packets_of(ouch_messages(flow))
    yield compare(
        plan,
        "OUCH 4.2 over TCP with the feed on, against liquibook in process",
        "operations a second",
        lambda: run_exchange(plan.operations, packets),
        lambda: run_liquibook(flow),
    )


def ouch_messages(flow: Flow) -> list[ouch42.Inbound]:
    return [*map(ouch_message, flow.operations), last_order(LAST_TOKEN)]


def ouch_packets(operations: Iterable[Operation], last_token: str) -> bytes:
    return packets_of(map(ouch_message, operations)) + packets_of([last_order(last_token)])


def last_order(token: str) -> ouch42.Inbound:
    return _enter(token, LAST_SYMBOL, Operation(ADD, 0, True, 100, 100_000))


def ouch_message(operation: Operation, symbol: str = SYMBOL) -> ouch42.Inbound:
    if operation.kind == CANCEL:
        return ouch42.CancelOrder(str(operation.name), 0)
    return _enter(str(operation.name), symbol, operation)


def _enter(token: str, symbol: str, operation: Operation) -> ouch42.Inbound:
    kind, _, buy, shares, price = operation
    lifetime = ouch42.MARKET_HOURS if kind == ADD else ouch42.IMMEDIATE_OR_CANCEL
    side = "B" if buy else "S"
    return ouch42.EnterOrder(
        token, side, shares, symbol, price, lifetime, "", "Y", "A", "N", 0, "N"
    )


def run_exchange(
    operations: int,
    packets: bytes,
    service: str = "ouch42",
    codec: Codec[Any] = ouch42.outbound,
    config: str = "ci",
    name: Callable[[Any], int] = lambda executed: int(executed.token),
) -> Sample:
    with served(config) as addresses:
        seconds, answers = exchange_bytes(addresses[service], packets, LAST_TOKEN.encode())
        published = asyncio.run(_published_fills(addresses["itch"]))
    reports = (codec.decode(answer) for answer in answers if answer[codec.type_at] == ord("E"))
    executions = [(name(one), *_lot(one)) for one in reports]
    fills = paired(executions)
    if published != [fill.shares for fill in fills]:
        raise Disagreement("the feed does not have the fills that the port reported")
    return Sample(operations / seconds, fills)


def _lot(executed: Any) -> tuple[int, int]:
    if hasattr(executed, "quantity"):  # OUCH 5.0's names.
        return executed.quantity, executed.price
    return executed.executed_shares, executed.execution_price


async def _published_fills(address: str) -> list[int]:
    shares = []
    async with asyncio.timeout(PATIENCE_S), Feed.tcp(address) as feed:
        async for message in feed:
            if isinstance(message, itch50.OrderExecuted):
                shares.append(message.executed_shares)
            elif isinstance(message, itch50.AddOrder) and message.stock == LAST_SYMBOL:
                break
    return shares
