"""Reads a pcap or pcapng file, and puts each TCP connection's bytes back in order."""

import heapq
import struct
from collections.abc import Callable, Iterator
from ipaddress import ip_address
from typing import Any

import dpkt

from .records import Fault, Place, Record
from .transports import StreamReader, datagram_records

_PCAPNG = b"\n\r\r\n"
MAGIC = (
    _PCAPNG,
    b"\xd4\xc3\xb2\xa1",
    b"\x4d\x3c\xb2\xa1",
    b"\xa1\xb2\xc3\xd4",
    b"\xa1\xb2\x3c\x4d",
)

_MAX_HELD = 1024  # Segments that may wait behind a gap, before it counts as never captured.
# dpkt lets all of these out when bytes are damaged.
_DAMAGE = (dpkt.Error, ValueError, struct.error, LookupError, AttributeError, ArithmeticError)


def _raw_ip(frame: bytes) -> Any:
    return dpkt.ip6.IP6(frame) if frame[0] >> 4 == 6 else dpkt.ip.IP(frame)


_LINK_TYPES: dict[int, Callable[[bytes], Any]] = {
    1: lambda frame: dpkt.ethernet.Ethernet(frame).data,
    113: lambda frame: dpkt.sll.SLL(frame).data,
    276: lambda frame: dpkt.sll2.SLL2(frame).data,
    **dict.fromkeys((0, 108), lambda frame: _raw_ip(frame[4:])),
    **dict.fromkeys((12, 101, 228, 229), _raw_ip),
}


class _Flow:
    """One direction of one connection. Offsets do not wrap, as TCP's numbers do."""

    def __init__(self, first: int) -> None:
        self.first = first
        self._next = 0
        self._held: list[tuple[int, bytes, Place]] = []
        self._reader = StreamReader()
        self._place = Place()

    def segment(self, place: Place, number: int, data: bytes) -> Iterator[Record]:
        ahead = (number - self.first - self._next + (1 << 31)) % (1 << 32) - (1 << 31)
        heapq.heappush(self._held, (self._next + ahead, data, place))
        return self._release(_MAX_HELD)

    def finish(self) -> Iterator[Record]:
        yield from self._release(0)
        yield from self._reader.finish(self._place)

    def _release(self, most_held: int) -> Iterator[Record]:
        while self._held and (self._held[0][0] <= self._next or len(self._held) > most_held):
            offset, data, self._place = heapq.heappop(self._held)
            if offset > self._next:
                cause = f"{offset - self._next:,} bytes were not captured"
                yield from self._reader.interrupt(self._place, cause)
                self._next = offset
            if new := data[self._next - offset :]:
                self._next += len(new)
                yield from self._reader.feed(self._place, new)


def capture_records(file: Any, magic: bytes, ports: list[int]) -> Iterator[Record]:
    """Yields a capture's records: with `ports`, only traffic to or from one of them."""
    flows: dict[tuple[str, ...], _Flow] = {}
    for found in _packets(file, magic):
        if isinstance(found, Fault):
            yield Record(Place(), found)
            continue
        place, packet = found
        if ports and packet.sport not in ports and packet.dport not in ports:
            continue
        if isinstance(packet, dpkt.udp.UDP):
            yield from datagram_records(place, bytes(packet.data))
            continue
        opens = bool(packet.flags & dpkt.tcp.TH_SYN)
        number, flow = (packet.seq + opens) % (1 << 32), flows.get(place[1:])
        if flow and opens and flow.first != number:  # A new connection between the same ports.
            yield from flow.finish()
            flow = None
        if flow is None and (opens or packet.data):
            flow = flows[place[1:]] = _Flow(number)
        if flow and packet.data:
            yield from flow.segment(place, number, bytes(packet.data))
    for flow in flows.values():
        yield from flow.finish()


def _packets(file: Any, magic: bytes) -> Iterator[tuple[Place, Any] | Fault]:
    try:
        reader = (dpkt.pcapng if magic == _PCAPNG else dpkt.pcap).Reader(file)
        if reader.datalink() not in _LINK_TYPES:
            yield Fault(f"the capture's link type {reader.datalink()} is not supported")
            return
        to_ip = _LINK_TYPES[reader.datalink()]
        for seconds, frame in reader:
            try:
                ip = to_ip(frame)
            except _DAMAGE:
                yield Fault("a frame is damaged", frame)
                continue
            if isinstance(getattr(ip, "data", None), dpkt.tcp.TCP | dpkt.udp.UDP):
                source, destination = _end(ip.src, ip.data.sport), _end(ip.dst, ip.data.dport)
                yield Place(round(seconds * 1_000_000), source, destination), ip.data
    except _DAMAGE:
        yield Fault("the capture is damaged or cut off here")


def _end(address: bytes, port: int) -> str:
    if len(address) == 4:
        return f"{ip_address(address)}:{port}"
    return f"[{ip_address(address)}]:{port}"
