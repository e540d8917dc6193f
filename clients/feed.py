"""Market data as an async iterator: every message once and in order, by multicast or TCP."""

import asyncio
from collections import deque
from typing import Literal, NamedTuple, Protocol, Self

from clients.mold_link import MoldLink
from clients.opening import Opening
from clients.soup_link import SoupLink
from protocol import itch50, quotes
from protocol.itch50 import ItchMessage
from protocol.layout import Codec

__all__ = ["Channel", "Feed"]

Channel = Literal["itch", "quotes", "imbalance"]


class _Defaults(NamedTuple):
    codec: Codec[ItchMessage]
    tcp: str | None
    group: str
    rerequest: str


_CHANNELS = {
    "itch": _Defaults(itch50.codec, "127.0.0.1:15010", "239.192.0.1:15011", "127.0.0.1:15012"),
    "quotes": _Defaults(quotes.codec, "127.0.0.1:15020", "239.192.0.2:15021", "127.0.0.1:15022"),
    "imbalance": _Defaults(itch50.codec, None, "239.192.0.3:15031", "127.0.0.1:15032"),
}


def _defaults(channel: Channel) -> _Defaults:
    if channel not in _CHANNELS:
        raise ValueError(f"channel must be one of {', '.join(_CHANNELS)}, not {channel!r}")
    return _CHANNELS[channel]


class _Link(Protocol):
    @property
    def next_sequence(self) -> int: ...
    async def open(self, sequence: int) -> None: ...
    async def read(self) -> list[bytes]: ...
    async def close(self) -> None: ...


class Feed:
    """Iterate over it for decoded messages, until the exchange ends its session.

    `sequence` is the number of the latest message, and `skipped` counts those of unknown type.
    """

    def __init__(self, link: _Link, codec: Codec[ItchMessage]) -> None:
        self.sequence = 0
        self.skipped = 0
        self._link = link
        self._codec = codec
        self._ready: deque[bytes] = deque()
        self._reading: asyncio.Task[list[bytes]] | None = None
        self._closed = False

    @classmethod
    def multicast(
        cls,
        group: str | None = None,
        rerequest: str | None = None,
        *,
        channel: Channel = "itch",
        interface: str = "127.0.0.1",
        sequence: int = 1,
        timeout: float = 15,
    ) -> Opening[Self]:
        """Joins a MoldUDP64 group. Sequence 1 fetches the day so far, and 0 only what is new."""
        known = _defaults(channel)
        link = MoldLink(group or known.group, rerequest or known.rerequest, interface, timeout)
        return cls(link, known.codec)._opening(sequence)

    @classmethod
    def tcp(
        cls,
        address: str | None = None,
        username: str = "feed",
        password: str = "",
        *,
        channel: Channel = "itch",
        sequence: int = 1,
        timeout: float = 15,
        resume: float = 30,
    ) -> Opening[Self]:
        """Logs in over SoupBinTCP, and tries for `resume` seconds to mend a lost connection."""
        known = _defaults(channel)
        if not (address := address or known.tcp):
            raise ValueError(f"the {channel} channel has no default TCP address")
        link = SoupLink(address, username, password, timeout, resume)
        return cls(link, known.codec)._opening(sequence)

    def _opening(self, sequence: int) -> Opening[Self]:
        if sequence < 0:
            raise ValueError(f"sequence must be 0 or more, not {sequence}")
        return Opening(self, lambda: self._link.open(sequence))

    def __aiter__(self) -> Self:
        return self

    async def __anext__(self) -> ItchMessage:
        while not self._closed:
            if not self._ready:
                await self._fill()
                continue
            data = self._ready.popleft()
            self.sequence += 1
            if data[:1] in self._codec.layouts:
                return self._codec.decode(data)
            self.skipped += 1
        raise StopAsyncIteration

    async def _fill(self) -> None:
        """The read is a task of its own, so a caller's timeout never cuts it off half done."""
        reading = self._reading = self._reading or asyncio.create_task(self._link.read())
        await asyncio.wait([reading])
        if self._closed or reading is not self._reading:
            return
        if not (messages := reading.result()):
            raise StopAsyncIteration
        self._reading = None
        self._ready.extend(messages)
        self.sequence = self._link.next_sequence - len(messages) - 1

    async def close(self) -> None:
        self._closed = True
        if self._reading:
            self._reading.cancel()
            await asyncio.gather(self._reading, return_exceptions=True)
        await self._link.close()
