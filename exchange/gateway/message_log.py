"""The message log: what each port received and sent, and what became of the exceptions.

A read is stored whole, as one record. Only a message that is not simply taken adds a notice.
`audit/messages.py` splits and decodes them when someone asks. Nothing here is journalled: a replay
makes it again.
"""

from typing import Final, final

from librt.strings import BytesWriter, write_u16_be, write_u32_be, write_u64_be
from mypy_extensions import i64

from ..common.stream import Store, Stream
from .remark import IGNORED, OUTCOMES, Remark

# The kinds of record.
BATCH: Final = 1  # Its head, and then the end of what was received.
PART: Final = 2  # Earlier bytes of the next BATCH, which one record has no room for.
UNREAD: Final = 3  # A head whose one notice is about input that never reached a port.
# The kind, the port, the time, the first and last message sent, and the first and last notice.
HEAD: Final = ">BIQQQQQ"
_HEAD_SIZE: Final = 45

# The marks of a notice.
HAS_LINE: Final = 1
AND_THE_REST: Final = 2  # It holds for all later messages of the batch too.
IN_WORDS: Final = 4  # Its subject is not a message's bytes.
# The order events before it, the time, the message's offset in its batch, the outcome, the marks,
# and the lengths of the port's name and of the cause. Those two follow, and then the subject.
NOTICE: Final = ">IQIBBHH"
_NOTICE_SIZE: Final = 22

MAX_CONNECTION_NOTICES: Final = 100_000  # A day. The accounts' limits bound all the others.
_MOST_TEXT_BYTES: Final = 512
_PART_BYTES: Final = 65_000
_FLUSH_BYTES: Final = 1 << 16


@final
class MessageLog:
    def __init__(self, order_events: Stream) -> None:
        self.store = Store()  # Its own, so that reading it sends nothing to a client.
        self.batches = Stream(self.store)
        self.notices = Stream(self.store)
        self.ports: list[PortLog] = []
        self._by_stream: dict[Stream, PortLog] = {}
        self._order_events = order_events
        self._unflushed: i64 = 0  # Bytes.
        self._connection_notices = 0

    def open_port(self, protocol: str, account: str, stream: Stream) -> "PortLog":
        port = self._by_stream[stream] = PortLog(self, protocol, account, stream)
        self.ports.append(port)
        return port

    def note_sent(self, now_ns: int, changed: list[Stream]) -> None:
        """Logs what the accounts among these streams have been sent since their last records."""
        for stream in changed:
            port = self._by_stream.get(stream)
            if port is not None:
                port.catch_up(now_ns)

    def connection(self, now_ns: int, name: str, subject: str, remark: Remark) -> None:
        """Logs what befell a connection, or input that it gave to no port."""
        self._connection_notices += 1
        if self._connection_notices > MAX_CONNECTION_NOTICES + 1:
            return
        if self._connection_notices > MAX_CONNECTION_NOTICES:
            name, subject = "", "further lines about connections"
            remark = Remark(IGNORED, f"a day keeps {MAX_CONNECTION_NOTICES:,} of them")
        self.notice(now_ns, _fitted(name), remark, subject.encode(), 0, IN_WORDS)
        self.record(UNREAD, 0, now_ns, 1, 0, self.notices.written, self.notices.written, b"")

    def notice(
        self, now_ns: int, name: bytes, remark: Remark, subject: bytes, offset: int, marks: int
    ) -> None:
        cause, subject = _fitted(remark.cause), subject[:_MOST_TEXT_BYTES]
        out = self._begin(self.notices, _NOTICE_SIZE + len(name) + len(cause) + len(subject))
        write_u32_be(out, int(self._order_events.written))
        write_u64_be(out, now_ns)
        write_u32_be(out, offset)
        out.append(OUTCOMES.index(remark.outcome))
        out.append(marks + HAS_LINE * remark.has_line)
        write_u16_be(out, len(name))
        write_u16_be(out, len(cause))
        out.write(name)
        out.write(cause)
        out.write(subject)

    def record(
        self,
        kind: int,
        port: int,
        now_ns: int,
        first_sent: i64,
        last_sent: i64,
        first_notice: i64,
        last_notice: i64,
        received: bytes,
    ) -> None:
        at = 0
        while len(received) - at > _PART_BYTES:
            out = self._begin(self.batches, 1 + _PART_BYTES)
            out.append(PART)
            out.write(received[at : at + _PART_BYTES])
            at += _PART_BYTES
        out = self._begin(self.batches, _HEAD_SIZE + len(received) - at)
        out.append(kind)
        write_u32_be(out, port)
        write_u64_be(out, now_ns)
        write_u64_be(out, int(first_sent))
        write_u64_be(out, int(last_sent))
        write_u64_be(out, int(first_notice))
        write_u64_be(out, int(last_notice))
        out.write(received[at:] if at else received)

    def _begin(self, stream: Stream, size: i64) -> BytesWriter:
        if self._unflushed >= _FLUSH_BYTES:
            self._unflushed = 0
            self.store.flush()
        self._unflushed += size
        return stream.begin(size)


@final
class PortLog:
    """One account's part of the log, on one protocol."""

    def __init__(self, log: MessageLog, protocol: str, account: str, stream: Stream) -> None:
        self.protocol = protocol
        self.account = account
        self.stream = stream
        self._log = log
        self._number = len(log.ports)
        self._name = _fitted(f"{protocol}/{account}")
        self._sent: i64 = 0  # The stream's messages that the log has.
        self._first_notice: i64 = 0  # Of the batch in hand.

    def catch_up(self, now_ns: int) -> None:
        if self.stream.written > self._sent:
            self.received(now_ns, b"")

    def remark(self, now_ns: int, remark: Remark, message: bytes, offset: int) -> None:
        """Logs what became of the message at `offset` in the batch in hand."""
        self._notice(now_ns, remark, message, offset, 0)

    def remark_on_rest(self, now_ns: int, remark: Remark, subject: str, offset: int) -> None:
        """As `remark`, for every message from `offset` on."""
        self._notice(now_ns, remark, subject.encode(), offset, AND_THE_REST + IN_WORDS)

    def _notice(self, now_ns: int, remark: Remark, subject: bytes, offset: int, marks: int) -> None:
        self._log.notice(now_ns, self._name, remark, subject, offset, marks)
        if not self._first_notice:
            self._first_notice = self._log.notices.written

    def received(self, now_ns: int, packets: bytes) -> None:
        """Logs a batch that has been dealt with, and what was sent meanwhile."""
        log, first, written = self._log, self._first_notice, self.stream.written
        last: i64 = log.notices.written if first else 0
        log.record(BATCH, self._number, now_ns, self._sent + 1, written, first, last, packets)
        self._sent, self._first_notice = written, 0


def _fitted(text: str) -> bytes:
    return text.encode("utf-8", "replace")[:_MOST_TEXT_BYTES]
