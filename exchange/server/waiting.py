"""Plays a script whose expectations may wait for a client: `expect ... within=2s`.

The wait is outside the core, which then plays a plain `expect`. So a replay has no wall time.
"""

import asyncio
import re
from contextlib import suppress

from ..common.errors import InputError
from ..common.work import Work
from ..core.script import SOURCE, Outcome
from ..engine.times import SECOND
from ..scenario import reader
from ..scenario import statements as say
from . import slices
from .day import Day

MAX_WAITS = 200  # In one script.


async def play(day: Day, script: str) -> Outcome:
    """Plays the script in pieces, and lets other scripts be played while it waits between them."""
    waits = _waits(script)
    if not waits:
        return await day.faults.play(script)
    day.faults.check(script)
    lines, ends = script.split("\n"), [*(step.line - 1 for step in waits), None]
    total = await day.faults.play("\n".join(lines[: ends[0]]))
    for step, end in zip(waits, ends[1:], strict=True):
        if total.error:
            break
        assert day.core.script_runner is not None
        player = day.core.script_runner.player
        symbol = player.symbol
        await _wait(day, step, symbol)
        restore = [f"symbol {symbol}"] if symbol and symbol != player.symbol else []
        piece = "\n" * (step.line - 1) + "\n".join(lines[step.line - 1 : end])  # As it is numbered.
        total.add(await day.faults.play(*restore, piece))
    return total


def _waits(script: str) -> list[say.Step]:
    try:
        steps = reader.parse(script, SOURCE) if re.search("(?i)within", script) else []
    except InputError:
        return []  # The core refuses it whole.
    waits = [one for one in steps if isinstance(it := one.statement, say.Expect) and it.within_ns]
    if len(waits) > MAX_WAITS:
        raise InputError(f"{waits[MAX_WAITS].where}: a script has at most {MAX_WAITS} of within=")
    return waits


async def _wait(day: Day, step: say.Step, symbol: str) -> None:
    """Returns once the expectation holds, its time is up, or the day has stopped."""
    assert isinstance(step.statement, say.Expect)
    driver, runner, changed = day.driver, day.core.script_runner, asyncio.Event()
    assert runner is not None
    driver.watchers.append(changed.set)
    try:
        with suppress(TimeoutError):
            async with asyncio.timeout(step.statement.within_ns / SECOND):
                while not driver.stopped:
                    changed.clear()
                    if ":" in step.statement.id:
                        await slices.run(_unless_stopped(day))
                    if driver.stopped or not runner.may_yet_hold(step, symbol):
                        return
                    await changed.wait()
    finally:
        driver.watchers.remove(changed.set)


def _unless_stopped(day: Day) -> Work[None]:
    """Indexes the new orders. The files of a day that has stopped may be closed."""
    steps = day.core.history.catch_up()
    while not (day.driver.stopped or next(steps, True)):
        yield
