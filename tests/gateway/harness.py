"""The core without sockets: messages in and out through the construct layouts."""

from dataclasses import replace

from bellcross.exchange.config.file import parse_config
from bellcross.exchange.core.core import Core
from bellcross.exchange.core.inputs import ADVANCE, Login, Receive
from bellcross.exchange.engine.times import parse_time
from bellcross.protocol import itch50, ouch42, ouch50, rash, soup
from tests.gateway.fix.text import WALL_NS, read, wire

TEN = 100_000
CONFIG = """
[clock]
start = "10:00:00"
speed = 0
[venues.ARCA]
[symbols.ZVZZT]
previous-close = 10
[symbols.AAPL]
previous-close = 10
[any-login]
"""


def config(extra=""):
    """Bare keys at the start of `extra` are settings of every any-login account."""
    return parse_config(CONFIG + extra)


def enter42(token, side="B", shares=100, price=TEN, **fields):
    plain = ouch42.EnterOrder(token, side, shares, "ZVZZT", price, 99999, "", "Y", "A", "N", 0, "N")
    return replace(plain, **fields)


def replace42(old, new, shares=100, price=TEN, **fields):
    return replace(ouch42.ReplaceOrder(old, new, shares, price, 99999, "Y", "N", 0), **fields)


def enter50(number, side="B", shares=100, price=TEN, **fields):
    plain = ouch50.EnterOrder(number, side, shares, "ZVZZT", price, "5", "Y", "A", "N", "N", "mine")
    return replace(plain, **fields)


def replace50(old, new, shares=100, price=TEN, **fields):
    return replace(ouch50.ReplaceOrder(old, new, shares, price, "5", "Y", "N", "next"), **fields)


def enter_rash(token, side="B", shares=100, price=TEN, cross=None, **fields):
    """With `cross`, a Cross Type, it is an Enter Order with Cross."""
    values = [token, side, shares, "ZVZZT", price, 99999, "", "Y", 0, 0, "N", "+", 0, 0, "N", "+"]
    values += [0, "A", 0, "INET", ""]
    plain = rash.EnterOrderWithCross(*values, "N", cross) if cross else rash.EnterOrder(*values)
    return replace(plain, **fields)


def framed(*messages):
    payloads = [m if isinstance(m, bytes) else m.LAYOUT.encode(m) for m in messages]
    return b"".join(soup.frame(soup.UnsequencedData(payload)) for payload in payloads)


def payloads(packets):
    found, at = [], 0
    while at < len(packets):
        end = at + 2 + int.from_bytes(packets[at : at + 2])
        assert packets[at + 2 : at + 3] == b"S"
        assert end <= len(packets)
        found.append(packets[at + 3 : end])
        at = end
    return found


def kinds(messages):
    return "".join(message.TYPE for message in messages)


class Tap:
    def __init__(self, stream, decode):
        self.stream, self.decode, self.offset = stream, decode, stream.size

    def read(self):
        """What was sent since the last call."""
        packets = self.stream.read(self.offset, self.stream.size)
        self.offset += len(packets)
        return [self.decode(payload) for payload in payloads(packets)]


class Trader(Tap):
    def __init__(self, market, protocol, name):
        self.market = market
        market.core.step(market.now, Login(protocol, name))
        self.account = market.core.accounts[protocol, name]
        codec = {"ouch42": ouch42, "ouch50": ouch50, "rash": rash}[protocol].outbound
        super().__init__(self.account.stream, codec.decode)
        market.core.flush()
        self.greeting = self.read()

    def send(self, *messages):
        try:
            self.market.core.step(self.market.now, Receive(self.account, framed(*messages)))
        finally:
            self.market.core.flush()
        return self.read()


class FixTrader(Tap):
    """Logged on, with the greeting read. Messages are text, as in tests/gateway/fix/text.py."""

    def __init__(self, market, protocol, name):
        self.market, self.name, self.number = market, name, 0
        market.core.step(market.core.engine.now_ns, ADVANCE, WALL_NS)
        market.core.step(market.now, Login(protocol, name))
        self.account = market.core.accounts[protocol, name]
        super().__init__(self.account.stream, read)
        self.greeting = self.send("35=A|98=0|108=30")

    def send(self, *texts):
        for text in texts:
            self.number += 1
            self.market.core.step(
                self.market.now, Receive(self.account, wire(text, self.number, self.name))
            )
        self.market.core.flush()
        return self.read()


class Market:
    def __init__(self, extra="", start="10:00:00"):
        self.now = parse_time(start)
        self.core = Core(config(extra), self.now)
        self.itch = Tap(self.core.feeds["itch"], itch50.decode)
        self.core.flush()
        self.opening = self.itch.read()

    def ouch42(self, name="ABCD"):
        return Trader(self, "ouch42", name)

    def ouch50(self, name="EFGH"):
        return Trader(self, "ouch50", name)

    def rash(self, name="IJKL"):
        return Trader(self, "rash", name)

    def flite(self, name="MNOP"):
        return FixTrader(self, "flite", name)

    def fix(self, name="QRST"):
        return FixTrader(self, "fix", name)

    def at(self, time):
        self.now = parse_time(time)
        self.core.step(self.now, ADVANCE)
        self.core.flush()

    def quote(self, bid, offer):
        self.core.engine.quote("ZVZZT", "ARCA", bid, 100, offer, 100)
        self.core.flush()
