"""A book with any number of orders resting behind those that the flow works on."""

from collections.abc import Iterator
from random import Random

from benchmarks.flow import ADD, MIDDLE, TICK, Operation

_LEVELS = 5000
_NEAREST = 30  # Ticks from the middle, where the flow's own orders end.
_FIRST_NAME = 10**12


def resting(count: int, seed: int) -> Iterator[Operation]:
    random = Random(seed)
    for number in range(count):
        buy, ticks = number % 2 == 0, _NEAREST + random.randrange(_LEVELS)
        price = MIDDLE + ticks * (-TICK if buy else TICK)
        yield Operation(ADD, _FIRST_NAME + number, buy, 100 * random.randint(1, 5), price)
