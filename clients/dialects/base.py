"""The interface between the order client and a protocol."""

import itertools
import secrets
import string
from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping
from typing import Any, ClassVar, NoReturn

from bellcross.protocol.layout import Message

from ..errors import Unsupported
from ..reports import Report
from ..terms import TimeInForce, checked, suits

WireTerms = dict[str, Any]  # Checked Terms. `enter` takes out each one that it sends.


class Dialect(ABC):
    """Turns checked arguments into messages, and messages into reports.

    Prices are wire integers. Sizes are totals for an order's chain, executed shares included.
    """

    name: str
    default_address: str
    times_in_force: ClassVar[Mapping[str, Any]]  # The codes. Any other is refused.
    tif_in_seconds = False  # Whether a number of seconds is its own code.
    trades_options = False
    answers_trade_now = False  # With a new token, which the next request must use.

    def __init__(self, account: str = "") -> None:
        self._account = account.upper()
        self._tokens = self._new_tokens()

    def _new_tokens(self) -> Iterator[str]:
        # Unseeded on purpose: the exchange ignores a token that any earlier run has used.
        run = "".join(secrets.choice(string.ascii_letters) for _ in range(7))
        return (f"{run}{number:X}" for number in itertools.count(1))

    def new_token(self) -> str:
        """Returns a token for the next request, which the account has not used today."""
        return next(self._tokens)

    @abstractmethod
    def report(self, data: bytes) -> Report: ...

    @abstractmethod
    def enter(
        self, token: str, side: str, symbol: str, shares: int, price: int | None, terms: WireTerms
    ) -> Message: ...

    def replace(
        self,
        token: str,
        new_token: str,
        entered: Any,
        shares: int,
        price: int | None,
        tif: TimeInForce | None,
    ) -> Message:
        """Builds a replace. Other terms stay as in `entered`: its Enter, Replace or Accepted."""
        self.refuse("a replace; cancel the order and enter another")

    @abstractmethod
    def cancel(self, token: str, shares: int) -> Message: ...

    def modify(self, token: str, side: str, shares: int, raised: bool) -> Message:
        self.refuse("a modify; use replace")

    def startup_request(self) -> Message | None:
        """Returns the request, if any, that a Notice with no token must answer before any order."""
        return None

    def answers_another(self, report: Report) -> bool:
        """Whether another connection used this report's token before we could."""
        return False

    def trade_now(self, token: str) -> Message:
        self.refuse("a Trade Now message; enter the order with trade_now=True")

    def mass_cancel(self, token: str, symbol: str, side: str | None, firm: str) -> Message:
        self.refuse("a mass cancel; cancel each of client.orders")

    def set_order_entry(self, token: str, enabled: bool, firm: str) -> Message:
        self.refuse("turning order entry off and on")

    def checked(self, name: str, value: Any) -> Any:
        """Validates an argument for this protocol's market, and returns its wire value."""
        value = checked(name, value)
        if not suits(name, value, self.trades_options):
            self.refuse(f"{name}={value!r}")
        return value

    def tif_code(self, tif: TimeInForce) -> Any:
        if isinstance(tif, int):
            return tif if self.tif_in_seconds else self.refuse("a time in force in seconds")
        if tif not in self.times_in_force:
            self.refuse(f"tif={tif}")
        return self.times_in_force[tif]

    def refuse(self, what: str) -> NoReturn:
        raise Unsupported(f"{self.name} cannot express {what}")

    def refuse_rest(self, terms: WireTerms) -> None:
        """Refuses any terms that remain after `enter` has taken out those that it can send."""
        if terms:
            self.refuse(f"{', '.join(terms)} on this order")


def explain(reasons: Mapping[Any, str], code: str | int) -> str:
    """Returns the text of a reject or cancel code."""
    return reasons.get(code) or f"reason {code!a}"
