"""A relay between the client and the exchange, which reads all that passes and can cut it.

Only from here can one tell what reached the client from what the exchange sent.
"""

import asyncio
import os
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Protocol

from bellcross.clients.transport.opening import host_and_port

from ...common.errors import InputError
from ...decode.records import Place, Record
from ...decode.transports import StreamReader

_MAX_CONNECTIONS = 32
_READ_BYTES = 4096


class Connection:
    def __init__(self, port: str, client: asyncio.StreamWriter) -> None:
        self.port = port  # "primary" or "backup".
        self.muted = False  # What the exchange sends is then lost.
        self.closed = False
        self.client = client
        self.exchange: asyncio.StreamWriter | None = None
        self._held: list[bytes] | None = None

    def hold(self) -> None:
        """Keeps the client's bytes from the exchange, until `release`."""
        self._held = []

    def release(self) -> None:
        held, self._held = self._held or [], None
        self.to_exchange(b"".join(held))

    def to_exchange(self, data: bytes) -> None:
        if self._held is not None:
            self._held.append(data)
        elif self.exchange and not (self.closed or self.exchange.is_closing()):
            self.exchange.write(data)

    def to_client(self, data: bytes) -> None:
        if not (self.muted or self.client.is_closing()):
            self.client.write(data)

    def close(self) -> None:
        self.closed = True
        self.client.close()
        if self.exchange:
            self.exchange.close()


class Observer(Protocol):
    def from_client(self, connection: Connection, record: Record) -> None: ...
    def from_exchange(self, connection: Connection, record: Record) -> None: ...
    def ended(self, connection: Connection, by_exchange: bool) -> None: ...


async def listen(
    serve: Callable[[asyncio.StreamReader, asyncio.StreamWriter], object], host: str, port: int
) -> tuple[asyncio.Server, str]:
    """Returns a server and its address, or raises InputError."""
    try:
        server = await asyncio.start_server(serve, host, port)  # type: ignore[arg-type]
    except OSError as error:
        raise cannot_open(host, port, error) from None
    return server, f"{host}:{server.sockets[0].getsockname()[1]}"


def cannot_open(host: str, port: int, error: OSError) -> InputError:
    return InputError(f"cannot open {host}:{port}: {os.strerror(error.errno or 0).lower()}")


class Tap:
    def __init__(self, exchange: str, observer: Observer) -> None:
        self.addresses: dict[str, str] = {}
        self._exchange = host_and_port(exchange)
        self._observer = observer
        self._servers: dict[str, asyncio.Server] = {}
        self._relays: dict[Connection, asyncio.Task[None]] = {}

    async def open_port(self, name: str, host: str, port: int) -> None:
        accept = partial(self._accept, name)
        self._servers[name], self.addresses[name] = await listen(accept, host, port)

    def close_port(self, name: str) -> None:
        self._servers[name].close()
        for connection in self._relays:
            if connection.port == name:
                connection.close()

    async def close(self) -> None:
        for name in self._servers:
            self.close_port(name)
        for connection in self._relays:
            connection.client.transport.abort()
        await asyncio.gather(*self._relays.values())

    def _accept(
        self, port: str, reader: asyncio.StreamReader, writer: asyncio.StreamWriter
    ) -> None:
        if len(self._relays) >= _MAX_CONNECTIONS:
            writer.close()
            return
        for other in self._relays:
            if other.muted:  # The client has given it up, and FIX allows one at a time.
                other.close()
        connection = Connection(port, writer)
        task = self._relays[connection] = asyncio.create_task(self._relay(connection, reader))
        task.add_done_callback(lambda _: self._relays.pop(connection))

    async def _relay(self, connection: Connection, client: asyncio.StreamReader) -> None:
        exchange, connection.exchange = await asyncio.open_connection(*self._exchange)
        await asyncio.gather(
            self._copy(connection, client, from_exchange=False),
            self._copy(connection, exchange, from_exchange=True),
        )

    async def _copy(
        self, connection: Connection, source: asyncio.StreamReader, from_exchange: bool
    ) -> None:
        observer, stream = self._observer, StreamReader()
        see = observer.from_exchange if from_exchange else observer.from_client
        forward = connection.to_client if from_exchange else connection.to_exchange
        with suppress(OSError):
            while (data := await source.read(_READ_BYTES)) and not connection.closed:
                for record in stream.feed(Place(), data):
                    see(connection, record)
                forward(data)
        if not connection.closed:
            observer.ended(connection, from_exchange)
        connection.close()
