"""How the engine speaks: it calls these methods, after it has changed what they describe.

A listener must not call back into the engine. The base classes ignore everything.
"""

from mypy_extensions import mypyc_attr

from .cause import Reason
from .events import ActionReason, Indicator, ShortSaleTest, SystemEvent, TradingState
from .listing import Listing
from .order import BookEntry, Order
from .terms import Cross, Liquidity
from .trade_break import BrokenFill


@mypyc_attr(allow_interpreted_subclasses=True)
class Reports:
    """What the owner of one port is told."""

    def accepted(self, now_ns: int, order: Order, previous: Order | None) -> None:
        """An order's first report, at its accepted price. `previous` is the order it replaces.

        Keep this `order`, not the one entered: a replacement that keeps priority trades tickets
        with the order it replaces, and the older object lives on.

        An order with no open shares was dead on arrival, and `cancelled` follows to say why.
        """

    def rejected(self, now_ns: int, order: Order, reason: Reason) -> None:
        """The order's only report."""

    def replace_rejected(
        self, now_ns: int, previous: Order, order: Order, reason: Reason, cancels: bool
    ) -> None:
        """The replacement's only report. If it `cancels`, `cancelled` follows for `previous`."""

    def executed(
        self, now_ns: int, order: Order, shares: int, price: int, liquidity: Liquidity, match: int
    ) -> None:
        """One fill."""

    def routed(self, now_ns: int, order: Order, shares: int, limit: int, venue: str) -> None:
        """Shares were sent to another venue. They stay open until they fill or are cancelled."""

    def executed_away(
        self,
        now_ns: int,
        order: Order,
        shares: int,
        price: int,
        liquidity: Liquidity,
        match: int,
        venue: str,
    ) -> None:
        """One fill at another venue. To a listener that names no venues it is like any other."""
        self.executed(now_ns, order, shares, price, liquidity, match)

    def cancelled(self, now_ns: int, order: Order, shares: int, reason: Reason) -> None:
        """`shares` were removed. The order lives on if it has more."""

    def self_matched(
        self,
        now_ns: int,
        order: Order,
        shares: int,
        prevented: int,
        price: int,
        liquidity: Liquidity,
        incoming: Order,
        reason: Reason,
    ) -> None:
        """`shares` were removed, by the setting of `incoming`, to prevent a trade."""

    def modified(self, now_ns: int, order: Order) -> None:
        """Its owner changed its size or marking."""

    def repriced(self, now_ns: int, order: Order, reason: Reason) -> None:
        """The exchange gave it a new price, timestamp and reference number."""

    def replenished(self, now_ns: int, order: Order, entry: BookEntry) -> None:
        """A new displayed entry was cut from its reserve."""

    def cancel_pending(self, now_ns: int, order: Order, reason: Reason) -> None:
        """It is locked in for a cross, or has shares away. What is left will be cancelled."""

    def cancel_rejected(self, now_ns: int, order: Order, reason: Reason) -> None:
        """It is locked in for a cross, and cannot be reduced or modified."""

    def noted(self, now_ns: int, order: Order, reason: Reason) -> None:
        """A rule acted on it in a way that no protocol reports."""

    def broken(self, now_ns: int, fill: BrokenFill) -> None:
        """An earlier fill is void."""

    def day_ended(self, now_ns: int) -> None:
        """System Hours are over. The cancels of the remaining orders follow."""


@mypyc_attr(allow_interpreted_subclasses=True)
class Feed:
    """What everyone is told. Only displayed entries are ever named."""

    def system_event(self, now_ns: int, event: SystemEvent) -> None: ...

    def listed(self, now_ns: int, listing: Listing) -> None: ...

    def trading_action(
        self, now_ns: int, listing: Listing, state: TradingState, reason: ActionReason
    ) -> None: ...

    def short_sale_test(self, now_ns: int, listing: Listing, test: ShortSaleTest) -> None: ...

    def added(self, now_ns: int, listing: Listing, entry: BookEntry, attribution: str) -> None:
        """`attribution` is the firm, or empty for an anonymous order."""

    def replaced(
        self, now_ns: int, listing: Listing, old_reference: int, entry: BookEntry
    ) -> None: ...

    def reduced(self, now_ns: int, listing: Listing, reference: int, shares: int) -> None: ...

    def deleted(self, now_ns: int, listing: Listing, reference: int) -> None: ...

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
        """A fill in a cross is not `printable`, because `crossed` counts its shares."""

    def hidden_trade(
        self, now_ns: int, listing: Listing, shares: int, price: int, match: int
    ) -> None: ...

    def away_quote(
        self,
        now_ns: int,
        listing: Listing,
        venue: str,
        bid: int,
        bid_shares: int,
        offer: int,
        offer_shares: int,
    ) -> None: ...

    def nbbo(
        self,
        now_ns: int,
        listing: Listing,
        bid: int,
        bid_shares: int,
        offer: int,
        offer_shares: int,
    ) -> None: ...

    def imbalance(self, now_ns: int, listing: Listing, indicator: Indicator) -> None: ...

    def crossed(
        self, now_ns: int, listing: Listing, cross: Cross, shares: int, price: int, match: int
    ) -> None: ...

    def auction_collar(
        self, now_ns: int, listing: Listing, reference: int, upper: int, lower: int, extension: int
    ) -> None: ...

    def ipo_release(self, now_ns: int, listing: Listing, release_ns: int, price: int) -> None: ...

    def circuit_breaker_levels(self, now_ns: int, first: int, second: int, third: int) -> None: ...

    def circuit_breaker(self, now_ns: int, level: int) -> None: ...
