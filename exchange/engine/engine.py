"""The engine's one door. It hands each input to the part that owns it."""

from functools import partial
from typing import final

from exchange.engine import reasons
from exchange.engine.cause import Reason
from exchange.engine.equities import plain
from exchange.engine.equities.stock import Stock
from exchange.engine.events import ActionReason, SystemEvent, TradingState
from exchange.engine.listeners import Feed, Reports
from exchange.engine.listing import Listing
from exchange.engine.market import Market
from exchange.engine.order import Order
from exchange.engine.port import Port
from exchange.engine.settings import Settings
from exchange.engine.terms import Marking, State, TimeInForce
from exchange.engine.times import HOUR, MINUTE


@final
class Engine:
    """Make one, list the stocks, `start` it, and `advance` it to the time of each input."""

    def __init__(self, feed: Feed, settings: Settings, now_ns: int) -> None:
        self.market = Market(feed, settings, now_ns)
        self.stocks: dict[str, Stock] = {}
        feed.system_event(now_ns, SystemEvent.START_OF_MESSAGES)

    @property
    def now_ns(self) -> int:
        return self.market.wheel.now_ns

    @property
    def next_due_ns(self) -> int:
        """When to `advance` next, if no input comes first."""
        return self.market.wheel.next_due_ns

    def list_stock(self, listing: Listing) -> None:
        listing.locate = len(self.stocks) + 1
        listing.round_lot = listing.round_lot or 100
        self.stocks[listing.symbol] = Stock(self.market, listing)
        feed = self.market.feed
        feed.listed(self.now_ns, listing)
        feed.trading_action(self.now_ns, listing, TradingState.TRADING, ActionReason.NONE)

    def open_port(self, port: Port, reports: Reports) -> None:
        port.number = len(self.market.ports)
        self.market.ports.append(reports)

    def start(self) -> None:
        """Announces the part of the day that has passed, and schedules the rest."""
        settings = self.market.settings
        for time_ns, event in (
            (4 * HOUR, SystemEvent.START_OF_SYSTEM_HOURS),
            (9 * HOUR + 30 * MINUTE, SystemEvent.START_OF_MARKET_HOURS),
            (settings.close_ns, SystemEvent.END_OF_MARKET_HOURS),
            (settings.end_ns, SystemEvent.END_OF_SYSTEM_HOURS),
            (settings.end_ns + 5 * MINUTE, SystemEvent.END_OF_MESSAGES),
        ):
            self.market.wheel.set(time_ns, partial(self._begin, event))
        self.advance(self.now_ns)

    def _begin(self, event: SystemEvent) -> None:
        self.market.phase = event
        self.market.feed.system_event(self.now_ns, event)
        if event is SystemEvent.END_OF_SYSTEM_HOURS:
            for reports in self.market.ports:
                reports.day_ended(self.now_ns)
        for stock in self.stocks.values():
            while stock.held:
                order = next(iter(stock.held))
                del stock.held[order]
                plain.arrive(stock, order)
            for order in stock.orders() if event >= SystemEvent.END_OF_MARKET_HOURS else []:
                if (
                    event > SystemEvent.END_OF_MARKET_HOURS
                    or order.time_in_force is TimeInForce.DAY
                ):
                    plain.cancel(stock, order, 0, reasons.EXPIRED)

    def advance(self, to_ns: int) -> None:
        """Moves the clock, firing all that is due. It never moves back."""
        self.market.wheel.advance(to_ns)

    def enter(self, order: Order) -> None:
        stock = self.stocks.get(order.symbol)
        reason = reasons.UNKNOWN_SYMBOL if stock is None else plain.refusal(stock, order)
        if reason is not None:
            order.state, order.open = State.REJECTED, 0
            self.market.reports(order).rejected(self.now_ns, order, reason)
        elif stock is not None:
            plain.enter(stock, order)

    def cancel(self, order: Order, leave: int = 0, reason: Reason = reasons.USER) -> None:
        """Reduces the open size to `leave`. A cancel that would change nothing is ignored."""
        if leave < order.open:
            plain.cancel(self.stocks[order.symbol], order, leave, reason)

    def replace(self, previous: Order, order: Order) -> None:
        """Replaces a live order. `order` has the new open size, which is 0 if all is spent."""
        if previous.open:
            plain.replace(self.stocks[order.symbol], previous, order)

    def modify(self, order: Order, marking: Marking, shares: int) -> None:
        """Re-marks a live order and sets its open size, above zero. More shares lose priority."""
        if order.open:
            plain.modify(self.stocks[order.symbol], order, marking, shares)

    def trade_now(self, order: Order) -> None:
        """Rule 4703(m): the order takes what locks it. Limit orders alone never lock."""
