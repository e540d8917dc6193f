"""Serves GLIMPSE snapshots. They are made from the stored ITCH stream, so they agree with it.

It costs nothing until someone logs in, and is then made a little on each turn of the loop.
"""

import asyncio
from collections import deque
from collections.abc import Iterator
from itertools import islice

from bellcross.protocol import glimpse
from bellcross.protocol.soup_server import Login

from ...common.stream import Store, Stream
from ...feeds.itch_snapshot import Snapshot
from ..tcp.connection import Connections
from .subscriber import Subscriber

_TURN_BYTES = 1 << 15
_TURN_MESSAGES = 1000


class Snapshots:
    """Serves logins one at a time and in order, as the one Snapshot can only move forward."""

    def __init__(self, itch: Stream) -> None:
        self._itch = itch
        self._snapshot = Snapshot(itch.raw)
        self._waiting: deque[tuple[Stream, Iterator[None]]] = deque()

    def request(self, out: Stream, store: Store) -> None:
        """Fills `out` with the book as it is now, for as long as `out` has a follower."""
        if not self._waiting:
            asyncio.get_running_loop().call_soon(self._turn)
        self._waiting = deque(each for each in self._waiting if each[0].followers)
        self._waiting.append((out, self._steps(out, store, self._itch.size)))

    def _turn(self) -> None:
        out, steps = self._waiting[0]
        if not out.followers or next(steps, True):
            self._waiting.popleft()
        if self._waiting:
            asyncio.get_running_loop().call_soon(self._turn)

    def _steps(self, out: Stream, store: Store, size: int) -> Iterator[None]:
        snapshot = self._snapshot
        while snapshot.size < size:
            snapshot.apply(self._itch.read(snapshot.size, min(_TURN_BYTES, size - snapshot.size)))
            yield
        messages = snapshot.messages()
        while some := list(islice(messages, _TURN_MESSAGES)):
            _send(out, store, some)
            yield
        _send(out, store, [glimpse.encode(glimpse.EndOfSnapshot(snapshot.count + 1))])


def _send(out: Stream, store: Store, messages: list[bytes]) -> None:
    for message in messages:
        out.begin(len(message)).write(message)
    store.flush()


class SnapshotReader(Subscriber):
    """A GLIMPSE connection. It has a stream of its own, numbered from 1, until it leaves."""

    def __init__(self, connections: Connections, snapshots: Snapshots) -> None:
        self._store = Store()
        self._snapshots = snapshots
        super().__init__(connections, "glimpse", Stream(self._store))

    def admit(self, login: Login) -> Stream:
        self._snapshots.request(self._stream, self._store)
        return self._stream

    def left(self) -> None:
        self._store.close()
