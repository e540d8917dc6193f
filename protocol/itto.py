"""ITCH to Trade Options 4.0. Timestamps are in nanoseconds since midnight.

Prices are in 1/10,000 dollar, but in cents in the short forms, whose type letters are lower case.
"""

from dataclasses import dataclass

from .fields import U8, U16, U32, U48, U64, Char, Text3, Text6, Text13
from .layout import Codec, Message, message


@dataclass(slots=True)
class IttoMessage(Message):
    """The header that follows every type letter."""

    tracking_number: U16
    timestamp: U48


codec = Codec[IttoMessage]("ITTO 4.0")
decode = codec.decode
encode = codec.encode


@message(codec, "S")
class SystemEvent(IttoMessage):
    event_code: Char


@message(codec, "R")
class OptionDirectory(IttoMessage):
    option_id: U32
    security_symbol: Text6
    expiration_year: U8
    expiration_month: U8
    expiration_day: U8
    strike_price: U32
    option_type: Char
    source: U8
    underlying_symbol: Text13
    closing_type: Char
    tradable: Char
    mpv: Char


@message(codec, "H")
class TradingAction(IttoMessage):
    option_id: U32
    state: Char


@message(codec, "O")
class OptionOpen(IttoMessage):
    option_id: U32
    open_state: Char


@message(codec, "a")
class AddOrderShort(IttoMessage):
    reference: U64
    side: Char
    option_id: U32
    price: U16
    volume: U16


@message(codec, "A")
class AddOrderLong(IttoMessage):
    reference: U64
    side: Char
    option_id: U32
    price: U32
    volume: U32


@message(codec, "j")
class AddQuoteShort(IttoMessage):
    bid_reference: U64
    ask_reference: U64
    option_id: U32
    bid_price: U16
    bid_size: U16
    ask_price: U16
    ask_size: U16


@message(codec, "J")
class AddQuoteLong(IttoMessage):
    bid_reference: U64
    ask_reference: U64
    option_id: U32
    bid_price: U32
    bid_size: U32
    ask_price: U32
    ask_size: U32


@message(codec, "E")
class SingleSideExecuted(IttoMessage):
    reference: U64
    executed_contracts: U32
    cross_number: U32
    match_number: U32


@message(codec, "C")
class SingleSideExecutedWithPrice(IttoMessage):
    reference: U64
    cross_number: U32
    match_number: U32
    printable: Char
    price: U32
    volume: U32


@message(codec, "X")
class OrderCancel(IttoMessage):
    reference: U64
    cancelled_contracts: U32


@message(codec, "u")
class SingleSideReplaceShort(IttoMessage):
    original_reference: U64
    new_reference: U64
    price: U16
    volume: U16


@message(codec, "U")
class SingleSideReplaceLong(IttoMessage):
    original_reference: U64
    new_reference: U64
    price: U32
    volume: U32


@message(codec, "D")
class SingleSideDelete(IttoMessage):
    reference: U64


@message(codec, "G")
class SingleSideUpdate(IttoMessage):
    reference: U64
    change_reason: Char
    price: U32
    volume: U32


@message(codec, "k")
class QuoteReplaceShort(IttoMessage):
    original_bid_reference: U64
    new_bid_reference: U64
    original_ask_reference: U64
    new_ask_reference: U64
    bid_price: U16
    bid_size: U16
    ask_price: U16
    ask_size: U16


@message(codec, "K")
class QuoteReplaceLong(IttoMessage):
    original_bid_reference: U64
    new_bid_reference: U64
    original_ask_reference: U64
    new_ask_reference: U64
    bid_price: U32
    bid_size: U32
    ask_price: U32
    ask_size: U32


@message(codec, "Y")
class QuoteDelete(IttoMessage):
    bid_reference: U64
    ask_reference: U64


@message(codec, "P")
class Trade(IttoMessage):
    side: Char
    option_id: U32
    cross_number: U32
    match_number: U32
    price: U32
    volume: U32


@message(codec, "Q")
class CrossTrade(IttoMessage):
    option_id: U32
    cross_number: U32
    match_number: U32
    cross_type: Char
    price: U32
    volume: U32


@message(codec, "B")
class BrokenTrade(IttoMessage):
    cross_number: U32
    match_number: U32


@message(codec, "I")
class Noii(IttoMessage):
    auction_id: U32
    auction_type: Char
    paired_contracts: U32
    imbalance_direction: Char
    option_id: U32
    imbalance_price: U32
    imbalance_volume: U32
    customer_or_firm: Char
    reserved: Text3


PRINTS = (SingleSideExecuted, SingleSideExecutedWithPrice, Trade, CrossTrade)
