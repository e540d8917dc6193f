"""The last defence against a loop that does not end.

Every loop that repeats until nothing changes says beside it why it ends. Should that argument be
wrong, the watchdog turns the hang into an internal error.
"""

from typing import Final, final

from mypy_extensions import mypyc_attr

_SPARE_PASSES: Final = 1000


@mypyc_attr(native_class=False)
class RunawayError(RuntimeError):
    """A step has done far more work than its orders can explain."""


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class Watchdog:
    """Counts the passes that one run of a loop has made since it last made progress."""

    def __init__(self, loop: str) -> None:
        self._loop = loop
        self._progress = -1
        self._passes = 0
        self._explained = 0

    def count(self, progress: int, explained: int) -> None:
        """Counts a pass. `progress` can rise only so often, like `Market.progress`.

        `explained` is how many passes the orders at hand could need between two rises. The most
        that it has been counts, since orders leave as the loop goes on.
        """
        if progress != self._progress:
            self._progress, self._passes = progress, 0
        self._passes += 1
        self._explained = max(self._explained, explained)
        if self._passes > _SPARE_PASSES + self._explained:
            raise RunawayError(f"{self._loop} made {self._passes:,} passes without progress")
