"""Times as people read them: in New York, and to the nanosecond."""

from datetime import date, datetime
from zoneinfo import ZoneInfo

from ..engine.times import HOUR, SECOND, format_time


def new_york(epoch_ns: int) -> datetime:
    return datetime.fromtimestamp(epoch_ns // SECOND, ZoneInfo("America/New_York"))


def midnight_ns(day: date) -> int:
    """When exchange time is zero. From noon, because daylight saving changes the night's length."""
    noon = datetime(day.year, day.month, day.day, 12, tzinfo=ZoneInfo("America/New_York"))
    return int(noon.timestamp()) * SECOND - 12 * HOUR


def time_of_day(epoch_ns: int) -> int:
    local = new_york(epoch_ns)
    return ((local.hour * 60 + local.minute) * 60 + local.second) * SECOND + epoch_ns % SECOND


def format_time_ns(time_ns: int) -> str:
    """Formats a time of day with all nine decimals, as in 09:30:00.000000000."""
    return f"{format_time(time_ns)[:8]}.{time_ns % SECOND:09d}"
