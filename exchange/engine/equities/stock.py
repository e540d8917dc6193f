"""The state of one stock. The rules that act on it are the modules beside this one."""

from __future__ import annotations

from collections import OrderedDict, deque
from collections.abc import Callable
from typing import final

from ..book import BookSide
from ..events import ShortSaleTest, TradingState
from ..listing import Listing
from ..market import Market
from ..order import Order
from ..order_heap import OrderHeap
from ..side import BUY, SELL, Side
from ..timer_wheel import Timer
from ..venue import AwayQuote
from .market_state.auction_state import Auction, Bands, Halt
from .matching.followers import EVERYTHING, Followers
from .matching.reach_index import ReachIndex
from .order_types.melo_queue import MeloQueue
from .routing.routing_state import RoutingState


@final
class StockSide:
    """One side's book and best prices. For the buy side they are bids; zero is none."""

    def __init__(self, side: Side) -> None:
        self.side = side
        self.contra = self
        self.book = BookSide(side)
        self.shown = 0  # Nasdaq's best displayed price, odd lots included.
        self.quote = 0  # Nasdaq's round-lot quote.
        self.away_price = 0  # The best protected quote of the other exchanges.
        self.away_shares = 0
        self.national = 0
        self.national_shares = 0
        self.away_limit = 0  # How far away quotes let an order on this side go.
        self.opened = 0  # A price that a displayed ISO has opened to other orders.
        self.band = 0  # The price band that an order on this side may not pass.
        self.reviewed_national = 0  # As they were when dependent orders were last reviewed.
        self.reviewed_shown = 0
        self.published = 0
        self.published_shares = 0
        self.swept = False  # An ISO has posted since the latest away quote was reviewed.
        self.moving = OrderHeap()  # Those that a review has found must be repriced.
        self.discretionary = ReachIndex()
        self.routable = ReachIndex()  # Those that may route again from the book.
        self.trade_now = OrderHeap()  # Those that take a displayed order that locks them.
        self.midpoint_trade_now = OrderHeap()
        self.supplemental: dict[Order, None] = {}
        self.supplemental_price = 0  # The national best price that they last followed.
        self.supplemental_at_price: OrderedDict[Order, None] = OrderedDict()
        self.melos = MeloQueue()

    def change(self, of_bid: int) -> int:
        """This side's form of one of the changes in `followers`."""
        return of_bid if self.side is BUY else of_bid * 2

    def dependents(self) -> int:
        return len(self.discretionary.orders) + len(self.supplemental) + len(self.melos.orders)

    def would_lock(self, shown: int) -> bool:
        """Showing this price would lock or cross what the other side of our own book shows."""
        return shown != 0 and self.contra.shown != 0 and self.side.reaches(shown, self.contra.shown)


@final
class Stock:
    def __init__(
        self,
        market: Market,
        listing: Listing,
        run_to_completion: Callable[[Stock], None],
        pause: Callable[[Stock, Side], None],
    ) -> None:
        """`settle` and `pause` use nearly every rule, so the rules reach them through here."""
        self.market = market
        self.listing = listing
        self._run_to_completion = run_to_completion
        self._pause = pause
        self.buy = StockSide(BUY)
        self.sell = StockSide(SELL)
        self.buy.contra, self.sell.contra = self.sell, self.buy
        self.buy.melos.contra, self.sell.melos.contra = self.sell.melos, self.buy.melos
        self.bids = self.buy.book
        self.offers = self.sell.book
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
        self.bands = Bands()
        self.halt: Halt | None = None

        self.held: dict[Order, None] = {}  # Off the book, waiting for a cross.
        self.followers = Followers()
        self.holding: dict[Order, None] = {}  # M-ELOs that may not trade yet.
        self.routing_states: dict[
            Order, RoutingState
        ] = {}  # Orders that are away, or may route again.
        self.returned: list[tuple[Order, RoutingState]] = []  # All their routes have answered.
        self.may_route = False  # An away quote has changed since resting orders were tested.
        self.depleted: deque[Order] = deque()  # Reserve orders whose displayed entry has traded.
        self.unreviewed = 0  # The changes of `followers` that no review has yet seen.
        self.melos_may_match = False  # A change of the book alone could let some match.
        self.melo_midpoint = 0  # As it was when M-ELOs last followed it; below zero, unknown.
        self.melo_restricted = False  # The short sale test then forbade that price.
        self.changes = 0  # Rises when something off the book changes that a cross depends on.
        self.replacing: Order | None = None  # What the order now arriving replaces.
        self.leaving = 0  # A reference that is off the book but not yet off the feed.

    def side(self, side: Side) -> StockSide:
        return self.buy if side is BUY else self.sell

    @property
    def crossed(self) -> bool:
        return 0 < self.sell.national < self.buy.national

    @property
    def reference_price(self) -> int:
        return self.last_sale or self.listing.previous_close

    def disturb(self) -> None:
        """Bands, hours or the short sale test have changed, which may concern any order."""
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
            if venue not in self.market.venues:
                raise ValueError(f"there is no venue {venue}")
            self.away_quotes[venue] = AwayQuote(self.market.venues[venue])
        return self.away_quotes[venue]

    def dependents(self) -> int:
        """How many orders a change in the market can set to work. Some are counted twice."""
        count = len(self.followers.orders) + len(self.depleted) + len(self.holding)
        return count + self.buy.dependents() + self.sell.dependents()

    def orders(self) -> list[Order]:
        """Every live order, oldest first."""
        orders = dict.fromkeys(
            [*self.held, *self.followers.orders, *self.holding, *self.routing_states]
        )
        for own in (self.buy, self.sell):
            on_book = [entry.order for entry in own.book.entries()]
            orders.update(dict.fromkeys([*own.supplemental, *own.melos.orders, *on_book]))
        return sorted(orders, key=lambda order: order.stamp)
