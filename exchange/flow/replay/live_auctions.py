"""Runs a recording's crosses again in the engine, so that others can join them.

No feed shows cross orders. They are inferred: from each indicator, and at last from the print.
"""

from dataclasses import dataclass, field, replace
from functools import partial

from ...engine.engine import Engine
from ...engine.equities.crosses import timetable
from ...engine.equities.market_state import recorded
from ...engine.equities.stock import Stock
from ...engine.events import Direction, Indicator
from ...engine.order import Order, Role
from ...engine.port import Port
from ...engine.side import BUY, SELL, Side
from ...engine.terms import Cross
from ...engine.times import SECOND
from .live_orders import Counts, LiveOrders, Recorded

_PRINT_TIMEOUT_NS = 5 * SECOND  # How long a cross that is due waits for its recorded print.
_SCHEDULED = (Cross.OPENING, Cross.CLOSING)


@dataclass
class _Auction:
    inferred: list[Order] = field(default_factory=list)
    fills: list[tuple[Recorded, int]] = field(default_factory=list)  # Those awaiting their print.
    expects_print: bool = False  # Its latest indicator was for a Halt Cross with shares paired.


class LiveAuctions:
    def __init__(self, engine: Engine, port: Port, orders: LiveOrders, counts: Counts) -> None:
        self._market = engine.market
        self._port = port
        self._orders = orders
        self._counts = counts
        self._auctions: dict[Stock, _Auction] = {}
        self._referenced: set[tuple[Stock, Cross, bool]] = set()
        for cross in _SCHEDULED:
            due_ns = timetable.cross_ns(self._market, cross) + _PRINT_TIMEOUT_NS
            self._market.wheel.set(due_ns, self._run_overdue)

    def follow(self, stock: Stock) -> _Auction:
        """Lets the recording give the stock's indicators, and time its crosses, from now on."""
        stock.auction.recorded = True
        return self._auctions.setdefault(stock, _Auction())

    def finish(self) -> None:
        """Goes back to the engine's own timetable, once the recording is over."""
        self._run_overdue()
        for stock in self._auctions:
            stock.auction.recorded = False

    def imbalance(self, stock: Stock, indicator: Indicator) -> None:
        market, cross, auction = self._market, indicator.cross, self.follow(stock)
        ahead = cross in _SCHEDULED and market.now_ns < timetable.cross_ns(market, cross)
        if ahead or recorded.is_due(stock, cross):
            auction.expects_print = cross is Cross.HALT and indicator.paired > 0
            price, more = indicator.reference, _signed(indicator)
            side = BUY if more > 0 else SELL
            paired = [(each, indicator.paired, price) for each in (BUY, SELL)]
            self._infer(
                stock, cross, [*paired, (side, abs(more), side.best(price, indicator.near))]
            )
            indicator = self._with_others(stock, indicator)
        if ahead:
            self._limit_late_orders(stock, indicator)
        market.feed.imbalance(market.now_ns, stock.listing, indicator)

    def filled(self, reference: int, shares: int, price: int) -> None:
        known = self._orders.find(reference)
        if known is None:
            return
        stock, shares = known.stock, min(shares, known.shares)
        self._orders.spend(reference, known, shares)
        if any(recorded.is_due(stock, cross) for cross in (*_SCHEDULED, Cross.HALT)):
            self._auctions.setdefault(stock, _Auction()).fills.append((known, shares))
        else:
            recorded.fill(stock, known.order, shares, price, printable=False)

    def crossed(self, stock: Stock, cross: Cross, shares: int, price: int) -> None:
        if not recorded.is_due(stock, cross):
            recorded.print_trade(stock, cross, shares, price)
            return
        hidden = {BUY: shares, SELL: shares}
        for known, filled in self._auctions.setdefault(stock, _Auction()).fills:
            hidden[known.order.side] -= filled
        self._infer(stock, cross, [(side, left, price) for side, left in hidden.items()])
        earlier = stock.auction.outcome
        self._run(stock, cross, price)
        outcome = stock.auction.outcome
        found = (0, 0) if outcome is None or outcome is earlier else (outcome.shares, outcome.price)
        if found != (shares, price):
            self._counts.disagreements += 1

    def resumed(self, stock: Stock) -> None:
        """Ends a halt. The Halt Cross's print may come just before this, or just after."""
        auction, halt = self._auctions.setdefault(stock, _Auction()), stock.halt
        if halt is not None and auction.expects_print:
            reopen = partial(self._run, stock, Cross.HALT)
            halt.timer = stock.set_timer(self._market.now_ns + _PRINT_TIMEOUT_NS, reopen)
        elif halt is not None:
            self._run(stock, Cross.HALT)

    def _run_overdue(self) -> None:
        for stock in self._auctions:
            for cross in _SCHEDULED:
                if stock.auction.recorded and recorded.is_due(stock, cross):
                    self._run(stock, cross)

    def _run(self, stock: Stock, cross: Cross, price: int = 0) -> None:
        auction = self._auctions[stock]
        recorded.run_cross(stock, cross, price)
        for known, _ in auction.fills:
            self._orders.trim(known)
        auction.fills, auction.expects_print = [], False

    def _infer(self, stock: Stock, cross: Cross, interest: list[tuple[Side, int, int]]) -> None:
        auction = self._auctions[stock]
        for order in auction.inferred:
            recorded.withdraw(stock, order)
        auction.inferred = [
            recorded.hold(stock, self._port, cross, side, shares, price)
            for side, shares, price in interest
            if shares > 0 and price
        ]

    def _with_others(self, stock: Stock, indicator: Indicator) -> Indicator:
        """Adds the others' cross orders that would trade at the recorded reference price."""
        more, price = _signed(indicator), indicator.reference
        others = [
            order
            for order in stock.held
            if order.port is not self._port
            and order.waits_for is indicator.cross
            and order.role is Role.CROSS
            and (not order.limit or not price or order.side.reaches(order.limit, price))
        ]
        if not others:
            return indicator
        buys = indicator.paired + max(more, 0) + sum(o.open for o in others if o.side is BUY)
        sells = indicator.paired + max(-more, 0) + sum(o.open for o in others if o.side is SELL)
        direction = Direction.BUY if buys > sells else Direction.SELL
        return replace(
            indicator,
            paired=min(buys, sells),
            imbalance=abs(buys - sells),
            direction=Direction.NONE if buys == sells else direction,
        )

    def _limit_late_orders(self, stock: Stock, indicator: Indicator) -> None:
        """Rule 4702(b)(12): the first early and the first full indicator limit a late LOC."""
        full = self._market.now_ns >= timetable.indicator_ns(self._market, indicator.cross)
        key = stock, indicator.cross, full
        if key not in self._referenced and (full or indicator.cross is Cross.CLOSING):
            self._referenced.add(key)
            if indicator.paired:
                stock.auction.references.append(indicator)


def _signed(indicator: Indicator) -> int:
    return indicator.imbalance * {Direction.BUY: 1, Direction.SELL: -1}.get(indicator.direction, 0)
