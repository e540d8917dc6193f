"""ITCH 5.0. Written by `python -m bellcross.protocol.generate`: do not edit.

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

SYSTEM_EVENT: Final = 83  # S
SYSTEM_EVENT_SIZE: Final = 12
STOCK_DIRECTORY: Final = 82  # R
STOCK_DIRECTORY_SIZE: Final = 39
STOCK_TRADING_ACTION: Final = 72  # H
STOCK_TRADING_ACTION_SIZE: Final = 25
ADD_ORDER: Final = 65  # A
ADD_ORDER_SIZE: Final = 36
ADD_ORDER_WITH_ATTRIBUTION: Final = 70  # F
ADD_ORDER_WITH_ATTRIBUTION_SIZE: Final = 40
ORDER_EXECUTED: Final = 69  # E
ORDER_EXECUTED_SIZE: Final = 31
ORDER_EXECUTED_WITH_PRICE: Final = 67  # C
ORDER_EXECUTED_WITH_PRICE_SIZE: Final = 36
ORDER_CANCEL: Final = 88  # X
ORDER_CANCEL_SIZE: Final = 23
ORDER_DELETE: Final = 68  # D
ORDER_DELETE_SIZE: Final = 19
ORDER_REPLACE: Final = 85  # U
ORDER_REPLACE_SIZE: Final = 35
TRADE: Final = 80  # P
TRADE_SIZE: Final = 44
REG_SHO_RESTRICTION: Final = 89  # Y
REG_SHO_RESTRICTION_SIZE: Final = 20
MARKET_PARTICIPANT_POSITION: Final = 76  # L
MARKET_PARTICIPANT_POSITION_SIZE: Final = 26
MWCB_DECLINE_LEVELS: Final = 86  # V
MWCB_DECLINE_LEVELS_SIZE: Final = 35
MWCB_STATUS: Final = 87  # W
MWCB_STATUS_SIZE: Final = 12
IPO_QUOTING_PERIOD_UPDATE: Final = 75  # K
IPO_QUOTING_PERIOD_UPDATE_SIZE: Final = 28
LULD_AUCTION_COLLAR: Final = 74  # J
LULD_AUCTION_COLLAR_SIZE: Final = 35
OPERATIONAL_HALT: Final = 104  # h
OPERATIONAL_HALT_SIZE: Final = 21
CROSS_TRADE: Final = 81  # Q
CROSS_TRADE_SIZE: Final = 40
BROKEN_TRADE: Final = 66  # B
BROKEN_TRADE_SIZE: Final = 19
NOII: Final = 73  # I
NOII_SIZE: Final = 50
RETAIL_PRICE_IMPROVEMENT: Final = 78  # N
RETAIL_PRICE_IMPROVEMENT_SIZE: Final = 20
DIRECT_LISTING: Final = 79  # O
DIRECT_LISTING_SIZE: Final = 48

_pack_BHHHI4s8sBBB: Final = Struct(">BHHHI4s8sBBB").pack
_pack_BHHHI8sB: Final = Struct(">BHHHI8sB").pack
_pack_BHHHI8sBB: Final = Struct(">BHHHI8sBB").pack
_pack_BHHHI8sBB4s: Final = Struct(">BHHHI8sBB4s").pack
_pack_BHHHI8sBBLBB2sBBBBBLB: Final = Struct(">BHHHI8sBBLBB2sBBBBBLB").pack
_pack_BHHHI8sBLLLQLL: Final = Struct(">BHHHI8sBLLLQLL").pack
_pack_BHHHI8sLBL: Final = Struct(">BHHHI8sLBL").pack
_pack_BHHHI8sLLLL: Final = Struct(">BHHHI8sLLLL").pack
_pack_BHHHIB: Final = Struct(">BHHHIB").pack
_pack_BHHHIQ: Final = Struct(">BHHHIQ").pack
_pack_BHHHIQ8sLQB: Final = Struct(">BHHHIQ8sLQB").pack
_pack_BHHHIQBL8sL: Final = Struct(">BHHHIQBL8sL").pack
_pack_BHHHIQBL8sL4s: Final = Struct(">BHHHIQBL8sL4s").pack
_pack_BHHHIQBL8sLQ: Final = Struct(">BHHHIQBL8sLQ").pack
_pack_BHHHIQL: Final = Struct(">BHHHIQL").pack
_pack_BHHHIQLQ: Final = Struct(">BHHHIQLQ").pack
_pack_BHHHIQLQBL: Final = Struct(">BHHHIQLQBL").pack
_pack_BHHHIQQB8sLLLBB: Final = Struct(">BHHHIQQB8sLLLBB").pack
_pack_BHHHIQQLL: Final = Struct(">BHHHIQQLL").pack
_pack_BHHHIQQQ: Final = Struct(">BHHHIQQQ").pack


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class SystemEvent:
    def __init__(self, data: bytes, start: i64, length: i64) -> None:
        if length != 12:
            raise ProtocolError(f"ITCH 5.0 SystemEvent must be 12 bytes, not {length}")
        self._data: Final = data
        self._at = start

    @property
    def stock_locate(self) -> int:
        return read_u16_be(self._data, self._at + 1)

    @property
    def tracking_number(self) -> int:
        return read_u16_be(self._data, self._at + 3)

    @property
    def timestamp(self) -> int:
        return int(read_u16_be(self._data, self._at + 5)) << 32 | int(read_u32_be(self._data, self._at + 7))

    @property
    def event_code(self) -> int:
        return self._data[self._at + 11]


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class StockDirectory:
    def __init__(self, data: bytes, start: i64, length: i64) -> None:
        if length != 39:
            raise ProtocolError(f"ITCH 5.0 StockDirectory must be 39 bytes, not {length}")
        self._data: Final = data
        self._at = start

    @property
    def stock_locate(self) -> int:
        return read_u16_be(self._data, self._at + 1)

    @property
    def tracking_number(self) -> int:
        return read_u16_be(self._data, self._at + 3)

    @property
    def timestamp(self) -> int:
        return int(read_u16_be(self._data, self._at + 5)) << 32 | int(read_u32_be(self._data, self._at + 7))

    @property
    def stock(self) -> bytes:
        return self._data[self._at + 11 : self._at + 19]

    @property
    def stock_word(self) -> i64:
        return read_i64_be(self._data, self._at + 11)

    @property
    def market_category(self) -> int:
        return self._data[self._at + 19]

    @property
    def financial_status(self) -> int:
        return self._data[self._at + 20]

    @property
    def round_lot_size(self) -> int:
        return read_u32_be(self._data, self._at + 21)

    @property
    def round_lots_only(self) -> int:
        return self._data[self._at + 25]

    @property
    def issue_classification(self) -> int:
        return self._data[self._at + 26]

    @property
    def issue_sub_type(self) -> bytes:
        return self._data[self._at + 27 : self._at + 29]

    @property
    def authenticity(self) -> int:
        return self._data[self._at + 29]

    @property
    def short_sale_threshold(self) -> int:
        return self._data[self._at + 30]

    @property
    def ipo_flag(self) -> int:
        return self._data[self._at + 31]

    @property
    def luld_tier(self) -> int:
        return self._data[self._at + 32]

    @property
    def etp_flag(self) -> int:
        return self._data[self._at + 33]

    @property
    def etp_leverage_factor(self) -> int:
        return read_u32_be(self._data, self._at + 34)

    @property
    def inverse_indicator(self) -> int:
        return self._data[self._at + 38]


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class StockTradingAction:
    def __init__(self, data: bytes, start: i64, length: i64) -> None:
        if length != 25:
            raise ProtocolError(f"ITCH 5.0 StockTradingAction must be 25 bytes, not {length}")
        self._data: Final = data
        self._at = start

    @property
    def stock_locate(self) -> int:
        return read_u16_be(self._data, self._at + 1)

    @property
    def tracking_number(self) -> int:
        return read_u16_be(self._data, self._at + 3)

    @property
    def timestamp(self) -> int:
        return int(read_u16_be(self._data, self._at + 5)) << 32 | int(read_u32_be(self._data, self._at + 7))

    @property
    def stock(self) -> bytes:
        return self._data[self._at + 11 : self._at + 19]

    @property
    def stock_word(self) -> i64:
        return read_i64_be(self._data, self._at + 11)

    @property
    def trading_state(self) -> int:
        return self._data[self._at + 19]

    @property
    def reserved(self) -> int:
        return self._data[self._at + 20]

    @property
    def reason(self) -> bytes:
        return self._data[self._at + 21 : self._at + 25]

    @property
    def reason_word(self) -> i64:
        return int(read_i32_be(self._data, self._at + 21))


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class AddOrder:
    def __init__(self, data: bytes, start: i64, length: i64) -> None:
        if length != 36:
            raise ProtocolError(f"ITCH 5.0 AddOrder must be 36 bytes, not {length}")
        self._data: Final = data
        self._at = start

    @property
    def stock_locate(self) -> int:
        return read_u16_be(self._data, self._at + 1)

    @property
    def tracking_number(self) -> int:
        return read_u16_be(self._data, self._at + 3)

    @property
    def timestamp(self) -> int:
        return int(read_u16_be(self._data, self._at + 5)) << 32 | int(read_u32_be(self._data, self._at + 7))

    @property
    def order_reference(self) -> int:
        return read_u64_be(self._data, self._at + 11)

    @property
    def side(self) -> int:
        return self._data[self._at + 19]

    @property
    def shares(self) -> int:
        return read_u32_be(self._data, self._at + 20)

    @property
    def stock(self) -> bytes:
        return self._data[self._at + 24 : self._at + 32]

    @property
    def stock_word(self) -> i64:
        return read_i64_be(self._data, self._at + 24)

    @property
    def price(self) -> int:
        return read_u32_be(self._data, self._at + 32)


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class AddOrderWithAttribution:
    def __init__(self, data: bytes, start: i64, length: i64) -> None:
        if length != 40:
            raise ProtocolError(f"ITCH 5.0 AddOrderWithAttribution must be 40 bytes, not {length}")
        self._data: Final = data
        self._at = start

    @property
    def stock_locate(self) -> int:
        return read_u16_be(self._data, self._at + 1)

    @property
    def tracking_number(self) -> int:
        return read_u16_be(self._data, self._at + 3)

    @property
    def timestamp(self) -> int:
        return int(read_u16_be(self._data, self._at + 5)) << 32 | int(read_u32_be(self._data, self._at + 7))

    @property
    def order_reference(self) -> int:
        return read_u64_be(self._data, self._at + 11)

    @property
    def side(self) -> int:
        return self._data[self._at + 19]

    @property
    def shares(self) -> int:
        return read_u32_be(self._data, self._at + 20)

    @property
    def stock(self) -> bytes:
        return self._data[self._at + 24 : self._at + 32]

    @property
    def stock_word(self) -> i64:
        return read_i64_be(self._data, self._at + 24)

    @property
    def price(self) -> int:
        return read_u32_be(self._data, self._at + 32)

    @property
    def attribution(self) -> bytes:
        return self._data[self._at + 36 : self._at + 40]

    @property
    def attribution_word(self) -> i64:
        return int(read_i32_be(self._data, self._at + 36))


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class OrderExecuted:
    def __init__(self, data: bytes, start: i64, length: i64) -> None:
        if length != 31:
            raise ProtocolError(f"ITCH 5.0 OrderExecuted must be 31 bytes, not {length}")
        self._data: Final = data
        self._at = start

    @property
    def stock_locate(self) -> int:
        return read_u16_be(self._data, self._at + 1)

    @property
    def tracking_number(self) -> int:
        return read_u16_be(self._data, self._at + 3)

    @property
    def timestamp(self) -> int:
        return int(read_u16_be(self._data, self._at + 5)) << 32 | int(read_u32_be(self._data, self._at + 7))

    @property
    def order_reference(self) -> int:
        return read_u64_be(self._data, self._at + 11)

    @property
    def executed_shares(self) -> int:
        return read_u32_be(self._data, self._at + 19)

    @property
    def match_number(self) -> int:
        return read_u64_be(self._data, self._at + 23)


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class OrderExecutedWithPrice:
    def __init__(self, data: bytes, start: i64, length: i64) -> None:
        if length != 36:
            raise ProtocolError(f"ITCH 5.0 OrderExecutedWithPrice must be 36 bytes, not {length}")
        self._data: Final = data
        self._at = start

    @property
    def stock_locate(self) -> int:
        return read_u16_be(self._data, self._at + 1)

    @property
    def tracking_number(self) -> int:
        return read_u16_be(self._data, self._at + 3)

    @property
    def timestamp(self) -> int:
        return int(read_u16_be(self._data, self._at + 5)) << 32 | int(read_u32_be(self._data, self._at + 7))

    @property
    def order_reference(self) -> int:
        return read_u64_be(self._data, self._at + 11)

    @property
    def executed_shares(self) -> int:
        return read_u32_be(self._data, self._at + 19)

    @property
    def match_number(self) -> int:
        return read_u64_be(self._data, self._at + 23)

    @property
    def printable(self) -> int:
        return self._data[self._at + 31]

    @property
    def execution_price(self) -> int:
        return read_u32_be(self._data, self._at + 32)


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class OrderCancel:
    def __init__(self, data: bytes, start: i64, length: i64) -> None:
        if length != 23:
            raise ProtocolError(f"ITCH 5.0 OrderCancel must be 23 bytes, not {length}")
        self._data: Final = data
        self._at = start

    @property
    def stock_locate(self) -> int:
        return read_u16_be(self._data, self._at + 1)

    @property
    def tracking_number(self) -> int:
        return read_u16_be(self._data, self._at + 3)

    @property
    def timestamp(self) -> int:
        return int(read_u16_be(self._data, self._at + 5)) << 32 | int(read_u32_be(self._data, self._at + 7))

    @property
    def order_reference(self) -> int:
        return read_u64_be(self._data, self._at + 11)

    @property
    def canceled_shares(self) -> int:
        return read_u32_be(self._data, self._at + 19)


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class OrderDelete:
    def __init__(self, data: bytes, start: i64, length: i64) -> None:
        if length != 19:
            raise ProtocolError(f"ITCH 5.0 OrderDelete must be 19 bytes, not {length}")
        self._data: Final = data
        self._at = start

    @property
    def stock_locate(self) -> int:
        return read_u16_be(self._data, self._at + 1)

    @property
    def tracking_number(self) -> int:
        return read_u16_be(self._data, self._at + 3)

    @property
    def timestamp(self) -> int:
        return int(read_u16_be(self._data, self._at + 5)) << 32 | int(read_u32_be(self._data, self._at + 7))

    @property
    def order_reference(self) -> int:
        return read_u64_be(self._data, self._at + 11)


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class OrderReplace:
    def __init__(self, data: bytes, start: i64, length: i64) -> None:
        if length != 35:
            raise ProtocolError(f"ITCH 5.0 OrderReplace must be 35 bytes, not {length}")
        self._data: Final = data
        self._at = start

    @property
    def stock_locate(self) -> int:
        return read_u16_be(self._data, self._at + 1)

    @property
    def tracking_number(self) -> int:
        return read_u16_be(self._data, self._at + 3)

    @property
    def timestamp(self) -> int:
        return int(read_u16_be(self._data, self._at + 5)) << 32 | int(read_u32_be(self._data, self._at + 7))

    @property
    def original_order_reference(self) -> int:
        return read_u64_be(self._data, self._at + 11)

    @property
    def new_order_reference(self) -> int:
        return read_u64_be(self._data, self._at + 19)

    @property
    def shares(self) -> int:
        return read_u32_be(self._data, self._at + 27)

    @property
    def price(self) -> int:
        return read_u32_be(self._data, self._at + 31)


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class Trade:
    def __init__(self, data: bytes, start: i64, length: i64) -> None:
        if length != 44:
            raise ProtocolError(f"ITCH 5.0 Trade must be 44 bytes, not {length}")
        self._data: Final = data
        self._at = start

    @property
    def stock_locate(self) -> int:
        return read_u16_be(self._data, self._at + 1)

    @property
    def tracking_number(self) -> int:
        return read_u16_be(self._data, self._at + 3)

    @property
    def timestamp(self) -> int:
        return int(read_u16_be(self._data, self._at + 5)) << 32 | int(read_u32_be(self._data, self._at + 7))

    @property
    def order_reference(self) -> int:
        return read_u64_be(self._data, self._at + 11)

    @property
    def side(self) -> int:
        return self._data[self._at + 19]

    @property
    def shares(self) -> int:
        return read_u32_be(self._data, self._at + 20)

    @property
    def stock(self) -> bytes:
        return self._data[self._at + 24 : self._at + 32]

    @property
    def stock_word(self) -> i64:
        return read_i64_be(self._data, self._at + 24)

    @property
    def price(self) -> int:
        return read_u32_be(self._data, self._at + 32)

    @property
    def match_number(self) -> int:
        return read_u64_be(self._data, self._at + 36)


def write_system_event(
    out: BytesWriter,
    stock_locate: i64,
    tracking_number: i64,
    timestamp: i64,
    event_code: i64,
) -> None:
    if COMPILED:
        if (stock_locate | tracking_number) >> 16 | (timestamp) >> 48 | (event_code) >> 8:
            raise OverflowError("a number does not fit its field")
        write_u64_be(out, u64(83) << 56 | u64(stock_locate) << 40 | u64(tracking_number) << 24 | u64(timestamp) >> 24)
        write_u32_be(out, u32((u64(timestamp) & 0xffffff) << 8 | u64(event_code)))
    else:
        out.write(_pack_BHHHIB(83, stock_locate, tracking_number, timestamp >> 32, timestamp & 0xFFFFFFFF, event_code))


def write_stock_directory(
    out: BytesWriter,
    stock_locate: i64,
    tracking_number: i64,
    timestamp: i64,
    stock: bytes,
    market_category: i64,
    financial_status: i64,
    round_lot_size: i64,
    round_lots_only: i64,
    issue_classification: i64,
    issue_sub_type: bytes,
    authenticity: i64,
    short_sale_threshold: i64,
    ipo_flag: i64,
    luld_tier: i64,
    etp_flag: i64,
    etp_leverage_factor: i64,
    inverse_indicator: i64,
) -> None:
    if len(stock) != 8:
        raise ProtocolError(f"ITCH 5.0 StockDirectory: stock must be 8 bytes, not {len(stock)}")
    if len(issue_sub_type) != 2:
        raise ProtocolError(f"ITCH 5.0 StockDirectory: issue_sub_type must be 2 bytes, not {len(issue_sub_type)}")
    if COMPILED:
        if (stock_locate | tracking_number) >> 16 | (timestamp) >> 48 | (market_category | financial_status | round_lots_only | issue_classification | authenticity | short_sale_threshold | ipo_flag | luld_tier | etp_flag | inverse_indicator) >> 8 | (round_lot_size | etp_leverage_factor) >> 32:
            raise OverflowError("a number does not fit its field")
        write_u64_be(out, u64(82) << 56 | u64(stock_locate) << 40 | u64(tracking_number) << 24 | u64(timestamp) >> 24)
        write_u64_be(out, (u64(timestamp) & 0xffffff) << 40 | read_u64_be(stock, 0) >> 24)
        write_u64_be(out, (read_u64_be(stock, 0) & 0xffffff) << 40 | u64(market_category) << 32 | u64(financial_status) << 24 | u64(round_lot_size) >> 8)
        write_u64_be(out, (u64(round_lot_size) & 0xff) << 56 | u64(round_lots_only) << 48 | u64(issue_classification) << 40 | u64(read_u16_be(issue_sub_type, 0)) << 24 | u64(authenticity) << 16 | u64(short_sale_threshold) << 8 | u64(ipo_flag))
        write_u32_be(out, u32(u64(luld_tier) << 24 | u64(etp_flag) << 16 | u64(etp_leverage_factor) >> 16))
        write_u16_be(out, u16((u64(etp_leverage_factor) & 0xffff)))
        out.append(u8(u64(inverse_indicator)))
    else:
        out.write(_pack_BHHHI8sBBLBB2sBBBBBLB(82, stock_locate, tracking_number, timestamp >> 32, timestamp & 0xFFFFFFFF, stock, market_category, financial_status, round_lot_size, round_lots_only, issue_classification, issue_sub_type, authenticity, short_sale_threshold, ipo_flag, luld_tier, etp_flag, etp_leverage_factor, inverse_indicator))


def write_stock_trading_action(
    out: BytesWriter,
    stock_locate: i64,
    tracking_number: i64,
    timestamp: i64,
    stock: bytes,
    trading_state: i64,
    reserved: i64,
    reason: bytes,
) -> None:
    if len(stock) != 8:
        raise ProtocolError(f"ITCH 5.0 StockTradingAction: stock must be 8 bytes, not {len(stock)}")
    if len(reason) != 4:
        raise ProtocolError(f"ITCH 5.0 StockTradingAction: reason must be 4 bytes, not {len(reason)}")
    if COMPILED:
        if (stock_locate | tracking_number) >> 16 | (timestamp) >> 48 | (trading_state | reserved) >> 8:
            raise OverflowError("a number does not fit its field")
        write_u64_be(out, u64(72) << 56 | u64(stock_locate) << 40 | u64(tracking_number) << 24 | u64(timestamp) >> 24)
        write_u64_be(out, (u64(timestamp) & 0xffffff) << 40 | read_u64_be(stock, 0) >> 24)
        write_u64_be(out, (read_u64_be(stock, 0) & 0xffffff) << 40 | u64(trading_state) << 32 | u64(reserved) << 24 | u64(read_u32_be(reason, 0)) >> 8)
        out.append(u8((u64(read_u32_be(reason, 0)) & 0xff)))
    else:
        out.write(_pack_BHHHI8sBB4s(72, stock_locate, tracking_number, timestamp >> 32, timestamp & 0xFFFFFFFF, stock, trading_state, reserved, reason))


def write_reg_sho_restriction(
    out: BytesWriter,
    stock_locate: i64,
    tracking_number: i64,
    timestamp: i64,
    stock: bytes,
    action: i64,
) -> None:
    if len(stock) != 8:
        raise ProtocolError(f"ITCH 5.0 RegShoRestriction: stock must be 8 bytes, not {len(stock)}")
    if COMPILED:
        if (stock_locate | tracking_number) >> 16 | (timestamp) >> 48 | (action) >> 8:
            raise OverflowError("a number does not fit its field")
        write_u64_be(out, u64(89) << 56 | u64(stock_locate) << 40 | u64(tracking_number) << 24 | u64(timestamp) >> 24)
        write_u64_be(out, (u64(timestamp) & 0xffffff) << 40 | read_u64_be(stock, 0) >> 24)
        write_u32_be(out, u32((read_u64_be(stock, 0) & 0xffffff) << 8 | u64(action)))
    else:
        out.write(_pack_BHHHI8sB(89, stock_locate, tracking_number, timestamp >> 32, timestamp & 0xFFFFFFFF, stock, action))


def write_market_participant_position(
    out: BytesWriter,
    stock_locate: i64,
    tracking_number: i64,
    timestamp: i64,
    mpid: bytes,
    stock: bytes,
    primary_market_maker: i64,
    market_maker_mode: i64,
    participant_state: i64,
) -> None:
    if len(mpid) != 4:
        raise ProtocolError(f"ITCH 5.0 MarketParticipantPosition: mpid must be 4 bytes, not {len(mpid)}")
    if len(stock) != 8:
        raise ProtocolError(f"ITCH 5.0 MarketParticipantPosition: stock must be 8 bytes, not {len(stock)}")
    if COMPILED:
        if (stock_locate | tracking_number) >> 16 | (timestamp) >> 48 | (primary_market_maker | market_maker_mode | participant_state) >> 8:
            raise OverflowError("a number does not fit its field")
        write_u64_be(out, u64(76) << 56 | u64(stock_locate) << 40 | u64(tracking_number) << 24 | u64(timestamp) >> 24)
        write_u64_be(out, (u64(timestamp) & 0xffffff) << 40 | u64(read_u32_be(mpid, 0)) << 8 | read_u64_be(stock, 0) >> 56)
        write_u64_be(out, (read_u64_be(stock, 0) & 0xffffffffffffff) << 8 | u64(primary_market_maker))
        write_u16_be(out, u16(u64(market_maker_mode) << 8 | u64(participant_state)))
    else:
        out.write(_pack_BHHHI4s8sBBB(76, stock_locate, tracking_number, timestamp >> 32, timestamp & 0xFFFFFFFF, mpid, stock, primary_market_maker, market_maker_mode, participant_state))


def write_mwcb_decline_levels(
    out: BytesWriter,
    stock_locate: i64,
    tracking_number: i64,
    timestamp: i64,
    level_1: u64,
    level_2: u64,
    level_3: u64,
) -> None:
    if COMPILED:
        if (stock_locate | tracking_number) >> 16 | (timestamp) >> 48:
            raise OverflowError("a number does not fit its field")
        write_u64_be(out, u64(86) << 56 | u64(stock_locate) << 40 | u64(tracking_number) << 24 | u64(timestamp) >> 24)
        write_u64_be(out, (u64(timestamp) & 0xffffff) << 40 | level_1 >> 24)
        write_u64_be(out, (level_1 & 0xffffff) << 40 | level_2 >> 24)
        write_u64_be(out, (level_2 & 0xffffff) << 40 | level_3 >> 24)
        write_u16_be(out, u16((level_3 & 0xffffff) >> 8))
        out.append(u8((level_3 & 0xff)))
    else:
        out.write(_pack_BHHHIQQQ(86, stock_locate, tracking_number, timestamp >> 32, timestamp & 0xFFFFFFFF, level_1, level_2, level_3))


def write_mwcb_status(
    out: BytesWriter,
    stock_locate: i64,
    tracking_number: i64,
    timestamp: i64,
    breached_level: i64,
) -> None:
    if COMPILED:
        if (stock_locate | tracking_number) >> 16 | (timestamp) >> 48 | (breached_level) >> 8:
            raise OverflowError("a number does not fit its field")
        write_u64_be(out, u64(87) << 56 | u64(stock_locate) << 40 | u64(tracking_number) << 24 | u64(timestamp) >> 24)
        write_u32_be(out, u32((u64(timestamp) & 0xffffff) << 8 | u64(breached_level)))
    else:
        out.write(_pack_BHHHIB(87, stock_locate, tracking_number, timestamp >> 32, timestamp & 0xFFFFFFFF, breached_level))


def write_ipo_quoting_period_update(
    out: BytesWriter,
    stock_locate: i64,
    tracking_number: i64,
    timestamp: i64,
    stock: bytes,
    release_time: i64,
    release_qualifier: i64,
    ipo_price: i64,
) -> None:
    if len(stock) != 8:
        raise ProtocolError(f"ITCH 5.0 IpoQuotingPeriodUpdate: stock must be 8 bytes, not {len(stock)}")
    if COMPILED:
        if (stock_locate | tracking_number) >> 16 | (timestamp) >> 48 | (release_time | ipo_price) >> 32 | (release_qualifier) >> 8:
            raise OverflowError("a number does not fit its field")
        write_u64_be(out, u64(75) << 56 | u64(stock_locate) << 40 | u64(tracking_number) << 24 | u64(timestamp) >> 24)
        write_u64_be(out, (u64(timestamp) & 0xffffff) << 40 | read_u64_be(stock, 0) >> 24)
        write_u64_be(out, (read_u64_be(stock, 0) & 0xffffff) << 40 | u64(release_time) << 8 | u64(release_qualifier))
        write_u32_be(out, u32(u64(ipo_price)))
    else:
        out.write(_pack_BHHHI8sLBL(75, stock_locate, tracking_number, timestamp >> 32, timestamp & 0xFFFFFFFF, stock, release_time, release_qualifier, ipo_price))


def write_luld_auction_collar(
    out: BytesWriter,
    stock_locate: i64,
    tracking_number: i64,
    timestamp: i64,
    stock: bytes,
    reference_price: i64,
    upper_collar: i64,
    lower_collar: i64,
    extension: i64,
) -> None:
    if len(stock) != 8:
        raise ProtocolError(f"ITCH 5.0 LuldAuctionCollar: stock must be 8 bytes, not {len(stock)}")
    if COMPILED:
        if (stock_locate | tracking_number) >> 16 | (timestamp) >> 48 | (reference_price | upper_collar | lower_collar | extension) >> 32:
            raise OverflowError("a number does not fit its field")
        write_u64_be(out, u64(74) << 56 | u64(stock_locate) << 40 | u64(tracking_number) << 24 | u64(timestamp) >> 24)
        write_u64_be(out, (u64(timestamp) & 0xffffff) << 40 | read_u64_be(stock, 0) >> 24)
        write_u64_be(out, (read_u64_be(stock, 0) & 0xffffff) << 40 | u64(reference_price) << 8 | u64(upper_collar) >> 24)
        write_u64_be(out, (u64(upper_collar) & 0xffffff) << 40 | u64(lower_collar) << 8 | u64(extension) >> 24)
        write_u16_be(out, u16((u64(extension) & 0xffffff) >> 8))
        out.append(u8((u64(extension) & 0xff)))
    else:
        out.write(_pack_BHHHI8sLLLL(74, stock_locate, tracking_number, timestamp >> 32, timestamp & 0xFFFFFFFF, stock, reference_price, upper_collar, lower_collar, extension))


def write_operational_halt(
    out: BytesWriter,
    stock_locate: i64,
    tracking_number: i64,
    timestamp: i64,
    stock: bytes,
    market_code: i64,
    action: i64,
) -> None:
    if len(stock) != 8:
        raise ProtocolError(f"ITCH 5.0 OperationalHalt: stock must be 8 bytes, not {len(stock)}")
    if COMPILED:
        if (stock_locate | tracking_number) >> 16 | (timestamp) >> 48 | (market_code | action) >> 8:
            raise OverflowError("a number does not fit its field")
        write_u64_be(out, u64(104) << 56 | u64(stock_locate) << 40 | u64(tracking_number) << 24 | u64(timestamp) >> 24)
        write_u64_be(out, (u64(timestamp) & 0xffffff) << 40 | read_u64_be(stock, 0) >> 24)
        write_u32_be(out, u32((read_u64_be(stock, 0) & 0xffffff) << 8 | u64(market_code)))
        out.append(u8(u64(action)))
    else:
        out.write(_pack_BHHHI8sBB(104, stock_locate, tracking_number, timestamp >> 32, timestamp & 0xFFFFFFFF, stock, market_code, action))


def write_add_order(
    out: BytesWriter,
    stock_locate: i64,
    tracking_number: i64,
    timestamp: i64,
    order_reference: u64,
    side: i64,
    shares: i64,
    stock: bytes,
    price: i64,
) -> None:
    if len(stock) != 8:
        raise ProtocolError(f"ITCH 5.0 AddOrder: stock must be 8 bytes, not {len(stock)}")
    if COMPILED:
        if (stock_locate | tracking_number) >> 16 | (timestamp) >> 48 | (side) >> 8 | (shares | price) >> 32:
            raise OverflowError("a number does not fit its field")
        write_u64_be(out, u64(65) << 56 | u64(stock_locate) << 40 | u64(tracking_number) << 24 | u64(timestamp) >> 24)
        write_u64_be(out, (u64(timestamp) & 0xffffff) << 40 | order_reference >> 24)
        write_u64_be(out, (order_reference & 0xffffff) << 40 | u64(side) << 32 | u64(shares))
        write_u64_be(out, read_u64_be(stock, 0))
        write_u32_be(out, u32(u64(price)))
    else:
        out.write(_pack_BHHHIQBL8sL(65, stock_locate, tracking_number, timestamp >> 32, timestamp & 0xFFFFFFFF, order_reference, side, shares, stock, price))


def write_add_order_with_attribution(
    out: BytesWriter,
    stock_locate: i64,
    tracking_number: i64,
    timestamp: i64,
    order_reference: u64,
    side: i64,
    shares: i64,
    stock: bytes,
    price: i64,
    attribution: bytes,
) -> None:
    if len(stock) != 8:
        raise ProtocolError(f"ITCH 5.0 AddOrderWithAttribution: stock must be 8 bytes, not {len(stock)}")
    if len(attribution) != 4:
        raise ProtocolError(f"ITCH 5.0 AddOrderWithAttribution: attribution must be 4 bytes, not {len(attribution)}")
    if COMPILED:
        if (stock_locate | tracking_number) >> 16 | (timestamp) >> 48 | (side) >> 8 | (shares | price) >> 32:
            raise OverflowError("a number does not fit its field")
        write_u64_be(out, u64(70) << 56 | u64(stock_locate) << 40 | u64(tracking_number) << 24 | u64(timestamp) >> 24)
        write_u64_be(out, (u64(timestamp) & 0xffffff) << 40 | order_reference >> 24)
        write_u64_be(out, (order_reference & 0xffffff) << 40 | u64(side) << 32 | u64(shares))
        write_u64_be(out, read_u64_be(stock, 0))
        write_u64_be(out, u64(price) << 32 | u64(read_u32_be(attribution, 0)))
    else:
        out.write(_pack_BHHHIQBL8sL4s(70, stock_locate, tracking_number, timestamp >> 32, timestamp & 0xFFFFFFFF, order_reference, side, shares, stock, price, attribution))


def write_order_executed(
    out: BytesWriter,
    stock_locate: i64,
    tracking_number: i64,
    timestamp: i64,
    order_reference: u64,
    executed_shares: i64,
    match_number: u64,
) -> None:
    if COMPILED:
        if (stock_locate | tracking_number) >> 16 | (timestamp) >> 48 | (executed_shares) >> 32:
            raise OverflowError("a number does not fit its field")
        write_u64_be(out, u64(69) << 56 | u64(stock_locate) << 40 | u64(tracking_number) << 24 | u64(timestamp) >> 24)
        write_u64_be(out, (u64(timestamp) & 0xffffff) << 40 | order_reference >> 24)
        write_u64_be(out, (order_reference & 0xffffff) << 40 | u64(executed_shares) << 8 | match_number >> 56)
        write_u32_be(out, u32((match_number & 0xffffffffffffff) >> 24))
        write_u16_be(out, u16((match_number & 0xffffff) >> 8))
        out.append(u8((match_number & 0xff)))
    else:
        out.write(_pack_BHHHIQLQ(69, stock_locate, tracking_number, timestamp >> 32, timestamp & 0xFFFFFFFF, order_reference, executed_shares, match_number))


def write_order_executed_with_price(
    out: BytesWriter,
    stock_locate: i64,
    tracking_number: i64,
    timestamp: i64,
    order_reference: u64,
    executed_shares: i64,
    match_number: u64,
    printable: i64,
    execution_price: i64,
) -> None:
    if COMPILED:
        if (stock_locate | tracking_number) >> 16 | (timestamp) >> 48 | (executed_shares | execution_price) >> 32 | (printable) >> 8:
            raise OverflowError("a number does not fit its field")
        write_u64_be(out, u64(67) << 56 | u64(stock_locate) << 40 | u64(tracking_number) << 24 | u64(timestamp) >> 24)
        write_u64_be(out, (u64(timestamp) & 0xffffff) << 40 | order_reference >> 24)
        write_u64_be(out, (order_reference & 0xffffff) << 40 | u64(executed_shares) << 8 | match_number >> 56)
        write_u64_be(out, (match_number & 0xffffffffffffff) << 8 | u64(printable))
        write_u32_be(out, u32(u64(execution_price)))
    else:
        out.write(_pack_BHHHIQLQBL(67, stock_locate, tracking_number, timestamp >> 32, timestamp & 0xFFFFFFFF, order_reference, executed_shares, match_number, printable, execution_price))


def write_order_cancel(
    out: BytesWriter,
    stock_locate: i64,
    tracking_number: i64,
    timestamp: i64,
    order_reference: u64,
    canceled_shares: i64,
) -> None:
    if COMPILED:
        if (stock_locate | tracking_number) >> 16 | (timestamp) >> 48 | (canceled_shares) >> 32:
            raise OverflowError("a number does not fit its field")
        write_u64_be(out, u64(88) << 56 | u64(stock_locate) << 40 | u64(tracking_number) << 24 | u64(timestamp) >> 24)
        write_u64_be(out, (u64(timestamp) & 0xffffff) << 40 | order_reference >> 24)
        write_u32_be(out, u32((order_reference & 0xffffff) << 8 | u64(canceled_shares) >> 24))
        write_u16_be(out, u16((u64(canceled_shares) & 0xffffff) >> 8))
        out.append(u8((u64(canceled_shares) & 0xff)))
    else:
        out.write(_pack_BHHHIQL(88, stock_locate, tracking_number, timestamp >> 32, timestamp & 0xFFFFFFFF, order_reference, canceled_shares))


def write_order_delete(
    out: BytesWriter,
    stock_locate: i64,
    tracking_number: i64,
    timestamp: i64,
    order_reference: u64,
) -> None:
    if COMPILED:
        if (stock_locate | tracking_number) >> 16 | (timestamp) >> 48:
            raise OverflowError("a number does not fit its field")
        write_u64_be(out, u64(68) << 56 | u64(stock_locate) << 40 | u64(tracking_number) << 24 | u64(timestamp) >> 24)
        write_u64_be(out, (u64(timestamp) & 0xffffff) << 40 | order_reference >> 24)
        write_u16_be(out, u16((order_reference & 0xffffff) >> 8))
        out.append(u8((order_reference & 0xff)))
    else:
        out.write(_pack_BHHHIQ(68, stock_locate, tracking_number, timestamp >> 32, timestamp & 0xFFFFFFFF, order_reference))


def write_order_replace(
    out: BytesWriter,
    stock_locate: i64,
    tracking_number: i64,
    timestamp: i64,
    original_order_reference: u64,
    new_order_reference: u64,
    shares: i64,
    price: i64,
) -> None:
    if COMPILED:
        if (stock_locate | tracking_number) >> 16 | (timestamp) >> 48 | (shares | price) >> 32:
            raise OverflowError("a number does not fit its field")
        write_u64_be(out, u64(85) << 56 | u64(stock_locate) << 40 | u64(tracking_number) << 24 | u64(timestamp) >> 24)
        write_u64_be(out, (u64(timestamp) & 0xffffff) << 40 | original_order_reference >> 24)
        write_u64_be(out, (original_order_reference & 0xffffff) << 40 | new_order_reference >> 24)
        write_u64_be(out, (new_order_reference & 0xffffff) << 40 | u64(shares) << 8 | u64(price) >> 24)
        write_u16_be(out, u16((u64(price) & 0xffffff) >> 8))
        out.append(u8((u64(price) & 0xff)))
    else:
        out.write(_pack_BHHHIQQLL(85, stock_locate, tracking_number, timestamp >> 32, timestamp & 0xFFFFFFFF, original_order_reference, new_order_reference, shares, price))


def write_trade(
    out: BytesWriter,
    stock_locate: i64,
    tracking_number: i64,
    timestamp: i64,
    order_reference: u64,
    side: i64,
    shares: i64,
    stock: bytes,
    price: i64,
    match_number: u64,
) -> None:
    if len(stock) != 8:
        raise ProtocolError(f"ITCH 5.0 Trade: stock must be 8 bytes, not {len(stock)}")
    if COMPILED:
        if (stock_locate | tracking_number) >> 16 | (timestamp) >> 48 | (side) >> 8 | (shares | price) >> 32:
            raise OverflowError("a number does not fit its field")
        write_u64_be(out, u64(80) << 56 | u64(stock_locate) << 40 | u64(tracking_number) << 24 | u64(timestamp) >> 24)
        write_u64_be(out, (u64(timestamp) & 0xffffff) << 40 | order_reference >> 24)
        write_u64_be(out, (order_reference & 0xffffff) << 40 | u64(side) << 32 | u64(shares))
        write_u64_be(out, read_u64_be(stock, 0))
        write_u64_be(out, u64(price) << 32 | match_number >> 32)
        write_u32_be(out, u32((match_number & 0xffffffff)))
    else:
        out.write(_pack_BHHHIQBL8sLQ(80, stock_locate, tracking_number, timestamp >> 32, timestamp & 0xFFFFFFFF, order_reference, side, shares, stock, price, match_number))


def write_cross_trade(
    out: BytesWriter,
    stock_locate: i64,
    tracking_number: i64,
    timestamp: i64,
    shares: u64,
    stock: bytes,
    cross_price: i64,
    match_number: u64,
    cross_type: i64,
) -> None:
    if len(stock) != 8:
        raise ProtocolError(f"ITCH 5.0 CrossTrade: stock must be 8 bytes, not {len(stock)}")
    if COMPILED:
        if (stock_locate | tracking_number) >> 16 | (timestamp) >> 48 | (cross_price) >> 32 | (cross_type) >> 8:
            raise OverflowError("a number does not fit its field")
        write_u64_be(out, u64(81) << 56 | u64(stock_locate) << 40 | u64(tracking_number) << 24 | u64(timestamp) >> 24)
        write_u64_be(out, (u64(timestamp) & 0xffffff) << 40 | shares >> 24)
        write_u64_be(out, (shares & 0xffffff) << 40 | read_u64_be(stock, 0) >> 24)
        write_u64_be(out, (read_u64_be(stock, 0) & 0xffffff) << 40 | u64(cross_price) << 8 | match_number >> 56)
        write_u64_be(out, (match_number & 0xffffffffffffff) << 8 | u64(cross_type))
    else:
        out.write(_pack_BHHHIQ8sLQB(81, stock_locate, tracking_number, timestamp >> 32, timestamp & 0xFFFFFFFF, shares, stock, cross_price, match_number, cross_type))


def write_broken_trade(
    out: BytesWriter,
    stock_locate: i64,
    tracking_number: i64,
    timestamp: i64,
    match_number: u64,
) -> None:
    if COMPILED:
        if (stock_locate | tracking_number) >> 16 | (timestamp) >> 48:
            raise OverflowError("a number does not fit its field")
        write_u64_be(out, u64(66) << 56 | u64(stock_locate) << 40 | u64(tracking_number) << 24 | u64(timestamp) >> 24)
        write_u64_be(out, (u64(timestamp) & 0xffffff) << 40 | match_number >> 24)
        write_u16_be(out, u16((match_number & 0xffffff) >> 8))
        out.append(u8((match_number & 0xff)))
    else:
        out.write(_pack_BHHHIQ(66, stock_locate, tracking_number, timestamp >> 32, timestamp & 0xFFFFFFFF, match_number))


def write_noii(
    out: BytesWriter,
    stock_locate: i64,
    tracking_number: i64,
    timestamp: i64,
    paired_shares: u64,
    imbalance_shares: u64,
    imbalance_direction: i64,
    stock: bytes,
    far_price: i64,
    near_price: i64,
    current_reference_price: i64,
    cross_type: i64,
    price_variation: i64,
) -> None:
    if len(stock) != 8:
        raise ProtocolError(f"ITCH 5.0 Noii: stock must be 8 bytes, not {len(stock)}")
    if COMPILED:
        if (stock_locate | tracking_number) >> 16 | (timestamp) >> 48 | (imbalance_direction | cross_type | price_variation) >> 8 | (far_price | near_price | current_reference_price) >> 32:
            raise OverflowError("a number does not fit its field")
        write_u64_be(out, u64(73) << 56 | u64(stock_locate) << 40 | u64(tracking_number) << 24 | u64(timestamp) >> 24)
        write_u64_be(out, (u64(timestamp) & 0xffffff) << 40 | paired_shares >> 24)
        write_u64_be(out, (paired_shares & 0xffffff) << 40 | imbalance_shares >> 24)
        write_u64_be(out, (imbalance_shares & 0xffffff) << 40 | u64(imbalance_direction) << 32 | read_u64_be(stock, 0) >> 32)
        write_u64_be(out, (read_u64_be(stock, 0) & 0xffffffff) << 32 | u64(far_price))
        write_u64_be(out, u64(near_price) << 32 | u64(current_reference_price))
        write_u16_be(out, u16(u64(cross_type) << 8 | u64(price_variation)))
    else:
        out.write(_pack_BHHHIQQB8sLLLBB(73, stock_locate, tracking_number, timestamp >> 32, timestamp & 0xFFFFFFFF, paired_shares, imbalance_shares, imbalance_direction, stock, far_price, near_price, current_reference_price, cross_type, price_variation))


def write_retail_price_improvement(
    out: BytesWriter,
    stock_locate: i64,
    tracking_number: i64,
    timestamp: i64,
    stock: bytes,
    interest_flag: i64,
) -> None:
    if len(stock) != 8:
        raise ProtocolError(f"ITCH 5.0 RetailPriceImprovement: stock must be 8 bytes, not {len(stock)}")
    if COMPILED:
        if (stock_locate | tracking_number) >> 16 | (timestamp) >> 48 | (interest_flag) >> 8:
            raise OverflowError("a number does not fit its field")
        write_u64_be(out, u64(78) << 56 | u64(stock_locate) << 40 | u64(tracking_number) << 24 | u64(timestamp) >> 24)
        write_u64_be(out, (u64(timestamp) & 0xffffff) << 40 | read_u64_be(stock, 0) >> 24)
        write_u32_be(out, u32((read_u64_be(stock, 0) & 0xffffff) << 8 | u64(interest_flag)))
    else:
        out.write(_pack_BHHHI8sB(78, stock_locate, tracking_number, timestamp >> 32, timestamp & 0xFFFFFFFF, stock, interest_flag))


def write_direct_listing(
    out: BytesWriter,
    stock_locate: i64,
    tracking_number: i64,
    timestamp: i64,
    stock: bytes,
    open_eligibility: i64,
    minimum_allowable_price: i64,
    maximum_allowable_price: i64,
    near_execution_price: i64,
    near_execution_time: u64,
    lower_collar: i64,
    upper_collar: i64,
) -> None:
    if len(stock) != 8:
        raise ProtocolError(f"ITCH 5.0 DirectListing: stock must be 8 bytes, not {len(stock)}")
    if COMPILED:
        if (stock_locate | tracking_number) >> 16 | (timestamp) >> 48 | (open_eligibility) >> 8 | (minimum_allowable_price | maximum_allowable_price | near_execution_price | lower_collar | upper_collar) >> 32:
            raise OverflowError("a number does not fit its field")
        write_u64_be(out, u64(79) << 56 | u64(stock_locate) << 40 | u64(tracking_number) << 24 | u64(timestamp) >> 24)
        write_u64_be(out, (u64(timestamp) & 0xffffff) << 40 | read_u64_be(stock, 0) >> 24)
        write_u64_be(out, (read_u64_be(stock, 0) & 0xffffff) << 40 | u64(open_eligibility) << 32 | u64(minimum_allowable_price))
        write_u64_be(out, u64(maximum_allowable_price) << 32 | u64(near_execution_price))
        write_u64_be(out, near_execution_time)
        write_u64_be(out, u64(lower_collar) << 32 | u64(upper_collar))
    else:
        out.write(_pack_BHHHI8sBLLLQLL(79, stock_locate, tracking_number, timestamp >> 32, timestamp & 0xFFFFFFFF, stock, open_eligibility, minimum_allowable_price, maximum_allowable_price, near_execution_price, near_execution_time, lower_collar, upper_collar))
