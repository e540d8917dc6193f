"""Times the messages of one stream on their way from the market to its clients."""

from collections import deque
from collections.abc import Callable
from typing import final

from ...common.stream import Stream
from ...engine.timer_wheel import Timer, TimerWheel
from .delay import Delay


@final
class Outbound:
    """The messages wait in their stream. Those of one instant travel together."""

    def __init__(
        self, stream: Stream, delay: Delay, wheel: TimerWheel, arrive: Callable[[int], None]
    ) -> None:
        """Delays what is written from now on. `arrive` is told how many have arrived in all."""
        self.delay = delay
        self._stream = stream
        self._wheel = wheel
        self._arrive = arrive
        # When each group arrives, how many messages came before it, and when it left.
        self._waiting: deque[tuple[int, int, int]] = deque()
        self._timer: Timer | None = None
        stream.hold(self._leave)
        arrive(stream.written)

    @property
    def is_idle(self) -> bool:
        return not self._waiting

    @property
    def oldest_ns(self) -> int | None:
        """When the first of those in flight left."""
        return self._waiting[0][2] if self._waiting else None

    def deliver_all(self) -> None:
        self._wheel.cancel(self._timer)
        self._waiting.clear()
        self._arrive(self._stream.written)

    def _leave(self) -> None:
        waiting, due_ns = self._waiting, self.delay.arrival_ns()
        if not waiting:
            self._timer = self._wheel.set(due_ns, self._due)
        elif waiting[-1][0] == due_ns:
            return
        waiting.append((due_ns, self._stream.written, self._wheel.now_ns))

    def _due(self) -> None:
        waiting = self._waiting
        while waiting and waiting[0][0] <= self._wheel.now_ns:
            waiting.popleft()
        if waiting:
            self._timer = self._wheel.set(waiting[0][0], self._due)
        self._arrive(waiting[0][1] if waiting else self._stream.written)
