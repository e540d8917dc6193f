"""Encodes the engine's events as TotalView-ITCH 5.0. Tracking numbers are always 0."""

import re
from typing import Final

from bellcross.protocol.generated import itch50 as wire

from ..common.stream import Stream
from ..engine.events import ActionReason, Indicator, ShortSaleTest, SystemEvent, TradingState
from ..engine.listeners import Feed
from ..engine.listing import Listing
from ..engine.order import BookEntry
from ..engine.side import BUY
from ..engine.terms import Cross
from ..engine.times import SECOND
from . import itch_codes as codes

_TEST_SYMBOL: Final = re.compile("Z[A-Z]ZZT")
_PRICE8: Final = 10_000  # From four decimals to eight.


def _yes_no(fact: bool) -> int:
    return ord("Y") if fact else ord("N")


class ItchFeed(Feed):
    def __init__(self, itch: Stream, imbalances: Stream | None) -> None:
        self.phase = SystemEvent.START_OF_MESSAGES
        self.stocks: Final = [b""]  # Each Stock field, by its locate.
        self._itch: Final = itch
        self._both = [itch] if imbalances is None else [itch, imbalances]

    def system_event(self, now_ns: int, event: SystemEvent) -> None:
        self.phase = event
        for stream in self._both:
            out = stream.begin(wire.SYSTEM_EVENT_SIZE)
            wire.write_system_event(out, 0, 0, now_ns, ord(codes.EVENTS[event]))

    def listed(self, now_ns: int, listing: Listing) -> None:
        stock, ours = listing.symbol.encode().ljust(8), listing.nasdaq_listed
        self.stocks.append(stock)
        for stream in self._both:
            wire.write_stock_directory(
                stream.begin(wire.STOCK_DIRECTORY_SIZE), listing.locate, 0, now_ns, stock,
                market_category=ord("Q" if ours else "N"),
                financial_status=ord("N" if ours else " "),
                round_lot_size=listing.round_lot,
                round_lots_only=ord("N"),
                issue_classification=ord("Q" if listing.etp else "C"),
                issue_sub_type=b"I " if listing.etp else b"Z ",
                authenticity=ord("T" if _TEST_SYMBOL.fullmatch(listing.symbol) else "P"),
                short_sale_threshold=ord("N"),
                ipo_flag=_yes_no(listing.ipo_price > 0) if ours else ord(" "),
                luld_tier=ord("0") + listing.tier,
                etp_flag=_yes_no(listing.etp),
                etp_leverage_factor=int(listing.etp),
                inverse_indicator=ord("N"),
            )  # fmt: skip

    def trading_action(
        self, now_ns: int, listing: Listing, state: TradingState, reason: ActionReason
    ) -> None:
        if state is TradingState.PAUSED and not listing.nasdaq_listed:
            state = TradingState.HALTED  # ITCH keeps `P` for Nasdaq's own listings.
        for stream in self._both:
            wire.write_stock_trading_action(
                stream.begin(wire.STOCK_TRADING_ACTION_SIZE), listing.locate, 0, now_ns,
                self.stocks[listing.locate], ord(codes.STATES[state]), ord(" "),
                codes.ACTION_REASONS[reason],
            )  # fmt: skip

    def short_sale_test(self, now_ns: int, listing: Listing, test: ShortSaleTest) -> None:
        out, locate = self._itch.begin(wire.REG_SHO_RESTRICTION_SIZE), listing.locate
        action = ord(codes.SHORT_SALE_TESTS[test])
        wire.write_reg_sho_restriction(out, locate, 0, now_ns, self.stocks[locate], action)

    def added(self, now_ns: int, listing: Listing, entry: BookEntry, attribution: str) -> None:
        side, locate = ord("B") if entry.order.side is BUY else ord("S"), listing.locate
        if attribution:
            wire.write_add_order_with_attribution(
                self._itch.begin(wire.ADD_ORDER_WITH_ATTRIBUTION_SIZE), locate, 0, now_ns,
                entry.reference, side, entry.shares, self.stocks[locate], entry.shown,
                attribution.encode().ljust(4)[:4],
            )  # fmt: skip
        else:
            wire.write_add_order(
                self._itch.begin(wire.ADD_ORDER_SIZE), locate, 0, now_ns,
                entry.reference, side, entry.shares, self.stocks[locate], entry.shown,
            )  # fmt: skip

    def replaced(self, now_ns: int, listing: Listing, old_reference: int, entry: BookEntry) -> None:
        wire.write_order_replace(
            self._itch.begin(wire.ORDER_REPLACE_SIZE), listing.locate, 0, now_ns,
            old_reference, entry.reference, entry.shares, entry.shown,
        )  # fmt: skip

    def reduced(self, now_ns: int, listing: Listing, reference: int, shares: int) -> None:
        out = self._itch.begin(wire.ORDER_CANCEL_SIZE)
        wire.write_order_cancel(out, listing.locate, 0, now_ns, reference, shares)

    def deleted(self, now_ns: int, listing: Listing, reference: int) -> None:
        out = self._itch.begin(wire.ORDER_DELETE_SIZE)
        wire.write_order_delete(out, listing.locate, 0, now_ns, reference)

    def executed(
        self,
        now_ns: int,
        listing: Listing,
        entry: BookEntry,
        shares: int,
        price: int,
        match: int,
        printable: bool,
    ) -> None:
        if printable and price == entry.shown:
            out = self._itch.begin(wire.ORDER_EXECUTED_SIZE)
            wire.write_order_executed(
                out, listing.locate, 0, now_ns, entry.reference, shares, match
            )
        else:
            wire.write_order_executed_with_price(
                self._itch.begin(wire.ORDER_EXECUTED_WITH_PRICE_SIZE), listing.locate, 0, now_ns,
                entry.reference, shares, match, _yes_no(printable), price,
            )  # fmt: skip

    def hidden_trade(
        self, now_ns: int, listing: Listing, shares: int, price: int, match: int
    ) -> None:
        out, stock = self._itch.begin(wire.TRADE_SIZE), self.stocks[listing.locate]
        wire.write_trade(out, listing.locate, 0, now_ns, 0, ord("B"), shares, stock, price, match)

    def imbalance(self, now_ns: int, listing: Listing, indicator: Indicator) -> None:
        for stream in self._both:
            wire.write_noii(
                stream.begin(wire.NOII_SIZE), listing.locate, 0, now_ns, indicator.paired,
                indicator.imbalance, ord(codes.DIRECTIONS[indicator.direction]),
                self.stocks[listing.locate], indicator.far, indicator.near, indicator.reference,
                ord(codes.CROSSES[indicator.cross]), ord(codes.price_variation(indicator)),
            )  # fmt: skip

    def crossed(
        self, now_ns: int, listing: Listing, cross: Cross, shares: int, price: int, match: int
    ) -> None:
        for stream in self._both:
            wire.write_cross_trade(
                stream.begin(wire.CROSS_TRADE_SIZE), listing.locate, 0, now_ns, shares,
                self.stocks[listing.locate], price, match, ord(codes.CROSSES[cross]),
            )  # fmt: skip

    def auction_collar(
        self, now_ns: int, listing: Listing, reference: int, upper: int, lower: int, extension: int
    ) -> None:
        wire.write_luld_auction_collar(
            self._itch.begin(wire.LULD_AUCTION_COLLAR_SIZE), listing.locate, 0, now_ns,
            self.stocks[listing.locate], reference, upper, lower, extension,
        )  # fmt: skip

    def ipo_release(self, now_ns: int, listing: Listing, release_ns: int, price: int) -> None:
        wire.write_ipo_quoting_period_update(
            self._itch.begin(wire.IPO_QUOTING_PERIOD_UPDATE_SIZE), 0, 0, now_ns,
            self.stocks[listing.locate], release_ns // SECOND, ord("A" if release_ns else "C"),
            price,
        )  # fmt: skip

    def circuit_breaker_levels(self, now_ns: int, first: int, second: int, third: int) -> None:
        wire.write_mwcb_decline_levels(
            self._itch.begin(wire.MWCB_DECLINE_LEVELS_SIZE), 0, 0, now_ns,
            first * _PRICE8, second * _PRICE8, third * _PRICE8,
        )  # fmt: skip

    def circuit_breaker(self, now_ns: int, level: int) -> None:
        out = self._itch.begin(wire.MWCB_STATUS_SIZE)
        wire.write_mwcb_status(out, 0, 0, now_ns, ord("0") + level)
