"""A running exchange: the core, and the sockets around it."""

import asyncio
import errno
import os
import socket
from collections.abc import Iterator
from contextlib import AsyncExitStack, contextmanager, suppress
from functools import partial
from ipaddress import ip_address
from pathlib import Path
from secrets import token_urlsafe
from typing import Self, cast

import structlog

from ..common.errors import InputError
from ..common.stream import Stream
from ..config.model import Config
from ..config.toml_values import Address, Group
from ..core.core import Core
from ..engine.times import format_time
from ..gateway.registry import OPTIONS_PROTOCOLS, load_translators
from ..journal.folder import Folder
from .clock import Clock
from .collector import collect_if_cheap
from .day import Day
from .driver import Driver
from .http import api, arrivals, connection_limiter
from .listener import Listener
from .market_data.multicast import Multicast
from .market_data.rerequests import Rerequests

__all__ = ["Exchange"]

# Each feed's addresses, by name: its group, and its re-request server.
_FEEDS = {
    "itch": ("mold", "rerequest"),
    "quotes": ("quotes_mold", "quotes_rerequest"),
    "imbalances": ("imbalances_mold", "imbalances_rerequest"),
    "itto": ("itto_mold", "itto_rerequest"),
}
_LINES = {"a": "", "b": "_b"}  # What each adds to the name of the group.
_FOR_OPTIONS = (*OPTIONS_PROTOCOLS, "itto")
_POLL_S = 0.1
_GRACE_S = 3  # How long a stopping exchange waits for its clients to read the rest.

log = structlog.get_logger()


class Exchange:
    """`async with Exchange(config) as exchange` listens on `exchange.addresses`."""

    def __init__(self, config: Config) -> None:
        self.config = config
        self.addresses: dict[str, str] = {}
        kept = config.journal
        self._folder = Folder(Path(kept.folder), bool(kept.fsync)) if kept.folder else None
        try:
            self.day = Day(config, self._end_session, self._folder, may_resume=True)
        except Exception:
            if self._folder:
                self._folder.close()
            raise
        self._on_loopback = ip_address(config.network.address("control").host).is_loopback
        self.token = config.control.token or ("" if self._on_loopback else token_urlsafe(24))
        self._groups: dict[tuple[str, str], Multicast] = {}  # By feed and line.
        self._rerequests: dict[str, Rerequests] = {}
        self._listeners: dict[str, Listener] = {}
        self._closing: set[asyncio.Task[None]] = set()  # Of days that were reset.
        self._held = AsyncExitStack()
        self._warned_of_disk = False

    @property
    def core(self) -> Core:
        return self.day.core

    @property
    def clock(self) -> Clock:
        return self.day.clock

    @property
    def driver(self) -> Driver:
        return self.day.driver

    @property
    def session(self) -> str:
        return self.day.session

    async def __aenter__(self) -> Self:
        if self._folder:
            self._held.callback(self._folder.close)
        self._held.callback(lambda: self.day.close())
        try:
            await self._bind()
            with self._opening("control") as address:
                listener = socket.create_server((address.host, address.port))
        except BaseException:
            await self._held.aclose()
            raise
        self._opened("control", listener.getsockname())
        self.day.faults.start(self._listeners, self._groups, self._rerequests)
        self.day.begin()
        self._poll()
        self._held.callback(lambda: self._next_poll.cancel())
        self._control = api.runner(self, self._on_loopback)
        self._limiter = await connection_limiter.listen(self._control, listener)
        return self

    async def __aexit__(self, *_: object) -> None:
        async with self._held:
            self._limiter.close()
            await self._control.cleanup()
            for listener in self._listeners.values():
                listener.close()
            if self._folder and (self.driver.failed or not self.core.ended):
                # A restart goes on with the session, so no client may be told that it has ended.
                self.driver.suspend()
                for connection in list(self.day.connections.open):
                    connection.abort()
            else:
                self.driver.stop()
                self._end_session()
            await asyncio.gather(_close(self.day), *self._closing)

    async def handle_arrivals(self) -> None:
        await arrivals.handled(self._listeners.values(), self.day.connections)

    def reset(self, config: Config | None = None) -> None:
        """Ends every session and starts the day again, on the same addresses.

        `config` is for this day alone. If the day cannot start, the old one goes on.
        """
        old, new = self.day, Day(config or self.config, self._end_session, self._folder)
        old.driver.stop()
        self._end_session()
        self.day = new
        for (feed, _), group in self._groups.items():
            group.switch_to(new.core.feeds[feed], new.session)
        for feed, server in self._rerequests.items():
            server.switch_to(new.core.feeds[feed], new.session)
        new.faults.start(self._listeners, self._groups, self._rerequests)
        new.begin()
        closing = asyncio.create_task(_close(old))
        self._closing.add(closing)
        closing.add_done_callback(self._closing.discard)

    async def _bind(self) -> None:
        load_translators()
        unused = (
            () if self.config.options.series or self.core.config.options.series else _FOR_OPTIONS
        )
        network, loop = self.config.network, asyncio.get_running_loop()
        for service in self.day.services:
            for name in () if service in unused else network.ports_of(service):
                self._listen(service, name)
        for feed, stream in self.core.feeds.items():
            if feed in unused:
                continue
            mold, rerequest = _FEEDS[feed]
            for line in _LINES if network.backup else ["a"]:
                self._groups[feed, line] = self._publish(stream, mold + _LINES[line])
            with self._opening(rerequest) as address:
                # Bound here because uvloop's own error loses its number.
                port = self._held.enter_context(socket.socket(socket.AF_INET, socket.SOCK_DGRAM))
                port.bind((address.host, address.port))
            self._opened(rerequest, port.getsockname())
            transport, self._rerequests[feed] = await loop.create_datagram_endpoint(
                partial(Rerequests, stream, self.session), sock=socket.socket(fileno=port.detach())
            )
            self._held.callback(transport.close)

    def _publish(self, stream: Stream, name: str) -> Multicast:
        network = self.config.network
        with self._opening(name, f" from {network.interface}") as address:
            to = Group(address.host, address.port)
            group = Multicast(stream, self.session, to, network.interface, network.ttl)
        self._held.callback(group.close)
        self._opened(name, group.address)
        return group

    def _listen(self, service: str, name: str) -> None:
        def accept() -> asyncio.Protocol:
            connection = self.day.services[service]()
            connection.port_name = name
            return cast(asyncio.Protocol, connection)

        with self._opening(name) as address:
            listener = self._listeners[name] = Listener((address.host, address.port), accept)
        self._held.callback(listener.close)
        self._opened(name, listener.address)

    @contextmanager
    def _opening(self, name: str, detail: str = "") -> Iterator[Address]:
        address = self.config.network.address(name)
        try:
            yield address
        except OSError as error:
            cause = os.strerror(error.errno or 0).lower()
            if error.errno == errno.EADDRINUSE:
                cause += "; stop the program that has it, or pass --any-ports"
            elif detail and error.errno == errno.EINVAL:
                cause += "; set `interface` to an address of this host that can reach it"
            raise InputError(f"cannot open {name} at {address}{detail}: {cause}") from None

    def _opened(self, name: str, address: tuple[str, int]) -> None:
        self.addresses[name] = f"{address[0]}:{address[1]}"

    def _poll(self) -> None:
        self._next_poll = asyncio.get_running_loop().call_later(_POLL_S, self._poll)
        self.day.connections.poll()
        collect_if_cheap(self.core.open_orders)
        for group in self._groups.values():
            group.poll()
        if self.core.store.failure and not self._warned_of_disk:
            self._warned_of_disk = True
            log.error("sent messages stay in memory", cause=str(self.core.store.failure))

    def _end_session(self) -> None:
        if not self.day.connections.ended:
            log.info("end of session", time=format_time(self.clock.now_ns()))
            self.day.connections.end_session()
        for group in self._groups.values():
            group.end_session()


async def _close(day: Day) -> None:
    with suppress(TimeoutError):
        await asyncio.wait_for(day.connections.empty.wait(), _GRACE_S)
    for connection in list(day.connections.open):
        connection.abort()
    day.close()
