"""Chooses how a stored day goes on: by a replay if that works, and otherwise by a salvage."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, partial
from typing import TYPE_CHECKING

import structlog

from ..common.errors import InputError
from ..common.failure import InternalError, describe
from ..config.model import Config
from ..core.core import Core
from ..core.inputs import ADVANCE
from ..core.start import start
from ..engine.times import format_time
from . import format as form
from .outputs import Outputs
from .replay import Mismatch, Replay
from .survey import Survey

if TYPE_CHECKING:
    from .salvage.rebuild import Salvaged
    from .salvage.stored_day import StoredDay

log = structlog.get_logger()


@dataclass
class Recovered:
    """A core in the middle of its first new batch."""

    core: Core
    inputs: list[form.Part]  # Of that batch.
    events_size: int  # The bytes of its event log that are stored.
    cancelled: int | None = None  # By a salvage.


class Recovery:
    def __init__(self, survey: Survey, config: Config, wall_ns: int) -> None:
        self._survey = survey
        self._day = survey.day
        self._config = config
        self._wall_ns = wall_ns
        self._reasons = dict(survey.reasons)

    def run(self) -> Recovered:
        """Recovers the day, and writes nothing. Raises InputError or InternalError if it cannot."""
        survey, failed = self._survey, self._survey.failed
        if failed:
            log.warning(
                "the last run stopped at an internal error, and that step is left out",
                cause=survey.cause, step=form.STEPS.get(failed.kind),
                time=format_time(failed.time_ns),
            )  # fmt: skip
        if failed and failed.kind == form.RECEIVE_SUSPECT:
            cause = f"a client's message failed twice: {survey.cause}"
        else:
            try:
                return self._tested(self._replay)
            except (Mismatch, InputError) as error:
                cause = str(error)
            except Exception as error:
                cause = describe(error)
                log.error("the replayed day cannot go on", exc_info=error)
        try:
            recovered = self._best_salvage()
        except InputError:
            raise
        except Exception as error:
            raise InternalError(f"{self._day.path}: no salvage: {describe(error)}") from error
        log.warning(
            "the day goes on from what the journal stored, and its open orders are cancelled",
            cause=cause, cancelled=recovered.cancelled, written_by=self._day.opening.release,
        )  # fmt: skip
        return recovered

    def _best_salvage(self) -> Recovered:
        for flow in (True, False):
            try:
                recovered = self._tested(partial(self._salvage, flow))
            except Exception as error:
                log.error("a salvage cannot go on", with_traders=flow, exc_info=error)
                continue
            if not flow:
                log.warning("the traders and the recording are left out for the rest of the day")
            return recovered
        recovered = self._salvage(False)
        log.error("the market will stop again when its clock gets there: reset it for a new day")
        return recovered

    def _tested(self, recover: Callable[[], Recovered]) -> Recovered:
        """Recovers, after trying on a spare core any timer that failed: it will be due again."""
        failed = self._survey.failed
        if failed and failed.kind == form.ADVANCE:
            spare = recover().core
            try:
                spare.step(failed.time_ns, ADVANCE)
            finally:
                spare.close()
        return recover()

    def _replay(self) -> Recovered:
        """Replays from the latest salvage, or else from the start."""
        if first := self._survey.salvage:
            flow = first.parts[0].data != form.WITHOUT_FLOW
            salvaged = self._rebuild(self._read(first.offset), first.wall_ns, flow)
            replay = Replay(salvaged.core, salvaged.events_size)
        else:
            replay = Replay(start(self._config, self._day.opening.start_ns), 0)
        try:
            if limits := self._survey.limits:  # Earlier runs that stored none replayed under these.
                replay.step(limits._replace(time_ns=replay.core.engine.now_ns), 0)
            for batch in self._day:
                if not batch.is_failure and batch.offset >= (first.offset if first else 0):
                    replay.play(batch)
            return self._disconnect_all(replay)
        except Exception:
            learnt = enumerate(replay.core.event_log.reasons[: replay.sound_reasons])
            self._reasons = {code: reason for code, reason in learnt if reason} | self._reasons
            replay.core.close()
            raise

    def _disconnect_all(self, replay: Replay) -> Recovered:
        """Disconnects every account before the clock moves, so that no order it cancels trades."""
        core, now_ns = replay.core, replay.core.engine.now_ns
        names = map(Outputs(core).name_of, replay.connected)
        inputs = [form.Part(form.DISCONNECT, now_ns, name, b"") for name in names]
        for part in inputs:
            replay.step(part, self._wall_ns)
        return Recovered(core, inputs, replay.events_size)

    def _salvage(self, flow: bool) -> Recovered:
        done = self._rebuild(self._whole, self._wall_ns, flow)
        mark = form.Part(form.SALVAGE, self._whole.now_ns, b"", b"" if flow else form.WITHOUT_FLOW)
        return Recovered(done.core, [mark], done.events_size, done.cancelled)

    @cached_property
    def _whole(self) -> "StoredDay":
        return self._read(self._day.size)

    def _read(self, end: int) -> "StoredDay":
        from .salvage.stored_day import StoredDay  # It would slow every start.

        return StoredDay(self._day, end)

    def _rebuild(self, stored: "StoredDay", wall_ns: int, flow: bool) -> "Salvaged":
        from .salvage.rebuild import salvage

        return salvage(self._config, stored, self._reasons, wall_ns, flow)
