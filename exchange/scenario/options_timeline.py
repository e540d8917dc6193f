"""Writes the options market's events to the timeline, and an indicator only when it changes."""

from ..config.values import Lot, spelled
from ..engine.events import Indicator
from ..engine.options.feed import OptionsFeed
from ..engine.options.instructions import Capacity
from ..engine.options.listing import SeriesListing
from ..engine.prices import format_price
from ..engine.side import Side
from .timeline import Timeline


class OptionsTimeline(OptionsFeed):
    def __init__(self, timeline: Timeline) -> None:
        self._timeline = timeline
        self._indicators: dict[str, Indicator] = {}

    def trading_action(self, now_ns: int, listing: SeriesListing, halted: bool) -> None:
        if halted:
            self._tell(now_ns, listing, "is halted")

    def open_state(self, now_ns: int, listing: SeriesListing, is_open: bool) -> None:
        self._tell(now_ns, listing, "is open" if is_open else "stops trading")

    def crossed(
        self, now_ns: int, listing: SeriesListing, shares: int, price: int, match: int
    ) -> None:
        self._tell(now_ns, listing, f"Opening Cross: {Lot(shares, price)} [Rule VI.8(b)]")

    def imbalance(
        self, now_ns: int, listing: SeriesListing, auction: int, indicator: Indicator
    ) -> None:
        if indicator != self._indicators.get(listing.symbol, Indicator(indicator.cross)):
            text = (
                f"indicator paired={indicator.paired} imbalance={indicator.imbalance} "
                f"side={spelled(indicator.direction.name)} "
                f"reference={format_price(indicator.reference)}"
            )
            self._tell(now_ns, listing, text)
        self._indicators[listing.symbol] = indicator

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
        self._tell(now_ns, listing, f"exposes {side.name} {Lot(shares, price)}")

    def _tell(self, now_ns: int, listing: SeriesListing, text: str) -> None:
        self._timeline.event(now_ns, f"{listing.symbol} {text}")
