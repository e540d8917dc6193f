"""All that an order client needs to know about one protocol."""

from abc import ABC, abstractmethod
from typing import Any, NoReturn

from bellcross.protocol.layout import Message

from ..errors import Unsupported
from ..reports import Report
from ..terms import TimeInForce, checked, suits


class Dialect(ABC):
    """Turns checked arguments into messages, and messages into reports.

    Prices are wire integers. Sizes are totals for an order's chain, executed shares included.
    """

    name: str
    trades_options = False
    answers_trade_now = False  # With a new token, which the next request must use.

    @abstractmethod
    def new_token(self) -> str:
        """A name for the next request that the account has not used today."""

    @abstractmethod
    def report(self, data: bytes) -> Report: ...

    @abstractmethod
    def enter(
        self,
        token: str,
        side: str,
        symbol: str,
        shares: int,
        price: int | None,
        terms: dict[str, Any],
    ) -> Message: ...

    @abstractmethod
    def replace(
        self,
        token: str,
        new_token: str,
        entered: Any,
        shares: int,
        price: int | None,
        tif: TimeInForce | None,
    ) -> Message:
        """Keeps the rest as in `entered`: the order's Enter, Replace or Accepted message."""

    @abstractmethod
    def cancel(self, token: str, shares: int) -> Message: ...

    @abstractmethod
    def modify(self, token: str, side: str, shares: int, raised: bool) -> Message: ...

    def greeting(self) -> Message | None:
        """A request whose answer, a Notice with no token, must come before the first order."""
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
        """The value of an argument, if it is of the right kind and of this protocol's market."""
        value = checked(name, value)
        if not suits(name, value, self.trades_options):
            self.refuse(f"{name}={value!r}")
        return value

    def refuse(self, what: str) -> NoReturn:
        raise Unsupported(f"{self.name} cannot express {what}")

    def refuse_rest(self, terms: dict[str, Any]) -> None:
        """`enter` takes each word that it can send out of `terms`. None may be left."""
        if terms:
            self.refuse(f"{', '.join(terms)} on this order")
