"""The options market's timetable: Chapter VI, Section 2."""

from functools import partial
from typing import Final, final

from .. import lifecycle
from ..market import Market
from ..times import MARKET_OPEN_NS, MINUTE, SECOND
from . import opening, reasons
from .admission import FIRST_ORDER_NS
from .feed import OptionsEvent, OptionsFeed
from .instructions import Lifetime
from .opening_price import Auction
from .series import Series

_FIRST_INDICATOR_NS: Final = MARKET_OPEN_NS - 5 * MINUTE
_INDICATOR_INTERVAL_NS: Final = 5 * SECOND


@final
class TradingDay:
    def __init__(self, market: Market, feed: OptionsFeed, series: dict[str, Series]) -> None:
        self._market = market
        self._feed = feed
        self._series = series
        self._unopened: dict[Series, None] = {}
        self._indicating = False
        self.started = False
        self.phase = OptionsEvent.START_OF_MESSAGES
        feed.system_event(market.now_ns, self.phase)

    def start(self) -> None:
        """Schedules the day. What is already past is announced at once, without its crosses."""
        market, close_ns = self._market, self._market.settings.close_ns
        self.started = True
        for time_ns, event in (
            (FIRST_ORDER_NS, OptionsEvent.START_OF_SYSTEM_HOURS),
            (MARKET_OPEN_NS, OptionsEvent.START_OF_OPENING_PROCESS),
            (close_ns, OptionsEvent.END_OF_NORMAL_HOURS),
            (close_ns + 15 * MINUTE, OptionsEvent.END_OF_LATE_HOURS),
            (close_ns + 75 * MINUTE, OptionsEvent.END_OF_SYSTEM_HOURS),
            (close_ns + 80 * MINUTE, OptionsEvent.END_OF_MESSAGES),
        ):
            if time_ns > market.now_ns:
                market.wheel.set(time_ns, partial(self._reach, event))
            else:
                self._announce(event)
        if market.now_ns < opening.OPENS_ANYWAY_NS:
            market.wheel.set(opening.OPENS_ANYWAY_NS, self._open_the_rest)
        for series in self._series.values():
            self.join(series)

    def join(self, series: Series) -> None:
        """Brings a new series into the day. Inside its hours it is already open."""
        series.closed = self._is_over(series)
        if self.phase >= OptionsEvent.START_OF_OPENING_PROCESS and opening.may_open(series):
            opening.declare_open(series)
        else:
            self.await_opening(series)

    def await_opening(self, series: Series) -> None:
        """Its indicator goes out every five seconds from 09:25, until it opens or closes."""
        self._unopened[series] = None
        if not self._indicating:
            self._schedule_indicators()

    def _schedule_indicators(self) -> None:
        due_ns = (self._market.now_ns // _INDICATOR_INTERVAL_NS + 1) * _INDICATOR_INTERVAL_NS
        self._market.wheel.set(max(due_ns, _FIRST_INDICATOR_NS), self._indicate)
        self._indicating = True

    def _indicate(self) -> None:
        self._indicating = False
        for series in list(self._unopened):
            if series.is_open or series.closed:
                del self._unopened[series]
            else:
                opening.indicate(series, Auction(series).indicator())
        if self._unopened:
            self._schedule_indicators()

    def _open_the_rest(self) -> None:
        for series in self._unopened:
            series.run_to_completion(series, None)

    def _is_over(self, series: Series) -> bool:
        if series.listing.late_close:
            return self.phase >= OptionsEvent.END_OF_LATE_HOURS
        return self.phase >= OptionsEvent.END_OF_NORMAL_HOURS

    def _announce(self, event: OptionsEvent) -> None:
        self.phase = event
        self._feed.system_event(self._market.now_ns, event)

    def _reach(self, event: OptionsEvent) -> None:
        self._announce(event)
        for series in self._series.values():
            if event is OptionsEvent.START_OF_OPENING_PROCESS:
                opening.open_if_ready(series)
                opening.cancel_unmarketable(series)
                series.run_to_completion(series, None)
            elif self._is_over(series) and not series.closed:
                _close(series)


def _close(series: Series) -> None:
    series.closed = True
    for working in list(series.working.values()):
        if working.instructions.lifetime is not Lifetime.GTC:
            lifecycle.cancel(series, working.order, reasons.EXPIRED)
    opening.suspend(series)
