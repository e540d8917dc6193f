"""Runs a load, from its first login to its last cancel."""

import asyncio
from collections.abc import Callable
from time import monotonic_ns

from bellcross.clients.errors import ClientError
from bellcross.protocol.errors import ProtocolError

from ...common.errors import InputError
from .ledger import UNTIMED, Ledger
from .pace import ENDLESS, Pace
from .plan import Plan
from .protocols import WIRES
from .result import Result, result_of
from .shapes import shapes
from .tally import Tally
from .trader import Trader
from .wire import Wire

_WATCH_S = 0.1
_POLL_S = 0.002
_LOGIN_ERRORS = (ClientError, ProtocolError, OSError, ValueError)


class Load:
    """A load run. Call `open` and `listen`, then `send` any number of times, then `finish`."""

    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        self.tally = Tally()
        self.failure = ""  # Why it cannot go on.
        self._stopped = False
        self._ending = False
        self._wires: list[Wire] = []
        self._traders: list[Trader] = []
        self._tasks: list[asyncio.Task[None]] = []
        self._busy_ns = 0

    async def open(self) -> None:
        """Logs in each connection, or raises InputError."""
        plan = self.plan
        try:
            for user in plan.users:
                self._wires.append(wire := WIRES[plan.protocol](plan, user))
                async with asyncio.timeout(plan.timeout):
                    await wire.open()
            packed = shapes(self._wires[0])
        except _LOGIN_ERRORS as error:
            await self._close()
            cause = str(error) or f"no answer from {plan.address} in {plan.timeout:g} s"
            raise InputError(f"{plan.protocol} as {user}: {cause}") from None
        self._traders = [
            Trader(wire, self.tally, packed, f"{plan.seed} {number}")
            for number, wire in enumerate(self._wires)
        ]

    def listen(self) -> None:
        jobs = [self._watch(), *map(self._listen, self._traders)]
        self._tasks = [asyncio.create_task(job) for job in jobs]

    async def send(self, count: int = ENDLESS, duration_ns: int = ENDLESS) -> None:
        """Sends until `count` or `duration_ns`, and then waits for the answers if listening."""
        start_ns = monotonic_ns()
        pace = Pace(self.plan, self._traders, self.tally)
        await pace.run(count, duration_ns, lambda: self._stopped or bool(self.failure))
        if self._tasks:
            await self._until_none(lambda ledger: bool(ledger.pending))
        self._busy_ns += monotonic_ns() - start_ns

    def stop(self) -> None:
        self._stopped = True

    async def finish(self) -> Result:
        """Cancels what is open, and logs out."""
        await self._until_none(lambda ledger: bool(ledger.pending))
        self._ending = True
        if not self.failure:
            for trader in self._traders:
                trader.cancel_all()
        await self._until_none(lambda ledger: bool(ledger.orders))
        now_ns, ledgers = monotonic_ns(), [trader.ledger for trader in self._traders]
        for ledger in ledgers:
            for due_ns, _, _ in ledger.pending.values():
                if due_ns != UNTIMED:
                    self.tally.waited(now_ns - due_ns)
        unknown = sum(len(ledger.orders) for ledger in ledgers)
        drops = sum(wire.link.drops for wire in self._wires)
        result = result_of(self.plan, self.tally, self._busy_ns, unknown, drops, self.failure)
        await self._close()
        return result

    async def _until_none(self, waits: Callable[[Ledger], bool]) -> None:
        for trader in self._traders:
            while waits(trader.ledger) and not self.failure:  # noqa: ASYNC110
                await asyncio.sleep(_POLL_S)

    async def _listen(self, trader: Trader) -> None:
        try:
            await trader.listen()
        except (ClientError, OSError) as error:
            self.failure = self.failure or f"the exchange went away: {error}"
        except (ProtocolError, ValueError, LookupError) as error:
            self.failure = self.failure or f"{self.plan.address} cannot be followed: {error}"

    async def _watch(self) -> None:
        """Fails the load if the exchange is silent for too long.

        It counts its own turns, so that a pause of this process is not blamed on the exchange.
        """
        received, quiet, drops = ([0] * len(self._traders) for _ in range(3))
        while not self.failure:
            await asyncio.sleep(_WATCH_S)
            for number, trader in enumerate(self._traders):
                ledger = trader.ledger
                waits = ledger.pending or (self._ending and ledger.orders)
                quiet[number] = (
                    quiet[number] + 1 if waits and ledger.received == received[number] else 0
                )
                received[number] = ledger.received
                if not quiet[number]:
                    drops[number] = trader.wire.link.drops
                elif quiet[number] * _WATCH_S > self.plan.timeout:
                    self.failure = self.failure or self._silence(trader.wire, drops[number])

    def _silence(self, wire: Wire, earlier_drops: int) -> str:
        plan = self.plan
        silence = f"no answer from {plan.address} in {plan.timeout:g} s"
        if wire.link.drops > earlier_drops + 1:
            return (
                f"the exchange takes each login and then hangs up: {silence}."
                f" Is that its {plan.protocol} port? Its log has the cause"
            )
        what = "stopped answering" if wire.link.up.is_set() else "went away"
        return f"the exchange {what}: {silence}"

    async def _close(self) -> None:
        for task in self._tasks:
            task.cancel()
        await asyncio.gather(*self._tasks, return_exceptions=True)
        await asyncio.gather(*(wire.link.close() for wire in self._wires), return_exceptions=True)
