"""The time on the wall, as the core was last told it. It is an input like any other."""

from typing import final

from ..common.times import new_york
from ..engine.times import HOUR, SECOND


@final
class WallTime:
    def __init__(self) -> None:
        self.now_ns = 0  # Since 1970.
        self.midnight_ns = 0  # The trading day's, which turns exchange time into UTC.

    def set(self, epoch_ns: int) -> None:
        if not self.now_ns:  # From noon, because daylight saving changes the night's length.
            noon = new_york(epoch_ns).replace(hour=12, minute=0, second=0)
            self.midnight_ns = int(noon.timestamp()) * SECOND - 12 * HOUR
        self.now_ns = epoch_ns
