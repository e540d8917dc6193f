"""Market-wide circuit breakers: Rule 4121."""

from functools import partial
from typing import Final, final

from ...events import ActionReason, SystemEvent, TradingState
from ...market import Market
from ...prices import CENT
from ...times import MINUTE
from ..stock import Stock
from . import halts, reopening

_DECLINES: Final = (7, 13, 20)
_REASONS: Final = (
    ActionReason.CIRCUIT_BREAKER_1,
    ActionReason.CIRCUIT_BREAKER_2,
    ActionReason.CIRCUIT_BREAKER_3,
)


@final
class CircuitBreaker:
    def __init__(self, market: Market, stocks: list[Stock]) -> None:
        self.market = market
        self.stocks = stocks
        self.breached = 0

    def levels(self) -> list[int]:
        close = self.market.settings.index_close
        return [(close * (100 - fall) + 50 * CENT) // (100 * CENT) * CENT for fall in _DECLINES]

    def announce_levels(self) -> None:
        if self.market.settings.index_close:
            first, second, third = self.levels()
            self.market.feed.circuit_breaker_levels(self.market.now_ns, first, second, third)

    def index(self, value: int) -> None:
        market = self.market
        if not market.settings.index_close:
            raise ValueError("circuit breakers need the index's previous close: set index-close")
        level = len([line for line in self.levels() if value <= line])
        too_late = level < 3 and market.now_ns > market.settings.close_ns - 35 * MINUTE
        if level <= self.breached or too_late:
            return
        if market.phase is SystemEvent.START_OF_MARKET_HOURS:
            self.breached = level
            market.halted_until_ns = market.now_ns + 15 * MINUTE
            market.feed.circuit_breaker(market.now_ns, level)
            for stock in self.stocks:
                self._halt(stock, level)

    def _halt(self, stock: Stock, level: int) -> None:
        own_reason = stock.halt is not None and stock.halt.reason in (
            ActionReason.NEWS_PENDING,
            ActionReason.IPO_NOT_YET_TRADING,
        )
        if own_reason and level < 3:
            return
        halted = halts.halt(stock, TradingState.HALTED, _REASONS[level - 1])
        if level < 3:  # Fifteen minutes, of which the last five are for quoting.
            reason = ActionReason.CIRCUIT_BREAKER_RESUMPTION
            release = partial(reopening.release, stock, halted, reason)
            halted.timer = stock.set_timer(self.market.now_ns + 10 * MINUTE, release)
        stock.run_to_completion()
