"""The order event log. Written by `python -m bellcross.protocol.generate`: do not edit.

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
from librt.strings import BytesWriter, write_u16_be, write_u32_be, write_u64_be
from mypy_extensions import i64, u16, u32, u64, u8
from ..words import COMPILED

HEAD_SIZE: Final = 58
ENTRY_SIZE: Final = 19
FILL_SIZE: Final = 12

_pack_LBLQLQLLLLHBQBB: Final = Struct(">LBLQLQLLLLHBQBB").pack
_pack_LLBBBBLBBB: Final = Struct(">LLBBBBLBBB").pack
_pack_Lq: Final = Struct(">Lq").pack


def write_head(
    out: BytesWriter,
    first: int,
    kind: int,
    holder: int,
    match: int,
    previous: int,
    time_ns: int,
    shares: int,
    price: int,
    open: int,
    shown: int,
    code: int,
    waits_for: int,
    reference: int,
    side: int,
    bbo_weight: int,
) -> None:
    if COMPILED:
        write_u64_be(out, u64(u32(first)) << 32 | u64(u8(kind)) << 24 | u64(u32(holder)) >> 8)
        write_u64_be(out, (u64(u32(holder)) & 0xff) << 56 | u64(match) >> 8)
        write_u64_be(out, (u64(match) & 0xff) << 56 | u64(u32(previous)) << 24 | u64(time_ns) >> 40)
        write_u64_be(out, (u64(time_ns) & 0xffffffffff) << 24 | u64(u32(shares)) >> 8)
        write_u64_be(out, (u64(u32(shares)) & 0xff) << 56 | u64(u32(price)) << 24 | u64(u32(open)) >> 8)
        write_u64_be(out, (u64(u32(open)) & 0xff) << 56 | u64(u32(shown)) << 24 | u64(u16(code)) << 8 | u64(u8(waits_for)))
        write_u64_be(out, u64(reference))
        write_u16_be(out, u16(u64(u8(side)) << 8 | u64(u8(bbo_weight))))
    else:
        out.write(_pack_LBLQLQLLLLHBQBB(first, kind, holder, match, previous, time_ns, shares, price, open, shown, code, waits_for, reference, side, bbo_weight))


def write_entry(
    out: BytesWriter,
    receipt: int,
    limit: int,
    side: int,
    type: int,
    time_in_force: int,
    symbol_size: int,
    seconds: int,
    capacity: int,
    marks: int,
    firm_size: int,
) -> None:
    if COMPILED:
        write_u64_be(out, u64(u32(receipt)) << 32 | u64(u32(limit)))
        write_u64_be(out, u64(u8(side)) << 56 | u64(u8(type)) << 48 | u64(u8(time_in_force)) << 40 | u64(u8(symbol_size)) << 32 | u64(u32(seconds)))
        write_u16_be(out, u16(u64(u8(capacity)) << 8 | u64(u8(marks))))
        out.append(u8(u64(u8(firm_size))))
    else:
        out.write(_pack_LLBBBBLBBB(receipt, limit, side, type, time_in_force, symbol_size, seconds, capacity, marks, firm_size))


def write_fill(
    out: BytesWriter,
    receipt: int,
    fee: int,
) -> None:
    if COMPILED:
        write_u64_be(out, u64(u32(receipt)) << 32 | (u64(i64(fee)) & 0xffffffffffffffff) >> 32)
        write_u32_be(out, u32(((u64(i64(fee)) & 0xffffffffffffffff) & 0xffffffff)))
    else:
        out.write(_pack_Lq(receipt, fee))
