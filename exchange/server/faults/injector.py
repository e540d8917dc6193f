"""Carries a day's plan of faults to its sockets."""

import asyncio
import re
from collections.abc import Collection, Iterator, Mapping
from itertools import chain, pairwise

import structlog

from bellcross.protocol.session_name import rolled

from ...common.errors import InputError
from ...config.fault import Fault
from ...config.model import BACKUP
from ...config.values import unknown
from ...core.script import SOURCE, Outcome
from ...scenario import reader
from ...scenario import statements as say
from ..driver import Driver
from ..listener import Listener
from ..market_data.multicast import Multicast
from ..market_data.rerequests import Rerequests
from ..scripts import ScriptQueue
from ..tcp.connection import Connection, Connections

MAX_STATEMENTS = 200  # Faults in one script.
# The faults of one port's connections. Any other with a `service` acts on the account's session.
_ON_ONE_PORT = (
    "disconnect", "port-down", "stop-heartbeats", "split-writes", "delay-writes", "delay-reads",
    "refuse-logins", "throttle", "clear",
)  # fmt: skip

log = structlog.get_logger()


class Injector:
    def __init__(
        self,
        driver: Driver,
        scripts: ScriptQueue,
        connections: Connections,
        services: Collection[str],
        resumed: bool,
    ) -> None:
        """Checks the faults. Raises InputError for one that names nothing, unless `resumed`."""
        self._driver = driver
        self._scripts = scripts
        self._plan = plan = driver.core.faults
        self._connections = connections
        self._network = network = connections.config.network
        self._ports = [port for service in services for port in network.ports_of(service)]
        self._listeners: Mapping[str, Listener] = {}
        self._groups: Mapping[tuple[str, str], Multicast] = {}  # By feed and line.
        self._rerequests: Mapping[str, Rerequests] = {}
        self._first_session = ""
        self._fresh: list[Fault] = []
        self._one_script = asyncio.Lock()
        for fault in [*(each.fault for each in plan.active.values()), *plan.scheduled.values()]:
            source = "the journal" if resumed else driver.core.config.source
            try:
                self._check(fault, f"{source}: fault {fault.text}")
            except InputError as error:
                if not resumed:
                    raise
                log.warning("a fault has no effect", cause=str(error))  # The network may change.

    def start(
        self,
        listeners: Mapping[str, Listener],
        groups: Mapping[tuple[str, str], Multicast],
        rerequests: Mapping[str, Rerequests],
    ) -> None:
        """Applies the plan, and follows it from now on. During a replay nobody listened."""
        self._listeners, self._groups, self._rerequests = listeners, groups, rerequests
        self._first_session = self._connections.session
        self._connections.logged_in = self._impair
        self._connections.refuses = self._refuses
        self._plan.listener = self._hear
        self._apply()

    async def play(self, *scripts: str) -> Outcome:
        """Plays scripts in a row, so that each fault comes between what its neighbours send."""
        total = Outcome()
        async with self._one_script:
            for piece in chain.from_iterable(map(self._pieces, scripts)):
                total.add(await self._scripts.play(piece))
                self.catch_up()
                if total.error:
                    break
        return total

    def check(self, script: str) -> None:
        """Raises InputError for a fault that names nothing."""
        next(self._pieces(script))

    @property
    def pending(self) -> bool:
        """Whether a fault waits for `catch_up` to carry it to the sockets."""
        return bool(self._fresh)

    def _pieces(self, script: str) -> Iterator[str]:
        """Splits a script at its faults. Blank lines keep the line numbers of errors right."""
        try:
            steps = reader.parse(script, SOURCE) if re.search("(?i)fault", script) else []
        except InputError:
            steps = []  # The core refuses it whole.
        faults = [(one, it.fault) for one in steps if isinstance(it := one.statement, say.Inject)]
        for count, (step, fault) in enumerate(faults):
            if count == MAX_STATEMENTS:
                raise InputError(f"{step.where}: a script has at most {MAX_STATEMENTS} faults")
            self._check(fault, step.where)
        lines = script.split("\n")
        cuts = sorted({0, len(lines), *(step.line - n for step, _ in faults for n in (0, 1))})
        for start, end in pairwise(cuts):
            yield "\n" * start + "\n".join(lines[start:end])

    def _check(self, fault: Fault, where: str) -> None:
        feeds = self._driver.core.feeds
        if fault.feed and fault.feed not in feeds:
            raise InputError(f"{where}: {unknown('feed', fault.feed, feeds)}")
        on_backup = fault.service.endswith(BACKUP)
        if (on_backup or fault.line == "b") and not self._network.backup:
            what = fault.service or "line b"
            raise InputError(f"{where}: there is no {what} without backup = true under [network]")
        if fault.service and fault.service not in self._ports:
            raise InputError(f"{where}: {unknown('service', fault.service, self._ports)}")
        if on_backup and fault.kind not in _ON_ONE_PORT:
            raise InputError(
                f"{where}: {fault.kind} acts on the session, which both ports share:"
                f" write service={fault.service.removesuffix(BACKUP)}"
            )

    def _hear(self, fault: Fault) -> None:
        """Queues a fault, since the core is in a step whose messages must leave first."""
        self._fresh.append(fault)
        asyncio.get_running_loop().call_soon(self.catch_up)

    def catch_up(self) -> None:
        fresh, self._fresh = self._fresh, []
        if not fresh or self._connections.ended or self._driver.failed:
            return
        self._apply()
        for fault in fresh:
            log.info("fault", statement=fault.text)
            if fault.kind == "disconnect" and not fault.lasts:
                for one in list(self._connections.open):
                    if one.user is not None and fault.hits_client(one.port_name, one.user):
                        one.disconnect(fault.reset)

    def _apply(self) -> None:
        session = rolled(self._first_session, self._plan.rolls)
        if session != self._connections.session:
            self._connections.roll(session)
            for group in self._groups.values():
                group.roll(session)
            for server in self._rerequests.values():
                server.roll(session)
        for (feed, line), group in self._groups.items():
            draws = self._plan.on_feed(feed, line)
            mute = draws.pop("mute", None)
            if line == "a":  # The lines share one re-request server.
                self._rerequests[feed].mute = mute
            group.impair(draws)
        self._apply_to_ports()
        for connection in list(self._connections.open):
            self._impair(connection)

    def _apply_to_ports(self) -> None:
        down = self._connections.ports_down
        for name, listener in self._listeners.items():
            if (draws := self._plan.port_down(name)) is None:
                down.discard(name)
                listener.up()
            elif name not in down:
                down.add(name)
                draws.hits += 1
                listener.down()
                for one in list(self._connections.open):
                    if one.port_name == name:
                        one.disconnect(draws.fault.reset, "a fault took its port down")

    def _impair(self, connection: Connection) -> None:
        if connection.user is not None:
            draws = self._plan.on_client(connection.port_name, connection.user)
            draws.pop("refuse-logins", None)
            connection.impair(draws)

    def _refuses(self, service: str, account: str) -> bool:
        draws = self._plan.on_client(service, account).get("refuse-logins")
        return draws is not None and draws.strike()
