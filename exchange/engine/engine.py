"""The equities market's interface. It hands each input to the part that owns it.

An order's faults are reported to its port. Any other input that cannot be used raises ValueError,
and changes nothing.
"""

from typing import Final, final

from . import lifecycle, reasons
from .cause import Reason
from .equities.entry import admission, amend, new_order, plain
from .equities.entry.plain_scope import SHORT_WAY
from .equities.market_state import bands, halts, inside, reopening, short_sale, trading_day
from .equities.market_state.auction_state import Halt
from .equities.market_state.circuit_breaker import CircuitBreaker
from .equities.matching.completion import run_to_completion
from .equities.order_types import trade_now
from .equities.stock import Stock
from .events import ActionReason, ShortSaleTest, SystemEvent, TradingState
from .listeners import Feed, Reports
from .listing import Listing
from .market import Market
from .order import Order
from .port import Port
from .rulebook import round_lot
from .settings import Settings
from .side import Side
from .strategy import DIRECTED, OPTIONS_STRATEGIES, Strategy
from .terms import Marking, State
from .venue import MAX_QUOTE_SHARES, Venue

MAX_SYMBOLS: Final = 65_535  # A stock locate has 16 bits.
MAX_VENUES: Final = 100
MAX_STRATEGIES: Final = 1000


@final
class Engine:
    """The equities market. List its stocks, `start` it, and `advance` it to each input's time.

    Only `advance` fires timers. An input may leave some due at once, as does a route to a venue
    with no latency, so `advance` again after it.
    """

    def __init__(self, feed: Feed, settings: Settings, now_ns: int) -> None:
        self.market: Final = Market(feed, settings, now_ns)
        self.stocks: Final[dict[str, Stock]] = {}
        self._listed: Final[list[Stock]] = []
        self._breaker = CircuitBreaker(self.market, self._listed)
        feed.system_event(now_ns, SystemEvent.START_OF_MESSAGES)

    @property
    def now_ns(self) -> int:
        return self.market.wheel.now_ns

    @property
    def next_due_ns(self) -> int:
        """When to `advance` next, if no input comes first."""
        return self.market.wheel.next_due_ns

    def list_stock(self, listing: Listing) -> None:
        if listing.symbol in self.stocks:
            raise ValueError(f"{listing.symbol} is already listed")
        if len(self.stocks) == MAX_SYMBOLS:
            raise ValueError(f"at most {MAX_SYMBOLS:,} symbols can be listed")
        market = self.market
        listing.locate = len(self.stocks) + 1
        listing.round_lot = listing.round_lot or round_lot(market.rulebook, listing.previous_close)
        stock = self.stocks[listing.symbol] = Stock(
            market, listing, run_to_completion, reopening.pause
        )
        self._listed.append(stock)
        market.feed.listed(self.now_ns, listing)
        if listing.ipo_price:
            halts.halt(stock, TradingState.HALTED, ActionReason.IPO_NOT_YET_TRADING)
        else:
            halts.announce(stock, TradingState.TRADING, ActionReason.NONE)
        if listing.short_sale_test:
            short_sale.set_test(stock, ShortSaleTest.CARRIED_OVER)
        trading_day.join(stock)

    def add_venue(self, venue: Venue) -> None:
        """Its name, and its code if it has one, become routes for directed orders."""
        market, name = self.market, venue.name
        if name in market.venues:
            raise ValueError(f"there is already a venue {name}")
        if len(market.venues) >= MAX_VENUES:
            raise ValueError(f"there can be at most {MAX_VENUES:,} venues")
        market.venues[name] = venue
        for route in (name.lower(), venue.code.lower() or DIRECTED.get(name, name.lower())):
            market.strategies.setdefault(route, Strategy(route, book_first=False, directed_to=name))

    def add_strategy(self, strategy: Strategy) -> None:
        if strategy.name in self.market.strategies:
            raise ValueError(f"there is already a route {strategy.name}")
        if len(self.market.strategies) >= MAX_STRATEGIES:
            raise ValueError(f"there can be at most {MAX_STRATEGIES:,} routes")
        self.market.strategies[strategy.name] = strategy

    def set_routing_table(self, strategy: str, venues: list[str]) -> None:
        """Rule 4758(a)(1)(A): each strategy may have its own, and it may change at any time."""
        if strategy not in self.market.strategies and strategy not in OPTIONS_STRATEGIES:
            raise ValueError(f"there is no routing strategy {strategy}")
        names = [self.market.venue(name).name for name in venues]
        self.market.routing_tables[strategy] = list(dict.fromkeys(names))

    def open_port(self, port: Port, reports: Reports) -> None:
        port.number = len(self.market.ports)
        self.market.ports.append(reports)

    def start(self) -> None:
        """Announces the part of the day that has passed, and schedules the rest."""
        self._breaker.announce_levels()
        trading_day.start(self.market, self._listed)
        self.advance(self.now_ns)

    def configure(self, settings: Settings) -> None:
        old = self.market.settings
        if settings.rulebook != old.rulebook or settings.early_close != old.early_close:
            raise ValueError("the rulebook and the hours cannot change once the day has begun")
        self.market.settings = settings
        if settings.seed != old.seed:
            self.market.random.seed(settings.seed)
        if settings.index_close != old.index_close:
            self._breaker.announce_levels()
        for stock in self._listed if settings.price_bands != old.price_bands else []:
            bands.start(stock, stock.reference_price)
            run_to_completion(stock)

    def advance(self, to_ns: int) -> None:
        """Moves the clock, firing all that is due. It never moves back."""
        self.market.wheel.advance(to_ns)

    def enter(self, order: Order) -> None:
        if order.locate:
            stock = self._listed[order.locate - 1]
        elif (named := self.stocks.get(order.symbol)) is not None:
            stock, order.locate = named, named.listing.locate
        else:
            lifecycle.reject(self.market, order, reasons.UNKNOWN_SYMBOL)
            return
        if plain.enter(stock, order):
            return
        if (reason := admission.refusal(stock, order)) is not None:
            lifecycle.reject(self.market, order, reason)
        else:
            new_order.enter(stock, order)
            run_to_completion(stock)

    def reject(self, order: Order, otherwise: Reason) -> bool:
        """Rejects a new order, by a rule if one refuses it. Says whether the order was valid."""
        stock = self.stocks.get(order.symbol)
        reason = reasons.UNKNOWN_SYMBOL if stock is None else admission.refusal(stock, order)
        lifecycle.reject(self.market, order, reason or otherwise)
        return reason is None

    def cancel(self, order: Order, leave: int = 0, reason: Reason = reasons.USER) -> None:
        """Reduces the open size to `leave`. A cancel that would change nothing is ignored."""
        entry = order.entry
        if entry is not None and not leave and order.attributes is SHORT_WAY and not order.tracked:
            plain.cancel(self._listed[order.locate - 1], entry, reason)
        elif leave < order.open and order.state is State.LIVE:
            stock = self.stocks[order.symbol]
            amend.cancel(stock, order, leave, reason)
            run_to_completion(stock)

    def replace(self, previous: Order, order: Order) -> None:
        """Replaces a live order. `order` has the new open size, which is 0 if all is spent."""
        if previous.state is State.LIVE:
            stock, order.locate = self.stocks[previous.symbol], previous.locate
            amend.replace(stock, previous, order)
            run_to_completion(stock)

    def modify(self, order: Order, marking: Marking, shares: int) -> None:
        """Re-marks a live order and sets its open size, above zero. More shares lose priority."""
        if order.state is State.LIVE:
            stock = self.stocks[order.symbol]
            amend.modify(stock, order, marking, shares)
            run_to_completion(stock)

    def trade_now(self, order: Order) -> None:
        """Rule 4703(m): the order takes what locks it."""
        if order.state is State.LIVE:
            stock = self.stocks[order.symbol]
            trade_now.request(stock, order)
            run_to_completion(stock)

    def quote(
        self, symbol: str, venue: str, bid: int, bid_shares: int, offer: int, offer_shares: int
    ) -> None:
        """Replaces an away venue's quote. A side with no price or no shares is empty."""
        stock = self._stock(symbol)
        quote = stock.away_quote(venue)
        quote.set(bid, bid_shares, offer, offer_shares)
        inside.away_quote_changed(stock, quote)
        run_to_completion(stock)

    def add_midpoint_liquidity(self, symbol: str, venue: str, side: Side, shares: int) -> None:
        """Adds hidden shares at a venue, which trade with routes at the NBBO midpoint."""
        quote = self._stock(symbol).away_quote(venue)
        if not 0 < shares <= MAX_QUOTE_SHARES:
            raise ValueError(f"hidden liquidity is from 1 to {MAX_QUOTE_SHARES:,} shares")
        quote.side(side).hidden += shares

    def set_short_sale_test(self, symbol: str, on: bool) -> None:
        stock = self._stock(symbol)
        short_sale.set_test(stock, ShortSaleTest.TRIGGERED if on else ShortSaleTest.OFF)
        run_to_completion(stock)

    def halt(self, symbol: str, reason: ActionReason = ActionReason.NONE) -> None:
        """Halts a stock as for news, until `release` or `resume`. `reason` is only announced.

        Such a halt may be given another reason, as when the pending news is released.
        """
        stock, halted = self._stock(symbol), self._stock(symbol).halt
        if halted is None or stock.state is not TradingState.HALTED:
            halts.halt(stock, TradingState.HALTED, ActionReason.NEWS_PENDING, reason)
        elif reason is not ActionReason.NONE and halted.reason is ActionReason.NEWS_PENDING:
            halts.announce(stock, TradingState.HALTED, reason)
        else:
            raise ValueError(f"{symbol} is already halted")
        run_to_completion(stock)

    def release(self, symbol: str, reason: ActionReason = ActionReason.NONE) -> None:
        """Starts the display-only period of a halt or an IPO."""
        stock = self._stock(symbol)
        halted = self._halt_of(stock)
        if halted.timer is not None:
            raise ValueError(f"{symbol} is already on its way to reopening")
        reopening.release(stock, halted, reason)
        run_to_completion(stock)

    def resume(self, symbol: str) -> None:
        """Runs the Halt Cross at once, and reopens."""
        stock = self._stock(symbol)
        self._halt_of(stock)
        halts.resume(stock)
        run_to_completion(stock)

    def launch(self, symbol: str, expected: int, up: int, down: int) -> bool:
        """Runs an IPO's cross if its price is within the bands, and says whether it was."""
        stock = self._stock(symbol)
        launched = reopening.launch(stock, self._halt_of(stock), expected, up, down)
        run_to_completion(stock)
        return launched

    def pause(self, symbol: str, side: Side) -> None:
        """Starts a Limit Up-Limit Down pause, as if `side` had stood 15 seconds at its band."""
        stock = self._stock(symbol)
        if stock.halt is not None or not stock.in_market_hours:
            raise ValueError(f"{symbol} can be paused only while it trades in Market Hours")
        if not stock.bands.reference and not stock.reference_price:
            raise ValueError(f"{symbol} has no previous close or trade to draw price bands from")
        reopening.pause(stock, side)
        run_to_completion(stock)

    def index(self, value: int) -> None:
        """Sets the S&P 500, which may trip a market-wide circuit breaker."""
        self._breaker.index(value)

    def _stock(self, symbol: str) -> Stock:
        if symbol not in self.stocks:
            raise ValueError(f"there is no symbol {symbol}")
        return self.stocks[symbol]

    def _halt_of(self, stock: Stock) -> Halt:
        if stock.halt is None:
            raise ValueError(f"{stock.listing.symbol} is not halted")
        if stock.halt.reason is ActionReason.CIRCUIT_BREAKER_3:
            raise ValueError("a Level 3 circuit breaker halts trading for the rest of the day")
        return stock.halt
