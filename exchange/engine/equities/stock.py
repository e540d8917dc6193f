"""One stock: its state, and how its book and feed change. The rules are in the folders here."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable
from typing import Final, final

from .. import reasons
from ..events import ShortSaleTest, TradingState
from ..instrument import Instrument, PendingChange
from ..listing import Listing
from ..market import Market
from ..order import BookEntry, Order
from ..side import BUY, SELL, Side
from ..terms import OrderType
from ..timer_wheel import Timer
from ..venue import AwayQuote
from .market_state.auction_state import Auction, Bands, Halt
from .matching.followers import EVERYTHING, Followers
from .routing.routing_state import RoutingState
from .stock_side import StockSide


@final
class Stock(Instrument):
    def __init__(
        self,
        market: Market,
        listing: Listing,
        run_to_completion: Callable[[Stock], None],
        pause: Callable[[Stock, Side], None],
    ) -> None:
        """Takes two functions that use nearly every rule, so the rules need not import them."""
        super().__init__(market)
        self.listing: Final = listing
        self._run_to_completion = run_to_completion
        self._pause = pause
        self.buy: Final = StockSide(BUY)
        self.sell: Final = StockSide(SELL)
        self.buy.contra, self.sell.contra = self.sell, self.buy
        self.buy.melos.contra, self.sell.melos.contra = self.sell.melos, self.buy.melos
        self.sides = [self.buy, self.sell]  # Compiled, a loop over a new tuple is slow.
        self.bids: Final = self.buy.book
        self.offers: Final = self.sell.book
        self.away_quotes: dict[str, AwayQuote] = {}
        self.away_epoch = 1

        self.state = TradingState.TRADING
        self.in_market_hours = False  # From its Opening Cross to its Closing Cross, both included.
        self.short_sale_test = ShortSaleTest.OFF
        self.last_sale = 0
        self.last_sale_ns = 0
        self.traded_in_market_hours = False
        self.official_open = 0
        self.official_close = 0
        self.auction = Auction()
        self.bands: Final = Bands()
        self.halt: Halt | None = None

        self.held: dict[Order, None] = {}  # Off the book, waiting for a cross.
        self.followers: Final = Followers()
        self.expiries: dict[Order, Timer] = {}  # Of timed orders.
        # M-ELOs, until their holding periods end.
        self.holding: Final[dict[Order, Timer | None]] = {}
        self.routing_states: dict[Order, RoutingState] = {}  # Routed, or may route again.
        # All their routes have answered.
        self.returned: Final[list[tuple[Order, RoutingState]]] = []
        self.may_route = False  # An away quote has changed since resting orders were tested.
        # Reserve orders whose displayed entry has traded.
        self.depleted: Final[deque[Order]] = deque()
        self.unreviewed = 0  # The changes of `followers` that no review has yet seen.
        self.melos_may_match = False  # A change of the book alone could let some match.
        self.melo_midpoint = 0  # As it was when M-ELOs last followed it; below zero, unknown.
        self.melo_restricted = False  # The short sale test then forbade that price.
        # Rises when something off the book changes that a cross or an order's price depends on.
        self.changes = 0

    def side(self, side: Side) -> StockSide:
        return self.buy if side is BUY else self.sell

    @property
    def crossed(self) -> bool:
        return 0 < self.sell.national < self.buy.national

    @property
    def reference_price(self) -> int:
        return self.last_sale or self.listing.previous_close

    def review_everything(self) -> None:
        """Has every order reviewed, since bands, hours or the short sale test have changed."""
        self.unreviewed = EVERYTHING
        self.changes += 1

    def run_to_completion(self) -> None:
        """Finishes all that an input has set off."""
        self._run_to_completion(self)

    def pause(self, side: Side) -> None:
        self._pause(self, side)

    def to_completion(self, action: Callable[[], None]) -> Callable[[], None]:
        def act() -> None:
            action()
            self.run_to_completion()

        return act

    def set_timer(self, due_ns: int, action: Callable[[], None]) -> Timer:
        return self.market.wheel.set(due_ns, self.to_completion(action))

    def away_quote(self, venue: str) -> AwayQuote:
        if venue not in self.away_quotes:
            self.away_quotes[venue] = AwayQuote(self.market.venue(venue))
        return self.away_quotes[venue]

    def dependents(self) -> int:
        """How many orders a change in the market can set to work. Some are counted twice."""
        count = len(self.followers.orders) + len(self.depleted) + len(self.holding)
        return count + self.buy.dependents() + self.sell.dependents()

    def orders(self) -> list[Order]:
        """Every live order, oldest first."""
        listed = [*self.held, *self.followers.orders, *self.holding, *self.routing_states]
        for own in self.sides:
            listed += [*own.supplemental, *own.melos.orders]
        orders = [order for order in dict.fromkeys(listed) if order.entry is None]
        for own in self.sides:
            for entry in own.entries_across_levels():
                if entry is entry.order.entry:
                    orders.append(entry.order)
        orders.sort(key=lambda order: order.stamp)
        return orders

    def place(self, entry: BookEntry) -> None:
        """Puts an entry in its queue and on the feed. The caller links it to its order."""
        order, market = entry.order, self.market
        self.side(order.side).book.add(entry)
        if entry.shown and self.pending_delete:
            market.feed.replaced(market.wheel.now_ns, self.listing, self.pending_delete, entry)
            self.pending_delete = 0
        elif entry.shown:
            attribution = order.firm if order.attributes.attributed else ""
            market.feed.added(market.wheel.now_ns, self.listing, entry, attribution)

    def shrink(self, entry: BookEntry, shares: int) -> None:
        order = entry.order
        self.side(order.side).book.reduce(entry, shares)
        if entry.shares:
            return
        if order.entry is entry:
            order.entry = entry.sibling
            return
        for other in order.entries():
            if other.sibling is entry:
                other.sibling = entry.sibling

    def publish_reduction(self, reference: int, shares: int) -> None:
        self.market.feed.reduced(self.market.wheel.now_ns, self.listing, reference, shares)

    def publish_delete(self, reference: int) -> None:
        self.market.feed.deleted(self.market.wheel.now_ns, self.listing, reference)

    def resize(self, order: Order, unfilled: int) -> None:
        if unfilled:
            self.take_off(order, unfilled)
        if order.tracked and order.open:
            self.changes += 1
            if order.type is OrderType.MELO:
                self.side(order.side).melos.shrunk(order)  # Its minimum may have shrunk with it.

    def cancel_deferred(self, order: Order, change: PendingChange) -> None:
        reports, now_ns = self.market.reports(order), self.market.now_ns
        if change.cancel_to:
            reports.noted(now_ns, order, reasons.AWAY)
        else:
            reports.cancel_pending(now_ns, order, reasons.AWAY)

    def forget(self, order: Order) -> None:
        if self.expiries and order in self.expiries:
            self.market.wheel.cancel(self.expiries.pop(order))
        if order.tracked:
            self.untrack(order)

    def untrack(self, order: Order) -> None:
        """Drops an order from every collection but the book."""
        own = self.side(order.side)
        order.tracked = False
        self.changes += 1
        self.followers.discard(order)
        if self.held:
            self.held.pop(order, None)
        if self.routing_states:
            self.routing_states.pop(order, None)
        own.discretionary.discard(order)
        own.routable.discard(order)
        own.trade_now.discard(order)
        own.midpoint_trade_now.discard(order)
        if order.type is OrderType.SUPPLEMENTAL:
            own.supplemental.pop(order, None)
            own.supplemental_at_price.pop(order, None)
        elif order.type is OrderType.MELO:
            self.market.wheel.cancel(self.holding.pop(order, None))
            own.melos.discard(order)
        if self.halt is not None:
            self.halt.entered.pop(order, None)
