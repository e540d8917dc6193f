"""The quote feed. Written by `python -m bellcross.protocol.generate`: do not edit.

A class reads the message at `data[start : start + length]`, and `write_*` appends one to `out`.
A one-letter code is an int, and text is bytes of the field's exact length. An optional last
letter is -1 when absent. `options` is an appendage without its length; where it is optional,
no bytes leave the length off too. `*_SIZE` leaves out what is optional or variable.
"""

# fmt: off
# ruff: noqa: E501, I001, RUF100
from typing import Final

from librt.strings import BytesWriter, write_u16_be, write_u32_be

from ..errors import ProtocolError

AWAY_QUOTE: Final = 113  # q
AWAY_QUOTE_SIZE: Final = 43
NBBO: Final = 110  # n
NBBO_SIZE: Final = 35
OPTION_QUOTE: Final = 111  # o
OPTION_QUOTE_SIZE: Final = 60
EXPOSURE: Final = 120  # x
EXPOSURE_SIZE: Final = 50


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
    out.append(113)
    write_u16_be(out, stock_locate)
    write_u16_be(out, tracking_number)
    write_u16_be(out, timestamp >> 32)
    write_u32_be(out, timestamp & 0xFFFFFFFF)
    out.write(stock)
    out.write(venue)
    write_u32_be(out, bid_price)
    write_u32_be(out, bid_shares)
    write_u32_be(out, offer_price)
    write_u32_be(out, offer_shares)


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
    out.append(110)
    write_u16_be(out, stock_locate)
    write_u16_be(out, tracking_number)
    write_u16_be(out, timestamp >> 32)
    write_u32_be(out, timestamp & 0xFFFFFFFF)
    out.write(stock)
    write_u32_be(out, bid_price)
    write_u32_be(out, bid_shares)
    write_u32_be(out, offer_price)
    write_u32_be(out, offer_shares)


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
    out.append(111)
    write_u16_be(out, stock_locate)
    write_u16_be(out, tracking_number)
    write_u16_be(out, timestamp >> 32)
    write_u32_be(out, timestamp & 0xFFFFFFFF)
    write_u32_be(out, option_id)
    out.write(symbol)
    out.write(venue)
    write_u32_be(out, bid_price)
    write_u32_be(out, bid_contracts)
    write_u32_be(out, offer_price)
    write_u32_be(out, offer_contracts)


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
    out.append(120)
    write_u16_be(out, stock_locate)
    write_u16_be(out, tracking_number)
    write_u16_be(out, timestamp >> 32)
    write_u32_be(out, timestamp & 0xFFFFFFFF)
    write_u32_be(out, option_id)
    out.write(symbol)
    write_u32_be(out, auction_id)
    out.append(side)
    write_u32_be(out, price)
    write_u32_be(out, contracts)
    out.append(capacity)
