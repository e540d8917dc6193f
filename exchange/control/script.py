"""Plays scripts on a running market: the scenario language, and the statements in `_OWN`."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from functools import partial
from typing import TYPE_CHECKING

from exchange.control.desk import LiveDesk
from exchange.control.trade_break import break_trade
from exchange.engine.times import DAY
from exchange.engine.trade_break import BreakReason
from exchange.errors import InputError
from exchange.gateway import tape
from exchange.scenario import reader, values
from exchange.scenario import statements as say
from exchange.scenario.line import Line
from exchange.scenario.player import Player

if TYPE_CHECKING:
    from exchange.core import Core

SOURCE = "script"
_BREAK_REASON = values.one_of("reason", {reason.name.lower(): reason for reason in BreakReason})


@dataclass
class Outcome:
    expectations: int = 0
    failures: list[str] = field(default_factory=list)
    error: str = ""  # Why it stopped. What came before has been played.
    waits_until_ns: int = 0  # It is paused until the clock has been brought there.


@dataclass(frozen=True)
class _Action(say.Statement):
    act: Callable[[Core], None]


def _break(line: Line) -> _Action:
    match = line.take("the match number", values.whole)
    reason = line.take("the reason", _BREAK_REASON) if line else BreakReason.ERRONEOUS
    return _Action(partial(break_trade, match=match, reason=reason))


def _inject(statement: say.Inject, core: Core) -> None:
    core.faults.set(statement.fault)


# What only a running exchange can do.
_OWN: dict[str, Callable[[Line], _Action]] = {"break": _break}


def parse(text: str) -> list[say.Step]:
    """Raises InputError."""
    lines, own = text.split("\n"), []
    for number, written in enumerate(lines, 1):
        code = " ".join(written.partition("#")[0].split())
        if (word := code.partition(" ")[0].lower()) in _OWN:
            lines[number - 1], line = "", Line(code.partition(" ")[2])
            try:
                own.append(say.Step(SOURCE, number, code, _OWN[word](line)))
                line.end()
            except ValueError as error:
                raise InputError(f"{SOURCE}:{number}: {error}") from None
    return sorted(reader.parse("\n".join(lines), SOURCE) + own, key=lambda step: step.line)


class Stage:
    """The symbol chosen, the ports and the order IDs all carry over from one script to the next."""

    def __init__(self, core: Core) -> None:
        self._core = core
        self.desk = LiveDesk(core)
        self._player = Player(core.engine, self.desk, core.announcer.indicators, core.options)
        if len(core.engine.stocks) == 1:
            (self._player.symbol,) = core.engine.stocks

    def play(self, text: str, outcome: Outcome) -> Iterator[None]:
        """Pauses before each move of the clock, so that a long one can be made in slices."""
        try:
            for step in parse(text):
                yield from self._step(step, outcome)
        except InputError as error:
            outcome.error = str(error)
            self._note(tape.ANNOUNCEMENT, outcome.error)

    def _step(self, step: say.Step, outcome: Outcome) -> Iterator[None]:
        statement = step.statement
        if isinstance(statement, say.Expect):
            failure = self._player.play(step)
            outcome.expectations += 1
            self._note(tape.STATEMENT, f"{step.text}  ... {'FAILED' if failure else 'ok'}")
            if failure:
                outcome.failures.append(failure)
                self._note(tape.ANNOUNCEMENT, failure)
            return
        if self._core.ended:
            raise InputError(f"{step.where}: the trading day is over: reset to start another")
        self._note(tape.STATEMENT, step.text)
        if isinstance(statement, say.At | say.Wait):
            now_ns = self._core.engine.now_ns
            to_ns = (
                statement.time_ns
                if isinstance(statement, say.At)
                else now_ns + statement.duration_ns
            )
            if now_ns < to_ns < DAY:
                outcome.waits_until_ns, step = to_ns, replace(step, statement=say.At(to_ns))
                yield
                outcome.waits_until_ns = 0
        if isinstance(statement, say.Inject):
            statement = _Action(partial(_inject, statement))
        if not isinstance(statement, _Action):
            self._player.play(step)
            return
        try:
            statement.act(self._core)
        except ValueError as error:
            raise InputError(f"{step.where}: {error}") from None

    def _note(self, kind: int, text: str) -> None:
        self._core.tape.note(self._core.engine.now_ns, kind, text)
