"""The price of an Opening Cross: Chapter VI, Section 8(b)."""

from bisect import bisect_right
from itertools import accumulate
from typing import final

from ..events import Indicator, direction_of
from ..prices import CENT, MAX_PRICE
from ..side import BUY, SELL, Side
from ..terms import Cross
from .series import Series
from .working_order import Phase, WorkingOrder


def queued(series: Series, side: Side) -> list[WorkingOrder]:
    """One side's queued orders: market orders, then by price, then by time."""
    found = [
        one
        for one in series.working.values()
        if one.phase is Phase.QUEUED and one.order.side is side
    ]
    found.sort(key=lambda one: (-one.reach * side.sign, one.order.stamp))
    return found


@final
class Interest:
    """One side's orders that take part in the cross. It holds only until they next change."""

    def __init__(self, series: Series, side: Side) -> None:
        self.side = side
        self._series = series
        self._queued = series.side(side).queued
        self._keys: list[int] = []
        self._totals: list[int] = []

    @property
    def orders(self) -> list[WorkingOrder]:
        """The orders, in priority order."""
        return [one for one in queued(self._series, self.side) if one.joins_cross]

    @property
    def limits(self) -> list[int]:
        return self._queued.limits.prices

    @property
    def reach(self) -> int:
        """How far the first order reaches. Zero if there is none."""
        side = self.side
        return side.unlimited if self._queued.at_market else self._queued.limits.best(side)

    def at(self, price: int) -> int:
        """The contracts that are willing to trade at a price."""
        self._add_up()
        return self._totals[bisect_right(self._keys, self.side.beyond(0, price))]

    def limit_after(self, contracts: int) -> int:
        """The limit of the order that holds the next contract. Zero if there is none."""
        self._add_up()
        index = bisect_right(self._totals, contracts) - 1
        return abs(self._keys[index]) if 0 <= index < len(self._keys) else 0

    def quoted(self) -> int:
        """The best quote: a market maker's resting order that does not route."""
        return self._queued.quotes.best(self.side)

    def _add_up(self) -> None:
        """Totals the contracts by price, only when needed: most inputs ask for no price."""
        if not self._totals:
            prices = self.limits[::-1] if self.side is BUY else self.limits
            contracts = [self._queued.limits.contracts[price] for price in prices]
            self._keys = [self.side.beyond(0, price) for price in prices]
            self._totals = list(accumulate(contracts, initial=self._queued.at_market))


@final
class Auction:
    """The series' queued orders, and the quotes that bound their cross."""

    def __init__(self, series: Series) -> None:
        settings = series.market.settings
        away_bid, away_offer = series.buy.away_price, series.sell.away_price
        self.series = series
        self.buys = Interest(series, BUY)
        self.sells = Interest(series, SELL)
        self.bid = BUY.best(away_bid, self.buys.quoted())
        self.offer = SELL.best(away_offer, self.sells.quoted())
        if 0 < self.offer < self.bid:  # Quotes that cross say nothing of the price.
            self.bid, self.offer = away_bid, away_offer
        self.valid_width = self.offer > 0 and 0 <= self.offer - self.bid <= settings.valid_width
        self.low, self.high = away_bid, away_offer
        if self.valid_width:
            self.low = max(away_bid, self.bid - settings.defined_range, CENT)
            self.high = min(away_offer or MAX_PRICE, self.offer + settings.defined_range)

    @property
    def could_trade(self) -> bool:
        return 0 < self.sells.reach <= self.buys.reach

    def indicator(self) -> Indicator:
        cross = Cross.HALT if self.series.has_opened else Cross.OPENING
        price = self._price()
        if not price:
            return Indicator(cross)
        buys, sells = self.buys.at(price), self.sells.at(price)
        left = buys - sells
        return Indicator(cross, min(buys, sells), abs(left), direction_of(left), price)

    def _price(self) -> int:
        """The price that trades the most contracts. Of several, the one an imbalance pushes to."""
        if not self.could_trade:
            return 0
        prices = {self.low, self.high, *self.buys.limits, *self.sells.limits}
        volumes = {
            price: min(self.buys.at(price), self.sells.at(price))
            for price in (prices - {0} or {self.series.last_price})
            if price and self.low <= price <= (self.high or MAX_PRICE)
        }
        most = max(volumes.values(), default=0)
        if not most:
            return 0
        best = [price for price, volume in volumes.items() if volume == most]
        lowest, highest = min(best), max(best)
        if self.buys.at(highest) > most:
            return highest
        if self.sells.at(lowest) > most:
            return lowest
        price = self._midpoint(max(lowest, self.bid), SELL.best(highest, self.offer))
        # No order that is left out may be priced through the cross.
        lowest = max(lowest, self.buys.limit_after(most))
        highest = SELL.best(highest, self.sells.limit_after(most))
        return min(max(price, lowest), highest)

    def _midpoint(self, low: int, high: int) -> int:
        """The midpoint, rounded to the cent towards the last trade, or up if there is none."""
        middle = (low + high) // 2
        down = middle - middle % CENT
        return down if 0 < self.series.last_price < middle else middle + -middle % CENT
