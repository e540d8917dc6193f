"""ITTO 4.0. Written by `python -m bellcross.protocol.generate`: do not edit.

A class reads the message at `data[start : start + length]`, and `write_*` appends one to `out`.
A one-letter code is an int, and text is bytes of the field's exact length. An optional last
letter is -1 when absent. `options` is an appendage without its length; where it is optional,
no bytes leave the length off too. `*_SIZE` leaves out what is optional or variable.
"""

# fmt: off
# ruff: noqa: E501, I001, RUF100
from typing import Final

from librt.strings import BytesWriter, write_u16_be, write_u32_be, write_u64_be

from ..errors import ProtocolError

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


def write_system_event(
    out: BytesWriter,
    tracking_number: int,
    timestamp: int,
    event_code: int,
) -> None:
    out.append(83)
    write_u16_be(out, tracking_number)
    write_u16_be(out, timestamp >> 32)
    write_u32_be(out, timestamp & 0xFFFFFFFF)
    out.append(event_code)


def write_option_directory(
    out: BytesWriter,
    tracking_number: int,
    timestamp: int,
    option_id: int,
    security_symbol: bytes,
    expiration_year: int,
    expiration_month: int,
    expiration_day: int,
    strike_price: int,
    option_type: int,
    source: int,
    underlying_symbol: bytes,
    closing_type: int,
    tradable: int,
    mpv: int,
) -> None:
    if len(security_symbol) != 6:
        raise ProtocolError(f"ITTO 4.0 OptionDirectory: security_symbol must be 6 bytes, not {len(security_symbol)}")
    if len(underlying_symbol) != 13:
        raise ProtocolError(f"ITTO 4.0 OptionDirectory: underlying_symbol must be 13 bytes, not {len(underlying_symbol)}")
    out.append(82)
    write_u16_be(out, tracking_number)
    write_u16_be(out, timestamp >> 32)
    write_u32_be(out, timestamp & 0xFFFFFFFF)
    write_u32_be(out, option_id)
    out.write(security_symbol)
    out.append(expiration_year)
    out.append(expiration_month)
    out.append(expiration_day)
    write_u32_be(out, strike_price)
    out.append(option_type)
    out.append(source)
    out.write(underlying_symbol)
    out.append(closing_type)
    out.append(tradable)
    out.append(mpv)


def write_trading_action(
    out: BytesWriter,
    tracking_number: int,
    timestamp: int,
    option_id: int,
    state: int,
) -> None:
    out.append(72)
    write_u16_be(out, tracking_number)
    write_u16_be(out, timestamp >> 32)
    write_u32_be(out, timestamp & 0xFFFFFFFF)
    write_u32_be(out, option_id)
    out.append(state)


def write_option_open(
    out: BytesWriter,
    tracking_number: int,
    timestamp: int,
    option_id: int,
    open_state: int,
) -> None:
    out.append(79)
    write_u16_be(out, tracking_number)
    write_u16_be(out, timestamp >> 32)
    write_u32_be(out, timestamp & 0xFFFFFFFF)
    write_u32_be(out, option_id)
    out.append(open_state)


def write_add_order_short(
    out: BytesWriter,
    tracking_number: int,
    timestamp: int,
    reference: int,
    side: int,
    option_id: int,
    price: int,
    volume: int,
) -> None:
    out.append(97)
    write_u16_be(out, tracking_number)
    write_u16_be(out, timestamp >> 32)
    write_u32_be(out, timestamp & 0xFFFFFFFF)
    write_u64_be(out, reference)
    out.append(side)
    write_u32_be(out, option_id)
    write_u16_be(out, price)
    write_u16_be(out, volume)


def write_add_order_long(
    out: BytesWriter,
    tracking_number: int,
    timestamp: int,
    reference: int,
    side: int,
    option_id: int,
    price: int,
    volume: int,
) -> None:
    out.append(65)
    write_u16_be(out, tracking_number)
    write_u16_be(out, timestamp >> 32)
    write_u32_be(out, timestamp & 0xFFFFFFFF)
    write_u64_be(out, reference)
    out.append(side)
    write_u32_be(out, option_id)
    write_u32_be(out, price)
    write_u32_be(out, volume)


def write_add_quote_short(
    out: BytesWriter,
    tracking_number: int,
    timestamp: int,
    bid_reference: int,
    ask_reference: int,
    option_id: int,
    bid_price: int,
    bid_size: int,
    ask_price: int,
    ask_size: int,
) -> None:
    out.append(106)
    write_u16_be(out, tracking_number)
    write_u16_be(out, timestamp >> 32)
    write_u32_be(out, timestamp & 0xFFFFFFFF)
    write_u64_be(out, bid_reference)
    write_u64_be(out, ask_reference)
    write_u32_be(out, option_id)
    write_u16_be(out, bid_price)
    write_u16_be(out, bid_size)
    write_u16_be(out, ask_price)
    write_u16_be(out, ask_size)


def write_add_quote_long(
    out: BytesWriter,
    tracking_number: int,
    timestamp: int,
    bid_reference: int,
    ask_reference: int,
    option_id: int,
    bid_price: int,
    bid_size: int,
    ask_price: int,
    ask_size: int,
) -> None:
    out.append(74)
    write_u16_be(out, tracking_number)
    write_u16_be(out, timestamp >> 32)
    write_u32_be(out, timestamp & 0xFFFFFFFF)
    write_u64_be(out, bid_reference)
    write_u64_be(out, ask_reference)
    write_u32_be(out, option_id)
    write_u32_be(out, bid_price)
    write_u32_be(out, bid_size)
    write_u32_be(out, ask_price)
    write_u32_be(out, ask_size)


def write_single_side_executed(
    out: BytesWriter,
    tracking_number: int,
    timestamp: int,
    reference: int,
    executed_contracts: int,
    cross_number: int,
    match_number: int,
) -> None:
    out.append(69)
    write_u16_be(out, tracking_number)
    write_u16_be(out, timestamp >> 32)
    write_u32_be(out, timestamp & 0xFFFFFFFF)
    write_u64_be(out, reference)
    write_u32_be(out, executed_contracts)
    write_u32_be(out, cross_number)
    write_u32_be(out, match_number)


def write_single_side_executed_with_price(
    out: BytesWriter,
    tracking_number: int,
    timestamp: int,
    reference: int,
    cross_number: int,
    match_number: int,
    printable: int,
    price: int,
    volume: int,
) -> None:
    out.append(67)
    write_u16_be(out, tracking_number)
    write_u16_be(out, timestamp >> 32)
    write_u32_be(out, timestamp & 0xFFFFFFFF)
    write_u64_be(out, reference)
    write_u32_be(out, cross_number)
    write_u32_be(out, match_number)
    out.append(printable)
    write_u32_be(out, price)
    write_u32_be(out, volume)


def write_order_cancel(
    out: BytesWriter,
    tracking_number: int,
    timestamp: int,
    reference: int,
    cancelled_contracts: int,
) -> None:
    out.append(88)
    write_u16_be(out, tracking_number)
    write_u16_be(out, timestamp >> 32)
    write_u32_be(out, timestamp & 0xFFFFFFFF)
    write_u64_be(out, reference)
    write_u32_be(out, cancelled_contracts)


def write_single_side_replace_short(
    out: BytesWriter,
    tracking_number: int,
    timestamp: int,
    original_reference: int,
    new_reference: int,
    price: int,
    volume: int,
) -> None:
    out.append(117)
    write_u16_be(out, tracking_number)
    write_u16_be(out, timestamp >> 32)
    write_u32_be(out, timestamp & 0xFFFFFFFF)
    write_u64_be(out, original_reference)
    write_u64_be(out, new_reference)
    write_u16_be(out, price)
    write_u16_be(out, volume)


def write_single_side_replace_long(
    out: BytesWriter,
    tracking_number: int,
    timestamp: int,
    original_reference: int,
    new_reference: int,
    price: int,
    volume: int,
) -> None:
    out.append(85)
    write_u16_be(out, tracking_number)
    write_u16_be(out, timestamp >> 32)
    write_u32_be(out, timestamp & 0xFFFFFFFF)
    write_u64_be(out, original_reference)
    write_u64_be(out, new_reference)
    write_u32_be(out, price)
    write_u32_be(out, volume)


def write_single_side_delete(
    out: BytesWriter,
    tracking_number: int,
    timestamp: int,
    reference: int,
) -> None:
    out.append(68)
    write_u16_be(out, tracking_number)
    write_u16_be(out, timestamp >> 32)
    write_u32_be(out, timestamp & 0xFFFFFFFF)
    write_u64_be(out, reference)


def write_single_side_update(
    out: BytesWriter,
    tracking_number: int,
    timestamp: int,
    reference: int,
    change_reason: int,
    price: int,
    volume: int,
) -> None:
    out.append(71)
    write_u16_be(out, tracking_number)
    write_u16_be(out, timestamp >> 32)
    write_u32_be(out, timestamp & 0xFFFFFFFF)
    write_u64_be(out, reference)
    out.append(change_reason)
    write_u32_be(out, price)
    write_u32_be(out, volume)


def write_quote_replace_short(
    out: BytesWriter,
    tracking_number: int,
    timestamp: int,
    original_bid_reference: int,
    new_bid_reference: int,
    original_ask_reference: int,
    new_ask_reference: int,
    bid_price: int,
    bid_size: int,
    ask_price: int,
    ask_size: int,
) -> None:
    out.append(107)
    write_u16_be(out, tracking_number)
    write_u16_be(out, timestamp >> 32)
    write_u32_be(out, timestamp & 0xFFFFFFFF)
    write_u64_be(out, original_bid_reference)
    write_u64_be(out, new_bid_reference)
    write_u64_be(out, original_ask_reference)
    write_u64_be(out, new_ask_reference)
    write_u16_be(out, bid_price)
    write_u16_be(out, bid_size)
    write_u16_be(out, ask_price)
    write_u16_be(out, ask_size)


def write_quote_replace_long(
    out: BytesWriter,
    tracking_number: int,
    timestamp: int,
    original_bid_reference: int,
    new_bid_reference: int,
    original_ask_reference: int,
    new_ask_reference: int,
    bid_price: int,
    bid_size: int,
    ask_price: int,
    ask_size: int,
) -> None:
    out.append(75)
    write_u16_be(out, tracking_number)
    write_u16_be(out, timestamp >> 32)
    write_u32_be(out, timestamp & 0xFFFFFFFF)
    write_u64_be(out, original_bid_reference)
    write_u64_be(out, new_bid_reference)
    write_u64_be(out, original_ask_reference)
    write_u64_be(out, new_ask_reference)
    write_u32_be(out, bid_price)
    write_u32_be(out, bid_size)
    write_u32_be(out, ask_price)
    write_u32_be(out, ask_size)


def write_quote_delete(
    out: BytesWriter,
    tracking_number: int,
    timestamp: int,
    bid_reference: int,
    ask_reference: int,
) -> None:
    out.append(89)
    write_u16_be(out, tracking_number)
    write_u16_be(out, timestamp >> 32)
    write_u32_be(out, timestamp & 0xFFFFFFFF)
    write_u64_be(out, bid_reference)
    write_u64_be(out, ask_reference)


def write_trade(
    out: BytesWriter,
    tracking_number: int,
    timestamp: int,
    side: int,
    option_id: int,
    cross_number: int,
    match_number: int,
    price: int,
    volume: int,
) -> None:
    out.append(80)
    write_u16_be(out, tracking_number)
    write_u16_be(out, timestamp >> 32)
    write_u32_be(out, timestamp & 0xFFFFFFFF)
    out.append(side)
    write_u32_be(out, option_id)
    write_u32_be(out, cross_number)
    write_u32_be(out, match_number)
    write_u32_be(out, price)
    write_u32_be(out, volume)


def write_cross_trade(
    out: BytesWriter,
    tracking_number: int,
    timestamp: int,
    option_id: int,
    cross_number: int,
    match_number: int,
    cross_type: int,
    price: int,
    volume: int,
) -> None:
    out.append(81)
    write_u16_be(out, tracking_number)
    write_u16_be(out, timestamp >> 32)
    write_u32_be(out, timestamp & 0xFFFFFFFF)
    write_u32_be(out, option_id)
    write_u32_be(out, cross_number)
    write_u32_be(out, match_number)
    out.append(cross_type)
    write_u32_be(out, price)
    write_u32_be(out, volume)


def write_broken_trade(
    out: BytesWriter,
    tracking_number: int,
    timestamp: int,
    cross_number: int,
    match_number: int,
) -> None:
    out.append(66)
    write_u16_be(out, tracking_number)
    write_u16_be(out, timestamp >> 32)
    write_u32_be(out, timestamp & 0xFFFFFFFF)
    write_u32_be(out, cross_number)
    write_u32_be(out, match_number)


def write_noii(
    out: BytesWriter,
    tracking_number: int,
    timestamp: int,
    auction_id: int,
    auction_type: int,
    paired_contracts: int,
    imbalance_direction: int,
    option_id: int,
    imbalance_price: int,
    imbalance_volume: int,
    customer_or_firm: int,
    reserved: bytes,
) -> None:
    if len(reserved) != 3:
        raise ProtocolError(f"ITTO 4.0 Noii: reserved must be 3 bytes, not {len(reserved)}")
    out.append(73)
    write_u16_be(out, tracking_number)
    write_u16_be(out, timestamp >> 32)
    write_u32_be(out, timestamp & 0xFFFFFFFF)
    write_u32_be(out, auction_id)
    out.append(auction_type)
    write_u32_be(out, paired_contracts)
    out.append(imbalance_direction)
    write_u32_be(out, option_id)
    write_u32_be(out, imbalance_price)
    write_u32_be(out, imbalance_volume)
    out.append(customer_or_firm)
    out.write(reserved)
