"""Rebuilds the displayed order books from ITCH or ITTO."""

from bisect import bisect_left, insort
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import NamedTuple, Protocol

from bellcross.protocol import itch50, itto
from bellcross.protocol.osi import Contract

from .prices import from_wire

__all__ = ["Book", "BookBuilder", "Level", "RestingOrder", "Trade"]


@dataclass(slots=True)
class RestingOrder:
    reference: int
    symbol: str
    side: str  # "buy" or "sell"
    shares: int
    price: Decimal
    attribution: str = ""


class Level(NamedTuple):
    price: Decimal
    shares: int


@dataclass(slots=True)
class Trade:
    timestamp: int
    symbol: str
    shares: int
    price: Decimal
    match_number: int
    kind: str  # "displayed", "hidden" or "cross"


class _Print(Protocol):
    timestamp: int
    match_number: int


class _Side:
    def __init__(self, highest_first: bool) -> None:
        self._highest_first = highest_first
        self._prices: list[Decimal] = []
        self.shares: dict[Decimal, int] = {}
        self.queues: dict[Decimal, dict[int, RestingOrder]] = {}

    def add(self, order: RestingOrder) -> None:
        if order.price not in self.queues:
            insort(self._prices, order.price)
            self.queues[order.price], self.shares[order.price] = {}, 0
        self.queues[order.price][order.reference] = order
        self.shares[order.price] += order.shares

    def reduce(self, order: RestingOrder, shares: int) -> None:
        order.shares -= shares
        self.shares[order.price] -= shares
        if not order.shares:
            del self.queues[order.price][order.reference]
        if not self.queues[order.price]:
            del self.queues[order.price], self.shares[order.price]
            del self._prices[bisect_left(self._prices, order.price)]

    def levels(self, depth: int | None) -> list[Level]:
        stop = None if depth is None else -depth - 1
        prices = self._prices[:stop:-1] if self._highest_first else self._prices[:depth]
        return [Level(price, self.shares[price]) for price in prices]


class Book:
    """One symbol's displayed orders. Lists come best first."""

    def __init__(self, symbol: str) -> None:
        self.symbol = symbol
        self.last_trade: Trade | None = None
        self._sides = {"buy": _Side(highest_first=True), "sell": _Side(highest_first=False)}

    def bids(self, depth: int | None = None) -> list[Level]:
        return self._sides["buy"].levels(depth)

    def offers(self, depth: int | None = None) -> list[Level]:
        return self._sides["sell"].levels(depth)

    @property
    def best_bid(self) -> Level | None:
        return next(iter(self.bids(1)), None)

    @property
    def best_offer(self) -> Level | None:
        return next(iter(self.offers(1)), None)

    def orders(self, side: str) -> list[RestingOrder]:
        """Returns the "buy" or "sell" orders by price, then in the order they were added."""
        queues, levels = self._sides[side].queues, self._sides[side].levels(None)
        return [order for level in levels for order in queues[level.price].values()]


class BookBuilder:
    """Builds every symbol's Book. Give each message to `apply`, and index by symbol.

    `unknown` counts messages about orders never seen, as after joining a feed part way.
    """

    def __init__(self) -> None:
        self.books: dict[str, Book] = {}
        self.orders: dict[int, RestingOrder] = {}
        self.series: dict[int, str] = {}  # OSI symbols, by ITTO's option ID.
        self.unknown = 0

    def __getitem__(self, symbol: str) -> Book:
        if symbol not in self.books:
            self.books[symbol] = Book(symbol)
        return self.books[symbol]

    def apply(self, message: itch50.ItchMessage | itto.IttoMessage) -> Trade | None:
        """Applies a message, and returns any trade that it prints. These sum to the volume."""
        match m := message:
            case itch50.AddOrder() | itch50.AddOrderWithAttribution():
                side, price = "buy" if m.side == "B" else "sell", from_wire(m.price)
                firm = getattr(m, "attribution", "")
                self._add(RestingOrder(m.order_reference, m.stock, side, m.shares, price, firm))
            case itch50.OrderDelete():
                self._reduce(m.order_reference)
            case itch50.OrderCancel():
                self._reduce(m.order_reference, m.canceled_shares)
            case itch50.OrderReplace():
                self._replace(m.original_order_reference, m.new_order_reference, m.shares, m.price)
            case itch50.OrderExecuted():
                if order := self._reduce(m.order_reference, m.executed_shares):
                    return self._print(m, order.symbol, m.executed_shares, order.price, "displayed")
            case itch50.OrderExecutedWithPrice():
                order = self._reduce(m.order_reference, m.executed_shares)
                if order and m.printable == "Y":
                    price = from_wire(m.execution_price)
                    return self._print(m, order.symbol, m.executed_shares, price, "displayed")
            case itch50.Trade():
                return self._print(m, m.stock, m.shares, from_wire(m.price), "hidden")
            case itch50.CrossTrade() if m.shares:
                return self._print(m, m.stock, m.shares, from_wire(m.cross_price), "cross")
            case itto.IttoMessage():
                return self._apply_itto(m)
        return None

    def _apply_itto(self, m: itto.IttoMessage) -> Trade | None:
        unit = 100 if m.TYPE.islower() else 1  # The short forms count in cents.
        match m:
            case itto.AddOrderShort() | itto.AddOrderLong():
                self._add_option(m.reference, m.option_id, m.side, m.volume, m.price * unit)
            case itto.SingleSideDelete():
                self._reduce(m.reference)
            case itto.OrderCancel():
                self._reduce(m.reference, m.cancelled_contracts)
            case itto.SingleSideReplaceShort() | itto.SingleSideReplaceLong():
                self._replace(m.original_reference, m.new_reference, m.volume, m.price * unit)
            case itto.SingleSideUpdate():
                order = self.orders.get(m.reference)
                if order and m.volume and order.price == from_wire(m.price):  # It keeps its place.
                    self._reduce(m.reference, order.shares - m.volume)
                else:
                    self._replace(m.reference, m.reference, m.volume, m.price)
            case itto.AddQuoteShort() | itto.AddQuoteLong():
                self._add_option(m.bid_reference, m.option_id, "B", m.bid_size, m.bid_price * unit)
                self._add_option(m.ask_reference, m.option_id, "S", m.ask_size, m.ask_price * unit)
            case itto.QuoteReplaceShort() | itto.QuoteReplaceLong():
                bid, ask = m.bid_price * unit, m.ask_price * unit
                self._replace(m.original_bid_reference, m.new_bid_reference, m.bid_size, bid)
                self._replace(m.original_ask_reference, m.new_ask_reference, m.ask_size, ask)
            case itto.QuoteDelete():
                self._reduce(m.bid_reference)
                self._reduce(m.ask_reference)
            case itto.SingleSideExecuted():
                if order := self._reduce(m.reference, contracts := m.executed_contracts):
                    return self._print(m, order.symbol, contracts, order.price, "displayed")
            case itto.SingleSideExecutedWithPrice():
                if (order := self._reduce(m.reference, m.volume)) and m.printable == "Y":
                    return self._print(m, order.symbol, m.volume, from_wire(m.price), "displayed")
            case itto.Trade() | itto.CrossTrade() if m.volume:
                kind = "hidden" if isinstance(m, itto.Trade) else "cross"
                return self._print(m, self._name(m.option_id), m.volume, from_wire(m.price), kind)
            case itto.OptionDirectory():
                self.series[m.option_id] = Contract(
                    m.security_symbol, m.expiration_year, m.expiration_month, m.expiration_day,
                    m.option_type == "C", m.strike_price,
                ).symbol  # fmt: skip
        return None

    def _name(self, option_id: int) -> str:
        """Returns the series' OSI symbol, or its number if the directory was missed."""
        return self.series.get(option_id) or f"#{option_id}"

    def _add_option(self, reference: int, option: int, side: str, size: int, price: int) -> None:
        word = "buy" if side == "B" else "sell"
        self._add(RestingOrder(reference, self._name(option), word, size, from_wire(price)))

    def _replace(self, old_reference: int, reference: int, shares: int, price: int) -> None:
        if old := self._reduce(old_reference):
            self._add(replace(old, reference=reference, shares=shares, price=from_wire(price)))

    def _add(self, order: RestingOrder) -> None:
        if order.reference in self.orders:
            self._reduce(order.reference)
        self.orders[order.reference] = order
        self[order.symbol]._sides[order.side].add(order)

    def _reduce(self, reference: int, shares: int | None = None) -> RestingOrder | None:
        order = self.orders.get(reference)
        if order is None:
            self.unknown += 1
            return None
        removed = order.shares if shares is None else min(shares, order.shares)
        self[order.symbol]._sides[order.side].reduce(order, removed)
        if not order.shares:
            del self.orders[reference]
        return order

    def _print(self, message: _Print, symbol: str, shares: int, price: Decimal, kind: str) -> Trade:
        trade = Trade(message.timestamp, symbol, shares, price, message.match_number, kind)
        self[symbol].last_trade = trade
        return trade
