"""OTTO 2.1.4, options order entry, for simple orders.

Prices are signed, in millionths of a dollar, and timestamps in nanoseconds since midnight.
"""

from dataclasses import dataclass

from .fields import I64, U8, U16, U32, U64, Char, Text3, Text4, Text5, Text10, Text13, Text16
from .layout import Codec, Message, message


class Inbound(Message):
    __slots__ = ()


@dataclass(slots=True)
class Outbound(Message):
    timestamp: U64


inbound = Codec[Inbound]("OTTO 2.1.4 inbound")
outbound = Codec[Outbound]("OTTO 2.1.4 outbound")


@message(inbound, "B")
class NewOrderShort(Inbound):
    firm: Text4
    instrument_id: U32
    cl_ord_id: Text16
    alo_instruction: Char
    iso: Char
    side: Char
    order_type: Char
    price: I64
    quantity: U16
    time_in_force: Char
    capacity: Char
    auction_type: Char
    auction_id: U32
    price_protection: Char
    position_effect_mask: U16


@message(inbound, "A")
class NewOrderLong(Inbound):
    firm: Text4
    instrument_id: U32
    cl_ord_id: Text16
    cmta: U32
    clearing_account: Text4
    occ_account: U32
    customer_account: Text10
    preferred_party: Text3
    alo_instruction: Char
    iso: Char
    side: Char
    order_type: Char
    price: I64
    quantity: U32
    minimum_quantity: U32
    time_in_force: Char
    capacity: Char
    auction_type: Char
    auction_id: U32
    flash_instruction: Char
    disclosure_mask: U8
    price_protection: Char
    display_quantity: U16
    display_when: Char
    display_method: Char
    display_low_quantity: U16
    display_high_quantity: U16
    position_effect_mask: U16
    stock_leg_short_sale: Char
    stock_leg_mpid: Text4
    persist_instruction: Char


@message(inbound, "R")
class ReplaceOrder(Inbound):
    firm: Text4
    orig_cl_ord_id: Text16
    cl_ord_id: Text16
    quantity: U32
    order_type: Char
    price: I64
    time_in_force: Char
    customer_account: Text10
    price_protection: Char


@message(inbound, "C")
class CancelOrder(Inbound):
    firm: Text4
    cl_ord_id: Text16


@message(inbound, "U")
class MassCancel(Inbound):
    firm: Text4
    cl_request_id: Text16
    instrument_type: Char
    scope: Char
    product_id: U16
    instrument_id: U32
    underlying_symbol: Text13


@message(inbound, "K")
class KillSwitchRequest(Inbound):
    firm: Text4
    cl_request_id: Text16
    target_firm: Text4
    kill_action: Char


@message(inbound, "F")
class SubscriptionRequest(Inbound):
    firm: Text4
    cl_request_id: Text16
    subscription: Text16


@message(outbound, "z")
class SystemEvent(Outbound):
    event_code: Char


@message(outbound, "o")
class SimpleInstrumentDirectory(Outbound):
    product_id: U16
    product_name: Text13
    instrument_id: U32
    expiration_year: U8
    expiration_month: U8
    expiration_day: U8
    strike_price: I64
    option_type: Char
    closing_type: Char
    tradable: Char
    closing_only: Char
    contract_size: U16
    mpv: Char
    system_partition: U8
    security_symbol: Text5


@message(outbound, "i")
class InstrumentTradingAction(Outbound):
    product_id: U16
    instrument_id: U32
    trading_state: Char


@message(outbound, "b")
class OrderAcceptedShort(Outbound):
    firm: Text4
    instrument_id: U32
    order_id: U64
    cl_ord_id: Text16
    alo_instruction: Char
    iso: Char
    side: Char
    order_type: Char
    price: I64
    quantity: U16
    time_in_force: Char
    capacity: Char
    auction_type: Char
    auction_id: U32
    price_protection: Char
    position_effect_mask: U16


@message(outbound, "a")
class OrderAcceptedLong(Outbound):
    firm: Text4
    instrument_id: U32
    order_id: U64
    cl_ord_id: Text16
    cmta: U32
    clearing_account: Text4
    occ_account: U32
    customer_account: Text10
    preferred_party: Text3
    alo_instruction: Char
    iso: Char
    side: Char
    order_type: Char
    price: I64
    quantity: U32
    minimum_quantity: U32
    time_in_force: Char
    capacity: Char
    auction_type: Char
    auction_id: U32
    flash_instruction: Char
    disclosure_mask: U8
    price_protection: Char
    display_quantity: U16
    display_when: Char
    display_method: Char
    display_low_quantity: U16
    display_high_quantity: U16
    position_effect_mask: U16
    stock_leg_short_sale: Char
    stock_leg_mpid: Text4
    persist_instruction: Char


@message(outbound, "r")
class OrderReplaced(Outbound):
    firm: Text4
    instrument_id: U32
    orig_order_id: U64
    order_id: U64
    orig_cl_ord_id: Text16
    cl_ord_id: Text16
    alo_instruction: Char
    iso: Char
    side: Char
    order_type: Char
    price: I64
    quantity: U32
    time_in_force: Char
    customer_account: Text10
    capacity: Char
    auction_type: Char
    auction_id: U32
    position_effect_mask: U16
    price_protection: Char


@message(outbound, "c")
class OrderCanceled(Outbound):
    firm: Text4
    instrument_id: U32
    order_id: U64
    cl_ord_id: Text16
    cancel_reason: Char


@message(outbound, "e")
class OrderExecuted(Outbound):
    firm: Text4
    product_id: U16
    ord_exec_type: Char
    instrument_id: U32
    leg_instrument_id: U32
    leg_id: U8
    auction_type: Char
    order_id: U64
    cl_ord_id: Text16
    cross_id: U32
    match_id: U32
    side: Char
    stock_leg_short_sale: Char
    price: I64
    quantity: U32
    liquidity_indicator: U8


@message(outbound, "t")
class TradeDetails(Outbound):
    firm: Text4
    product_id: U16
    ord_exec_type: Char
    instrument_id: U32
    leg_instrument_id: U32
    leg_id: U8
    trans_type: Char
    event_source: Char
    auction_type: Char
    order_id: U64
    cl_ord_id: Text16
    cross_id: U32
    match_id: U32
    ref_match_id: U32
    side: Char
    stock_leg_short_sale: Char
    price: I64
    quantity: U32
    liquidity_indicator: U8
    cmta: U32
    clearing_account: Text4
    occ_account: U32
    customer_account: Text10
    stock_venue: Char
    stock_leg_mpid: Text4
    capacity: Char
    open_close: Char


@message(outbound, "j")
class Reject(Outbound):
    reject_msg_type: Char
    cl_ord_id: Text16
    reject_code: U16


@message(outbound, "p")
class PendingResponse(Outbound):
    firm: Text4
    instrument_id: U32
    pending_msg_type: Char
    cl_ord_id: Text16
    pending_reason: Char


@message(outbound, "u")
class MassCancelResponse(Outbound):
    firm: Text4
    cl_request_id: Text16
    num_canceled: U32
    num_pending: U32


@message(outbound, "k")
class KillSwitchNotification(Outbound):
    firm: Text4
    cl_request_id: Text16
    target_firm: Text4
    kill_action: Char


@message(outbound, "f")
class SubscriptionResponse(Outbound):
    firm: Text4
    cl_request_id: Text16
