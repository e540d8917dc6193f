"""Other exchanges, as seen from this one."""

from dataclasses import dataclass
from typing import Final, final

from .prices import MAX_PRICE, format_price, on_tick
from .side import BUY, Side

MAX_QUOTE_SHARES: Final = 99_999_999


@final
@dataclass(frozen=True)
class Venue:
    name: str
    latency_ns: int = 0  # The round trip.
    midpoint: bool = False  # It takes midpoint orders.
    protected: bool = True  # Its quote is in the NBBO. A dark pool's is not.
    fade_percent: int = 0  # The chance that its quote is gone when a route arrives.
    refuse_percent: int = 0  # The chance that it returns a route untouched.
    code: str = ""  # The route that directs an order to it, besides its name.


@final
class AwaySide:
    """What one venue offers on one side of one symbol."""

    def __init__(self) -> None:
        self.price = 0
        self.shares = 0
        self.claimed = 0  # By our routes that are on their way to it.
        self.hidden = 0  # Shares that trade at the midpoint.
        self.serial = 0  # Rises whenever the venue quotes this side afresh.

    @property
    def unclaimed(self) -> int:
        return max(self.shares - self.claimed, 0)

    def set(self, price: int, shares: int) -> None:
        price, shares = shares and price, price and shares
        if price != self.price or shares != self.shares:
            self.price, self.shares = price, shares
            self.serial += 1

    def use(self, shares: int) -> None:
        self.shares -= shares
        self.price = self.shares and self.price


@final
class AwayQuote:
    def __init__(self, venue: Venue) -> None:
        self.venue = venue
        self.bid = AwaySide()
        self.offer = AwaySide()

    def set(self, bid: int, bid_shares: int, offer: int, offer_shares: int) -> None:
        _check_quote(bid, bid_shares)
        _check_quote(offer, offer_shares)
        self.bid.set(bid, bid_shares)
        self.offer.set(offer, offer_shares)

    def side(self, side: Side) -> AwaySide:
        return self.bid if side is BUY else self.offer


def _check_quote(price: int, shares: int) -> None:
    if not 0 <= price <= MAX_PRICE or not on_tick(price):
        raise ValueError(f"{format_price(price)} cannot be quoted: it is not on a tick")
    if not 0 <= shares <= MAX_QUOTE_SHARES:
        raise ValueError(f"a quote is for at most {MAX_QUOTE_SHARES:,} shares")
