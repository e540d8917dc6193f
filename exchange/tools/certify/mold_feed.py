"""The exchange's side of the MoldUDP64 checklist: two lines, and a re-request server that watches.

A step chooses each packet, so it knows exactly what the handler lacks.
"""

import asyncio
import socket
from collections.abc import Iterator
from contextlib import ExitStack
from typing import Any

from bellcross.protocol import mold
from bellcross.protocol.errors import ProtocolError

from ...decode.records import Decoded
from .book_questions import BookQuestions
from .examiner import Examiner
from .market import Market
from .tap import cannot_open

_GROUPS = {"A": "239.192.0.91", "B": "239.192.0.92"}
_HEARTBEAT_S = 0.5
_PACE_S = 0.02  # Between packets, so that their order on two lines is plain to the handler.


class MoldFeed(asyncio.DatagramProtocol):
    def __init__(self, examiner: Examiner, market: Market, feed: str) -> None:
        self.examiner = examiner
        self.questions = BookQuestions(examiner, market, feed)
        self.addresses: dict[str, str] = {}
        self.interface = ""
        self.requests: list[range] = []  # This step's.
        self.resent: set[int] = set()
        self.to_ignore = 0  # How many more requests get no reply.
        self.next_sequence = 1  # As heartbeats give it.
        self._session = market.exchange.session
        self._lines: dict[str, socket.socket] = {}
        self._held = ExitStack()

    async def open(self, host: str, ports: Iterator[int]) -> dict[str, str]:
        self.interface = host
        for line, name in (("A", "mold"), ("B", "mold_b")):
            sender = self._lines[line] = self._socket(host, 0)
            # Only after the bind, so that the port is ours alone and yet listeners can share it.
            sender.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
            sender.setsockopt(socket.IPPROTO_IP, socket.IP_MULTICAST_IF, socket.inet_aton(host))
            sender.setsockopt(
                socket.IPPROTO_IP, socket.IP_MULTICAST_TTL, int(not host.startswith("127."))
            )
            sender.connect((_GROUPS[line], next(ports) or sender.getsockname()[1]))
            self.addresses[name] = "{}:{}".format(*sender.getpeername())
        server = self._socket(host, next(ports))
        self.addresses["rerequest"] = f"{host}:{server.getsockname()[1]}"
        loop = asyncio.get_running_loop()
        self._replies, _ = await loop.create_datagram_endpoint(lambda: self, sock=server.dup())
        self._held.callback(self._replies.close)
        await self.questions.open(host, next(ports))
        self._beat()
        self._held.callback(lambda: self._next_beat.cancel())
        return self.addresses | {"answers": self.questions.address}

    def _socket(self, host: str, port: int) -> socket.socket:
        made = self._held.enter_context(socket.socket(socket.AF_INET, socket.SOCK_DGRAM))
        try:
            made.bind((host, port))
        except OSError as error:
            raise cannot_open(host, port, error) from None
        return made

    async def close(self) -> None:
        self._held.close()
        await self.questions.close()

    def is_present(self) -> bool:
        return True  # A listener cannot be seen to leave.

    def end_step(self) -> None:
        self.requests.clear()
        self.resent.clear()
        self.to_ignore = 0

    def _beat(self) -> None:
        self._next_beat = asyncio.get_running_loop().call_later(_HEARTBEAT_S, self._beat)
        heartbeat = mold.Packet(self._session, self.next_sequence, mold.HEARTBEAT)
        for sender in self._lines.values():
            sender.send(mold.downstream.encode(heartbeat))

    def _packets(self, numbers: range) -> list[bytes]:
        messages = self.questions.stream.messages(numbers[0], numbers[-1])
        return list(mold.packets(self._session, numbers[0], messages))

    async def send(self, numbers: range, lines: str = "AB") -> None:
        """Publishes the messages on the named lines. On none, they are lost."""
        self.next_sequence = max(self.next_sequence, numbers.stop)
        where = f"sent on {' and '.join(lines)}" if lines else "lost"
        self.examiner.transcript.append(f"{span(numbers)}: {where}")
        for packet in self._packets(numbers):
            for line in lines:
                self._lines[line].send(packet)
        if lines:
            await asyncio.sleep(_PACE_S)

    def datagram_received(self, data: bytes, addr: tuple[str | Any, int]) -> None:
        examiner = self.examiner
        if not examiner.admits_message():
            return
        try:
            request = mold.upstream.decode(data)
        except ProtocolError as error:
            examiner.fail(f"the handler sent a malformed re-request: {error}")
            return
        examiner.record("handler", "rerequest", Decoded("mold", request))
        first = request.sequence_number
        if request.session.strip() != self._session:
            examiner.fail(f"a re-request names session {request.session!a}, not {self._session}")
        elif not (0 < first < self.next_sequence and request.message_count):
            examiner.fail(
                f"a re-request is for {request.message_count} messages from {first}, but those"
                f" published are 1 to {self.next_sequence - 1}"
            )
        else:
            self.requests.append(asked := range(first, first + request.message_count))
            self._reply(range(first, min(asked.stop, self.next_sequence)), addr)

    def _reply(self, numbers: range, addr: tuple[str | Any, int]) -> None:
        if self.to_ignore:
            self.to_ignore -= 1
            self.examiner.transcript.append("that request gets no reply")
            return
        reply = self._packets(numbers)[0]  # As at Nasdaq, one packet, with as many as fit.
        sent = numbers[: mold.downstream.decode(reply).message_count]
        self.resent.update(sent)
        self.examiner.transcript.append(f"{span(sent)}: sent again")
        self._replies.sendto(reply, addr)


def span(numbers: range) -> str:
    first, last = numbers[0], numbers[-1]
    return f"message {first}" if first == last else f"messages {first} to {last}"
