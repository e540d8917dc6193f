"""Publishes a stream as MoldUDP64, to a multicast group or to one receiver."""

import socket
from collections.abc import Callable
from contextlib import suppress
from time import monotonic_ns

import structlog

from bellcross.protocol import mold

from ...common.stream import Stream
from ...config.toml_values import Group
from ...core.fault_plan import FaultDraws
from ...engine.times import SECOND
from ...feeds.datagrams import datagrams, header
from ..faults.lossy import Lossy

_ROLL_REPEATS = 3  # Of the old session's end, and of the new one's first heartbeat.

log = structlog.get_logger()


def _free_port() -> int:
    """Returns a UDP port that nothing has now, for a unicast receiver to take."""
    with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as probe:
        probe.bind(("", 0))
        return int(probe.getsockname()[1])


class Multicast:
    def __init__(
        self, stream: Stream, session: str, group: Group, interface: str, ttl: int
    ) -> None:
        """Opens the socket. A group's port 0 takes one that no other exchange here can have."""
        self._failed = False
        self._socket = sender = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
        try:
            sender.bind((interface, 0))
            # Only after the bind, so that the port is ours alone and yet listeners can share it.
            sender.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
            sender.setsockopt(socket.SOL_SOCKET, socket.SO_SNDBUF, 4 << 20)
            sender.setsockopt(
                socket.IPPROTO_IP, socket.IP_MULTICAST_IF, socket.inet_aton(interface)
            )
            sender.setsockopt(socket.IPPROTO_IP, socket.IP_MULTICAST_TTL, ttl)
            sender.setblocking(False)
            port = group.port or (_free_port() if group.is_unicast else sender.getsockname()[1])
            self.address = (group.host, port)
            sender.connect(self.address)  # So that no send has to look up the route.
        except OSError:
            sender.close()
            raise
        self._lossy = Lossy(self._send)
        self._emit: Callable[[bytes], None] = self._send  # A fault puts its own here.
        self._follow(stream, session)

    def _follow(self, stream: Stream, session: str) -> None:
        self._stream = stream
        self._session = session.encode().ljust(10)
        self._next = stream.count + 1
        self._idle_count = mold.HEARTBEAT
        self._sent_ns = 0
        stream.followers.append(self._published)

    def switch_to(self, stream: Stream, session: str) -> None:
        self._stream.followers.remove(self._published)
        self._follow(stream, session)

    def _published(self, packets: bytes) -> None:
        first, self._next = self._next, self._stream.count + 1
        for datagram in datagrams(self._session, first, packets, self._next - first):
            self._emit(datagram)
        self._sent_ns = monotonic_ns()

    def impair(self, draws: dict[str, FaultDraws]) -> None:
        self._lossy.draws = draws
        self._emit = self._lossy.send if draws else self._send
        if not draws:
            self._lossy.release_all()

    def roll(self, session: str) -> None:
        for _ in range(_ROLL_REPEATS):
            self.end_session()
        self._session, self._idle_count = session.encode().ljust(10), mold.HEARTBEAT
        for _ in range(_ROLL_REPEATS):
            self._send_idle()

    def _send(self, datagram: bytes) -> None:
        try:
            self._socket.send(datagram)
        except ConnectionRefusedError:  # An earlier packet found no receiver. This one may.
            with suppress(OSError):
                self._socket.send(datagram)
        except OSError as error:  # It is UDP: listeners ask again for what is lost.
            if not self._failed:
                log.warning("multicast packets are being lost", cause=error.strerror)
            self._failed = True

    def poll(self) -> None:
        if monotonic_ns() - self._sent_ns < SECOND:
            return
        self._lossy.release_held()
        if self._idle_count == mold.HEARTBEAT and (
            stop := self._lossy.draws.get("stop-heartbeats")
        ):
            stop.hits += 1
            self._sent_ns = monotonic_ns()
        else:
            self._send_idle()

    def end_session(self) -> None:
        """Sends End of Session, now and in place of each later heartbeat."""
        self._lossy.release_all()
        self._idle_count = mold.END_OF_SESSION
        self._send_idle()

    def _send_idle(self) -> None:
        self._send(header(self._session, self._next, self._idle_count))
        self._sent_ns = monotonic_ns()

    def close(self) -> None:
        self._stream.followers.remove(self._published)
        self._lossy.release_all()
        self._socket.close()
