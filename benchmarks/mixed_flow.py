"""The plain flow, with a third of its orders made special and an away quote that keeps moving."""

from collections import Counter
from random import Random
from typing import NamedTuple

from benchmarks.flow import ADD, MIDDLE, TAKE, TICK, Flow
from benchmarks.measure import Plan

QUOTE_EVERY = 20  # Operations.
PLAIN, MIDPOINT_PEG, PRIMARY_PEG, HIDDEN, RESERVE, POST_ONLY = range(6)
_SPECIAL = [MIDPOINT_PEG, PRIMARY_PEG, *[HIDDEN, RESERVE, POST_ONLY] * 2]
_PEG_ROOM = 25 * TICK  # So that no peg is held still by its limit.


class Mixed(NamedTuple):
    kind: int
    name: int
    buy: bool
    shares: int
    price: int
    style: int


class Turn(NamedTuple):
    """An away quote, which is zeros in the plain flow, and the operations that follow it."""

    bid: int
    offer: int
    operations: list[Mixed]


def turns(plan: Plan, flow: Flow, mixed: bool) -> list[Turn]:
    random, found, ticks = Random(plan.seed), [], [2, 2]
    kinds = Counter(operation.kind for operation in flow.operations)
    share = (kinds[ADD] + kinds[TAKE]) / kinds[ADD] / 3  # Only those that rest are made special.
    for start in range(0, len(flow.operations), QUOTE_EVERY):
        operations = []
        for kind, name, buy, shares, price in flow.operations[start : start + QUOTE_EVERY]:
            special = mixed and kind == ADD and random.random() < share
            style = random.choice(_SPECIAL) if special else PLAIN
            if style in (MIDPOINT_PEG, PRIMARY_PEG):
                price = MIDDLE + (_PEG_ROOM if buy else -_PEG_ROOM)
            shares += 100 * (style == RESERVE)
            operations.append(Mixed(kind, name, buy, shares, price, style))
        side = random.randrange(2)
        ticks[side] = random.choice([one for one in (1, 2, 3) if one != ticks[side]])
        quote = (MIDDLE - ticks[0] * TICK, MIDDLE + ticks[1] * TICK) if mixed else (0, 0)
        found.append(Turn(*quote, operations))
    return found
