"""Other venues' quotes, which follow the market makers'."""

from random import Random
from typing import final

from ...engine.engine import Engine
from ...engine.equities.stock import Stock
from ...engine.prices import MAX_PRICE
from ...engine.side import BUY, SELL, Side
from ...engine.venue import AwayQuote
from .makers import Makers
from .profile import TraderProfile

_MOST_BEHIND = 8  # Half spreads.


@final
class AwayQuotes:
    """Away quotes that join Nasdaq's quote or stand behind it.

    A better one would stop an order that cannot be routed from trading here at all (Rule 611).
    """

    def __init__(
        self, engine: Engine, stock: Stock, makers: Makers, profile: TraderProfile, random: Random
    ) -> None:
        self._engine = engine
        self._stock = stock
        self._makers = makers
        self._profile = profile
        self._random = random
        quotes = [stock.away_quote(venue) for venue in profile.venues]
        self._lit = [quote for quote in quotes if quote.venue.protected]
        self._dark = [quote for quote in quotes if quote.venue.midpoint]

    def follow(self) -> None:
        symbol = self._stock.listing.symbol
        for quote in self._lit:
            if self._stock.halt is not None:
                if quote.bid.price or quote.offer.price:
                    self._engine.quote(symbol, quote.venue.name, 0, 0, 0, 0)
            elif self._is_stale(quote, BUY) or self._is_stale(quote, SELL):
                self._engine.quote(symbol, quote.venue.name, *self._draw(BUY), *self._draw(SELL))

    def add_midpoint(self, side: Side, shares: int) -> None:
        for quote in self._dark:
            if quote.side(side).hidden < 10 * self._profile.shares:
                symbol = self._stock.listing.symbol
                self._engine.add_midpoint_liquidity(symbol, quote.venue.name, side, shares)

    def _is_stale(self, quote: AwayQuote, side: Side) -> bool:
        behind = (self._makers.best(side) - quote.side(side).price) * side.sign
        return not 0 <= behind <= _MOST_BEHIND * self._makers.half_spread

    def _draw(self, side: Side) -> tuple[int, int]:
        behind = int(self._random.random() * 4) * self._makers.half_spread
        price = side.round_worse(
            min(max(self._makers.best(side) - side.sign * behind, 1), MAX_PRICE)
        )
        locked = self._stock.side(side.opposite).shown
        if locked and side.reaches(price, locked):  # Rule 610(d).
            price = min(side.one_tick_worse(locked), MAX_PRICE)
        return price, self._stock.listing.round_lot * (1 + int(self._random.random() * 5))
