"""The sending side of a session: headers, numbers, and the answer to a Resend Request."""

from collections.abc import Callable, Iterable, Iterator
from typing import Final, final

from librt.strings import BytesWriter

from . import tags
from .framing import frame
from .values import Stamp, format_time, write_number

__all__ = ["Outbox", "Resend", "opening_of"]

# A Reject is the one administrative message that is sent again.
_NOT_RESENT: Final = ("35=0", "35=1", "35=2", "35=4", "35=5", "35=A")


def opening_of(kind: str) -> bytes:
    """Returns how a message of this type begins, up to its number."""
    return f"35={kind}\x0134=".encode()


@final
class Resend:
    """A Resend Request's range, both ends included, and the header of its answers."""

    def __init__(self, first: int, last: int, parties: str, now_ns: int) -> None:
        self.first = first
        self.last = last
        self._parties = parties
        self._time = format_time(now_ns)

    def answer(self, sent: Iterable[bytes]) -> Iterator[bytes]:
        """Yields the resent messages, with gap fills for those that `sent` lacks.

        `sent` starts with message `first`, as an Outbox wrote it. Gives an item for each message,
        empty inside a gap, so that the caller can take turns.
        """
        unsent = self.first
        for number, message in zip(range(self.first, self.last + 1), sent, strict=False):
            if not message:  # Its number was skipped.
                yield b""
                continue
            _, _, kind, _, _, _, time, body = message[:-7].decode("latin-1").split("\x01", 7)
            if kind in _NOT_RESENT:
                yield b""
            else:
                yield self._gap_fill(unsent, number) + self._again(kind, number, time[3:], body)
                unsent = number + 1
        yield self._gap_fill(unsent, self.last + 1)

    def _gap_fill(self, number: int, following: int) -> bytes:
        if number >= following:
            return b""
        body = f"123=Y\x0136={following}\x01"
        return self._again(f"35={tags.SEQUENCE_RESET}", number, self._time, body)

    def _again(self, kind: str, number: int, first_time: str, body: str) -> bytes:
        times = f"52={max(self._time, first_time)}\x0143=Y\x01122={first_time}\x01"
        return frame(f"{kind}\x0134={number}\x01{self._parties}{times}{body}".encode("latin-1"))


@final
class Outbox:
    def __init__(self, write: Callable[[bytes], None]) -> None:
        self.next_number = 1
        self.sent_ns = 0
        self.parties = ""
        self._write = write
        self._stamp = Stamp()
        self._out = BytesWriter()
        self._header = b""  # From the end of MsgSeqNum to the body, as of `sent_ns`.

    def address(self, sender: str, target: str) -> None:
        self.parties, self._header = f"49={sender}\x0156={target}\x01", b""

    def send(self, kind: str, body: str, now_ns: int) -> None:
        """Numbers and writes a message. Each field of `body` ends with its delimiter."""
        self.begin(opening_of(kind), now_ns).write(body.encode("latin-1"))
        self.end()

    def begin(self, opening: bytes, now_ns: int) -> BytesWriter:
        """Starts a message. The caller writes its body to the result, and then calls `end`."""
        if now_ns != self.sent_ns or not self._header:
            self._header = b"\x01%b52=%b\x01" % (self.parties.encode(), self._stamp.of(now_ns))
        self.sent_ns = now_ns
        out = self._out
        out.truncate(0)
        out.write(opening)
        write_number(out, self.next_number)
        out.write(self._header)
        return out

    def end(self) -> None:
        self.next_number += 1
        self._write(frame(self._out.getvalue()))
