"""A bad network between a feed and its multicast socket. Heartbeats do not pass through it."""

import asyncio
from collections.abc import Callable
from itertools import count

from ...core.fault_plan import FaultDraws

MAX_DELAYED = 10_000  # Packets. Any more are dropped, as by a full router.


class Lossy:
    def __init__(self, send: Callable[[bytes], None]) -> None:
        self.draws: dict[str, FaultDraws] = {}
        self._send = send
        self._held = b""
        self._to_pass = 0  # Packets that are yet to overtake the held one.
        self._delayed: dict[int, tuple[bytes, asyncio.TimerHandle]] = {}
        self._numbers = count()

    def send(self, datagram: bytes) -> None:
        if self._strike("drop"):
            return
        if not self._held and (reorder := self._strike("reorder")):
            self._held, self._to_pass = datagram, reorder.fault.depth
            return
        self._pass(datagram)
        self._to_pass -= 1
        if not self._to_pass:
            self.release_held()

    def release_held(self) -> None:
        held, self._held = self._held, b""
        if held:
            self._pass(held)

    def release_all(self) -> None:
        self.release_held()
        for number in list(self._delayed):
            self._arrive(number)

    def _strike(self, kind: str) -> FaultDraws | None:
        draws = self.draws.get(kind)
        return draws if draws and draws.strike() else None

    def _pass(self, datagram: bytes) -> None:
        for _ in range(2 if self._strike("duplicate") else 1):
            if not (delay := self._strike("delay")):
                self._send(datagram)
                continue
            wait_s, number = delay.wait_s(), next(self._numbers)
            if len(self._delayed) < MAX_DELAYED:
                timer = asyncio.get_running_loop().call_later(wait_s, self._arrive, number)
                self._delayed[number] = datagram, timer

    def _arrive(self, number: int) -> None:
        datagram, timer = self._delayed.pop(number)
        timer.cancel()
        self._send(datagram)
