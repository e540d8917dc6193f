"""One day's place in the journal: a new file, or the rest of one that an earlier run began."""

import time
from fractions import Fraction

import structlog
from msgspec import UNSET

from ..common.errors import InputError
from ..common.times import new_york
from ..config.changes import with_changes
from ..config.model import Config
from ..core.core import Core
from ..engine.terms import Liquidity
from ..engine.times import format_time
from . import format as form
from . import market, stored_market
from .folder import Folder
from .recovery import Recovery
from .survey import Survey
from .writer import Writer

log = structlog.get_logger()


class JournalDay:
    def __init__(self, folder: Folder, config: Config, may_resume: bool, is_wall: bool) -> None:
        """Finds whether a stored day goes on.

        Raises InputError, as do `create` and `resume`. Each then leaves the files as they were.
        """
        self._folder = folder
        self.config = config  # With the stored market, if the day goes on.
        self._date = f"{new_york(time.time_ns()):%Y-%m-%d}"
        self._past = Survey(form.Reader(folder.latest)) if may_resume and folder.latest else None
        if self._past and self._goes_on(self._past, is_wall):
            self.config = stored_market.config_for(
                self._past.day, _as_reset(self._past.day, config)
            )
        else:
            self._past = None
        self.opening = self._past.day.opening if self._past else None  # Of a day that goes on.

    def _goes_on(self, past: Survey, is_wall: bool) -> bool:
        opening, kept = past.day.opening, str(past.day.path)
        if past.ended:
            log.info("the journal's day has ended, so another begins", kept=kept)
        if past.ended or not past.told:
            return False
        if is_wall and opening.market.get("start_ns") is None and opening.date != self._date:
            log.warning(f"the journal is of {opening.date}, so today begins", kept=kept)
            return False
        return True

    def create(self, core: Core, start_ns: int, session: str) -> Writer:
        """Begins a new day's file. The core must be new, and not yet flushed."""
        from importlib.metadata import version  # It would slow every start.

        opening = form.Opening(
            version("bellcross"), self._date, session, start_ns, market.describe(self.config),
            {int(each): each.name.lower().replace("_", "-") for each in Liquidity},
            *stored_market.origin(self.config), dict(self.config.changes) or UNSET,
        )  # fmt: skip
        beginning = form.beginning(opening, time.time_ns())
        path = self._folder.add(beginning)
        return Writer(core, path, self._folder.fsync, len(beginning), 0)

    def resume(self) -> tuple[Core, Writer]:
        """Recovers the stored day. It may also raise InternalError."""
        assert self._past is not None
        day, wall_ns = self._past.day, time.time_ns()
        size = day.end
        recovered = Recovery(self._past, self.config, wall_ns).run()
        core = recovered.core
        try:
            writer = Writer(core, day.path, self._folder.fsync, size, recovered.events_size)
        except InputError:
            core.close()
            raise
        writer.suspects, writer.recovered_ns = self._past.suspects, wall_ns
        for part in recovered.inputs:
            writer.note(*part)
        if size < day.size:
            log.warning("the journal's torn tail is dropped", at=size, bytes=day.size - size)
        log.info("recovered", journal=str(day.path), time=format_time(core.engine.now_ns))
        return core, writer

    def speed_to_restore(self) -> Fraction | None:
        """The speed that the control API had set, unless the configured one has changed since."""
        past = self._past
        return past.speed if past and past.config_speed == self.config.speed != past.speed else None


def _as_reset(day: form.Reader, config: Config) -> Config:
    """Returns the config with the changes of the reset that began the day, if one did."""
    try:
        return with_changes(config, day.opening.reset) if day.opening.reset else config
    except InputError as error:
        raise InputError(f"{day.path}: its reset no longer fits {config.source}: {error}") from None
