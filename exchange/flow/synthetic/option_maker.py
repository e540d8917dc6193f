"""A market maker in one options series, and the away quotes that follow it."""

from collections.abc import Callable
from math import isqrt
from typing import Final, final

from ...engine.options.admission import FIRST_ORDER_NS
from ...engine.options.options_market import OptionsMarket
from ...engine.options.series import Series
from ...engine.order import Order
from ...engine.port import Port
from ...engine.prices import CENT, MAX_PRICE
from ...engine.side import BUY, SELL, Side
from ...engine.terms import State
from .fair_value import FairValue
from .profile import TraderProfile

_CONTRACTS: Final = 20


@final
class OptionMaker:
    def __init__(
        self,
        options: OptionsMarket,
        series: Series,
        port: Port,
        profile: TraderProfile,
        fair: FairValue,
        soon: Callable[[Callable[[], None]], None],
    ) -> None:
        self._options = options
        self._series = series
        self._port = port
        self._profile = profile
        self._fair = fair
        self._soon = soon
        self._orders: dict[Side, Order] = {}
        self._quoted = 0  # The value that its quote stands around.
        self._half_spread = 0
        self._skew = 0  # How far its fills have pushed it.

    def follow(self) -> None:
        self._skew -= self._skew // 16 + (self._skew > 0)
        if not self._orders or abs(self._value() - self._quoted) > self._half_spread // 2:
            self._quote()

    def filled(self, order: Order) -> None:
        if not order.open:
            self._skew -= order.side.sign * self._half_spread
            self._soon(self._quote)

    def _value(self) -> int:
        """Returns a value: convex, with put-call parity, and at the money about a month's worth."""
        listing, stock = self._series.listing, self._fair.price
        gain = stock - listing.strike if listing.call else listing.strike - stock
        at_the_money = stock * self._profile.volatility_bps // 5000
        value = (gain + isqrt(gain * gain + 4 * at_the_money * at_the_money)) // 2
        return min(max(value + self._skew, 0), MAX_PRICE // 2)

    def _quote(self) -> None:
        series = self._series
        if series.closed or series.market.now_ns < FIRST_ORDER_NS:
            return
        value, rose = self._value(), self._value() > self._quoted
        half = self._half_spread = min(max(value // 50, 2 * CENT), 100 * CENT)
        self._quoted = value
        bid = series.ticks.displayed(BUY, max(value - half, 0))
        offer = series.ticks.displayed(SELL, value + half)
        first = SELL if rose else BUY  # The side that backs away, or it might trade with itself.
        self._place(first, offer if rose else bid)
        for number, venue in enumerate(self._profile.venues):
            behind = number > 0  # One venue joins the quote, and the rest stand a tick behind.
            self._options.quote(
                series.listing.symbol,
                venue,
                series.ticks.one_worse(BUY, bid) if behind and bid else bid,
                _CONTRACTS // 2,
                series.ticks.one_worse(SELL, offer) if behind else offer,
                _CONTRACTS // 2,
            )
        self._place(first.opposite, bid if rose else offer)

    def _place(self, side: Side, price: int) -> None:
        old = self._orders.get(side)
        if old is not None and old.state is State.LIVE:
            if old.limit == price:
                return
            self._options.cancel(old)
        if price:
            order = Order(self._port, self._series.listing.symbol, side, _CONTRACTS, price)
            self._orders[side] = order
            self._options.enter(order)
