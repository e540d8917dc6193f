"""Writes each order's events to the timeline, with the rule behind each."""

from collections.abc import Container

from ..config.values import Lot
from ..engine.cause import Reason
from ..engine.order import BookEntry, Order
from ..engine.prices import format_price
from ..engine.side import BUY
from ..engine.terms import Cross, Liquidity
from ..engine.trade_break import BreakReason
from .ledger import ROLES, Ledger
from .timeline import Timeline
from .words import SIDE_WORDS


def _prices(order: Order) -> str:
    if not order.ranked:
        return ""
    ranked = f" at {format_price(order.ranked)}"
    if order.shown == order.ranked or order.waits_for is not Cross.NONE:
        return ranked
    return f"{ranked}, shown at {format_price(order.shown)}" if order.shown else f"{ranked}, hidden"


def _why(reason: Reason | None) -> str:
    return f": {reason.sentence} [{reason.citation}]" if reason else ""


def _left(order: Order) -> str:
    return f", {order.open} left" if order.open else ""


class OrderTimeline(Ledger):
    def __init__(self, timeline: Timeline) -> None:
        self._timeline = timeline
        self.series: Container[str] = ()  # The options market's, once there is one.
        self._trades: dict[int, list[tuple[str, Lot]]] = {}  # By match number. Empty once broken.
        self._crosses: dict[tuple[str, int], list[tuple[str, Lot]]] = {}

    def accepted(self, now_ns: int, order: Order, previous: Order | None) -> None:
        super().accepted(now_ns, order, previous)
        verb = "accepted" if previous is None else f"replaces {self.id_of(previous)}"
        self._tell(now_ns, order, f" {verb}{_prices(order)}{_why(order.priced_by)}")

    def executed(
        self, now_ns: int, order: Order, shares: int, price: int, liquidity: Liquidity, match: int
    ) -> None:
        super().executed(now_ns, order, shares, price, liquidity, match)
        if ROLES[liquidity] == "cross":  # It pairs nobody, so it breaks whole.
            self._trades[match] = self._crosses.setdefault((order.symbol, now_ns), [])
        self._trades.setdefault(match, []).append((self.id_of(order), Lot(shares, price)))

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
        super().executed_away(now_ns, order, shares, price, liquidity, match, venue)
        self._trades[match] = [(self.id_of(order), Lot(shares, price, venue))]

    def break_trade(self, now_ns: int, match: int, reason: BreakReason) -> None:
        """Breaks a trade (Rule 11890). The orders, and what each has filled, stay as they are."""
        if match not in self._trades:
            raise ValueError(f"no order has a fill with match number {match}")
        if not self._trades[match]:
            raise ValueError(f"match {match} is already broken")
        for id, fill in self._trades[match]:
            why = f"broken as {reason.name.lower()} [Rule 11890]"
            self._timeline.event(now_ns, f"{id} loses {fill}: {why}")
        self._trades[match].clear()

    def routed(self, now_ns: int, order: Order, shares: int, limit: int, venue: str) -> None:
        super().routed(now_ns, order, shares, limit, venue)
        self._tell(now_ns, order, f" routes {Lot(shares, limit)} to {venue}")

    def filled(self, now_ns: int, order: Order, fill: Lot, liquidity: Liquidity) -> None:
        super().filled(now_ns, order, fill, liquidity)
        # A stock's cross lists its own fills.
        if ROLES[liquidity] != "cross" or order.symbol in self.series:
            verb = "buys" if order.side is BUY else "sells"
            text = f" {verb} {fill} ({ROLES[liquidity]}){_left(order) or ', filled'}"
            self._tell(now_ns, order, text)

    def modified(self, now_ns: int, order: Order) -> None:
        side = SIDE_WORDS.get((order.side, order.marking), order.side.name)
        self._tell(now_ns, order, f" is now {side} {order.open}")

    def replenished(self, now_ns: int, order: Order, entry: BookEntry) -> None:
        text = f" shows {entry.shares} more from its reserve, with a new timestamp [Rule 4703(h)]"
        self._tell(now_ns, order, text)

    def ruled(self, now_ns: int, order: Order, reason: Reason, verb: str, shares: int = 0) -> None:
        super().ruled(now_ns, order, reason, verb, shares)
        detail = f" {shares}{_left(order)}" if shares else _prices(order) * (verb == "repriced")
        self._tell(now_ns, order, f"{verb and ' '}{verb}{detail}{_why(reason)}")

    def _tell(self, now_ns: int, order: Order, text: str) -> None:
        self._timeline.event(now_ns, self.id_of(order) + text)
