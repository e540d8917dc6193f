"""ITTO 4.0. Written by `python -m bellcross.protocol.generate`: do not edit.

A class reads the message at `data[start : start + length]` in place, and so keeps all of `data`.
`write_*` appends a message to `out`. A one-letter code is an int, text of 14 bytes a Token, and
other text bytes of the field's exact length. `*_word` is text as an integer. An optional last
letter is -1 when absent. `options` is an appendage without its length; where it is optional,
no bytes leave the length off too. `*_SIZE` leaves out what is optional or variable.
"""

# fmt: off
# ruff: noqa: E501, I001, RUF100, RUF046, UP018, UP034
from struct import Struct
from typing import Final
from librt.strings import BytesWriter, read_u16_be, read_u32_be, read_u64_be, write_u16_be, write_u32_be, write_u64_be
from mypy_extensions import i64, u16, u32, u64, u8
from ..errors import ProtocolError
from ..words import COMPILED

SYSTEM_EVENT: Final = 83  # S
SYSTEM_EVENT_SIZE: Final = 10
OPTION_DIRECTORY: Final = 82  # R
OPTION_DIRECTORY_SIZE: Final = 44
TRADING_ACTION: Final = 72  # H
TRADING_ACTION_SIZE: Final = 14
OPTION_OPEN: Final = 79  # O
OPTION_OPEN_SIZE: Final = 14
ADD_ORDER_SHORT: Final = 97  # a
ADD_ORDER_SHORT_SIZE: Final = 26
ADD_ORDER_LONG: Final = 65  # A
ADD_ORDER_LONG_SIZE: Final = 30
ADD_QUOTE_SHORT: Final = 106  # j
ADD_QUOTE_SHORT_SIZE: Final = 37
ADD_QUOTE_LONG: Final = 74  # J
ADD_QUOTE_LONG_SIZE: Final = 45
SINGLE_SIDE_EXECUTED: Final = 69  # E
SINGLE_SIDE_EXECUTED_SIZE: Final = 29
SINGLE_SIDE_EXECUTED_WITH_PRICE: Final = 67  # C
SINGLE_SIDE_EXECUTED_WITH_PRICE_SIZE: Final = 34
ORDER_CANCEL: Final = 88  # X
ORDER_CANCEL_SIZE: Final = 21
SINGLE_SIDE_REPLACE_SHORT: Final = 117  # u
SINGLE_SIDE_REPLACE_SHORT_SIZE: Final = 29
SINGLE_SIDE_REPLACE_LONG: Final = 85  # U
SINGLE_SIDE_REPLACE_LONG_SIZE: Final = 33
SINGLE_SIDE_DELETE: Final = 68  # D
SINGLE_SIDE_DELETE_SIZE: Final = 17
SINGLE_SIDE_UPDATE: Final = 71  # G
SINGLE_SIDE_UPDATE_SIZE: Final = 26
QUOTE_REPLACE_SHORT: Final = 107  # k
QUOTE_REPLACE_SHORT_SIZE: Final = 49
QUOTE_REPLACE_LONG: Final = 75  # K
QUOTE_REPLACE_LONG_SIZE: Final = 57
QUOTE_DELETE: Final = 89  # Y
QUOTE_DELETE_SIZE: Final = 25
TRADE: Final = 80  # P
TRADE_SIZE: Final = 30
CROSS_TRADE: Final = 81  # Q
CROSS_TRADE_SIZE: Final = 30
BROKEN_TRADE: Final = 66  # B
BROKEN_TRADE_SIZE: Final = 17
NOII: Final = 73  # I
NOII_SIZE: Final = 35

_pack_BHHIB: Final = Struct(">BHHIB").pack
_pack_BHHIBLLLLL: Final = Struct(">BHHIBLLLLL").pack
_pack_BHHIL6sBBBLBB13sBBB: Final = Struct(">BHHIL6sBBBLBB13sBBB").pack
_pack_BHHILB: Final = Struct(">BHHILB").pack
_pack_BHHILBLBLLLB3s: Final = Struct(">BHHILBLBLLLB3s").pack
_pack_BHHILL: Final = Struct(">BHHILL").pack
_pack_BHHILLLBLL: Final = Struct(">BHHILLLBLL").pack
_pack_BHHIQ: Final = Struct(">BHHIQ").pack
_pack_BHHIQBLHH: Final = Struct(">BHHIQBLHH").pack
_pack_BHHIQBLL: Final = Struct(">BHHIQBLL").pack
_pack_BHHIQBLLL: Final = Struct(">BHHIQBLLL").pack
_pack_BHHIQL: Final = Struct(">BHHIQL").pack
_pack_BHHIQLLBLL: Final = Struct(">BHHIQLLBLL").pack
_pack_BHHIQLLL: Final = Struct(">BHHIQLLL").pack
_pack_BHHIQQ: Final = Struct(">BHHIQQ").pack
_pack_BHHIQQHH: Final = Struct(">BHHIQQHH").pack
_pack_BHHIQQLHHHH: Final = Struct(">BHHIQQLHHHH").pack
_pack_BHHIQQLL: Final = Struct(">BHHIQQLL").pack
_pack_BHHIQQLLLLL: Final = Struct(">BHHIQQLLLLL").pack
_pack_BHHIQQQQHHHH: Final = Struct(">BHHIQQQQHHHH").pack
_pack_BHHIQQQQLLLL: Final = Struct(">BHHIQQQQLLLL").pack


def write_system_event(
    out: BytesWriter,
    tracking_number: i64,
    timestamp: i64,
    event_code: i64,
) -> None:
    if COMPILED:
        if (tracking_number) >> 16 | (timestamp) >> 48 | (event_code) >> 8:
            raise OverflowError("a number does not fit its field")
        write_u64_be(out, u64(83) << 56 | u64(tracking_number) << 40 | u64(timestamp) >> 8)
        write_u16_be(out, u16((u64(timestamp) & 0xff) << 8 | u64(event_code)))
    else:
        out.write(_pack_BHHIB(83, tracking_number, timestamp >> 32, timestamp & 0xFFFFFFFF, event_code))


def write_option_directory(
    out: BytesWriter,
    tracking_number: i64,
    timestamp: i64,
    option_id: i64,
    security_symbol: bytes,
    expiration_year: i64,
    expiration_month: i64,
    expiration_day: i64,
    strike_price: i64,
    option_type: i64,
    source: i64,
    underlying_symbol: bytes,
    closing_type: i64,
    tradable: i64,
    mpv: i64,
) -> None:
    if len(security_symbol) != 6:
        raise ProtocolError(f"ITTO 4.0 OptionDirectory: security_symbol must be 6 bytes, not {len(security_symbol)}")
    if len(underlying_symbol) != 13:
        raise ProtocolError(f"ITTO 4.0 OptionDirectory: underlying_symbol must be 13 bytes, not {len(underlying_symbol)}")
    if COMPILED:
        if (tracking_number) >> 16 | (timestamp) >> 48 | (option_id | strike_price) >> 32 | (expiration_year | expiration_month | expiration_day | option_type | source | closing_type | tradable | mpv) >> 8:
            raise OverflowError("a number does not fit its field")
        write_u64_be(out, u64(82) << 56 | u64(tracking_number) << 40 | u64(timestamp) >> 8)
        write_u64_be(out, (u64(timestamp) & 0xff) << 56 | u64(option_id) << 24 | u64(read_u32_be(security_symbol, 0)) >> 8)
        write_u64_be(out, (u64(read_u32_be(security_symbol, 0)) & 0xff) << 56 | u64(read_u16_be(security_symbol, 4)) << 40 | u64(expiration_year) << 32 | u64(expiration_month) << 24 | u64(expiration_day) << 16 | u64(strike_price) >> 16)
        write_u64_be(out, (u64(strike_price) & 0xffff) << 48 | u64(option_type) << 40 | u64(source) << 32 | read_u64_be(underlying_symbol, 0) >> 32)
        write_u64_be(out, (read_u64_be(underlying_symbol, 0) & 0xffffffff) << 32 | u64(read_u32_be(underlying_symbol, 8)))
        write_u32_be(out, u32(u64(underlying_symbol[12]) << 24 | u64(closing_type) << 16 | u64(tradable) << 8 | u64(mpv)))
    else:
        out.write(_pack_BHHIL6sBBBLBB13sBBB(82, tracking_number, timestamp >> 32, timestamp & 0xFFFFFFFF, option_id, security_symbol, expiration_year, expiration_month, expiration_day, strike_price, option_type, source, underlying_symbol, closing_type, tradable, mpv))


def write_trading_action(
    out: BytesWriter,
    tracking_number: i64,
    timestamp: i64,
    option_id: i64,
    state: i64,
) -> None:
    if COMPILED:
        if (tracking_number) >> 16 | (timestamp) >> 48 | (option_id) >> 32 | (state) >> 8:
            raise OverflowError("a number does not fit its field")
        write_u64_be(out, u64(72) << 56 | u64(tracking_number) << 40 | u64(timestamp) >> 8)
        write_u32_be(out, u32((u64(timestamp) & 0xff) << 24 | u64(option_id) >> 8))
        write_u16_be(out, u16((u64(option_id) & 0xff) << 8 | u64(state)))
    else:
        out.write(_pack_BHHILB(72, tracking_number, timestamp >> 32, timestamp & 0xFFFFFFFF, option_id, state))


def write_option_open(
    out: BytesWriter,
    tracking_number: i64,
    timestamp: i64,
    option_id: i64,
    open_state: i64,
) -> None:
    if COMPILED:
        if (tracking_number) >> 16 | (timestamp) >> 48 | (option_id) >> 32 | (open_state) >> 8:
            raise OverflowError("a number does not fit its field")
        write_u64_be(out, u64(79) << 56 | u64(tracking_number) << 40 | u64(timestamp) >> 8)
        write_u32_be(out, u32((u64(timestamp) & 0xff) << 24 | u64(option_id) >> 8))
        write_u16_be(out, u16((u64(option_id) & 0xff) << 8 | u64(open_state)))
    else:
        out.write(_pack_BHHILB(79, tracking_number, timestamp >> 32, timestamp & 0xFFFFFFFF, option_id, open_state))


def write_add_order_short(
    out: BytesWriter,
    tracking_number: i64,
    timestamp: i64,
    reference: u64,
    side: i64,
    option_id: i64,
    price: i64,
    volume: i64,
) -> None:
    if COMPILED:
        if (tracking_number | price | volume) >> 16 | (timestamp) >> 48 | (side) >> 8 | (option_id) >> 32:
            raise OverflowError("a number does not fit its field")
        write_u64_be(out, u64(97) << 56 | u64(tracking_number) << 40 | u64(timestamp) >> 8)
        write_u64_be(out, (u64(timestamp) & 0xff) << 56 | reference >> 8)
        write_u64_be(out, (reference & 0xff) << 56 | u64(side) << 48 | u64(option_id) << 16 | u64(price))
        write_u16_be(out, u16(u64(volume)))
    else:
        out.write(_pack_BHHIQBLHH(97, tracking_number, timestamp >> 32, timestamp & 0xFFFFFFFF, reference, side, option_id, price, volume))


def write_add_order_long(
    out: BytesWriter,
    tracking_number: i64,
    timestamp: i64,
    reference: u64,
    side: i64,
    option_id: i64,
    price: i64,
    volume: i64,
) -> None:
    if COMPILED:
        if (tracking_number) >> 16 | (timestamp) >> 48 | (side) >> 8 | (option_id | price | volume) >> 32:
            raise OverflowError("a number does not fit its field")
        write_u64_be(out, u64(65) << 56 | u64(tracking_number) << 40 | u64(timestamp) >> 8)
        write_u64_be(out, (u64(timestamp) & 0xff) << 56 | reference >> 8)
        write_u64_be(out, (reference & 0xff) << 56 | u64(side) << 48 | u64(option_id) << 16 | u64(price) >> 16)
        write_u32_be(out, u32((u64(price) & 0xffff) << 16 | u64(volume) >> 16))
        write_u16_be(out, u16((u64(volume) & 0xffff)))
    else:
        out.write(_pack_BHHIQBLLL(65, tracking_number, timestamp >> 32, timestamp & 0xFFFFFFFF, reference, side, option_id, price, volume))


def write_add_quote_short(
    out: BytesWriter,
    tracking_number: i64,
    timestamp: i64,
    bid_reference: u64,
    ask_reference: u64,
    option_id: i64,
    bid_price: i64,
    bid_size: i64,
    ask_price: i64,
    ask_size: i64,
) -> None:
    if COMPILED:
        if (tracking_number | bid_price | bid_size | ask_price | ask_size) >> 16 | (timestamp) >> 48 | (option_id) >> 32:
            raise OverflowError("a number does not fit its field")
        write_u64_be(out, u64(106) << 56 | u64(tracking_number) << 40 | u64(timestamp) >> 8)
        write_u64_be(out, (u64(timestamp) & 0xff) << 56 | bid_reference >> 8)
        write_u64_be(out, (bid_reference & 0xff) << 56 | ask_reference >> 8)
        write_u64_be(out, (ask_reference & 0xff) << 56 | u64(option_id) << 24 | u64(bid_price) << 8 | u64(bid_size) >> 8)
        write_u32_be(out, u32((u64(bid_size) & 0xff) << 24 | u64(ask_price) << 8 | u64(ask_size) >> 8))
        out.append(u8((u64(ask_size) & 0xff)))
    else:
        out.write(_pack_BHHIQQLHHHH(106, tracking_number, timestamp >> 32, timestamp & 0xFFFFFFFF, bid_reference, ask_reference, option_id, bid_price, bid_size, ask_price, ask_size))


def write_add_quote_long(
    out: BytesWriter,
    tracking_number: i64,
    timestamp: i64,
    bid_reference: u64,
    ask_reference: u64,
    option_id: i64,
    bid_price: i64,
    bid_size: i64,
    ask_price: i64,
    ask_size: i64,
) -> None:
    if COMPILED:
        if (tracking_number) >> 16 | (timestamp) >> 48 | (option_id | bid_price | bid_size | ask_price | ask_size) >> 32:
            raise OverflowError("a number does not fit its field")
        write_u64_be(out, u64(74) << 56 | u64(tracking_number) << 40 | u64(timestamp) >> 8)
        write_u64_be(out, (u64(timestamp) & 0xff) << 56 | bid_reference >> 8)
        write_u64_be(out, (bid_reference & 0xff) << 56 | ask_reference >> 8)
        write_u64_be(out, (ask_reference & 0xff) << 56 | u64(option_id) << 24 | u64(bid_price) >> 8)
        write_u64_be(out, (u64(bid_price) & 0xff) << 56 | u64(bid_size) << 24 | u64(ask_price) >> 8)
        write_u32_be(out, u32((u64(ask_price) & 0xff) << 24 | u64(ask_size) >> 8))
        out.append(u8((u64(ask_size) & 0xff)))
    else:
        out.write(_pack_BHHIQQLLLLL(74, tracking_number, timestamp >> 32, timestamp & 0xFFFFFFFF, bid_reference, ask_reference, option_id, bid_price, bid_size, ask_price, ask_size))


def write_single_side_executed(
    out: BytesWriter,
    tracking_number: i64,
    timestamp: i64,
    reference: u64,
    executed_contracts: i64,
    cross_number: i64,
    match_number: i64,
) -> None:
    if COMPILED:
        if (tracking_number) >> 16 | (timestamp) >> 48 | (executed_contracts | cross_number | match_number) >> 32:
            raise OverflowError("a number does not fit its field")
        write_u64_be(out, u64(69) << 56 | u64(tracking_number) << 40 | u64(timestamp) >> 8)
        write_u64_be(out, (u64(timestamp) & 0xff) << 56 | reference >> 8)
        write_u64_be(out, (reference & 0xff) << 56 | u64(executed_contracts) << 24 | u64(cross_number) >> 8)
        write_u32_be(out, u32((u64(cross_number) & 0xff) << 24 | u64(match_number) >> 8))
        out.append(u8((u64(match_number) & 0xff)))
    else:
        out.write(_pack_BHHIQLLL(69, tracking_number, timestamp >> 32, timestamp & 0xFFFFFFFF, reference, executed_contracts, cross_number, match_number))


def write_single_side_executed_with_price(
    out: BytesWriter,
    tracking_number: i64,
    timestamp: i64,
    reference: u64,
    cross_number: i64,
    match_number: i64,
    printable: i64,
    price: i64,
    volume: i64,
) -> None:
    if COMPILED:
        if (tracking_number) >> 16 | (timestamp) >> 48 | (cross_number | match_number | price | volume) >> 32 | (printable) >> 8:
            raise OverflowError("a number does not fit its field")
        write_u64_be(out, u64(67) << 56 | u64(tracking_number) << 40 | u64(timestamp) >> 8)
        write_u64_be(out, (u64(timestamp) & 0xff) << 56 | reference >> 8)
        write_u64_be(out, (reference & 0xff) << 56 | u64(cross_number) << 24 | u64(match_number) >> 8)
        write_u64_be(out, (u64(match_number) & 0xff) << 56 | u64(printable) << 48 | u64(price) << 16 | u64(volume) >> 16)
        write_u16_be(out, u16((u64(volume) & 0xffff)))
    else:
        out.write(_pack_BHHIQLLBLL(67, tracking_number, timestamp >> 32, timestamp & 0xFFFFFFFF, reference, cross_number, match_number, printable, price, volume))


def write_order_cancel(
    out: BytesWriter,
    tracking_number: i64,
    timestamp: i64,
    reference: u64,
    cancelled_contracts: i64,
) -> None:
    if COMPILED:
        if (tracking_number) >> 16 | (timestamp) >> 48 | (cancelled_contracts) >> 32:
            raise OverflowError("a number does not fit its field")
        write_u64_be(out, u64(88) << 56 | u64(tracking_number) << 40 | u64(timestamp) >> 8)
        write_u64_be(out, (u64(timestamp) & 0xff) << 56 | reference >> 8)
        write_u32_be(out, u32((reference & 0xff) << 24 | u64(cancelled_contracts) >> 8))
        out.append(u8((u64(cancelled_contracts) & 0xff)))
    else:
        out.write(_pack_BHHIQL(88, tracking_number, timestamp >> 32, timestamp & 0xFFFFFFFF, reference, cancelled_contracts))


def write_single_side_replace_short(
    out: BytesWriter,
    tracking_number: i64,
    timestamp: i64,
    original_reference: u64,
    new_reference: u64,
    price: i64,
    volume: i64,
) -> None:
    if COMPILED:
        if (tracking_number | price | volume) >> 16 | (timestamp) >> 48:
            raise OverflowError("a number does not fit its field")
        write_u64_be(out, u64(117) << 56 | u64(tracking_number) << 40 | u64(timestamp) >> 8)
        write_u64_be(out, (u64(timestamp) & 0xff) << 56 | original_reference >> 8)
        write_u64_be(out, (original_reference & 0xff) << 56 | new_reference >> 8)
        write_u32_be(out, u32((new_reference & 0xff) << 24 | u64(price) << 8 | u64(volume) >> 8))
        out.append(u8((u64(volume) & 0xff)))
    else:
        out.write(_pack_BHHIQQHH(117, tracking_number, timestamp >> 32, timestamp & 0xFFFFFFFF, original_reference, new_reference, price, volume))


def write_single_side_replace_long(
    out: BytesWriter,
    tracking_number: i64,
    timestamp: i64,
    original_reference: u64,
    new_reference: u64,
    price: i64,
    volume: i64,
) -> None:
    if COMPILED:
        if (tracking_number) >> 16 | (timestamp) >> 48 | (price | volume) >> 32:
            raise OverflowError("a number does not fit its field")
        write_u64_be(out, u64(85) << 56 | u64(tracking_number) << 40 | u64(timestamp) >> 8)
        write_u64_be(out, (u64(timestamp) & 0xff) << 56 | original_reference >> 8)
        write_u64_be(out, (original_reference & 0xff) << 56 | new_reference >> 8)
        write_u64_be(out, (new_reference & 0xff) << 56 | u64(price) << 24 | u64(volume) >> 8)
        out.append(u8((u64(volume) & 0xff)))
    else:
        out.write(_pack_BHHIQQLL(85, tracking_number, timestamp >> 32, timestamp & 0xFFFFFFFF, original_reference, new_reference, price, volume))


def write_single_side_delete(
    out: BytesWriter,
    tracking_number: i64,
    timestamp: i64,
    reference: u64,
) -> None:
    if COMPILED:
        if (tracking_number) >> 16 | (timestamp) >> 48:
            raise OverflowError("a number does not fit its field")
        write_u64_be(out, u64(68) << 56 | u64(tracking_number) << 40 | u64(timestamp) >> 8)
        write_u64_be(out, (u64(timestamp) & 0xff) << 56 | reference >> 8)
        out.append(u8((reference & 0xff)))
    else:
        out.write(_pack_BHHIQ(68, tracking_number, timestamp >> 32, timestamp & 0xFFFFFFFF, reference))


def write_single_side_update(
    out: BytesWriter,
    tracking_number: i64,
    timestamp: i64,
    reference: u64,
    change_reason: i64,
    price: i64,
    volume: i64,
) -> None:
    if COMPILED:
        if (tracking_number) >> 16 | (timestamp) >> 48 | (change_reason) >> 8 | (price | volume) >> 32:
            raise OverflowError("a number does not fit its field")
        write_u64_be(out, u64(71) << 56 | u64(tracking_number) << 40 | u64(timestamp) >> 8)
        write_u64_be(out, (u64(timestamp) & 0xff) << 56 | reference >> 8)
        write_u64_be(out, (reference & 0xff) << 56 | u64(change_reason) << 48 | u64(price) << 16 | u64(volume) >> 16)
        write_u16_be(out, u16((u64(volume) & 0xffff)))
    else:
        out.write(_pack_BHHIQBLL(71, tracking_number, timestamp >> 32, timestamp & 0xFFFFFFFF, reference, change_reason, price, volume))


def write_quote_replace_short(
    out: BytesWriter,
    tracking_number: i64,
    timestamp: i64,
    original_bid_reference: u64,
    new_bid_reference: u64,
    original_ask_reference: u64,
    new_ask_reference: u64,
    bid_price: i64,
    bid_size: i64,
    ask_price: i64,
    ask_size: i64,
) -> None:
    if COMPILED:
        if (tracking_number | bid_price | bid_size | ask_price | ask_size) >> 16 | (timestamp) >> 48:
            raise OverflowError("a number does not fit its field")
        write_u64_be(out, u64(107) << 56 | u64(tracking_number) << 40 | u64(timestamp) >> 8)
        write_u64_be(out, (u64(timestamp) & 0xff) << 56 | original_bid_reference >> 8)
        write_u64_be(out, (original_bid_reference & 0xff) << 56 | new_bid_reference >> 8)
        write_u64_be(out, (new_bid_reference & 0xff) << 56 | original_ask_reference >> 8)
        write_u64_be(out, (original_ask_reference & 0xff) << 56 | new_ask_reference >> 8)
        write_u64_be(out, (new_ask_reference & 0xff) << 56 | u64(bid_price) << 40 | u64(bid_size) << 24 | u64(ask_price) << 8 | u64(ask_size) >> 8)
        out.append(u8((u64(ask_size) & 0xff)))
    else:
        out.write(_pack_BHHIQQQQHHHH(107, tracking_number, timestamp >> 32, timestamp & 0xFFFFFFFF, original_bid_reference, new_bid_reference, original_ask_reference, new_ask_reference, bid_price, bid_size, ask_price, ask_size))


def write_quote_replace_long(
    out: BytesWriter,
    tracking_number: i64,
    timestamp: i64,
    original_bid_reference: u64,
    new_bid_reference: u64,
    original_ask_reference: u64,
    new_ask_reference: u64,
    bid_price: i64,
    bid_size: i64,
    ask_price: i64,
    ask_size: i64,
) -> None:
    if COMPILED:
        if (tracking_number) >> 16 | (timestamp) >> 48 | (bid_price | bid_size | ask_price | ask_size) >> 32:
            raise OverflowError("a number does not fit its field")
        write_u64_be(out, u64(75) << 56 | u64(tracking_number) << 40 | u64(timestamp) >> 8)
        write_u64_be(out, (u64(timestamp) & 0xff) << 56 | original_bid_reference >> 8)
        write_u64_be(out, (original_bid_reference & 0xff) << 56 | new_bid_reference >> 8)
        write_u64_be(out, (new_bid_reference & 0xff) << 56 | original_ask_reference >> 8)
        write_u64_be(out, (original_ask_reference & 0xff) << 56 | new_ask_reference >> 8)
        write_u64_be(out, (new_ask_reference & 0xff) << 56 | u64(bid_price) << 24 | u64(bid_size) >> 8)
        write_u64_be(out, (u64(bid_size) & 0xff) << 56 | u64(ask_price) << 24 | u64(ask_size) >> 8)
        out.append(u8((u64(ask_size) & 0xff)))
    else:
        out.write(_pack_BHHIQQQQLLLL(75, tracking_number, timestamp >> 32, timestamp & 0xFFFFFFFF, original_bid_reference, new_bid_reference, original_ask_reference, new_ask_reference, bid_price, bid_size, ask_price, ask_size))


def write_quote_delete(
    out: BytesWriter,
    tracking_number: i64,
    timestamp: i64,
    bid_reference: u64,
    ask_reference: u64,
) -> None:
    if COMPILED:
        if (tracking_number) >> 16 | (timestamp) >> 48:
            raise OverflowError("a number does not fit its field")
        write_u64_be(out, u64(89) << 56 | u64(tracking_number) << 40 | u64(timestamp) >> 8)
        write_u64_be(out, (u64(timestamp) & 0xff) << 56 | bid_reference >> 8)
        write_u64_be(out, (bid_reference & 0xff) << 56 | ask_reference >> 8)
        out.append(u8((ask_reference & 0xff)))
    else:
        out.write(_pack_BHHIQQ(89, tracking_number, timestamp >> 32, timestamp & 0xFFFFFFFF, bid_reference, ask_reference))


def write_trade(
    out: BytesWriter,
    tracking_number: i64,
    timestamp: i64,
    side: i64,
    option_id: i64,
    cross_number: i64,
    match_number: i64,
    price: i64,
    volume: i64,
) -> None:
    if COMPILED:
        if (tracking_number) >> 16 | (timestamp) >> 48 | (side) >> 8 | (option_id | cross_number | match_number | price | volume) >> 32:
            raise OverflowError("a number does not fit its field")
        write_u64_be(out, u64(80) << 56 | u64(tracking_number) << 40 | u64(timestamp) >> 8)
        write_u64_be(out, (u64(timestamp) & 0xff) << 56 | u64(side) << 48 | u64(option_id) << 16 | u64(cross_number) >> 16)
        write_u64_be(out, (u64(cross_number) & 0xffff) << 48 | u64(match_number) << 16 | u64(price) >> 16)
        write_u32_be(out, u32((u64(price) & 0xffff) << 16 | u64(volume) >> 16))
        write_u16_be(out, u16((u64(volume) & 0xffff)))
    else:
        out.write(_pack_BHHIBLLLLL(80, tracking_number, timestamp >> 32, timestamp & 0xFFFFFFFF, side, option_id, cross_number, match_number, price, volume))


def write_cross_trade(
    out: BytesWriter,
    tracking_number: i64,
    timestamp: i64,
    option_id: i64,
    cross_number: i64,
    match_number: i64,
    cross_type: i64,
    price: i64,
    volume: i64,
) -> None:
    if COMPILED:
        if (tracking_number) >> 16 | (timestamp) >> 48 | (option_id | cross_number | match_number | price | volume) >> 32 | (cross_type) >> 8:
            raise OverflowError("a number does not fit its field")
        write_u64_be(out, u64(81) << 56 | u64(tracking_number) << 40 | u64(timestamp) >> 8)
        write_u64_be(out, (u64(timestamp) & 0xff) << 56 | u64(option_id) << 24 | u64(cross_number) >> 8)
        write_u64_be(out, (u64(cross_number) & 0xff) << 56 | u64(match_number) << 24 | u64(cross_type) << 16 | u64(price) >> 16)
        write_u32_be(out, u32((u64(price) & 0xffff) << 16 | u64(volume) >> 16))
        write_u16_be(out, u16((u64(volume) & 0xffff)))
    else:
        out.write(_pack_BHHILLLBLL(81, tracking_number, timestamp >> 32, timestamp & 0xFFFFFFFF, option_id, cross_number, match_number, cross_type, price, volume))


def write_broken_trade(
    out: BytesWriter,
    tracking_number: i64,
    timestamp: i64,
    cross_number: i64,
    match_number: i64,
) -> None:
    if COMPILED:
        if (tracking_number) >> 16 | (timestamp) >> 48 | (cross_number | match_number) >> 32:
            raise OverflowError("a number does not fit its field")
        write_u64_be(out, u64(66) << 56 | u64(tracking_number) << 40 | u64(timestamp) >> 8)
        write_u64_be(out, (u64(timestamp) & 0xff) << 56 | u64(cross_number) << 24 | u64(match_number) >> 8)
        out.append(u8((u64(match_number) & 0xff)))
    else:
        out.write(_pack_BHHILL(66, tracking_number, timestamp >> 32, timestamp & 0xFFFFFFFF, cross_number, match_number))


def write_noii(
    out: BytesWriter,
    tracking_number: i64,
    timestamp: i64,
    auction_id: i64,
    auction_type: i64,
    paired_contracts: i64,
    imbalance_direction: i64,
    option_id: i64,
    imbalance_price: i64,
    imbalance_volume: i64,
    customer_or_firm: i64,
    reserved: bytes,
) -> None:
    if len(reserved) != 3:
        raise ProtocolError(f"ITTO 4.0 Noii: reserved must be 3 bytes, not {len(reserved)}")
    if COMPILED:
        if (tracking_number) >> 16 | (timestamp) >> 48 | (auction_id | paired_contracts | option_id | imbalance_price | imbalance_volume) >> 32 | (auction_type | imbalance_direction | customer_or_firm) >> 8:
            raise OverflowError("a number does not fit its field")
        write_u64_be(out, u64(73) << 56 | u64(tracking_number) << 40 | u64(timestamp) >> 8)
        write_u64_be(out, (u64(timestamp) & 0xff) << 56 | u64(auction_id) << 24 | u64(auction_type) << 16 | u64(paired_contracts) >> 16)
        write_u64_be(out, (u64(paired_contracts) & 0xffff) << 48 | u64(imbalance_direction) << 40 | u64(option_id) << 8 | u64(imbalance_price) >> 24)
        write_u64_be(out, (u64(imbalance_price) & 0xffffff) << 40 | u64(imbalance_volume) << 8 | u64(customer_or_firm))
        write_u16_be(out, u16(u64(read_u16_be(reserved, 0))))
        out.append(u8(u64(reserved[2])))
    else:
        out.write(_pack_BHHILBLBLLLB3s(73, tracking_number, timestamp >> 32, timestamp & 0xFFFFFFFF, auction_id, auction_type, paired_contracts, imbalance_direction, option_id, imbalance_price, imbalance_volume, customer_or_firm, reserved))
