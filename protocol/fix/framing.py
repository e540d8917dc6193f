"""FIX framing: splits a byte stream into messages, and adds BodyLength and CheckSum to a body."""

from typing import Final, final
from zlib import adler32

from librt.strings import read_i64_le, read_u32_be
from mypy_extensions import i64

from ..errors import ProtocolError
from ..words import COMPILED

__all__ = ["BEGIN_STRING", "MAX_BODY_BYTES", "Framer", "end_of", "frame"]

BEGIN_STRING: Final = "FIX.4.2"
MAX_BODY_BYTES: Final = 8192

_START: Final = b"8=FIX"
_START_WORD: Final = 0x383D4649  # Its first four bytes.
_MAX_PREFIX: Final = 32  # Tags 8 and 9.
_PREFIX: Final = f"8={BEGIN_STRING}\x019=%d\x01".encode()
_PREFIXES: Final[list[bytes]] = [_PREFIX % length for length in range(512)]
_TRAILERS: Final[list[bytes]] = [b"10=%03d\x01" % total for total in range(256)]
_TAG_10: Final = 0x0131303D  # A delimiter and "10=".
_LOW_BYTES: Final = 0x00FF00FF00FF00FF
_UNFINISHED: Final = 0
_GARBLED: Final = -1


def _checksum(data: bytes, start: i64, end: i64) -> i64:
    total: i64 = 0
    if not COMPILED:  # The low half of Adler-32 is one more than the sum of up to 256 bytes.
        for at in range(start, end, 256):
            total += adler32(data[at : min(at + 256, end)]) - 1
        return total & 0xFF
    while start + 8 <= end:  # Four sums at once, each of every fourth pair of bytes.
        word = read_i64_le(data, start)
        total = total + (word & _LOW_BYTES) + (word >> 8 & _LOW_BYTES) & _LOW_BYTES
        start += 8
    total += (total >> 16) + (total >> 32) + (total >> 48)
    while start < end:
        total += data[start]
        start += 1
    return total & 0xFF


def frame(body: bytes) -> bytes:
    """Frames a body, which runs from tag 35 to the last delimiter before tag 10."""
    length = len(body)
    data = (_PREFIXES[length] if length < len(_PREFIXES) else _PREFIX % length) + body
    return data + _TRAILERS[_checksum(data, 0, len(data))]


def end_of(data: bytes, start: i64) -> i64:
    """Returns where the message at `start` ends, by its BodyLength. Otherwise zero or less."""
    stop: i64 = len(data)
    short: i64 = _UNFINISHED
    if stop >= start + _MAX_PREFIX:
        stop, short = start + _MAX_PREFIX, _GARBLED
    at = start
    while at < stop and data[at] != 1:
        at += 1
    if at + 3 >= stop:
        return short
    if data[at + 1] != ord("9") or data[at + 2] != ord("="):
        return _GARBLED
    at += 3
    length: i64 = 0
    while at < stop and 48 <= data[at] <= 57:
        length = length * 10 + data[at] - 48
        at += 1
        if length > MAX_BODY_BYTES:
            raise ProtocolError(f"a FIX message is longer than the limit of {MAX_BODY_BYTES} bytes")
    if at == stop:
        return short
    return at + 1 + length + 7 if data[at] == 1 and length else _GARBLED


@final
class Framer:
    """Splits a stream into messages. As FIX says, a garbled one is ignored, and then resent."""

    def __init__(self) -> None:
        self.garbled = ""  # What was wrong with the latest bytes to be ignored.
        self._partial = b""

    @property
    def unfinished(self) -> int:
        """The bytes that have come of a message that is not whole yet."""
        return len(self._partial)

    def feed(self, data: bytes, messages: list[bytes]) -> None:
        """Appends each valid message. Raises ProtocolError at one that is over the limit."""
        data = self._partial + data
        self._partial = b""
        at: i64 = 0
        while at < len(data):
            start = at if _starts_at(data, at) else _next_start(data, at)
            if start > at:
                self.garbled = self.garbled or "the bytes do not begin with 8=FIX"
            end = end_of(data, start)
            if end == _UNFINISHED or end > len(data):
                self._partial = data[start:]
                return
            if end == _GARBLED or read_u32_be(data, end - 8) != _TAG_10 or data[end - 1] != 1:
                self.garbled, at = "BodyLength (9) is wrong", start + 1
                continue
            message = data[start:end]
            if message.endswith(_TRAILERS[_checksum(data, start, end - 7)]):
                messages.append(message)
            else:
                self.garbled = "CheckSum (10) is wrong"
            at = end


def _starts_at(data: bytes, at: i64) -> bool:
    return at + 4 < len(data) and read_u32_be(data, at) == _START_WORD and data[at + 4] == ord("X")


def _next_start(data: bytes, at: i64) -> i64:
    """Returns where the next message begins, or may begin once more has come."""
    start = data.find(_START, at)
    if start >= 0:
        return start
    for length in range(len(_START) - 1, 0, -1):
        if data.endswith(_START[:length], at):
            return len(data) - length
    return len(data)
