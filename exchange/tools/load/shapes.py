"""Every order that a load can send, packed before it starts."""

from dataclasses import dataclass

from ...engine.prices import CENT
from .wire import Templates, Wire

_LEVELS = 4  # On each side of a symbol's price.
_REACH = 2  # Of those, how many a taking order can trade with.
_LOTS = (1, 3)


@dataclass(slots=True, eq=False)
class Shape:
    shares: int
    templates: Templates
    moved: "Shape | None" = None  # What a replace makes of it.


def shapes(wire: Wire) -> tuple[list[Shape], list[Shape]]:
    """Returns the orders that rest, and the orders that take liquidity."""
    # Every options series can show a multiple of ten cents.
    lot, tick = (1, 10 * CENT) if wire.dialect.trades_options else (100, CENT)
    resting: list[Shape] = []
    taking: list[Shape] = []
    for symbol, price in wire.plan.symbols.items():
        middle = price - price % tick
        for side, away in (("buy", -tick), ("sell", tick)):
            for shares in (lots * lot for lots in _LOTS):
                ladder = [
                    Shape(shares, wire.templates(side, symbol, shares, middle + n * away, False))
                    for n in range(1, _LEVELS + 1)
                ]
                for level, shape in enumerate(ladder):
                    shape.moved = ladder[level - 1]
                resting += ladder
                through = middle - _REACH * away
                taking.append(Shape(shares, wire.templates(side, symbol, shares, through, True)))
    return resting, taking
