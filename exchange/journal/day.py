"""One day's place in the journal: a new file, or the rest of one that an earlier run began."""

import time

import structlog

from exchange.clock import Clock, new_york
from exchange.config import Config
from exchange.core import Core
from exchange.driver import Driver
from exchange.engine.terms import Liquidity
from exchange.engine.times import format_time
from exchange.journal import format as form
from exchange.journal import market
from exchange.journal.folder import Folder
from exchange.journal.recovery import Recovery, unfinished
from exchange.journal.writer import Writer

log = structlog.get_logger()


class JournalDay:
    _writer: Writer

    def __init__(self, folder: Folder, config: Config, clock: Clock, may_resume: bool) -> None:
        """Raises InputError, as does `open`. Either leaves the files as they were."""
        self._folder = folder
        self._config = config
        self._date = f"{new_york(time.time_ns()):%Y-%m-%d}"
        self._past = form.Reader(folder.latest) if may_resume and folder.latest else None
        if self._past and not unfinished(self._past, config, clock, self._date):
            self._past = None
        self.opening = self._past.opening if self._past else None  # Of a day that goes on.
        self._recovery: Recovery | None = None

    def open(self, core: Core, start_ns: int, session: str) -> Writer:
        """The core must be new, and not yet flushed."""
        if past := self._past:
            self._recovery = Recovery(core, past)
            path, size = past.path, past.end
        else:
            from importlib.metadata import version  # It would slow every start.

            opening = form.Opening(
                version("bellcross"), self._date, session, start_ns, market.describe(self._config),
                {int(each): each.name.lower().replace("_", "-") for each in Liquidity},
            )  # fmt: skip
            beginning = form.beginning(opening, time.time_ns())
            path, size = self._folder.add(beginning), len(beginning)
        self._writer = Writer(core, path, self._folder.fsync, size, new=not past)
        if past and size < past.size:
            log.warning("the journal's torn tail is dropped", at=size, bytes=past.size - size)
        if past:
            log.info("recovered", journal=str(path), time=format_time(core.engine.now_ns))
        return self._writer

    def begin(self, driver: Driver) -> None:
        """Before the clock moves, so that an order that a disconnect cancels cannot trade first."""
        clock, speed, now_ns = driver.clock, self._config.speed, driver.core.engine.now_ns
        self._writer.note(form.RUN, now_ns, b"", str(speed).encode())
        if (recovery := self._recovery) is None:
            return
        with driver.time_held():
            for account in recovery.connected:
                driver.disconnect(account)
        if recovery.config_speed == speed != recovery.speed:  # The control API had changed it.
            clock.run_at(recovery.speed)
            clock.move_to(now_ns)
