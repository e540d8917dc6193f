"""OUCH 5.0. Written by `python -m bellcross.protocol.generate`: do not edit.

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
from mypy_extensions import i32, i64, mypyc_attr, u16, u32, u64, u8
from ..errors import ProtocolError
from ..words import COMPILED, Token, read_token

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

_pack_BB2s: Final = Struct(">BB2s").pack
_pack_BB4s: Final = Struct(">BB4s").pack
_pack_BBB: Final = Struct(">BBB").pack
_pack_BBH: Final = Struct(">BBH").pack
_pack_BBL: Final = Struct(">BBL").pack
_pack_BBQ: Final = Struct(">BBQ").pack
_pack_BBl: Final = Struct(">BBl").pack
_pack_BQB: Final = Struct(">BQB").pack
_pack_BQL: Final = Struct(">BQL").pack
_pack_BQL4s: Final = Struct(">BQL4s").pack
_pack_BQL4s8s: Final = Struct(">BQL4s8s").pack
_pack_BQLB: Final = Struct(">BQLB").pack
_pack_BQLBL: Final = Struct(">BQLBL").pack
_pack_BQLBL8sQBBQBBBBqHI: Final = Struct(">BQLBL8sQBBQBBBBqHI").pack
_pack_BQLHqHI: Final = Struct(">BQLHqHI").pack
_pack_BQLLB: Final = Struct(">BQLLB").pack
_pack_BQLLBL8sQBBQBBBBqHI: Final = Struct(">BQLLBL8sQBBQBBBBqHI").pack
_pack_BQLLBLQBB: Final = Struct(">BQLLBLQBB").pack
_pack_BQLLQBQ: Final = Struct(">BQLLQBQ").pack
_pack_BQLQBQ: Final = Struct(">BQLQBQ").pack
_pack_BQLQBqHI: Final = Struct(">BQLQBqHI").pack


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class EnterOrder:
    def __init__(self, data: bytes, start: i64, length: i64) -> None:
        if length < 47 or length != 47 + int(read_u16_be(data, start + 45)):
            raise ProtocolError(f"OUCH 5.0 inbound EnterOrder must be 47 bytes plus its appendage length, not {length}")
        self._data: Final = data
        self._at = start
        self._length = length

    @property
    def user_ref_num(self) -> int:
        return read_u32_be(self._data, self._at + 1)

    @property
    def side(self) -> int:
        return self._data[self._at + 5]

    @property
    def quantity(self) -> int:
        return read_u32_be(self._data, self._at + 6)

    @property
    def symbol(self) -> bytes:
        return self._data[self._at + 10 : self._at + 18]

    @property
    def symbol_word(self) -> i64:
        return read_i64_be(self._data, self._at + 10)

    @property
    def price(self) -> int:
        return read_u64_be(self._data, self._at + 18)

    @property
    def time_in_force(self) -> int:
        return self._data[self._at + 26]

    @property
    def display(self) -> int:
        return self._data[self._at + 27]

    @property
    def capacity(self) -> int:
        return self._data[self._at + 28]

    @property
    def iso(self) -> int:
        return self._data[self._at + 29]

    @property
    def cross_type(self) -> int:
        return self._data[self._at + 30]

    @property
    def cl_ord_id(self) -> Token:
        return read_token(self._data, self._at + 31)

    @property
    def options(self) -> bytes:
        return self._data[self._at + 47 : self._at + self._length] if self._length > 47 else b""


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class ReplaceOrder:
    def __init__(self, data: bytes, start: i64, length: i64) -> None:
        if length < 40 or length != 40 + int(read_u16_be(data, start + 38)):
            raise ProtocolError(f"OUCH 5.0 inbound ReplaceOrder must be 40 bytes plus its appendage length, not {length}")
        self._data: Final = data
        self._at = start
        self._length = length

    @property
    def orig_user_ref_num(self) -> int:
        return read_u32_be(self._data, self._at + 1)

    @property
    def user_ref_num(self) -> int:
        return read_u32_be(self._data, self._at + 5)

    @property
    def quantity(self) -> int:
        return read_u32_be(self._data, self._at + 9)

    @property
    def price(self) -> int:
        return read_u64_be(self._data, self._at + 13)

    @property
    def time_in_force(self) -> int:
        return self._data[self._at + 21]

    @property
    def display(self) -> int:
        return self._data[self._at + 22]

    @property
    def iso(self) -> int:
        return self._data[self._at + 23]

    @property
    def cl_ord_id(self) -> Token:
        return read_token(self._data, self._at + 24)

    @property
    def options(self) -> bytes:
        return self._data[self._at + 40 : self._at + self._length] if self._length > 40 else b""


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class CancelOrder:
    def __init__(self, data: bytes, start: i64, length: i64) -> None:
        if length != 9 and (length < 11 or length != 11 + int(read_u16_be(data, start + 9))):
            raise ProtocolError(f"OUCH 5.0 inbound CancelOrder must be 11 bytes plus its appendage length, not {length}")
        self._data: Final = data
        self._at = start
        self._length = length

    @property
    def user_ref_num(self) -> int:
        return read_u32_be(self._data, self._at + 1)

    @property
    def quantity(self) -> int:
        return read_u32_be(self._data, self._at + 5)

    @property
    def options(self) -> bytes:
        return self._data[self._at + 11 : self._at + self._length] if self._length > 11 else b""


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class ModifyOrder:
    def __init__(self, data: bytes, start: i64, length: i64) -> None:
        if length != 10 and (length < 12 or length != 12 + int(read_u16_be(data, start + 10))):
            raise ProtocolError(f"OUCH 5.0 inbound ModifyOrder must be 12 bytes plus its appendage length, not {length}")
        self._data: Final = data
        self._at = start
        self._length = length

    @property
    def user_ref_num(self) -> int:
        return read_u32_be(self._data, self._at + 1)

    @property
    def side(self) -> int:
        return self._data[self._at + 5]

    @property
    def quantity(self) -> int:
        return read_u32_be(self._data, self._at + 6)

    @property
    def options(self) -> bytes:
        return self._data[self._at + 12 : self._at + self._length] if self._length > 12 else b""


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class AccountQuery:
    def __init__(self, data: bytes, start: i64, length: i64) -> None:
        if length != 1 and (length < 3 or length != 3 + int(read_u16_be(data, start + 1))):
            raise ProtocolError(f"OUCH 5.0 inbound AccountQuery must be 3 bytes plus its appendage length, not {length}")
        self._data: Final = data
        self._at = start
        self._length = length

    @property
    def options(self) -> bytes:
        return self._data[self._at + 3 : self._at + self._length] if self._length > 3 else b""


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class MassCancel:
    def __init__(self, data: bytes, start: i64, length: i64) -> None:
        if length < 19 or length != 19 + int(read_u16_be(data, start + 17)):
            raise ProtocolError(f"OUCH 5.0 inbound MassCancel must be 19 bytes plus its appendage length, not {length}")
        self._data: Final = data
        self._at = start
        self._length = length

    @property
    def user_ref_num(self) -> int:
        return read_u32_be(self._data, self._at + 1)

    @property
    def firm(self) -> bytes:
        return self._data[self._at + 5 : self._at + 9]

    @property
    def firm_word(self) -> i64:
        return int(read_i32_be(self._data, self._at + 5))

    @property
    def symbol(self) -> bytes:
        return self._data[self._at + 9 : self._at + 17]

    @property
    def symbol_word(self) -> i64:
        return read_i64_be(self._data, self._at + 9)

    @property
    def options(self) -> bytes:
        return self._data[self._at + 19 : self._at + self._length] if self._length > 19 else b""


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class DisableOrderEntry:
    def __init__(self, data: bytes, start: i64, length: i64) -> None:
        if length < 11 or length != 11 + int(read_u16_be(data, start + 9)):
            raise ProtocolError(f"OUCH 5.0 inbound DisableOrderEntry must be 11 bytes plus its appendage length, not {length}")
        self._data: Final = data
        self._at = start
        self._length = length

    @property
    def user_ref_num(self) -> int:
        return read_u32_be(self._data, self._at + 1)

    @property
    def firm(self) -> bytes:
        return self._data[self._at + 5 : self._at + 9]

    @property
    def firm_word(self) -> i64:
        return int(read_i32_be(self._data, self._at + 5))

    @property
    def options(self) -> bytes:
        return self._data[self._at + 11 : self._at + self._length] if self._length > 11 else b""


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class EnableOrderEntry:
    def __init__(self, data: bytes, start: i64, length: i64) -> None:
        if length < 11 or length != 11 + int(read_u16_be(data, start + 9)):
            raise ProtocolError(f"OUCH 5.0 inbound EnableOrderEntry must be 11 bytes plus its appendage length, not {length}")
        self._data: Final = data
        self._at = start
        self._length = length

    @property
    def user_ref_num(self) -> int:
        return read_u32_be(self._data, self._at + 1)

    @property
    def firm(self) -> bytes:
        return self._data[self._at + 5 : self._at + 9]

    @property
    def firm_word(self) -> i64:
        return int(read_i32_be(self._data, self._at + 5))

    @property
    def options(self) -> bytes:
        return self._data[self._at + 11 : self._at + self._length] if self._length > 11 else b""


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
                self.secondary_ord_ref_num = read_u64_be(data, at + 2)
            elif tag == 2 and size == 5:
                self.firm = data[at + 2 : at + 6]
            elif tag == 3 and size == 5:
                self.min_qty = read_u32_be(data, at + 2)
            elif tag == 4 and size == 2:
                self.customer_type = data[at + 2]
            elif tag == 5 and size == 5:
                self.max_floor = read_u32_be(data, at + 2)
            elif tag == 6 and size == 2:
                self.price_type = data[at + 2]
            elif tag == 7 and size == 5:
                self.peg_offset = read_i32_be(data, at + 2)
            elif tag == 9 and size == 9:
                self.discretion_price = read_u64_be(data, at + 2)
            elif tag == 10 and size == 2:
                self.discretion_price_type = data[at + 2]
            elif tag == 11 and size == 5:
                self.discretion_peg_offset = read_i32_be(data, at + 2)
            elif tag == 12 and size == 2:
                self.post_only = data[at + 2]
            elif tag == 13 and size == 5:
                self.random_reserves = read_u32_be(data, at + 2)
            elif tag == 14 and size == 5:
                self.route = data[at + 2 : at + 6]
            elif tag == 15 and size == 5:
                self.expire_time = read_u32_be(data, at + 2)
            elif tag == 16 and size == 2:
                self.trade_now = data[at + 2]
            elif tag == 17 and size == 2:
                self.handle_inst = data[at + 2]
            elif tag == 18 and size == 2:
                self.bbo_weight_indicator = data[at + 2]
            elif tag == 22 and size == 5:
                self.display_quantity = read_u32_be(data, at + 2)
            elif tag == 23 and size == 9:
                self.display_price = read_u64_be(data, at + 2)
            elif tag == 24 and size == 3:
                self.group_id = read_u16_be(data, at + 2)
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
    user_ref_num: i64,
    side: i64,
    quantity: i64,
    symbol: bytes,
    price: u64,
    time_in_force: i64,
    display: i64,
    order_reference: u64,
    capacity: i64,
    iso: i64,
    cross_type: i64,
    order_state: i64,
    cl_ord_id: Token,
    options: bytes = b"",
) -> None:
    if len(symbol) != 8:
        raise ProtocolError(f"OUCH 5.0 outbound Accepted: symbol must be 8 bytes, not {len(symbol)}")
    if COMPILED:
        if (user_ref_num | quantity) >> 32 | (side | time_in_force | display | capacity | iso | cross_type | order_state) >> 8:
            raise OverflowError("a number does not fit its field")
        write_u64_be(out, u64(65) << 56 | timestamp >> 8)
        write_u64_be(out, (timestamp & 0xff) << 56 | u64(user_ref_num) << 24 | u64(side) << 16 | u64(quantity) >> 16)
        write_u64_be(out, (u64(quantity) & 0xffff) << 48 | read_u64_be(symbol, 0) >> 16)
        write_u64_be(out, (read_u64_be(symbol, 0) & 0xffff) << 48 | price >> 16)
        write_u64_be(out, (price & 0xffff) << 48 | u64(time_in_force) << 40 | u64(display) << 32 | order_reference >> 32)
        write_u64_be(out, (order_reference & 0xffffffff) << 32 | u64(capacity) << 24 | u64(iso) << 16 | u64(cross_type) << 8 | u64(order_state))
        write_u64_be(out, (u64(cl_ord_id[0]) & 0xffffffffffffffff))
        write_u32_be(out, u32(u64(cl_ord_id[1]) >> 16))
        write_u16_be(out, u16((u64(cl_ord_id[1]) & 0xffff)))
    else:
        out.write(_pack_BQLBL8sQBBQBBBBqHI(65, timestamp, user_ref_num, side, quantity, symbol, price, time_in_force, display, order_reference, capacity, iso, cross_type, order_state, cl_ord_id[0], cl_ord_id[1] >> 32, cl_ord_id[1] & 0xFFFFFFFF))
    write_u16_be(out, len(options))
    out.write(options)


def write_replaced(
    out: BytesWriter,
    timestamp: u64,
    orig_user_ref_num: i64,
    user_ref_num: i64,
    side: i64,
    quantity: i64,
    symbol: bytes,
    price: u64,
    time_in_force: i64,
    display: i64,
    order_reference: u64,
    capacity: i64,
    iso: i64,
    cross_type: i64,
    order_state: i64,
    cl_ord_id: Token,
    options: bytes = b"",
) -> None:
    if len(symbol) != 8:
        raise ProtocolError(f"OUCH 5.0 outbound Replaced: symbol must be 8 bytes, not {len(symbol)}")
    if COMPILED:
        if (orig_user_ref_num | user_ref_num | quantity) >> 32 | (side | time_in_force | display | capacity | iso | cross_type | order_state) >> 8:
            raise OverflowError("a number does not fit its field")
        write_u64_be(out, u64(85) << 56 | timestamp >> 8)
        write_u64_be(out, (timestamp & 0xff) << 56 | u64(orig_user_ref_num) << 24 | u64(user_ref_num) >> 8)
        write_u64_be(out, (u64(user_ref_num) & 0xff) << 56 | u64(side) << 48 | u64(quantity) << 16 | read_u64_be(symbol, 0) >> 48)
        write_u64_be(out, (read_u64_be(symbol, 0) & 0xffffffffffff) << 16 | price >> 48)
        write_u64_be(out, (price & 0xffffffffffff) << 16 | u64(time_in_force) << 8 | u64(display))
        write_u64_be(out, order_reference)
        write_u64_be(out, u64(capacity) << 56 | u64(iso) << 48 | u64(cross_type) << 40 | u64(order_state) << 32 | (u64(cl_ord_id[0]) & 0xffffffffffffffff) >> 32)
        write_u64_be(out, ((u64(cl_ord_id[0]) & 0xffffffffffffffff) & 0xffffffff) << 32 | u64(cl_ord_id[1]) >> 16)
        write_u16_be(out, u16((u64(cl_ord_id[1]) & 0xffff)))
    else:
        out.write(_pack_BQLLBL8sQBBQBBBBqHI(85, timestamp, orig_user_ref_num, user_ref_num, side, quantity, symbol, price, time_in_force, display, order_reference, capacity, iso, cross_type, order_state, cl_ord_id[0], cl_ord_id[1] >> 32, cl_ord_id[1] & 0xFFFFFFFF))
    write_u16_be(out, len(options))
    out.write(options)


def write_canceled(
    out: BytesWriter,
    timestamp: u64,
    user_ref_num: i64,
    quantity: i64,
    reason: i64,
    options: bytes = b"",
) -> None:
    if COMPILED:
        if (user_ref_num | quantity) >> 32 | (reason) >> 8:
            raise OverflowError("a number does not fit its field")
        write_u64_be(out, u64(67) << 56 | timestamp >> 8)
        write_u64_be(out, (timestamp & 0xff) << 56 | u64(user_ref_num) << 24 | u64(quantity) >> 8)
        write_u16_be(out, u16((u64(quantity) & 0xff) << 8 | u64(reason)))
    else:
        out.write(_pack_BQLLB(67, timestamp, user_ref_num, quantity, reason))
    if len(options):
        write_u16_be(out, len(options))
        out.write(options)


def write_aiq_canceled(
    out: BytesWriter,
    timestamp: u64,
    user_ref_num: i64,
    decrement_shares: i64,
    reason: i64,
    quantity_prevented: i64,
    execution_price: u64,
    liquidity_flag: i64,
    aiq_strategy: i64,
    options: bytes = b"",
) -> None:
    if COMPILED:
        if (user_ref_num | decrement_shares | quantity_prevented) >> 32 | (reason | liquidity_flag | aiq_strategy) >> 8:
            raise OverflowError("a number does not fit its field")
        write_u64_be(out, u64(68) << 56 | timestamp >> 8)
        write_u64_be(out, (timestamp & 0xff) << 56 | u64(user_ref_num) << 24 | u64(decrement_shares) >> 8)
        write_u64_be(out, (u64(decrement_shares) & 0xff) << 56 | u64(reason) << 48 | u64(quantity_prevented) << 16 | execution_price >> 48)
        write_u64_be(out, (execution_price & 0xffffffffffff) << 16 | u64(liquidity_flag) << 8 | u64(aiq_strategy))
    else:
        out.write(_pack_BQLLBLQBB(68, timestamp, user_ref_num, decrement_shares, reason, quantity_prevented, execution_price, liquidity_flag, aiq_strategy))
    if len(options):
        write_u16_be(out, len(options))
        out.write(options)


def write_executed(
    out: BytesWriter,
    timestamp: u64,
    user_ref_num: i64,
    quantity: i64,
    price: u64,
    liquidity_flag: i64,
    match_number: u64,
    options: bytes = b"",
) -> None:
    if COMPILED:
        if (user_ref_num | quantity) >> 32 | (liquidity_flag) >> 8:
            raise OverflowError("a number does not fit its field")
        write_u64_be(out, u64(69) << 56 | timestamp >> 8)
        write_u64_be(out, (timestamp & 0xff) << 56 | u64(user_ref_num) << 24 | u64(quantity) >> 8)
        write_u64_be(out, (u64(quantity) & 0xff) << 56 | price >> 8)
        write_u64_be(out, (price & 0xff) << 56 | u64(liquidity_flag) << 48 | match_number >> 16)
        write_u16_be(out, u16((match_number & 0xffff)))
    else:
        out.write(_pack_BQLLQBQ(69, timestamp, user_ref_num, quantity, price, liquidity_flag, match_number))
    write_u16_be(out, len(options))
    out.write(options)


def write_broken_trade(
    out: BytesWriter,
    timestamp: u64,
    user_ref_num: i64,
    match_number: u64,
    reason: i64,
    cl_ord_id: Token,
    options: bytes = b"",
) -> None:
    if COMPILED:
        if (user_ref_num) >> 32 | (reason) >> 8:
            raise OverflowError("a number does not fit its field")
        write_u64_be(out, u64(66) << 56 | timestamp >> 8)
        write_u64_be(out, (timestamp & 0xff) << 56 | u64(user_ref_num) << 24 | match_number >> 40)
        write_u64_be(out, (match_number & 0xffffffffff) << 24 | u64(reason) << 16 | (u64(cl_ord_id[0]) & 0xffffffffffffffff) >> 48)
        write_u64_be(out, ((u64(cl_ord_id[0]) & 0xffffffffffffffff) & 0xffffffffffff) << 16 | u64(cl_ord_id[1]) >> 32)
        write_u32_be(out, u32((u64(cl_ord_id[1]) & 0xffffffff)))
    else:
        out.write(_pack_BQLQBqHI(66, timestamp, user_ref_num, match_number, reason, cl_ord_id[0], cl_ord_id[1] >> 32, cl_ord_id[1] & 0xFFFFFFFF))
    if len(options):
        write_u16_be(out, len(options))
        out.write(options)


def write_rejected(
    out: BytesWriter,
    timestamp: u64,
    user_ref_num: i64,
    reason: i64,
    cl_ord_id: Token,
    options: bytes = b"",
) -> None:
    if COMPILED:
        if (user_ref_num) >> 32 | (reason) >> 16:
            raise OverflowError("a number does not fit its field")
        write_u64_be(out, u64(74) << 56 | timestamp >> 8)
        write_u64_be(out, (timestamp & 0xff) << 56 | u64(user_ref_num) << 24 | u64(reason) << 8 | (u64(cl_ord_id[0]) & 0xffffffffffffffff) >> 56)
        write_u64_be(out, ((u64(cl_ord_id[0]) & 0xffffffffffffffff) & 0xffffffffffffff) << 8 | u64(cl_ord_id[1]) >> 40)
        write_u32_be(out, u32((u64(cl_ord_id[1]) & 0xffffffffff) >> 8))
        out.append(u8((u64(cl_ord_id[1]) & 0xff)))
    else:
        out.write(_pack_BQLHqHI(74, timestamp, user_ref_num, reason, cl_ord_id[0], cl_ord_id[1] >> 32, cl_ord_id[1] & 0xFFFFFFFF))
    if len(options):
        write_u16_be(out, len(options))
        out.write(options)


def write_cancel_pending(
    out: BytesWriter,
    timestamp: u64,
    user_ref_num: i64,
    options: bytes = b"",
) -> None:
    if COMPILED:
        if (user_ref_num) >> 32:
            raise OverflowError("a number does not fit its field")
        write_u64_be(out, u64(80) << 56 | timestamp >> 8)
        write_u32_be(out, u32((timestamp & 0xff) << 24 | u64(user_ref_num) >> 8))
        out.append(u8((u64(user_ref_num) & 0xff)))
    else:
        out.write(_pack_BQL(80, timestamp, user_ref_num))
    if len(options):
        write_u16_be(out, len(options))
        out.write(options)


def write_cancel_reject(
    out: BytesWriter,
    timestamp: u64,
    user_ref_num: i64,
    options: bytes = b"",
) -> None:
    if COMPILED:
        if (user_ref_num) >> 32:
            raise OverflowError("a number does not fit its field")
        write_u64_be(out, u64(73) << 56 | timestamp >> 8)
        write_u32_be(out, u32((timestamp & 0xff) << 24 | u64(user_ref_num) >> 8))
        out.append(u8((u64(user_ref_num) & 0xff)))
    else:
        out.write(_pack_BQL(73, timestamp, user_ref_num))
    if len(options):
        write_u16_be(out, len(options))
        out.write(options)


def write_priority_update(
    out: BytesWriter,
    timestamp: u64,
    user_ref_num: i64,
    price: u64,
    display: i64,
    order_reference: u64,
    options: bytes = b"",
) -> None:
    if COMPILED:
        if (user_ref_num) >> 32 | (display) >> 8:
            raise OverflowError("a number does not fit its field")
        write_u64_be(out, u64(84) << 56 | timestamp >> 8)
        write_u64_be(out, (timestamp & 0xff) << 56 | u64(user_ref_num) << 24 | price >> 40)
        write_u64_be(out, (price & 0xffffffffff) << 24 | u64(display) << 16 | order_reference >> 48)
        write_u32_be(out, u32((order_reference & 0xffffffffffff) >> 16))
        write_u16_be(out, u16((order_reference & 0xffff)))
    else:
        out.write(_pack_BQLQBQ(84, timestamp, user_ref_num, price, display, order_reference))
    if len(options):
        write_u16_be(out, len(options))
        out.write(options)


def write_modified(
    out: BytesWriter,
    timestamp: u64,
    user_ref_num: i64,
    side: i64,
    quantity: i64,
    options: bytes = b"",
) -> None:
    if COMPILED:
        if (user_ref_num | quantity) >> 32 | (side) >> 8:
            raise OverflowError("a number does not fit its field")
        write_u64_be(out, u64(77) << 56 | timestamp >> 8)
        write_u64_be(out, (timestamp & 0xff) << 56 | u64(user_ref_num) << 24 | u64(side) << 16 | u64(quantity) >> 16)
        write_u16_be(out, u16((u64(quantity) & 0xffff)))
    else:
        out.write(_pack_BQLBL(77, timestamp, user_ref_num, side, quantity))
    if len(options):
        write_u16_be(out, len(options))
        out.write(options)


def write_restated(
    out: BytesWriter,
    timestamp: u64,
    user_ref_num: i64,
    reason: i64,
    options: bytes = b"",
) -> None:
    if COMPILED:
        if (user_ref_num) >> 32 | (reason) >> 8:
            raise OverflowError("a number does not fit its field")
        write_u64_be(out, u64(82) << 56 | timestamp >> 8)
        write_u32_be(out, u32((timestamp & 0xff) << 24 | u64(user_ref_num) >> 8))
        write_u16_be(out, u16((u64(user_ref_num) & 0xff) << 8 | u64(reason)))
    else:
        out.write(_pack_BQLB(82, timestamp, user_ref_num, reason))
    write_u16_be(out, len(options))
    out.write(options)


def write_account_query_response(
    out: BytesWriter,
    timestamp: u64,
    next_user_ref_num: i64,
    options: bytes = b"",
) -> None:
    if COMPILED:
        if (next_user_ref_num) >> 32:
            raise OverflowError("a number does not fit its field")
        write_u64_be(out, u64(81) << 56 | timestamp >> 8)
        write_u32_be(out, u32((timestamp & 0xff) << 24 | u64(next_user_ref_num) >> 8))
        out.append(u8((u64(next_user_ref_num) & 0xff)))
    else:
        out.write(_pack_BQL(81, timestamp, next_user_ref_num))
    if len(options):
        write_u16_be(out, len(options))
        out.write(options)


def write_mass_cancel_response(
    out: BytesWriter,
    timestamp: u64,
    user_ref_num: i64,
    firm: bytes,
    symbol: bytes,
    options: bytes = b"",
) -> None:
    if len(firm) != 4:
        raise ProtocolError(f"OUCH 5.0 outbound MassCancelResponse: firm must be 4 bytes, not {len(firm)}")
    if len(symbol) != 8:
        raise ProtocolError(f"OUCH 5.0 outbound MassCancelResponse: symbol must be 8 bytes, not {len(symbol)}")
    if COMPILED:
        if (user_ref_num) >> 32:
            raise OverflowError("a number does not fit its field")
        write_u64_be(out, u64(88) << 56 | timestamp >> 8)
        write_u64_be(out, (timestamp & 0xff) << 56 | u64(user_ref_num) << 24 | u64(read_u32_be(firm, 0)) >> 8)
        write_u64_be(out, (u64(read_u32_be(firm, 0)) & 0xff) << 56 | read_u64_be(symbol, 0) >> 8)
        out.append(u8((read_u64_be(symbol, 0) & 0xff)))
    else:
        out.write(_pack_BQL4s8s(88, timestamp, user_ref_num, firm, symbol))
    write_u16_be(out, len(options))
    out.write(options)


def write_disable_order_entry_response(
    out: BytesWriter,
    timestamp: u64,
    user_ref_num: i64,
    firm: bytes,
    options: bytes = b"",
) -> None:
    if len(firm) != 4:
        raise ProtocolError(f"OUCH 5.0 outbound DisableOrderEntryResponse: firm must be 4 bytes, not {len(firm)}")
    if COMPILED:
        if (user_ref_num) >> 32:
            raise OverflowError("a number does not fit its field")
        write_u64_be(out, u64(71) << 56 | timestamp >> 8)
        write_u64_be(out, (timestamp & 0xff) << 56 | u64(user_ref_num) << 24 | u64(read_u32_be(firm, 0)) >> 8)
        out.append(u8((u64(read_u32_be(firm, 0)) & 0xff)))
    else:
        out.write(_pack_BQL4s(71, timestamp, user_ref_num, firm))
    write_u16_be(out, len(options))
    out.write(options)


def write_enable_order_entry_response(
    out: BytesWriter,
    timestamp: u64,
    user_ref_num: i64,
    firm: bytes,
    options: bytes = b"",
) -> None:
    if len(firm) != 4:
        raise ProtocolError(f"OUCH 5.0 outbound EnableOrderEntryResponse: firm must be 4 bytes, not {len(firm)}")
    if COMPILED:
        if (user_ref_num) >> 32:
            raise OverflowError("a number does not fit its field")
        write_u64_be(out, u64(75) << 56 | timestamp >> 8)
        write_u64_be(out, (timestamp & 0xff) << 56 | u64(user_ref_num) << 24 | u64(read_u32_be(firm, 0)) >> 8)
        out.append(u8((u64(read_u32_be(firm, 0)) & 0xff)))
    else:
        out.write(_pack_BQL4s(75, timestamp, user_ref_num, firm))
    write_u16_be(out, len(options))
    out.write(options)


def write_option_secondary_ord_ref_num(
    out: BytesWriter,
    value: u64,
) -> None:
    if COMPILED:
        write_u64_be(out, u64(9) << 56 | u64(1) << 48 | value >> 16)
        write_u16_be(out, u16((value & 0xffff)))
    else:
        out.write(_pack_BBQ(9, 1, value))


def write_option_firm(
    out: BytesWriter,
    value: bytes,
) -> None:
    if len(value) != 4:
        raise ProtocolError(f"FIRM: value must be 4 bytes, not {len(value)}")
    if COMPILED:
        write_u32_be(out, u32(u64(5) << 24 | u64(2) << 16 | u64(read_u32_be(value, 0)) >> 16))
        write_u16_be(out, u16((u64(read_u32_be(value, 0)) & 0xffff)))
    else:
        out.write(_pack_BB4s(5, 2, value))


def write_option_min_qty(
    out: BytesWriter,
    value: i64,
) -> None:
    if COMPILED:
        if (value) >> 32:
            raise OverflowError("a number does not fit its field")
        write_u32_be(out, u32(u64(5) << 24 | u64(3) << 16 | u64(value) >> 16))
        write_u16_be(out, u16((u64(value) & 0xffff)))
    else:
        out.write(_pack_BBL(5, 3, value))


def write_option_customer_type(
    out: BytesWriter,
    value: i64,
) -> None:
    if COMPILED:
        if (value) >> 8:
            raise OverflowError("a number does not fit its field")
        write_u16_be(out, u16(u64(2) << 8 | u64(4)))
        out.append(u8(u64(value)))
    else:
        out.write(_pack_BBB(2, 4, value))


def write_option_max_floor(
    out: BytesWriter,
    value: i64,
) -> None:
    if COMPILED:
        if (value) >> 32:
            raise OverflowError("a number does not fit its field")
        write_u32_be(out, u32(u64(5) << 24 | u64(5) << 16 | u64(value) >> 16))
        write_u16_be(out, u16((u64(value) & 0xffff)))
    else:
        out.write(_pack_BBL(5, 5, value))


def write_option_price_type(
    out: BytesWriter,
    value: i64,
) -> None:
    if COMPILED:
        if (value) >> 8:
            raise OverflowError("a number does not fit its field")
        write_u16_be(out, u16(u64(2) << 8 | u64(6)))
        out.append(u8(u64(value)))
    else:
        out.write(_pack_BBB(2, 6, value))


def write_option_peg_offset(
    out: BytesWriter,
    value: i32,
) -> None:
    if COMPILED:
        write_u32_be(out, u32(u64(5) << 24 | u64(7) << 16 | (u64(value) & 0xffffffff) >> 16))
        write_u16_be(out, u16(((u64(value) & 0xffffffff) & 0xffff)))
    else:
        out.write(_pack_BBl(5, 7, value))


def write_option_discretion_price(
    out: BytesWriter,
    value: u64,
) -> None:
    if COMPILED:
        write_u64_be(out, u64(9) << 56 | u64(9) << 48 | value >> 16)
        write_u16_be(out, u16((value & 0xffff)))
    else:
        out.write(_pack_BBQ(9, 9, value))


def write_option_discretion_price_type(
    out: BytesWriter,
    value: i64,
) -> None:
    if COMPILED:
        if (value) >> 8:
            raise OverflowError("a number does not fit its field")
        write_u16_be(out, u16(u64(2) << 8 | u64(10)))
        out.append(u8(u64(value)))
    else:
        out.write(_pack_BBB(2, 10, value))


def write_option_discretion_peg_offset(
    out: BytesWriter,
    value: i32,
) -> None:
    if COMPILED:
        write_u32_be(out, u32(u64(5) << 24 | u64(11) << 16 | (u64(value) & 0xffffffff) >> 16))
        write_u16_be(out, u16(((u64(value) & 0xffffffff) & 0xffff)))
    else:
        out.write(_pack_BBl(5, 11, value))


def write_option_post_only(
    out: BytesWriter,
    value: i64,
) -> None:
    if COMPILED:
        if (value) >> 8:
            raise OverflowError("a number does not fit its field")
        write_u16_be(out, u16(u64(2) << 8 | u64(12)))
        out.append(u8(u64(value)))
    else:
        out.write(_pack_BBB(2, 12, value))


def write_option_random_reserves(
    out: BytesWriter,
    value: i64,
) -> None:
    if COMPILED:
        if (value) >> 32:
            raise OverflowError("a number does not fit its field")
        write_u32_be(out, u32(u64(5) << 24 | u64(13) << 16 | u64(value) >> 16))
        write_u16_be(out, u16((u64(value) & 0xffff)))
    else:
        out.write(_pack_BBL(5, 13, value))


def write_option_route(
    out: BytesWriter,
    value: bytes,
) -> None:
    if len(value) != 4:
        raise ProtocolError(f"ROUTE: value must be 4 bytes, not {len(value)}")
    if COMPILED:
        write_u32_be(out, u32(u64(5) << 24 | u64(14) << 16 | u64(read_u32_be(value, 0)) >> 16))
        write_u16_be(out, u16((u64(read_u32_be(value, 0)) & 0xffff)))
    else:
        out.write(_pack_BB4s(5, 14, value))


def write_option_expire_time(
    out: BytesWriter,
    value: i64,
) -> None:
    if COMPILED:
        if (value) >> 32:
            raise OverflowError("a number does not fit its field")
        write_u32_be(out, u32(u64(5) << 24 | u64(15) << 16 | u64(value) >> 16))
        write_u16_be(out, u16((u64(value) & 0xffff)))
    else:
        out.write(_pack_BBL(5, 15, value))


def write_option_trade_now(
    out: BytesWriter,
    value: i64,
) -> None:
    if COMPILED:
        if (value) >> 8:
            raise OverflowError("a number does not fit its field")
        write_u16_be(out, u16(u64(2) << 8 | u64(16)))
        out.append(u8(u64(value)))
    else:
        out.write(_pack_BBB(2, 16, value))


def write_option_handle_inst(
    out: BytesWriter,
    value: i64,
) -> None:
    if COMPILED:
        if (value) >> 8:
            raise OverflowError("a number does not fit its field")
        write_u16_be(out, u16(u64(2) << 8 | u64(17)))
        out.append(u8(u64(value)))
    else:
        out.write(_pack_BBB(2, 17, value))


def write_option_bbo_weight_indicator(
    out: BytesWriter,
    value: i64,
) -> None:
    if COMPILED:
        if (value) >> 8:
            raise OverflowError("a number does not fit its field")
        write_u16_be(out, u16(u64(2) << 8 | u64(18)))
        out.append(u8(u64(value)))
    else:
        out.write(_pack_BBB(2, 18, value))


def write_option_display_quantity(
    out: BytesWriter,
    value: i64,
) -> None:
    if COMPILED:
        if (value) >> 32:
            raise OverflowError("a number does not fit its field")
        write_u32_be(out, u32(u64(5) << 24 | u64(22) << 16 | u64(value) >> 16))
        write_u16_be(out, u16((u64(value) & 0xffff)))
    else:
        out.write(_pack_BBL(5, 22, value))


def write_option_display_price(
    out: BytesWriter,
    value: u64,
) -> None:
    if COMPILED:
        write_u64_be(out, u64(9) << 56 | u64(23) << 48 | value >> 16)
        write_u16_be(out, u16((value & 0xffff)))
    else:
        out.write(_pack_BBQ(9, 23, value))


def write_option_group_id(
    out: BytesWriter,
    value: i64,
) -> None:
    if COMPILED:
        if (value) >> 16:
            raise OverflowError("a number does not fit its field")
        write_u32_be(out, u32(u64(3) << 24 | u64(24) << 16 | u64(value)))
    else:
        out.write(_pack_BBH(3, 24, value))


def write_option_shares_located(
    out: BytesWriter,
    value: i64,
) -> None:
    if COMPILED:
        if (value) >> 8:
            raise OverflowError("a number does not fit its field")
        write_u16_be(out, u16(u64(2) << 8 | u64(25)))
        out.append(u8(u64(value)))
    else:
        out.write(_pack_BBB(2, 25, value))


def write_option_locate_broker(
    out: BytesWriter,
    value: bytes,
) -> None:
    if len(value) != 4:
        raise ProtocolError(f"LOCATE_BROKER: value must be 4 bytes, not {len(value)}")
    if COMPILED:
        write_u32_be(out, u32(u64(5) << 24 | u64(26) << 16 | u64(read_u32_be(value, 0)) >> 16))
        write_u16_be(out, u16((u64(read_u32_be(value, 0)) & 0xffff)))
    else:
        out.write(_pack_BB4s(5, 26, value))


def write_option_side(
    out: BytesWriter,
    value: i64,
) -> None:
    if COMPILED:
        if (value) >> 8:
            raise OverflowError("a number does not fit its field")
        write_u16_be(out, u16(u64(2) << 8 | u64(27)))
        out.append(u8(u64(value)))
    else:
        out.write(_pack_BBB(2, 27, value))


def write_option_user_ref_idx(
    out: BytesWriter,
    value: i64,
) -> None:
    if COMPILED:
        if (value) >> 8:
            raise OverflowError("a number does not fit its field")
        write_u16_be(out, u16(u64(2) << 8 | u64(28)))
        out.append(u8(u64(value)))
    else:
        out.write(_pack_BBB(2, 28, value))


def write_option_aiq_strategy(
    out: BytesWriter,
    value: i64,
) -> None:
    if COMPILED:
        if (value) >> 8:
            raise OverflowError("a number does not fit its field")
        write_u16_be(out, u16(u64(2) << 8 | u64(29)))
        out.append(u8(u64(value)))
    else:
        out.write(_pack_BBB(2, 29, value))


def write_option_aiq_group_id(
    out: BytesWriter,
    value: bytes,
) -> None:
    if len(value) != 2:
        raise ProtocolError(f"AIQ_GROUP_ID: value must be 2 bytes, not {len(value)}")
    if COMPILED:
        write_u32_be(out, u32(u64(3) << 24 | u64(30) << 16 | u64(read_u16_be(value, 0))))
    else:
        out.write(_pack_BB2s(3, 30, value))
