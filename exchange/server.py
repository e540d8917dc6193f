"""A running exchange: the core, and the sockets around it."""

import asyncio
import errno
import os
import socket
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from typing import Self

import structlog

from exchange.clock import Clock, new_york
from exchange.config import Config
from exchange.config_values import Address
from exchange.core import PROTOCOLS, Core
from exchange.driver import Driver
from exchange.engine.times import format_time
from exchange.errors import InputError
from exchange.feeds.glimpse import SnapshotReader, Snapshots
from exchange.feeds.publisher import Multicast, Rerequests, Subscriber
from exchange.gateway.connection import Connection, Connections
from exchange.gateway.drop_reader import DropReader
from exchange.gateway.fix.flite import FLITE
from exchange.gateway.fix.inet import INET
from exchange.gateway.fix_connection import FixConnection
from exchange.gateway.order_entry import OrderEntry

__all__ = ["Exchange"]

# Each feed's addresses, by name: over TCP, its group, and its re-request server.
_FEEDS = {
    "itch": ("itch", "mold", "rerequest"),
    "quotes": ("quotes", "quotes_mold", "quotes_rerequest"),
    "imbalances": (None, "imbalances_mold", "imbalances_rerequest"),
}
_FIX_DIALECTS = {"flite": FLITE, "fix": INET}
_POLL_S = 0.1
_GRACE_S = 3  # How long a stopping exchange waits for its clients to read the rest.
_SIMULATED_SESSION = "BELLCROSS1"

log = structlog.get_logger()


class Exchange:
    """`async with Exchange(config) as exchange` listens on `exchange.addresses`."""

    def __init__(self, config: Config) -> None:
        self.config = config
        self.addresses: dict[str, str] = {}
        self.clock = Clock(config.start_ns, config.speed)
        start_ns = self.clock.now_ns() if config.start_ns is None else config.start_ns
        self.core = Core(config, start_ns)
        if self.core.ended:
            raise InputError(
                f"the trading day is over at {format_time(start_ns)[:8]} in New York: "
                "choose another time with --start or clock.start"
            )
        today = f"{new_york(time.time_ns()):%m%d%H%M%S}" if self.clock.is_wall else ""
        self.session = config.sessions.name or today or _SIMULATED_SESSION
        self.driver = Driver(self.core, self.clock, self._end_session)
        self._connections = Connections(config, self.session)
        self._groups: list[Multicast] = []
        self._servers: list[asyncio.Server] = []
        self._held = ExitStack()
        self._warned_of_disk = False

    async def __aenter__(self) -> Self:
        self._held.callback(self.core.close)
        try:
            await self._bind()
        except BaseException:
            self._held.close()
            raise
        self.clock.move_to(self.clock.now_ns() if self.clock.is_wall else self.core.engine.now_ns)
        self.driver.wake()
        self._poll()
        self._held.callback(lambda: self._next_poll.cancel())
        for server in self._servers:
            await server.start_serving()
        return self

    async def __aexit__(self, *_: object) -> None:
        with self._held:
            for server in self._servers:
                server.close()
            self.driver.stop()
            self._end_session()
            with suppress(TimeoutError):
                await asyncio.wait_for(self._connections.empty.wait(), _GRACE_S)
            for connection in list(self._connections.open):
                connection.abort()

    async def _bind(self) -> None:
        entry: Callable[[], Connection]
        for protocol in PROTOCOLS:
            entry = partial(OrderEntry, self._connections, protocol, self.driver)
            if protocol in _FIX_DIALECTS:
                comp_id = _FIX_DIALECTS[protocol].comp_id
                entry = partial(FixConnection, self._connections, protocol, comp_id, self.driver)
            await self._listen(protocol, entry)
        await self._listen("drop", partial(DropReader, self._connections, self.core.drop))
        snapshots = Snapshots(self.core.feeds["itch"])
        await self._listen("glimpse", partial(SnapshotReader, self._connections, snapshots))
        network, loop = self.config.network, asyncio.get_running_loop()
        for feed, stream in self.core.feeds.items():
            tcp, mold, rerequest = _FEEDS[feed]
            if tcp:
                await self._listen(tcp, partial(Subscriber, self._connections, tcp, stream))
            with self._opening(mold, f" from {network.interface}") as address:
                group = Multicast(stream, self.session, address, network.interface, network.ttl)
            self._held.callback(group.close)
            self._groups.append(group)
            self._opened(mold, group.address)
            with self._opening(rerequest) as address:
                # Bound here because uvloop's own error loses its number.
                port = self._held.enter_context(socket.socket(socket.AF_INET, socket.SOCK_DGRAM))
                port.bind((address.host, address.port))
            self._opened(rerequest, port.getsockname())
            transport, _ = await loop.create_datagram_endpoint(
                partial(Rerequests, stream, self.session), sock=socket.socket(fileno=port.detach())
            )
            self._held.callback(transport.close)

    async def _listen(self, name: str, connection: Callable[[], Connection]) -> None:
        with self._opening(name) as address:
            listener = socket.create_server((address.host, address.port), backlog=1024)
        listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)  # Connections inherit it.
        server = await asyncio.get_running_loop().create_server(
            connection, sock=listener, backlog=1024, start_serving=False
        )
        self._held.callback(server.close)
        self._servers.append(server)
        self._opened(name, listener.getsockname())

    @contextmanager
    def _opening(self, name: str, detail: str = "") -> Iterator[Address]:
        address = self.config.network.address(name)
        try:
            yield address
        except OSError as error:
            cause = os.strerror(error.errno or 0).lower()
            if error.errno == errno.EADDRINUSE:
                cause += "; stop the program that has it, or pass --any-ports"
            raise InputError(f"cannot open {name} at {address}{detail}: {cause}") from None

    def _opened(self, name: str, address: tuple[str, int]) -> None:
        self.addresses[name] = f"{address[0]}:{address[1]}"

    def _poll(self) -> None:
        self._next_poll = asyncio.get_running_loop().call_later(_POLL_S, self._poll)
        self._connections.poll()
        for group in self._groups:
            group.poll()
        if self.core.store.failure and not self._warned_of_disk:
            self._warned_of_disk = True
            log.error("sent messages stay in memory", cause=str(self.core.store.failure))

    def _end_session(self) -> None:
        if not self._connections.ended:
            log.info("end of session", time=format_time(self.clock.now_ns()))
            self._connections.end_session()
        for group in self._groups:
            group.end_session()
