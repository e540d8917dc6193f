"""The options market's interface, beside `Engine` and on the same `Market`.

The clock, ports, venues, routing tables and settings are the Engine's. An order's faults are
reported to its port. Any other input that cannot be used raises ValueError, and changes nothing.
"""

from typing import Final, final

from .. import lifecycle
from ..cause import Reason
from ..market import Market
from ..order import Order
from ..prices import CENT, format_price
from ..reasons import USER
from ..terms import State
from ..venue import AwayQuote
from . import admission, amend, opening, reasons
from .completion import run_to_completion
from .feed import OptionsEvent, OptionsFeed
from .instructions import NO_INSTRUCTIONS, Instructions
from .listing import ALLOCATIONS, SeriesListing
from .opening_price import Auction
from .routing import end_timers
from .series import Series
from .ticks import TICKS
from .trading_day import TradingDay
from .working_order import WorkingOrder

MAX_SERIES: Final = 100_000


@final
class OptionsMarket:
    """The options market. Make it on `engine.market`, list series, and `start` it second."""

    def __init__(self, market: Market, feed: OptionsFeed) -> None:
        self.market = market
        self.series: dict[str, Series] = {}
        self.listings: list[SeriesListing] = []  # By option ID, less one.
        self._feed = feed
        self._day = TradingDay(market, feed, self.series)

    @property
    def phase(self) -> OptionsEvent:
        return self._day.phase

    def list_series(self, listing: SeriesListing) -> None:
        if listing.symbol in self.series:
            raise ValueError(f"{listing.symbol} is already listed")
        if len(self.series) == MAX_SERIES:
            raise ValueError(f"at most {MAX_SERIES:,} series can be listed")
        if listing.ticks not in TICKS:
            raise ValueError(f"the tick schedule is one of {', '.join(TICKS)}")
        if listing.allocation not in ALLOCATIONS:
            raise ValueError(f"the allocation is one of {', '.join(ALLOCATIONS)}")
        check_cents(listing.previous_close)
        self.listings.append(listing)
        listing.option_id = len(self.listings)
        series = self.series[listing.symbol] = Series(
            self.market, self._feed, listing, run_to_completion, end_timers
        )
        self._feed.listed(self.market.now_ns, listing)
        self._feed.trading_action(self.market.now_ns, listing, False)
        if self._day.started:
            self._day.join(series)

    def start(self) -> None:
        """Announces the part of the day that has passed, and schedules the rest."""
        self._day.start()

    def enter(self, order: Order, instructions: Instructions = NO_INSTRUCTIONS) -> None:
        """Enters an order. `order.symbol` names the series, and a market order has no limit."""
        series = self.series.get(order.symbol)
        if series is None:
            lifecycle.reject(self.market, order, reasons.UNKNOWN_SERIES)
            return
        working = WorkingOrder(order, instructions, series.rules)
        if (reason := admission.refusal(series, working)) is not None:
            lifecycle.reject(self.market, order, reason)
        else:
            amend.enter(series, working)
            run_to_completion(series, None)

    def reject(self, order: Order, instructions: Instructions, otherwise: Reason) -> bool:
        """Rejects a new order, by a rule if one refuses it. Says whether the order was valid."""
        reason: Reason | None = reasons.UNKNOWN_SERIES
        if (series := self.series.get(order.symbol)) is not None:
            reason = admission.refusal(series, WorkingOrder(order, instructions, series.rules))
        lifecycle.reject(self.market, order, reason or otherwise)
        return reason is None

    def cancel(self, order: Order, leave: int = 0, reason: Reason = USER) -> None:
        """Reduces the open size to `leave`. A cancel that would change nothing is ignored."""
        if order.state is State.LIVE and 0 <= leave < order.open:
            series = self.series[order.symbol]
            lifecycle.cancel(series, order, reason, leave)
            run_to_completion(series, None)

    def replace(
        self, previous: Order, order: Order, instructions: Instructions | None = None
    ) -> None:
        """Replaces a live order, by default with the old instructions. 0 open means all spent."""
        if previous.state is State.LIVE:
            series = self.series[previous.symbol]
            old = series.working[previous]
            amend.replace(
                series, old, WorkingOrder(order, instructions or old.instructions, series.rules)
            )
            run_to_completion(series, None)

    def quote(
        self, symbol: str, venue: str, bid: int, bid_shares: int, offer: int, offer_shares: int
    ) -> None:
        """Replaces an away venue's quote. A side with no price or no contracts is empty."""
        series = self._series(symbol)
        quote = series.quotes.get(venue) or AwayQuote(self.market.venue(venue))
        check_cents(bid)
        check_cents(offer)
        quote.set(bid, bid_shares, offer, offer_shares)
        series.quotes[venue] = quote
        series.read_quotes(quote)
        run_to_completion(series, None)

    def halt(self, symbol: str) -> None:
        """Halts a series, until `release` or `resume`."""
        series = self._series(symbol)
        if series.halted:
            raise ValueError(f"{symbol} is already halted")
        self._set_halted(series, True)
        opening.suspend(series)
        self._day.await_opening(series)

    def release(self, symbol: str) -> None:
        """Ends a halt. The series opens once the conditions of the Opening Process are met."""
        series = self._series(symbol)
        if not series.halted:
            raise ValueError(f"{symbol} is not halted")
        self._set_halted(series, False)
        run_to_completion(series, None)

    def resume(self, symbol: str) -> None:
        """Ends any halt, and within the series' hours opens it at once, whatever the quotes."""
        series = self._series(symbol)
        if series.halted:
            self._set_halted(series, False)
        elif not opening.may_open(series):
            raise ValueError(f"{symbol} is not halted")
        if opening.may_open(series):
            opening.run(series, Auction(series))
        run_to_completion(series, None)

    def _set_halted(self, series: Series, halted: bool) -> None:
        series.halted = halted
        self._feed.trading_action(self.market.now_ns, series.listing, halted)

    def _series(self, symbol: str) -> Series:
        if symbol not in self.series:
            raise ValueError(f"there is no series {symbol}")
        return self.series[symbol]


def check_cents(price: int) -> None:
    if price % CENT:
        raise ValueError(f"{format_price(price)} is not an options price: those are in whole cents")
