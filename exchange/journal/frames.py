"""Writes a pcap file of made-up Ethernet frames: TCP connections and UDP datagrams."""

from decimal import Decimal
from ipaddress import IPv4Address
from typing import IO, Any, NamedTuple

import dpkt
from dpkt.tcp import TH_ACK, TH_FIN, TH_PUSH, TH_SYN

_SEGMENT_BYTES = 1460
_ACK_EVERY_BYTES = 1 << 15  # Half the window, so that it is never full.
_WINDOW = 0xFFFF
_SNAP_BYTES = 0xFFFF


class End(NamedTuple):
    host: IPv4Address
    port: int

    @property
    def mac(self) -> bytes:
        if self.host.is_multicast:  # RFC 1112, section 6.4.
            return b"\x01\x00\x5e" + (int(self.host) & 0x7FFFFF).to_bytes(3)
        return b"\x02\x00" + self.host.packed


class Capture:
    def __init__(self, out: IO[bytes]) -> None:
        self.epoch_ns = 0  # The time of the frames that are written next.
        self._writer = dpkt.pcap.Writer(out, _SNAP_BYTES, nano=True)
        self._count = 0

    def datagram(self, source: End, target: End, data: bytes) -> None:
        udp = dpkt.udp.UDP(sport=source.port, dport=target.port, ulen=8 + len(data), data=data)
        self.frame(source, target, dpkt.ip.IP_PROTO_UDP, udp)

    def frame(self, source: End, target: End, protocol: int, payload: Any) -> None:
        self._count += 1
        ip = dpkt.ip.IP(
            src=source.host.packed, dst=target.host.packed, p=protocol, id=self._count & 0xFFFF
        )
        ip.data = payload
        frame = dpkt.ethernet.Ethernet(src=source.mac, dst=target.mac, data=ip)
        self._writer.writepkt(bytes(frame), Decimal(self.epoch_ns).scaleb(-9))


class Sender:
    """One direction of a TCP connection."""

    peer: "Sender"

    def __init__(self, capture: Capture, end: End) -> None:
        self.closed = False
        self._capture = capture
        self._end = end
        self._next = 0  # Its sequence number, which here does not wrap.
        self._acknowledged = 0  # Of the peer's.

    def write(self, data: bytes) -> None:
        for at in range(0, len(data), _SEGMENT_BYTES):
            self.segment(TH_ACK | TH_PUSH, data[at : at + _SEGMENT_BYTES])
            if self._next - self.peer._acknowledged >= _ACK_EVERY_BYTES:
                self.peer.segment(TH_ACK)

    def close(self) -> None:
        if not self.closed:
            self.closed = True
            self.segment(TH_ACK | TH_FIN)
            self.peer.segment(TH_ACK)

    def segment(self, flags: int, data: bytes = b"") -> None:
        peer, self._acknowledged = self.peer, self.peer._next
        tcp = dpkt.tcp.TCP(
            sport=self._end.port, dport=peer._end.port, seq=self._next % (1 << 32),
            ack=peer._next % (1 << 32), flags=flags, win=_WINDOW, data=data,
        )  # fmt: skip
        self._capture.frame(self._end, peer._end, dpkt.ip.IP_PROTO_TCP, tcp)
        self._next += len(data) + bool(flags & (TH_SYN | TH_FIN))


def connect(capture: Capture, client: End, server: End) -> Sender:
    """Writes a handshake, and returns the client's direction."""
    up, down = Sender(capture, client), Sender(capture, server)
    up.peer, down.peer = down, up
    up.segment(TH_SYN)
    down.segment(TH_SYN | TH_ACK)
    up.segment(TH_ACK)
    return up
