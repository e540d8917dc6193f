"""The state of one stock."""

from typing import final

from exchange.engine.book import BookSide
from exchange.engine.listing import Listing
from exchange.engine.market import Market
from exchange.engine.order import Order
from exchange.engine.side import BUY, SELL, Side


@final
class Stock:
    def __init__(self, market: Market, listing: Listing) -> None:
        self.market = market
        self.listing = listing
        self.bids = BookSide(BUY)
        self.offers = BookSide(SELL)
        self.held: dict[Order, None] = {}
        self.replacing: Order | None = None  # What the order now arriving replaces.
        self.leaving = 0  # A reference that is off the book but not yet off the feed.

    def book(self, side: Side) -> BookSide:
        return self.bids if side is BUY else self.offers

    def orders(self) -> list[Order]:
        """Every live order, oldest first."""
        resting = [piece.order for piece in self.bids.pieces() + self.offers.pieces()]
        return sorted({*resting, *self.held}, key=lambda order: order.stamp)
