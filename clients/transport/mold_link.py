"""A MoldUDP64 stream from one or more lines. What all of them lose is asked for again."""

import asyncio
import socket
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from ipaddress import IPv4Address
from time import monotonic, monotonic_ns

from bellcross.protocol.errors import GapError, ProtocolError
from bellcross.protocol.mold_receiver import Receiver

from ..errors import Disconnected
from .arbiter import Arbiter
from .opening import Addresses, host_and_port, listed

_RETRY_S = 0.1
_QUIET_S = 1.5  # Longer than from one heartbeat to the next.
_LINGER_PACKETS = 16  # After End of Session, in which the next session may show itself.
_MAX_DATAGRAMS = 16_384  # Past this, a slow reader loses packets and asks for them again.
_RECEIVE_BUFFER = 4 << 20


class _Listener(asyncio.DatagramProtocol):
    def __init__(self, on_datagram: Callable[[bytes], None]) -> None:
        self._on_datagram = on_datagram

    def datagram_received(self, data: bytes, addr: object) -> None:
        self._on_datagram(data)


class MoldLink:
    def __init__(
        self, group: Addresses, rerequest: Addresses, interface: str, timeout: float
    ) -> None:
        self._lines, self._servers = listed(group), listed(rerequest)
        self._group, self._rerequest = " and ".join(self._lines), " or ".join(self._servers)
        self._arbiter = Arbiter(len(self._lines))
        self._interface = interface
        self._timeout = timeout
        self._receiver = Receiver()
        self._datagrams: deque[bytes] = deque()
        self._arrived = asyncio.Event()
        self._live_at = self._replied_at = self._asked_at = self._probed = 0.0
        self._server = 0  # The one to ask. The servers' transports come first.
        self._transports: list[asyncio.DatagramTransport] = []

    @property
    def next_sequence(self) -> int:
        return self._receiver.next_sequence

    async def open(self, sequence: int) -> None:
        attempts = max(1, round(self._timeout / _RETRY_S))
        self._receiver = Receiver(sequence, retry_ns=int(_RETRY_S * 1e9), max_attempts=attempts)
        self._live_at = monotonic()
        endpoint = asyncio.get_running_loop().create_datagram_endpoint
        try:
            # Replies get their own socket: listeners on one host share the group's port.
            for server in map(host_and_port, self._servers):
                asking, _ = await endpoint(partial(_Listener, self._on_reply), remote_addr=server)
                self._transports.append(asking)
            for line, address in enumerate(self._lines):
                listener = partial(_Listener, partial(self._on_live, line))
                listening, _ = await endpoint(listener, sock=self._join(address))
                self._transports.append(listening)
        except OSError as error:
            raise Disconnected(
                f"cannot join {self._group} on interface {self._interface},"
                f" with re-requests to {self._rerequest}: {error}"
            ) from None

    def _join(self, address: str) -> socket.socket:
        host, port = host_and_port(address)
        group = socket.gethostbyname(host)
        is_multicast = IPv4Address(group).is_multicast
        membership = socket.inet_aton(group) + socket.inet_aton(self._interface)
        listener = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
        try:
            # On a shared unicast port, the last to bind would take the others' packets.
            listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, is_multicast)
            with suppress(OSError):  # Some systems refuse a size that Linux merely caps.
                listener.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, _RECEIVE_BUFFER)
            listener.bind((group, port))
            if is_multicast:
                listener.setsockopt(socket.IPPROTO_IP, socket.IP_ADD_MEMBERSHIP, membership)
        except OSError:
            listener.close()
            raise
        return listener

    def _on_live(self, line: int, data: bytes) -> None:
        self._live_at = monotonic()
        self._arbiter.heard(line, data)
        self._on_datagram(data)

    def _on_reply(self, data: bytes) -> None:
        self._replied_at = monotonic()
        self._on_datagram(data)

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
        receiver, now, before = self._receiver, monotonic(), None
        if receiver.behind and len(self._lines) > 1:
            before = self._arbiter.lost_before(receiver.next_sequence + receiver.behind, now)
        try:
            if request := receiver.poll(monotonic_ns(), before) or self._probe():
                if self._replied_at < self._asked_at:
                    self._server = (self._server + 1) % len(self._servers)
                self._asked_at = now
                self._transports[self._server].sendto(request)
        except GapError as error:
            raise GapError(f"{error}: is {self._rerequest} the re-request server?") from None

    def _probe(self) -> bytes:
        now, quiet_s = monotonic(), min(_QUIET_S, self._timeout / 3)
        needless = self._receiver.behind or self._receiver.ended
        if needless or now - self._live_at < quiet_s or now - self._probed < _RETRY_S:
            return b""
        self._probed = now
        return self._receiver.probe()

    async def _wait(self) -> None:
        self._arrived.clear()
        with suppress(TimeoutError):
            async with asyncio.timeout(_RETRY_S):
                await self._arrived.wait()

    def _check_silence(self) -> None:
        latest = max(self._live_at, self._replied_at)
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
