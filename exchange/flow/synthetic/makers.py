"""Market makers: a ladder of displayed orders on each side of the price that they believe in."""

from random import Random
from typing import Final, final

from ...engine.engine import Engine
from ...engine.equities.stock import Stock
from ...engine.order import Order
from ...engine.port import Port
from ...engine.prices import CENT, MAX_PRICE, tick_at
from ...engine.side import BUY, SELL, Side
from ...engine.terms import MAX_SHARES, State, TimeInForce
from ...engine.times import MINUTE
from .profile import TraderProfile

_FINE: Final = 1000
_ORDERS_TO_MOVE: Final = 5  # Typical orders that push the ladder by half a spread.
_SKEW_FADES_NS: Final = MINUTE


@final
class Rung:
    """One maker's order. Each rung is twice as far out as the last, and is moved less often."""

    def __init__(self, side: Side, depth: int) -> None:
        self.side = side
        self.depth = depth
        self.order: Order | None = None
        self.price = 0  # Where its order is, or is about to go.
        self.requotes = False  # Its maker will quote afresh, wherever the price is.


@final
class Makers:
    def __init__(
        self, engine: Engine, stock: Stock, port: Port, profile: TraderProfile, random: Random
    ) -> None:
        self.rungs = [Rung(side, depth) for depth in range(profile.levels) for side in (BUY, SELL)]
        self.half_spread = 1
        self._engine = engine
        self._stock = stock
        self._port = port
        self._profile = profile
        self._random = random
        self._skew = 0  # How far their fills have pushed them from the fair value, times _FINE.

    def filled(self, side: Side, shares: int) -> None:
        push = shares * self.half_spread * _FINE // (_ORDERS_TO_MOVE * self._profile.shares)
        self._skew -= side.sign * push

    def relax(self, passed_ns: int) -> None:
        self._skew = self._skew * _SKEW_FADES_NS // (_SKEW_FADES_NS + passed_ns)

    def centre(self, fair: int) -> int:
        """Returns the ladder's centre. Fair value stays inside the bands: only trades reach one."""
        stock = self._stock
        if stock.buy.band:
            margin = (stock.buy.band - stock.sell.band) // 8
            fair = min(max(fair, stock.sell.band + margin), stock.buy.band - margin)
        most = fair // 4 * _FINE
        self._skew = min(max(self._skew, -most), most)
        # With no room for an offer above it, makers would trade with each other for ever.
        return min(fair + self._skew // _FINE, MAX_PRICE - CENT)

    def retreat(self, fair: int) -> list[Rung]:
        """Moves the orders that back away. Returns the rest, which might have traded with them."""
        stock, centre = self._stock, self.centre(fair)
        tick = tick_at(centre)
        widening = 1 if stock.in_market_hours and stock.halt is None else 2
        half = self.half_spread = max(centre * self._profile.spread_bps // 20_000, tick // 2, 1)
        advancing = []
        for rung in self.rungs:
            side, order = rung.side, rung.order
            wanted = min(half * widening << rung.depth, centre // 2)
            if order is None or order.state is not State.LIVE:
                order = rung.order = None
            elif not rung.requotes and (
                wanted < 4 * (centre - rung.price) * side.sign <= 8 * wanted + 4 * tick
            ):
                continue
            rung.requotes = False
            rung.price = side.round_worse(min(centre - side.sign * wanted, MAX_PRICE))
            if order is not None and side.better(order.limit, rung.price):
                self.place(rung)
            else:
                advancing.append(rung)
        return advancing

    def place(self, rung: Rung) -> None:
        listing, old = self._stock.listing, rung.order
        shares = self._profile.draw_shares(self._random)
        if not rung.depth:
            shares = max(shares, listing.round_lot)  # An odd lot would not count as a quote.
        if rung.depth == self._profile.levels - 1:
            shares *= 5  # The backstop, for a large order or a cross.
        order = rung.order = Order(
            self._port,
            listing.symbol,
            rung.side,
            min(shares, MAX_SHARES),
            rung.price,
            time_in_force=TimeInForce.SYSTEM_DAY,
        )
        if old is None or old.state is not State.LIVE:
            self._engine.enter(order)
        else:
            self._engine.replace(old, order)

    def best(self, side: Side) -> int:
        """Returns the innermost rung's price. That rung is placed as at least a round lot."""
        return self.rungs[0 if side is BUY else 1].price
