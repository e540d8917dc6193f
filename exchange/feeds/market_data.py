"""The equities feeds: ITCH, and a feed of our own with the quotes that ITCH lacks."""

from typing import Final, final

from bellcross.protocol.generated import itch50
from bellcross.protocol.generated import quotes as wire

from ..common.stream import Store, Stream
from ..engine.events import ActionReason, Indicator, ShortSaleTest, SystemEvent, TradingState
from ..engine.listeners import Feed
from ..engine.listing import Listing
from ..engine.terms import Cross
from .itch import ItchFeed

_MAX_SHARES: Final = 0xFFFFFFFF  # A sum over many orders could overflow the field.


@final
class MarketData(ItchFeed):
    def __init__(self, store: Store, imbalance_feed: bool) -> None:
        itch, quotes = Stream(store), Stream(store)
        imbalances = Stream(store) if imbalance_feed else None
        super().__init__(itch, imbalances)
        self.observer = Feed()  # It gets the rarer events, which make a timeline.
        self._quotes = quotes
        self.streams = {"itch": itch, "quotes": quotes}
        if imbalances is not None:
            self.streams["imbalances"] = imbalances

    def broken(self, now_ns: int, listing: Listing, match: int) -> None:
        out = self._itch.begin(itch50.BROKEN_TRADE_SIZE)
        itch50.write_broken_trade(out, listing.locate, 0, now_ns, match)

    def system_event(self, now_ns: int, event: SystemEvent) -> None:
        super().system_event(now_ns, event)
        self.observer.system_event(now_ns, event)

    def trading_action(
        self, now_ns: int, listing: Listing, state: TradingState, reason: ActionReason
    ) -> None:
        super().trading_action(now_ns, listing, state, reason)
        self.observer.trading_action(now_ns, listing, state, reason)

    def short_sale_test(self, now_ns: int, listing: Listing, test: ShortSaleTest) -> None:
        super().short_sale_test(now_ns, listing, test)
        self.observer.short_sale_test(now_ns, listing, test)

    def imbalance(self, now_ns: int, listing: Listing, indicator: Indicator) -> None:
        super().imbalance(now_ns, listing, indicator)
        self.observer.imbalance(now_ns, listing, indicator)

    def crossed(
        self, now_ns: int, listing: Listing, cross: Cross, shares: int, price: int, match: int
    ) -> None:
        super().crossed(now_ns, listing, cross, shares, price, match)
        self.observer.crossed(now_ns, listing, cross, shares, price, match)

    def auction_collar(
        self, now_ns: int, listing: Listing, reference: int, upper: int, lower: int, extension: int
    ) -> None:
        super().auction_collar(now_ns, listing, reference, upper, lower, extension)
        self.observer.auction_collar(now_ns, listing, reference, upper, lower, extension)

    def circuit_breaker(self, now_ns: int, level: int) -> None:
        super().circuit_breaker(now_ns, level)
        self.observer.circuit_breaker(now_ns, level)

    def away_quote(
        self,
        now_ns: int,
        listing: Listing,
        venue: str,
        bid: int,
        bid_shares: int,
        offer: int,
        offer_shares: int,
    ) -> None:
        wire.write_away_quote(
            self._quotes.begin(wire.AWAY_QUOTE_SIZE), listing.locate, 0, now_ns,
            self.stocks[listing.locate], venue.encode().ljust(8)[:8],
            bid, min(bid_shares, _MAX_SHARES), offer, min(offer_shares, _MAX_SHARES),
        )  # fmt: skip

    def nbbo(
        self,
        now_ns: int,
        listing: Listing,
        bid: int,
        bid_shares: int,
        offer: int,
        offer_shares: int,
    ) -> None:
        wire.write_nbbo(
            self._quotes.begin(wire.NBBO_SIZE), listing.locate, 0, now_ns,
            self.stocks[listing.locate],
            bid, min(bid_shares, _MAX_SHARES), offer, min(offer_shares, _MAX_SHARES),
        )  # fmt: skip
