"""OUCH 4.2. `inbound` is what a client sends, and `outbound` what the exchange sends.

Prices are in 1/10,000 dollar, and timestamps in nanoseconds since midnight.
"""

from dataclasses import dataclass

from .fields import U32, U64, Char, OptionalChar, Text4, Text8, Text14
from .layout import Codec, Message, message

MARKET_PRICE = 0x7FFFFFFF
IMMEDIATE_OR_CANCEL = 0
EXTENDED_TRADING_CLOSE = 99_996
MARKET_HOURS = 99_998
SYSTEM_HOURS = 99_999


class Inbound(Message):
    __slots__ = ()


@dataclass(slots=True)
class Outbound(Message):
    timestamp: U64


inbound = Codec[Inbound]("OUCH 4.2 inbound")
outbound = Codec[Outbound]("OUCH 4.2 outbound")


@message(inbound, "O")
class EnterOrder(Inbound):
    token: Text14
    side: Char
    shares: U32
    stock: Text8
    price: U32
    time_in_force: U32
    firm: Text4
    display: Char
    capacity: Char
    iso: Char
    minimum_quantity: U32
    cross_type: Char
    customer_type: OptionalChar = None


@message(inbound, "U")
class ReplaceOrder(Inbound):
    """Replaces an order. `shares` is the total for the chain, executed shares included."""

    existing_token: Text14
    replacement_token: Text14
    shares: U32
    price: U32
    time_in_force: U32
    display: Char
    iso: Char
    minimum_quantity: U32


@message(inbound, "X")
class CancelOrder(Inbound):
    """Reduces an order. `shares` is the new intended size, and 0 cancels all that is open."""

    token: Text14
    shares: U32


@message(inbound, "M")
class ModifyOrder(Inbound):
    token: Text14
    side: Char
    shares: U32


@message(inbound, "N")
class TradeNow(Inbound):
    token: Text14


@message(outbound, "S")
class SystemEvent(Outbound):
    event_code: Char


@dataclass(slots=True)
class _Order(Outbound):
    token: Text14
    side: Char
    shares: U32
    stock: Text8
    price: U32
    time_in_force: U32
    firm: Text4
    display: Char
    order_reference: U64
    capacity: Char
    iso: Char
    minimum_quantity: U32
    cross_type: Char
    order_state: Char


@message(outbound, "A")
class Accepted(_Order):
    bbo_weight: Char


@message(outbound, "U")
class Replaced(_Order):
    """Confirms a replacement. `token` is the new order's, and `shares` is what is open."""

    previous_token: Text14
    bbo_weight: Char


@message(outbound, "C")
class Canceled(Outbound):
    token: Text14
    decrement_shares: U32
    reason: Char


@message(outbound, "D")
class AiqCanceled(Outbound):
    """Self-match prevention. The strategy was added in 2025."""

    token: Text14
    decrement_shares: U32
    reason: Char
    quantity_prevented: U32
    execution_price: U32
    liquidity_flag: Char
    aiq_strategy: OptionalChar = None


@dataclass(slots=True)
class _Execution(Outbound):
    token: Text14
    executed_shares: U32
    execution_price: U32
    liquidity_flag: Char
    match_number: U64


@message(outbound, "E")
class Executed(_Execution):
    pass


@message(outbound, "G")
class ExecutedWithReferencePrice(_Execution):
    reference_price: U32
    reference_price_type: Char


@message(outbound, "F")
class TradeCorrection(_Execution):
    reason: Char


@message(outbound, "B")
class BrokenTrade(Outbound):
    token: Text14
    match_number: U64
    reason: Char


@message(outbound, "J")
class Rejected(Outbound):
    token: Text14
    reason: Char


@message(outbound, "P")
class CancelPending(Outbound):
    token: Text14


@message(outbound, "I")
class CancelReject(Outbound):
    token: Text14


@message(outbound, "T")
class PriorityUpdate(Outbound):
    token: Text14
    price: U32
    display: Char
    order_reference: U64


@message(outbound, "M")
class Modified(Outbound):
    token: Text14
    side: Char
    shares: U32


@message(outbound, "N")
class TradeNowAck(Outbound):
    token: Text14
