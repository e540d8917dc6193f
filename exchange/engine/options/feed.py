"""What everyone is told of the options market. A listener must not call back into it."""

from enum import IntEnum, auto

from mypy_extensions import mypyc_attr

from ..events import Indicator
from ..order import BookEntry
from ..side import Side
from ..venue import AwayQuote
from .instructions import Capacity
from .listing import SeriesListing


class OptionsEvent(IntEnum):
    """In the order of the day."""

    START_OF_MESSAGES = auto()
    START_OF_SYSTEM_HOURS = auto()
    START_OF_OPENING_PROCESS = auto()
    END_OF_NORMAL_HOURS = auto()
    END_OF_LATE_HOURS = auto()
    END_OF_SYSTEM_HOURS = auto()
    END_OF_MESSAGES = auto()


@mypyc_attr(allow_interpreted_subclasses=True)
class OptionsFeed:
    """Only displayed entries are named, and their public price is `shown`. This base ignores all.

    The trades of one incoming order share a `cross_number`.
    """

    def system_event(self, now_ns: int, event: OptionsEvent) -> None: ...

    def listed(self, now_ns: int, listing: SeriesListing) -> None: ...

    def trading_action(self, now_ns: int, listing: SeriesListing, halted: bool) -> None: ...

    def open_state(self, now_ns: int, listing: SeriesListing, is_open: bool) -> None: ...

    def away_quote(self, now_ns: int, listing: SeriesListing, quote: AwayQuote) -> None: ...

    def added(self, now_ns: int, listing: SeriesListing, entry: BookEntry) -> None: ...

    def replaced(
        self, now_ns: int, listing: SeriesListing, old_reference: int, entry: BookEntry
    ) -> None: ...

    def updated(self, now_ns: int, listing: SeriesListing, entry: BookEntry) -> None:
        """It keeps its reference and priority, with another shown price or more contracts."""

    def reduced(self, now_ns: int, listing: SeriesListing, reference: int, shares: int) -> None: ...

    def deleted(self, now_ns: int, listing: SeriesListing, reference: int) -> None: ...

    def executed(
        self,
        now_ns: int,
        listing: SeriesListing,
        entry: BookEntry,
        shares: int,
        price: int,
        cross_number: int,
        match: int,
    ) -> None: ...

    def hidden_trade(
        self,
        now_ns: int,
        listing: SeriesListing,
        side: Side,
        shares: int,
        price: int,
        cross_number: int,
        match: int,
    ) -> None:
        """`side` is that of the resting order."""

    def crossed(
        self, now_ns: int, listing: SeriesListing, shares: int, price: int, match: int
    ) -> None:
        """An Opening Cross that traded. Its orders were not on the feed, so this is all of it."""

    def imbalance(
        self, now_ns: int, listing: SeriesListing, auction: int, indicator: Indicator
    ) -> None:
        """Its `cross` is OPENING or HALT, and its price is `reference`."""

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
        """The exposure notification of BX and Phlx."""
