"""A recording's open orders, held in the real engine under the recording's own references.

An order that the recording contradicts is set aside: it stays open, but out of the engine's book,
where it would otherwise spoil every later execution behind it.
"""

from typing import cast, final

from ...engine.book import BookSide
from ...engine.cause import Reason
from ...engine.engine import Engine
from ...engine.listeners import Feed, Reports
from ...engine.listing import Listing
from ...engine.order import Order
from ...engine.port import Port, PortKind
from ...engine.settings import Settings
from ...engine.side import BUY, Side
from ...engine.terms import Liquidity, OrderType, State, TimeInForce
from ...engine.times import HOUR


@final
class _Outcome(Reports):
    def __init__(self) -> None:
        self.target: Order | None = None
        self.filled = 0
        self.refusal = ""

    def executed(
        self, now_ns: int, order: Order, shares: int, price: int, liquidity: Liquidity, match: int
    ) -> None:
        if order is self.target and price == order.limit:
            self.filled += shares

    def rejected(self, now_ns: int, order: Order, reason: Reason) -> None:
        self.refusal = reason.sentence


def reference_of(order: Order) -> int:
    return cast(int, order.ticket)


@final
class RecordedBook:
    def __init__(self) -> None:
        self.orders: dict[int, Order] = {}  # One that is set aside is a copy not yet entered.
        self._outcome = _Outcome()
        self._port = Port(PortKind.FIXED, "NSDQ")
        # The orders have passed Nasdaq's checks, and the recording holds the results of its
        # crosses and expiries. So the clock stands still, where the engine adds none of its own.
        self._engine = Engine(Feed(), Settings(limit_order_protection=False), 4 * HOUR)
        self._engine.open_port(self._port, self._outcome)
        self._engine.start()
        self._halted: dict[str, dict[int, None]] = {}  # The references that wait, in time order.

    @property
    def refusal(self) -> str:
        """Why the engine last rejected an order."""
        return self._outcome.refusal

    def make(self, reference: int, symbol: str, side: Side, shares: int, price: int) -> Order:
        kind, lifetime = OrderType.PRICE_TO_COMPLY, TimeInForce.SYSTEM_DAY
        return Order(self._port, symbol, side, shares, price, kind, lifetime, ticket=reference)

    def clear_way(self, order: Order) -> bool:
        """Sets aside what `order` would trade with, as it rested without trading. True if any."""
        contra, cleared = self._side(order.symbol, order.side.opposite), False
        while (first := _first(contra)) is not None:
            if not order.side.reaches(order.limit, first.limit):
                break
            self.set_aside(first)
            cleared = True
        return cleared

    def rest(self, order: Order) -> bool:
        """Enters an order. Returns False if the engine refuses it, and then sets it aside."""
        shares = order.open
        self._engine.enter(order)
        if order.open:
            self.orders[reference_of(order)] = order
            return True
        self._keep(order, shares)
        return False

    def reduce(self, order: Order, shares: int) -> None:
        leave = max(order.open - shares, 0)
        if order.state is not State.NEW:
            self._engine.cancel(order, leave)
        elif leave:
            self._keep(order, leave)
        if not leave:
            del self.orders[reference_of(order)]
            if self.is_halted(order.symbol):
                self._halted[order.symbol].pop(reference_of(order), None)

    def first_in_line(self, order: Order) -> Order | None:
        return _first(self._side(order.symbol, order.side))

    def hit(self, order: Order, shares: int) -> int:
        """Sends an incoming order, and returns how many shares it took from `order`."""
        outcome = self._outcome
        outcome.target, outcome.filled = order, 0
        side, kind = order.side.opposite, OrderType.PRICE_TO_COMPLY
        self._engine.enter(
            Order(self._port, order.symbol, side, shares, order.limit, kind, TimeInForce.IOC)
        )
        if not order.open:
            del self.orders[reference_of(order)]
        return outcome.filled

    def set_aside(self, order: Order) -> Order:
        copy = self._keep(order, order.open)
        self._engine.cancel(order)
        return copy

    def bring_back(self, order: Order) -> bool:
        """Puts an order that was set aside first at its price. False if the engine refuses it."""
        level = self._side(order.symbol, order.side).at(order.limit)
        entry = None if level is None else level.first
        queue = []
        while entry is not None:
            queue.append(entry.order)
            entry = entry.behind
        self.clear_way(order)
        if not self.rest(order):
            return False
        for other in queue:
            self.rest(self.set_aside(other))
        return True

    def is_halted(self, symbol: str) -> bool:
        return bool(self._halted) and symbol in self._halted

    def halt(self, symbol: str) -> None:
        """Holds back new orders, which may cross the book until the recorded cross clears it."""
        self._halted[symbol] = {}

    def resume(self, symbol: str) -> list[Order]:
        """Hands back the orders that waited, oldest first, to be added again."""
        return [self.orders.pop(reference) for reference in self._halted.pop(symbol, {})]

    def wait(self, order: Order) -> None:
        self.orders[reference_of(order)] = order
        self._halted[order.symbol][reference_of(order)] = None

    def _keep(self, order: Order, shares: int) -> Order:
        reference = reference_of(order)
        copy = self.make(reference, order.symbol, order.side, shares, order.limit)
        self.orders[reference] = copy
        return copy

    def _side(self, symbol: str, side: Side) -> BookSide:
        stock = self._engine.stocks.get(symbol)
        if stock is None:  # A file that starts mid-day has no directory.
            self._engine.list_stock(Listing(symbol))
            stock = self._engine.stocks[symbol]
        return stock.bids if side is BUY else stock.offers


def _first(side: BookSide) -> Order | None:
    level = side.best()
    return None if level is None or level.first is None else level.first.order
