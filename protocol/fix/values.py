"""Numbers, prices and times as FIX spells them."""

import re
from datetime import UTC, datetime
from typing import Final, final

from librt.strings import BytesWriter
from mypy_extensions import i64

from ..digits import write_number

__all__ = [
    "Stamp", "format_decimal", "format_time", "is_text", "parse_time", "read_decimal",
    "write_decimal", "write_number",
]  # fmt: skip

_MILLISECOND_NS: Final = 1_000_000
_SECOND_NS: Final = 1_000_000_000
_TIME: Final = re.compile(r"(\d{4})(\d\d)(\d\d)-(\d\d):(\d\d):([0-5]\d|60)(?:\.(\d{1,9}))?", re.A)
_MAX_DIGITS: Final = 40
# Several digits at a time: few enough steps to be quick uncompiled too.
_THREE_DIGITS: Final[list[bytes]] = [b"%03d" % number for number in range(1000)]
_CENTS: Final[list[bytes]] = [b".%02d" % number for number in range(100)]


def is_text(value: str) -> bool:
    """Returns whether it is printable ASCII, which is safe to repeat in a message or a log."""
    return value.isascii() and value.isprintable()


def read_decimal(data: bytes, start: i64, end: i64, places: i64) -> int:
    """Returns the exact number of units of 10 ** -places. Raises ValueError, and never rounds."""
    negative = start < end and data[start] == 45  # A minus sign.
    at = start + 1 if negative else start
    number, point, has_digit = 0, False, False
    if end - start > _MAX_DIGITS:
        raise ValueError("too many digits")
    while at < end:
        digit = data[at] - 48
        at += 1
        if digit == -2 and not point:
            point = True
            continue
        if not 0 <= digit <= 9 or (point and not places and digit):
            raise ValueError("not a digit, or one decimal too many")
        has_digit = True
        if not point:
            number = number * 10 + digit
        elif places:
            number = number * 10 + digit
            places -= 1
    if not has_digit:
        raise ValueError("no digit")
    while places:
        number *= 10
        places -= 1
    return -number if negative else number


def write_decimal(out: BytesWriter, price: int) -> None:
    """Writes ten-thousandths, with two decimals or four."""
    if price < 0:
        out.write(b"-")
        price = -price
    write_number(out, price // 10_000)
    out.write(_CENTS[price // 100 % 100])
    if price % 100:
        out.write(_THREE_DIGITS[price % 100][1:])


def format_decimal(price: int) -> str:
    out = BytesWriter()
    write_decimal(out, price)
    return out.getvalue().decode()


def parse_time(value: str) -> int | None:
    """Parses a UTCTimestamp, as nanoseconds since 1970. Returns None if it is not one."""
    found = _TIME.fullmatch(value)
    if found is None:
        return None
    year, month, day, hour, minute, second = [int(found[group]) for group in range(1, 7)]
    try:
        minute_s = int(datetime(year, month, day, hour, minute, tzinfo=UTC).timestamp())
    except ValueError:
        return None
    return (minute_s + second) * _SECOND_NS + int((found[7] or "").ljust(9, "0"))


def format_time(epoch_ns: int) -> str:
    return Stamp().of(epoch_ns).decode()


@final
class Stamp:
    """Formats times, of which many in a row share a millisecond, and more a second."""

    def __init__(self) -> None:
        self._milliseconds = 0
        self._text = b""

    def of(self, epoch_ns: int) -> bytes:
        milliseconds = epoch_ns // _MILLISECOND_NS
        if milliseconds != self._milliseconds or not self._text:
            second = self._text[:-3]
            if not second or milliseconds // 1000 != self._milliseconds // 1000:
                moment = datetime.fromtimestamp(milliseconds // 1000, UTC)
                second = f"{moment:%Y%m%d-%H:%M:%S}.".encode()
            self._milliseconds = milliseconds
            self._text = second + _THREE_DIGITS[milliseconds % 1000]
        return self._text
