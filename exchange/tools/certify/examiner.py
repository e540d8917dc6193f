"""What every step works with: instructions to the client, waiting, and the step's evidence."""

import asyncio
from collections import deque
from collections.abc import Awaitable, Callable
from contextlib import suppress
from random import Random
from time import monotonic, time_ns
from typing import Any, NamedTuple, TypeVar

from ...decode.lines import as_text
from ...decode.records import Body, Place, Record

MAX_MESSAGES = 10_000  # From the client, in one step.
_KEPT_LINES = 200

Event = dict[str, Any]
_T = TypeVar("_T")


class Failed(Exception):
    """The client failed the step. The text says what was expected, and what was found."""


class Step(NamedTuple):
    name: str
    title: str
    run: Callable[[Any], Awaitable[None]]  # It takes the checklist's counterparty.


class Examiner:
    def __init__(self, emit: Callable[[Event], None], timeout_s: float, seed: int) -> None:
        self._emit = emit
        self._timeout_s = timeout_s
        self._seed = seed
        self._changed = asyncio.Event()
        self._violation = ""
        self.begin("")

    def begin(self, step: str) -> None:
        self.step = step
        self.random = Random(f"{self._seed}/{step}")  # Skipping a step changes no other's draws.
        self.notes: list[str] = []
        self.transcript: deque[str] = deque(maxlen=_KEPT_LINES)
        self._began_s = monotonic()
        self._allowed_s = self._timeout_s
        self._messages = 0

    @property
    def elapsed_s(self) -> float:
        return monotonic() - self._began_s

    @property
    def has_time(self) -> bool:
        return self.elapsed_s < self._allowed_s

    def allow(self, seconds: float) -> None:
        """Adds to the step's time, for a wait that the client cannot shorten."""
        self._allowed_s += seconds

    def ask(self, do: str, text: str, **details: object) -> None:
        self.transcript.append(f"asked: {text}")
        self._emit({"event": "instruction", "step": self.step, "do": do, **details, "text": text})

    def record(self, source: str, target: str, body: Body, sequence: int | None = None) -> None:
        place = Place(time_ns() // 1000, source, target)
        self.transcript.append(as_text(Record(place, body, sequence)))
        self.wake()

    def admits_message(self) -> bool:
        """Counts a message from the client. Past the limit, it fails the step and returns False."""
        self._messages += 1
        if self._messages > MAX_MESSAGES:
            self.fail(f"the client sent more than {MAX_MESSAGES:,} messages in one step")
        return self._messages <= MAX_MESSAGES

    def fail(self, cause: str) -> None:
        """Fails the step from outside it, for a rule that holds in every step."""
        self._violation = self._violation or cause
        self.wake()

    def wake(self) -> None:
        self._changed.set()

    def check(self) -> None:
        cause, self._violation = self._violation, ""
        if cause:
            raise Failed(cause)

    async def until(self, found: Callable[[], _T | None], what: str) -> _T:
        """Returns the first true value of `found`. Raises Failed when the step's time is up."""
        value = await self.within(self._allowed_s - self.elapsed_s, found)
        if not value:
            raise Failed(f"timed out after {self._allowed_s:g} s, waiting for {what}")
        return value

    async def within(self, seconds: float, found: Callable[[], _T | None]) -> _T | None:
        """Returns the first true value of `found`, or None after so many seconds."""
        deadline_s = monotonic() + seconds
        while True:
            self.check()
            if value := found():
                return value
            if monotonic() >= deadline_s:
                return None
            self._changed.clear()
            with suppress(TimeoutError):
                async with asyncio.timeout(deadline_s - monotonic()):
                    await self._changed.wait()
