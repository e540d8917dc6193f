"""The price of an Opening Cross: Chapter VI, Section 8(b)."""

from bisect import bisect_right
from itertools import accumulate
from typing import final

from exchange.engine.events import Direction, Indicator
from exchange.engine.options.instructions import Capacity
from exchange.engine.options.series import Series
from exchange.engine.options.working import Phase, Working
from exchange.engine.prices import CENT, MAX_PRICE
from exchange.engine.side import BUY, SELL, Side
from exchange.engine.terms import Cross


def queued(series: Series, side: Side) -> list[Working]:
    """Market orders, then by price, then by time."""
    found = [
        one
        for one in series.working.values()
        if one.phase is Phase.QUEUED and one.order.side is side
    ]
    found.sort(key=lambda one: (-one.reach * side.sign, one.order.stamp))
    return found


@final
class Interest:
    """One side's orders that take part in the cross, in priority order."""

    def __init__(self, series: Series, side: Side) -> None:
        self.side = side
        self.orders = [
            one
            for one in queued(series, side)
            if not (one.post_only or one.instructions.all_or_none)
        ]
        self._keys = [-one.reach * side.sign for one in self.orders]
        self._totals = [0, *accumulate([one.here for one in self.orders])]

    def at(self, price: int) -> int:
        """The contracts that are willing to trade at a price."""
        return self._totals[bisect_right(self._keys, -price * self.side.sign)]

    def limit_after(self, contracts: int) -> int:
        """The limit of the order that holds the next contract. Zero if there is none."""
        index = bisect_right(self._totals, contracts) - 1
        return self.orders[index].limit if index < len(self.orders) else 0

    def quoted(self) -> int:
        """The best quote: a market maker's resting order that does not route."""
        for one in self.orders:
            stays = not one.immediate and not one.routing.routes
            if one.capacity is Capacity.MARKET_MAKER and one.limit and stays:
                return one.limit
        return 0


@final
class Auction:
    """The series' queued orders, and the quotes that bound their cross."""

    def __init__(self, series: Series) -> None:
        settings, away_bid, away_offer = series.market.settings, series.buy.away, series.sell.away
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
        buys, sells = self.buys.orders, self.sells.orders
        return bool(buys and sells) and buys[0].reach >= sells[0].reach

    def indicator(self) -> Indicator:
        cross = Cross.HALT if self.series.has_opened else Cross.OPENING
        price = self._price()
        if not price:
            return Indicator(cross)
        buys, sells = self.buys.at(price), self.sells.at(price)
        direction = Direction.BUY if buys > sells else Direction.SELL
        if buys == sells:
            direction = Direction.NONE
        return Indicator(cross, min(buys, sells), abs(buys - sells), direction, price)

    def _price(self) -> int:
        """Most contracts first. Of several such prices, the one that an imbalance pushes to."""
        prices = {one.limit for one in self.buys.orders + self.sells.orders}
        prices |= {self.low, self.high}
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
        """To the cent, towards the last trade, or up if there is none."""
        middle = (low + high) // 2
        down = middle - middle % CENT
        return down if 0 < self.series.last_price < middle else middle + -middle % CENT
