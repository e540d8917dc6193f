"""What all accounts have sent that is yet to reach the market, in the order of its arrival."""

from collections.abc import Callable
from heapq import heappop, heappush
from typing import final

from ...engine.engine import Engine


@final
class Arrivals:
    """A request may advance the wheel, so no timer can apply it. A timer only marks its time."""

    def __init__(self, engine: Engine) -> None:
        self.in_flight = 0  # Messages, as `Inbound` counts them.
        self._engine = engine
        self._heap: list[tuple[int, int, Callable[[], None]]] = []
        self._serial = 0
        self._marked_ns = 0

    def add(self, due_ns: int, arrive: Callable[[], None]) -> None:
        """Adds an arrival, which must be later than now."""
        self._serial += 1
        heappush(self._heap, (due_ns, self._serial, arrive))
        if due_ns != self._marked_ns:
            self._marked_ns = due_ns
            self._engine.market.wheel.set(due_ns, _nothing)

    def advance(self, to_ns: int) -> None:
        """Applies each that is due as if it were an input then: after that instant's timers."""
        heap, engine = self._heap, self._engine
        while heap and heap[0][0] <= to_ns:
            due_ns, _, arrive = heappop(heap)
            engine.advance(due_ns)
            arrive()


def _nothing() -> None:
    pass
