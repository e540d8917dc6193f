"""Numbers, prices and times as FIX spells them. A reader gives None for what is not one."""

import re
from datetime import UTC, datetime
from typing import Final

__all__ = ["format_decimal", "format_time", "is_text", "parse_decimal", "parse_time"]

_SECOND_NS: Final = 1_000_000_000
_TIME: Final = re.compile(r"(\d{4})(\d\d)(\d\d)-(\d\d):(\d\d):([0-5]\d|60)(?:\.(\d{1,9}))?", re.A)
_MAX_DIGITS: Final = 40


def is_text(value: str) -> bool:
    """Returns whether it is printable ASCII, which is safe to repeat in a message or a log."""
    for at in range(len(value)):  # noqa: SIM110
        if not 32 <= ord(value[at]) < 127:
            return False
    return True


def parse_decimal(value: str, places: int) -> int | None:
    """Returns the exact number of units of 10 ** -places. Never rounds."""
    negative = value.startswith("-")
    number, digits, point = 0, 0, False
    if len(value) > _MAX_DIGITS:
        return None
    for at in range(int(negative), len(value)):
        digit = ord(value[at]) - ord("0")
        if digit == ord(".") - ord("0") and not point:
            point = True
            continue
        if not 0 <= digit <= 9 or (point and not places and digit):
            return None
        digits += 1
        if not point or places:
            number = number * 10 + digit
            places -= int(point)
    for _ in range(places):
        number *= 10
    return (-number if negative else number) if digits else None


def format_decimal(price: int) -> str:
    """Formats ten-thousandths, with two decimals or four."""
    sign, whole, fraction = "-" if price < 0 else "", abs(price) // 10_000, abs(price) % 10_000
    decimals = str(10_000 + fraction)
    return f"{sign}{whole}.{decimals[1:] if fraction % 100 else decimals[1:3]}"


def parse_time(value: str) -> int | None:
    """Parses a UTCTimestamp, as nanoseconds since 1970."""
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
    moment = datetime.fromtimestamp(epoch_ns // _SECOND_NS, UTC)
    return f"{moment:%Y%m%d-%H:%M:%S}.{epoch_ns // 1_000_000 % 1000:03d}"
