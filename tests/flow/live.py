"""A real Core that plays a recording, with a bot and a feed reader beside it."""

from dataclasses import replace

from bellcross.exchange.config.file import load_config
from bellcross.exchange.core.core import Core
from bellcross.exchange.core.inputs import ADVANCE
from bellcross.exchange.engine.listeners import Reports
from bellcross.exchange.engine.order import Order
from bellcross.exchange.engine.port import Port, PortKind
from bellcross.exchange.engine.terms import OrderType, TimeInForce
from bellcross.exchange.engine.times import parse_time
from bellcross.exchange.flow.choice import Recording
from bellcross.exchange.flow.replay.replay import Replay
from tests.flow.itch_files import unframed


def at(time, *messages):
    return [replace(message, timestamp=parse_time(time)) for message in messages]


def levels(orders, side):
    """From `{reference: [side, price, shares]}`: price, shares and count, best first."""
    found = {}
    for own, price, shares in orders.values():
        if own == side:
            total, count = found.get(price, (0, 0))
            found[price] = total + shares, count + 1
    return [(price, *found[price]) for price in sorted(found, reverse=side == "B")]


def apply(orders, m):
    """An independent book. Says whether the message was about an order."""
    if m.TYPE in "AF":
        orders[m.order_reference] = [m.side, m.price, m.shares]
    elif m.TYPE == "U":
        side = orders.pop(m.original_order_reference)[0]
        orders[m.new_order_reference] = [side, m.price, m.shares]
    elif m.TYPE == "D":
        del orders[m.order_reference]
    elif m.TYPE in "ECX":
        orders[m.order_reference][2] -= m.canceled_shares if m.TYPE == "X" else m.executed_shares
        if not orders[m.order_reference][2]:
            del orders[m.order_reference]
    return m.TYPE in "AFUDECX"


class Live(Reports):
    def __init__(self, path, start, symbols=()):
        start_ns = parse_time(start)
        self.core = Core(replace(load_config("ci"), listings=[]), start_ns)
        self.replay = Replay(self.core.engine, Recording(path, symbols))
        self.fills, self.book, self._sent = [], {}, []
        self._port = Port(PortKind.FIXED, "BOT")
        self.core.engine.open_port(self._port, self)
        self.core.feeds["itch"].followers.append(self._sent.append)

    def executed(self, now_ns, order, shares, price, liquidity, match):
        self.fills.append((shares, price))

    def until(self, time, kinds=None):
        """Moves the clock, and gives what the feed has sent since the last call."""
        self.core.step(parse_time(time) if isinstance(time, str) else time, ADVANCE)
        self.core.flush()
        messages = unframed(b"".join(self._sent), skip=1)
        self._sent.clear()
        for message in messages:
            apply(self.book, message)
        return [message for message in messages if kinds is None or message.TYPE in kinds]

    def enter(self, side, shares, price, kind=OrderType.PRICE_TO_COMPLY, symbol="ZVZZT"):
        order = Order(self._port, symbol, side, shares, price, kind, TimeInForce.SYSTEM_DAY)
        self.core.engine.enter(order)
        return order

    def close(self):
        self.replay.close()
        self.core.close()
