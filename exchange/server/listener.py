"""A TCP port that can go down, and come up again on the same number."""

import asyncio
import socket
import sys
from collections.abc import Callable

import structlog

_BACKLOG = 1024

log = structlog.get_logger()


class Listener:
    def __init__(self, address: tuple[str, int], accept: Callable[[], asyncio.Protocol]) -> None:
        """Takes the port, or raises OSError. Connections wait for `up`."""
        self._socket: socket.socket | None = socket.create_server(address, backlog=_BACKLOG)
        self.address: tuple[str, int] = self._socket.getsockname()
        self._accept = accept
        self._serving: asyncio.Task[None] | None = None
        self._server: asyncio.Server | None = None
        self._closed = False

    def fileno(self) -> int:
        """Returns the socket's descriptor, or -1 while it is down."""
        return self._socket.fileno() if self._socket and self._serving else -1

    def up(self) -> None:
        if self._serving or self._closed:
            return
        try:
            port = self._socket = self._socket or socket.create_server(self.address)
            port.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
            port.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)  # Connections inherit it.
            port.listen(_BACKLOG)
        except OSError as error:
            log.error("cannot listen again", port=self.address[1], cause=error.strerror)
            return
        self._serving = asyncio.create_task(self._serve(port))

    async def _serve(self, port: socket.socket) -> None:
        self._server = await asyncio.get_running_loop().create_server(
            self._accept, sock=port, backlog=_BACKLOG, start_serving=False
        )
        await self._server.start_serving()

    def down(self) -> None:
        """Refuses new connections. Those that were accepted stay open."""
        self._release()
        # Elsewhere, a port that is bound and does not listen may be silent rather than refuse.
        if sys.platform == "linux" and not self._closed:
            self._reserve()

    def _reserve(self) -> None:
        """Binds the number without listening, so that no other program can listen on it."""
        port = socket.socket()
        try:
            port.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)  # Old connections have it.
            port.bind(self.address)
            port.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 0)
        except OSError:  # `up` tries again, and says so if it fails.
            port.close()
        else:
            self._socket = port

    def close(self) -> None:
        self._closed = True
        self._release()

    def _release(self) -> None:
        if self._serving:
            self._serving.cancel()
        if self._server:
            self._server.close()
        elif self._socket:
            self._socket.close()
        self._socket = self._serving = self._server = None
