"""Bytes handled as 8-byte words, which compiled makes no object."""

from struct import Struct
from typing import Final

from librt.strings import (
    BytesWriter,
    read_i64_be,
    read_u64_le,
    write_i64_be,
    write_u16_be,
    write_u32_be,
    write_u64_le,
)
from mypy_extensions import i64, u16, u32, u64

# Text of 14 bytes, such as an order's token, as its first eight bytes and its last six.
Token = tuple[i64, i64]
TOKEN_BYTES: Final = 14

_SIX_BYTES: Final = 0xFFFFFFFFFFFF
_PACK_TOKEN: Final = Struct(">qHI").pack
_PRINTABLE: Final = bytes(range(32, 127))
_ONES: Final[u64] = 0x0101010101010101
_SPACES: Final[u64] = 0x2020202020202020
_HIGH_BITS: Final[u64] = 0x8080808080808080


def read_token(data: bytes, at: i64) -> Token:
    return read_i64_be(data, at), read_i64_be(data, at + 6) & _SIX_BYTES


def write_token(out: BytesWriter, token: Token) -> None:
    first, second = token
    if COMPILED:
        write_i64_be(out, first)
        write_u16_be(out, u16(second >> 32))
        write_u32_be(out, u32(second & 0xFFFFFFFF))
    else:
        out.write(_PACK_TOKEN(first, second >> 32, second & 0xFFFFFFFF))


def token_bytes(token: Token) -> bytes:
    write_token(out := BytesWriter(), token)
    return out.getvalue()


# Uncompiled, arithmetic on words is slower than the bytes objects that it saves.
COMPILED: Final = not hasattr(read_token, "__code__")


def copy(out: BytesWriter, data: bytes, start: i64, end: i64) -> None:
    """Appends `data[start:end]`. It is for short pieces, of which a slice would cost most."""
    if not COMPILED or end - start < 8 or end - start > 128:
        out.write(data[start:end])
        return
    while start + 8 < end:
        write_u64_le(out, read_u64_le(data, start))
        start += 8
    spare = start + 8 - end
    write_u64_le(out, read_u64_le(data, end - 8) >> u64(8 * spare))
    if spare:
        out.truncate(len(out) - spare)


def is_printable(data: bytes, start: i64, end: i64) -> bool:
    """Says whether `data[start:end]` is all printable ASCII."""
    if not COMPILED or end - start < 8:
        return not data[start:end].translate(None, _PRINTABLE)
    found = _unprintable(read_u64_le(data, end - 8))
    while start + 8 < end:
        found |= _unprintable(read_u64_le(data, start))
        start += 8
    return not found & _HIGH_BITS


def _unprintable(word: u64) -> u64:
    """Sets some byte's high bit if any is below a space or above a tilde."""
    return word | word - _SPACES | word + _ONES
