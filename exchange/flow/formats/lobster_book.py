"""Fills the holes in LOBSTER's messages from its order book file.

The messages begin with a full book, and leave out all that happens beyond the levels asked for.
Shares that the book file shows and no message explains become orders with references below zero.
"""

from ...engine.side import BUY, SELL, Side
from ..recording import Player, Reading


class LobsterBook:
    def __init__(self, symbol: str, player: Player, reading: Reading) -> None:
        self._symbol = symbol
        self._player = player
        self._reading = reading
        # By side and price, each order's shares, oldest first.
        self._queues: dict[Side, dict[int, dict[int, int]]] = {BUY: {}, SELL: {}}
        self._last_inferred = 0

    def add(self, time_ns: int, reference: int, side: Side, shares: int, price: int) -> None:
        self._queues[side].setdefault(price, {})[reference] = shares
        self._player.added(time_ns, reference, self._symbol, side, shares, price)

    def take(
        self, time_ns: int, reference: int, side: Side, shares: int, price: int, traded: bool
    ) -> bool:
        """Removes shares, and returns whether it held them. An unknown order's are inferred."""
        queue = self._queues[side].get(price, {})
        if reference not in queue:
            inferred = [other for other, held in queue.items() if other < 0 and held >= shares]
            if inferred:
                self._reading.unseen_orders += 1
                reference = inferred[0]
        if traded:
            self._player.executed(time_ns, reference, shares, 0)
        else:
            self._player.reduced(time_ns, reference, shares)
        held = queue.get(reference, 0)
        if held:
            self._shrink(side, price, reference, shares)
        return held >= shares

    def agree_with(self, time_ns: int, side: Side, shown: dict[int, int], depth: int) -> None:
        """Makes a side match `shown`. A side that fills `depth` says nothing of deeper prices."""
        queues, sign = self._queues[side], side.sign
        edge = min([price * sign for price in shown]) if len(shown) >= depth else None
        unshown = [p for p in queues if (edge is None or p * sign >= edge) and p not in shown]
        for price in [*unshown, *shown]:
            lacking = shown.get(price, 0) - sum(queues.get(price, {}).values())
            if lacking < 0 and price in queues:
                self._remove(time_ns, side, price, -lacking)
            elif lacking > 0:
                self._reading.inferred += 1
                self._last_inferred -= 1
                self.add(time_ns, self._last_inferred, side, lacking, price)

    def _remove(self, time_ns: int, side: Side, price: int, shares: int) -> None:
        """Removes shares that left unseen, by a guess: an order of that size, or the oldest."""
        queue = self._queues[side][price]
        for reference in sorted(queue, key=lambda reference: queue[reference] != shares):
            if taken := min(shares, queue[reference]):
                shares -= taken
                self._reading.inferred += 1
                self._player.reduced(time_ns, reference, taken)
                self._shrink(side, price, reference, taken)

    def _shrink(self, side: Side, price: int, reference: int, shares: int) -> None:
        queue = self._queues[side][price]
        queue[reference] -= shares
        if queue[reference] <= 0:
            del queue[reference]
        if not queue:
            del self._queues[side][price]
