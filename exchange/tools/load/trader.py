"""One connection of a load: it chooses each operation, and reads the reports."""

from collections.abc import Iterable
from random import Random
from time import monotonic_ns

from bellcross.clients.errors import Disconnected

from .ledger import UNTIMED, Ledger, Order
from .shapes import Shape
from .tally import Tally
from .wire import Wire

MAX_RESTING = 1000  # With so many, an add becomes a cancel, and so the book levels off.


class Trader:
    def __init__(
        self, wire: Wire, tally: Tally, shapes: tuple[list[Shape], list[Shape]], seed: str
    ) -> None:
        self.wire = wire
        self.ledger = Ledger(tally, wire.is_ours)
        self._tally = tally
        self._resting, self._taking = shapes
        self._random = Random(seed).random
        mix = wire.plan.mix
        self._takes = mix.take / sum(mix)
        self._adds = self._takes + mix.add / sum(mix)
        self._cancels = self._adds + mix.cancel / sum(mix)
        wire.link.on_resume = self._send_again

    def send(self, times_ns: Iterable[int]) -> None:
        """Sends one operation for each due time."""
        messages = [self._operation(due_ns) for due_ns in times_ns]
        self._tally.sent += len(messages)
        self.wire.link.send(*messages)

    def _operation(self, due_ns: int) -> bytes:
        ledger, random, token = self.ledger, self._random, next(self.wire.tokens)
        roll = random()
        if roll < self._takes:
            shape = self._taking[int(random() * len(self._taking))]
            return ledger.enter(token, shape, False, due_ns)
        adds = roll < self._adds and len(ledger.resting) < MAX_RESTING
        order = None if adds else self._pick()
        if order is None:
            shape = self._resting[int(random() * len(self._resting))]
            return ledger.enter(token, shape, True, due_ns)
        moved = order.shape.moved
        if roll >= self._cancels and moved and moved.templates.replace:
            return ledger.change(token, order, moved.templates.replace, due_ns)
        return ledger.change(token, order, order.shape.templates.cancel, due_ns)

    def _pick(self) -> Order | None:
        resting = self.ledger.resting
        while resting:
            at = int(self._random() * len(resting))
            resting[at], resting[-1] = resting[-1], resting[at]
            if (order := resting.pop()).open:
                return order
        return None

    def cancel_all(self) -> None:
        messages = [
            self.ledger.change(next(self.wire.tokens), order, order.shape.templates.cancel, UNTIMED)
            for order in iter(self._pick, None)
        ]
        self.wire.link.send(*messages)

    def _send_again(self) -> None:
        """Resends the unanswered requests. The exchange ignores those that it has seen."""
        self.wire.link.send(*(message for _, message, _ in self.ledger.pending.values()))

    async def listen(self) -> None:
        """Applies reports to the ledger until the connection fails, and then raises."""
        read, apply = self.wire.report, self.ledger.apply
        while messages := await self.wire.link.read():
            now_ns = monotonic_ns()
            for data in messages:
                if report := read(data):
                    apply(report, now_ns)
        raise Disconnected("it ended the session")
