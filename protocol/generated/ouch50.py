"""OUCH 5.0. Written by `python -m bellcross.protocol.generate`: do not edit.

A class reads the message at `data[start : start + length]`, and `write_*` appends one to `out`.
A one-letter code is an int, and text is bytes of the field's exact length. An optional last
letter is -1 when absent. `options` is an appendage without its length; where it is optional,
no bytes leave the length off too. `*_SIZE` leaves out what is optional or variable.
"""

# fmt: off
# ruff: noqa: E501, I001, RUF100
from typing import Final, final

from librt.strings import BytesWriter, read_i32_be, read_u16_be, read_u32_be, read_u64_be, write_i32_be, write_u16_be, write_u32_be, write_u64_be
from mypy_extensions import mypyc_attr

from ..errors import ProtocolError

ENTER_ORDER: Final = 79  # O
ENTER_ORDER_SIZE: Final = 47
REPLACE_ORDER: Final = 85  # U
REPLACE_ORDER_SIZE: Final = 40
CANCEL_ORDER: Final = 88  # X
CANCEL_ORDER_SIZE: Final = 9
MODIFY_ORDER: Final = 77  # M
MODIFY_ORDER_SIZE: Final = 10
ACCOUNT_QUERY: Final = 81  # Q
ACCOUNT_QUERY_SIZE: Final = 1
MASS_CANCEL: Final = 67  # C
MASS_CANCEL_SIZE: Final = 19
DISABLE_ORDER_ENTRY: Final = 68  # D
DISABLE_ORDER_ENTRY_SIZE: Final = 11
ENABLE_ORDER_ENTRY: Final = 69  # E
ENABLE_ORDER_ENTRY_SIZE: Final = 11
SYSTEM_EVENT: Final = 83  # S
SYSTEM_EVENT_SIZE: Final = 10
ACCEPTED: Final = 65  # A
ACCEPTED_SIZE: Final = 64
REPLACED: Final = 85  # U
REPLACED_SIZE: Final = 68
CANCELED: Final = 67  # C
CANCELED_SIZE: Final = 18
AIQ_CANCELED: Final = 68  # D
AIQ_CANCELED_SIZE: Final = 32
EXECUTED: Final = 69  # E
EXECUTED_SIZE: Final = 36
BROKEN_TRADE: Final = 66  # B
BROKEN_TRADE_SIZE: Final = 36
REJECTED: Final = 74  # J
REJECTED_SIZE: Final = 29
CANCEL_PENDING: Final = 80  # P
CANCEL_PENDING_SIZE: Final = 13
CANCEL_REJECT: Final = 73  # I
CANCEL_REJECT_SIZE: Final = 13
PRIORITY_UPDATE: Final = 84  # T
PRIORITY_UPDATE_SIZE: Final = 30
MODIFIED: Final = 77  # M
MODIFIED_SIZE: Final = 18
RESTATED: Final = 82  # R
RESTATED_SIZE: Final = 16
ACCOUNT_QUERY_RESPONSE: Final = 81  # Q
ACCOUNT_QUERY_RESPONSE_SIZE: Final = 13
MASS_CANCEL_RESPONSE: Final = 88  # X
MASS_CANCEL_RESPONSE_SIZE: Final = 27
DISABLE_ORDER_ENTRY_RESPONSE: Final = 71  # G
DISABLE_ORDER_ENTRY_RESPONSE_SIZE: Final = 19
ENABLE_ORDER_ENTRY_RESPONSE: Final = 75  # K
ENABLE_ORDER_ENTRY_RESPONSE_SIZE: Final = 19


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class EnterOrder:
    def __init__(self, data: bytes, start: int, length: int) -> None:
        if length < 47 or length != 47 + int(read_u16_be(data, start + 45)):
            raise ProtocolError(f"OUCH 5.0 inbound EnterOrder must be 47 bytes plus its appendage length, not {length}")
        self.user_ref_num: int = int(read_u32_be(data, start + 1))
        self.side: int = data[start + 5]
        self.quantity: int = int(read_u32_be(data, start + 6))
        self.symbol: bytes = data[start + 10 : start + 18]
        self.price: int = int(read_u64_be(data, start + 18))
        self.time_in_force: int = data[start + 26]
        self.display: int = data[start + 27]
        self.capacity: int = data[start + 28]
        self.iso: int = data[start + 29]
        self.cross_type: int = data[start + 30]
        self.cl_ord_id: bytes = data[start + 31 : start + 45]
        self.options: bytes = data[start + 47 : start + length] if length > 47 else b""


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class ReplaceOrder:
    def __init__(self, data: bytes, start: int, length: int) -> None:
        if length < 40 or length != 40 + int(read_u16_be(data, start + 38)):
            raise ProtocolError(f"OUCH 5.0 inbound ReplaceOrder must be 40 bytes plus its appendage length, not {length}")
        self.orig_user_ref_num: int = int(read_u32_be(data, start + 1))
        self.user_ref_num: int = int(read_u32_be(data, start + 5))
        self.quantity: int = int(read_u32_be(data, start + 9))
        self.price: int = int(read_u64_be(data, start + 13))
        self.time_in_force: int = data[start + 21]
        self.display: int = data[start + 22]
        self.iso: int = data[start + 23]
        self.cl_ord_id: bytes = data[start + 24 : start + 38]
        self.options: bytes = data[start + 40 : start + length] if length > 40 else b""


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class CancelOrder:
    def __init__(self, data: bytes, start: int, length: int) -> None:
        if length != 9 and (length < 11 or length != 11 + int(read_u16_be(data, start + 9))):
            raise ProtocolError(f"OUCH 5.0 inbound CancelOrder must be 11 bytes plus its appendage length, not {length}")
        self.user_ref_num: int = int(read_u32_be(data, start + 1))
        self.quantity: int = int(read_u32_be(data, start + 5))
        self.options: bytes = data[start + 11 : start + length] if length > 11 else b""


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class ModifyOrder:
    def __init__(self, data: bytes, start: int, length: int) -> None:
        if length != 10 and (length < 12 or length != 12 + int(read_u16_be(data, start + 10))):
            raise ProtocolError(f"OUCH 5.0 inbound ModifyOrder must be 12 bytes plus its appendage length, not {length}")
        self.user_ref_num: int = int(read_u32_be(data, start + 1))
        self.side: int = data[start + 5]
        self.quantity: int = int(read_u32_be(data, start + 6))
        self.options: bytes = data[start + 12 : start + length] if length > 12 else b""


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class AccountQuery:
    def __init__(self, data: bytes, start: int, length: int) -> None:
        if length != 1 and (length < 3 or length != 3 + int(read_u16_be(data, start + 1))):
            raise ProtocolError(f"OUCH 5.0 inbound AccountQuery must be 3 bytes plus its appendage length, not {length}")
        self.options: bytes = data[start + 3 : start + length] if length > 3 else b""


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class MassCancel:
    def __init__(self, data: bytes, start: int, length: int) -> None:
        if length < 19 or length != 19 + int(read_u16_be(data, start + 17)):
            raise ProtocolError(f"OUCH 5.0 inbound MassCancel must be 19 bytes plus its appendage length, not {length}")
        self.user_ref_num: int = int(read_u32_be(data, start + 1))
        self.firm: bytes = data[start + 5 : start + 9]
        self.symbol: bytes = data[start + 9 : start + 17]
        self.options: bytes = data[start + 19 : start + length] if length > 19 else b""


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class DisableOrderEntry:
    def __init__(self, data: bytes, start: int, length: int) -> None:
        if length < 11 or length != 11 + int(read_u16_be(data, start + 9)):
            raise ProtocolError(f"OUCH 5.0 inbound DisableOrderEntry must be 11 bytes plus its appendage length, not {length}")
        self.user_ref_num: int = int(read_u32_be(data, start + 1))
        self.firm: bytes = data[start + 5 : start + 9]
        self.options: bytes = data[start + 11 : start + length] if length > 11 else b""


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class EnableOrderEntry:
    def __init__(self, data: bytes, start: int, length: int) -> None:
        if length < 11 or length != 11 + int(read_u16_be(data, start + 9)):
            raise ProtocolError(f"OUCH 5.0 inbound EnableOrderEntry must be 11 bytes plus its appendage length, not {length}")
        self.user_ref_num: int = int(read_u32_be(data, start + 1))
        self.firm: bytes = data[start + 5 : start + 9]
        self.options: bytes = data[start + 11 : start + length] if length > 11 else b""


def write_system_event(
    out: BytesWriter,
    timestamp: int,
    event_code: int,
) -> None:
    out.append(83)
    write_u64_be(out, timestamp)
    out.append(event_code)


def write_accepted(
    out: BytesWriter,
    timestamp: int,
    user_ref_num: int,
    side: int,
    quantity: int,
    symbol: bytes,
    price: int,
    time_in_force: int,
    display: int,
    order_reference: int,
    capacity: int,
    iso: int,
    cross_type: int,
    order_state: int,
    cl_ord_id: bytes,
    options: bytes = b"",
) -> None:
    if len(symbol) != 8:
        raise ProtocolError(f"OUCH 5.0 outbound Accepted: symbol must be 8 bytes, not {len(symbol)}")
    if len(cl_ord_id) != 14:
        raise ProtocolError(f"OUCH 5.0 outbound Accepted: cl_ord_id must be 14 bytes, not {len(cl_ord_id)}")
    out.append(65)
    write_u64_be(out, timestamp)
    write_u32_be(out, user_ref_num)
    out.append(side)
    write_u32_be(out, quantity)
    out.write(symbol)
    write_u64_be(out, price)
    out.append(time_in_force)
    out.append(display)
    write_u64_be(out, order_reference)
    out.append(capacity)
    out.append(iso)
    out.append(cross_type)
    out.append(order_state)
    out.write(cl_ord_id)
    write_u16_be(out, len(options))
    out.write(options)


def write_replaced(
    out: BytesWriter,
    timestamp: int,
    orig_user_ref_num: int,
    user_ref_num: int,
    side: int,
    quantity: int,
    symbol: bytes,
    price: int,
    time_in_force: int,
    display: int,
    order_reference: int,
    capacity: int,
    iso: int,
    cross_type: int,
    order_state: int,
    cl_ord_id: bytes,
    options: bytes = b"",
) -> None:
    if len(symbol) != 8:
        raise ProtocolError(f"OUCH 5.0 outbound Replaced: symbol must be 8 bytes, not {len(symbol)}")
    if len(cl_ord_id) != 14:
        raise ProtocolError(f"OUCH 5.0 outbound Replaced: cl_ord_id must be 14 bytes, not {len(cl_ord_id)}")
    out.append(85)
    write_u64_be(out, timestamp)
    write_u32_be(out, orig_user_ref_num)
    write_u32_be(out, user_ref_num)
    out.append(side)
    write_u32_be(out, quantity)
    out.write(symbol)
    write_u64_be(out, price)
    out.append(time_in_force)
    out.append(display)
    write_u64_be(out, order_reference)
    out.append(capacity)
    out.append(iso)
    out.append(cross_type)
    out.append(order_state)
    out.write(cl_ord_id)
    write_u16_be(out, len(options))
    out.write(options)


def write_canceled(
    out: BytesWriter,
    timestamp: int,
    user_ref_num: int,
    quantity: int,
    reason: int,
    options: bytes = b"",
) -> None:
    out.append(67)
    write_u64_be(out, timestamp)
    write_u32_be(out, user_ref_num)
    write_u32_be(out, quantity)
    out.append(reason)
    if options:
        write_u16_be(out, len(options))
        out.write(options)


def write_aiq_canceled(
    out: BytesWriter,
    timestamp: int,
    user_ref_num: int,
    decrement_shares: int,
    reason: int,
    quantity_prevented: int,
    execution_price: int,
    liquidity_flag: int,
    aiq_strategy: int,
    options: bytes = b"",
) -> None:
    out.append(68)
    write_u64_be(out, timestamp)
    write_u32_be(out, user_ref_num)
    write_u32_be(out, decrement_shares)
    out.append(reason)
    write_u32_be(out, quantity_prevented)
    write_u64_be(out, execution_price)
    out.append(liquidity_flag)
    out.append(aiq_strategy)
    if options:
        write_u16_be(out, len(options))
        out.write(options)


def write_executed(
    out: BytesWriter,
    timestamp: int,
    user_ref_num: int,
    quantity: int,
    price: int,
    liquidity_flag: int,
    match_number: int,
    options: bytes = b"",
) -> None:
    out.append(69)
    write_u64_be(out, timestamp)
    write_u32_be(out, user_ref_num)
    write_u32_be(out, quantity)
    write_u64_be(out, price)
    out.append(liquidity_flag)
    write_u64_be(out, match_number)
    write_u16_be(out, len(options))
    out.write(options)


def write_broken_trade(
    out: BytesWriter,
    timestamp: int,
    user_ref_num: int,
    match_number: int,
    reason: int,
    cl_ord_id: bytes,
    options: bytes = b"",
) -> None:
    if len(cl_ord_id) != 14:
        raise ProtocolError(f"OUCH 5.0 outbound BrokenTrade: cl_ord_id must be 14 bytes, not {len(cl_ord_id)}")
    out.append(66)
    write_u64_be(out, timestamp)
    write_u32_be(out, user_ref_num)
    write_u64_be(out, match_number)
    out.append(reason)
    out.write(cl_ord_id)
    if options:
        write_u16_be(out, len(options))
        out.write(options)


def write_rejected(
    out: BytesWriter,
    timestamp: int,
    user_ref_num: int,
    reason: int,
    cl_ord_id: bytes,
    options: bytes = b"",
) -> None:
    if len(cl_ord_id) != 14:
        raise ProtocolError(f"OUCH 5.0 outbound Rejected: cl_ord_id must be 14 bytes, not {len(cl_ord_id)}")
    out.append(74)
    write_u64_be(out, timestamp)
    write_u32_be(out, user_ref_num)
    write_u16_be(out, reason)
    out.write(cl_ord_id)
    if options:
        write_u16_be(out, len(options))
        out.write(options)


def write_cancel_pending(
    out: BytesWriter,
    timestamp: int,
    user_ref_num: int,
    options: bytes = b"",
) -> None:
    out.append(80)
    write_u64_be(out, timestamp)
    write_u32_be(out, user_ref_num)
    if options:
        write_u16_be(out, len(options))
        out.write(options)


def write_cancel_reject(
    out: BytesWriter,
    timestamp: int,
    user_ref_num: int,
    options: bytes = b"",
) -> None:
    out.append(73)
    write_u64_be(out, timestamp)
    write_u32_be(out, user_ref_num)
    if options:
        write_u16_be(out, len(options))
        out.write(options)


def write_priority_update(
    out: BytesWriter,
    timestamp: int,
    user_ref_num: int,
    price: int,
    display: int,
    order_reference: int,
    options: bytes = b"",
) -> None:
    out.append(84)
    write_u64_be(out, timestamp)
    write_u32_be(out, user_ref_num)
    write_u64_be(out, price)
    out.append(display)
    write_u64_be(out, order_reference)
    if options:
        write_u16_be(out, len(options))
        out.write(options)


def write_modified(
    out: BytesWriter,
    timestamp: int,
    user_ref_num: int,
    side: int,
    quantity: int,
    options: bytes = b"",
) -> None:
    out.append(77)
    write_u64_be(out, timestamp)
    write_u32_be(out, user_ref_num)
    out.append(side)
    write_u32_be(out, quantity)
    if options:
        write_u16_be(out, len(options))
        out.write(options)


def write_restated(
    out: BytesWriter,
    timestamp: int,
    user_ref_num: int,
    reason: int,
    options: bytes = b"",
) -> None:
    out.append(82)
    write_u64_be(out, timestamp)
    write_u32_be(out, user_ref_num)
    out.append(reason)
    write_u16_be(out, len(options))
    out.write(options)


def write_account_query_response(
    out: BytesWriter,
    timestamp: int,
    next_user_ref_num: int,
    options: bytes = b"",
) -> None:
    out.append(81)
    write_u64_be(out, timestamp)
    write_u32_be(out, next_user_ref_num)
    if options:
        write_u16_be(out, len(options))
        out.write(options)


def write_mass_cancel_response(
    out: BytesWriter,
    timestamp: int,
    user_ref_num: int,
    firm: bytes,
    symbol: bytes,
    options: bytes = b"",
) -> None:
    if len(firm) != 4:
        raise ProtocolError(f"OUCH 5.0 outbound MassCancelResponse: firm must be 4 bytes, not {len(firm)}")
    if len(symbol) != 8:
        raise ProtocolError(f"OUCH 5.0 outbound MassCancelResponse: symbol must be 8 bytes, not {len(symbol)}")
    out.append(88)
    write_u64_be(out, timestamp)
    write_u32_be(out, user_ref_num)
    out.write(firm)
    out.write(symbol)
    write_u16_be(out, len(options))
    out.write(options)


def write_disable_order_entry_response(
    out: BytesWriter,
    timestamp: int,
    user_ref_num: int,
    firm: bytes,
    options: bytes = b"",
) -> None:
    if len(firm) != 4:
        raise ProtocolError(f"OUCH 5.0 outbound DisableOrderEntryResponse: firm must be 4 bytes, not {len(firm)}")
    out.append(71)
    write_u64_be(out, timestamp)
    write_u32_be(out, user_ref_num)
    out.write(firm)
    write_u16_be(out, len(options))
    out.write(options)


def write_enable_order_entry_response(
    out: BytesWriter,
    timestamp: int,
    user_ref_num: int,
    firm: bytes,
    options: bytes = b"",
) -> None:
    if len(firm) != 4:
        raise ProtocolError(f"OUCH 5.0 outbound EnableOrderEntryResponse: firm must be 4 bytes, not {len(firm)}")
    out.append(75)
    write_u64_be(out, timestamp)
    write_u32_be(out, user_ref_num)
    out.write(firm)
    write_u16_be(out, len(options))
    out.write(options)


TAG_SECONDARY_ORD_REF_NUM: Final = 1
TAG_FIRM: Final = 2
TAG_MIN_QTY: Final = 3
TAG_CUSTOMER_TYPE: Final = 4
TAG_MAX_FLOOR: Final = 5
TAG_PRICE_TYPE: Final = 6
TAG_PEG_OFFSET: Final = 7
TAG_DISCRETION_PRICE: Final = 9
TAG_DISCRETION_PRICE_TYPE: Final = 10
TAG_DISCRETION_PEG_OFFSET: Final = 11
TAG_POST_ONLY: Final = 12
TAG_RANDOM_RESERVES: Final = 13
TAG_ROUTE: Final = 14
TAG_EXPIRE_TIME: Final = 15
TAG_TRADE_NOW: Final = 16
TAG_HANDLE_INST: Final = 17
TAG_BBO_WEIGHT_INDICATOR: Final = 18
TAG_DISPLAY_QUANTITY: Final = 22
TAG_DISPLAY_PRICE: Final = 23
TAG_GROUP_ID: Final = 24
TAG_SHARES_LOCATED: Final = 25
TAG_LOCATE_BROKER: Final = 26
TAG_SIDE: Final = 27
TAG_USER_REF_IDX: Final = 28
TAG_AIQ_STRATEGY: Final = 29
TAG_AIQ_GROUP_ID: Final = 30


@final
class Options:
    """An appendage, with defaults for what it leaves out. `tags` has bit N for tag N."""

    def __init__(self, data: bytes) -> None:
        self.tags: int = 0
        self.secondary_ord_ref_num: int = 0
        self.firm: bytes = b"    "
        self.min_qty: int = 0
        self.customer_type: int = 32  # ' '
        self.max_floor: int = 0
        self.price_type: int = 76  # 'L'
        self.peg_offset: int = 0
        self.discretion_price: int = 0
        self.discretion_price_type: int = 76  # 'L'
        self.discretion_peg_offset: int = 0
        self.post_only: int = 78  # 'N'
        self.random_reserves: int = 0
        self.route: bytes = b"    "
        self.expire_time: int = 0
        self.trade_now: int = 32  # ' '
        self.handle_inst: int = 32  # ' '
        self.bbo_weight_indicator: int = 32  # ' '
        self.display_quantity: int = 0
        self.display_price: int = 0
        self.group_id: int = 0
        self.shares_located: int = 78  # 'N'
        self.locate_broker: bytes = b"    "
        self.side: int = 32  # ' '
        self.user_ref_idx: int = 0
        self.aiq_strategy: int = 42  # '*'
        self.aiq_group_id: bytes = b"  "
        at = 0
        while at < len(data):
            size = data[at]
            if size == 0 or at + size >= len(data):
                raise ProtocolError(f"an option has the bad length {size}")
            tag = data[at + 1]
            if tag == 1 and size == 9:
                self.secondary_ord_ref_num = int(read_u64_be(data, at + 2))
            elif tag == 2 and size == 5:
                self.firm = data[at + 2 : at + 6]
            elif tag == 3 and size == 5:
                self.min_qty = int(read_u32_be(data, at + 2))
            elif tag == 4 and size == 2:
                self.customer_type = data[at + 2]
            elif tag == 5 and size == 5:
                self.max_floor = int(read_u32_be(data, at + 2))
            elif tag == 6 and size == 2:
                self.price_type = data[at + 2]
            elif tag == 7 and size == 5:
                self.peg_offset = int(read_i32_be(data, at + 2))
            elif tag == 9 and size == 9:
                self.discretion_price = int(read_u64_be(data, at + 2))
            elif tag == 10 and size == 2:
                self.discretion_price_type = data[at + 2]
            elif tag == 11 and size == 5:
                self.discretion_peg_offset = int(read_i32_be(data, at + 2))
            elif tag == 12 and size == 2:
                self.post_only = data[at + 2]
            elif tag == 13 and size == 5:
                self.random_reserves = int(read_u32_be(data, at + 2))
            elif tag == 14 and size == 5:
                self.route = data[at + 2 : at + 6]
            elif tag == 15 and size == 5:
                self.expire_time = int(read_u32_be(data, at + 2))
            elif tag == 16 and size == 2:
                self.trade_now = data[at + 2]
            elif tag == 17 and size == 2:
                self.handle_inst = data[at + 2]
            elif tag == 18 and size == 2:
                self.bbo_weight_indicator = data[at + 2]
            elif tag == 22 and size == 5:
                self.display_quantity = int(read_u32_be(data, at + 2))
            elif tag == 23 and size == 9:
                self.display_price = int(read_u64_be(data, at + 2))
            elif tag == 24 and size == 3:
                self.group_id = int(read_u16_be(data, at + 2))
            elif tag == 25 and size == 2:
                self.shares_located = data[at + 2]
            elif tag == 26 and size == 5:
                self.locate_broker = data[at + 2 : at + 6]
            elif tag == 27 and size == 2:
                self.side = data[at + 2]
            elif tag == 28 and size == 2:
                self.user_ref_idx = data[at + 2]
            elif tag == 29 and size == 2:
                self.aiq_strategy = data[at + 2]
            elif tag == 30 and size == 3:
                self.aiq_group_id = data[at + 2 : at + 4]
            else:
                raise ProtocolError(f"there is no option with tag {tag} and {size - 1} bytes")
            if self.tags >> tag & 1:
                raise ProtocolError(f"tag {tag} is given twice")
            self.tags |= 1 << tag
            at += 1 + size


def write_option_secondary_ord_ref_num(
    out: BytesWriter,
    value: int,
) -> None:
    out.append(9)
    out.append(1)
    write_u64_be(out, value)


def write_option_firm(
    out: BytesWriter,
    value: bytes,
) -> None:
    if len(value) != 4:
        raise ProtocolError(f"FIRM: value must be 4 bytes, not {len(value)}")
    out.append(5)
    out.append(2)
    out.write(value)


def write_option_min_qty(
    out: BytesWriter,
    value: int,
) -> None:
    out.append(5)
    out.append(3)
    write_u32_be(out, value)


def write_option_customer_type(
    out: BytesWriter,
    value: int,
) -> None:
    out.append(2)
    out.append(4)
    out.append(value)


def write_option_max_floor(
    out: BytesWriter,
    value: int,
) -> None:
    out.append(5)
    out.append(5)
    write_u32_be(out, value)


def write_option_price_type(
    out: BytesWriter,
    value: int,
) -> None:
    out.append(2)
    out.append(6)
    out.append(value)


def write_option_peg_offset(
    out: BytesWriter,
    value: int,
) -> None:
    out.append(5)
    out.append(7)
    write_i32_be(out, value)


def write_option_discretion_price(
    out: BytesWriter,
    value: int,
) -> None:
    out.append(9)
    out.append(9)
    write_u64_be(out, value)


def write_option_discretion_price_type(
    out: BytesWriter,
    value: int,
) -> None:
    out.append(2)
    out.append(10)
    out.append(value)


def write_option_discretion_peg_offset(
    out: BytesWriter,
    value: int,
) -> None:
    out.append(5)
    out.append(11)
    write_i32_be(out, value)


def write_option_post_only(
    out: BytesWriter,
    value: int,
) -> None:
    out.append(2)
    out.append(12)
    out.append(value)


def write_option_random_reserves(
    out: BytesWriter,
    value: int,
) -> None:
    out.append(5)
    out.append(13)
    write_u32_be(out, value)


def write_option_route(
    out: BytesWriter,
    value: bytes,
) -> None:
    if len(value) != 4:
        raise ProtocolError(f"ROUTE: value must be 4 bytes, not {len(value)}")
    out.append(5)
    out.append(14)
    out.write(value)


def write_option_expire_time(
    out: BytesWriter,
    value: int,
) -> None:
    out.append(5)
    out.append(15)
    write_u32_be(out, value)


def write_option_trade_now(
    out: BytesWriter,
    value: int,
) -> None:
    out.append(2)
    out.append(16)
    out.append(value)


def write_option_handle_inst(
    out: BytesWriter,
    value: int,
) -> None:
    out.append(2)
    out.append(17)
    out.append(value)


def write_option_bbo_weight_indicator(
    out: BytesWriter,
    value: int,
) -> None:
    out.append(2)
    out.append(18)
    out.append(value)


def write_option_display_quantity(
    out: BytesWriter,
    value: int,
) -> None:
    out.append(5)
    out.append(22)
    write_u32_be(out, value)


def write_option_display_price(
    out: BytesWriter,
    value: int,
) -> None:
    out.append(9)
    out.append(23)
    write_u64_be(out, value)


def write_option_group_id(
    out: BytesWriter,
    value: int,
) -> None:
    out.append(3)
    out.append(24)
    write_u16_be(out, value)


def write_option_shares_located(
    out: BytesWriter,
    value: int,
) -> None:
    out.append(2)
    out.append(25)
    out.append(value)


def write_option_locate_broker(
    out: BytesWriter,
    value: bytes,
) -> None:
    if len(value) != 4:
        raise ProtocolError(f"LOCATE_BROKER: value must be 4 bytes, not {len(value)}")
    out.append(5)
    out.append(26)
    out.write(value)


def write_option_side(
    out: BytesWriter,
    value: int,
) -> None:
    out.append(2)
    out.append(27)
    out.append(value)


def write_option_user_ref_idx(
    out: BytesWriter,
    value: int,
) -> None:
    out.append(2)
    out.append(28)
    out.append(value)


def write_option_aiq_strategy(
    out: BytesWriter,
    value: int,
) -> None:
    out.append(2)
    out.append(29)
    out.append(value)


def write_option_aiq_group_id(
    out: BytesWriter,
    value: bytes,
) -> None:
    if len(value) != 2:
        raise ProtocolError(f"AIQ_GROUP_ID: value must be 2 bytes, not {len(value)}")
    out.append(3)
    out.append(30)
    out.write(value)
