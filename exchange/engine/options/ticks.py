"""The three schedules of minimum price variations, Chapter VI, Section 5. They bind display."""

from typing import Final, final

from ..prices import CENT, DOLLAR, MAX_PRICE
from ..side import BUY, Side

_BREAK: Final = 3 * DOLLAR


@final
class Ticks:
    def __init__(self, name: str, below_break: int, from_break: int) -> None:
        self.name = name
        self.below_break = below_break
        self.from_break = from_break

    def displayed(self, side: Side, price: int) -> int:
        """The price on a tick: a buy rounds down and a sell up. Zero if that leaves none."""
        tick = self.below_break if price < _BREAK else self.from_break
        shown = price - price % tick if side is BUY else price + -price % tick
        return shown if shown <= MAX_PRICE else 0

    def one_worse(self, side: Side, price: int) -> int:
        return self.displayed(side, price - side.sign)


TICKS: Final = {
    ticks.name: ticks
    for ticks in (
        Ticks("standard", 5 * CENT, 10 * CENT),
        Ticks("penny", CENT, 5 * CENT),
        Ticks("all-penny", CENT, CENT),
    )
}
