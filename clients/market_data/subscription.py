"""A sequenced stream as an async iterator of decoded messages, each once and in order."""

import asyncio
from collections import deque
from collections.abc import AsyncIterator
from typing import Generic, Protocol, Self, TypeVar

from bellcross.protocol.layout import Codec, Message

from ..errors import Disconnected
from ..transport.opening import Opening

M = TypeVar("M", bound=Message)
_JOINING_S = 0.1


class _Link(Protocol):
    @property
    def next_sequence(self) -> int: ...
    async def open(self, sequence: int) -> None: ...
    async def read(self) -> list[bytes]: ...
    async def close(self) -> None: ...


class Subscription(Generic[M]):
    """An async iterator of decoded messages, until the exchange ends its session.

    `sequence` is the number of the latest message, and `skipped` counts those of unknown type.
    """

    def __init__(self, link: _Link, codec: Codec[M]) -> None:
        self.sequence = 0
        self.skipped = 0
        self._link = link
        self._codec = codec
        self._ready: deque[bytes] = deque()
        self._snapshot: deque[bytes] = deque()  # What comes before the stream, without numbers.
        self._reading: asyncio.Task[list[bytes]] | None = None
        self._closed = False

    def _opening(self, sequence: int) -> Opening[Self]:
        if sequence < 0:
            raise ValueError(f"sequence must be 0 or more, not {sequence}")
        return Opening(self, lambda: self._link.open(sequence))

    def __aiter__(self) -> Self:
        return self

    async def __anext__(self) -> M:
        while not self._closed:
            if self._snapshot or self._ready:
                if (message := self._take()) is not None:
                    return message
            elif not await self._fill():
                break
        raise StopAsyncIteration

    async def up_to(self, sequence: int) -> AsyncIterator[M]:
        """Yields the unread messages up to number `sequence`, such as a step's, and then stops.

        Raises Disconnected if the session ends before it.
        """
        while not self._closed:
            if self._snapshot or self._ready:
                if not self._snapshot and self.sequence >= sequence:
                    return
                if (message := self._take()) is not None:
                    yield message
                continue
            following = self._link.next_sequence
            if not (self._reading and self._reading.done()) and max(following - 1, 0) >= sequence:
                return
            # One that joined for new messages only may learn its place from a heartbeat.
            if not await self._fill(None if following else _JOINING_S):
                if self._link.next_sequence > sequence:
                    return
                raise Disconnected(f"the session ended before message {sequence}")

    def _take(self) -> M | None:
        """Returns the next message at hand, or None for one of an unknown type."""
        if self._snapshot:
            data = self._snapshot.popleft()
            self.sequence = 0 if self._snapshot else self._link.next_sequence - 1
        else:
            data = self._ready.popleft()
            self.sequence += 1
        if data[:1] in self._codec.layouts or b"" in self._codec.layouts:
            return self._codec.decode(data)
        self.skipped += 1
        return None

    async def _fill(self, most_s: float | None = None) -> bool:
        """Reads more messages, in a task of its own so that a caller's timeout loses none.

        Returns False at the end of the session.
        """
        reading = self._reading = self._reading or asyncio.create_task(self._link.read())
        await asyncio.wait([reading], timeout=most_s)
        if self._closed or reading is not self._reading or not reading.done():
            return True
        if not (messages := reading.result()):
            return False
        self._reading = None
        self._ready.extend(messages)
        self.sequence = self._link.next_sequence - len(messages) - 1
        return True

    async def close(self) -> None:
        self._closed = True
        if self._reading:
            self._reading.cancel()
            await asyncio.gather(self._reading, return_exceptions=True)
        await self._link.close()
