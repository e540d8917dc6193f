"""All that a reset replaces. The first day and every later one are made by this one path."""

import time
from collections.abc import Callable
from functools import partial

from exchange.common.errors import InputError
from exchange.common.times import new_york
from exchange.config.model import Config
from exchange.core.core import OPTIONS_PROTOCOLS, PROTOCOLS
from exchange.core.start import start
from exchange.gateway.fix.flite import FLITE
from exchange.gateway.fix.inet import INET
from exchange.gateway.fix.options import OPTIONS
from exchange.journal.day import JournalDay
from exchange.journal.folder import Folder
from exchange.journal.writer import Writer
from exchange.server.clock import Clock
from exchange.server.driver import Driver
from exchange.server.faults.injector import Injector
from exchange.server.market_data.glimpse import SnapshotReader, Snapshots
from exchange.server.market_data.subscriber import Subscriber
from exchange.server.tcp.connection import Connection, Connections
from exchange.server.tcp.drop_reader import DropReader
from exchange.server.tcp.fix_connection import FixConnection
from exchange.server.tcp.order_entry import OrderEntry

_FIX_DIALECTS = {"flite": FLITE, "fix": INET, "options_fix": OPTIONS}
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
        """Raises InputError or InternalError. Nothing is sent, or timer set, before `begin`."""
        kept = self._journal = JournalDay(folder, config, may_resume) if folder else None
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
        self.connections = Connections(config, self.session)
        self.services = self._services()
        try:
            self.faults = Injector(self.driver, self.connections, self.services)
        except InputError:
            self.close()
            raise

    def begin(self) -> None:
        if self._journal:
            self._journal.begin(self.driver)
        now_ns = self.clock.now_ns() if self.clock.is_wall else 0
        self.clock.move_to(max(now_ns, self.core.engine.now_ns))
        self.driver.wake()

    def close(self) -> None:
        self.core.close()
        if self.driver.journal:
            self.driver.journal.close()

    def _stop_order_entry(self) -> None:
        for connection in list(self.connections.open):
            if isinstance(connection, OrderEntry | FixConnection):
                connection.abort()

    def _services(self) -> dict[str, Callable[[], Connection]]:
        core, everyone = self.core, self.connections
        made: dict[str, Callable[[], Connection]] = {}
        for name in (*PROTOCOLS, *OPTIONS_PROTOCOLS):
            made[name] = partial(OrderEntry, everyone, name, self.driver)
            if name in _FIX_DIALECTS:
                comp_id = _FIX_DIALECTS[name].comp_id
                made[name] = partial(FixConnection, everyone, name, comp_id, self.driver)
        made["drop"] = partial(DropReader, everyone, core.drop)
        made["glimpse"] = partial(SnapshotReader, everyone, Snapshots(core.feeds["itch"]))
        for name in _TCP_FEEDS:
            made[name] = partial(Subscriber, everyone, name, core.feeds[name])
        return made
