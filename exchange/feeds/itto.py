"""Encodes the options market's events as ITTO 4.0. Tracking numbers are always 0."""

from typing import Final

from bellcross.protocol.generated import itto as wire
from bellcross.protocol.osi import Contract

from ..common.stream import Stream
from ..engine.events import Direction, Indicator
from ..engine.options.feed import OptionsEvent, OptionsFeed
from ..engine.options.instructions import Capacity
from ..engine.options.listing import SeriesListing
from ..engine.order import BookEntry
from ..engine.prices import CENT
from ..engine.side import BUY, Side
from ..engine.terms import Cross

# OTTO has the same letters for these two.
EVENTS: Final = dict(zip(OptionsEvent, b"OSQNLEC", strict=True))
MPVS: Final = {"all-penny": ord("E"), "penny": ord("P"), "standard": ord("S")}
CAPACITIES: Final = {
    Capacity.CUSTOMER: ord("C"),
    Capacity.PROFESSIONAL: ord("P"),
    Capacity.BROKER_DEALER: ord("B"),
    Capacity.FIRM: ord("F"),
    Capacity.MARKET_MAKER: ord("M"),
}

_MOST: Final = 0xFFFFFFFF  # A sum over many orders could overflow the field.


def contract_of(listing: SeriesListing) -> Contract:
    year, month, day = listing.expiry
    return Contract(listing.underlying, year % 100, month, day, listing.call, listing.strike)


def letter_of(side: Side) -> int:
    return ord("B") if side is BUY else ord("S")


def _fits_short_form(entry: BookEntry) -> bool:
    return entry.shares <= 0xFFFF and entry.shown <= 0xFFFF * CENT


class IttoFeed(OptionsFeed):
    def __init__(self, itto: Stream) -> None:
        self.stream = itto
        self.level = 0  # The first match of the latest incoming order at its latest price.
        self._level_cross = 0
        self._level_price = 0

    def _traded(self, price: int, cross_number: int, match: int) -> None:
        if cross_number != self._level_cross or price != self._level_price:
            self.level, self._level_cross, self._level_price = match, cross_number, price

    def system_event(self, now_ns: int, event: OptionsEvent) -> None:
        wire.write_system_event(self.stream.begin(wire.SYSTEM_EVENT_SIZE), 0, now_ns, EVENTS[event])

    def listed(self, now_ns: int, listing: SeriesListing) -> None:
        root, (year, month, day) = listing.underlying.encode(), listing.expiry
        wire.write_option_directory(
            self.stream.begin(wire.OPTION_DIRECTORY_SIZE), 0, now_ns, listing.option_id,
            root.ljust(6), year % 100, month, day, listing.strike,
            ord("C" if listing.call else "P"), 1, root.ljust(13),
            ord("L" if listing.late_close else "N"), ord("Y"), MPVS[listing.ticks],
        )  # fmt: skip

    def trading_action(self, now_ns: int, listing: SeriesListing, halted: bool) -> None:
        out = self.stream.begin(wire.TRADING_ACTION_SIZE)
        wire.write_trading_action(out, 0, now_ns, listing.option_id, ord("H" if halted else "T"))

    def open_state(self, now_ns: int, listing: SeriesListing, is_open: bool) -> None:
        out = self.stream.begin(wire.OPTION_OPEN_SIZE)
        wire.write_option_open(out, 0, now_ns, listing.option_id, ord("Y" if is_open else "N"))

    def added(self, now_ns: int, listing: SeriesListing, entry: BookEntry) -> None:
        if _fits_short_form(entry):
            wire.write_add_order_short(
                self.stream.begin(wire.ADD_ORDER_SHORT_SIZE), 0, now_ns, entry.reference,
                letter_of(entry.order.side), listing.option_id, entry.shown // CENT, entry.shares,
            )  # fmt: skip
        else:
            wire.write_add_order_long(
                self.stream.begin(wire.ADD_ORDER_LONG_SIZE), 0, now_ns, entry.reference,
                letter_of(entry.order.side), listing.option_id, entry.shown, entry.shares,
            )  # fmt: skip

    def replaced(
        self, now_ns: int, listing: SeriesListing, old_reference: int, entry: BookEntry
    ) -> None:
        if _fits_short_form(entry):
            wire.write_single_side_replace_short(
                self.stream.begin(wire.SINGLE_SIDE_REPLACE_SHORT_SIZE), 0, now_ns, old_reference,
                entry.reference, entry.shown // CENT, entry.shares,
            )  # fmt: skip
        else:
            wire.write_single_side_replace_long(
                self.stream.begin(wire.SINGLE_SIDE_REPLACE_LONG_SIZE), 0, now_ns, old_reference,
                entry.reference, entry.shown, entry.shares,
            )  # fmt: skip

    def updated(self, now_ns: int, listing: SeriesListing, entry: BookEntry) -> None:
        wire.write_single_side_update(
            self.stream.begin(wire.SINGLE_SIDE_UPDATE_SIZE), 0, now_ns, entry.reference, ord("R"),
            entry.shown, entry.shares,
        )  # fmt: skip

    def reduced(self, now_ns: int, listing: SeriesListing, reference: int, shares: int) -> None:
        out = self.stream.begin(wire.ORDER_CANCEL_SIZE)
        wire.write_order_cancel(out, 0, now_ns, reference, shares)

    def deleted(self, now_ns: int, listing: SeriesListing, reference: int) -> None:
        out = self.stream.begin(wire.SINGLE_SIDE_DELETE_SIZE)
        wire.write_single_side_delete(out, 0, now_ns, reference)

    def executed(
        self,
        now_ns: int,
        listing: SeriesListing,
        entry: BookEntry,
        shares: int,
        price: int,
        cross_number: int,
        match: int,
    ) -> None:
        self._traded(price, cross_number, match)
        if price == entry.shown:
            wire.write_single_side_executed(
                self.stream.begin(wire.SINGLE_SIDE_EXECUTED_SIZE), 0, now_ns, entry.reference,
                shares, cross_number, match,
            )  # fmt: skip
        else:
            wire.write_single_side_executed_with_price(
                self.stream.begin(wire.SINGLE_SIDE_EXECUTED_WITH_PRICE_SIZE), 0, now_ns,
                entry.reference, cross_number, match, ord("Y"), price, shares,
            )  # fmt: skip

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
        self._traded(price, cross_number, match)
        wire.write_trade(
            self.stream.begin(wire.TRADE_SIZE), 0, now_ns, letter_of(side), listing.option_id,
            cross_number, match, price, shares,
        )  # fmt: skip

    def crossed(
        self, now_ns: int, listing: SeriesListing, shares: int, price: int, match: int
    ) -> None:
        wire.write_cross_trade(
            self.stream.begin(wire.CROSS_TRADE_SIZE), 0, now_ns, listing.option_id, match, match,
            ord("O"), price, min(shares, _MOST),
        )  # fmt: skip

    def imbalance(
        self, now_ns: int, listing: SeriesListing, auction: int, indicator: Indicator
    ) -> None:
        """Writes an NOII. ITTO has no direction for a balanced book, so that is a buy of 0."""
        wire.write_noii(
            self.stream.begin(wire.NOII_SIZE), 0, now_ns, auction,
            ord("O" if indicator.cross is Cross.OPENING else "R"), min(indicator.paired, _MOST),
            ord("S" if indicator.direction is Direction.SELL else "B"), listing.option_id,
            indicator.reference, min(indicator.imbalance, _MOST), ord(" "), b"   ",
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
        wire.write_noii(
            self.stream.begin(wire.NOII_SIZE), 0, now_ns, auction, ord("I"), 0, letter_of(side),
            listing.option_id, price, shares, CAPACITIES[capacity], b"   ",
        )  # fmt: skip
