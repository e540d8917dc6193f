"""RASH 1.1. Written by `python -m bellcross.protocol.generate`: do not edit.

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
from ..digits import read_digits, write_digits
from ..errors import ProtocolError
from ..words import COMPILED, Token, read_token

ENTER_ORDER: Final = 79  # O
ENTER_ORDER_SIZE: Final = 139
ENTER_ORDER_WITH_CROSS: Final = 81  # Q
ENTER_ORDER_WITH_CROSS_SIZE: Final = 141
CANCEL_ORDER: Final = 88  # X
CANCEL_ORDER_SIZE: Final = 21
SYSTEM_EVENT: Final = 83  # S
SYSTEM_EVENT_SIZE: Final = 10
ACCEPTED: Final = 65  # A
ACCEPTED_SIZE: Final = 156
ACCEPTED_WITH_CROSS: Final = 82  # R
ACCEPTED_WITH_CROSS_SIZE: Final = 158
CANCELED: Final = 67  # C
CANCELED_SIZE: Final = 30
REJECTED: Final = 74  # J
REJECTED_SIZE: Final = 24
EXECUTED: Final = 69  # E
EXECUTED_SIZE: Final = 49
EXECUTED_WITH_REFERENCE_PRICE: Final = 71  # G
EXECUTED_WITH_REFERENCE_PRICE_SIZE: Final = 60
TRADE_CORRECTION: Final = 70  # F
TRADE_CORRECTION_SIZE: Final = 50
BROKEN_TRADE: Final = 66  # B
BROKEN_TRADE_SIZE: Final = 33

_pack_4s: Final = Struct(">4s").pack
_pack_4sB: Final = Struct(">4sB").pack
_pack_8s: Final = Struct(">8s").pack
_pack_BB: Final = Struct(">BB").pack
_pack_BqHI: Final = Struct(">BqHI").pack
_pack_BqHIB: Final = Struct(">BqHIB").pack


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class EnterOrder:
    def __init__(self, data: bytes, start: i64, length: i64) -> None:
        if length != 139 and length != 140 and length != 141:
            raise ProtocolError(f"RASH 1.1 inbound EnterOrder must be 139 or 140 or 141 bytes, not {length}")
        self._data: Final = data
        self._at = start
        self._length = length
        self.shares: int = read_digits(data, start + 16, 6)
        self.price: int = read_digits(data, start + 30, 10)
        self.time_in_force: int = read_digits(data, start + 40, 5)
        self.minimum_quantity: int = read_digits(data, start + 50, 6)
        self.max_floor: int = read_digits(data, start + 56, 6)
        self.peg_difference: int = read_digits(data, start + 64, 10)
        self.discretion_price: int = read_digits(data, start + 74, 10)
        self.discretion_peg_difference: int = read_digits(data, start + 86, 10)
        self.random_reserve: int = read_digits(data, start + 97, 6)

    @property
    def token(self) -> Token:
        return read_token(self._data, self._at + 1)

    @property
    def side(self) -> int:
        return self._data[self._at + 15]

    @property
    def stock(self) -> bytes:
        return self._data[self._at + 22 : self._at + 30]

    @property
    def stock_word(self) -> i64:
        return read_i64_be(self._data, self._at + 22)

    @property
    def firm(self) -> bytes:
        return self._data[self._at + 45 : self._at + 49]

    @property
    def firm_word(self) -> i64:
        return int(read_i32_be(self._data, self._at + 45))

    @property
    def display(self) -> int:
        return self._data[self._at + 49]

    @property
    def peg_type(self) -> int:
        return self._data[self._at + 62]

    @property
    def peg_difference_sign(self) -> int:
        return self._data[self._at + 63]

    @property
    def discretion_peg_type(self) -> int:
        return self._data[self._at + 84]

    @property
    def discretion_peg_difference_sign(self) -> int:
        return self._data[self._at + 85]

    @property
    def capacity(self) -> int:
        return self._data[self._at + 96]

    @property
    def route_destination(self) -> bytes:
        return self._data[self._at + 103 : self._at + 107]

    @property
    def route_destination_word(self) -> i64:
        return int(read_i32_be(self._data, self._at + 103))

    @property
    def customer_id(self) -> bytes:
        return self._data[self._at + 107 : self._at + 139]

    @property
    def customer_type(self) -> int:
        return self._data[self._at + 139] if self._length > 139 else -1

    @property
    def trade_now(self) -> int:
        return self._data[self._at + 140] if self._length > 140 else -1


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class EnterOrderWithCross:
    def __init__(self, data: bytes, start: i64, length: i64) -> None:
        if length != 141 and length != 142 and length != 143:
            raise ProtocolError(f"RASH 1.1 inbound EnterOrderWithCross must be 141 or 142 or 143 bytes, not {length}")
        self._data: Final = data
        self._at = start
        self._length = length
        self.shares: int = read_digits(data, start + 16, 6)
        self.price: int = read_digits(data, start + 30, 10)
        self.time_in_force: int = read_digits(data, start + 40, 5)
        self.minimum_quantity: int = read_digits(data, start + 50, 6)
        self.max_floor: int = read_digits(data, start + 56, 6)
        self.peg_difference: int = read_digits(data, start + 64, 10)
        self.discretion_price: int = read_digits(data, start + 74, 10)
        self.discretion_peg_difference: int = read_digits(data, start + 86, 10)
        self.random_reserve: int = read_digits(data, start + 97, 6)

    @property
    def token(self) -> Token:
        return read_token(self._data, self._at + 1)

    @property
    def side(self) -> int:
        return self._data[self._at + 15]

    @property
    def stock(self) -> bytes:
        return self._data[self._at + 22 : self._at + 30]

    @property
    def stock_word(self) -> i64:
        return read_i64_be(self._data, self._at + 22)

    @property
    def firm(self) -> bytes:
        return self._data[self._at + 45 : self._at + 49]

    @property
    def firm_word(self) -> i64:
        return int(read_i32_be(self._data, self._at + 45))

    @property
    def display(self) -> int:
        return self._data[self._at + 49]

    @property
    def peg_type(self) -> int:
        return self._data[self._at + 62]

    @property
    def peg_difference_sign(self) -> int:
        return self._data[self._at + 63]

    @property
    def discretion_peg_type(self) -> int:
        return self._data[self._at + 84]

    @property
    def discretion_peg_difference_sign(self) -> int:
        return self._data[self._at + 85]

    @property
    def capacity(self) -> int:
        return self._data[self._at + 96]

    @property
    def route_destination(self) -> bytes:
        return self._data[self._at + 103 : self._at + 107]

    @property
    def route_destination_word(self) -> i64:
        return int(read_i32_be(self._data, self._at + 103))

    @property
    def customer_id(self) -> bytes:
        return self._data[self._at + 107 : self._at + 139]

    @property
    def iso(self) -> int:
        return self._data[self._at + 139]

    @property
    def cross_type(self) -> int:
        return self._data[self._at + 140]

    @property
    def customer_type(self) -> int:
        return self._data[self._at + 141] if self._length > 141 else -1

    @property
    def trade_now(self) -> int:
        return self._data[self._at + 142] if self._length > 142 else -1


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class CancelOrder:
    def __init__(self, data: bytes, start: i64, length: i64) -> None:
        if length != 21:
            raise ProtocolError(f"RASH 1.1 inbound CancelOrder must be 21 bytes, not {length}")
        self._data: Final = data
        self._at = start
        self.shares: int = read_digits(data, start + 15, 6)

    @property
    def token(self) -> Token:
        return read_token(self._data, self._at + 1)


def write_system_event(
    out: BytesWriter,
    timestamp: int,
    event_code: i64,
) -> None:
    if timestamp < 0 or timestamp >= 100000000:
        raise ProtocolError(f"RASH 1.1 outbound SystemEvent: {timestamp} does not fit timestamp")
    write_digits(out, timestamp, 8)
    if COMPILED:
        if (event_code) >> 8:
            raise OverflowError("a number does not fit its field")
        write_u16_be(out, u16(u64(83) << 8 | u64(event_code)))
    else:
        out.write(_pack_BB(83, event_code))


def write_accepted(
    out: BytesWriter,
    timestamp: int,
    token: Token,
    side: i64,
    shares: int,
    stock: bytes,
    price: int,
    time_in_force: int,
    firm: bytes,
    display: i64,
    order_reference: int,
    minimum_quantity: int,
    max_floor: int,
    peg_type: i64,
    peg_difference_sign: i64,
    peg_difference: int,
    discretion_price: int,
    discretion_peg_type: i64,
    discretion_peg_difference_sign: i64,
    discretion_peg_difference: int,
    capacity: i64,
    random_reserve: int,
    route_destination: bytes,
    customer_id: bytes,
) -> None:
    if timestamp < 0 or timestamp >= 100000000:
        raise ProtocolError(f"RASH 1.1 outbound Accepted: {timestamp} does not fit timestamp")
    if shares < 0 or shares >= 1000000:
        raise ProtocolError(f"RASH 1.1 outbound Accepted: {shares} does not fit shares")
    if len(stock) != 8:
        raise ProtocolError(f"RASH 1.1 outbound Accepted: stock must be 8 bytes, not {len(stock)}")
    if price < 0 or price >= 10000000000:
        raise ProtocolError(f"RASH 1.1 outbound Accepted: {price} does not fit price")
    if time_in_force < 0 or time_in_force >= 100000:
        raise ProtocolError(f"RASH 1.1 outbound Accepted: {time_in_force} does not fit time_in_force")
    if len(firm) != 4:
        raise ProtocolError(f"RASH 1.1 outbound Accepted: firm must be 4 bytes, not {len(firm)}")
    if order_reference < 0 or order_reference >= 1000000000:
        raise ProtocolError(f"RASH 1.1 outbound Accepted: {order_reference} does not fit order_reference")
    if minimum_quantity < 0 or minimum_quantity >= 1000000:
        raise ProtocolError(f"RASH 1.1 outbound Accepted: {minimum_quantity} does not fit minimum_quantity")
    if max_floor < 0 or max_floor >= 1000000:
        raise ProtocolError(f"RASH 1.1 outbound Accepted: {max_floor} does not fit max_floor")
    if peg_difference < 0 or peg_difference >= 10000000000:
        raise ProtocolError(f"RASH 1.1 outbound Accepted: {peg_difference} does not fit peg_difference")
    if discretion_price < 0 or discretion_price >= 10000000000:
        raise ProtocolError(f"RASH 1.1 outbound Accepted: {discretion_price} does not fit discretion_price")
    if discretion_peg_difference < 0 or discretion_peg_difference >= 10000000000:
        raise ProtocolError(f"RASH 1.1 outbound Accepted: {discretion_peg_difference} does not fit discretion_peg_difference")
    if random_reserve < 0 or random_reserve >= 1000000:
        raise ProtocolError(f"RASH 1.1 outbound Accepted: {random_reserve} does not fit random_reserve")
    if len(route_destination) != 4:
        raise ProtocolError(f"RASH 1.1 outbound Accepted: route_destination must be 4 bytes, not {len(route_destination)}")
    if len(customer_id) != 32:
        raise ProtocolError(f"RASH 1.1 outbound Accepted: customer_id must be 32 bytes, not {len(customer_id)}")
    write_digits(out, timestamp, 8)
    if COMPILED:
        if (side) >> 8:
            raise OverflowError("a number does not fit its field")
        write_u64_be(out, u64(65) << 56 | (u64(token[0]) & 0xffffffffffffffff) >> 8)
        write_u64_be(out, ((u64(token[0]) & 0xffffffffffffffff) & 0xff) << 56 | u64(token[1]) << 8 | u64(side))
    else:
        out.write(_pack_BqHIB(65, token[0], token[1] >> 32, token[1] & 0xFFFFFFFF, side))
    write_digits(out, shares, 6)
    if COMPILED:
        write_u64_be(out, read_u64_be(stock, 0))
    else:
        out.write(_pack_8s(stock))
    write_digits(out, price, 10)
    write_digits(out, time_in_force, 5)
    if COMPILED:
        if (display) >> 8:
            raise OverflowError("a number does not fit its field")
        write_u32_be(out, u32(u64(read_u32_be(firm, 0))))
        out.append(u8(u64(display)))
    else:
        out.write(_pack_4sB(firm, display))
    write_digits(out, order_reference, 9)
    write_digits(out, minimum_quantity, 6)
    write_digits(out, max_floor, 6)
    if COMPILED:
        if (peg_type | peg_difference_sign) >> 8:
            raise OverflowError("a number does not fit its field")
        write_u16_be(out, u16(u64(peg_type) << 8 | u64(peg_difference_sign)))
    else:
        out.write(_pack_BB(peg_type, peg_difference_sign))
    write_digits(out, peg_difference, 10)
    write_digits(out, discretion_price, 10)
    if COMPILED:
        if (discretion_peg_type | discretion_peg_difference_sign) >> 8:
            raise OverflowError("a number does not fit its field")
        write_u16_be(out, u16(u64(discretion_peg_type) << 8 | u64(discretion_peg_difference_sign)))
    else:
        out.write(_pack_BB(discretion_peg_type, discretion_peg_difference_sign))
    write_digits(out, discretion_peg_difference, 10)
    out.append(int(capacity))
    write_digits(out, random_reserve, 6)
    if COMPILED:
        write_u32_be(out, u32(u64(read_u32_be(route_destination, 0))))
    else:
        out.write(_pack_4s(route_destination))
    out.write(customer_id)


def write_accepted_with_cross(
    out: BytesWriter,
    timestamp: int,
    token: Token,
    side: i64,
    shares: int,
    stock: bytes,
    price: int,
    time_in_force: int,
    firm: bytes,
    display: i64,
    order_reference: int,
    minimum_quantity: int,
    max_floor: int,
    peg_type: i64,
    peg_difference_sign: i64,
    peg_difference: int,
    discretion_price: int,
    discretion_peg_type: i64,
    discretion_peg_difference_sign: i64,
    discretion_peg_difference: int,
    capacity: i64,
    random_reserve: int,
    route_destination: bytes,
    customer_id: bytes,
    iso: i64,
    cross_type: i64,
) -> None:
    if timestamp < 0 or timestamp >= 100000000:
        raise ProtocolError(f"RASH 1.1 outbound AcceptedWithCross: {timestamp} does not fit timestamp")
    if shares < 0 or shares >= 1000000:
        raise ProtocolError(f"RASH 1.1 outbound AcceptedWithCross: {shares} does not fit shares")
    if len(stock) != 8:
        raise ProtocolError(f"RASH 1.1 outbound AcceptedWithCross: stock must be 8 bytes, not {len(stock)}")
    if price < 0 or price >= 10000000000:
        raise ProtocolError(f"RASH 1.1 outbound AcceptedWithCross: {price} does not fit price")
    if time_in_force < 0 or time_in_force >= 100000:
        raise ProtocolError(f"RASH 1.1 outbound AcceptedWithCross: {time_in_force} does not fit time_in_force")
    if len(firm) != 4:
        raise ProtocolError(f"RASH 1.1 outbound AcceptedWithCross: firm must be 4 bytes, not {len(firm)}")
    if order_reference < 0 or order_reference >= 1000000000:
        raise ProtocolError(f"RASH 1.1 outbound AcceptedWithCross: {order_reference} does not fit order_reference")
    if minimum_quantity < 0 or minimum_quantity >= 1000000:
        raise ProtocolError(f"RASH 1.1 outbound AcceptedWithCross: {minimum_quantity} does not fit minimum_quantity")
    if max_floor < 0 or max_floor >= 1000000:
        raise ProtocolError(f"RASH 1.1 outbound AcceptedWithCross: {max_floor} does not fit max_floor")
    if peg_difference < 0 or peg_difference >= 10000000000:
        raise ProtocolError(f"RASH 1.1 outbound AcceptedWithCross: {peg_difference} does not fit peg_difference")
    if discretion_price < 0 or discretion_price >= 10000000000:
        raise ProtocolError(f"RASH 1.1 outbound AcceptedWithCross: {discretion_price} does not fit discretion_price")
    if discretion_peg_difference < 0 or discretion_peg_difference >= 10000000000:
        raise ProtocolError(f"RASH 1.1 outbound AcceptedWithCross: {discretion_peg_difference} does not fit discretion_peg_difference")
    if random_reserve < 0 or random_reserve >= 1000000:
        raise ProtocolError(f"RASH 1.1 outbound AcceptedWithCross: {random_reserve} does not fit random_reserve")
    if len(route_destination) != 4:
        raise ProtocolError(f"RASH 1.1 outbound AcceptedWithCross: route_destination must be 4 bytes, not {len(route_destination)}")
    if len(customer_id) != 32:
        raise ProtocolError(f"RASH 1.1 outbound AcceptedWithCross: customer_id must be 32 bytes, not {len(customer_id)}")
    write_digits(out, timestamp, 8)
    if COMPILED:
        if (side) >> 8:
            raise OverflowError("a number does not fit its field")
        write_u64_be(out, u64(82) << 56 | (u64(token[0]) & 0xffffffffffffffff) >> 8)
        write_u64_be(out, ((u64(token[0]) & 0xffffffffffffffff) & 0xff) << 56 | u64(token[1]) << 8 | u64(side))
    else:
        out.write(_pack_BqHIB(82, token[0], token[1] >> 32, token[1] & 0xFFFFFFFF, side))
    write_digits(out, shares, 6)
    if COMPILED:
        write_u64_be(out, read_u64_be(stock, 0))
    else:
        out.write(_pack_8s(stock))
    write_digits(out, price, 10)
    write_digits(out, time_in_force, 5)
    if COMPILED:
        if (display) >> 8:
            raise OverflowError("a number does not fit its field")
        write_u32_be(out, u32(u64(read_u32_be(firm, 0))))
        out.append(u8(u64(display)))
    else:
        out.write(_pack_4sB(firm, display))
    write_digits(out, order_reference, 9)
    write_digits(out, minimum_quantity, 6)
    write_digits(out, max_floor, 6)
    if COMPILED:
        if (peg_type | peg_difference_sign) >> 8:
            raise OverflowError("a number does not fit its field")
        write_u16_be(out, u16(u64(peg_type) << 8 | u64(peg_difference_sign)))
    else:
        out.write(_pack_BB(peg_type, peg_difference_sign))
    write_digits(out, peg_difference, 10)
    write_digits(out, discretion_price, 10)
    if COMPILED:
        if (discretion_peg_type | discretion_peg_difference_sign) >> 8:
            raise OverflowError("a number does not fit its field")
        write_u16_be(out, u16(u64(discretion_peg_type) << 8 | u64(discretion_peg_difference_sign)))
    else:
        out.write(_pack_BB(discretion_peg_type, discretion_peg_difference_sign))
    write_digits(out, discretion_peg_difference, 10)
    out.append(int(capacity))
    write_digits(out, random_reserve, 6)
    if COMPILED:
        write_u32_be(out, u32(u64(read_u32_be(route_destination, 0))))
    else:
        out.write(_pack_4s(route_destination))
    out.write(customer_id)
    if COMPILED:
        if (iso | cross_type) >> 8:
            raise OverflowError("a number does not fit its field")
        write_u16_be(out, u16(u64(iso) << 8 | u64(cross_type)))
    else:
        out.write(_pack_BB(iso, cross_type))


def write_canceled(
    out: BytesWriter,
    timestamp: int,
    token: Token,
    decrement_shares: int,
    reason: i64,
) -> None:
    if timestamp < 0 or timestamp >= 100000000:
        raise ProtocolError(f"RASH 1.1 outbound Canceled: {timestamp} does not fit timestamp")
    if decrement_shares < 0 or decrement_shares >= 1000000:
        raise ProtocolError(f"RASH 1.1 outbound Canceled: {decrement_shares} does not fit decrement_shares")
    write_digits(out, timestamp, 8)
    if COMPILED:
        write_u64_be(out, u64(67) << 56 | (u64(token[0]) & 0xffffffffffffffff) >> 8)
        write_u32_be(out, u32(((u64(token[0]) & 0xffffffffffffffff) & 0xff) << 24 | u64(token[1]) >> 24))
        write_u16_be(out, u16((u64(token[1]) & 0xffffff) >> 8))
        out.append(u8((u64(token[1]) & 0xff)))
    else:
        out.write(_pack_BqHI(67, token[0], token[1] >> 32, token[1] & 0xFFFFFFFF))
    write_digits(out, decrement_shares, 6)
    out.append(int(reason))


def write_rejected(
    out: BytesWriter,
    timestamp: int,
    token: Token,
    reason: i64,
) -> None:
    if timestamp < 0 or timestamp >= 100000000:
        raise ProtocolError(f"RASH 1.1 outbound Rejected: {timestamp} does not fit timestamp")
    write_digits(out, timestamp, 8)
    if COMPILED:
        if (reason) >> 8:
            raise OverflowError("a number does not fit its field")
        write_u64_be(out, u64(74) << 56 | (u64(token[0]) & 0xffffffffffffffff) >> 8)
        write_u64_be(out, ((u64(token[0]) & 0xffffffffffffffff) & 0xff) << 56 | u64(token[1]) << 8 | u64(reason))
    else:
        out.write(_pack_BqHIB(74, token[0], token[1] >> 32, token[1] & 0xFFFFFFFF, reason))


def write_executed(
    out: BytesWriter,
    timestamp: int,
    token: Token,
    executed_shares: int,
    execution_price: int,
    liquidity_flag: i64,
    match_number: int,
) -> None:
    if timestamp < 0 or timestamp >= 100000000:
        raise ProtocolError(f"RASH 1.1 outbound Executed: {timestamp} does not fit timestamp")
    if executed_shares < 0 or executed_shares >= 1000000:
        raise ProtocolError(f"RASH 1.1 outbound Executed: {executed_shares} does not fit executed_shares")
    if execution_price < 0 or execution_price >= 10000000000:
        raise ProtocolError(f"RASH 1.1 outbound Executed: {execution_price} does not fit execution_price")
    if match_number < 0 or match_number >= 1000000000:
        raise ProtocolError(f"RASH 1.1 outbound Executed: {match_number} does not fit match_number")
    write_digits(out, timestamp, 8)
    if COMPILED:
        write_u64_be(out, u64(69) << 56 | (u64(token[0]) & 0xffffffffffffffff) >> 8)
        write_u32_be(out, u32(((u64(token[0]) & 0xffffffffffffffff) & 0xff) << 24 | u64(token[1]) >> 24))
        write_u16_be(out, u16((u64(token[1]) & 0xffffff) >> 8))
        out.append(u8((u64(token[1]) & 0xff)))
    else:
        out.write(_pack_BqHI(69, token[0], token[1] >> 32, token[1] & 0xFFFFFFFF))
    write_digits(out, executed_shares, 6)
    write_digits(out, execution_price, 10)
    out.append(int(liquidity_flag))
    write_digits(out, match_number, 9)


def write_executed_with_reference_price(
    out: BytesWriter,
    timestamp: int,
    token: Token,
    executed_shares: int,
    execution_price: int,
    liquidity_flag: i64,
    match_number: int,
    reference_price: int,
    reference_price_type: i64,
) -> None:
    if timestamp < 0 or timestamp >= 100000000:
        raise ProtocolError(f"RASH 1.1 outbound ExecutedWithReferencePrice: {timestamp} does not fit timestamp")
    if executed_shares < 0 or executed_shares >= 1000000:
        raise ProtocolError(f"RASH 1.1 outbound ExecutedWithReferencePrice: {executed_shares} does not fit executed_shares")
    if execution_price < 0 or execution_price >= 10000000000:
        raise ProtocolError(f"RASH 1.1 outbound ExecutedWithReferencePrice: {execution_price} does not fit execution_price")
    if match_number < 0 or match_number >= 1000000000:
        raise ProtocolError(f"RASH 1.1 outbound ExecutedWithReferencePrice: {match_number} does not fit match_number")
    if reference_price < 0 or reference_price >= 10000000000:
        raise ProtocolError(f"RASH 1.1 outbound ExecutedWithReferencePrice: {reference_price} does not fit reference_price")
    write_digits(out, timestamp, 8)
    if COMPILED:
        write_u64_be(out, u64(71) << 56 | (u64(token[0]) & 0xffffffffffffffff) >> 8)
        write_u32_be(out, u32(((u64(token[0]) & 0xffffffffffffffff) & 0xff) << 24 | u64(token[1]) >> 24))
        write_u16_be(out, u16((u64(token[1]) & 0xffffff) >> 8))
        out.append(u8((u64(token[1]) & 0xff)))
    else:
        out.write(_pack_BqHI(71, token[0], token[1] >> 32, token[1] & 0xFFFFFFFF))
    write_digits(out, executed_shares, 6)
    write_digits(out, execution_price, 10)
    out.append(int(liquidity_flag))
    write_digits(out, match_number, 9)
    write_digits(out, reference_price, 10)
    out.append(int(reference_price_type))


def write_trade_correction(
    out: BytesWriter,
    timestamp: int,
    token: Token,
    executed_shares: int,
    execution_price: int,
    liquidity_flag: i64,
    match_number: int,
    reason: i64,
) -> None:
    if timestamp < 0 or timestamp >= 100000000:
        raise ProtocolError(f"RASH 1.1 outbound TradeCorrection: {timestamp} does not fit timestamp")
    if executed_shares < 0 or executed_shares >= 1000000:
        raise ProtocolError(f"RASH 1.1 outbound TradeCorrection: {executed_shares} does not fit executed_shares")
    if execution_price < 0 or execution_price >= 10000000000:
        raise ProtocolError(f"RASH 1.1 outbound TradeCorrection: {execution_price} does not fit execution_price")
    if match_number < 0 or match_number >= 1000000000:
        raise ProtocolError(f"RASH 1.1 outbound TradeCorrection: {match_number} does not fit match_number")
    write_digits(out, timestamp, 8)
    if COMPILED:
        write_u64_be(out, u64(70) << 56 | (u64(token[0]) & 0xffffffffffffffff) >> 8)
        write_u32_be(out, u32(((u64(token[0]) & 0xffffffffffffffff) & 0xff) << 24 | u64(token[1]) >> 24))
        write_u16_be(out, u16((u64(token[1]) & 0xffffff) >> 8))
        out.append(u8((u64(token[1]) & 0xff)))
    else:
        out.write(_pack_BqHI(70, token[0], token[1] >> 32, token[1] & 0xFFFFFFFF))
    write_digits(out, executed_shares, 6)
    write_digits(out, execution_price, 10)
    out.append(int(liquidity_flag))
    write_digits(out, match_number, 9)
    out.append(int(reason))


def write_broken_trade(
    out: BytesWriter,
    timestamp: int,
    token: Token,
    match_number: int,
    reason: i64,
) -> None:
    if timestamp < 0 or timestamp >= 100000000:
        raise ProtocolError(f"RASH 1.1 outbound BrokenTrade: {timestamp} does not fit timestamp")
    if match_number < 0 or match_number >= 1000000000:
        raise ProtocolError(f"RASH 1.1 outbound BrokenTrade: {match_number} does not fit match_number")
    write_digits(out, timestamp, 8)
    if COMPILED:
        write_u64_be(out, u64(66) << 56 | (u64(token[0]) & 0xffffffffffffffff) >> 8)
        write_u32_be(out, u32(((u64(token[0]) & 0xffffffffffffffff) & 0xff) << 24 | u64(token[1]) >> 24))
        write_u16_be(out, u16((u64(token[1]) & 0xffffff) >> 8))
        out.append(u8((u64(token[1]) & 0xff)))
    else:
        out.write(_pack_BqHI(66, token[0], token[1] >> 32, token[1] & 0xFFFFFFFF))
    write_digits(out, match_number, 9)
    out.append(int(reason))
