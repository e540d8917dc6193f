"""A journal as a capture: each account's connections, and the feeds as MoldUDP64.

The messages are the stored ones, each once and at its exchange time. The rest is made up.
"""

from collections import Counter
from datetime import date
from ipaddress import IPv4Address
from typing import IO

from bellcross.protocol import mold, soup

from ..common.errors import InputError
from ..common.times import midnight_ns
from ..config.model import Network
from ..feeds.datagrams import datagrams, header
from ..gateway.registry import PROTOCOLS
from . import format as form
from .frames import Capture, End, Sender, connect
from .timing import in_time_order

_EXCHANGE = IPv4Address("192.0.2.1")  # These ranges are set aside: RFC 5737 and RFC 2544.
_FIRST_CLIENT = IPv4Address("198.18.0.1")
_CLIENT_PORTS = range(49152, 65536)
_GROUPS = {
    "itch": "mold",
    "quotes": "quotes_mold",
    "imbalances": "imbalances_mold",
    "itto": "itto_mold",
}


def write_pcap(day: form.Reader, out: IO[bytes]) -> None:
    """Raises InputError. Memory follows the accounts and the largest batch, not the day."""
    try:
        start_ns = midnight_ns(date.fromisoformat(day.opening.date))
    except ValueError:
        raise InputError(f"{day.path}: damaged: its date is not valid") from None
    capture = Capture(out)
    traffic = _Traffic(capture, day.opening.session)
    # Without a series the options feed has a stream, but it is never published.
    unpublished = b"itto" if day.opening.market.get("options.series") == "0 in all" else None
    now_ns = 0
    for batch in day:
        for part in () if batch.is_failure else in_time_order(batch.parts, now_ns, start_ns):
            now_ns = max(now_ns, part.time_ns)
            capture.epoch_ns = start_ns + now_ns
            if part.name != unpublished:
                traffic.add(part.kind, part.name.decode(errors="replace"), part.data)
        if any(part.kind == form.END for part in batch.parts):
            traffic.end_session()
    traffic.close_all()


class _Traffic:
    def __init__(self, capture: Capture, session: str) -> None:
        self._capture = capture
        self._session = session
        self._network = Network()
        self._sent: Counter[str] = Counter()  # Messages, by stream.
        self._clients: dict[str, Sender] = {}  # Of each account's latest connection.
        self._connections = 0

    def add(self, kind: bytes, name: str, data: bytes) -> None:
        protocol = PROTOCOLS.get(name.partition("/")[0])
        if kind in (form.RUN, form.SALVAGE):  # No connection outlasts a restart.
            for client in self._clients.values():
                client.close()
        elif kind == form.SENT and name in _GROUPS:
            count = sum(1 for _ in form.messages(data))
            for one in datagrams(self._mold_session, self._sent[name] + 1, data, count):
                self._publish(name, one)
            self._sent[name] += count
        elif protocol is None:
            return
        elif kind == form.LOGIN:
            self._connected(name)
        elif kind in form.RECEIVED and data:
            self._connected(name).write(data)
        elif kind == form.DISCONNECT and name in self._clients:
            # The exchange's side stays open, for what the account is sent while it is away.
            self._clients[name].close()
        elif kind == form.SENT:
            messages = list(form.messages(data))
            client = self._clients.get(name) or self._connected(name)
            client.peer.write(b"".join(messages) if protocol.comp_id else data)
            self._sent[name] += len(messages)

    def end_session(self) -> None:
        for name, client in self._clients.items():
            if not (client.closed or PROTOCOLS[name.partition("/")[0]].comp_id):
                client.peer.write(soup.frame(soup.EndOfSession()))
        for feed in _GROUPS:
            if count := self._sent[feed]:
                self._publish(feed, header(self._mold_session, count + 1, mold.END_OF_SESSION))

    def close_all(self) -> None:
        for client in self._clients.values():
            client.peer.close()
            client.close()

    @property
    def _mold_session(self) -> bytes:
        return self._session.encode().ljust(10)

    def _publish(self, feed: str, data: bytes) -> None:
        group = self._network.address(_GROUPS[feed])
        target = End(IPv4Address(group.host), group.port)
        self._capture.datagram(End(_EXCHANGE, group.port), target, data)

    def _connected(self, name: str) -> Sender:
        """Returns the account's open connection, which may be a new one with its login."""
        if (client := self._clients.get(name)) is not None:
            if not client.closed:
                return client
            client.peer.close()
        protocol, _, user = name.partition("/")
        host, port = divmod(self._connections, len(_CLIENT_PORTS))
        self._connections += 1
        source = End(_FIRST_CLIENT + host, _CLIENT_PORTS[port])
        target = End(_EXCHANGE, PROTOCOLS[protocol].default_port)
        client = self._clients[name] = connect(self._capture, source, target)
        if not PROTOCOLS[protocol].comp_id:  # A FIX Logon is stored, like any other message.
            sequence = str(self._sent[name] + 1).rjust(20)
            client.write(soup.frame(soup.LoginRequest(user[:6], "", "", sequence)))
            client.peer.write(soup.frame(soup.LoginAccepted(self._session.rjust(10), sequence)))
        return client
