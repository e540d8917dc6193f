"""ASCII numbers for the generated readers and writers, which check that a number fits first."""

from typing import Final

from librt.strings import BytesWriter, read_i64_le, write_i64_le
from mypy_extensions import i64

from .errors import ProtocolError
from .words import COMPILED

_ZEROS: Final = 0x3030303030303030
_SPACES: Final[list[bytes]] = [b" " * count for count in range(21)]
_EIGHT_DIGITS: Final = 100_000_000


def read_digits(data: bytes, start: i64, size: i64) -> int:
    """Reads a number of `size` digits. Spaces may stand for the leading zeros."""
    end = start + size
    if COMPILED and size <= 16 and start >= 8:
        if size <= 8:
            if (number := _read_word(data, end, size)) >= 0:
                return number
        else:
            high, low = _read_word(data, end - 8, size - 8), _read_word(data, end, 8)
            if high >= 0 and low >= 0:
                return high * _EIGHT_DIGITS + low
    digits = data[start:end].lstrip(b" ")
    if digits and not digits.isdigit():
        raise ProtocolError(ascii(data[start:end].decode("latin-1")) + " is not a number")
    return int(digits or b"0")


def _read_word(data: bytes, end: i64, size: i64) -> i64:
    """Reads the digits that end at `end`, all at once. Returns -1 if any is not a digit."""
    before = 64 - 8 * size
    word = (read_i64_le(data, end - 8) ^ _ZEROS) >> before << before
    if word < 0 or (word | word + 0x0606060606060606) & ~0x0F0F0F0F0F0F0F0F:
        return -1
    word = word * 10 + (word >> 8) & 0x00FF00FF00FF00FF
    word = word * 100 + (word >> 16) & 0x0000FFFF0000FFFF
    return word * 10_000 + (word >> 32) & 0xFFFFFFFF


def write_digits(out: BytesWriter, number: int, size: i64) -> None:
    """Writes a number with leading zeros."""
    if not COMPILED or size > 16:
        out.write(b"%0*d" % (size, number))
    elif size <= 8:
        _write_word(out, number, size)
    else:
        word: i64 = number
        _write_word(out, word // _EIGHT_DIGITS, size - 8)
        _write_word(out, word % _EIGHT_DIGITS, 8)


def _write_word(out: BytesWriter, word: i64, size: i64) -> None:
    # Each step halves the digits of every lane. A product and a shift divide by 100, and by 10.
    word = word // 10_000 | word % 10_000 << 32
    high = word * 10486 >> 20 & 0x0000007F0000007F
    word = high | word - high * 100 << 16
    high = word * 103 >> 10 & 0x000F000F000F000F
    word = high | word - high * 10 << 8
    write_i64_le(out, (word | _ZEROS) >> 64 - 8 * size)
    if size < 8:
        out.truncate(len(out) - 8 + size)


def write_number(out: BytesWriter, number: int) -> None:
    """Writes a whole number that is not negative, in as many digits as it has."""
    if not COMPILED or number >= _EIGHT_DIGITS:
        out.write(b"%d" % number)
    elif number < 10:
        out.append(48 + number)
    else:
        _write_word(out, number, _count_digits(number))


def write_spaced(out: BytesWriter, number: int, size: i64) -> None:
    """Writes a number with leading spaces."""
    digits = _count_digits(number)
    out.write(_SPACES[size - digits])
    write_digits(out, number, digits)


def write_left(out: BytesWriter, number: i64, size: i64) -> None:
    """Writes a number with spaces after it. Zero is all spaces."""
    if not number:
        out.write(_SPACES[size])
    elif not COMPILED:
        out.write(b"%-*d" % (size, number))
    else:
        write_digits(out, number, digits := _count_digits(number))
        out.write(_SPACES[size - digits])


def _count_digits(number: i64) -> i64:
    if not COMPILED:
        return len(str(number))
    count: i64 = 1
    while number >= 10:
        number //= 10
        count += 1
    return count
