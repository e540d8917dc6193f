"""OUCH 4.2. Written by `python -m bellcross.protocol.generate`: do not edit.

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
from librt.strings import BytesWriter, read_i32_be, read_i64_be, read_u32_be, read_u64_be, write_u16_be, write_u32_be, write_u64_be
from mypy_extensions import i64, mypyc_attr, u16, u32, u64, u8
from ..errors import ProtocolError
from ..words import COMPILED, Token, read_token

ENTER_ORDER: Final = 79  # O
ENTER_ORDER_SIZE: Final = 48
REPLACE_ORDER: Final = 85  # U
REPLACE_ORDER_SIZE: Final = 47
CANCEL_ORDER: Final = 88  # X
CANCEL_ORDER_SIZE: Final = 19
MODIFY_ORDER: Final = 77  # M
MODIFY_ORDER_SIZE: Final = 20
TRADE_NOW: Final = 78  # N
TRADE_NOW_SIZE: Final = 15
SYSTEM_EVENT: Final = 83  # S
SYSTEM_EVENT_SIZE: Final = 10
ACCEPTED: Final = 65  # A
ACCEPTED_SIZE: Final = 66
REPLACED: Final = 85  # U
REPLACED_SIZE: Final = 80
CANCELED: Final = 67  # C
CANCELED_SIZE: Final = 28
AIQ_CANCELED: Final = 68  # D
AIQ_CANCELED_SIZE: Final = 37
EXECUTED: Final = 69  # E
EXECUTED_SIZE: Final = 40
EXECUTED_WITH_REFERENCE_PRICE: Final = 71  # G
EXECUTED_WITH_REFERENCE_PRICE_SIZE: Final = 45
TRADE_CORRECTION: Final = 70  # F
TRADE_CORRECTION_SIZE: Final = 41
BROKEN_TRADE: Final = 66  # B
BROKEN_TRADE_SIZE: Final = 32
REJECTED: Final = 74  # J
REJECTED_SIZE: Final = 24
CANCEL_PENDING: Final = 80  # P
CANCEL_PENDING_SIZE: Final = 23
CANCEL_REJECT: Final = 73  # I
CANCEL_REJECT_SIZE: Final = 23
PRIORITY_UPDATE: Final = 84  # T
PRIORITY_UPDATE_SIZE: Final = 36
MODIFIED: Final = 77  # M
MODIFIED_SIZE: Final = 28
TRADE_NOW_ACK: Final = 78  # N
TRADE_NOW_ACK_SIZE: Final = 23

_pack_BQB: Final = Struct(">BQB").pack
_pack_BQqHI: Final = Struct(">BQqHI").pack
_pack_BQqHIB: Final = Struct(">BQqHIB").pack
_pack_BQqHIBL: Final = Struct(">BQqHIBL").pack
_pack_BQqHIBL8sLL4sBQBBLBBB: Final = Struct(">BQqHIBL8sLL4sBQBBLBBB").pack
_pack_BQqHIBL8sLL4sBQBBLBBqHIB: Final = Struct(">BQqHIBL8sLL4sBQBBLBBqHIB").pack
_pack_BQqHILB: Final = Struct(">BQqHILB").pack
_pack_BQqHILBLLB: Final = Struct(">BQqHILBLLB").pack
_pack_BQqHILBQ: Final = Struct(">BQqHILBQ").pack
_pack_BQqHILLBQ: Final = Struct(">BQqHILLBQ").pack
_pack_BQqHILLBQB: Final = Struct(">BQqHILLBQB").pack
_pack_BQqHILLBQLB: Final = Struct(">BQqHILLBQLB").pack
_pack_BQqHIQB: Final = Struct(">BQqHIQB").pack


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class EnterOrder:
    def __init__(self, data: bytes, start: i64, length: i64) -> None:
        if length != 48 and length != 49:
            raise ProtocolError(f"OUCH 4.2 inbound EnterOrder must be 48 or 49 bytes, not {length}")
        self._data: Final = data
        self._at = start
        self._length = length

    @property
    def token(self) -> Token:
        return read_token(self._data, self._at + 1)

    @property
    def side(self) -> int:
        return self._data[self._at + 15]

    @property
    def shares(self) -> int:
        return read_u32_be(self._data, self._at + 16)

    @property
    def stock(self) -> bytes:
        return self._data[self._at + 20 : self._at + 28]

    @property
    def stock_word(self) -> i64:
        return read_i64_be(self._data, self._at + 20)

    @property
    def price(self) -> int:
        return read_u32_be(self._data, self._at + 28)

    @property
    def time_in_force(self) -> int:
        return read_u32_be(self._data, self._at + 32)

    @property
    def firm(self) -> bytes:
        return self._data[self._at + 36 : self._at + 40]

    @property
    def firm_word(self) -> i64:
        return int(read_i32_be(self._data, self._at + 36))

    @property
    def display(self) -> int:
        return self._data[self._at + 40]

    @property
    def capacity(self) -> int:
        return self._data[self._at + 41]

    @property
    def iso(self) -> int:
        return self._data[self._at + 42]

    @property
    def minimum_quantity(self) -> int:
        return read_u32_be(self._data, self._at + 43)

    @property
    def cross_type(self) -> int:
        return self._data[self._at + 47]

    @property
    def customer_type(self) -> int:
        return self._data[self._at + 48] if self._length > 48 else -1


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class ReplaceOrder:
    def __init__(self, data: bytes, start: i64, length: i64) -> None:
        if length != 47:
            raise ProtocolError(f"OUCH 4.2 inbound ReplaceOrder must be 47 bytes, not {length}")
        self._data: Final = data
        self._at = start

    @property
    def existing_token(self) -> Token:
        return read_token(self._data, self._at + 1)

    @property
    def replacement_token(self) -> Token:
        return read_token(self._data, self._at + 15)

    @property
    def shares(self) -> int:
        return read_u32_be(self._data, self._at + 29)

    @property
    def price(self) -> int:
        return read_u32_be(self._data, self._at + 33)

    @property
    def time_in_force(self) -> int:
        return read_u32_be(self._data, self._at + 37)

    @property
    def display(self) -> int:
        return self._data[self._at + 41]

    @property
    def iso(self) -> int:
        return self._data[self._at + 42]

    @property
    def minimum_quantity(self) -> int:
        return read_u32_be(self._data, self._at + 43)


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class CancelOrder:
    def __init__(self, data: bytes, start: i64, length: i64) -> None:
        if length != 19:
            raise ProtocolError(f"OUCH 4.2 inbound CancelOrder must be 19 bytes, not {length}")
        self._data: Final = data
        self._at = start

    @property
    def token(self) -> Token:
        return read_token(self._data, self._at + 1)

    @property
    def shares(self) -> int:
        return read_u32_be(self._data, self._at + 15)


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class ModifyOrder:
    def __init__(self, data: bytes, start: i64, length: i64) -> None:
        if length != 20:
            raise ProtocolError(f"OUCH 4.2 inbound ModifyOrder must be 20 bytes, not {length}")
        self._data: Final = data
        self._at = start

    @property
    def token(self) -> Token:
        return read_token(self._data, self._at + 1)

    @property
    def side(self) -> int:
        return self._data[self._at + 15]

    @property
    def shares(self) -> int:
        return read_u32_be(self._data, self._at + 16)


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class TradeNow:
    def __init__(self, data: bytes, start: i64, length: i64) -> None:
        if length != 15:
            raise ProtocolError(f"OUCH 4.2 inbound TradeNow must be 15 bytes, not {length}")
        self._data: Final = data
        self._at = start

    @property
    def token(self) -> Token:
        return read_token(self._data, self._at + 1)


def write_system_event(
    out: BytesWriter,
    timestamp: u64,
    event_code: i64,
) -> None:
    if COMPILED:
        if (event_code) >> 8:
            raise OverflowError("a number does not fit its field")
        write_u64_be(out, u64(83) << 56 | timestamp >> 8)
        write_u16_be(out, u16((timestamp & 0xff) << 8 | u64(event_code)))
    else:
        out.write(_pack_BQB(83, timestamp, event_code))


def write_accepted(
    out: BytesWriter,
    timestamp: u64,
    token: Token,
    side: i64,
    shares: i64,
    stock: bytes,
    price: i64,
    time_in_force: i64,
    firm: bytes,
    display: i64,
    order_reference: u64,
    capacity: i64,
    iso: i64,
    minimum_quantity: i64,
    cross_type: i64,
    order_state: i64,
    bbo_weight: i64,
) -> None:
    if len(stock) != 8:
        raise ProtocolError(f"OUCH 4.2 outbound Accepted: stock must be 8 bytes, not {len(stock)}")
    if len(firm) != 4:
        raise ProtocolError(f"OUCH 4.2 outbound Accepted: firm must be 4 bytes, not {len(firm)}")
    if COMPILED:
        if (side | display | capacity | iso | cross_type | order_state | bbo_weight) >> 8 | (shares | price | time_in_force | minimum_quantity) >> 32:
            raise OverflowError("a number does not fit its field")
        write_u64_be(out, u64(65) << 56 | timestamp >> 8)
        write_u64_be(out, (timestamp & 0xff) << 56 | (u64(token[0]) & 0xffffffffffffffff) >> 8)
        write_u64_be(out, ((u64(token[0]) & 0xffffffffffffffff) & 0xff) << 56 | u64(token[1]) << 8 | u64(side))
        write_u64_be(out, u64(shares) << 32 | read_u64_be(stock, 0) >> 32)
        write_u64_be(out, (read_u64_be(stock, 0) & 0xffffffff) << 32 | u64(price))
        write_u64_be(out, u64(time_in_force) << 32 | u64(read_u32_be(firm, 0)))
        write_u64_be(out, u64(display) << 56 | order_reference >> 8)
        write_u64_be(out, (order_reference & 0xff) << 56 | u64(capacity) << 48 | u64(iso) << 40 | u64(minimum_quantity) << 8 | u64(cross_type))
        write_u16_be(out, u16(u64(order_state) << 8 | u64(bbo_weight)))
    else:
        out.write(_pack_BQqHIBL8sLL4sBQBBLBBB(65, timestamp, token[0], token[1] >> 32, token[1] & 0xFFFFFFFF, side, shares, stock, price, time_in_force, firm, display, order_reference, capacity, iso, minimum_quantity, cross_type, order_state, bbo_weight))


def write_replaced(
    out: BytesWriter,
    timestamp: u64,
    token: Token,
    side: i64,
    shares: i64,
    stock: bytes,
    price: i64,
    time_in_force: i64,
    firm: bytes,
    display: i64,
    order_reference: u64,
    capacity: i64,
    iso: i64,
    minimum_quantity: i64,
    cross_type: i64,
    order_state: i64,
    previous_token: Token,
    bbo_weight: i64,
) -> None:
    if len(stock) != 8:
        raise ProtocolError(f"OUCH 4.2 outbound Replaced: stock must be 8 bytes, not {len(stock)}")
    if len(firm) != 4:
        raise ProtocolError(f"OUCH 4.2 outbound Replaced: firm must be 4 bytes, not {len(firm)}")
    if COMPILED:
        if (side | display | capacity | iso | cross_type | order_state | bbo_weight) >> 8 | (shares | price | time_in_force | minimum_quantity) >> 32:
            raise OverflowError("a number does not fit its field")
        write_u64_be(out, u64(85) << 56 | timestamp >> 8)
        write_u64_be(out, (timestamp & 0xff) << 56 | (u64(token[0]) & 0xffffffffffffffff) >> 8)
        write_u64_be(out, ((u64(token[0]) & 0xffffffffffffffff) & 0xff) << 56 | u64(token[1]) << 8 | u64(side))
        write_u64_be(out, u64(shares) << 32 | read_u64_be(stock, 0) >> 32)
        write_u64_be(out, (read_u64_be(stock, 0) & 0xffffffff) << 32 | u64(price))
        write_u64_be(out, u64(time_in_force) << 32 | u64(read_u32_be(firm, 0)))
        write_u64_be(out, u64(display) << 56 | order_reference >> 8)
        write_u64_be(out, (order_reference & 0xff) << 56 | u64(capacity) << 48 | u64(iso) << 40 | u64(minimum_quantity) << 8 | u64(cross_type))
        write_u64_be(out, u64(order_state) << 56 | (u64(previous_token[0]) & 0xffffffffffffffff) >> 8)
        write_u64_be(out, ((u64(previous_token[0]) & 0xffffffffffffffff) & 0xff) << 56 | u64(previous_token[1]) << 8 | u64(bbo_weight))
    else:
        out.write(_pack_BQqHIBL8sLL4sBQBBLBBqHIB(85, timestamp, token[0], token[1] >> 32, token[1] & 0xFFFFFFFF, side, shares, stock, price, time_in_force, firm, display, order_reference, capacity, iso, minimum_quantity, cross_type, order_state, previous_token[0], previous_token[1] >> 32, previous_token[1] & 0xFFFFFFFF, bbo_weight))


def write_canceled(
    out: BytesWriter,
    timestamp: u64,
    token: Token,
    decrement_shares: i64,
    reason: i64,
) -> None:
    if COMPILED:
        if (decrement_shares) >> 32 | (reason) >> 8:
            raise OverflowError("a number does not fit its field")
        write_u64_be(out, u64(67) << 56 | timestamp >> 8)
        write_u64_be(out, (timestamp & 0xff) << 56 | (u64(token[0]) & 0xffffffffffffffff) >> 8)
        write_u64_be(out, ((u64(token[0]) & 0xffffffffffffffff) & 0xff) << 56 | u64(token[1]) << 8 | u64(decrement_shares) >> 24)
        write_u32_be(out, u32((u64(decrement_shares) & 0xffffff) << 8 | u64(reason)))
    else:
        out.write(_pack_BQqHILB(67, timestamp, token[0], token[1] >> 32, token[1] & 0xFFFFFFFF, decrement_shares, reason))


def write_aiq_canceled(
    out: BytesWriter,
    timestamp: u64,
    token: Token,
    decrement_shares: i64,
    reason: i64,
    quantity_prevented: i64,
    execution_price: i64,
    liquidity_flag: i64,
    aiq_strategy: int = -1,
) -> None:
    if COMPILED:
        if (decrement_shares | quantity_prevented | execution_price) >> 32 | (reason | liquidity_flag) >> 8:
            raise OverflowError("a number does not fit its field")
        write_u64_be(out, u64(68) << 56 | timestamp >> 8)
        write_u64_be(out, (timestamp & 0xff) << 56 | (u64(token[0]) & 0xffffffffffffffff) >> 8)
        write_u64_be(out, ((u64(token[0]) & 0xffffffffffffffff) & 0xff) << 56 | u64(token[1]) << 8 | u64(decrement_shares) >> 24)
        write_u64_be(out, (u64(decrement_shares) & 0xffffff) << 40 | u64(reason) << 32 | u64(quantity_prevented))
        write_u32_be(out, u32(u64(execution_price)))
        out.append(u8(u64(liquidity_flag)))
    else:
        out.write(_pack_BQqHILBLLB(68, timestamp, token[0], token[1] >> 32, token[1] & 0xFFFFFFFF, decrement_shares, reason, quantity_prevented, execution_price, liquidity_flag))
    if aiq_strategy >= 0:
        out.append(int(aiq_strategy))


def write_executed(
    out: BytesWriter,
    timestamp: u64,
    token: Token,
    executed_shares: i64,
    execution_price: i64,
    liquidity_flag: i64,
    match_number: u64,
) -> None:
    if COMPILED:
        if (executed_shares | execution_price) >> 32 | (liquidity_flag) >> 8:
            raise OverflowError("a number does not fit its field")
        write_u64_be(out, u64(69) << 56 | timestamp >> 8)
        write_u64_be(out, (timestamp & 0xff) << 56 | (u64(token[0]) & 0xffffffffffffffff) >> 8)
        write_u64_be(out, ((u64(token[0]) & 0xffffffffffffffff) & 0xff) << 56 | u64(token[1]) << 8 | u64(executed_shares) >> 24)
        write_u64_be(out, (u64(executed_shares) & 0xffffff) << 40 | u64(execution_price) << 8 | u64(liquidity_flag))
        write_u64_be(out, match_number)
    else:
        out.write(_pack_BQqHILLBQ(69, timestamp, token[0], token[1] >> 32, token[1] & 0xFFFFFFFF, executed_shares, execution_price, liquidity_flag, match_number))


def write_executed_with_reference_price(
    out: BytesWriter,
    timestamp: u64,
    token: Token,
    executed_shares: i64,
    execution_price: i64,
    liquidity_flag: i64,
    match_number: u64,
    reference_price: i64,
    reference_price_type: i64,
) -> None:
    if COMPILED:
        if (executed_shares | execution_price | reference_price) >> 32 | (liquidity_flag | reference_price_type) >> 8:
            raise OverflowError("a number does not fit its field")
        write_u64_be(out, u64(71) << 56 | timestamp >> 8)
        write_u64_be(out, (timestamp & 0xff) << 56 | (u64(token[0]) & 0xffffffffffffffff) >> 8)
        write_u64_be(out, ((u64(token[0]) & 0xffffffffffffffff) & 0xff) << 56 | u64(token[1]) << 8 | u64(executed_shares) >> 24)
        write_u64_be(out, (u64(executed_shares) & 0xffffff) << 40 | u64(execution_price) << 8 | u64(liquidity_flag))
        write_u64_be(out, match_number)
        write_u32_be(out, u32(u64(reference_price)))
        out.append(u8(u64(reference_price_type)))
    else:
        out.write(_pack_BQqHILLBQLB(71, timestamp, token[0], token[1] >> 32, token[1] & 0xFFFFFFFF, executed_shares, execution_price, liquidity_flag, match_number, reference_price, reference_price_type))


def write_trade_correction(
    out: BytesWriter,
    timestamp: u64,
    token: Token,
    executed_shares: i64,
    execution_price: i64,
    liquidity_flag: i64,
    match_number: u64,
    reason: i64,
) -> None:
    if COMPILED:
        if (executed_shares | execution_price) >> 32 | (liquidity_flag | reason) >> 8:
            raise OverflowError("a number does not fit its field")
        write_u64_be(out, u64(70) << 56 | timestamp >> 8)
        write_u64_be(out, (timestamp & 0xff) << 56 | (u64(token[0]) & 0xffffffffffffffff) >> 8)
        write_u64_be(out, ((u64(token[0]) & 0xffffffffffffffff) & 0xff) << 56 | u64(token[1]) << 8 | u64(executed_shares) >> 24)
        write_u64_be(out, (u64(executed_shares) & 0xffffff) << 40 | u64(execution_price) << 8 | u64(liquidity_flag))
        write_u64_be(out, match_number)
        out.append(u8(u64(reason)))
    else:
        out.write(_pack_BQqHILLBQB(70, timestamp, token[0], token[1] >> 32, token[1] & 0xFFFFFFFF, executed_shares, execution_price, liquidity_flag, match_number, reason))


def write_broken_trade(
    out: BytesWriter,
    timestamp: u64,
    token: Token,
    match_number: u64,
    reason: i64,
) -> None:
    if COMPILED:
        if (reason) >> 8:
            raise OverflowError("a number does not fit its field")
        write_u64_be(out, u64(66) << 56 | timestamp >> 8)
        write_u64_be(out, (timestamp & 0xff) << 56 | (u64(token[0]) & 0xffffffffffffffff) >> 8)
        write_u64_be(out, ((u64(token[0]) & 0xffffffffffffffff) & 0xff) << 56 | u64(token[1]) << 8 | match_number >> 56)
        write_u64_be(out, (match_number & 0xffffffffffffff) << 8 | u64(reason))
    else:
        out.write(_pack_BQqHIQB(66, timestamp, token[0], token[1] >> 32, token[1] & 0xFFFFFFFF, match_number, reason))


def write_rejected(
    out: BytesWriter,
    timestamp: u64,
    token: Token,
    reason: i64,
) -> None:
    if COMPILED:
        if (reason) >> 8:
            raise OverflowError("a number does not fit its field")
        write_u64_be(out, u64(74) << 56 | timestamp >> 8)
        write_u64_be(out, (timestamp & 0xff) << 56 | (u64(token[0]) & 0xffffffffffffffff) >> 8)
        write_u64_be(out, ((u64(token[0]) & 0xffffffffffffffff) & 0xff) << 56 | u64(token[1]) << 8 | u64(reason))
    else:
        out.write(_pack_BQqHIB(74, timestamp, token[0], token[1] >> 32, token[1] & 0xFFFFFFFF, reason))


def write_cancel_pending(
    out: BytesWriter,
    timestamp: u64,
    token: Token,
) -> None:
    if COMPILED:
        write_u64_be(out, u64(80) << 56 | timestamp >> 8)
        write_u64_be(out, (timestamp & 0xff) << 56 | (u64(token[0]) & 0xffffffffffffffff) >> 8)
        write_u32_be(out, u32(((u64(token[0]) & 0xffffffffffffffff) & 0xff) << 24 | u64(token[1]) >> 24))
        write_u16_be(out, u16((u64(token[1]) & 0xffffff) >> 8))
        out.append(u8((u64(token[1]) & 0xff)))
    else:
        out.write(_pack_BQqHI(80, timestamp, token[0], token[1] >> 32, token[1] & 0xFFFFFFFF))


def write_cancel_reject(
    out: BytesWriter,
    timestamp: u64,
    token: Token,
) -> None:
    if COMPILED:
        write_u64_be(out, u64(73) << 56 | timestamp >> 8)
        write_u64_be(out, (timestamp & 0xff) << 56 | (u64(token[0]) & 0xffffffffffffffff) >> 8)
        write_u32_be(out, u32(((u64(token[0]) & 0xffffffffffffffff) & 0xff) << 24 | u64(token[1]) >> 24))
        write_u16_be(out, u16((u64(token[1]) & 0xffffff) >> 8))
        out.append(u8((u64(token[1]) & 0xff)))
    else:
        out.write(_pack_BQqHI(73, timestamp, token[0], token[1] >> 32, token[1] & 0xFFFFFFFF))


def write_priority_update(
    out: BytesWriter,
    timestamp: u64,
    token: Token,
    price: i64,
    display: i64,
    order_reference: u64,
) -> None:
    if COMPILED:
        if (price) >> 32 | (display) >> 8:
            raise OverflowError("a number does not fit its field")
        write_u64_be(out, u64(84) << 56 | timestamp >> 8)
        write_u64_be(out, (timestamp & 0xff) << 56 | (u64(token[0]) & 0xffffffffffffffff) >> 8)
        write_u64_be(out, ((u64(token[0]) & 0xffffffffffffffff) & 0xff) << 56 | u64(token[1]) << 8 | u64(price) >> 24)
        write_u64_be(out, (u64(price) & 0xffffff) << 40 | u64(display) << 32 | order_reference >> 32)
        write_u32_be(out, u32((order_reference & 0xffffffff)))
    else:
        out.write(_pack_BQqHILBQ(84, timestamp, token[0], token[1] >> 32, token[1] & 0xFFFFFFFF, price, display, order_reference))


def write_modified(
    out: BytesWriter,
    timestamp: u64,
    token: Token,
    side: i64,
    shares: i64,
) -> None:
    if COMPILED:
        if (side) >> 8 | (shares) >> 32:
            raise OverflowError("a number does not fit its field")
        write_u64_be(out, u64(77) << 56 | timestamp >> 8)
        write_u64_be(out, (timestamp & 0xff) << 56 | (u64(token[0]) & 0xffffffffffffffff) >> 8)
        write_u64_be(out, ((u64(token[0]) & 0xffffffffffffffff) & 0xff) << 56 | u64(token[1]) << 8 | u64(side))
        write_u32_be(out, u32(u64(shares)))
    else:
        out.write(_pack_BQqHIBL(77, timestamp, token[0], token[1] >> 32, token[1] & 0xFFFFFFFF, side, shares))


def write_trade_now_ack(
    out: BytesWriter,
    timestamp: u64,
    token: Token,
) -> None:
    if COMPILED:
        write_u64_be(out, u64(78) << 56 | timestamp >> 8)
        write_u64_be(out, (timestamp & 0xff) << 56 | (u64(token[0]) & 0xffffffffffffffff) >> 8)
        write_u32_be(out, u32(((u64(token[0]) & 0xffffffffffffffff) & 0xff) << 24 | u64(token[1]) >> 24))
        write_u16_be(out, u16((u64(token[1]) & 0xffffff) >> 8))
        out.append(u8((u64(token[1]) & 0xff)))
    else:
        out.write(_pack_BQqHI(78, timestamp, token[0], token[1] >> 32, token[1] & 0xFFFFFFFF))
