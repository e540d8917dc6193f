"""The settings of one symbol's synthetic traders."""

from dataclasses import dataclass
from random import Random
from typing import Final, final

# In hundredths of the typical size.
_SIZES: Final = (1, 5, 10, 20, 30, 50, 75, *[100] * 9, 200, 200, 300, 500)


@final
@dataclass(frozen=True)
class TraderProfile:
    turns_per_minute: int = 30  # At midday. The open and the close are busier.
    volatility_bps: int = 120  # The fair value's standard deviation over Market Hours.
    spread_bps: int = 4
    levels: int = 5
    shares: int = 100  # The typical order.
    taker_percent: int = 12  # Of turns.
    midpoint_percent: int = 3
    auction_shares: int = 20_000
    venues: tuple[str, ...] = ()

    def draw_shares(self, random: Random) -> int:
        return max(self.shares * _SIZES[int(random.random() * len(_SIZES))] // 100, 1)
