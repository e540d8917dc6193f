"""Answers MoldUDP64 re-requests from a stored stream."""

import asyncio
from typing import Any, cast

from bellcross.protocol import mold
from bellcross.protocol.errors import ProtocolError

from ...common.stream import Stream
from ...core.fault_plan import FaultDraws
from ...feeds.datagrams import datagrams


class Rerequests(asyncio.DatagramProtocol):
    """A re-request server. MoldUDP64 has no error packet, so a bad request gets no reply."""

    _transport: asyncio.DatagramTransport

    def __init__(self, stream: Stream, session: str) -> None:
        self.mute: FaultDraws | None = None
        self._paused = False
        self.switch_to(stream, session)

    def switch_to(self, stream: Stream, session: str) -> None:
        self._stream = stream
        self._session = session
        self._ended: dict[str, int] = {}  # Each session that was rolled, and its last message.

    def roll(self, session: str) -> None:
        self._ended[self._session] = self._stream.count
        self._session = session

    def connection_made(self, transport: asyncio.BaseTransport) -> None:
        self._transport = cast(asyncio.DatagramTransport, transport)

    def pause_writing(self) -> None:
        self._paused = True

    def resume_writing(self) -> None:
        self._paused = False

    def datagram_received(self, data: bytes, addr: tuple[str | Any, int]) -> None:
        try:
            request = mold.upstream.decode(data)
        except ProtocolError:
            return
        stream, first = self._stream, request.sequence_number
        session = request.session.strip()
        last = stream.count if session == self._session else self._ended.get(session, 0)
        if self._paused or not 0 < first <= last or (self.mute and self.mute.strike()):
            return
        count = min(request.message_count, last + 1 - first)
        packets = stream.read(stream.offset_of(first), 2 * mold.MAX_BLOCK_BYTES)
        for reply in datagrams(data[:10], first, packets, count)[:1]:
            self._transport.sendto(reply, addr)
