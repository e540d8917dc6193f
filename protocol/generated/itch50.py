"""ITCH 5.0. Written by `python -m bellcross.protocol.generate`: do not edit.

A class reads the message at `data[start : start + length]`, and `write_*` appends one to `out`.
A one-letter code is an int, and text is bytes of the field's exact length. An optional last
letter is -1 when absent. `options` is an appendage without its length; where it is optional,
no bytes leave the length off too. `*_SIZE` leaves out what is optional or variable.
"""

# fmt: off
# ruff: noqa: E501, I001, RUF100
from typing import Final, final

from librt.strings import BytesWriter, read_u16_be, read_u32_be, read_u64_be, write_u16_be, write_u32_be, write_u64_be
from mypy_extensions import mypyc_attr

from ..errors import ProtocolError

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


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class SystemEvent:
    def __init__(self, data: bytes, start: int, length: int) -> None:
        if length != 12:
            raise ProtocolError(f"ITCH 5.0 SystemEvent must be 12 bytes, not {length}")
        self.stock_locate: int = int(read_u16_be(data, start + 1))
        self.tracking_number: int = int(read_u16_be(data, start + 3))
        self.timestamp: int = int(read_u16_be(data, start + 5)) << 32 | int(read_u32_be(data, start + 7))
        self.event_code: int = data[start + 11]


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class StockDirectory:
    def __init__(self, data: bytes, start: int, length: int) -> None:
        if length != 39:
            raise ProtocolError(f"ITCH 5.0 StockDirectory must be 39 bytes, not {length}")
        self.stock_locate: int = int(read_u16_be(data, start + 1))
        self.tracking_number: int = int(read_u16_be(data, start + 3))
        self.timestamp: int = int(read_u16_be(data, start + 5)) << 32 | int(read_u32_be(data, start + 7))
        self.stock: bytes = data[start + 11 : start + 19]
        self.market_category: int = data[start + 19]
        self.financial_status: int = data[start + 20]
        self.round_lot_size: int = int(read_u32_be(data, start + 21))
        self.round_lots_only: int = data[start + 25]
        self.issue_classification: int = data[start + 26]
        self.issue_sub_type: bytes = data[start + 27 : start + 29]
        self.authenticity: int = data[start + 29]
        self.short_sale_threshold: int = data[start + 30]
        self.ipo_flag: int = data[start + 31]
        self.luld_tier: int = data[start + 32]
        self.etp_flag: int = data[start + 33]
        self.etp_leverage_factor: int = int(read_u32_be(data, start + 34))
        self.inverse_indicator: int = data[start + 38]


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class StockTradingAction:
    def __init__(self, data: bytes, start: int, length: int) -> None:
        if length != 25:
            raise ProtocolError(f"ITCH 5.0 StockTradingAction must be 25 bytes, not {length}")
        self.stock_locate: int = int(read_u16_be(data, start + 1))
        self.tracking_number: int = int(read_u16_be(data, start + 3))
        self.timestamp: int = int(read_u16_be(data, start + 5)) << 32 | int(read_u32_be(data, start + 7))
        self.stock: bytes = data[start + 11 : start + 19]
        self.trading_state: int = data[start + 19]
        self.reserved: int = data[start + 20]
        self.reason: bytes = data[start + 21 : start + 25]


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class AddOrder:
    def __init__(self, data: bytes, start: int, length: int) -> None:
        if length != 36:
            raise ProtocolError(f"ITCH 5.0 AddOrder must be 36 bytes, not {length}")
        self.stock_locate: int = int(read_u16_be(data, start + 1))
        self.tracking_number: int = int(read_u16_be(data, start + 3))
        self.timestamp: int = int(read_u16_be(data, start + 5)) << 32 | int(read_u32_be(data, start + 7))
        self.order_reference: int = int(read_u64_be(data, start + 11))
        self.side: int = data[start + 19]
        self.shares: int = int(read_u32_be(data, start + 20))
        self.stock: bytes = data[start + 24 : start + 32]
        self.price: int = int(read_u32_be(data, start + 32))


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class AddOrderWithAttribution:
    def __init__(self, data: bytes, start: int, length: int) -> None:
        if length != 40:
            raise ProtocolError(f"ITCH 5.0 AddOrderWithAttribution must be 40 bytes, not {length}")
        self.stock_locate: int = int(read_u16_be(data, start + 1))
        self.tracking_number: int = int(read_u16_be(data, start + 3))
        self.timestamp: int = int(read_u16_be(data, start + 5)) << 32 | int(read_u32_be(data, start + 7))
        self.order_reference: int = int(read_u64_be(data, start + 11))
        self.side: int = data[start + 19]
        self.shares: int = int(read_u32_be(data, start + 20))
        self.stock: bytes = data[start + 24 : start + 32]
        self.price: int = int(read_u32_be(data, start + 32))
        self.attribution: bytes = data[start + 36 : start + 40]


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class OrderExecuted:
    def __init__(self, data: bytes, start: int, length: int) -> None:
        if length != 31:
            raise ProtocolError(f"ITCH 5.0 OrderExecuted must be 31 bytes, not {length}")
        self.stock_locate: int = int(read_u16_be(data, start + 1))
        self.tracking_number: int = int(read_u16_be(data, start + 3))
        self.timestamp: int = int(read_u16_be(data, start + 5)) << 32 | int(read_u32_be(data, start + 7))
        self.order_reference: int = int(read_u64_be(data, start + 11))
        self.executed_shares: int = int(read_u32_be(data, start + 19))
        self.match_number: int = int(read_u64_be(data, start + 23))


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class OrderExecutedWithPrice:
    def __init__(self, data: bytes, start: int, length: int) -> None:
        if length != 36:
            raise ProtocolError(f"ITCH 5.0 OrderExecutedWithPrice must be 36 bytes, not {length}")
        self.stock_locate: int = int(read_u16_be(data, start + 1))
        self.tracking_number: int = int(read_u16_be(data, start + 3))
        self.timestamp: int = int(read_u16_be(data, start + 5)) << 32 | int(read_u32_be(data, start + 7))
        self.order_reference: int = int(read_u64_be(data, start + 11))
        self.executed_shares: int = int(read_u32_be(data, start + 19))
        self.match_number: int = int(read_u64_be(data, start + 23))
        self.printable: int = data[start + 31]
        self.execution_price: int = int(read_u32_be(data, start + 32))


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class OrderCancel:
    def __init__(self, data: bytes, start: int, length: int) -> None:
        if length != 23:
            raise ProtocolError(f"ITCH 5.0 OrderCancel must be 23 bytes, not {length}")
        self.stock_locate: int = int(read_u16_be(data, start + 1))
        self.tracking_number: int = int(read_u16_be(data, start + 3))
        self.timestamp: int = int(read_u16_be(data, start + 5)) << 32 | int(read_u32_be(data, start + 7))
        self.order_reference: int = int(read_u64_be(data, start + 11))
        self.canceled_shares: int = int(read_u32_be(data, start + 19))


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class OrderDelete:
    def __init__(self, data: bytes, start: int, length: int) -> None:
        if length != 19:
            raise ProtocolError(f"ITCH 5.0 OrderDelete must be 19 bytes, not {length}")
        self.stock_locate: int = int(read_u16_be(data, start + 1))
        self.tracking_number: int = int(read_u16_be(data, start + 3))
        self.timestamp: int = int(read_u16_be(data, start + 5)) << 32 | int(read_u32_be(data, start + 7))
        self.order_reference: int = int(read_u64_be(data, start + 11))


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class OrderReplace:
    def __init__(self, data: bytes, start: int, length: int) -> None:
        if length != 35:
            raise ProtocolError(f"ITCH 5.0 OrderReplace must be 35 bytes, not {length}")
        self.stock_locate: int = int(read_u16_be(data, start + 1))
        self.tracking_number: int = int(read_u16_be(data, start + 3))
        self.timestamp: int = int(read_u16_be(data, start + 5)) << 32 | int(read_u32_be(data, start + 7))
        self.original_order_reference: int = int(read_u64_be(data, start + 11))
        self.new_order_reference: int = int(read_u64_be(data, start + 19))
        self.shares: int = int(read_u32_be(data, start + 27))
        self.price: int = int(read_u32_be(data, start + 31))


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class Trade:
    def __init__(self, data: bytes, start: int, length: int) -> None:
        if length != 44:
            raise ProtocolError(f"ITCH 5.0 Trade must be 44 bytes, not {length}")
        self.stock_locate: int = int(read_u16_be(data, start + 1))
        self.tracking_number: int = int(read_u16_be(data, start + 3))
        self.timestamp: int = int(read_u16_be(data, start + 5)) << 32 | int(read_u32_be(data, start + 7))
        self.order_reference: int = int(read_u64_be(data, start + 11))
        self.side: int = data[start + 19]
        self.shares: int = int(read_u32_be(data, start + 20))
        self.stock: bytes = data[start + 24 : start + 32]
        self.price: int = int(read_u32_be(data, start + 32))
        self.match_number: int = int(read_u64_be(data, start + 36))


def write_system_event(
    out: BytesWriter,
    stock_locate: int,
    tracking_number: int,
    timestamp: int,
    event_code: int,
) -> None:
    out.append(83)
    write_u16_be(out, stock_locate)
    write_u16_be(out, tracking_number)
    write_u16_be(out, timestamp >> 32)
    write_u32_be(out, timestamp & 0xFFFFFFFF)
    out.append(event_code)


def write_stock_directory(
    out: BytesWriter,
    stock_locate: int,
    tracking_number: int,
    timestamp: int,
    stock: bytes,
    market_category: int,
    financial_status: int,
    round_lot_size: int,
    round_lots_only: int,
    issue_classification: int,
    issue_sub_type: bytes,
    authenticity: int,
    short_sale_threshold: int,
    ipo_flag: int,
    luld_tier: int,
    etp_flag: int,
    etp_leverage_factor: int,
    inverse_indicator: int,
) -> None:
    if len(stock) != 8:
        raise ProtocolError(f"ITCH 5.0 StockDirectory: stock must be 8 bytes, not {len(stock)}")
    if len(issue_sub_type) != 2:
        raise ProtocolError(f"ITCH 5.0 StockDirectory: issue_sub_type must be 2 bytes, not {len(issue_sub_type)}")
    out.append(82)
    write_u16_be(out, stock_locate)
    write_u16_be(out, tracking_number)
    write_u16_be(out, timestamp >> 32)
    write_u32_be(out, timestamp & 0xFFFFFFFF)
    out.write(stock)
    out.append(market_category)
    out.append(financial_status)
    write_u32_be(out, round_lot_size)
    out.append(round_lots_only)
    out.append(issue_classification)
    out.write(issue_sub_type)
    out.append(authenticity)
    out.append(short_sale_threshold)
    out.append(ipo_flag)
    out.append(luld_tier)
    out.append(etp_flag)
    write_u32_be(out, etp_leverage_factor)
    out.append(inverse_indicator)


def write_stock_trading_action(
    out: BytesWriter,
    stock_locate: int,
    tracking_number: int,
    timestamp: int,
    stock: bytes,
    trading_state: int,
    reserved: int,
    reason: bytes,
) -> None:
    if len(stock) != 8:
        raise ProtocolError(f"ITCH 5.0 StockTradingAction: stock must be 8 bytes, not {len(stock)}")
    if len(reason) != 4:
        raise ProtocolError(f"ITCH 5.0 StockTradingAction: reason must be 4 bytes, not {len(reason)}")
    out.append(72)
    write_u16_be(out, stock_locate)
    write_u16_be(out, tracking_number)
    write_u16_be(out, timestamp >> 32)
    write_u32_be(out, timestamp & 0xFFFFFFFF)
    out.write(stock)
    out.append(trading_state)
    out.append(reserved)
    out.write(reason)


def write_reg_sho_restriction(
    out: BytesWriter,
    stock_locate: int,
    tracking_number: int,
    timestamp: int,
    stock: bytes,
    action: int,
) -> None:
    if len(stock) != 8:
        raise ProtocolError(f"ITCH 5.0 RegShoRestriction: stock must be 8 bytes, not {len(stock)}")
    out.append(89)
    write_u16_be(out, stock_locate)
    write_u16_be(out, tracking_number)
    write_u16_be(out, timestamp >> 32)
    write_u32_be(out, timestamp & 0xFFFFFFFF)
    out.write(stock)
    out.append(action)


def write_market_participant_position(
    out: BytesWriter,
    stock_locate: int,
    tracking_number: int,
    timestamp: int,
    mpid: bytes,
    stock: bytes,
    primary_market_maker: int,
    market_maker_mode: int,
    participant_state: int,
) -> None:
    if len(mpid) != 4:
        raise ProtocolError(f"ITCH 5.0 MarketParticipantPosition: mpid must be 4 bytes, not {len(mpid)}")
    if len(stock) != 8:
        raise ProtocolError(f"ITCH 5.0 MarketParticipantPosition: stock must be 8 bytes, not {len(stock)}")
    out.append(76)
    write_u16_be(out, stock_locate)
    write_u16_be(out, tracking_number)
    write_u16_be(out, timestamp >> 32)
    write_u32_be(out, timestamp & 0xFFFFFFFF)
    out.write(mpid)
    out.write(stock)
    out.append(primary_market_maker)
    out.append(market_maker_mode)
    out.append(participant_state)


def write_mwcb_decline_levels(
    out: BytesWriter,
    stock_locate: int,
    tracking_number: int,
    timestamp: int,
    level_1: int,
    level_2: int,
    level_3: int,
) -> None:
    out.append(86)
    write_u16_be(out, stock_locate)
    write_u16_be(out, tracking_number)
    write_u16_be(out, timestamp >> 32)
    write_u32_be(out, timestamp & 0xFFFFFFFF)
    write_u64_be(out, level_1)
    write_u64_be(out, level_2)
    write_u64_be(out, level_3)


def write_mwcb_status(
    out: BytesWriter,
    stock_locate: int,
    tracking_number: int,
    timestamp: int,
    breached_level: int,
) -> None:
    out.append(87)
    write_u16_be(out, stock_locate)
    write_u16_be(out, tracking_number)
    write_u16_be(out, timestamp >> 32)
    write_u32_be(out, timestamp & 0xFFFFFFFF)
    out.append(breached_level)


def write_ipo_quoting_period_update(
    out: BytesWriter,
    stock_locate: int,
    tracking_number: int,
    timestamp: int,
    stock: bytes,
    release_time: int,
    release_qualifier: int,
    ipo_price: int,
) -> None:
    if len(stock) != 8:
        raise ProtocolError(f"ITCH 5.0 IpoQuotingPeriodUpdate: stock must be 8 bytes, not {len(stock)}")
    out.append(75)
    write_u16_be(out, stock_locate)
    write_u16_be(out, tracking_number)
    write_u16_be(out, timestamp >> 32)
    write_u32_be(out, timestamp & 0xFFFFFFFF)
    out.write(stock)
    write_u32_be(out, release_time)
    out.append(release_qualifier)
    write_u32_be(out, ipo_price)


def write_luld_auction_collar(
    out: BytesWriter,
    stock_locate: int,
    tracking_number: int,
    timestamp: int,
    stock: bytes,
    reference_price: int,
    upper_collar: int,
    lower_collar: int,
    extension: int,
) -> None:
    if len(stock) != 8:
        raise ProtocolError(f"ITCH 5.0 LuldAuctionCollar: stock must be 8 bytes, not {len(stock)}")
    out.append(74)
    write_u16_be(out, stock_locate)
    write_u16_be(out, tracking_number)
    write_u16_be(out, timestamp >> 32)
    write_u32_be(out, timestamp & 0xFFFFFFFF)
    out.write(stock)
    write_u32_be(out, reference_price)
    write_u32_be(out, upper_collar)
    write_u32_be(out, lower_collar)
    write_u32_be(out, extension)


def write_operational_halt(
    out: BytesWriter,
    stock_locate: int,
    tracking_number: int,
    timestamp: int,
    stock: bytes,
    market_code: int,
    action: int,
) -> None:
    if len(stock) != 8:
        raise ProtocolError(f"ITCH 5.0 OperationalHalt: stock must be 8 bytes, not {len(stock)}")
    out.append(104)
    write_u16_be(out, stock_locate)
    write_u16_be(out, tracking_number)
    write_u16_be(out, timestamp >> 32)
    write_u32_be(out, timestamp & 0xFFFFFFFF)
    out.write(stock)
    out.append(market_code)
    out.append(action)


def write_add_order(
    out: BytesWriter,
    stock_locate: int,
    tracking_number: int,
    timestamp: int,
    order_reference: int,
    side: int,
    shares: int,
    stock: bytes,
    price: int,
) -> None:
    if len(stock) != 8:
        raise ProtocolError(f"ITCH 5.0 AddOrder: stock must be 8 bytes, not {len(stock)}")
    out.append(65)
    write_u16_be(out, stock_locate)
    write_u16_be(out, tracking_number)
    write_u16_be(out, timestamp >> 32)
    write_u32_be(out, timestamp & 0xFFFFFFFF)
    write_u64_be(out, order_reference)
    out.append(side)
    write_u32_be(out, shares)
    out.write(stock)
    write_u32_be(out, price)


def write_add_order_with_attribution(
    out: BytesWriter,
    stock_locate: int,
    tracking_number: int,
    timestamp: int,
    order_reference: int,
    side: int,
    shares: int,
    stock: bytes,
    price: int,
    attribution: bytes,
) -> None:
    if len(stock) != 8:
        raise ProtocolError(f"ITCH 5.0 AddOrderWithAttribution: stock must be 8 bytes, not {len(stock)}")
    if len(attribution) != 4:
        raise ProtocolError(f"ITCH 5.0 AddOrderWithAttribution: attribution must be 4 bytes, not {len(attribution)}")
    out.append(70)
    write_u16_be(out, stock_locate)
    write_u16_be(out, tracking_number)
    write_u16_be(out, timestamp >> 32)
    write_u32_be(out, timestamp & 0xFFFFFFFF)
    write_u64_be(out, order_reference)
    out.append(side)
    write_u32_be(out, shares)
    out.write(stock)
    write_u32_be(out, price)
    out.write(attribution)


def write_order_executed(
    out: BytesWriter,
    stock_locate: int,
    tracking_number: int,
    timestamp: int,
    order_reference: int,
    executed_shares: int,
    match_number: int,
) -> None:
    out.append(69)
    write_u16_be(out, stock_locate)
    write_u16_be(out, tracking_number)
    write_u16_be(out, timestamp >> 32)
    write_u32_be(out, timestamp & 0xFFFFFFFF)
    write_u64_be(out, order_reference)
    write_u32_be(out, executed_shares)
    write_u64_be(out, match_number)


def write_order_executed_with_price(
    out: BytesWriter,
    stock_locate: int,
    tracking_number: int,
    timestamp: int,
    order_reference: int,
    executed_shares: int,
    match_number: int,
    printable: int,
    execution_price: int,
) -> None:
    out.append(67)
    write_u16_be(out, stock_locate)
    write_u16_be(out, tracking_number)
    write_u16_be(out, timestamp >> 32)
    write_u32_be(out, timestamp & 0xFFFFFFFF)
    write_u64_be(out, order_reference)
    write_u32_be(out, executed_shares)
    write_u64_be(out, match_number)
    out.append(printable)
    write_u32_be(out, execution_price)


def write_order_cancel(
    out: BytesWriter,
    stock_locate: int,
    tracking_number: int,
    timestamp: int,
    order_reference: int,
    canceled_shares: int,
) -> None:
    out.append(88)
    write_u16_be(out, stock_locate)
    write_u16_be(out, tracking_number)
    write_u16_be(out, timestamp >> 32)
    write_u32_be(out, timestamp & 0xFFFFFFFF)
    write_u64_be(out, order_reference)
    write_u32_be(out, canceled_shares)


def write_order_delete(
    out: BytesWriter,
    stock_locate: int,
    tracking_number: int,
    timestamp: int,
    order_reference: int,
) -> None:
    out.append(68)
    write_u16_be(out, stock_locate)
    write_u16_be(out, tracking_number)
    write_u16_be(out, timestamp >> 32)
    write_u32_be(out, timestamp & 0xFFFFFFFF)
    write_u64_be(out, order_reference)


def write_order_replace(
    out: BytesWriter,
    stock_locate: int,
    tracking_number: int,
    timestamp: int,
    original_order_reference: int,
    new_order_reference: int,
    shares: int,
    price: int,
) -> None:
    out.append(85)
    write_u16_be(out, stock_locate)
    write_u16_be(out, tracking_number)
    write_u16_be(out, timestamp >> 32)
    write_u32_be(out, timestamp & 0xFFFFFFFF)
    write_u64_be(out, original_order_reference)
    write_u64_be(out, new_order_reference)
    write_u32_be(out, shares)
    write_u32_be(out, price)


def write_trade(
    out: BytesWriter,
    stock_locate: int,
    tracking_number: int,
    timestamp: int,
    order_reference: int,
    side: int,
    shares: int,
    stock: bytes,
    price: int,
    match_number: int,
) -> None:
    if len(stock) != 8:
        raise ProtocolError(f"ITCH 5.0 Trade: stock must be 8 bytes, not {len(stock)}")
    out.append(80)
    write_u16_be(out, stock_locate)
    write_u16_be(out, tracking_number)
    write_u16_be(out, timestamp >> 32)
    write_u32_be(out, timestamp & 0xFFFFFFFF)
    write_u64_be(out, order_reference)
    out.append(side)
    write_u32_be(out, shares)
    out.write(stock)
    write_u32_be(out, price)
    write_u64_be(out, match_number)


def write_cross_trade(
    out: BytesWriter,
    stock_locate: int,
    tracking_number: int,
    timestamp: int,
    shares: int,
    stock: bytes,
    cross_price: int,
    match_number: int,
    cross_type: int,
) -> None:
    if len(stock) != 8:
        raise ProtocolError(f"ITCH 5.0 CrossTrade: stock must be 8 bytes, not {len(stock)}")
    out.append(81)
    write_u16_be(out, stock_locate)
    write_u16_be(out, tracking_number)
    write_u16_be(out, timestamp >> 32)
    write_u32_be(out, timestamp & 0xFFFFFFFF)
    write_u64_be(out, shares)
    out.write(stock)
    write_u32_be(out, cross_price)
    write_u64_be(out, match_number)
    out.append(cross_type)


def write_broken_trade(
    out: BytesWriter,
    stock_locate: int,
    tracking_number: int,
    timestamp: int,
    match_number: int,
) -> None:
    out.append(66)
    write_u16_be(out, stock_locate)
    write_u16_be(out, tracking_number)
    write_u16_be(out, timestamp >> 32)
    write_u32_be(out, timestamp & 0xFFFFFFFF)
    write_u64_be(out, match_number)


def write_noii(
    out: BytesWriter,
    stock_locate: int,
    tracking_number: int,
    timestamp: int,
    paired_shares: int,
    imbalance_shares: int,
    imbalance_direction: int,
    stock: bytes,
    far_price: int,
    near_price: int,
    current_reference_price: int,
    cross_type: int,
    price_variation: int,
) -> None:
    if len(stock) != 8:
        raise ProtocolError(f"ITCH 5.0 Noii: stock must be 8 bytes, not {len(stock)}")
    out.append(73)
    write_u16_be(out, stock_locate)
    write_u16_be(out, tracking_number)
    write_u16_be(out, timestamp >> 32)
    write_u32_be(out, timestamp & 0xFFFFFFFF)
    write_u64_be(out, paired_shares)
    write_u64_be(out, imbalance_shares)
    out.append(imbalance_direction)
    out.write(stock)
    write_u32_be(out, far_price)
    write_u32_be(out, near_price)
    write_u32_be(out, current_reference_price)
    out.append(cross_type)
    out.append(price_variation)


def write_retail_price_improvement(
    out: BytesWriter,
    stock_locate: int,
    tracking_number: int,
    timestamp: int,
    stock: bytes,
    interest_flag: int,
) -> None:
    if len(stock) != 8:
        raise ProtocolError(f"ITCH 5.0 RetailPriceImprovement: stock must be 8 bytes, not {len(stock)}")
    out.append(78)
    write_u16_be(out, stock_locate)
    write_u16_be(out, tracking_number)
    write_u16_be(out, timestamp >> 32)
    write_u32_be(out, timestamp & 0xFFFFFFFF)
    out.write(stock)
    out.append(interest_flag)


def write_direct_listing(
    out: BytesWriter,
    stock_locate: int,
    tracking_number: int,
    timestamp: int,
    stock: bytes,
    open_eligibility: int,
    minimum_allowable_price: int,
    maximum_allowable_price: int,
    near_execution_price: int,
    near_execution_time: int,
    lower_collar: int,
    upper_collar: int,
) -> None:
    if len(stock) != 8:
        raise ProtocolError(f"ITCH 5.0 DirectListing: stock must be 8 bytes, not {len(stock)}")
    out.append(79)
    write_u16_be(out, stock_locate)
    write_u16_be(out, tracking_number)
    write_u16_be(out, timestamp >> 32)
    write_u32_be(out, timestamp & 0xFFFFFFFF)
    out.write(stock)
    out.append(open_eligibility)
    write_u32_be(out, minimum_allowable_price)
    write_u32_be(out, maximum_allowable_price)
    write_u32_be(out, near_execution_price)
    write_u64_be(out, near_execution_time)
    write_u32_be(out, lower_collar)
    write_u32_be(out, upper_collar)
