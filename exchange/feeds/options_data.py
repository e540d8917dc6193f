"""The options feeds: ITTO, and on the quote feed what ITTO lacks."""

from typing import final

from bellcross.protocol.generated import quotes as wire

from ..common.stream import Stream
from ..engine.events import Indicator
from ..engine.options.feed import OptionsEvent, OptionsFeed
from ..engine.options.instructions import Capacity
from ..engine.options.listing import SeriesListing
from ..engine.side import Side
from ..engine.venue import AwayQuote
from .itto import CAPACITIES, IttoFeed, contract_of, letter_of


@final
class OptionsData(IttoFeed):
    def __init__(self, stream: Stream, quotes: Stream) -> None:
        super().__init__(stream)
        self.observers: list[OptionsFeed] = []  # They get the rarer events.
        self._quotes = quotes
        self._symbols = [b""]  # Each series' OSI symbol, by its option ID.

    def away_quote(self, now_ns: int, listing: SeriesListing, quote: AwayQuote) -> None:
        wire.write_option_quote(
            self._quotes.begin(wire.OPTION_QUOTE_SIZE), 0, 0, now_ns, listing.option_id,
            self._symbols[listing.option_id], quote.venue.name.encode().ljust(8)[:8],
            quote.bid.price, quote.bid.shares, quote.offer.price, quote.offer.shares,
        )  # fmt: skip

    def exposed(
        self,
        now_ns: int,
        listing: SeriesListing,
        auction: int,
        side: Side,
        shares: int,
        price: int,
        capacity: Capacity,
    ) -> None:
        super().exposed(now_ns, listing, auction, side, shares, price, capacity)
        wire.write_exposure(
            self._quotes.begin(wire.EXPOSURE_SIZE), 0, 0, now_ns, listing.option_id,
            self._symbols[listing.option_id], auction, letter_of(side), price, shares,
            CAPACITIES[capacity],
        )  # fmt: skip
        for observer in self.observers:
            observer.exposed(now_ns, listing, auction, side, shares, price, capacity)

    def system_event(self, now_ns: int, event: OptionsEvent) -> None:
        super().system_event(now_ns, event)
        for observer in self.observers:
            observer.system_event(now_ns, event)

    def listed(self, now_ns: int, listing: SeriesListing) -> None:
        super().listed(now_ns, listing)
        self._symbols.append(contract_of(listing).symbol.encode().ljust(21))
        for observer in self.observers:
            observer.listed(now_ns, listing)

    def trading_action(self, now_ns: int, listing: SeriesListing, halted: bool) -> None:
        super().trading_action(now_ns, listing, halted)
        for observer in self.observers:
            observer.trading_action(now_ns, listing, halted)

    def open_state(self, now_ns: int, listing: SeriesListing, is_open: bool) -> None:
        super().open_state(now_ns, listing, is_open)
        for observer in self.observers:
            observer.open_state(now_ns, listing, is_open)

    def crossed(
        self, now_ns: int, listing: SeriesListing, shares: int, price: int, match: int
    ) -> None:
        super().crossed(now_ns, listing, shares, price, match)
        for observer in self.observers:
            observer.crossed(now_ns, listing, shares, price, match)

    def imbalance(
        self, now_ns: int, listing: SeriesListing, auction: int, indicator: Indicator
    ) -> None:
        super().imbalance(now_ns, listing, auction, indicator)
        for observer in self.observers:
            observer.imbalance(now_ns, listing, auction, indicator)
