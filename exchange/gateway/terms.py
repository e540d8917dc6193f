"""What OUCH 4.2 and 5.0 have in common when they say what kind of order is meant."""

from dataclasses import replace
from typing import Final, final

from mypy_extensions import i32, mypyc_attr, u8

from ..engine.cause import Cause
from ..engine.order import Order
from ..engine.terms import PLAIN, Attributes, Cross, OrderType, Peg, TimeInForce
from .codes import RETAIL_NOT_ALLOWED, Refusal, refusal

MAX_REMEMBERED: Final = 4096  # Orders come in few kinds, so each is translated once.

_CROSSES: Final = {"O": Cross.OPENING, "C": Cross.CLOSING, "H": Cross.HALT}
# The cross-only types: at the market, with a limit, and imbalance-only.
_CROSS_ONLY: Final = {
    "O": (OrderType.MOO, OrderType.LOO, OrderType.OIO),
    "C": (OrderType.MOC, OrderType.LOC, OrderType.IO),
}
_ORDINARY: Final = (OrderType.PRICE_TO_COMPLY, OrderType.PRICE_TO_DISPLAY, OrderType.NON_DISPLAYED)


class Terms:
    """An order's kind in the engine's words, and the letters that its Accepted repeats."""

    def __init__(
        self,
        type: OrderType,
        time_in_force: TimeInForce,
        attributes: Attributes,
        wire_time_in_force: int,
        display: int,
    ) -> None:
        self.type = type
        self.time_in_force = time_in_force
        self.attributes = attributes
        self.wire_time_in_force = wire_time_in_force
        self.display = display
        self.cross_type = ord("N")
        self.iso = ord("N")

    def complete(self, cross_type: int, iso: int, market: bool, imbalance_only: bool) -> None:
        """Turns a continuous-book order into what its Cross Type and ISO flag make of it."""
        if chr(iso) not in "YN":
            raise refusal(Cause.ISO_NOT_ALLOWED)
        self.cross_type, self.iso = cross_type, iso
        self.attributes = replace(self.attributes, iso=iso == ord("Y"))
        letter = chr(cross_type)
        if letter in _CROSS_ONLY and self.time_in_force is TimeInForce.IOC:
            on_market, on_limit, on_imbalance = _CROSS_ONLY[letter]
            self._become(on_imbalance if imbalance_only else on_market if market else on_limit)
        elif imbalance_only:
            raise refusal(Cause.BAD_DISPLAY if letter == "N" else Cause.BAD_CROSS_ORDER)
        elif letter != "N":
            self._apply(letter, market)
        if self.attributes == PLAIN:
            self.attributes = PLAIN

    def _apply(self, cross_type: str, market: bool) -> None:
        if cross_type in _CROSSES:
            self.attributes = replace(self.attributes, cross=_CROSSES[cross_type])
            if cross_type == "H" and market and self.attributes.peg is Peg.NONE:
                self._become(OrderType.PRICE_TO_COMPLY)
        elif cross_type == "S":
            self._become(OrderType.SUPPLEMENTAL)
            self.hide()
        elif cross_type == "E":
            self._become(OrderType.MELO)
            self.hide()
            self.imply_midpoint()
        else:
            raise (
                Refusal(RETAIL_NOT_ALLOWED) if cross_type == "R" else refusal(Cause.BAD_CROSS_ORDER)
            )

    def _become(self, type: OrderType) -> None:
        if self.type not in _ORDINARY:
            raise refusal(Cause.BAD_DISPLAY)
        self.type = type

    def hide(self) -> None:
        if chr(self.display) in "YA":
            self.display = ord("N")

    def imply_midpoint(self) -> None:
        """For a type that is at the midpoint by its nature, and needs no attribute to say so."""
        if self.attributes.peg is Peg.MIDPOINT:
            self.attributes = replace(self.attributes, peg=Peg.NONE)

    def accepted_display(self, order: Order) -> int:
        if order.shown and order.shown != order.ranked:
            return ord("Z")
        if order.type is not self.type:  # The rules have made it anonymous, or hidden.
            return ord("N") if order.type is OrderType.NON_DISPLAYED else ord("Y")
        return self.display


@final
class Symbol:
    def __init__(self, field: bytes) -> None:
        self.field = field
        self.name = field.rstrip(b" ").decode("latin-1")


@final
class Firm:
    """An any-login account's own firm has its whole user name, though the wire shows four."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.field = name.encode().ljust(4)[:4]


@mypyc_attr(allow_interpreted_subclasses=True, acyclic=True)
class Trace:
    """Where an order's records are on the tape."""

    def __init__(self, shares: int) -> None:
        self.shares = shares
        self.first: i32 = 0
        self.last: i32 = 0

    def label(self) -> bytes:
        """Its owner's name for it."""
        raise NotImplementedError


@mypyc_attr(acyclic=True)
class Ticket(Trace):
    """A translator's record of one order, for as long as it lives."""

    def __init__(
        self,
        key: object,
        terms: Terms,
        symbol: Symbol,
        firm: Firm,
        shares: int,
        price: int,
        capacity: int,
    ) -> None:
        super().__init__(shares)
        self.key = key
        self.terms = terms
        self.symbol = symbol
        self.firm = firm
        self.price = price
        self.capacity: u8 = capacity
        self.dead_on_arrival = False

    def label(self) -> bytes:
        key = self.key
        return key.encode() if isinstance(key, str) else self.token()

    def token(self) -> bytes:
        """The order's name in the 14 bytes that DROP has for it. A longer one keeps its end."""
        key = self.key
        name = key if isinstance(key, bytes) else str(key).encode("latin-1", "replace")
        return name if len(name) == 14 else name[-14:].ljust(14)


def is_market(price: int) -> bool:
    return price >= 2_000_000_000 and price in (
        0x7FFFFFFF,
        2_000_000_000,
        0xFFFFFFFF,
        0x7FFFFFFFFFFFFFFF,
        0xFFFFFFFFFFFFFFFF,
    )


def limit_of(price: int) -> int:
    if price == 0:  # To the engine it would mean no limit at all.
        raise refusal(Cause.BAD_PRICE)
    return 0 if is_market(price) else price


def capacity_of(letter: int) -> int:
    return letter if letter == ord("A") or letter == ord("P") or letter == ord("R") else ord("O")


def check_customer_type(letter: int) -> None:
    """An absent field is -1."""
    if letter != -1 and letter != ord(" ") and letter != ord("N"):
        raise Refusal(RETAIL_NOT_ALLOWED) if letter == ord("R") else refusal(Cause.OTHER)
