"""Times are integer nanoseconds since midnight Eastern."""

import re
from typing import Final

MILLISECOND: Final = 1_000_000
SECOND: Final = 1000 * MILLISECOND
MINUTE: Final = 60 * SECOND
HOUR: Final = 60 * MINUTE
DAY: Final = 24 * HOUR
MARKET_OPEN_NS: Final = 9 * HOUR + 30 * MINUTE

_UNITS: Final = {"ns": 1, "us": 1000, "ms": MILLISECOND, "s": SECOND, "m": MINUTE, "h": HOUR}
_TIME: Final = re.compile(r"([01]?[0-9]|2[0-3]):([0-5][0-9])(?::([0-5][0-9])(?:\.([0-9]{1,9}))?)?")
_DURATION: Final = re.compile(r"([0-9]{1,15})(?:\.([0-9]{1,9}))?(ns|us|ms|s|m|h)")


def parse_time(text: str) -> int:
    found = _TIME.fullmatch(text.strip())
    if found is None:
        raise ValueError(f"{text!r} is not a time of day: write it like 09:30:00 or 15:59:59.5")
    seconds = (int(found[1]) * 60 + int(found[2])) * 60 + int(found[3] or "0")
    return seconds * SECOND + int((found[4] or "").ljust(9, "0"))


def parse_duration(text: str) -> int:
    found = _DURATION.fullmatch(text.strip().lower())
    if found is None:
        raise ValueError(f"{text!r} is not a duration: write it like 250ms, 2s or 5m")
    unit = _UNITS[found[3]]
    return int(found[1]) * unit + int((found[2] or "").ljust(9, "0")) * unit // SECOND


def format_time(time_ns: int) -> str:
    seconds, nanoseconds = divmod(time_ns, SECOND)
    text = f"{seconds // 3600:02d}:{seconds // 60 % 60:02d}:{seconds % 60:02d}"
    return f"{text}.{nanoseconds:09d}".rstrip("0") if nanoseconds else text
