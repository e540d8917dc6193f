"""All the traders of one stock."""

from collections import deque
from collections.abc import Callable
from functools import partial
from random import Random
from typing import Final, final

from ...engine.engine import Engine
from ...engine.equities.crosses import timetable
from ...engine.equities.stock import Stock
from ...engine.events import TradingState
from ...engine.order import Order
from ...engine.port import Port
from ...engine.prices import MAX_PRICE
from ...engine.side import BUY, SELL, Side
from ...engine.terms import MAX_SHARES, Attributes, Cross, OrderType, Peg, State, TimeInForce
from ...engine.times import HOUR, MINUTE
from . import auction_interest
from .auction_interest import PlannedOrder
from .away_quotes import AwayQuotes
from .fair_value import FairValue
from .makers import Makers
from .pace import USUAL, draw_gap_ns, pace
from .profile import TraderProfile

_MIDPOINT: Final = Attributes(peg=Peg.MIDPOINT, lifetime_ns=MINUTE // 3)
_MOST_WAITING: Final = 20  # For a Halt Cross.


@final
class SymbolAgents:
    """One stock's traders. Fair value, turns and auctions draw alike whatever the book does."""

    def __init__(
        self, engine: Engine, stock: Stock, profile: TraderProfile, makers: Port, others: Port
    ) -> None:
        self._engine = engine
        self._stock = stock
        self.profile = profile
        self.followers: list[Callable[[], None]] = []  # Called when the fair value has moved.
        self._port = others
        self._turns = self._random("turns")
        price = stock.last_sale or stock.listing.ipo_price or stock.listing.previous_close
        self.fair = FairValue(price, profile.volatility_bps, self._random("value"))
        self._makers = Makers(engine, stock, makers, profile, self._random("makers"))
        self._away = AwayQuotes(engine, stock, self._makers, profile, self._random("away"))
        self._midpoint: Order | None = None
        self._waiting: list[Order] = []
        self._refill_due = False
        self._actions: deque[Callable[[], None]] = deque()
        self._at(max(engine.now_ns, 4 * HOUR), partial(self._turn, 0))
        if profile.auction_shares and stock.listing.nasdaq_listed:
            self._plan(Cross.OPENING)
            self._plan(Cross.CLOSING)

    def maker_filled(self, order: Order, shares: int) -> None:
        """Requotes at the same instant, so that a paused clock leaves no side empty."""
        self._makers.filled(order.side, shares)
        if not order.open and not self._refill_due:
            self._refill_due = True
            self.soon(self._refill)

    def soon(self, action: Callable[[], None]) -> None:
        """Runs `action` at this instant, once the engine has finished what it is doing."""
        self._at(self._engine.now_ns, action)

    def _random(self, purpose: str) -> Random:
        seed = self._engine.market.settings.seed
        return Random(f"{seed} {self._stock.listing.symbol} {purpose}")

    def _at(self, time_ns: int, action: Callable[[], None]) -> None:
        self._engine.market.wheel.set(time_ns, partial(self._act, action))

    def _act(self, action: Callable[[], None]) -> None:
        """Runs one action at a time: an engine call can fire our timers, which then wait."""
        self._actions.append(action)
        if len(self._actions) == 1:
            while self._actions:
                self._actions[0]()
                self._actions.popleft()

    def _refill(self) -> None:
        self._refill_due = False
        self._quote()

    def _quote(self) -> None:
        advancing = self._makers.retreat(self.fair.price)
        self._away.follow()
        for rung in advancing:
            self._makers.place(rung)

    def _turn(self, passed_ns: int) -> None:
        """Takes a turn. `passed_ns`, the time since the last, counts for less in slow hours."""
        profile, random, now_ns = self.profile, self._turns, self._engine.now_ns
        settings = self._engine.market.settings
        if now_ns >= settings.end_ns:
            return
        self.fair.walk(passed_ns)
        self._makers.relax(passed_ns)
        chance, side = int(random.random() * 100), BUY if random.random() < 0.5 else SELL
        shares, gap_ns = profile.draw_shares(random), draw_gap_ns(random, profile.turns_per_minute)
        rungs = self._makers.rungs
        rungs[int(random.random() * len(rungs))].requotes = random.random() < 0.5
        self._quote()
        for follow in self.followers:
            follow()
        if chance < profile.taker_percent:
            self._take(side, shares)
        if chance >= 100 - profile.midpoint_percent:
            self._rest_at_midpoint(side, shares)
        due_ns = now_ns + gap_ns * USUAL // pace(now_ns, settings.close_ns)
        if now_ns < timetable.OPENING_INDICATOR_NS < due_ns:
            due_ns = timetable.OPENING_INDICATOR_NS  # A slow hour's gap must not outlast it.
        self._at(due_ns, partial(self._turn, min(gap_ns, due_ns - now_ns)))

    def _take(self, side: Side, shares: int) -> None:
        halted = self._stock.halt is not None
        if halted:
            self._waiting = [order for order in self._waiting if order.state is State.LIVE]
            if self._stock.state is TradingState.HALTED or len(self._waiting) == _MOST_WAITING:
                return
        limit = self._limit(side, self.profile.spread_bps * 3)
        limit = side.best(limit, self._makers.best(side.opposite))
        order = self._order(side, shares, limit, OrderType.PRICE_TO_COMPLY)
        order.time_in_force = TimeInForce.IOC
        self._engine.enter(order)
        if halted:
            self._waiting.append(order)

    def _rest_at_midpoint(self, side: Side, shares: int) -> None:
        if not self._stock.in_market_hours or self._stock.halt is not None:
            return
        self._away.add_midpoint(side, min(2 * shares, MAX_SHARES))
        if self._midpoint is None or self._midpoint.state is not State.LIVE:
            order = self._midpoint = self._order(side, 2 * shares, 0, OrderType.NON_DISPLAYED)
            order.time_in_force, order.attributes = TimeInForce.TIMED, _MIDPOINT
            self._engine.enter(order)

    def _plan(self, cross: Cross) -> None:
        market, lot = self._engine.market, self._stock.listing.round_lot
        if market.now_ns < timetable.indicator_ns(market, cross):
            shares, random = self.profile.auction_shares, self._random(cross.name)
            for planned in auction_interest.plan(market, cross, shares, lot, random):
                self._at(planned.time_ns, partial(self._join_cross, planned))

    def _join_cross(self, planned: PlannedOrder) -> None:
        limit = planned.through_bps and self._limit(planned.side, planned.through_bps)
        self._engine.enter(self._order(planned.side, planned.shares, limit, planned.type))

    def _limit(self, side: Side, through_bps: int) -> int:
        price = self._makers.centre(self.fair.price) * (10_000 + side.sign * through_bps) // 10_000
        return side.round_worse(min(max(price, 1), MAX_PRICE))

    def _order(self, side: Side, shares: int, limit: int, kind: OrderType) -> Order:
        symbol = self._stock.listing.symbol
        return Order(self._port, symbol, side, min(shares, MAX_SHARES), limit, kind)
