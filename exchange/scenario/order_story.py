"""Tells the timeline what happens to each order, and under which rule."""

from collections.abc import Container

from exchange.engine.cause import Reason
from exchange.engine.order import Order, Piece
from exchange.engine.prices import format_price
from exchange.engine.side import BUY
from exchange.engine.terms import Cross, Liquidity
from exchange.scenario.ledger import ROLES, Ledger, id_of
from exchange.scenario.timeline import Timeline
from exchange.scenario.values import Lot
from exchange.scenario.words import SIDES

_SIDE_WORDS = {meaning: word for word, meaning in SIDES.items()}


def _prices(order: Order) -> str:
    if not order.ranked:
        return ""
    ranked = f" at {format_price(order.ranked)}"
    if order.shown == order.ranked or order.waits_for is not Cross.NONE:
        return ranked
    return f"{ranked}, shown at {format_price(order.shown)}" if order.shown else f"{ranked}, hidden"


def _why(reason: Reason | None) -> str:
    return f": {reason.sentence} [{reason.name}, Rule {reason.rule}]" if reason else ""


def _left(order: Order) -> str:
    return f", {order.open} left" if order.open else ""


class OrderStory(Ledger):
    def __init__(self, timeline: Timeline) -> None:
        self._timeline = timeline
        self.series: Container[str] = ()  # The options market's, once there is one.

    def accepted(self, now_ns: int, order: Order, previous: Order | None) -> None:
        super().accepted(now_ns, order, previous)
        verb = "accepted" if previous is None else f"replaces {id_of(previous)}"
        self._tell(now_ns, order, f" {verb}{_prices(order)}{_why(order.priced_by)}")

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
        side = _SIDE_WORDS.get((order.side, order.marking), order.side.name)
        self._tell(now_ns, order, f" is now {side} {order.open}")

    def replenished(self, now_ns: int, order: Order, piece: Piece) -> None:
        text = f" shows {piece.shares} more from its reserve, with a new timestamp [Rule 4703(h)]"
        self._tell(now_ns, order, text)

    def ruled(self, now_ns: int, order: Order, reason: Reason, verb: str, shares: int = 0) -> None:
        super().ruled(now_ns, order, reason, verb, shares)
        detail = f" {shares}{_left(order)}" if shares else _prices(order) * (verb == "repriced")
        self._tell(now_ns, order, f"{verb and ' '}{verb}{detail}{_why(reason)}")

    def _tell(self, now_ns: int, order: Order, text: str) -> None:
        self._timeline.event(now_ns, id_of(order) + text)
