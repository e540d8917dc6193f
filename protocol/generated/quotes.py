"""The quote feed. Written by `python -m bellcross.protocol.generate`: do not edit.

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
from librt.strings import BytesWriter, read_u64_be, write_u16_be, write_u32_be, write_u64_be
from mypy_extensions import i64, u16, u32, u64, u8
from ..errors import ProtocolError
from ..words import COMPILED

AWAY_QUOTE: Final = 113  # q
AWAY_QUOTE_SIZE: Final = 43
NBBO: Final = 110  # n
NBBO_SIZE: Final = 35
OPTION_QUOTE: Final = 111  # o
OPTION_QUOTE_SIZE: Final = 60
EXPOSURE: Final = 120  # x
EXPOSURE_SIZE: Final = 50

_pack_8sLLLL: Final = Struct(">8sLLLL").pack
_pack_BHHHI8s8sLLLL: Final = Struct(">BHHHI8s8sLLLL").pack
_pack_BHHHI8sLLLL: Final = Struct(">BHHHI8sLLLL").pack
_pack_BHHHIL: Final = Struct(">BHHHIL").pack
_pack_LBLLB: Final = Struct(">LBLLB").pack


def write_away_quote(
    out: BytesWriter,
    stock_locate: i64,
    tracking_number: i64,
    timestamp: i64,
    stock: bytes,
    venue: bytes,
    bid_price: i64,
    bid_shares: i64,
    offer_price: i64,
    offer_shares: i64,
) -> None:
    if len(stock) != 8:
        raise ProtocolError(f"the quote feed AwayQuote: stock must be 8 bytes, not {len(stock)}")
    if len(venue) != 8:
        raise ProtocolError(f"the quote feed AwayQuote: venue must be 8 bytes, not {len(venue)}")
    if COMPILED:
        if (stock_locate | tracking_number) >> 16 | (timestamp) >> 48 | (bid_price | bid_shares | offer_price | offer_shares) >> 32:
            raise OverflowError("a number does not fit its field")
        write_u64_be(out, u64(113) << 56 | u64(stock_locate) << 40 | u64(tracking_number) << 24 | u64(timestamp) >> 24)
        write_u64_be(out, (u64(timestamp) & 0xffffff) << 40 | read_u64_be(stock, 0) >> 24)
        write_u64_be(out, (read_u64_be(stock, 0) & 0xffffff) << 40 | read_u64_be(venue, 0) >> 24)
        write_u64_be(out, (read_u64_be(venue, 0) & 0xffffff) << 40 | u64(bid_price) << 8 | u64(bid_shares) >> 24)
        write_u64_be(out, (u64(bid_shares) & 0xffffff) << 40 | u64(offer_price) << 8 | u64(offer_shares) >> 24)
        write_u16_be(out, u16((u64(offer_shares) & 0xffffff) >> 8))
        out.append(u8((u64(offer_shares) & 0xff)))
    else:
        out.write(_pack_BHHHI8s8sLLLL(113, stock_locate, tracking_number, timestamp >> 32, timestamp & 0xFFFFFFFF, stock, venue, bid_price, bid_shares, offer_price, offer_shares))


def write_nbbo(
    out: BytesWriter,
    stock_locate: i64,
    tracking_number: i64,
    timestamp: i64,
    stock: bytes,
    bid_price: i64,
    bid_shares: i64,
    offer_price: i64,
    offer_shares: i64,
) -> None:
    if len(stock) != 8:
        raise ProtocolError(f"the quote feed Nbbo: stock must be 8 bytes, not {len(stock)}")
    if COMPILED:
        if (stock_locate | tracking_number) >> 16 | (timestamp) >> 48 | (bid_price | bid_shares | offer_price | offer_shares) >> 32:
            raise OverflowError("a number does not fit its field")
        write_u64_be(out, u64(110) << 56 | u64(stock_locate) << 40 | u64(tracking_number) << 24 | u64(timestamp) >> 24)
        write_u64_be(out, (u64(timestamp) & 0xffffff) << 40 | read_u64_be(stock, 0) >> 24)
        write_u64_be(out, (read_u64_be(stock, 0) & 0xffffff) << 40 | u64(bid_price) << 8 | u64(bid_shares) >> 24)
        write_u64_be(out, (u64(bid_shares) & 0xffffff) << 40 | u64(offer_price) << 8 | u64(offer_shares) >> 24)
        write_u16_be(out, u16((u64(offer_shares) & 0xffffff) >> 8))
        out.append(u8((u64(offer_shares) & 0xff)))
    else:
        out.write(_pack_BHHHI8sLLLL(110, stock_locate, tracking_number, timestamp >> 32, timestamp & 0xFFFFFFFF, stock, bid_price, bid_shares, offer_price, offer_shares))


def write_option_quote(
    out: BytesWriter,
    stock_locate: i64,
    tracking_number: i64,
    timestamp: i64,
    option_id: i64,
    symbol: bytes,
    venue: bytes,
    bid_price: i64,
    bid_contracts: i64,
    offer_price: i64,
    offer_contracts: i64,
) -> None:
    if len(symbol) != 21:
        raise ProtocolError(f"the quote feed OptionQuote: symbol must be 21 bytes, not {len(symbol)}")
    if len(venue) != 8:
        raise ProtocolError(f"the quote feed OptionQuote: venue must be 8 bytes, not {len(venue)}")
    if COMPILED:
        if (stock_locate | tracking_number) >> 16 | (timestamp) >> 48 | (option_id) >> 32:
            raise OverflowError("a number does not fit its field")
        write_u64_be(out, u64(111) << 56 | u64(stock_locate) << 40 | u64(tracking_number) << 24 | u64(timestamp) >> 24)
        write_u32_be(out, u32((u64(timestamp) & 0xffffff) << 8 | u64(option_id) >> 24))
        write_u16_be(out, u16((u64(option_id) & 0xffffff) >> 8))
        out.append(u8((u64(option_id) & 0xff)))
    else:
        out.write(_pack_BHHHIL(111, stock_locate, tracking_number, timestamp >> 32, timestamp & 0xFFFFFFFF, option_id))
    out.write(symbol)
    if COMPILED:
        if (bid_price | bid_contracts | offer_price | offer_contracts) >> 32:
            raise OverflowError("a number does not fit its field")
        write_u64_be(out, read_u64_be(venue, 0))
        write_u64_be(out, u64(bid_price) << 32 | u64(bid_contracts))
        write_u64_be(out, u64(offer_price) << 32 | u64(offer_contracts))
    else:
        out.write(_pack_8sLLLL(venue, bid_price, bid_contracts, offer_price, offer_contracts))


def write_exposure(
    out: BytesWriter,
    stock_locate: i64,
    tracking_number: i64,
    timestamp: i64,
    option_id: i64,
    symbol: bytes,
    auction_id: i64,
    side: i64,
    price: i64,
    contracts: i64,
    capacity: i64,
) -> None:
    if len(symbol) != 21:
        raise ProtocolError(f"the quote feed Exposure: symbol must be 21 bytes, not {len(symbol)}")
    if COMPILED:
        if (stock_locate | tracking_number) >> 16 | (timestamp) >> 48 | (option_id) >> 32:
            raise OverflowError("a number does not fit its field")
        write_u64_be(out, u64(120) << 56 | u64(stock_locate) << 40 | u64(tracking_number) << 24 | u64(timestamp) >> 24)
        write_u32_be(out, u32((u64(timestamp) & 0xffffff) << 8 | u64(option_id) >> 24))
        write_u16_be(out, u16((u64(option_id) & 0xffffff) >> 8))
        out.append(u8((u64(option_id) & 0xff)))
    else:
        out.write(_pack_BHHHIL(120, stock_locate, tracking_number, timestamp >> 32, timestamp & 0xFFFFFFFF, option_id))
    out.write(symbol)
    if COMPILED:
        if (auction_id | price | contracts) >> 32 | (side | capacity) >> 8:
            raise OverflowError("a number does not fit its field")
        write_u64_be(out, u64(auction_id) << 32 | u64(side) << 24 | u64(price) >> 8)
        write_u32_be(out, u32((u64(price) & 0xff) << 24 | u64(contracts) >> 8))
        write_u16_be(out, u16((u64(contracts) & 0xff) << 8 | u64(capacity)))
    else:
        out.write(_pack_LBLLB(auction_id, side, price, contracts, capacity))
