"""OUCH 5.0. `inbound` is what a client sends, and `outbound` what the exchange sends.

Prices are in 1/10,000 dollar, and timestamps in nanoseconds since midnight. `options` is the
appendage, keyed by `protocol.appendage.Tag`; None leaves off even its length.
"""

from dataclasses import dataclass, field

from .appendage import Appendage, OptionalAppendage
from .fields import U16, U32, U64, Char, Text4, Text8, Text14
from .layout import Codec, Message, message

MARKET_PRICE = 0x7FFFFFFF


class Inbound(Message):
    __slots__ = ()


@dataclass(slots=True)
class Outbound(Message):
    timestamp: U64


inbound = Codec[Inbound]("OUCH 5.0 inbound")
outbound = Codec[Outbound]("OUCH 5.0 outbound")


@message(inbound, "O")
class EnterOrder(Inbound):
    user_ref_num: U32
    side: Char
    quantity: U32
    symbol: Text8
    price: U64
    time_in_force: Char
    display: Char
    capacity: Char
    iso: Char
    cross_type: Char
    cl_ord_id: Text14
    options: Appendage = field(default_factory=dict)


@message(inbound, "U")
class ReplaceOrder(Inbound):
    """Replaces an order. `quantity` is the total for the chain, executed shares included."""

    orig_user_ref_num: U32
    user_ref_num: U32
    quantity: U32
    price: U64
    time_in_force: Char
    display: Char
    iso: Char
    cl_ord_id: Text14
    options: Appendage = field(default_factory=dict)


@message(inbound, "X")
class CancelOrder(Inbound):
    """Reduces an order. `quantity` is the new intended size, and 0 cancels all that is open."""

    user_ref_num: U32
    quantity: U32
    options: OptionalAppendage = None


@message(inbound, "M")
class ModifyOrder(Inbound):
    user_ref_num: U32
    side: Char
    quantity: U32
    options: OptionalAppendage = None


@message(inbound, "Q")
class AccountQuery(Inbound):
    options: OptionalAppendage = None


@message(inbound, "C")
class MassCancel(Inbound):
    user_ref_num: U32
    firm: Text4
    symbol: Text8
    options: Appendage = field(default_factory=dict)


@message(inbound, "D")
class DisableOrderEntry(Inbound):
    user_ref_num: U32
    firm: Text4
    options: Appendage = field(default_factory=dict)


@message(inbound, "E")
class EnableOrderEntry(Inbound):
    user_ref_num: U32
    firm: Text4
    options: Appendage = field(default_factory=dict)


@message(outbound, "S")
class SystemEvent(Outbound):
    event_code: Char


@message(outbound, "A")
class Accepted(Outbound):
    user_ref_num: U32
    side: Char
    quantity: U32
    symbol: Text8
    price: U64
    time_in_force: Char
    display: Char
    order_reference: U64
    capacity: Char
    iso: Char
    cross_type: Char
    order_state: Char
    cl_ord_id: Text14
    options: Appendage = field(default_factory=dict)


@message(outbound, "U")
class Replaced(Outbound):
    """Confirms a replacement. `quantity` is what is open."""

    orig_user_ref_num: U32
    user_ref_num: U32
    side: Char
    quantity: U32
    symbol: Text8
    price: U64
    time_in_force: Char
    display: Char
    order_reference: U64
    capacity: Char
    iso: Char
    cross_type: Char
    order_state: Char
    cl_ord_id: Text14
    options: Appendage = field(default_factory=dict)


@message(outbound, "C")
class Canceled(Outbound):
    """Reports a cancel. `quantity` is what this event removed."""

    user_ref_num: U32
    quantity: U32
    reason: Char
    options: OptionalAppendage = None


@message(outbound, "D")
class AiqCanceled(Outbound):
    user_ref_num: U32
    decrement_shares: U32
    reason: Char
    quantity_prevented: U32
    execution_price: U64
    liquidity_flag: Char
    aiq_strategy: Char
    options: OptionalAppendage = None


@message(outbound, "E")
class Executed(Outbound):
    user_ref_num: U32
    quantity: U32
    price: U64
    liquidity_flag: Char
    match_number: U64
    options: Appendage = field(default_factory=dict)


@message(outbound, "B")
class BrokenTrade(Outbound):
    user_ref_num: U32
    match_number: U64
    reason: Char
    cl_ord_id: Text14
    options: OptionalAppendage = None


@message(outbound, "J")
class Rejected(Outbound):
    user_ref_num: U32
    reason: U16
    cl_ord_id: Text14
    options: OptionalAppendage = None


@message(outbound, "P")
class CancelPending(Outbound):
    user_ref_num: U32
    options: OptionalAppendage = None


@message(outbound, "I")
class CancelReject(Outbound):
    user_ref_num: U32
    options: OptionalAppendage = None


@message(outbound, "T")
class PriorityUpdate(Outbound):
    user_ref_num: U32
    price: U64
    display: Char
    order_reference: U64
    options: OptionalAppendage = None


@message(outbound, "M")
class Modified(Outbound):
    user_ref_num: U32
    side: Char
    quantity: U32
    options: OptionalAppendage = None


@message(outbound, "R")
class Restated(Outbound):
    user_ref_num: U32
    reason: Char
    options: Appendage = field(default_factory=dict)


@message(outbound, "Q")
class AccountQueryResponse(Outbound):
    next_user_ref_num: U32
    options: OptionalAppendage = None


@message(outbound, "X")
class MassCancelResponse(Outbound):
    user_ref_num: U32
    firm: Text4
    symbol: Text8
    options: Appendage = field(default_factory=dict)


@message(outbound, "G")
class DisableOrderEntryResponse(Outbound):
    user_ref_num: U32
    firm: Text4
    options: Appendage = field(default_factory=dict)


@message(outbound, "K")
class EnableOrderEntryResponse(Outbound):
    user_ref_num: U32
    firm: Text4
    options: Appendage = field(default_factory=dict)
