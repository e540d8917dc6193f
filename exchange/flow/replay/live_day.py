"""Hands each event of a recorded day to a running engine."""

from typing import Final, final

from ...engine.engine import MAX_SYMBOLS, Engine
from ...engine.equities.market_state import recorded, short_sale
from ...engine.equities.stock import Stock
from ...engine.events import ActionReason, Indicator, ShortSaleTest, TradingState
from ...engine.listeners import Reports
from ...engine.listing import Listing
from ...engine.port import Port, PortKind
from ...engine.prices import MAX_PRICE
from ...engine.side import Side
from ...engine.terms import Cross
from ..recording import SYMBOL, Player
from .live_auctions import LiveAuctions
from .live_orders import Counts, LiveOrders

_MAX_PRINT: Final = (1 << 32) - 1


@final
class LiveDay(Player):
    def __init__(self, engine: Engine, counts: Counts) -> None:
        self._engine = engine
        self._counts = counts
        self._latest_symbol: str | None = None  # A stock's events come in runs.
        self._latest: Stock | None = None
        port = Port(PortKind.FIXED, "NSDQ")
        engine.open_port(port, Reports())
        self.orders = LiveOrders(engine, port, counts)
        self.auctions = LiveAuctions(engine, port, self.orders, counts)

    def stock(self, symbol: str, listing: Listing | None = None) -> Stock | None:
        """Returns a stock, listed at first sight. None, and counted, if no feed could name it."""
        if symbol is self._latest_symbol:
            return self._latest
        stocks = self._engine.stocks
        if (stock := stocks.get(symbol)) is not None:
            self._latest_symbol, self._latest = symbol, stock
            return stock
        if not SYMBOL.fullmatch(symbol) or len(stocks) == MAX_SYMBOLS:
            self._counts.refused += 1
            return None
        self._engine.list_stock(listing or Listing(symbol))
        return stocks[symbol]

    def added(
        self, time_ns: int, reference: int, symbol: str, side: Side, shares: int, price: int
    ) -> None:
        if stock := self.stock(symbol):
            self.orders.add(reference, stock, side, shares, price)

    def replaced(
        self, time_ns: int, reference: int, new_reference: int, shares: int, price: int
    ) -> None:
        self.orders.replace(reference, new_reference, shares, price)

    def reduced(self, time_ns: int, reference: int, shares: int) -> None:
        self.orders.reduce(reference, shares)

    def deleted(self, time_ns: int, reference: int) -> None:
        self.orders.delete(reference)

    def executed(self, time_ns: int, reference: int, shares: int, price: int) -> None:
        self.orders.execute(reference, shares, price if self._fits(shares, price) else 0)

    def filled_in_cross(self, time_ns: int, reference: int, shares: int, price: int) -> None:
        self.auctions.filled(reference, shares, price)

    def hidden_trade(self, time_ns: int, symbol: str, shares: int, price: int) -> None:
        if price and self._fits(shares, price) and (stock := self.stock(symbol)):
            self.orders.hidden_trade(stock, shares, price)

    def halted(self, time_ns: int, symbol: str, state: TradingState, reason: ActionReason) -> None:
        if stock := self.stock(symbol):
            recorded.halt(stock, state, reason)

    def resumed(self, time_ns: int, symbol: str) -> None:
        if stock := self.stock(symbol):
            self.auctions.resumed(stock)

    def listed(self, time_ns: int, listing: Listing) -> None:
        """Lists a stock and follows its auctions, which a recording with a directory has."""
        if stock := self.stock(listing.symbol, listing):
            self.auctions.follow(stock)

    def short_sale_test(self, time_ns: int, symbol: str, test: ShortSaleTest) -> None:
        if stock := self.stock(symbol):
            short_sale.set_test(stock, test)
            stock.run_to_completion()

    def imbalance(self, time_ns: int, symbol: str, indicator: Indicator) -> None:
        shares = max(indicator.paired, indicator.imbalance)
        price = max(indicator.reference, indicator.near)
        if self._fits(shares, price) and (stock := self.stock(symbol)):
            self.auctions.imbalance(stock, indicator)

    def collar(
        self, time_ns: int, symbol: str, reference: int, upper: int, lower: int, extension: int
    ) -> None:
        if stock := self.stock(symbol):
            feed, now_ns = stock.market.feed, self._engine.now_ns
            feed.auction_collar(now_ns, stock.listing, reference, upper, lower, extension)

    def crossed(self, time_ns: int, symbol: str, cross: Cross, shares: int, price: int) -> None:
        if self._fits(shares, price) and (stock := self.stock(symbol)):
            self.auctions.crossed(stock, cross, shares, price)

    def _fits(self, shares: int, price: int) -> bool:
        fits = shares <= _MAX_PRINT and 0 <= price <= MAX_PRICE
        self._counts.refused += not fits
        return fits
