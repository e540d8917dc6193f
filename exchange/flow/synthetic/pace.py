"""The timing of traders' turns: in bursts, and most often near the open and the close."""

from random import Random
from typing import Final

from ...engine.times import MARKET_OPEN_NS, MINUTE

USUAL: Final = 10


def pace(now_ns: int, close_ns: int) -> int:
    """Returns how busy the market is, where `USUAL` is midday."""
    if now_ns < MARKET_OPEN_NS - 2 * MINUTE or now_ns >= close_ns:
        return 1
    if now_ns < MARKET_OPEN_NS + 5 * MINUTE or now_ns >= close_ns - 5 * MINUTE:
        return 60
    if now_ns < MARKET_OPEN_NS + 30 * MINUTE or now_ns >= close_ns - 15 * MINUTE:
        return 20
    return USUAL


def draw_gap_ns(random: Random, turns_per_minute: int) -> int:
    """Draws a gap at the usual pace, by products: a logarithm rounds differently by machine."""
    mean_ns = MINUTE // turns_per_minute
    mean_ns = mean_ns // 100 if random.random() < 0.5 else 2 * mean_ns  # A reaction, or news.
    return int(4 * random.random() * random.random() * mean_ns) + 1000
