"""Lets the exchange handle all that clients have already sent, so that a test needs no sleep."""

import asyncio
import fcntl
import select
import sys
import termios
from collections.abc import Collection, Iterable
from time import monotonic

from ..listener import Listener
from ..tcp.connection import Connection, Connections

_TIMEOUT_S = 1.0  # With a client that never stops sending, beyond what it had sent at first.
_ACCEPT_TURNS = 3  # Of the loop, from an accept until the connection is known and reading.


async def turns(count: int) -> None:
    for _ in range(count):
        await asyncio.sleep(0)


def _readable(sockets: Iterable[int]) -> bool:
    poll = select.poll()
    for number in sockets:
        if number >= 0:
            poll.register(number, select.POLLIN)
    return bool(poll.poll(0))


def _unread(connection: Connection) -> int:
    if connection.fileno() < 0:
        return 0
    return int.from_bytes(
        fcntl.ioctl(connection.fileno(), termios.FIONREAD, bytes(4)), sys.byteorder
    )


async def handled(listeners: Collection[Listener], connections: Connections) -> None:
    """Waits until all that has arrived is handled, new connections and closes included."""
    await turns(_ACCEPT_TURNS)
    owed = {one: one.received + _unread(one) for one in connections.open}
    deadline = monotonic() + _TIMEOUT_S
    while _readable(one.fileno() for each in (listeners, connections.open) for one in each):
        await turns(_ACCEPT_TURNS)
        late = monotonic() > deadline
        if late and all(one.received >= total or one.fileno() < 0 for one, total in owed.items()):
            break
