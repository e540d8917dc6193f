"""All that the engine announces: ITCH, and on a feed of our own the quotes that ITCH lacks."""

from typing import Final, final

from exchange.engine.listing import Listing
from exchange.feeds.itch import ItchFeed
from exchange.stream import Store, Stream
from protocol.generated import quotes as wire

_MAX_SHARES: Final = 0xFFFFFFFF  # A sum over many orders could overflow the field.


@final
class MarketData(ItchFeed):
    def __init__(self, store: Store, imbalance_feed: bool) -> None:
        itch, quotes = Stream(store), Stream(store)
        imbalances = Stream(store) if imbalance_feed else None
        super().__init__(itch, imbalances)
        self._quotes = quotes
        self.streams = {"itch": itch, "quotes": quotes}
        if imbalances is not None:
            self.streams["imbalances"] = imbalances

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
