"""The quote feed. Written by `python -m bellcross.protocol.generate`: do not edit.

A class reads the message at `data[start : start + length]` in place, and so keeps all of `data`.
`write_*` appends a message to `out`. A one-letter code is an int, text of 14 bytes a Token, and
other text bytes of the field's exact length. `*_word` is text as an integer. An optional last
letter is -1 when absent. `options` is an appendage without its length; where it is optional,
no bytes leave the length off too. `*_SIZE` leaves out what is optional or variable.
"""

# fmt: off
# ruff: noqa: E501, I001, RUF100, UP034
from struct import Struct
from typing import Final
from librt.strings import BytesWriter, read_u64_be, write_u16_be, write_u32_be, write_u64_be
from mypy_extensions import u16, u32, u64, u8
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
    stock_locate: int,
    tracking_number: int,
    timestamp: int,
    stock: bytes,
    venue: bytes,
    bid_price: int,
    bid_shares: int,
    offer_price: int,
    offer_shares: int,
) -> None:
    if len(stock) != 8:
        raise ProtocolError(f"the quote feed AwayQuote: stock must be 8 bytes, not {len(stock)}")
    if len(venue) != 8:
        raise ProtocolError(f"the quote feed AwayQuote: venue must be 8 bytes, not {len(venue)}")
    if COMPILED:
        write_u64_be(out, u64(113) << 56 | u64(u16(stock_locate)) << 40 | u64(u16(tracking_number)) << 24 | u64(u16(timestamp >> 32)) << 8 | u64(u32(timestamp & 0xFFFFFFFF)) >> 24)
        write_u64_be(out, (u64(u32(timestamp & 0xFFFFFFFF)) & 0xffffff) << 40 | read_u64_be(stock, 0) >> 24)
        write_u64_be(out, (read_u64_be(stock, 0) & 0xffffff) << 40 | read_u64_be(venue, 0) >> 24)
        write_u64_be(out, (read_u64_be(venue, 0) & 0xffffff) << 40 | u64(u32(bid_price)) << 8 | u64(u32(bid_shares)) >> 24)
        write_u64_be(out, (u64(u32(bid_shares)) & 0xffffff) << 40 | u64(u32(offer_price)) << 8 | u64(u32(offer_shares)) >> 24)
        write_u16_be(out, u16((u64(u32(offer_shares)) & 0xffffff) >> 8))
        out.append(u8((u64(u32(offer_shares)) & 0xff)))
    else:
        out.write(_pack_BHHHI8s8sLLLL(113, stock_locate, tracking_number, timestamp >> 32, timestamp & 0xFFFFFFFF, stock, venue, bid_price, bid_shares, offer_price, offer_shares))


def write_nbbo(
    out: BytesWriter,
    stock_locate: int,
    tracking_number: int,
    timestamp: int,
    stock: bytes,
    bid_price: int,
    bid_shares: int,
    offer_price: int,
    offer_shares: int,
) -> None:
    if len(stock) != 8:
        raise ProtocolError(f"the quote feed Nbbo: stock must be 8 bytes, not {len(stock)}")
    if COMPILED:
        write_u64_be(out, u64(110) << 56 | u64(u16(stock_locate)) << 40 | u64(u16(tracking_number)) << 24 | u64(u16(timestamp >> 32)) << 8 | u64(u32(timestamp & 0xFFFFFFFF)) >> 24)
        write_u64_be(out, (u64(u32(timestamp & 0xFFFFFFFF)) & 0xffffff) << 40 | read_u64_be(stock, 0) >> 24)
        write_u64_be(out, (read_u64_be(stock, 0) & 0xffffff) << 40 | u64(u32(bid_price)) << 8 | u64(u32(bid_shares)) >> 24)
        write_u64_be(out, (u64(u32(bid_shares)) & 0xffffff) << 40 | u64(u32(offer_price)) << 8 | u64(u32(offer_shares)) >> 24)
        write_u16_be(out, u16((u64(u32(offer_shares)) & 0xffffff) >> 8))
        out.append(u8((u64(u32(offer_shares)) & 0xff)))
    else:
        out.write(_pack_BHHHI8sLLLL(110, stock_locate, tracking_number, timestamp >> 32, timestamp & 0xFFFFFFFF, stock, bid_price, bid_shares, offer_price, offer_shares))


def write_option_quote(
    out: BytesWriter,
    stock_locate: int,
    tracking_number: int,
    timestamp: int,
    option_id: int,
    symbol: bytes,
    venue: bytes,
    bid_price: int,
    bid_contracts: int,
    offer_price: int,
    offer_contracts: int,
) -> None:
    if len(symbol) != 21:
        raise ProtocolError(f"the quote feed OptionQuote: symbol must be 21 bytes, not {len(symbol)}")
    if len(venue) != 8:
        raise ProtocolError(f"the quote feed OptionQuote: venue must be 8 bytes, not {len(venue)}")
    if COMPILED:
        write_u64_be(out, u64(111) << 56 | u64(u16(stock_locate)) << 40 | u64(u16(tracking_number)) << 24 | u64(u16(timestamp >> 32)) << 8 | u64(u32(timestamp & 0xFFFFFFFF)) >> 24)
        write_u32_be(out, u32((u64(u32(timestamp & 0xFFFFFFFF)) & 0xffffff) << 8 | u64(u32(option_id)) >> 24))
        write_u16_be(out, u16((u64(u32(option_id)) & 0xffffff) >> 8))
        out.append(u8((u64(u32(option_id)) & 0xff)))
    else:
        out.write(_pack_BHHHIL(111, stock_locate, tracking_number, timestamp >> 32, timestamp & 0xFFFFFFFF, option_id))
    out.write(symbol)
    if COMPILED:
        write_u64_be(out, read_u64_be(venue, 0))
        write_u64_be(out, u64(u32(bid_price)) << 32 | u64(u32(bid_contracts)))
        write_u64_be(out, u64(u32(offer_price)) << 32 | u64(u32(offer_contracts)))
    else:
        out.write(_pack_8sLLLL(venue, bid_price, bid_contracts, offer_price, offer_contracts))


def write_exposure(
    out: BytesWriter,
    stock_locate: int,
    tracking_number: int,
    timestamp: int,
    option_id: int,
    symbol: bytes,
    auction_id: int,
    side: int,
    price: int,
    contracts: int,
    capacity: int,
) -> None:
    if len(symbol) != 21:
        raise ProtocolError(f"the quote feed Exposure: symbol must be 21 bytes, not {len(symbol)}")
    if COMPILED:
        write_u64_be(out, u64(120) << 56 | u64(u16(stock_locate)) << 40 | u64(u16(tracking_number)) << 24 | u64(u16(timestamp >> 32)) << 8 | u64(u32(timestamp & 0xFFFFFFFF)) >> 24)
        write_u32_be(out, u32((u64(u32(timestamp & 0xFFFFFFFF)) & 0xffffff) << 8 | u64(u32(option_id)) >> 24))
        write_u16_be(out, u16((u64(u32(option_id)) & 0xffffff) >> 8))
        out.append(u8((u64(u32(option_id)) & 0xff)))
    else:
        out.write(_pack_BHHHIL(120, stock_locate, tracking_number, timestamp >> 32, timestamp & 0xFFFFFFFF, option_id))
    out.write(symbol)
    if COMPILED:
        write_u64_be(out, u64(u32(auction_id)) << 32 | u64(u8(side)) << 24 | u64(u32(price)) >> 8)
        write_u32_be(out, u32((u64(u32(price)) & 0xff) << 24 | u64(u32(contracts)) >> 8))
        write_u16_be(out, u16((u64(u32(contracts)) & 0xff) << 8 | u64(u8(capacity))))
    else:
        out.write(_pack_LBLLB(auction_id, side, price, contracts, capacity))
