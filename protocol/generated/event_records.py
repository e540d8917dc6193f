"""The order event log. Written by `python -m bellcross.protocol.generate`: do not edit.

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
    first: i64,
    kind: i64,
    holder: i64,
    match: u64,
    previous: i64,
    time_ns: u64,
    shares: i64,
    price: i64,
    open: i64,
    shown: i64,
    code: i64,
    waits_for: i64,
    reference: u64,
    side: i64,
    bbo_weight: i64,
) -> None:
    if COMPILED:
        if (first | holder | previous | shares | price | open | shown) >> 32 | (kind | waits_for | side | bbo_weight) >> 8 | (code) >> 16:
            raise OverflowError("a number does not fit its field")
        write_u64_be(out, u64(first) << 32 | u64(kind) << 24 | u64(holder) >> 8)
        write_u64_be(out, (u64(holder) & 0xff) << 56 | match >> 8)
        write_u64_be(out, (match & 0xff) << 56 | u64(previous) << 24 | time_ns >> 40)
        write_u64_be(out, (time_ns & 0xffffffffff) << 24 | u64(shares) >> 8)
        write_u64_be(out, (u64(shares) & 0xff) << 56 | u64(price) << 24 | u64(open) >> 8)
        write_u64_be(out, (u64(open) & 0xff) << 56 | u64(shown) << 24 | u64(code) << 8 | u64(waits_for))
        write_u64_be(out, reference)
        write_u16_be(out, u16(u64(side) << 8 | u64(bbo_weight)))
    else:
        out.write(_pack_LBLQLQLLLLHBQBB(first, kind, holder, match, previous, time_ns, shares, price, open, shown, code, waits_for, reference, side, bbo_weight))


def write_entry(
    out: BytesWriter,
    receipt: i64,
    limit: i64,
    side: i64,
    type: i64,
    time_in_force: i64,
    symbol_size: i64,
    seconds: i64,
    capacity: i64,
    marks: i64,
    firm_size: i64,
) -> None:
    if COMPILED:
        if (receipt | limit | seconds) >> 32 | (side | type | time_in_force | symbol_size | capacity | marks | firm_size) >> 8:
            raise OverflowError("a number does not fit its field")
        write_u64_be(out, u64(receipt) << 32 | u64(limit))
        write_u64_be(out, u64(side) << 56 | u64(type) << 48 | u64(time_in_force) << 40 | u64(symbol_size) << 32 | u64(seconds))
        write_u16_be(out, u16(u64(capacity) << 8 | u64(marks)))
        out.append(u8(u64(firm_size)))
    else:
        out.write(_pack_LLBBBBLBBB(receipt, limit, side, type, time_in_force, symbol_size, seconds, capacity, marks, firm_size))


def write_fill(
    out: BytesWriter,
    receipt: i64,
    fee: i64,
) -> None:
    if COMPILED:
        if (receipt) >> 32:
            raise OverflowError("a number does not fit its field")
        write_u64_be(out, u64(receipt) << 32 | (u64(fee) & 0xffffffffffffffff) >> 32)
        write_u32_be(out, u32(((u64(fee) & 0xffffffffffffffff) & 0xffffffff)))
    else:
        out.write(_pack_Lq(receipt, fee))
