"""Takes messages out of MoldUDP64 datagrams, and out of one direction of a TCP connection."""

from collections.abc import Iterator

from bellcross.protocol import mold, soup
from bellcross.protocol.errors import ProtocolError
from bellcross.protocol.fix.framing import Framer, end_of
from bellcross.protocol.soup_lines import Lines

from .records import Body, Decoded, Fault, Fix, Place, Record, Undecoded

_SOUP = {**soup.inbound.layouts, **soup.outbound.layouts}
_LONGEST_PACKET = 2048


def datagram_records(place: Place, data: bytes) -> Iterator[Record]:
    try:
        packet = mold.downstream.decode(data)
        if packet.blocks or packet.message_count in (mold.HEARTBEAT, mold.END_OF_SESSION):
            messages = packet.messages()
        else:
            yield Record(place, Decoded("mold", mold.upstream.decode(data)))
            return
    except ProtocolError as error:
        yield Record(place, Fault(str(error), data))
        return
    if not messages:
        yield Record(place, Decoded("mold", packet))
    for sequence, message in enumerate(messages, packet.sequence_number):
        yield Record(place, Undecoded(message, "outbound"), sequence)


class StreamReader:
    """Splits a TCP stream into messages. After damage it tries again at each later segment."""

    def __init__(self) -> None:
        self._lost = False
        self._proven = ""  # The middle of a packet can look like the start of another framing.
        self._start_over()

    def _start_over(self) -> None:
        self._fix: Framer | None = None
        self._lines: Lines | None = None
        self._framing = ""
        self._buffer = b""
        self._sequence: int | None = None

    def feed(self, place: Place, data: bytes) -> Iterator[Record]:
        if self._lost:  # What is held may be a false start, whose length would swallow packets.
            self._start_over()
        try:
            self._framing = self._framing or self._recognise(data)
            if self._proven not in ("", self._framing):
                raise ProtocolError(f"these bytes are not {self._proven}")
            for body, sequence in self._fix_bodies(data) if self._fix else self._soup_bodies(data):
                if not isinstance(body, Fault):
                    self._lost, self._proven = False, self._framing
                yield Record(place, body, sequence)
        except ProtocolError as error:
            if not self._lost:
                yield Record(place, Fault(str(error), self._buffer or data))
            self._lost = True
            self._start_over()

    def interrupt(self, place: Place, cause: str) -> Iterator[Record]:
        yield Record(place, Fault(cause))
        self._lost = True
        self._start_over()

    def finish(self, place: Place) -> Iterator[Record]:
        rest = self._lines.unfinished if self._lines else self._buffer
        if rest and not self._lost:
            yield Record(place, Fault("the input ends inside a message", rest))

    def _recognise(self, data: bytes) -> str:
        if data[0] < _LONGEST_PACKET >> 8:
            return "soupbintcp"
        if b"8=FIX".startswith(data[:5]) or b"\x018=FIX" in data:
            self._fix = Framer()
            return "fix"
        if data[:1] in _SOUP:
            self._lines = Lines()
            return "souptcp"
        raise ProtocolError("these bytes are not SoupBinTCP, SoupTCP or FIX")

    def _fix_bodies(self, data: bytes) -> Iterator[tuple[Body, None]]:
        assert self._fix
        messages: list[bytes] = []
        try:
            self._fix.feed(data, messages)
        finally:
            for message in messages:
                yield Fix(message), None
        self._buffer = _unfinished_fix(self._buffer + data)
        if cause := self._fix.garbled:
            self._fix.garbled = ""
            yield Fault(f"FIX: {cause}", data), None

    def _soup_bodies(self, data: bytes) -> Iterator[tuple[Body, int | None]]:
        buffer, at = self._buffer + (self._lines.to_packets(data) if self._lines else data), 0
        try:
            while at + 2 < len(buffer):
                end = at + 2 + int.from_bytes(buffer[at : at + 2])
                if buffer[at + 2 : at + 3] not in _SOUP or not 2 < end - at <= _LONGEST_PACKET:
                    raise ProtocolError(f"a {self._framing} packet has a bad type or length")
                if end > len(buffer):
                    break
                yield self._packet(buffer[at + 2 : end])
                at = end
        finally:
            self._buffer = buffer[at:]
        if self._lines:
            self._lines.check()

    def _packet(self, data: bytes) -> tuple[Body, int | None]:
        packet = _SOUP[data[:1]].decode(data)
        if isinstance(packet, soup.UnsequencedData):
            return Undecoded(packet.payload, "inbound"), None
        if isinstance(packet, soup.SequencedData):
            sequence = self._sequence
            self._sequence = None if sequence is None else sequence + 1
            return Undecoded(packet.payload, "outbound"), sequence
        if isinstance(packet, soup.LoginAccepted):
            self._sequence = soup.number(packet.sequence_number, "sequence number")
        return Decoded(self._framing, packet), None


def _unfinished_fix(data: bytes) -> bytes:
    """Returns the last message, if the bytes end inside it."""
    start = data.rfind(b"8=FIX")
    whole = start >= 0 and 0 < (end := end_of(data, start)) <= len(data)
    return (data[end:] if whole else data[max(start, 0) :])[: _LONGEST_PACKET * 8]
