"""DROP 2.3. Written by `python -m bellcross.protocol.generate`: do not edit.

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
from ..digits import write_digits, write_spaced
from ..errors import ProtocolError
from ..words import COMPILED

EVENT_SIZE: Final = 132

_pack_B4sB: Final = Struct(">B4sB").pack
_pack_B8sB: Final = Struct(">B8sB").pack
_pack_BB: Final = Struct(">BB").pack
_pack_BBB6sB4sB10sB10sBBB: Final = Struct(">BBB6sB4sB10sB10sBBB").pack
_pack_BBBBBBBBBBBBB: Final = Struct(">BBBBBBBBBBBBB").pack


def write_event(
    out: BytesWriter,
    timestamp: int,
    type: i64,
    source: bytes,
    token_head: bytes,
    token_tail: bytes,
    replaced_token: bytes,
    side: i64,
    shares: int,
    stock: bytes,
    price: int,
    firm: bytes,
    order_reference: int,
    match_or_time_in_force: int,
    capacity: i64,
    liquidity_or_reason: i64,
    clearing_code: i64,
    iso: i64,
    display: i64,
    bbo_weight: i64,
    reference_price: int,
    reference_price_type: i64,
) -> None:
    if timestamp < 0 or timestamp >= 100000000:
        raise ProtocolError(f"DROP 2.3 Event: {timestamp} does not fit timestamp")
    if len(source) != 6:
        raise ProtocolError(f"DROP 2.3 Event: source must be 6 bytes, not {len(source)}")
    if len(token_head) != 4:
        raise ProtocolError(f"DROP 2.3 Event: token_head must be 4 bytes, not {len(token_head)}")
    if len(token_tail) != 10:
        raise ProtocolError(f"DROP 2.3 Event: token_tail must be 10 bytes, not {len(token_tail)}")
    if len(replaced_token) != 10:
        raise ProtocolError(f"DROP 2.3 Event: replaced_token must be 10 bytes, not {len(replaced_token)}")
    if shares < 0 or shares >= 1000000:
        raise ProtocolError(f"DROP 2.3 Event: {shares} does not fit shares")
    if len(stock) != 8:
        raise ProtocolError(f"DROP 2.3 Event: stock must be 8 bytes, not {len(stock)}")
    if price < 0 or price >= 10000000000:
        raise ProtocolError(f"DROP 2.3 Event: {price} does not fit price")
    if len(firm) != 4:
        raise ProtocolError(f"DROP 2.3 Event: firm must be 4 bytes, not {len(firm)}")
    if order_reference < 0 or order_reference >= 1000000000000:
        raise ProtocolError(f"DROP 2.3 Event: {order_reference} does not fit order_reference")
    if match_or_time_in_force < 0 or match_or_time_in_force >= 1000000000000:
        raise ProtocolError(f"DROP 2.3 Event: {match_or_time_in_force} does not fit match_or_time_in_force")
    if reference_price < 0 or reference_price >= 10000000000:
        raise ProtocolError(f"DROP 2.3 Event: {reference_price} does not fit reference_price")
    write_spaced(out, timestamp // 1000, 5)
    out.append(int(46))
    write_digits(out, timestamp % 1000, 3)
    if COMPILED:
        if (type | side) >> 8:
            raise OverflowError("a number does not fit its field")
        write_u64_be(out, u64(44) << 56 | u64(type) << 48 | u64(44) << 40 | u64(read_u32_be(source, 0)) << 8 | u64(read_u16_be(source, 4)) >> 8)
        write_u64_be(out, (u64(read_u16_be(source, 4)) & 0xff) << 56 | u64(44) << 48 | u64(read_u32_be(token_head, 0)) << 16 | u64(44) << 8 | read_u64_be(token_tail, 0) >> 56)
        write_u64_be(out, (read_u64_be(token_tail, 0) & 0xffffffffffffff) << 8 | u64(read_u16_be(token_tail, 8)) >> 8)
        write_u64_be(out, (u64(read_u16_be(token_tail, 8)) & 0xff) << 56 | u64(44) << 48 | read_u64_be(replaced_token, 0) >> 16)
        write_u32_be(out, u32((read_u64_be(replaced_token, 0) & 0xffff) << 16 | u64(read_u16_be(replaced_token, 8))))
        write_u16_be(out, u16(u64(44) << 8 | u64(side)))
        out.append(u8(u64(44)))
    else:
        out.write(_pack_BBB6sB4sB10sB10sBBB(44, type, 44, source, 44, token_head, 44, token_tail, 44, replaced_token, 44, side, 44))
    write_spaced(out, shares, 6)
    if COMPILED:
        write_u64_be(out, u64(44) << 56 | read_u64_be(stock, 0) >> 8)
        write_u16_be(out, u16((read_u64_be(stock, 0) & 0xff) << 8 | u64(44)))
    else:
        out.write(_pack_B8sB(44, stock, 44))
    write_spaced(out, price // 10000, 6)
    out.append(int(46))
    write_digits(out, price % 10000, 4)
    if COMPILED:
        write_u32_be(out, u32(u64(44) << 24 | u64(read_u32_be(firm, 0)) >> 8))
        write_u16_be(out, u16((u64(read_u32_be(firm, 0)) & 0xff) << 8 | u64(44)))
    else:
        out.write(_pack_B4sB(44, firm, 44))
    write_spaced(out, order_reference, 12)
    out.append(int(44))
    write_spaced(out, match_or_time_in_force, 12)
    if COMPILED:
        if (capacity | liquidity_or_reason | clearing_code | iso | display | bbo_weight) >> 8:
            raise OverflowError("a number does not fit its field")
        write_u64_be(out, u64(44) << 56 | u64(capacity) << 48 | u64(44) << 40 | u64(liquidity_or_reason) << 32 | u64(44) << 24 | u64(clearing_code) << 16 | u64(44) << 8 | u64(iso))
        write_u32_be(out, u32(u64(44) << 24 | u64(display) << 16 | u64(44) << 8 | u64(bbo_weight)))
        out.append(u8(u64(44)))
    else:
        out.write(_pack_BBBBBBBBBBBBB(44, capacity, 44, liquidity_or_reason, 44, clearing_code, 44, iso, 44, display, 44, bbo_weight, 44))
    write_spaced(out, reference_price // 10000, 6)
    out.append(int(46))
    write_digits(out, reference_price % 10000, 4)
    if COMPILED:
        if (reference_price_type) >> 8:
            raise OverflowError("a number does not fit its field")
        write_u16_be(out, u16(u64(44) << 8 | u64(reference_price_type)))
    else:
        out.write(_pack_BB(44, reference_price_type))
