"""The private exchange of a certification, and the orders of the other side."""

from decimal import Decimal

from ...common.failure import InternalError
from ...config.file import parse_config
from ...server.exchange import Exchange

ACCOUNT = "CERT"
PASSWORD = "secret"
STOCK = "ZVZZT"
SERIES = "ZVZZT300118C00010000"

# The away quotes let the series open, and are too wide to take part in any step.
_CONFIG = f"""
clock = {{ start = "09:20:00", speed = 0 }}
sessions.heartbeat-timeout = "60s"
accounts.{ACCOUNT}.password = "{PASSWORD}"
venues = {{ CBOE = {{}}, MIAX = {{}} }}
symbols.{STOCK}.previous-close = "10.00"

[series.{SERIES}]
underlying = "{STOCK}"
expiry = 2030-01-18
strike = 10
type = "call"
ticks = "all-penny"
quotes = {{ CBOE = "10@9.00 10@13.00", MIAX = "10@9.00 10@13.00" }}
"""


def new_exchange() -> Exchange:
    return Exchange(parse_config(_CONFIG, "certify").on_any_ports())


class Market:
    def __init__(self, exchange: Exchange, for_options: bool) -> None:
        self.exchange = exchange
        self.for_options = for_options
        self.symbol = SERIES if for_options else STOCK
        self.unit = "contracts" if for_options else "shares"
        self._price = Decimal("10.00")
        self._orders = 0
        self.play(f"symbol {self.symbol}")

    def play(self, *statements: str) -> None:
        outcome = self.exchange.day.scripts.play_now("\n".join(statements))
        if outcome.error:
            raise InternalError(f"the checklist's own script failed: {outcome.error}")

    def open(self) -> None:
        """Runs the Opening Cross, unless it has run."""
        self.play("at 10:00")

    def next_price(self) -> Decimal:
        """Returns a bid above all earlier ones, so that what other steps left cannot trade."""
        self._price += Decimal("0.10")
        return self._price

    def order(self, side: str, shares: int, price: Decimal, terms: str = "") -> str:
        """Enters an order for the other side, and returns its ID."""
        self._orders += 1
        self.play(f"order X{self._orders} {side} {shares}@{price} {terms}")
        return f"X{self._orders}"

    def hit(self, shares: int, price: Decimal) -> None:
        self.order("sell", shares, price, "tif=ioc")
