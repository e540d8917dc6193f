"""Applies faults to one connection, which has an Impairment only while some fault applies."""

import asyncio
import re
from typing import Protocol, cast

from ...core.fault_plan import FaultDraws
from .gate import Gate
from .slow_writes import SlowWrites
from .tcp_reset import reset_on_close


class Impairable(Protocol):
    """The interface of a connection that faults can act on."""

    stored_heartbeat: re.Pattern[bytes] | None

    def send(self, packets: bytes) -> None: ...
    def messages_sent(self) -> int: ...
    def end_of_message(self, sequence: int) -> int | None: ...
    def deliver(self, packets: bytes) -> None: ...
    def split(self, packets: bytes) -> list[bytes]: ...
    def let_in(self, message: bytes) -> None: ...
    def read_on(self) -> None: ...
    def hang_up(self) -> None: ...
    def mend(self) -> None: ...


class Impairment:
    def __init__(self, connection: Impairable, transport: asyncio.Transport) -> None:
        self.writes = SlowWrites(
            transport, cast(asyncio.Protocol, connection), self._detach_if_idle
        )
        self.writes.heartbeat = connection.stored_heartbeat
        self.gate = Gate(self._let_in, self._gate_emptied)
        self.silent = False
        self._connection = connection
        self._draws: dict[str, FaultDraws] = {}
        self._cut: FaultDraws | None = None
        self._last_out = 0  # The stream's message after which to hang up.
        self._left_in = 0  # The client's messages until then.

    def change(self, draws: dict[str, FaultDraws]) -> None:
        self._draws, self.silent = draws, "stop-heartbeats" in draws
        if (cut := draws.get("disconnect")) is not self._cut:
            self._cut, self._last_out, self._left_in = cut, 0, 0
            if cut and not cut.spent and cut.fault.direction == "in":
                self._left_in = cut.fault.after
            elif cut and not cut.spent:
                self._last_out = self._connection.messages_sent() + cut.fault.after
        self.writes.change(draws)
        self.gate.change(draws.get("throttle"), draws.get("delay-reads"))

    def discard(self) -> None:
        """Drops what is delayed, in both directions."""
        self.gate.discard()
        self.writes.discard()

    def withholds_heartbeat(self) -> bool:
        if self.silent:
            self._draws["stop-heartbeats"].hits += 1
        return self.silent

    def write(self, data: bytes, offset: int) -> None:
        """Sends `data`, the stream from `offset` on, and hangs up where a fault says."""
        connection = self._connection
        end = connection.end_of_message(self._last_out) if self._last_out else None
        if end is None or offset + len(data) < end:
            connection.send(data)
        else:
            connection.send(data[: end - offset])
            self._hang_up()

    def deliver(self, packets: bytes) -> None:
        counting = self._last_out or self._left_in > 0
        slow = "throttle" in self._draws or "delay-reads" in self._draws
        if not (counting or slow or self.gate.waiting or self.writes.is_closing()):
            self._connection.deliver(packets)  # One at a time costs a flush for each.
            return
        self.gate.take(self._connection.split(packets))
        if self.gate.full:
            self.writes.pause_reading()

    def _let_in(self, message: bytes) -> None:
        if self.writes.is_closing():
            return
        self._left_in -= 1
        if not self._left_in:  # Before it enters, so that it takes effect and gets no answer.
            self._hang_up()
        self._connection.let_in(message)

    def _hang_up(self) -> None:
        assert self._cut is not None
        self._cut.hits += 1
        if self._cut.fault.reset:
            reset_on_close(self.writes.transport)
        self._connection.hang_up()

    def _gate_emptied(self) -> None:
        self._connection.read_on()
        self._detach_if_idle()

    def _detach_if_idle(self) -> None:
        if not (self._draws or self.writes.waiting or self.gate.waiting):
            self._connection.mend()
