"""Runs a checklist: starts an exchange, takes the client through each step, and fills a report."""

import asyncio
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass
from datetime import UTC, datetime
from importlib.metadata import version
from itertools import count, repeat
from typing import Any, Protocol

from ...common.errors import InputError
from ...gateway.registry import PROTOCOLS
from . import mold_steps, order_steps, soup_feed_steps
from .examiner import Event, Examiner, Failed, Step
from .market import Market, new_exchange
from .mold_feed import MoldFeed
from .order_entry import OrderEntry
from .report import FAILED, NOT_APPLICABLE, NOT_RUN, NOTICE, PASSED, SKIPPED, Report, Result
from .soup_feed_steps import SoupFeed

_AFTERMATH_S = 0.05  # In which a stray message still counts against the step that has ended.


class Counterparty(Protocol):
    async def open(self, host: str, ports: Iterator[int]) -> dict[str, str]: ...
    async def close(self) -> None: ...
    def is_present(self) -> bool: ...
    def end_step(self) -> None: ...


@dataclass(frozen=True)
class Checklist:
    steps: list[Step]
    for_options: bool
    counterparty: Callable[[Examiner, Market, Any], Counterparty]
    service: object  # The counterparty's last argument.


CHECKLISTS = {
    **{
        name: Checklist(order_steps.STEPS, one.for_options, OrderEntry, one)
        for name, one in PROTOCOLS.items()
    },
    "itch": Checklist(mold_steps.STEPS, False, MoldFeed, "itch"),
    "itch_tcp": Checklist(soup_feed_steps.STEPS, False, SoupFeed, "itch"),
    "itto": Checklist(mold_steps.STEPS, True, MoldFeed, "itto"),
    "itto_tcp": Checklist(soup_feed_steps.STEPS, True, SoupFeed, "itto"),
}


@dataclass(frozen=True)
class Plan:
    name: str
    seed: int
    only: Collection[str] = ()
    skip: Collection[str] = ()
    timeout_s: float = 60
    fail_fast: bool = False
    host: str = "127.0.0.1"
    port: int = 0  # The first of a run of ports. With 0, any will do.

    def __post_init__(self) -> None:
        if self.name not in CHECKLISTS:
            raise InputError(f"{self.name!r} is not one of {', '.join(CHECKLISTS)}")
        names = [step.name for step in self.steps]
        for name in (*self.only, *self.skip):
            if name not in names:
                raise InputError(f"{self.name} has no step {name!r}: it has {', '.join(names)}")
        if names[0] in self.skip:
            raise InputError(f"{names[0]} cannot be skipped, since every other step needs it")

    @property
    def steps(self) -> list[Step]:
        return CHECKLISTS[self.name].steps

    def left_out(self, step: Step) -> Result | None:
        """Returns the result of a step that is not to be run."""
        if why := order_steps.NOT_APPLICABLE.get((self.name, step.name)):
            return Result(step.name, step.title, NOT_APPLICABLE, why)
        chosen = not self.only or step.name in self.only or step is self.steps[0]
        if step.name in self.skip or not chosen:
            return Result(step.name, step.title, SKIPPED)
        return None


class Certification:
    """One run. If `run` is cancelled, `report` has the steps so far, and the rest as not run."""

    def __init__(self, plan: Plan, emit: Callable[[Event], None]) -> None:
        started = f"{datetime.now(UTC):%Y-%m-%dT%H:%M:%SZ}"
        self.report = Report(plan.name, version("bellcross"), started, plan.seed)
        self.report.steps = [
            plan.left_out(step) or Result(step.name, step.title, NOT_RUN) for step in plan.steps
        ]
        self._plan = plan
        self._emit = emit
        self._examiner = Examiner(emit, plan.timeout_s, plan.seed)

    async def run(self) -> Report:
        plan, checklist = self._plan, CHECKLISTS[self._plan.name]
        ports = count(plan.port) if plan.port else repeat(0)
        async with new_exchange() as exchange:
            market = Market(exchange, checklist.for_options)
            other = checklist.counterparty(self._examiner, market, checklist.service)
            try:
                addresses = await other.open(plan.host, ports)
                listed = "".join(f"\n  {name:<10}{at}" for name, at in addresses.items())
                self._say(
                    "start", f"Checklist {plan.name}. {NOTICE}{listed}",
                    checklist=plan.name, addresses=addresses, symbol=market.symbol,
                )  # fmt: skip
                await self._take_steps(other)
            finally:
                await other.close()
        return self.report

    def _say(self, event: str, text: str, **details: object) -> None:
        self._emit({"event": event, **details, "text": text})

    async def _take_steps(self, other: Counterparty) -> None:
        stopped = ""
        for step, result in zip(self._plan.steps, self.report.steps, strict=True):
            if result.outcome == NOT_RUN and stopped:
                result.cause = stopped
            elif result.outcome == NOT_RUN:
                self._say("step", f"== {step.name}: {step.title}", step=step.name)
                await self._take(step, result, other)
            self._say(
                "result", result.line(), step=step.name, outcome=result.outcome, cause=result.cause
            )
            if result.outcome == FAILED and any(
                one.outcome == NOT_RUN for one in self.report.steps
            ):
                stopped = await self._why_stop(step, other)
        self._say("end", f"{self.report.summary()}\n{NOTICE}", passed=self.report.passed)

    async def _take(self, step: Step, result: Result, other: Counterparty) -> None:
        examiner = self._examiner
        examiner.begin(step.name)
        try:
            try:
                await step.run(other)
                await asyncio.sleep(_AFTERMATH_S)
            finally:
                other.end_step()
                result.seconds = round(examiner.elapsed_s, 2)
                result.notes, result.transcript = examiner.notes, list(examiner.transcript)
            examiner.check()
            result.outcome = PASSED
        except Failed as failure:
            result.outcome, result.cause = FAILED, str(failure)

    async def _why_stop(self, failed: Step, other: Counterparty) -> str:
        """Returns why no step can follow a failed one, or an empty string."""
        if self._plan.fail_fast or failed is self._plan.steps[0]:
            return f"{failed.name} failed"
        await asyncio.sleep(_AFTERMATH_S)
        self._examiner.begin("")
        while True:  # What the failure still sets off must not count against the next step.
            try:
                await self._examiner.until(other.is_present, "the client")
                other.end_step()
                self._examiner.check()
                return ""
            except Failed:
                if not self._examiner.has_time:
                    return "the client did not come back"
