"""The time on the wall, as the core was last told it. It is an input like any other."""

from typing import final

from ..common.times import midnight_ns, new_york


@final
class WallTime:
    def __init__(self) -> None:
        self.now_ns = 0  # Since 1970.
        self.midnight_ns = 0  # The trading day's, which turns exchange time into UTC.

    def set(self, epoch_ns: int) -> None:
        if not self.now_ns:
            self.midnight_ns = midnight_ns(new_york(epoch_ns).date())
        self.now_ns = epoch_ns
