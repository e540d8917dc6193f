"""The state that a recorded day has reached before the start. It touches no engine or feed."""

from ...engine.events import ActionReason, Indicator, ShortSaleTest, TradingState
from ...engine.listing import Listing
from ...engine.side import Side
from ...engine.terms import Cross
from ..recording import Player


class PastState(Player):
    def __init__(self) -> None:
        self.unknown_orders = 0
        self.last_sales: dict[str, int] = {}
        self._orders: dict[int, tuple[str, Side, int, int]] = {}  # Oldest first.
        self._listings: dict[str, Listing] = {}
        self._halts: dict[str, tuple[TradingState, ActionReason]] = {}
        self._tests: dict[str, ShortSaleTest] = {}
        self._indicators: dict[str, Indicator] = {}

    def hand_over(self, now_ns: int, player: Player) -> None:
        """Plays this state into `player`, in the fewest events."""
        for listing in self._listings.values():
            player.listed(now_ns, listing)
        for symbol, test in self._tests.items():
            player.short_sale_test(now_ns, symbol, test)
        for symbol, halt in self._halts.items():
            player.halted(now_ns, symbol, *halt)
        for reference, order in self._orders.items():
            player.added(now_ns, reference, *order)
        for symbol, indicator in self._indicators.items():
            player.imbalance(now_ns, symbol, indicator)

    def added(
        self, time_ns: int, reference: int, symbol: str, side: Side, shares: int, price: int
    ) -> None:
        self._orders.pop(reference, None)
        self._orders[reference] = symbol, side, shares, price

    def replaced(
        self, time_ns: int, reference: int, new_reference: int, shares: int, price: int
    ) -> None:
        if order := self._orders.get(reference):
            self.deleted(time_ns, reference)
            self.added(time_ns, new_reference, order[0], order[1], shares, price)
        else:
            self.unknown_orders += 1

    def reduced(self, time_ns: int, reference: int, shares: int) -> None:
        order = self._orders.get(reference)
        if order is not None and shares < order[2]:
            self._orders[reference] = order[0], order[1], order[2] - shares, order[3]
        else:
            self.deleted(time_ns, reference)

    def deleted(self, time_ns: int, reference: int) -> None:
        if self._orders.pop(reference, None) is None:
            self.unknown_orders += 1

    def executed(self, time_ns: int, reference: int, shares: int, price: int) -> None:
        if order := self._orders.get(reference):
            self.last_sales[order[0]] = price or order[3]
        self.reduced(time_ns, reference, shares)

    def filled_in_cross(self, time_ns: int, reference: int, shares: int, price: int) -> None:
        self.reduced(time_ns, reference, shares)

    def hidden_trade(self, time_ns: int, symbol: str, shares: int, price: int) -> None:
        self.last_sales[symbol] = price

    def halted(self, time_ns: int, symbol: str, state: TradingState, reason: ActionReason) -> None:
        self._halts[symbol] = state, reason

    def resumed(self, time_ns: int, symbol: str) -> None:
        self._halts.pop(symbol, None)
        self._indicators.pop(symbol, None)

    def listed(self, time_ns: int, listing: Listing) -> None:
        self._listings[listing.symbol] = listing

    def short_sale_test(self, time_ns: int, symbol: str, test: ShortSaleTest) -> None:
        self._tests[symbol] = test

    def imbalance(self, time_ns: int, symbol: str, indicator: Indicator) -> None:
        self._indicators[symbol] = indicator

    def crossed(self, time_ns: int, symbol: str, cross: Cross, shares: int, price: int) -> None:
        self._indicators.pop(symbol, None)
        if shares:
            self.last_sales[symbol] = price
