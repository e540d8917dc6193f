"""A MoldUDP64 stream from a multicast group, whose gaps are filled from the re-request server."""

import asyncio
import socket
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from time import monotonic, monotonic_ns

from bellcross.protocol.errors import GapError, ProtocolError
from bellcross.protocol.mold_receiver import Receiver

from ..errors import Disconnected
from .opening import host_and_port

_RETRY_S = 0.1
_QUIET_S = 1.5  # Longer than from one heartbeat to the next.
_LINGER_PACKETS = 16  # After End of Session, in which the next session may show itself.
_MAX_DATAGRAMS = 16_384  # Past this, a slow reader loses packets and asks for them again.
_RECEIVE_BUFFER = 4 << 20


class _Listener(asyncio.DatagramProtocol):
    def __init__(self, on_datagram: Callable[[bytes], None]) -> None:
        self.last_received = monotonic()
        self._on_datagram = on_datagram

    def datagram_received(self, data: bytes, addr: object) -> None:
        self.last_received = monotonic()
        self._on_datagram(data)


class MoldLink:
    def __init__(self, group: str, rerequest: str, interface: str, timeout: float) -> None:
        self._group = group
        self._rerequest = rerequest
        self._interface = interface
        self._timeout = timeout
        self._receiver = Receiver()
        self._datagrams: deque[bytes] = deque()
        self._arrived = asyncio.Event()
        self._live, self._replies = _Listener(self._on_datagram), _Listener(self._on_datagram)
        self._probed = 0.0
        self._transports: list[asyncio.DatagramTransport] = []

    @property
    def next_sequence(self) -> int:
        return self._receiver.next_sequence

    async def open(self, sequence: int) -> None:
        attempts = max(1, round(self._timeout / _RETRY_S))
        self._receiver = Receiver(sequence, retry_ns=int(_RETRY_S * 1e9), max_attempts=attempts)
        self._live.last_received = monotonic()
        endpoint = asyncio.get_running_loop().create_datagram_endpoint
        try:
            # Replies get their own socket: listeners on one host share the group's port.
            server = host_and_port(self._rerequest)
            requester, _ = await endpoint(lambda: self._replies, remote_addr=server)
            self._transports.append(requester)
            listening, _ = await endpoint(lambda: self._live, sock=self._join())
            self._transports.append(listening)
        except OSError as error:
            raise Disconnected(
                f"cannot join {self._group} on interface {self._interface},"
                f" with re-requests to {self._rerequest}: {error}"
            ) from None

    def _join(self) -> socket.socket:
        group, port = host_and_port(self._group)
        membership = socket.inet_aton(group) + socket.inet_aton(self._interface)
        listener = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
        try:
            listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
            with suppress(OSError):  # Some systems refuse a size that Linux merely caps.
                listener.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, _RECEIVE_BUFFER)
            listener.bind((group, port))
            listener.setsockopt(socket.IPPROTO_IP, socket.IP_ADD_MEMBERSHIP, membership)
        except OSError:
            listener.close()
            raise
        return listener

    def _on_datagram(self, data: bytes) -> None:
        if len(self._datagrams) < _MAX_DATAGRAMS:
            self._datagrams.append(data)
        self._arrived.set()

    async def read(self) -> list[bytes]:
        """Returns the next messages. An empty list is the end of the session."""
        lingered = 0
        while lingered < _LINGER_PACKETS:
            messages = self._drain()
            if not self._datagrams:
                self._request_missing()
            if messages:
                return messages
            if not self._receiver.ended:
                await self._wait()
                self._check_silence()
                continue
            await self._wait()
            if not self._datagrams:
                break
            lingered += 1
        return []

    def _drain(self) -> list[bytes]:
        messages: list[bytes] = []
        while self._datagrams and len(messages) < 1000:
            try:
                messages += self._receiver.receive(self._datagrams[0])
            except GapError:
                if messages:  # Deliver what came before the new session first.
                    break
                raise
            except ProtocolError:  # A damaged packet is a lost packet.
                pass
            self._datagrams.popleft()
        return messages

    def _request_missing(self) -> None:
        try:
            if request := self._receiver.poll(monotonic_ns()) or self._probe():
                self._transports[0].sendto(request)
        except GapError as error:
            raise GapError(f"{error}: is {self._rerequest} the re-request server?") from None

    def _probe(self) -> bytes:
        now, quiet_s = monotonic(), min(_QUIET_S, self._timeout / 3)
        needless = self._receiver.behind or self._receiver.ended
        if needless or now - self._live.last_received < quiet_s or now - self._probed < _RETRY_S:
            return b""
        self._probed = now
        return self._receiver.probe()

    async def _wait(self) -> None:
        self._arrived.clear()
        with suppress(TimeoutError):
            async with asyncio.timeout(_RETRY_S):
                await self._arrived.wait()

    def _check_silence(self) -> None:
        latest = max(self._live.last_received, self._replies.last_received)
        silent = not self._datagrams and monotonic() - latest > self._timeout
        if silent and not self._receiver.behind:  # An open gap ends in its own, exact error.
            raise Disconnected(
                f"heard nothing from {self._group} on interface {self._interface} for"
                f" {self._timeout:g} s. Check that the exchange is running, and its group and"
                " interface. Multicast does not leave a container: use the TCP feed there"
            )

    async def close(self) -> None:
        for transport in self._transports:
            transport.close()
        await asyncio.sleep(0)  # A transport lets go of its socket on the next turn.
