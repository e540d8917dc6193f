"""SoupTCP 2.0 and 3.0, where a packet is a line, as a translation to and from SoupBinTCP.

3.0 has SoupBinTCP's packets. 2.0 has sequence numbers of ten digits, and ends its session with an
empty Sequenced Data packet. The login shows which one a connection speaks.
"""

from typing import Final, final

from librt.strings import BytesWriter, read_u16_be, write_u16_be

from .errors import ProtocolError

__all__ = ["MAX_LINE", "Lines", "opens_lines"]

MAX_LINE: Final = 1024

_NARROW_LOGINS: Final = {b"L": 37, b"A": 21}  # The sizes of 2.0's request and answer.
_WIDER: Final = 10


def opens_lines(data: bytes) -> bool:
    """Returns whether a client's first bytes are SoupTCP. SoupBinTCP's are a short length."""
    return data[:1] in (b"L", b"+")


@final
class Lines:
    """Translates for either end of one connection. It takes bytes in chunks of any size."""

    def __init__(self) -> None:
        self.unfinished = b""
        self._narrow = False
        self._overlong = False
        self._unsent = b""

    def to_packets(self, data: bytes) -> bytes:
        """Translates lines, up to one that is too long: handle the result, then call `check`."""
        lines = [] if self._overlong else (self.unfinished + data).split(b"\n")
        out = BytesWriter()
        for number, line in enumerate(lines, 1):
            if len(line) > MAX_LINE:
                self._overlong = True
                break
            if number == len(lines):
                self.unfinished = line
            elif packet := self._widened(line.removesuffix(b"\r")):
                write_u16_be(out, len(packet))
                out.write(packet)
        return out.getvalue()

    def check(self) -> None:
        if self._overlong:
            raise ProtocolError(f"a SoupTCP line is longer than {MAX_LINE} bytes")

    def to_lines(self, data: bytes) -> bytes:
        """Translates packets, none of which may hold a line feed."""
        data, at, out = self._unsent + data, 0, BytesWriter()
        while at + 2 <= len(data):
            end = at + 2 + int(read_u16_be(data, at))
            if end > len(data):
                break
            packet = data[at + 2 : end]
            out.write(_narrowed(packet) if self._narrow else packet)
            out.write(b"\n")
            at = end
        self._unsent = data[at:]
        return out.getvalue()

    def _widened(self, line: bytes) -> bytes:
        if _NARROW_LOGINS.get(line[:1]) == len(line):
            self._narrow = True
            return line[:-_WIDER] + b" " * _WIDER + line[-_WIDER:]
        return b"Z" if line == b"S" else line


def _narrowed(packet: bytes) -> bytes:
    if packet[:1] in _NARROW_LOGINS:
        return packet[: -2 * _WIDER] + packet[-_WIDER:]
    return b"S" if packet == b"Z" else packet
