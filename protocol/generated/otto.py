"""OTTO 2.1.4. Written by `python -m bellcross.protocol.generate`: do not edit.

A class reads the message at `data[start : start + length]` in place, and so keeps all of `data`.
`write_*` appends a message to `out`. A one-letter code is an int, text of 14 bytes a Token, and
other text bytes of the field's exact length. `*_word` is text as an integer. An optional last
letter is -1 when absent. `options` is an appendage without its length; where it is optional,
no bytes leave the length off too. `*_SIZE` leaves out what is optional or variable.
"""

# fmt: off
# ruff: noqa: E501, I001, RUF100, RUF046, UP018, UP034
from struct import Struct
from typing import Final, final
from librt.strings import BytesWriter, read_i32_be, read_i64_be, read_u16_be, read_u32_be, read_u64_be, write_u16_be, write_u32_be, write_u64_be
from mypy_extensions import i64, mypyc_attr, u16, u32, u64, u8
from ..errors import ProtocolError
from ..words import COMPILED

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

_pack_BQ4s16s: Final = Struct(">BQ4s16s").pack
_pack_BQ4s16s4sB: Final = Struct(">BQ4s16s4sB").pack
_pack_BQ4s16sLL: Final = Struct(">BQ4s16sLL").pack
_pack_BQ4sHBLLBBBBQ16sLLLBBqLBL4sL10sB4sBB: Final = Struct(">BQ4sHBLLBBBBQ16sLLLBBqLBL4sL10sB4sBB").pack
_pack_BQ4sHBLLBBQ16sLLBBqLB: Final = Struct(">BQ4sHBLLBBQ16sLLBBqLB").pack
_pack_BQ4sLB16sB: Final = Struct(">BQ4sLB16sB").pack
_pack_BQ4sLQ16sB: Final = Struct(">BQ4sLQ16sB").pack
_pack_BQ4sLQ16sBBBBqHBBBLBH: Final = Struct(">BQ4sLQ16sBBBBqHBBBLBH").pack
_pack_BQ4sLQ16sL4sL10s3sBBBBqLLBBBLBBBHBBHHHB4sB: Final = Struct(">BQ4sLQ16sL4sL10s3sBBBBqLLBBBLBBBHBBHHHB4sB").pack
_pack_BQ4sLQQ16s16sBBBBqLB10sBBLHB: Final = Struct(">BQ4sLQQ16s16sBBBBqLB10sBBLHB").pack
_pack_BQB: Final = Struct(">BQB").pack
_pack_BQB16sH: Final = Struct(">BQB16sH").pack
_pack_BQH13sLBBBqBBBBHBB5s: Final = Struct(">BQH13sLBBBqBBBBHBB5s").pack
_pack_BQHLB: Final = Struct(">BQHLB").pack


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class NewOrderShort:
    def __init__(self, data: bytes, start: i64, length: i64) -> None:
        if length != 49:
            raise ProtocolError(f"OTTO 2.1.4 inbound NewOrderShort must be 49 bytes, not {length}")
        self._data: Final = data
        self._at = start

    @property
    def firm(self) -> bytes:
        return self._data[self._at + 1 : self._at + 5]

    @property
    def firm_word(self) -> i64:
        return int(read_i32_be(self._data, self._at + 1))

    @property
    def instrument_id(self) -> int:
        return read_u32_be(self._data, self._at + 5)

    @property
    def cl_ord_id(self) -> bytes:
        return self._data[self._at + 9 : self._at + 25]

    @property
    def alo_instruction(self) -> int:
        return self._data[self._at + 25]

    @property
    def iso(self) -> int:
        return self._data[self._at + 26]

    @property
    def side(self) -> int:
        return self._data[self._at + 27]

    @property
    def order_type(self) -> int:
        return self._data[self._at + 28]

    @property
    def price(self) -> int:
        return read_i64_be(self._data, self._at + 29)

    @property
    def quantity(self) -> int:
        return read_u16_be(self._data, self._at + 37)

    @property
    def time_in_force(self) -> int:
        return self._data[self._at + 39]

    @property
    def capacity(self) -> int:
        return self._data[self._at + 40]

    @property
    def auction_type(self) -> int:
        return self._data[self._at + 41]

    @property
    def auction_id(self) -> int:
        return read_u32_be(self._data, self._at + 42)

    @property
    def price_protection(self) -> int:
        return self._data[self._at + 46]

    @property
    def position_effect_mask(self) -> int:
        return read_u16_be(self._data, self._at + 47)


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class NewOrderLong:
    def __init__(self, data: bytes, start: i64, length: i64) -> None:
        if length != 96:
            raise ProtocolError(f"OTTO 2.1.4 inbound NewOrderLong must be 96 bytes, not {length}")
        self._data: Final = data
        self._at = start

    @property
    def firm(self) -> bytes:
        return self._data[self._at + 1 : self._at + 5]

    @property
    def firm_word(self) -> i64:
        return int(read_i32_be(self._data, self._at + 1))

    @property
    def instrument_id(self) -> int:
        return read_u32_be(self._data, self._at + 5)

    @property
    def cl_ord_id(self) -> bytes:
        return self._data[self._at + 9 : self._at + 25]

    @property
    def cmta(self) -> int:
        return read_u32_be(self._data, self._at + 25)

    @property
    def clearing_account(self) -> bytes:
        return self._data[self._at + 29 : self._at + 33]

    @property
    def clearing_account_word(self) -> i64:
        return int(read_i32_be(self._data, self._at + 29))

    @property
    def occ_account(self) -> int:
        return read_u32_be(self._data, self._at + 33)

    @property
    def customer_account(self) -> bytes:
        return self._data[self._at + 37 : self._at + 47]

    @property
    def preferred_party(self) -> bytes:
        return self._data[self._at + 47 : self._at + 50]

    @property
    def alo_instruction(self) -> int:
        return self._data[self._at + 50]

    @property
    def iso(self) -> int:
        return self._data[self._at + 51]

    @property
    def side(self) -> int:
        return self._data[self._at + 52]

    @property
    def order_type(self) -> int:
        return self._data[self._at + 53]

    @property
    def price(self) -> int:
        return read_i64_be(self._data, self._at + 54)

    @property
    def quantity(self) -> int:
        return read_u32_be(self._data, self._at + 62)

    @property
    def minimum_quantity(self) -> int:
        return read_u32_be(self._data, self._at + 66)

    @property
    def time_in_force(self) -> int:
        return self._data[self._at + 70]

    @property
    def capacity(self) -> int:
        return self._data[self._at + 71]

    @property
    def auction_type(self) -> int:
        return self._data[self._at + 72]

    @property
    def auction_id(self) -> int:
        return read_u32_be(self._data, self._at + 73)

    @property
    def flash_instruction(self) -> int:
        return self._data[self._at + 77]

    @property
    def disclosure_mask(self) -> int:
        return self._data[self._at + 78]

    @property
    def price_protection(self) -> int:
        return self._data[self._at + 79]

    @property
    def display_quantity(self) -> int:
        return read_u16_be(self._data, self._at + 80)

    @property
    def display_when(self) -> int:
        return self._data[self._at + 82]

    @property
    def display_method(self) -> int:
        return self._data[self._at + 83]

    @property
    def display_low_quantity(self) -> int:
        return read_u16_be(self._data, self._at + 84)

    @property
    def display_high_quantity(self) -> int:
        return read_u16_be(self._data, self._at + 86)

    @property
    def position_effect_mask(self) -> int:
        return read_u16_be(self._data, self._at + 88)

    @property
    def stock_leg_short_sale(self) -> int:
        return self._data[self._at + 90]

    @property
    def stock_leg_mpid(self) -> bytes:
        return self._data[self._at + 91 : self._at + 95]

    @property
    def stock_leg_mpid_word(self) -> i64:
        return int(read_i32_be(self._data, self._at + 91))

    @property
    def persist_instruction(self) -> int:
        return self._data[self._at + 95]


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class ReplaceOrder:
    def __init__(self, data: bytes, start: i64, length: i64) -> None:
        if length != 62:
            raise ProtocolError(f"OTTO 2.1.4 inbound ReplaceOrder must be 62 bytes, not {length}")
        self._data: Final = data
        self._at = start

    @property
    def firm(self) -> bytes:
        return self._data[self._at + 1 : self._at + 5]

    @property
    def firm_word(self) -> i64:
        return int(read_i32_be(self._data, self._at + 1))

    @property
    def orig_cl_ord_id(self) -> bytes:
        return self._data[self._at + 5 : self._at + 21]

    @property
    def cl_ord_id(self) -> bytes:
        return self._data[self._at + 21 : self._at + 37]

    @property
    def quantity(self) -> int:
        return read_u32_be(self._data, self._at + 37)

    @property
    def order_type(self) -> int:
        return self._data[self._at + 41]

    @property
    def price(self) -> int:
        return read_i64_be(self._data, self._at + 42)

    @property
    def time_in_force(self) -> int:
        return self._data[self._at + 50]

    @property
    def customer_account(self) -> bytes:
        return self._data[self._at + 51 : self._at + 61]

    @property
    def price_protection(self) -> int:
        return self._data[self._at + 61]


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class CancelOrder:
    def __init__(self, data: bytes, start: i64, length: i64) -> None:
        if length != 21:
            raise ProtocolError(f"OTTO 2.1.4 inbound CancelOrder must be 21 bytes, not {length}")
        self._data: Final = data
        self._at = start

    @property
    def firm(self) -> bytes:
        return self._data[self._at + 1 : self._at + 5]

    @property
    def firm_word(self) -> i64:
        return int(read_i32_be(self._data, self._at + 1))

    @property
    def cl_ord_id(self) -> bytes:
        return self._data[self._at + 5 : self._at + 21]


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class MassCancel:
    def __init__(self, data: bytes, start: i64, length: i64) -> None:
        if length != 42:
            raise ProtocolError(f"OTTO 2.1.4 inbound MassCancel must be 42 bytes, not {length}")
        self._data: Final = data
        self._at = start

    @property
    def firm(self) -> bytes:
        return self._data[self._at + 1 : self._at + 5]

    @property
    def firm_word(self) -> i64:
        return int(read_i32_be(self._data, self._at + 1))

    @property
    def cl_request_id(self) -> bytes:
        return self._data[self._at + 5 : self._at + 21]

    @property
    def instrument_type(self) -> int:
        return self._data[self._at + 21]

    @property
    def scope(self) -> int:
        return self._data[self._at + 22]

    @property
    def product_id(self) -> int:
        return read_u16_be(self._data, self._at + 23)

    @property
    def instrument_id(self) -> int:
        return read_u32_be(self._data, self._at + 25)

    @property
    def underlying_symbol(self) -> bytes:
        return self._data[self._at + 29 : self._at + 42]


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class KillSwitchRequest:
    def __init__(self, data: bytes, start: i64, length: i64) -> None:
        if length != 26:
            raise ProtocolError(f"OTTO 2.1.4 inbound KillSwitchRequest must be 26 bytes, not {length}")
        self._data: Final = data
        self._at = start

    @property
    def firm(self) -> bytes:
        return self._data[self._at + 1 : self._at + 5]

    @property
    def firm_word(self) -> i64:
        return int(read_i32_be(self._data, self._at + 1))

    @property
    def cl_request_id(self) -> bytes:
        return self._data[self._at + 5 : self._at + 21]

    @property
    def target_firm(self) -> bytes:
        return self._data[self._at + 21 : self._at + 25]

    @property
    def target_firm_word(self) -> i64:
        return int(read_i32_be(self._data, self._at + 21))

    @property
    def kill_action(self) -> int:
        return self._data[self._at + 25]


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class SubscriptionRequest:
    def __init__(self, data: bytes, start: i64, length: i64) -> None:
        if length != 37:
            raise ProtocolError(f"OTTO 2.1.4 inbound SubscriptionRequest must be 37 bytes, not {length}")
        self._data: Final = data
        self._at = start

    @property
    def firm(self) -> bytes:
        return self._data[self._at + 1 : self._at + 5]

    @property
    def firm_word(self) -> i64:
        return int(read_i32_be(self._data, self._at + 1))

    @property
    def cl_request_id(self) -> bytes:
        return self._data[self._at + 5 : self._at + 21]

    @property
    def subscription(self) -> bytes:
        return self._data[self._at + 21 : self._at + 37]


def write_system_event(
    out: BytesWriter,
    timestamp: u64,
    event_code: i64,
) -> None:
    if COMPILED:
        if (event_code) >> 8:
            raise OverflowError("a number does not fit its field")
        write_u64_be(out, u64(122) << 56 | timestamp >> 8)
        write_u16_be(out, u16((timestamp & 0xff) << 8 | u64(event_code)))
    else:
        out.write(_pack_BQB(122, timestamp, event_code))


def write_simple_instrument_directory(
    out: BytesWriter,
    timestamp: u64,
    product_id: i64,
    product_name: bytes,
    instrument_id: i64,
    expiration_year: i64,
    expiration_month: i64,
    expiration_day: i64,
    strike_price: i64,
    option_type: i64,
    closing_type: i64,
    tradable: i64,
    closing_only: i64,
    contract_size: i64,
    mpv: i64,
    system_partition: i64,
    security_symbol: bytes,
) -> None:
    if len(product_name) != 13:
        raise ProtocolError(f"OTTO 2.1.4 outbound SimpleInstrumentDirectory: product_name must be 13 bytes, not {len(product_name)}")
    if len(security_symbol) != 5:
        raise ProtocolError(f"OTTO 2.1.4 outbound SimpleInstrumentDirectory: security_symbol must be 5 bytes, not {len(security_symbol)}")
    if COMPILED:
        if (product_id | contract_size) >> 16 | (instrument_id) >> 32 | (expiration_year | expiration_month | expiration_day | option_type | closing_type | tradable | closing_only | mpv | system_partition) >> 8:
            raise OverflowError("a number does not fit its field")
        write_u64_be(out, u64(111) << 56 | timestamp >> 8)
        write_u64_be(out, (timestamp & 0xff) << 56 | u64(product_id) << 40 | read_u64_be(product_name, 0) >> 24)
        write_u64_be(out, (read_u64_be(product_name, 0) & 0xffffff) << 40 | u64(read_u32_be(product_name, 8)) << 8 | u64(product_name[12]))
        write_u64_be(out, u64(instrument_id) << 32 | u64(expiration_year) << 24 | u64(expiration_month) << 16 | u64(expiration_day) << 8 | (u64(strike_price) & 0xffffffffffffffff) >> 56)
        write_u64_be(out, ((u64(strike_price) & 0xffffffffffffffff) & 0xffffffffffffff) << 8 | u64(option_type))
        write_u64_be(out, u64(closing_type) << 56 | u64(tradable) << 48 | u64(closing_only) << 40 | u64(contract_size) << 24 | u64(mpv) << 16 | u64(system_partition) << 8 | u64(read_u32_be(security_symbol, 0)) >> 24)
        write_u32_be(out, u32((u64(read_u32_be(security_symbol, 0)) & 0xffffff) << 8 | u64(security_symbol[4])))
    else:
        out.write(_pack_BQH13sLBBBqBBBBHBB5s(111, timestamp, product_id, product_name, instrument_id, expiration_year, expiration_month, expiration_day, strike_price, option_type, closing_type, tradable, closing_only, contract_size, mpv, system_partition, security_symbol))


def write_instrument_trading_action(
    out: BytesWriter,
    timestamp: u64,
    product_id: i64,
    instrument_id: i64,
    trading_state: i64,
) -> None:
    if COMPILED:
        if (product_id) >> 16 | (instrument_id) >> 32 | (trading_state) >> 8:
            raise OverflowError("a number does not fit its field")
        write_u64_be(out, u64(105) << 56 | timestamp >> 8)
        write_u64_be(out, (timestamp & 0xff) << 56 | u64(product_id) << 40 | u64(instrument_id) << 8 | u64(trading_state))
    else:
        out.write(_pack_BQHLB(105, timestamp, product_id, instrument_id, trading_state))


def write_order_accepted_short(
    out: BytesWriter,
    timestamp: u64,
    firm: bytes,
    instrument_id: i64,
    order_id: u64,
    cl_ord_id: bytes,
    alo_instruction: i64,
    iso: i64,
    side: i64,
    order_type: i64,
    price: i64,
    quantity: i64,
    time_in_force: i64,
    capacity: i64,
    auction_type: i64,
    auction_id: i64,
    price_protection: i64,
    position_effect_mask: i64,
) -> None:
    if len(firm) != 4:
        raise ProtocolError(f"OTTO 2.1.4 outbound OrderAcceptedShort: firm must be 4 bytes, not {len(firm)}")
    if len(cl_ord_id) != 16:
        raise ProtocolError(f"OTTO 2.1.4 outbound OrderAcceptedShort: cl_ord_id must be 16 bytes, not {len(cl_ord_id)}")
    if COMPILED:
        if (instrument_id | auction_id) >> 32 | (alo_instruction | iso | side | order_type | time_in_force | capacity | auction_type | price_protection) >> 8 | (quantity | position_effect_mask) >> 16:
            raise OverflowError("a number does not fit its field")
        write_u64_be(out, u64(98) << 56 | timestamp >> 8)
        write_u64_be(out, (timestamp & 0xff) << 56 | u64(read_u32_be(firm, 0)) << 24 | u64(instrument_id) >> 8)
        write_u64_be(out, (u64(instrument_id) & 0xff) << 56 | order_id >> 8)
        write_u64_be(out, (order_id & 0xff) << 56 | read_u64_be(cl_ord_id, 0) >> 8)
        write_u64_be(out, (read_u64_be(cl_ord_id, 0) & 0xff) << 56 | read_u64_be(cl_ord_id, 8) >> 8)
        write_u64_be(out, (read_u64_be(cl_ord_id, 8) & 0xff) << 56 | u64(alo_instruction) << 48 | u64(iso) << 40 | u64(side) << 32 | u64(order_type) << 24 | (u64(price) & 0xffffffffffffffff) >> 40)
        write_u64_be(out, ((u64(price) & 0xffffffffffffffff) & 0xffffffffff) << 24 | u64(quantity) << 8 | u64(time_in_force))
        write_u64_be(out, u64(capacity) << 56 | u64(auction_type) << 48 | u64(auction_id) << 16 | u64(price_protection) << 8 | u64(position_effect_mask) >> 8)
        out.append(u8((u64(position_effect_mask) & 0xff)))
    else:
        out.write(_pack_BQ4sLQ16sBBBBqHBBBLBH(98, timestamp, firm, instrument_id, order_id, cl_ord_id, alo_instruction, iso, side, order_type, price, quantity, time_in_force, capacity, auction_type, auction_id, price_protection, position_effect_mask))


def write_order_accepted_long(
    out: BytesWriter,
    timestamp: u64,
    firm: bytes,
    instrument_id: i64,
    order_id: u64,
    cl_ord_id: bytes,
    cmta: i64,
    clearing_account: bytes,
    occ_account: i64,
    customer_account: bytes,
    preferred_party: bytes,
    alo_instruction: i64,
    iso: i64,
    side: i64,
    order_type: i64,
    price: i64,
    quantity: i64,
    minimum_quantity: i64,
    time_in_force: i64,
    capacity: i64,
    auction_type: i64,
    auction_id: i64,
    flash_instruction: i64,
    disclosure_mask: i64,
    price_protection: i64,
    display_quantity: i64,
    display_when: i64,
    display_method: i64,
    display_low_quantity: i64,
    display_high_quantity: i64,
    position_effect_mask: i64,
    stock_leg_short_sale: i64,
    stock_leg_mpid: bytes,
    persist_instruction: i64,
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
    if COMPILED:
        if (instrument_id | cmta | occ_account | quantity | minimum_quantity | auction_id) >> 32 | (alo_instruction | iso | side | order_type | time_in_force | capacity | auction_type | flash_instruction | disclosure_mask | price_protection | display_when | display_method | stock_leg_short_sale | persist_instruction) >> 8 | (display_quantity | display_low_quantity | display_high_quantity | position_effect_mask) >> 16:
            raise OverflowError("a number does not fit its field")
        write_u64_be(out, u64(97) << 56 | timestamp >> 8)
        write_u64_be(out, (timestamp & 0xff) << 56 | u64(read_u32_be(firm, 0)) << 24 | u64(instrument_id) >> 8)
        write_u64_be(out, (u64(instrument_id) & 0xff) << 56 | order_id >> 8)
        write_u64_be(out, (order_id & 0xff) << 56 | read_u64_be(cl_ord_id, 0) >> 8)
        write_u64_be(out, (read_u64_be(cl_ord_id, 0) & 0xff) << 56 | read_u64_be(cl_ord_id, 8) >> 8)
        write_u64_be(out, (read_u64_be(cl_ord_id, 8) & 0xff) << 56 | u64(cmta) << 24 | u64(read_u32_be(clearing_account, 0)) >> 8)
        write_u64_be(out, (u64(read_u32_be(clearing_account, 0)) & 0xff) << 56 | u64(occ_account) << 24 | read_u64_be(customer_account, 0) >> 40)
        write_u64_be(out, (read_u64_be(customer_account, 0) & 0xffffffffff) << 24 | u64(read_u16_be(customer_account, 8)) << 8 | u64(read_u16_be(preferred_party, 0)) >> 8)
        write_u64_be(out, (u64(read_u16_be(preferred_party, 0)) & 0xff) << 56 | u64(preferred_party[2]) << 48 | u64(alo_instruction) << 40 | u64(iso) << 32 | u64(side) << 24 | u64(order_type) << 16 | (u64(price) & 0xffffffffffffffff) >> 48)
        write_u64_be(out, ((u64(price) & 0xffffffffffffffff) & 0xffffffffffff) << 16 | u64(quantity) >> 16)
        write_u64_be(out, (u64(quantity) & 0xffff) << 48 | u64(minimum_quantity) << 16 | u64(time_in_force) << 8 | u64(capacity))
        write_u64_be(out, u64(auction_type) << 56 | u64(auction_id) << 24 | u64(flash_instruction) << 16 | u64(disclosure_mask) << 8 | u64(price_protection))
        write_u64_be(out, u64(display_quantity) << 48 | u64(display_when) << 40 | u64(display_method) << 32 | u64(display_low_quantity) << 16 | u64(display_high_quantity))
        write_u64_be(out, u64(position_effect_mask) << 48 | u64(stock_leg_short_sale) << 40 | u64(read_u32_be(stock_leg_mpid, 0)) << 8 | u64(persist_instruction))
    else:
        out.write(_pack_BQ4sLQ16sL4sL10s3sBBBBqLLBBBLBBBHBBHHHB4sB(97, timestamp, firm, instrument_id, order_id, cl_ord_id, cmta, clearing_account, occ_account, customer_account, preferred_party, alo_instruction, iso, side, order_type, price, quantity, minimum_quantity, time_in_force, capacity, auction_type, auction_id, flash_instruction, disclosure_mask, price_protection, display_quantity, display_when, display_method, display_low_quantity, display_high_quantity, position_effect_mask, stock_leg_short_sale, stock_leg_mpid, persist_instruction))


def write_order_replaced(
    out: BytesWriter,
    timestamp: u64,
    firm: bytes,
    instrument_id: i64,
    orig_order_id: u64,
    order_id: u64,
    orig_cl_ord_id: bytes,
    cl_ord_id: bytes,
    alo_instruction: i64,
    iso: i64,
    side: i64,
    order_type: i64,
    price: i64,
    quantity: i64,
    time_in_force: i64,
    customer_account: bytes,
    capacity: i64,
    auction_type: i64,
    auction_id: i64,
    position_effect_mask: i64,
    price_protection: i64,
) -> None:
    if len(firm) != 4:
        raise ProtocolError(f"OTTO 2.1.4 outbound OrderReplaced: firm must be 4 bytes, not {len(firm)}")
    if len(orig_cl_ord_id) != 16:
        raise ProtocolError(f"OTTO 2.1.4 outbound OrderReplaced: orig_cl_ord_id must be 16 bytes, not {len(orig_cl_ord_id)}")
    if len(cl_ord_id) != 16:
        raise ProtocolError(f"OTTO 2.1.4 outbound OrderReplaced: cl_ord_id must be 16 bytes, not {len(cl_ord_id)}")
    if len(customer_account) != 10:
        raise ProtocolError(f"OTTO 2.1.4 outbound OrderReplaced: customer_account must be 10 bytes, not {len(customer_account)}")
    if COMPILED:
        if (instrument_id | quantity | auction_id) >> 32 | (alo_instruction | iso | side | order_type | time_in_force | capacity | auction_type | price_protection) >> 8 | (position_effect_mask) >> 16:
            raise OverflowError("a number does not fit its field")
        write_u64_be(out, u64(114) << 56 | timestamp >> 8)
        write_u64_be(out, (timestamp & 0xff) << 56 | u64(read_u32_be(firm, 0)) << 24 | u64(instrument_id) >> 8)
        write_u64_be(out, (u64(instrument_id) & 0xff) << 56 | orig_order_id >> 8)
        write_u64_be(out, (orig_order_id & 0xff) << 56 | order_id >> 8)
        write_u64_be(out, (order_id & 0xff) << 56 | read_u64_be(orig_cl_ord_id, 0) >> 8)
        write_u64_be(out, (read_u64_be(orig_cl_ord_id, 0) & 0xff) << 56 | read_u64_be(orig_cl_ord_id, 8) >> 8)
        write_u64_be(out, (read_u64_be(orig_cl_ord_id, 8) & 0xff) << 56 | read_u64_be(cl_ord_id, 0) >> 8)
        write_u64_be(out, (read_u64_be(cl_ord_id, 0) & 0xff) << 56 | read_u64_be(cl_ord_id, 8) >> 8)
        write_u64_be(out, (read_u64_be(cl_ord_id, 8) & 0xff) << 56 | u64(alo_instruction) << 48 | u64(iso) << 40 | u64(side) << 32 | u64(order_type) << 24 | (u64(price) & 0xffffffffffffffff) >> 40)
        write_u64_be(out, ((u64(price) & 0xffffffffffffffff) & 0xffffffffff) << 24 | u64(quantity) >> 8)
        write_u64_be(out, (u64(quantity) & 0xff) << 56 | u64(time_in_force) << 48 | read_u64_be(customer_account, 0) >> 16)
        write_u64_be(out, (read_u64_be(customer_account, 0) & 0xffff) << 48 | u64(read_u16_be(customer_account, 8)) << 32 | u64(capacity) << 24 | u64(auction_type) << 16 | u64(auction_id) >> 16)
        write_u32_be(out, u32((u64(auction_id) & 0xffff) << 16 | u64(position_effect_mask)))
        out.append(u8(u64(price_protection)))
    else:
        out.write(_pack_BQ4sLQQ16s16sBBBBqLB10sBBLHB(114, timestamp, firm, instrument_id, orig_order_id, order_id, orig_cl_ord_id, cl_ord_id, alo_instruction, iso, side, order_type, price, quantity, time_in_force, customer_account, capacity, auction_type, auction_id, position_effect_mask, price_protection))


def write_order_canceled(
    out: BytesWriter,
    timestamp: u64,
    firm: bytes,
    instrument_id: i64,
    order_id: u64,
    cl_ord_id: bytes,
    cancel_reason: i64,
) -> None:
    if len(firm) != 4:
        raise ProtocolError(f"OTTO 2.1.4 outbound OrderCanceled: firm must be 4 bytes, not {len(firm)}")
    if len(cl_ord_id) != 16:
        raise ProtocolError(f"OTTO 2.1.4 outbound OrderCanceled: cl_ord_id must be 16 bytes, not {len(cl_ord_id)}")
    if COMPILED:
        if (instrument_id) >> 32 | (cancel_reason) >> 8:
            raise OverflowError("a number does not fit its field")
        write_u64_be(out, u64(99) << 56 | timestamp >> 8)
        write_u64_be(out, (timestamp & 0xff) << 56 | u64(read_u32_be(firm, 0)) << 24 | u64(instrument_id) >> 8)
        write_u64_be(out, (u64(instrument_id) & 0xff) << 56 | order_id >> 8)
        write_u64_be(out, (order_id & 0xff) << 56 | read_u64_be(cl_ord_id, 0) >> 8)
        write_u64_be(out, (read_u64_be(cl_ord_id, 0) & 0xff) << 56 | read_u64_be(cl_ord_id, 8) >> 8)
        write_u16_be(out, u16((read_u64_be(cl_ord_id, 8) & 0xff) << 8 | u64(cancel_reason)))
    else:
        out.write(_pack_BQ4sLQ16sB(99, timestamp, firm, instrument_id, order_id, cl_ord_id, cancel_reason))


def write_order_executed(
    out: BytesWriter,
    timestamp: u64,
    firm: bytes,
    product_id: i64,
    ord_exec_type: i64,
    instrument_id: i64,
    leg_instrument_id: i64,
    leg_id: i64,
    auction_type: i64,
    order_id: u64,
    cl_ord_id: bytes,
    cross_id: i64,
    match_id: i64,
    side: i64,
    stock_leg_short_sale: i64,
    price: i64,
    quantity: i64,
    liquidity_indicator: i64,
) -> None:
    if len(firm) != 4:
        raise ProtocolError(f"OTTO 2.1.4 outbound OrderExecuted: firm must be 4 bytes, not {len(firm)}")
    if len(cl_ord_id) != 16:
        raise ProtocolError(f"OTTO 2.1.4 outbound OrderExecuted: cl_ord_id must be 16 bytes, not {len(cl_ord_id)}")
    if COMPILED:
        if (product_id) >> 16 | (ord_exec_type | leg_id | auction_type | side | stock_leg_short_sale | liquidity_indicator) >> 8 | (instrument_id | leg_instrument_id | cross_id | match_id | quantity) >> 32:
            raise OverflowError("a number does not fit its field")
        write_u64_be(out, u64(101) << 56 | timestamp >> 8)
        write_u64_be(out, (timestamp & 0xff) << 56 | u64(read_u32_be(firm, 0)) << 24 | u64(product_id) << 8 | u64(ord_exec_type))
        write_u64_be(out, u64(instrument_id) << 32 | u64(leg_instrument_id))
        write_u64_be(out, u64(leg_id) << 56 | u64(auction_type) << 48 | order_id >> 16)
        write_u64_be(out, (order_id & 0xffff) << 48 | read_u64_be(cl_ord_id, 0) >> 16)
        write_u64_be(out, (read_u64_be(cl_ord_id, 0) & 0xffff) << 48 | read_u64_be(cl_ord_id, 8) >> 16)
        write_u64_be(out, (read_u64_be(cl_ord_id, 8) & 0xffff) << 48 | u64(cross_id) << 16 | u64(match_id) >> 16)
        write_u64_be(out, (u64(match_id) & 0xffff) << 48 | u64(side) << 40 | u64(stock_leg_short_sale) << 32 | (u64(price) & 0xffffffffffffffff) >> 32)
        write_u64_be(out, ((u64(price) & 0xffffffffffffffff) & 0xffffffff) << 32 | u64(quantity))
        out.append(u8(u64(liquidity_indicator)))
    else:
        out.write(_pack_BQ4sHBLLBBQ16sLLBBqLB(101, timestamp, firm, product_id, ord_exec_type, instrument_id, leg_instrument_id, leg_id, auction_type, order_id, cl_ord_id, cross_id, match_id, side, stock_leg_short_sale, price, quantity, liquidity_indicator))


def write_trade_details(
    out: BytesWriter,
    timestamp: u64,
    firm: bytes,
    product_id: i64,
    ord_exec_type: i64,
    instrument_id: i64,
    leg_instrument_id: i64,
    leg_id: i64,
    trans_type: i64,
    event_source: i64,
    auction_type: i64,
    order_id: u64,
    cl_ord_id: bytes,
    cross_id: i64,
    match_id: i64,
    ref_match_id: i64,
    side: i64,
    stock_leg_short_sale: i64,
    price: i64,
    quantity: i64,
    liquidity_indicator: i64,
    cmta: i64,
    clearing_account: bytes,
    occ_account: i64,
    customer_account: bytes,
    stock_venue: i64,
    stock_leg_mpid: bytes,
    capacity: i64,
    open_close: i64,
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
    if COMPILED:
        if (product_id) >> 16 | (ord_exec_type | leg_id | trans_type | event_source | auction_type | side | stock_leg_short_sale | liquidity_indicator | stock_venue | capacity | open_close) >> 8 | (instrument_id | leg_instrument_id | cross_id | match_id | ref_match_id | quantity | cmta | occ_account) >> 32:
            raise OverflowError("a number does not fit its field")
        write_u64_be(out, u64(116) << 56 | timestamp >> 8)
        write_u64_be(out, (timestamp & 0xff) << 56 | u64(read_u32_be(firm, 0)) << 24 | u64(product_id) << 8 | u64(ord_exec_type))
        write_u64_be(out, u64(instrument_id) << 32 | u64(leg_instrument_id))
        write_u64_be(out, u64(leg_id) << 56 | u64(trans_type) << 48 | u64(event_source) << 40 | u64(auction_type) << 32 | order_id >> 32)
        write_u64_be(out, (order_id & 0xffffffff) << 32 | read_u64_be(cl_ord_id, 0) >> 32)
        write_u64_be(out, (read_u64_be(cl_ord_id, 0) & 0xffffffff) << 32 | read_u64_be(cl_ord_id, 8) >> 32)
        write_u64_be(out, (read_u64_be(cl_ord_id, 8) & 0xffffffff) << 32 | u64(cross_id))
        write_u64_be(out, u64(match_id) << 32 | u64(ref_match_id))
        write_u64_be(out, u64(side) << 56 | u64(stock_leg_short_sale) << 48 | (u64(price) & 0xffffffffffffffff) >> 16)
        write_u64_be(out, ((u64(price) & 0xffffffffffffffff) & 0xffff) << 48 | u64(quantity) << 16 | u64(liquidity_indicator) << 8 | u64(cmta) >> 24)
        write_u64_be(out, (u64(cmta) & 0xffffff) << 40 | u64(read_u32_be(clearing_account, 0)) << 8 | u64(occ_account) >> 24)
        write_u64_be(out, (u64(occ_account) & 0xffffff) << 40 | read_u64_be(customer_account, 0) >> 24)
        write_u64_be(out, (read_u64_be(customer_account, 0) & 0xffffff) << 40 | u64(read_u16_be(customer_account, 8)) << 24 | u64(stock_venue) << 16 | u64(read_u32_be(stock_leg_mpid, 0)) >> 16)
        write_u32_be(out, u32((u64(read_u32_be(stock_leg_mpid, 0)) & 0xffff) << 16 | u64(capacity) << 8 | u64(open_close)))
    else:
        out.write(_pack_BQ4sHBLLBBBBQ16sLLLBBqLBL4sL10sB4sBB(116, timestamp, firm, product_id, ord_exec_type, instrument_id, leg_instrument_id, leg_id, trans_type, event_source, auction_type, order_id, cl_ord_id, cross_id, match_id, ref_match_id, side, stock_leg_short_sale, price, quantity, liquidity_indicator, cmta, clearing_account, occ_account, customer_account, stock_venue, stock_leg_mpid, capacity, open_close))


def write_reject(
    out: BytesWriter,
    timestamp: u64,
    reject_msg_type: i64,
    cl_ord_id: bytes,
    reject_code: i64,
) -> None:
    if len(cl_ord_id) != 16:
        raise ProtocolError(f"OTTO 2.1.4 outbound Reject: cl_ord_id must be 16 bytes, not {len(cl_ord_id)}")
    if COMPILED:
        if (reject_msg_type) >> 8 | (reject_code) >> 16:
            raise OverflowError("a number does not fit its field")
        write_u64_be(out, u64(106) << 56 | timestamp >> 8)
        write_u64_be(out, (timestamp & 0xff) << 56 | u64(reject_msg_type) << 48 | read_u64_be(cl_ord_id, 0) >> 16)
        write_u64_be(out, (read_u64_be(cl_ord_id, 0) & 0xffff) << 48 | read_u64_be(cl_ord_id, 8) >> 16)
        write_u32_be(out, u32((read_u64_be(cl_ord_id, 8) & 0xffff) << 16 | u64(reject_code)))
    else:
        out.write(_pack_BQB16sH(106, timestamp, reject_msg_type, cl_ord_id, reject_code))


def write_pending_response(
    out: BytesWriter,
    timestamp: u64,
    firm: bytes,
    instrument_id: i64,
    pending_msg_type: i64,
    cl_ord_id: bytes,
    pending_reason: i64,
) -> None:
    if len(firm) != 4:
        raise ProtocolError(f"OTTO 2.1.4 outbound PendingResponse: firm must be 4 bytes, not {len(firm)}")
    if len(cl_ord_id) != 16:
        raise ProtocolError(f"OTTO 2.1.4 outbound PendingResponse: cl_ord_id must be 16 bytes, not {len(cl_ord_id)}")
    if COMPILED:
        if (instrument_id) >> 32 | (pending_msg_type | pending_reason) >> 8:
            raise OverflowError("a number does not fit its field")
        write_u64_be(out, u64(112) << 56 | timestamp >> 8)
        write_u64_be(out, (timestamp & 0xff) << 56 | u64(read_u32_be(firm, 0)) << 24 | u64(instrument_id) >> 8)
        write_u64_be(out, (u64(instrument_id) & 0xff) << 56 | u64(pending_msg_type) << 48 | read_u64_be(cl_ord_id, 0) >> 16)
        write_u64_be(out, (read_u64_be(cl_ord_id, 0) & 0xffff) << 48 | read_u64_be(cl_ord_id, 8) >> 16)
        write_u16_be(out, u16((read_u64_be(cl_ord_id, 8) & 0xffff)))
        out.append(u8(u64(pending_reason)))
    else:
        out.write(_pack_BQ4sLB16sB(112, timestamp, firm, instrument_id, pending_msg_type, cl_ord_id, pending_reason))


def write_mass_cancel_response(
    out: BytesWriter,
    timestamp: u64,
    firm: bytes,
    cl_request_id: bytes,
    num_canceled: i64,
    num_pending: i64,
) -> None:
    if len(firm) != 4:
        raise ProtocolError(f"OTTO 2.1.4 outbound MassCancelResponse: firm must be 4 bytes, not {len(firm)}")
    if len(cl_request_id) != 16:
        raise ProtocolError(f"OTTO 2.1.4 outbound MassCancelResponse: cl_request_id must be 16 bytes, not {len(cl_request_id)}")
    if COMPILED:
        if (num_canceled | num_pending) >> 32:
            raise OverflowError("a number does not fit its field")
        write_u64_be(out, u64(117) << 56 | timestamp >> 8)
        write_u64_be(out, (timestamp & 0xff) << 56 | u64(read_u32_be(firm, 0)) << 24 | read_u64_be(cl_request_id, 0) >> 40)
        write_u64_be(out, (read_u64_be(cl_request_id, 0) & 0xffffffffff) << 24 | read_u64_be(cl_request_id, 8) >> 40)
        write_u64_be(out, (read_u64_be(cl_request_id, 8) & 0xffffffffff) << 24 | u64(num_canceled) >> 8)
        write_u32_be(out, u32((u64(num_canceled) & 0xff) << 24 | u64(num_pending) >> 8))
        out.append(u8((u64(num_pending) & 0xff)))
    else:
        out.write(_pack_BQ4s16sLL(117, timestamp, firm, cl_request_id, num_canceled, num_pending))


def write_kill_switch_notification(
    out: BytesWriter,
    timestamp: u64,
    firm: bytes,
    cl_request_id: bytes,
    target_firm: bytes,
    kill_action: i64,
) -> None:
    if len(firm) != 4:
        raise ProtocolError(f"OTTO 2.1.4 outbound KillSwitchNotification: firm must be 4 bytes, not {len(firm)}")
    if len(cl_request_id) != 16:
        raise ProtocolError(f"OTTO 2.1.4 outbound KillSwitchNotification: cl_request_id must be 16 bytes, not {len(cl_request_id)}")
    if len(target_firm) != 4:
        raise ProtocolError(f"OTTO 2.1.4 outbound KillSwitchNotification: target_firm must be 4 bytes, not {len(target_firm)}")
    if COMPILED:
        if (kill_action) >> 8:
            raise OverflowError("a number does not fit its field")
        write_u64_be(out, u64(107) << 56 | timestamp >> 8)
        write_u64_be(out, (timestamp & 0xff) << 56 | u64(read_u32_be(firm, 0)) << 24 | read_u64_be(cl_request_id, 0) >> 40)
        write_u64_be(out, (read_u64_be(cl_request_id, 0) & 0xffffffffff) << 24 | read_u64_be(cl_request_id, 8) >> 40)
        write_u64_be(out, (read_u64_be(cl_request_id, 8) & 0xffffffffff) << 24 | u64(read_u32_be(target_firm, 0)) >> 8)
        write_u16_be(out, u16((u64(read_u32_be(target_firm, 0)) & 0xff) << 8 | u64(kill_action)))
    else:
        out.write(_pack_BQ4s16s4sB(107, timestamp, firm, cl_request_id, target_firm, kill_action))


def write_subscription_response(
    out: BytesWriter,
    timestamp: u64,
    firm: bytes,
    cl_request_id: bytes,
) -> None:
    if len(firm) != 4:
        raise ProtocolError(f"OTTO 2.1.4 outbound SubscriptionResponse: firm must be 4 bytes, not {len(firm)}")
    if len(cl_request_id) != 16:
        raise ProtocolError(f"OTTO 2.1.4 outbound SubscriptionResponse: cl_request_id must be 16 bytes, not {len(cl_request_id)}")
    if COMPILED:
        write_u64_be(out, u64(102) << 56 | timestamp >> 8)
        write_u64_be(out, (timestamp & 0xff) << 56 | u64(read_u32_be(firm, 0)) << 24 | read_u64_be(cl_request_id, 0) >> 40)
        write_u64_be(out, (read_u64_be(cl_request_id, 0) & 0xffffffffff) << 24 | read_u64_be(cl_request_id, 8) >> 40)
        write_u32_be(out, u32((read_u64_be(cl_request_id, 8) & 0xffffffffff) >> 8))
        out.append(u8((read_u64_be(cl_request_id, 8) & 0xff)))
    else:
        out.write(_pack_BQ4s16s(102, timestamp, firm, cl_request_id))
