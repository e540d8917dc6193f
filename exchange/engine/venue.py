"""Other exchanges, as seen from this one."""

from typing import Final, final

from exchange.engine.prices import MAX_PRICE, format_price, on_tick
from exchange.engine.side import BUY, Side

MAX_QUOTE_SHARES: Final = 99_999_999


@final
class Venue:
    def __init__(self, name: str) -> None:
        self.name = name


@final
class AwaySide:
    """What one venue offers on one side of one symbol."""

    def __init__(self) -> None:
        self.price = 0
        self.shares = 0


@final
class AwayQuote:
    def __init__(self, venue: Venue) -> None:
        self.venue = venue
        self.bid = AwaySide()
        self.offer = AwaySide()

    def set(self, bid: int, bid_shares: int, offer: int, offer_shares: int) -> None:
        for price, shares in ((bid, bid_shares), (offer, offer_shares)):
            if not 0 <= price <= MAX_PRICE or not on_tick(price):
                raise ValueError(f"{format_price(price)} cannot be quoted: it is not on a tick")
            if not 0 <= shares <= MAX_QUOTE_SHARES:
                raise ValueError(f"a quote is for at most {MAX_QUOTE_SHARES:,} shares")
        self.bid.price, self.bid.shares = bid_shares and bid, bid and bid_shares
        self.offer.price, self.offer.shares = offer_shares and offer, offer and offer_shares

    def side(self, side: Side) -> AwaySide:
        return self.bid if side is BUY else self.offer
