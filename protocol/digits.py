"""ASCII numbers for the generated readers and writers, which check that a number fits first."""

from typing import Final

from librt.strings import BytesWriter

from .errors import ProtocolError

_SPACE: Final = 32  # Literals, because mypyc folds them into the loops.
_ZERO: Final = 48
# Three digits at a time: few enough steps to be quick uncompiled too.
_DIGITS: Final[list[bytes]] = [b"%03d" % number for number in range(1000)]
_SHORTEST: Final[list[bytes]] = [b"%d" % number for number in range(1000)]
_ZEROS: Final[list[bytes]] = [b"0" * size for size in range(21)]
_SPACES: Final[list[bytes]] = [b" " * size for size in range(21)]


def read_digits(data: bytes, start: int, size: int) -> int:
    """Reads a number of `size` digits. Spaces may stand for the leading zeros."""
    at, end, number = start, start + size, 0
    while at < end and data[at] == _SPACE:
        at += 1
    while at < end:
        digit = data[at] - _ZERO
        if digit < 0 or digit > 9:
            raise ProtocolError(ascii(data[start:end].decode("latin-1")) + " is not a number")
        number = number * 10 + digit
        at += 1
    return number


def write_digits(out: BytesWriter, number: int, size: int) -> None:
    _write(out, number, size, _ZEROS)


def write_spaced(out: BytesWriter, number: int, size: int) -> None:
    _write(out, number, size, _SPACES)


def _write(out: BytesWriter, number: int, size: int, fills: list[bytes]) -> None:
    if number >= 1000:
        _write(out, number // 1000, size - 3, fills)
        out.write(_DIGITS[number % 1000])
    else:
        digits = _SHORTEST[number]
        if size > len(digits):
            out.write(fills[size - len(digits)])
        out.write(digits)
