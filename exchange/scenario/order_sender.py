"""The interface through which a scenario sends its orders, and asks for their status."""

from dataclasses import dataclass, replace
from typing import Protocol

from ..config.values import Lot
from ..engine.port import PortKind
from ..engine.terms import PLAIN, Cross, OrderType, Peg, State, TimeInForce
from . import statements as say

_MAY_BE_MARKET = (OrderType.PRICE_TO_COMPLY, OrderType.PRICE_TO_DISPLAY, OrderType.NON_DISPLAYED)


@dataclass(frozen=True)
class Status:
    """The state of one order. A price is zero, and a word `none`, if there is none."""

    state: State
    open: int
    ranked: int
    shown: int
    fills: tuple[Lot, ...]
    liquidity: str
    reason: str
    routes: tuple[Lot, ...] = ()


class OrderSender(Protocol):
    """Sends orders. A call returns when its effects are known. A bad name raises ValueError."""

    def open_port(self, statement: say.OpenPort) -> None: ...

    def enter(self, symbol: str, statement: say.Enter) -> None: ...

    def cancel(self, statement: say.Cancel) -> None: ...

    def replace(self, statement: say.Replace) -> None: ...

    def modify(self, statement: say.Modify) -> None: ...

    def trade_now(self, statement: say.TradeNow) -> None: ...

    def status(self, id: str) -> Status: ...


def completed(order: say.Enter, kind: PortKind) -> say.Enter:
    """Returns the order as this kind of port takes it, with the scenario's defaults filled in."""
    lifetime, terms = order.time_in_force, order.attributes
    if OrderType.MOO <= order.type <= OrderType.IO:
        lifetime, terms = TimeInForce.IOC, replace(terms, lifetime_ns=0)
    elif order.limit is None and terms.peg is Peg.NONE and order.type in _MAY_BE_MARKET:
        # A market order. A fixed port has no market peg, and takes one only for a Halt Cross.
        if terms.cross is not Cross.NONE:
            lifetime = lifetime or TimeInForce.IOC
        elif kind is PortKind.FIXED:
            lifetime, terms = lifetime or TimeInForce.IOC, replace(terms, cross=Cross.HALT)
        else:
            lifetime, terms = lifetime or TimeInForce.MARKET_IOC, replace(terms, peg=Peg.MARKET)
    return replace(
        order,
        time_in_force=lifetime or TimeInForce.DAY,
        attributes=PLAIN if terms == PLAIN else terms,
    )
