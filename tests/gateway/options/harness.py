"""The core's options ports without sockets, and a config for a whole exchange."""

from dataclasses import replace

from bellcross.exchange.core.inputs import ADVANCE, Login
from bellcross.exchange.core.start import play_script
from bellcross.protocol import itto, otto, quotes
from tests.gateway import harness
from tests.gateway.fix.text import WALL_NS, join, read
from tests.gateway.harness import Tap

CALL, PUT = "XYZ270115C00050000", "ABC270115P00007500"
SERIES = f"""
[venues.CBOE]
[venues.MIAX]
latency = "5ms"
[series.XYZ-C50]
underlying = "XYZ"
expiry = 2027-01-15
strike = 50
type = "call"
[series.{PUT}]
underlying = "ABC"
expiry = 2027-01-15
strike = 7.5
type = "put"
ticks = "penny"
late-close = true
"""
_CONTRACT = "55=XYZ|541=20270115|201=1|202=50|54=1|38=10"


def new(name, side="B", quantity=10, cents=200, **fields):
    plain = otto.NewOrderShort(
        "", 1, name, "N", "N", side, "L", cents * 10_000, quantity, "D", "C", "N", 0, "N", 1
    )
    return replace(plain, **fields)


def new_long(name, **fields):
    plain = otto.NewOrderLong(
        "", 1, name, 123, "CLR", 456, "CUST", "", "N", "N", "B", "L", 2_000_000, 70_000, 0, "D",
        "F", "N", 0, " ", 0, "L", 0, "N", "N", 0, 0, 0, "N", "", "N",
    )  # fmt: skip
    return replace(plain, **fields)


def swap(old, name, quantity=10, cents=200, **fields):
    plain = otto.ReplaceOrder("", old, name, quantity, "L", cents * 10_000, "D", "", "N")
    return replace(plain, **fields)


def order(name, more=""):
    """To buy 10 of the call at 2.00, for the day."""
    return join(f"35=D|56=NSDQ|11={name}|{_CONTRACT}|40=2|44=2.00|59=0|77=O|{more}")


def change(old, name, more=""):
    return order(name, f"35=G|41={old}|59|77|{more}")


def cancel(old, name, more=""):
    return join(f"35=F|56=NSDQ|41={old}|11={name}|{_CONTRACT}|{more}")


class Otto(harness.Trader):
    def __init__(self, market, name):
        market.core.step(market.now, Login("otto", name))
        self.market, self.account = market, market.core.accounts["otto", name]
        Tap.__init__(self, self.account.stream, otto.outbound.decode)
        market.core.flush()
        self.greeting = self.read()


class Fix(harness.FixTrader):
    def __init__(self, market, name):
        self.market, self.name, self.number = market, name, 0
        market.core.step(market.core.engine.now_ns, ADVANCE, WALL_NS)
        market.core.step(market.now, Login("options_fix", name))
        self.account = market.core.accounts["options_fix", name]
        Tap.__init__(self, self.account.stream, read)
        self.greeting = self.send("35=A|56=NSDQ|98=0|108=30")


class Market(harness.Market):
    def __init__(self, extra="", start="10:00:00"):
        super().__init__(extra + SERIES, start)
        self.itto = Tap(self.core.feeds["itto"], itto.decode)
        self.quotes = Tap(self.core.feeds["quotes"], quotes.decode)

    def otto(self, name="ABCD"):
        return Otto(self, name)

    def fix(self, name="QRST"):
        return Fix(self, name)

    def script(self, *lines):
        outcome = play_script(self.core, self.now, "\n".join(["symbol XYZ-C50", *lines]))
        assert (outcome.error, outcome.failures) == ("", [])
        self.now = self.core.engine.now_ns
        self.core.flush()
