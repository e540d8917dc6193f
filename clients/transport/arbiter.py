"""Decides which of a feed's missing messages are lost on every line, and so must be asked for."""

from collections import deque

WAIT_S = 0.1  # For a line that lags or is dead.


class Arbiter:
    def __init__(self, lines: int) -> None:
        self._reached = [0] * lines  # The sequence number of each line's latest packet.
        self._known: deque[tuple[float, int]] = deque()  # When each `published` was first seen.
        self._overdue = 0

    def heard(self, line: int, datagram: bytes) -> None:
        self._reached[line] = int.from_bytes(datagram[10:18])

    def lost_before(self, published: int, now: float) -> int:
        """Returns the number below which no line will bring a missing message.

        `published` is the sender's next number. Each gap's wait starts when it shows, so the
        waits for a dead line do not add up.
        """
        if published > (self._known[-1][1] if self._known else self._overdue):
            self._known.append((now, published))
        while self._known and now - self._known[0][0] >= WAIT_S:
            self._overdue = self._known.popleft()[1]
        return max(min(self._reached), self._overdue)
