"""Carries a day's plan of faults to its sockets."""

import asyncio
import re
from collections.abc import Collection, Iterator, Mapping
from itertools import pairwise

import structlog

from bellcross.protocol.session_name import rolled

from ...common.errors import InputError
from ...config.fault import Fault
from ...config.values import unknown
from ...core.script import SOURCE, Outcome
from ...scenario import reader
from ...scenario import statements as say
from ..driver import Driver
from ..market_data.multicast import Multicast
from ..market_data.rerequests import Rerequests
from ..scripts import ScriptQueue
from ..tcp.connection import Connection, Connections

MAX_STATEMENTS = 200  # Faults in one script.

log = structlog.get_logger()


class Injector:
    def __init__(
        self,
        driver: Driver,
        scripts: ScriptQueue,
        connections: Connections,
        services: Collection[str],
    ) -> None:
        """Checks the config's faults. Raises InputError for one that names nothing."""
        self._driver = driver
        self._scripts = scripts
        self._plan = plan = driver.core.faults
        self._connections = connections
        self._services = services
        self._groups: Mapping[str, Multicast] = {}
        self._rerequests: Mapping[str, Rerequests] = {}
        self._first_session = ""
        self._fresh: list[Fault] = []
        self._one_script = asyncio.Lock()
        for fault in [*(each.fault for each in plan.active.values()), *plan.scheduled.values()]:
            self._check(fault, f"{driver.core.config.source}: fault {fault.text}")

    def start(self, groups: Mapping[str, Multicast], rerequests: Mapping[str, Rerequests]) -> None:
        """Applies the plan, and follows it from now on. During a replay nobody listened."""
        self._groups, self._rerequests = groups, rerequests
        self._first_session = self._connections.session
        self._connections.logged_in = self._impair
        self._connections.refuses = self._refuses
        self._plan.listener = self._hear
        self._apply()

    async def play(self, script: str) -> Outcome:
        """Plays a script, so that each fault comes between what its neighbours send."""
        total = Outcome()
        async with self._one_script:
            for piece in self._pieces(script):
                outcome = await self._scripts.play(piece)
                self._catch_up()
                total.expectations += outcome.expectations
                total.failures += outcome.failures
                if outcome.error:
                    total.error = outcome.error
                    break
        return total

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
        if fault.service and fault.service not in self._services:
            raise InputError(f"{where}: {unknown('service', fault.service, self._services)}")

    def _hear(self, fault: Fault) -> None:
        """Queues a fault, since the core is in a step whose messages must leave first."""
        self._fresh.append(fault)
        asyncio.get_running_loop().call_soon(self._catch_up)

    def _catch_up(self) -> None:
        fresh, self._fresh = self._fresh, []
        if not fresh or self._connections.ended or self._driver.failed:
            return
        self._apply()
        for fault in fresh:
            log.info("fault", statement=fault.text)
            if fault.kind == "disconnect" and not fault.lasts:
                for one in list(self._connections.open):
                    if one.user is not None and fault.hits_client(one.service, one.user):
                        one.disconnect()

    def _apply(self) -> None:
        session = rolled(self._first_session, self._plan.rolls)
        if session != self._connections.session:
            self._connections.roll(session)
            for feed, group in self._groups.items():
                group.roll(session)
                self._rerequests[feed].roll(session)
        for feed, group in self._groups.items():
            draws = self._plan.on_feed(feed)
            self._rerequests[feed].mute = draws.pop("mute", None)
            group.impair(draws)
        for connection in list(self._connections.open):
            self._impair(connection)

    def _impair(self, connection: Connection) -> None:
        if connection.user is not None:
            draws = self._plan.on_client(connection.service, connection.user)
            draws.pop("refuse-logins", None)
            connection.impair(draws)

    def _refuses(self, service: str, account: str) -> bool:
        draws = self._plan.on_client(service, account).get("refuse-logins")
        return draws is not None and draws.strike()
