"""OTTO 2.1.4. Written by `python -m bellcross.protocol.generate`: do not edit.

A class reads the message at `data[start : start + length]`, and `write_*` appends one to `out`.
A one-letter code is an int, and text is bytes of the field's exact length. An optional last
letter is -1 when absent. `options` is an appendage without its length; where it is optional,
no bytes leave the length off too. `*_SIZE` leaves out what is optional or variable.
"""

# fmt: off
# ruff: noqa: E501, I001, RUF100
from typing import Final, final

from librt.strings import BytesWriter, read_i64_be, read_u16_be, read_u32_be, write_i64_be, write_u16_be, write_u32_be, write_u64_be
from mypy_extensions import mypyc_attr

from ..errors import ProtocolError

NEW_ORDER_SHORT: Final = 66  # B
NEW_ORDER_SHORT_SIZE: Final = 49
NEW_ORDER_LONG: Final = 65  # A
NEW_ORDER_LONG_SIZE: Final = 96
REPLACE_ORDER: Final = 82  # R
REPLACE_ORDER_SIZE: Final = 62
CANCEL_ORDER: Final = 67  # C
CANCEL_ORDER_SIZE: Final = 21
MASS_CANCEL: Final = 85  # U
MASS_CANCEL_SIZE: Final = 42
KILL_SWITCH_REQUEST: Final = 75  # K
KILL_SWITCH_REQUEST_SIZE: Final = 26
SUBSCRIPTION_REQUEST: Final = 70  # F
SUBSCRIPTION_REQUEST_SIZE: Final = 37
SYSTEM_EVENT: Final = 122  # z
SYSTEM_EVENT_SIZE: Final = 10
SIMPLE_INSTRUMENT_DIRECTORY: Final = 111  # o
SIMPLE_INSTRUMENT_DIRECTORY_SIZE: Final = 52
INSTRUMENT_TRADING_ACTION: Final = 105  # i
INSTRUMENT_TRADING_ACTION_SIZE: Final = 16
ORDER_ACCEPTED_SHORT: Final = 98  # b
ORDER_ACCEPTED_SHORT_SIZE: Final = 65
ORDER_ACCEPTED_LONG: Final = 97  # a
ORDER_ACCEPTED_LONG_SIZE: Final = 112
ORDER_REPLACED: Final = 114  # r
ORDER_REPLACED_SIZE: Final = 101
ORDER_CANCELED: Final = 99  # c
ORDER_CANCELED_SIZE: Final = 42
ORDER_EXECUTED: Final = 101  # e
ORDER_EXECUTED_SIZE: Final = 73
TRADE_DETAILS: Final = 116  # t
TRADE_DETAILS_SIZE: Final = 108
REJECT: Final = 106  # j
REJECT_SIZE: Final = 28
PENDING_RESPONSE: Final = 112  # p
PENDING_RESPONSE_SIZE: Final = 35
MASS_CANCEL_RESPONSE: Final = 117  # u
MASS_CANCEL_RESPONSE_SIZE: Final = 37
KILL_SWITCH_NOTIFICATION: Final = 107  # k
KILL_SWITCH_NOTIFICATION_SIZE: Final = 34
SUBSCRIPTION_RESPONSE: Final = 102  # f
SUBSCRIPTION_RESPONSE_SIZE: Final = 29


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class NewOrderShort:
    def __init__(self, data: bytes, start: int, length: int) -> None:
        if length != 49:
            raise ProtocolError(f"OTTO 2.1.4 inbound NewOrderShort must be 49 bytes, not {length}")
        self.firm: bytes = data[start + 1 : start + 5]
        self.instrument_id: int = int(read_u32_be(data, start + 5))
        self.cl_ord_id: bytes = data[start + 9 : start + 25]
        self.alo_instruction: int = data[start + 25]
        self.iso: int = data[start + 26]
        self.side: int = data[start + 27]
        self.order_type: int = data[start + 28]
        self.price: int = int(read_i64_be(data, start + 29))
        self.quantity: int = int(read_u16_be(data, start + 37))
        self.time_in_force: int = data[start + 39]
        self.capacity: int = data[start + 40]
        self.auction_type: int = data[start + 41]
        self.auction_id: int = int(read_u32_be(data, start + 42))
        self.price_protection: int = data[start + 46]
        self.position_effect_mask: int = int(read_u16_be(data, start + 47))


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class NewOrderLong:
    def __init__(self, data: bytes, start: int, length: int) -> None:
        if length != 96:
            raise ProtocolError(f"OTTO 2.1.4 inbound NewOrderLong must be 96 bytes, not {length}")
        self.firm: bytes = data[start + 1 : start + 5]
        self.instrument_id: int = int(read_u32_be(data, start + 5))
        self.cl_ord_id: bytes = data[start + 9 : start + 25]
        self.cmta: int = int(read_u32_be(data, start + 25))
        self.clearing_account: bytes = data[start + 29 : start + 33]
        self.occ_account: int = int(read_u32_be(data, start + 33))
        self.customer_account: bytes = data[start + 37 : start + 47]
        self.preferred_party: bytes = data[start + 47 : start + 50]
        self.alo_instruction: int = data[start + 50]
        self.iso: int = data[start + 51]
        self.side: int = data[start + 52]
        self.order_type: int = data[start + 53]
        self.price: int = int(read_i64_be(data, start + 54))
        self.quantity: int = int(read_u32_be(data, start + 62))
        self.minimum_quantity: int = int(read_u32_be(data, start + 66))
        self.time_in_force: int = data[start + 70]
        self.capacity: int = data[start + 71]
        self.auction_type: int = data[start + 72]
        self.auction_id: int = int(read_u32_be(data, start + 73))
        self.flash_instruction: int = data[start + 77]
        self.disclosure_mask: int = data[start + 78]
        self.price_protection: int = data[start + 79]
        self.display_quantity: int = int(read_u16_be(data, start + 80))
        self.display_when: int = data[start + 82]
        self.display_method: int = data[start + 83]
        self.display_low_quantity: int = int(read_u16_be(data, start + 84))
        self.display_high_quantity: int = int(read_u16_be(data, start + 86))
        self.position_effect_mask: int = int(read_u16_be(data, start + 88))
        self.stock_leg_short_sale: int = data[start + 90]
        self.stock_leg_mpid: bytes = data[start + 91 : start + 95]
        self.persist_instruction: int = data[start + 95]


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class ReplaceOrder:
    def __init__(self, data: bytes, start: int, length: int) -> None:
        if length != 62:
            raise ProtocolError(f"OTTO 2.1.4 inbound ReplaceOrder must be 62 bytes, not {length}")
        self.firm: bytes = data[start + 1 : start + 5]
        self.orig_cl_ord_id: bytes = data[start + 5 : start + 21]
        self.cl_ord_id: bytes = data[start + 21 : start + 37]
        self.quantity: int = int(read_u32_be(data, start + 37))
        self.order_type: int = data[start + 41]
        self.price: int = int(read_i64_be(data, start + 42))
        self.time_in_force: int = data[start + 50]
        self.customer_account: bytes = data[start + 51 : start + 61]
        self.price_protection: int = data[start + 61]


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class CancelOrder:
    def __init__(self, data: bytes, start: int, length: int) -> None:
        if length != 21:
            raise ProtocolError(f"OTTO 2.1.4 inbound CancelOrder must be 21 bytes, not {length}")
        self.firm: bytes = data[start + 1 : start + 5]
        self.cl_ord_id: bytes = data[start + 5 : start + 21]


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class MassCancel:
    def __init__(self, data: bytes, start: int, length: int) -> None:
        if length != 42:
            raise ProtocolError(f"OTTO 2.1.4 inbound MassCancel must be 42 bytes, not {length}")
        self.firm: bytes = data[start + 1 : start + 5]
        self.cl_request_id: bytes = data[start + 5 : start + 21]
        self.instrument_type: int = data[start + 21]
        self.scope: int = data[start + 22]
        self.product_id: int = int(read_u16_be(data, start + 23))
        self.instrument_id: int = int(read_u32_be(data, start + 25))
        self.underlying_symbol: bytes = data[start + 29 : start + 42]


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class KillSwitchRequest:
    def __init__(self, data: bytes, start: int, length: int) -> None:
        if length != 26:
            raise ProtocolError(f"OTTO 2.1.4 inbound KillSwitchRequest must be 26 bytes, not {length}")
        self.firm: bytes = data[start + 1 : start + 5]
        self.cl_request_id: bytes = data[start + 5 : start + 21]
        self.target_firm: bytes = data[start + 21 : start + 25]
        self.kill_action: int = data[start + 25]


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class SubscriptionRequest:
    def __init__(self, data: bytes, start: int, length: int) -> None:
        if length != 37:
            raise ProtocolError(f"OTTO 2.1.4 inbound SubscriptionRequest must be 37 bytes, not {length}")
        self.firm: bytes = data[start + 1 : start + 5]
        self.cl_request_id: bytes = data[start + 5 : start + 21]
        self.subscription: bytes = data[start + 21 : start + 37]


def write_system_event(
    out: BytesWriter,
    timestamp: int,
    event_code: int,
) -> None:
    out.append(122)
    write_u64_be(out, timestamp)
    out.append(event_code)


def write_simple_instrument_directory(
    out: BytesWriter,
    timestamp: int,
    product_id: int,
    product_name: bytes,
    instrument_id: int,
    expiration_year: int,
    expiration_month: int,
    expiration_day: int,
    strike_price: int,
    option_type: int,
    closing_type: int,
    tradable: int,
    closing_only: int,
    contract_size: int,
    mpv: int,
    system_partition: int,
    security_symbol: bytes,
) -> None:
    if len(product_name) != 13:
        raise ProtocolError(f"OTTO 2.1.4 outbound SimpleInstrumentDirectory: product_name must be 13 bytes, not {len(product_name)}")
    if len(security_symbol) != 5:
        raise ProtocolError(f"OTTO 2.1.4 outbound SimpleInstrumentDirectory: security_symbol must be 5 bytes, not {len(security_symbol)}")
    out.append(111)
    write_u64_be(out, timestamp)
    write_u16_be(out, product_id)
    out.write(product_name)
    write_u32_be(out, instrument_id)
    out.append(expiration_year)
    out.append(expiration_month)
    out.append(expiration_day)
    write_i64_be(out, strike_price)
    out.append(option_type)
    out.append(closing_type)
    out.append(tradable)
    out.append(closing_only)
    write_u16_be(out, contract_size)
    out.append(mpv)
    out.append(system_partition)
    out.write(security_symbol)


def write_instrument_trading_action(
    out: BytesWriter,
    timestamp: int,
    product_id: int,
    instrument_id: int,
    trading_state: int,
) -> None:
    out.append(105)
    write_u64_be(out, timestamp)
    write_u16_be(out, product_id)
    write_u32_be(out, instrument_id)
    out.append(trading_state)


def write_order_accepted_short(
    out: BytesWriter,
    timestamp: int,
    firm: bytes,
    instrument_id: int,
    order_id: int,
    cl_ord_id: bytes,
    alo_instruction: int,
    iso: int,
    side: int,
    order_type: int,
    price: int,
    quantity: int,
    time_in_force: int,
    capacity: int,
    auction_type: int,
    auction_id: int,
    price_protection: int,
    position_effect_mask: int,
) -> None:
    if len(firm) != 4:
        raise ProtocolError(f"OTTO 2.1.4 outbound OrderAcceptedShort: firm must be 4 bytes, not {len(firm)}")
    if len(cl_ord_id) != 16:
        raise ProtocolError(f"OTTO 2.1.4 outbound OrderAcceptedShort: cl_ord_id must be 16 bytes, not {len(cl_ord_id)}")
    out.append(98)
    write_u64_be(out, timestamp)
    out.write(firm)
    write_u32_be(out, instrument_id)
    write_u64_be(out, order_id)
    out.write(cl_ord_id)
    out.append(alo_instruction)
    out.append(iso)
    out.append(side)
    out.append(order_type)
    write_i64_be(out, price)
    write_u16_be(out, quantity)
    out.append(time_in_force)
    out.append(capacity)
    out.append(auction_type)
    write_u32_be(out, auction_id)
    out.append(price_protection)
    write_u16_be(out, position_effect_mask)


def write_order_accepted_long(
    out: BytesWriter,
    timestamp: int,
    firm: bytes,
    instrument_id: int,
    order_id: int,
    cl_ord_id: bytes,
    cmta: int,
    clearing_account: bytes,
    occ_account: int,
    customer_account: bytes,
    preferred_party: bytes,
    alo_instruction: int,
    iso: int,
    side: int,
    order_type: int,
    price: int,
    quantity: int,
    minimum_quantity: int,
    time_in_force: int,
    capacity: int,
    auction_type: int,
    auction_id: int,
    flash_instruction: int,
    disclosure_mask: int,
    price_protection: int,
    display_quantity: int,
    display_when: int,
    display_method: int,
    display_low_quantity: int,
    display_high_quantity: int,
    position_effect_mask: int,
    stock_leg_short_sale: int,
    stock_leg_mpid: bytes,
    persist_instruction: int,
) -> None:
    if len(firm) != 4:
        raise ProtocolError(f"OTTO 2.1.4 outbound OrderAcceptedLong: firm must be 4 bytes, not {len(firm)}")
    if len(cl_ord_id) != 16:
        raise ProtocolError(f"OTTO 2.1.4 outbound OrderAcceptedLong: cl_ord_id must be 16 bytes, not {len(cl_ord_id)}")
    if len(clearing_account) != 4:
        raise ProtocolError(f"OTTO 2.1.4 outbound OrderAcceptedLong: clearing_account must be 4 bytes, not {len(clearing_account)}")
    if len(customer_account) != 10:
        raise ProtocolError(f"OTTO 2.1.4 outbound OrderAcceptedLong: customer_account must be 10 bytes, not {len(customer_account)}")
    if len(preferred_party) != 3:
        raise ProtocolError(f"OTTO 2.1.4 outbound OrderAcceptedLong: preferred_party must be 3 bytes, not {len(preferred_party)}")
    if len(stock_leg_mpid) != 4:
        raise ProtocolError(f"OTTO 2.1.4 outbound OrderAcceptedLong: stock_leg_mpid must be 4 bytes, not {len(stock_leg_mpid)}")
    out.append(97)
    write_u64_be(out, timestamp)
    out.write(firm)
    write_u32_be(out, instrument_id)
    write_u64_be(out, order_id)
    out.write(cl_ord_id)
    write_u32_be(out, cmta)
    out.write(clearing_account)
    write_u32_be(out, occ_account)
    out.write(customer_account)
    out.write(preferred_party)
    out.append(alo_instruction)
    out.append(iso)
    out.append(side)
    out.append(order_type)
    write_i64_be(out, price)
    write_u32_be(out, quantity)
    write_u32_be(out, minimum_quantity)
    out.append(time_in_force)
    out.append(capacity)
    out.append(auction_type)
    write_u32_be(out, auction_id)
    out.append(flash_instruction)
    out.append(disclosure_mask)
    out.append(price_protection)
    write_u16_be(out, display_quantity)
    out.append(display_when)
    out.append(display_method)
    write_u16_be(out, display_low_quantity)
    write_u16_be(out, display_high_quantity)
    write_u16_be(out, position_effect_mask)
    out.append(stock_leg_short_sale)
    out.write(stock_leg_mpid)
    out.append(persist_instruction)


def write_order_replaced(
    out: BytesWriter,
    timestamp: int,
    firm: bytes,
    instrument_id: int,
    orig_order_id: int,
    order_id: int,
    orig_cl_ord_id: bytes,
    cl_ord_id: bytes,
    alo_instruction: int,
    iso: int,
    side: int,
    order_type: int,
    price: int,
    quantity: int,
    time_in_force: int,
    customer_account: bytes,
    capacity: int,
    auction_type: int,
    auction_id: int,
    position_effect_mask: int,
    price_protection: int,
) -> None:
    if len(firm) != 4:
        raise ProtocolError(f"OTTO 2.1.4 outbound OrderReplaced: firm must be 4 bytes, not {len(firm)}")
    if len(orig_cl_ord_id) != 16:
        raise ProtocolError(f"OTTO 2.1.4 outbound OrderReplaced: orig_cl_ord_id must be 16 bytes, not {len(orig_cl_ord_id)}")
    if len(cl_ord_id) != 16:
        raise ProtocolError(f"OTTO 2.1.4 outbound OrderReplaced: cl_ord_id must be 16 bytes, not {len(cl_ord_id)}")
    if len(customer_account) != 10:
        raise ProtocolError(f"OTTO 2.1.4 outbound OrderReplaced: customer_account must be 10 bytes, not {len(customer_account)}")
    out.append(114)
    write_u64_be(out, timestamp)
    out.write(firm)
    write_u32_be(out, instrument_id)
    write_u64_be(out, orig_order_id)
    write_u64_be(out, order_id)
    out.write(orig_cl_ord_id)
    out.write(cl_ord_id)
    out.append(alo_instruction)
    out.append(iso)
    out.append(side)
    out.append(order_type)
    write_i64_be(out, price)
    write_u32_be(out, quantity)
    out.append(time_in_force)
    out.write(customer_account)
    out.append(capacity)
    out.append(auction_type)
    write_u32_be(out, auction_id)
    write_u16_be(out, position_effect_mask)
    out.append(price_protection)


def write_order_canceled(
    out: BytesWriter,
    timestamp: int,
    firm: bytes,
    instrument_id: int,
    order_id: int,
    cl_ord_id: bytes,
    cancel_reason: int,
) -> None:
    if len(firm) != 4:
        raise ProtocolError(f"OTTO 2.1.4 outbound OrderCanceled: firm must be 4 bytes, not {len(firm)}")
    if len(cl_ord_id) != 16:
        raise ProtocolError(f"OTTO 2.1.4 outbound OrderCanceled: cl_ord_id must be 16 bytes, not {len(cl_ord_id)}")
    out.append(99)
    write_u64_be(out, timestamp)
    out.write(firm)
    write_u32_be(out, instrument_id)
    write_u64_be(out, order_id)
    out.write(cl_ord_id)
    out.append(cancel_reason)


def write_order_executed(
    out: BytesWriter,
    timestamp: int,
    firm: bytes,
    product_id: int,
    ord_exec_type: int,
    instrument_id: int,
    leg_instrument_id: int,
    leg_id: int,
    auction_type: int,
    order_id: int,
    cl_ord_id: bytes,
    cross_id: int,
    match_id: int,
    side: int,
    stock_leg_short_sale: int,
    price: int,
    quantity: int,
    liquidity_indicator: int,
) -> None:
    if len(firm) != 4:
        raise ProtocolError(f"OTTO 2.1.4 outbound OrderExecuted: firm must be 4 bytes, not {len(firm)}")
    if len(cl_ord_id) != 16:
        raise ProtocolError(f"OTTO 2.1.4 outbound OrderExecuted: cl_ord_id must be 16 bytes, not {len(cl_ord_id)}")
    out.append(101)
    write_u64_be(out, timestamp)
    out.write(firm)
    write_u16_be(out, product_id)
    out.append(ord_exec_type)
    write_u32_be(out, instrument_id)
    write_u32_be(out, leg_instrument_id)
    out.append(leg_id)
    out.append(auction_type)
    write_u64_be(out, order_id)
    out.write(cl_ord_id)
    write_u32_be(out, cross_id)
    write_u32_be(out, match_id)
    out.append(side)
    out.append(stock_leg_short_sale)
    write_i64_be(out, price)
    write_u32_be(out, quantity)
    out.append(liquidity_indicator)


def write_trade_details(
    out: BytesWriter,
    timestamp: int,
    firm: bytes,
    product_id: int,
    ord_exec_type: int,
    instrument_id: int,
    leg_instrument_id: int,
    leg_id: int,
    trans_type: int,
    event_source: int,
    auction_type: int,
    order_id: int,
    cl_ord_id: bytes,
    cross_id: int,
    match_id: int,
    ref_match_id: int,
    side: int,
    stock_leg_short_sale: int,
    price: int,
    quantity: int,
    liquidity_indicator: int,
    cmta: int,
    clearing_account: bytes,
    occ_account: int,
    customer_account: bytes,
    stock_venue: int,
    stock_leg_mpid: bytes,
    capacity: int,
    open_close: int,
) -> None:
    if len(firm) != 4:
        raise ProtocolError(f"OTTO 2.1.4 outbound TradeDetails: firm must be 4 bytes, not {len(firm)}")
    if len(cl_ord_id) != 16:
        raise ProtocolError(f"OTTO 2.1.4 outbound TradeDetails: cl_ord_id must be 16 bytes, not {len(cl_ord_id)}")
    if len(clearing_account) != 4:
        raise ProtocolError(f"OTTO 2.1.4 outbound TradeDetails: clearing_account must be 4 bytes, not {len(clearing_account)}")
    if len(customer_account) != 10:
        raise ProtocolError(f"OTTO 2.1.4 outbound TradeDetails: customer_account must be 10 bytes, not {len(customer_account)}")
    if len(stock_leg_mpid) != 4:
        raise ProtocolError(f"OTTO 2.1.4 outbound TradeDetails: stock_leg_mpid must be 4 bytes, not {len(stock_leg_mpid)}")
    out.append(116)
    write_u64_be(out, timestamp)
    out.write(firm)
    write_u16_be(out, product_id)
    out.append(ord_exec_type)
    write_u32_be(out, instrument_id)
    write_u32_be(out, leg_instrument_id)
    out.append(leg_id)
    out.append(trans_type)
    out.append(event_source)
    out.append(auction_type)
    write_u64_be(out, order_id)
    out.write(cl_ord_id)
    write_u32_be(out, cross_id)
    write_u32_be(out, match_id)
    write_u32_be(out, ref_match_id)
    out.append(side)
    out.append(stock_leg_short_sale)
    write_i64_be(out, price)
    write_u32_be(out, quantity)
    out.append(liquidity_indicator)
    write_u32_be(out, cmta)
    out.write(clearing_account)
    write_u32_be(out, occ_account)
    out.write(customer_account)
    out.append(stock_venue)
    out.write(stock_leg_mpid)
    out.append(capacity)
    out.append(open_close)


def write_reject(
    out: BytesWriter,
    timestamp: int,
    reject_msg_type: int,
    cl_ord_id: bytes,
    reject_code: int,
) -> None:
    if len(cl_ord_id) != 16:
        raise ProtocolError(f"OTTO 2.1.4 outbound Reject: cl_ord_id must be 16 bytes, not {len(cl_ord_id)}")
    out.append(106)
    write_u64_be(out, timestamp)
    out.append(reject_msg_type)
    out.write(cl_ord_id)
    write_u16_be(out, reject_code)


def write_pending_response(
    out: BytesWriter,
    timestamp: int,
    firm: bytes,
    instrument_id: int,
    pending_msg_type: int,
    cl_ord_id: bytes,
    pending_reason: int,
) -> None:
    if len(firm) != 4:
        raise ProtocolError(f"OTTO 2.1.4 outbound PendingResponse: firm must be 4 bytes, not {len(firm)}")
    if len(cl_ord_id) != 16:
        raise ProtocolError(f"OTTO 2.1.4 outbound PendingResponse: cl_ord_id must be 16 bytes, not {len(cl_ord_id)}")
    out.append(112)
    write_u64_be(out, timestamp)
    out.write(firm)
    write_u32_be(out, instrument_id)
    out.append(pending_msg_type)
    out.write(cl_ord_id)
    out.append(pending_reason)


def write_mass_cancel_response(
    out: BytesWriter,
    timestamp: int,
    firm: bytes,
    cl_request_id: bytes,
    num_canceled: int,
    num_pending: int,
) -> None:
    if len(firm) != 4:
        raise ProtocolError(f"OTTO 2.1.4 outbound MassCancelResponse: firm must be 4 bytes, not {len(firm)}")
    if len(cl_request_id) != 16:
        raise ProtocolError(f"OTTO 2.1.4 outbound MassCancelResponse: cl_request_id must be 16 bytes, not {len(cl_request_id)}")
    out.append(117)
    write_u64_be(out, timestamp)
    out.write(firm)
    out.write(cl_request_id)
    write_u32_be(out, num_canceled)
    write_u32_be(out, num_pending)


def write_kill_switch_notification(
    out: BytesWriter,
    timestamp: int,
    firm: bytes,
    cl_request_id: bytes,
    target_firm: bytes,
    kill_action: int,
) -> None:
    if len(firm) != 4:
        raise ProtocolError(f"OTTO 2.1.4 outbound KillSwitchNotification: firm must be 4 bytes, not {len(firm)}")
    if len(cl_request_id) != 16:
        raise ProtocolError(f"OTTO 2.1.4 outbound KillSwitchNotification: cl_request_id must be 16 bytes, not {len(cl_request_id)}")
    if len(target_firm) != 4:
        raise ProtocolError(f"OTTO 2.1.4 outbound KillSwitchNotification: target_firm must be 4 bytes, not {len(target_firm)}")
    out.append(107)
    write_u64_be(out, timestamp)
    out.write(firm)
    out.write(cl_request_id)
    out.write(target_firm)
    out.append(kill_action)


def write_subscription_response(
    out: BytesWriter,
    timestamp: int,
    firm: bytes,
    cl_request_id: bytes,
) -> None:
    if len(firm) != 4:
        raise ProtocolError(f"OTTO 2.1.4 outbound SubscriptionResponse: firm must be 4 bytes, not {len(firm)}")
    if len(cl_request_id) != 16:
        raise ProtocolError(f"OTTO 2.1.4 outbound SubscriptionResponse: cl_request_id must be 16 bytes, not {len(cl_request_id)}")
    out.append(102)
    write_u64_be(out, timestamp)
    out.write(firm)
    out.write(cl_request_id)
