"""One options series: its state, and how its book and feed change. The rules are beside it."""

from __future__ import annotations

from collections import OrderedDict
from collections.abc import Callable
from typing import final

from ..book import BookSide
from ..events import Indicator, TradingState
from ..instrument import Instrument, PendingChange
from ..market import Market
from ..order import BookEntry, Order
from ..side import BUY, SELL, Side
from ..venue import AwayQuote
from . import reasons
from .depth import Depth
from .feed import OptionsFeed
from .followers import Followers
from .listing import SeriesListing
from .queued import QueuedTotals
from .rules import RULES, Rules
from .ticks import TICKS
from .working_order import Phase, WorkingOrder


@final
class SeriesSide:
    def __init__(self, listing: SeriesListing, side: Side) -> None:
        self.side = side
        self.book = BookSide(side)
        self.away_price = 0  # This side of the ABBO.
        self.depth = Depth(listing, side)
        self.followers = Followers(side)
        self.queued = QueuedTotals()
        # Under a timer, in the order set. A plain dict is slow to find its first after removals.
        self.timed: OrderedDict[WorkingOrder, None] = OrderedDict()
        self.all_or_none: dict[WorkingOrder, None] = {}
        self.away_when_tried = 0  # The contra away price at which those last failed to fill.

    @property
    def national(self) -> int:
        level = self.book.best_shown()
        return self.side.best(self.away_price, 0 if level is None else level.price)

    def changed(self, working: WorkingOrder) -> None:
        """Its entry on the book is new, smaller or gone."""
        self.depth.changed(working)
        self.followers.changed(working)

    def catch_up_if_stale(self) -> None:
        """Updates the indexes between inputs, so that no one input pays for a long run."""
        self.depth.catch_up_if_stale()
        self.followers.catch_up_if_stale()


@final
class Series(Instrument):
    def __init__(
        self,
        market: Market,
        feed: OptionsFeed,
        listing: SeriesListing,
        run_to_completion: Callable[[Series, WorkingOrder | None], None],
        on_timer: Callable[[Series, WorkingOrder], None],
    ) -> None:
        super().__init__(market)
        self.feed = feed
        self.listing = listing
        # Ends every input. It is given the order whose route has answered.
        self.run_to_completion = run_to_completion
        self.on_timer = on_timer  # Runs when an order's timer ends.
        self.ticks = TICKS[listing.ticks]
        self.buy = SeriesSide(listing, BUY)
        self.sell = SeriesSide(listing, SELL)
        self.quotes: dict[str, AwayQuote] = {}
        self.away_moved = False
        self.working: dict[Order, WorkingOrder] = {}
        self.is_open = False
        self.halted = False
        self.closed = False
        self.has_opened = False
        self.last_price = listing.previous_close
        self.auction = 0  # The number of the Opening Process under way.
        # The latest of each that was published.
        self.indicator: Indicator | None = None
        self.cross = (0, 0)  # Contracts and price.
        self.exposure: tuple[Side, int, int] | None = None

    @property
    def rules(self) -> Rules:
        return RULES[self.market.settings.options_rules]

    @property
    def state(self) -> TradingState:
        if self.halted:
            return TradingState.HALTED
        return TradingState.TRADING if self.is_open else TradingState.QUOTATION_ONLY

    def side(self, side: Side) -> SeriesSide:
        return self.buy if side is BUY else self.sell

    def contra(self, side: Side) -> SeriesSide:
        return self.sell if side is BUY else self.buy

    def read_quotes(self, changed: AwayQuote) -> None:
        """Works out the ABBO. What a route takes from a quote is learnt only with its answer."""
        self.feed.away_quote(self.market.now_ns, self.listing, changed)
        for own in (self.buy, self.sell):
            best = 0
            for quote in self.quotes.values():
                if quote.venue.protected:
                    best = own.side.best(best, quote.side(own.side).price)
            if best != own.away_price:
                own.away_price, self.away_moved = best, True

    def best_booked(self, own: SeriesSide) -> int:
        """The best price on the book that any order can trade at, displayed or not."""
        if own.all_or_none:
            return own.depth.best_divisible()
        entry = own.book.first()
        return 0 if entry is None else entry.ranked

    def trim(self, order: Order, leave: int) -> None:
        """Takes off the book and the feed any contracts beyond `leave`."""
        if order.entry is not None and order.entry.shares > leave:
            self.take_off(order, order.entry.shares - leave)

    def stop_timer(self, working: WorkingOrder) -> None:
        if working.timer is not None:
            self.market.wheel.cancel(working.timer)
            self.side(working.order.side).timed.pop(working, None)
            working.timer = None

    def withdraw(self, working: WorkingOrder) -> None:
        """Takes an order off the book, and out of all that would act on it there."""
        own = self.side(working.order.side)
        self.trim(working.order, 0)
        self.stop_timer(working)
        own.depth.forget(working)
        own.followers.forget(working)
        if working.phase is Phase.QUEUED:
            own.queued.count(working, 0)
        own.all_or_none.pop(working, None)

    def report_accepted(self, order: Order) -> None:
        booked = order.entry is not None
        order.shown = order.shown if booked else order.ranked  # Or it would pass for hidden.
        self.market.reports(order).accepted(self.market.wheel.now_ns, order, self.replacing)
        order.shown = order.shown if booked else 0

    def shrink(self, entry: BookEntry, shares: int) -> None:
        order, own = entry.order, self.side(entry.order.side)
        own.book.reduce(entry, shares)
        own.changed(self.working[order])
        if not entry.shares:
            order.entry = None
            order.ranked = order.shown = 0

    def publish_reduction(self, reference: int, shares: int) -> None:
        self.feed.reduced(self.market.wheel.now_ns, self.listing, reference, shares)

    def publish_delete(self, reference: int) -> None:
        self.feed.deleted(self.market.wheel.now_ns, self.listing, reference)

    def resize(self, order: Order, unfilled: int) -> None:
        if order.open:  # Or else `forget` follows.
            working = self.working[order]
            self.trim(order, working.tradable)
            if working.phase is Phase.QUEUED:
                self.side(order.side).queued.count(working, working.tradable)

    def forget(self, order: Order) -> None:
        working = self.working[order]
        self.withdraw(working)
        working.phase = Phase.DONE
        del self.working[order]

    def cancel_deferred(self, order: Order, change: PendingChange) -> None:
        """Stops the contracts that stayed from trading, and cuts down a waiting replacement."""
        working = self.working[order]
        working.cap = min(working.cap, change.cancel_to)
        change.replacement_total = min(change.replacement_total, change.cancel_to)
        self.trim(order, working.tradable)
        if not change.cancel_to:
            self.market.reports(order).cancel_pending(self.market.now_ns, order, reasons.AWAY)
