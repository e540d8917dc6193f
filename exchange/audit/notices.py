"""Reads the message log's notices, and words them for the timeline."""

from collections.abc import Iterator
from struct import Struct
from typing import Any, NamedTuple

from ..decode.lines import readable
from ..decode.protocols import read_as
from ..decode.records import Direction, Fault, Fix, Undecoded
from ..gateway import message_log
from ..gateway.message_log import MessageLog
from ..gateway.registry import PROTOCOLS
from ..gateway.remark import OUTCOMES

_NOTICE = Struct(message_log.NOTICE)
# The fields that name a message, best first.
_NAMES = ("token", "replacement_token", "user_ref_num", "cl_request_id", "cl_ord_id", "11")


class Notice(NamedTuple):
    number: int
    events_before: int
    time_ns: int
    offset: int
    outcome: str
    marks: int
    protocol: str  # Or another service.
    account: str
    cause: str
    subject: bytes

    def line(self) -> str:
        if self.marks & message_log.IN_WORDS:
            subject = self.subject.decode()
        else:
            message = decoded(self.protocol, self.subject, "inbound")
            subject = f"{message.type} {message.id or ''}".rstrip()
        source = f"{self.protocol}/{self.account}".rstrip("/")
        return f"{source} {subject} {self.outcome}: {self.cause}".lstrip()


class Decoded(NamedTuple):
    type: str
    id: str | None
    fields: dict[str, Any]


def decoded(protocol: str, data: bytes, direction: Direction) -> Decoded:
    """Decodes a port's message. One that does not decode has only the field `hex`."""
    is_fix = PROTOCOLS[protocol].comp_id
    body = Fix(data) if is_fix else read_as(protocol, Undecoded(data, direction))
    if isinstance(body, Fault):
        return Decoded("Malformed", None, {"hex": data.hex()})
    kind, fields = readable(body)
    name = next((str(fields[name]).rstrip(" ") for name in _NAMES if name in fields), None)
    return Decoded(kind[:32], name, fields)


def notice_of(number: int, data: bytes) -> Notice:
    events, time_ns, offset, outcome, marks, name_size, size = _NOTICE.unpack_from(data)
    name, rest = data[_NOTICE.size :][:name_size], data[_NOTICE.size + name_size :]
    protocol, _, account = name.decode(errors="replace").partition("/")
    cause = rest[:size].decode(errors="replace")
    return Notice(
        number, events, time_ns, offset, OUTCOMES[outcome], marks, protocol, account, cause,
        rest[size:],
    )  # fmt: skip


def back(log: MessageLog, first: int, last: int) -> Iterator[Notice | None]:
    """Yields the notices from `last` back to `first`, with None wherever the reader may pause."""
    log.store.flush()
    return (found and notice_of(*found) for found in log.notices.scan(b"", first, last))
