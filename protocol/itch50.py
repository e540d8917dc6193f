"""TotalView-ITCH 5.0. Prices are in 1/10,000 dollar, and timestamps in ns since midnight."""

from dataclasses import dataclass

from .fields import U16, U32, U48, U64, Char, Text2, Text4, Text8
from .layout import Codec, Message, message


@dataclass(slots=True)
class ItchMessage(Message):
    """The header that follows every type letter."""

    stock_locate: U16
    tracking_number: U16
    timestamp: U48


codec = Codec[ItchMessage]("ITCH 5.0")
decode = codec.decode
encode = codec.encode


@message(codec, "S")
class SystemEvent(ItchMessage):
    event_code: Char


@message(codec, "R")
class StockDirectory(ItchMessage):
    stock: Text8
    market_category: Char
    financial_status: Char
    round_lot_size: U32
    round_lots_only: Char
    issue_classification: Char
    issue_sub_type: Text2
    authenticity: Char
    short_sale_threshold: Char
    ipo_flag: Char
    luld_tier: Char
    etp_flag: Char
    etp_leverage_factor: U32
    inverse_indicator: Char


@message(codec, "H")
class StockTradingAction(ItchMessage):
    stock: Text8
    trading_state: Char
    reserved: Char
    reason: Text4


@message(codec, "Y")
class RegShoRestriction(ItchMessage):
    stock: Text8
    action: Char


@message(codec, "L")
class MarketParticipantPosition(ItchMessage):
    mpid: Text4
    stock: Text8
    primary_market_maker: Char
    market_maker_mode: Char
    participant_state: Char


@message(codec, "V")
class MwcbDeclineLevels(ItchMessage):
    """The market-wide circuit breaker's levels, which have eight decimals."""

    level_1: U64
    level_2: U64
    level_3: U64


@message(codec, "W")
class MwcbStatus(ItchMessage):
    breached_level: Char


@message(codec, "K")
class IpoQuotingPeriodUpdate(ItchMessage):
    """An IPO's quoting time. `release_time` is in seconds since midnight."""

    stock: Text8
    release_time: U32
    release_qualifier: Char
    ipo_price: U32


@message(codec, "J")
class LuldAuctionCollar(ItchMessage):
    stock: Text8
    reference_price: U32
    upper_collar: U32
    lower_collar: U32
    extension: U32


@message(codec, "h")
class OperationalHalt(ItchMessage):
    stock: Text8
    market_code: Char
    action: Char


@message(codec, "A")
class AddOrder(ItchMessage):
    order_reference: U64
    side: Char
    shares: U32
    stock: Text8
    price: U32


@message(codec, "F")
class AddOrderWithAttribution(ItchMessage):
    order_reference: U64
    side: Char
    shares: U32
    stock: Text8
    price: U32
    attribution: Text4


@message(codec, "E")
class OrderExecuted(ItchMessage):
    order_reference: U64
    executed_shares: U32
    match_number: U64


@message(codec, "C")
class OrderExecutedWithPrice(ItchMessage):
    order_reference: U64
    executed_shares: U32
    match_number: U64
    printable: Char
    execution_price: U32


@message(codec, "X")
class OrderCancel(ItchMessage):
    order_reference: U64
    canceled_shares: U32


@message(codec, "D")
class OrderDelete(ItchMessage):
    order_reference: U64


@message(codec, "U")
class OrderReplace(ItchMessage):
    original_order_reference: U64
    new_order_reference: U64
    shares: U32
    price: U32


@message(codec, "P")
class Trade(ItchMessage):
    """An execution of hidden shares. The reference is always 0 and the side always B."""

    order_reference: U64
    side: Char
    shares: U32
    stock: Text8
    price: U32
    match_number: U64


@message(codec, "Q")
class CrossTrade(ItchMessage):
    shares: U64
    stock: Text8
    cross_price: U32
    match_number: U64
    cross_type: Char


@message(codec, "B")
class BrokenTrade(ItchMessage):
    match_number: U64


@message(codec, "I")
class Noii(ItchMessage):
    """The Net Order Imbalance Indicator."""

    paired_shares: U64
    imbalance_shares: U64
    imbalance_direction: Char
    stock: Text8
    far_price: U32
    near_price: U32
    current_reference_price: U32
    cross_type: Char
    price_variation: Char


@message(codec, "N")
class RetailPriceImprovement(ItchMessage):
    stock: Text8
    interest_flag: Char


@message(codec, "O")
class DirectListing(ItchMessage):
    """Price discovery in a Direct Listing with Capital Raise."""

    stock: Text8
    open_eligibility: Char
    minimum_allowable_price: U32
    maximum_allowable_price: U32
    near_execution_price: U32
    near_execution_time: U64
    lower_collar: U32
    upper_collar: U32
