"""RASHport 1.1. `inbound` is what a client sends, and `outbound` what the exchange sends.

Prices are in 1/10,000 dollar, and timestamps in milliseconds since midnight.
"""

from dataclasses import dataclass
from typing import Annotated

from .fields import Char, Number, OptionalChar, Text, Text4, Text8, Text14
from .layout import Codec, Message, message

IMMEDIATE_OR_CANCEL = 0
GOOD_TILL_CANCELED = range(99_960, 99_968)
ON_OPEN = 99_991
ON_CLOSE = 99_992
MARKET_HOURS = 99_998
SYSTEM_HOURS = 99_999

Seconds = Annotated[int, Number(5)]
Shares = Annotated[int, Number(6)]
Serial = Annotated[int, Number(9)]
Price = Annotated[int, Number(10)]


class Inbound(Message):
    __slots__ = ()


@dataclass(slots=True)
class Outbound(Message):
    timestamp: Annotated[int, Number(8)]


inbound = Codec[Inbound]("RASH 1.1 inbound")
outbound = Codec[Outbound]("RASH 1.1 outbound", type_at=8)


@dataclass(slots=True)
class _Order(Inbound):
    token: Text14
    side: Char
    shares: Shares
    stock: Text8
    price: Price
    time_in_force: Seconds
    firm: Text4
    display: Char
    minimum_quantity: Shares
    max_floor: Shares
    peg_type: Char
    peg_difference_sign: Char
    peg_difference: Price
    discretion_price: Price
    discretion_peg_type: Char
    discretion_peg_difference_sign: Char
    discretion_peg_difference: Price
    capacity: Char
    random_reserve: Shares
    route_destination: Text4
    customer_id: Annotated[str, Text(32)]


@message(inbound, "O")
class EnterOrder(_Order):
    customer_type: OptionalChar = None
    trade_now: OptionalChar = None


@message(inbound, "Q")
class EnterOrderWithCross(_Order):
    iso: Char
    cross_type: Char
    customer_type: OptionalChar = None
    trade_now: OptionalChar = None


@message(inbound, "X")
class CancelOrder(Inbound):
    """Reduces an order. `shares` is the new intended size, and 0 cancels all that is open."""

    token: Text14
    shares: Shares


@message(outbound, "S")
class SystemEvent(Outbound):
    event_code: Char


@message(outbound, "A")
class Accepted(Outbound):
    token: Text14
    side: Char
    shares: Shares
    stock: Text8
    price: Price
    time_in_force: Seconds
    firm: Text4
    display: Char
    order_reference: Serial
    minimum_quantity: Shares
    max_floor: Shares
    peg_type: Char
    peg_difference_sign: Char
    peg_difference: Price
    discretion_price: Price
    discretion_peg_type: Char
    discretion_peg_difference_sign: Char
    discretion_peg_difference: Price
    capacity: Char
    random_reserve: Shares
    route_destination: Text4
    customer_id: Annotated[str, Text(32)]


@message(outbound, "R")
class AcceptedWithCross(Accepted):
    iso: Char
    cross_type: Char


@message(outbound, "C")
class Canceled(Outbound):
    token: Text14
    decrement_shares: Shares
    reason: Char


@message(outbound, "J")
class Rejected(Outbound):
    token: Text14
    reason: Char


@dataclass(slots=True)
class _Execution(Outbound):
    token: Text14
    executed_shares: Shares
    execution_price: Price
    liquidity_flag: Char
    match_number: Serial


@message(outbound, "E")
class Executed(_Execution):
    pass


@message(outbound, "G")
class ExecutedWithReferencePrice(_Execution):
    reference_price: Price
    reference_price_type: Char


@message(outbound, "F")
class TradeCorrection(_Execution):
    reason: Char


@message(outbound, "B")
class BrokenTrade(Outbound):
    token: Text14
    match_number: Serial
    reason: Char
