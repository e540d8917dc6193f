"""An engine shortly before the close, writing ITCH, and seeded orders to fill it with."""

from random import Random

from bellcross.exchange.common.stream import Store, Stream
from bellcross.exchange.engine.engine import Engine
from bellcross.exchange.engine.listeners import Reports
from bellcross.exchange.engine.listing import Listing
from bellcross.exchange.engine.order import Order
from bellcross.exchange.engine.port import Port, PortKind
from bellcross.exchange.engine.prices import CENT, DOLLAR
from bellcross.exchange.engine.settings import Settings
from bellcross.exchange.engine.side import BUY, SELL
from bellcross.exchange.engine.terms import OrderType
from bellcross.exchange.engine.times import HOUR, MINUTE
from bellcross.exchange.feeds.itch import ItchFeed

CLOSE_NS = 16 * HOUR

_PRICE = 100 * DOLLAR
_MIX = {
    OrderType.PRICE_TO_COMPLY: 35,
    OrderType.NON_DISPLAYED: 10,
    OrderType.MOC: 20,
    OrderType.LOC: 25,
    OrderType.IO: 10,
}


class ClosingBook:
    def __init__(self, symbols: list[str], seed: int) -> None:
        self.random = Random(seed)
        self.store = Store()
        self.itch = Stream(self.store)
        self.engine = Engine(ItchFeed(self.itch, None), Settings(), CLOSE_NS - 5 * MINUTE - 1)
        self._port = Port(PortKind.FIXED, "BNCH")
        for symbol in symbols:
            self.engine.list_stock(Listing(symbol, _PRICE))
        self.engine.open_port(self._port, Reports())
        self.engine.start()

    def fill(self, symbol: str, orders: int) -> None:
        for kind in self.random.choices(list(_MIX), list(_MIX.values()), k=orders):
            self.enter(symbol, kind)

    def enter(self, symbol: str, kind: OrderType) -> None:
        """Book orders rest within 50 cents. Limit orders for the cross lie on both sides of it."""
        random = self.random
        side = random.choice((BUY, SELL))
        ticks = random.randint(-50 if kind >= OrderType.MOC else 1, 50)
        limit = 0 if kind is OrderType.MOC else _PRICE - side.sign * ticks * CENT
        self.engine.enter(Order(self._port, symbol, side, 100 * random.randint(1, 9), limit, kind))
