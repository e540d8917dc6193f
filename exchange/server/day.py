"""One trading day of a server: its core, clock, driver and connections. A reset replaces it."""

import asyncio
import time
from collections.abc import Callable
from functools import partial

from ..common.errors import InputError
from ..common.times import new_york
from ..config.model import Config
from ..core.inputs import SetLimits
from ..core.start import start
from ..gateway.registry import PROTOCOLS
from ..gateway.remark import Remark
from ..gateway.translator import Translator
from ..journal.day import JournalDay
from ..journal.folder import Folder
from ..journal.format import RUN
from ..journal.writer import Writer
from .clock import Clock
from .driver import Driver
from .faults.injector import Injector
from .lockstep.stepper import Stepper
from .market_data.glimpse import SnapshotReader, Snapshots
from .market_data.subscriber import Subscriber
from .scripts import ScriptQueue
from .tcp.connection import Connection, Connections
from .tcp.drop_reader import DropReader
from .tcp.fix_connection import FixConnection
from .tcp.order_entry import OrderEntry

_TCP_FEEDS = ("itch", "quotes", "itto")
_SIMULATED_SESSION = "BELLCROSS1"


class Day:
    def __init__(
        self,
        config: Config,
        over: Callable[[], None],
        folder: Folder | None = None,
        may_resume: bool = False,
    ) -> None:
        """Starts or recovers the day. Raises InputError or InternalError.

        Nothing is sent, and no timer is set, before `begin`.
        """
        is_wall = Clock(config.start_ns, config.speed).is_wall
        kept = self._journal = JournalDay(folder, config, may_resume, is_wall) if folder else None
        config = kept.config if kept else config
        self.clock = Clock(config.start_ns, config.speed)
        writer: Writer | None = None
        if kept and kept.opening:
            self.session = kept.opening.session
            self.core, writer = kept.resume()
        else:
            start_ns = self.clock.now_ns() if config.start_ns is None else config.start_ns
            today = f"{new_york(time.time_ns()):%m%d%H%M%S}" if self.clock.is_wall else ""
            self.session = config.sessions.name or today or _SIMULATED_SESSION
            self.core = start(config, start_ns)
            try:
                writer = kept.create(self.core, start_ns, self.session) if kept else None
            except InputError:
                self.core.close()
                raise
        self.driver = Driver(self.core, self.clock, over, writer)
        self.driver.on_failure = self._stop_order_entry
        self.scripts = ScriptQueue(self.driver)
        self.connections = Connections(config, self.session)
        self.connections.on_note = self._note
        self.services = self._services()
        if self.core.latencies is not None:
            self.core.latencies.on_refusal = self._refuse
        resumed = bool(kept and kept.opening)
        try:
            self.faults = Injector(
                self.driver, self.scripts, self.connections, self.services, resumed
            )
        except InputError:
            self.close()
            raise
        self.stepper = Stepper(self.driver, self.scripts, self.faults)

    def begin(self) -> None:
        if self._journal:
            self._begin_run(self._journal)
        now_ns = self.clock.now_ns() if self.clock.is_wall else 0
        self.clock.move_to(max(now_ns, self.core.engine.now_ns))
        self.driver.wake()

    def _begin_run(self, journal: JournalDay) -> None:
        """Stores the run's first batch, so that no failure of the timers can take it with them."""
        committer, now_ns = self.driver.committer, self.core.engine.now_ns
        committer.note(RUN, str(journal.config.speed).encode())
        committer.step(now_ns, SetLimits(journal.config.limits))
        self.driver.flush()
        if (speed := journal.speed_to_restore()) is not None and not self.driver.stopped:
            self.clock.run_at(speed)
            self.clock.move_to(now_ns)

    def close(self) -> None:
        self.connections.on_note = None
        self.core.close()
        if self.driver.journal:
            self.driver.journal.close()

    def _stop_order_entry(self) -> None:
        for connection in list(self.connections.open):
            if isinstance(connection, OrderEntry | FixConnection):
                connection.timeline.closed(self.driver.failed)
                connection.abort()

    def _note(self, name: str, subject: str, remark: Remark) -> None:
        engine = self.core.engine  # It learns the time only from an input or a timer.
        now_ns = max(engine.now_ns, min(self.clock.now_ns(), engine.next_due_ns))
        self.core.message_log.connection(now_ns, name, subject, remark)

    def _refuse(self, account: Translator, cause: str) -> None:
        """Closes an account's connections after the flush, since a disconnect is an input."""
        for connection in self.connections.open:
            if connection.user == account.account.name:
                asyncio.get_running_loop().call_soon(connection.refuse, account.stream, cause)

    def _services(self) -> dict[str, Callable[[], Connection]]:
        core, everyone = self.core, self.connections
        made: dict[str, Callable[[], Connection]] = {}
        for name, protocol in PROTOCOLS.items():
            if protocol.comp_id:
                made[name] = partial(FixConnection, everyone, name, protocol.comp_id, self.driver)
            else:
                made[name] = partial(OrderEntry, everyone, name, self.driver)
        made["drop"] = partial(DropReader, everyone, core.drop)
        made["glimpse"] = partial(SnapshotReader, everyone, Snapshots(core.feeds["itch"]))
        for name in _TCP_FEEDS:
            made[name] = partial(Subscriber, everyone, name, core.feeds[name])
        return made
