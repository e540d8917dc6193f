"""Plays scripts in the scenario language on a running market."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import partial

from ..audit import event_log
from ..common.errors import InputError
from ..common.failure import InternalError, came_through_engine, describe
from ..engine.times import DAY
from ..scenario import reader
from ..scenario import statements as say
from ..scenario.player import Player
from . import wire_statements
from .latency.timings import unconfigured
from .live_sender import NOT_IN_THE_MARKET, LiveSender
from .state import ExchangeState
from .trade_break import break_trade

SOURCE = "script"


@dataclass
class Outcome:
    expectations: int = 0
    failures: list[str] = field(default_factory=list)
    error: str = ""  # Why it stopped. What came before has been played.
    waits_until_ns: int = 0  # It is paused until the clock has been brought there.

    def add(self, later: "Outcome") -> None:
        self.expectations += later.expectations
        self.failures += later.failures
        self.error = later.error


class ScriptRunner:
    """Plays each script. The chosen symbol, the ports and the order IDs carry over to the next."""

    def __init__(self, core: ExchangeState) -> None:
        self._core = core
        self.sender = LiveSender(core)
        self.player = Player(
            core.engine,
            self.sender,
            core.announcer.indicators,
            core.options,
            break_trade=self._break,
            set_latency=self._set_latency,
            announce=partial(wire_statements.announce, core),
            send_raw=partial(wire_statements.send_raw, core),
            reset_session=partial(wire_statements.reset_session, core),
            inject=lambda it: core.faults.set(it.fault),
        )
        if len(core.engine.stocks) == 1:
            (self.player.symbol,) = core.engine.stocks

    def play(self, text: str, outcome: Outcome) -> Iterator[None]:
        """Plays a script, pausing before each move of the clock, which may be made in slices."""
        try:
            for step in reader.parse(text, SOURCE):
                yield from self._step(step, outcome)
        except InputError as error:
            if came_through_engine(error):  # A timer's, and so no fault of the script's.
                raise
            outcome.error = str(error)
            self._note(event_log.ANNOUNCEMENT, outcome.error)

    def _step(self, step: say.Step, outcome: Outcome) -> Iterator[None]:
        statement = step.statement
        if isinstance(statement, say.Expect):
            failure = self._check(step, statement)
            outcome.expectations += 1
            self._note(event_log.STATEMENT, f"{step.text}  ... {'FAILED' if failure else 'ok'}")
            if failure:
                outcome.failures.append(failure)
                self._note(event_log.ANNOUNCEMENT, failure)
            return
        if self._core.ended:
            raise InputError(f"{step.where}: the trading day is over: reset to start another")
        self._note(event_log.STATEMENT, step.text)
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
        self.player.play(step)

    def _set_latency(self, statement: say.SetLatency) -> None:
        if self._core.latencies is None:
            raise unconfigured("latency")
        self._core.latencies.timings.change(statement)

    def may_yet_hold(self, step: say.Step, symbol: str) -> bool:
        """Whether an expectation about `symbol` can be played, and would fail. Nothing changes."""
        assert isinstance(step.statement, say.Expect)
        chosen, self.player.symbol = self.player.symbol, symbol
        try:
            return bool(self._check(step, step.statement))
        except InputError:
            return False
        finally:
            self.player.symbol = chosen

    def _check(self, step: say.Step, expect: say.Expect) -> str:
        """Returns why an expectation fails. With `within`, a client's order may be yet to come."""
        if expect.within_ns and ":" in expect.id and not self._core.history.find(expect.id):
            return f"{step.where}: {expect.id}: no such order has come. {NOT_IN_THE_MARKET}"
        return self.player.play(step)

    def _break(self, statement: say.Break) -> None:
        """Breaks a trade. A refusal after anything was written is an internal error."""
        core = self._core
        before = _written(core)
        try:
            break_trade(core, statement.match, statement.reason)
        except ValueError as error:
            if type(error) is not ValueError or _written(core) != before:
                raise InternalError(describe(error)) from error
            raise

    def _note(self, kind: int, text: str) -> None:
        self._core.event_log.note(self._core.engine.now_ns, kind, text)


def _written(core: ExchangeState) -> int:
    return core.event_log.stream.written + sum(stream.written for stream in core.store.changed)
