"""A stock's fair value: a random walk that no order can move."""

from math import isqrt
from random import Random
from typing import Final, final

from ...engine.prices import MAX_PRICE
from ...engine.times import MILLISECOND

_FINE: Final = 1_000_000  # Steps far below a tick must still add up.
_ROOT_OF_DAY_MS: Final = isqrt(390 * 60 * 1000)
_DIE: Final = 1000
_DEVIATION: Final = 408  # Of the difference between two throws of the die.


@final
class FairValue:
    def __init__(self, price: int, volatility_bps: int, random: Random) -> None:
        self.price = price
        self._fine = price * _FINE
        self._volatility_bps = volatility_bps
        self._random = random

    def walk(self, passed_ns: int) -> None:
        throw = int(self._random.random() * _DIE) - int(self._random.random() * _DIE)
        scale = self._fine * self._volatility_bps * isqrt(passed_ns // MILLISECOND)
        step = scale * throw // (10_000 * _ROOT_OF_DAY_MS * _DEVIATION)
        self._fine = min(max(self._fine + step, 10 * _FINE), MAX_PRICE * _FINE)
        self.price = self._fine // _FINE
