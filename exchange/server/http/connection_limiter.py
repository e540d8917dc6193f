"""Limits the control API's connections, and with them the requests and scripts that can wait."""

import asyncio
import socket
from functools import partial
from typing import cast

import msgspec
import structlog
from aiohttp import web

from bellcross.protocol.control import Problem

MAX_CONNECTIONS = 256
_CAUSE = f"the limit of {MAX_CONNECTIONS} control connections is reached"
_BODY = msgspec.json.encode(Problem(_CAUSE, None, [])) + b"\n"
_REFUSAL = (
    b"HTTP/1.1 503 Service Unavailable\r\nContent-Type: application/json\r\n"
    b"Content-Length: %d\r\nConnection: close\r\n\r\n%b" % (len(_BODY), _BODY)
)

log = structlog.get_logger()


class _ConnectionLimiter(asyncio.Protocol):
    def __init__(self, http: web.Server) -> None:
        self._http = http

    def connection_made(self, transport: asyncio.BaseTransport) -> None:
        if len(self._http.connections) >= MAX_CONNECTIONS:
            log.warning("connection closed", service="control", cause=_CAUSE)
            cast(asyncio.Transport, transport).write(_REFUSAL)
            transport.close()
        else:
            transport.set_protocol(handler := self._http())
            handler.connection_made(transport)


async def listen(runner: web.AppRunner, listener: socket.socket) -> asyncio.Server:
    """Serves `runner` on `listener`. Close the result before the runner's `cleanup`."""
    await runner.setup()
    assert runner.server is not None
    loop = asyncio.get_running_loop()
    return await loop.create_server(
        partial(_ConnectionLimiter, runner.server), sock=listener, backlog=1024
    )
