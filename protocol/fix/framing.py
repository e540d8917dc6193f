"""FIX framing: splits a byte stream into messages, and adds BodyLength and CheckSum to a body."""

from typing import Final, final
from zlib import adler32

from ..errors import ProtocolError

__all__ = ["BEGIN_STRING", "MAX_BODY_BYTES", "Framer", "end_of", "frame"]

BEGIN_STRING: Final = "FIX.4.2"
MAX_BODY_BYTES: Final = 8192

_START: Final = b"8=FIX"
_MAX_PREFIX: Final = 32  # Tags 8 and 9.
_TRAILERS: Final = [f"10={total:03d}\x01".encode() for total in range(256)]
_UNFINISHED: Final = 0
_GARBLED: Final = -1


def _trailer(data: bytes) -> bytes:
    """Returns CheckSum, by Adler-32: its low half is one more than the sum of up to 256 bytes."""
    total = 0
    for at in range(0, len(data), 256):
        checksum: int = adler32(data[at : at + 256])
        total += checksum - 1
    return _TRAILERS[total & 0xFF]


def frame(body: str) -> bytes:
    """Frames a body, which runs from tag 35 to the last delimiter before tag 10."""
    data = f"8={BEGIN_STRING}\x019={len(body)}\x01{body}".encode("latin-1")
    return data + _trailer(data)


def end_of(data: bytes, start: int) -> int:
    """Returns where the message at `start` ends, by its BodyLength. Otherwise zero or less."""
    stop = min(len(data), start + _MAX_PREFIX)
    short = _UNFINISHED if stop < start + _MAX_PREFIX else _GARBLED
    at = start
    while at < stop and data[at] != 1:
        at += 1
    if at + 3 >= stop:
        return short
    if data[at + 1] != ord("9") or data[at + 2] != ord("="):
        return _GARBLED
    at, length = at + 3, 0
    while at < stop and ord("0") <= data[at] <= ord("9"):
        length = length * 10 + data[at] - ord("0")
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

    def feed(self, data: bytes, messages: list[bytes]) -> None:
        """Appends each valid message. Raises ProtocolError at one that is over the limit."""
        data, at = self._partial + data, 0
        self._partial = b""
        while at < len(data):
            start = data.find(_START, at)
            if start < 0:
                start = len(data) - _unfinished_start(data[at:])
            if start > at:
                self.garbled = self.garbled or "the bytes do not begin with 8=FIX"
            end = end_of(data, start)
            if end == _UNFINISHED or end > len(data):
                self._partial = data[start:]
                return
            if end == _GARBLED or data[end - 8 : end - 4] != b"\x0110=" or data[end - 1] != 1:
                self.garbled, at = "BodyLength (9) is wrong", start + 1
                continue
            if data[end - 7 : end] == _trailer(data[start : end - 7]):
                messages.append(data[start:end])
            else:
                self.garbled = "CheckSum (10) is wrong"
            at = end


def _unfinished_start(data: bytes) -> int:
    for length in range(len(_START) - 1, 0, -1):
        if data.endswith(_START[:length]):
            return length
    return 0
