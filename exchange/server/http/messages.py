"""Lists what accounts sent and were sent, from the message log, newest first.

A position is a record's number, and a row's place in that record: first what was received, and
then what was sent. Among the rows, None is a place where the reader may pause.
"""

from collections.abc import Iterator
from itertools import accumulate
from struct import Struct
from typing import NamedTuple

from bellcross.protocol import control as api
from bellcross.protocol.fix import tags
from bellcross.protocol.fix.fields import parse
from bellcross.protocol.fix.framing import end_of

from ...audit import notices
from ...audit.notices import Notice
from ...audit.paging import Paging
from ...common.work import Work
from ...config.model import BACKUP
from ...core.core import Core
from ...engine.times import DAY, format_time, parse_time
from ...gateway import message_log, remark
from ...gateway.message_log import MessageLog, PortLog
from ...gateway.registry import PROTOCOLS
from ...journal.passwords import without_passwords
from .route import MessageSelection

_HEAD = Struct(message_log.HEAD)
_RECORDS_AT_ONCE = 16
_SENT_AT_ONCE = 256
_SENT = "sent"


class _Record(NamedTuple):
    number: int
    kind: int
    port: int
    time_ns: int
    first_sent: int
    last_sent: int
    first_notice: int
    last_notice: int
    parts: list[bytes]  # Of what was received, last first.


def messages(core: Core, query: MessageSelection, paging: Paging) -> Iterator[api.Message | None]:
    log = core.message_log
    log.store.flush()
    last, end = paging.before or (log.batches.count + 1, 0)
    for record in _records(log, min(last, log.batches.count)):
        yield None
        if record is None:
            continue
        rows = _unread if record.kind == message_log.UNREAD else _batch
        for found in rows(core, record, query, end if record.number == last else None):
            if found is not None:
                paging.reached = record.number, found[0]
            yield found and found[1]


def _records(log: MessageLog, last: int) -> Iterator[_Record | None]:
    record = None
    while last > 0:
        first = last - (last - 1) % _RECORDS_AT_ONCE
        for data in reversed(log.batches.messages(first, last)):
            if data[0] != message_log.PART:
                yield record
                record = _Record._make((last, *_HEAD.unpack_from(data), [data[_HEAD.size :]]))
            elif record is not None:
                record.parts.append(data[1:])
            last -= 1
    yield record


def _wants(query: MessageSelection, protocol: str, account: str) -> bool:
    return query.protocol in ("", protocol) and query.account.upper() in ("", account)


def _unread(
    core: Core, record: _Record, query: MessageSelection, end: int | None
) -> Iterator[tuple[int, api.Message] | None]:
    """Yields the row of input that reached no port, such as a login that was refused."""
    number = record.first_notice
    one = notices.notice_of(number, core.message_log.notices.message(number))
    chosen = query.direction != "out" and query.outcome in ("", one.outcome) and end != 0
    protocol = one.protocol.removesuffix(BACKUP)
    is_input = one.outcome != remark.CLOSED and protocol in PROTOCOLS
    if chosen and is_input and _wants(query, protocol, one.account):
        time, kind = format_time(one.time_ns), one.subject.decode()
        yield 0, api.Message(
            time, one.account, protocol, "in", None, kind, None, {}, one.outcome, one.cause
        )  # fmt: skip


def _batch(
    core: Core, record: _Record, query: MessageSelection, end: int | None
) -> Iterator[tuple[int, api.Message] | None]:
    """Yields a record's rows with their places, from before place `end` back."""
    port = core.message_log.ports[record.port]
    if not _wants(query, port.protocol, port.account):
        return
    if not record.first_notice and query.outcome not in ("", remark.ACCEPTED, _SENT):
        return
    packets = yield from _split(port, b"".join(reversed(record.parts)))
    to_place = len(packets) - record.first_sent  # From a sequence number.
    end = record.last_sent + to_place + 1 if end is None else end
    if query.direction != "in" and query.outcome in ("", _SENT):
        for last in range(min(end - to_place - 1, record.last_sent), 0, -_SENT_AT_ONCE):
            if last < record.first_sent:
                break
            first = max(last - _SENT_AT_ONCE + 1, record.first_sent)
            for back, data in enumerate(reversed(port.stream.messages(first, last))):
                # An empty one stands for a FIX number that a fault skipped.
                if data:
                    yield last - back + to_place, _sent(core, port, record, last - back, data)
            yield None
    if query.direction != "out" and query.outcome != _SENT:
        remarks = yield from _remarks(core.message_log, record, packets)
        for place in reversed(range(min(end, len(packets)))):
            notice = remarks[place]
            wanted = query.outcome in ("", notice.outcome if notice else remark.ACCEPTED)
            yield (place, _received(port, record, packets[place], notice)) if wanted else None


def _split(port: PortLog, data: bytes) -> Work[list[bytes]]:
    """Returns the FIX messages, or the SoupBinTCP packets."""
    packets, at, is_fix = list[bytes](), 0, PROTOCOLS[port.protocol].comp_id
    while at < len(data):
        end = end_of(data, at) if is_fix else at + 2 + int.from_bytes(data[at : at + 2])
        packets.append(data[at : (at := max(end, at + 1))])
        yield
    return packets


def _remarks(log: MessageLog, record: _Record, packets: list[bytes]) -> Work[list[Notice | None]]:
    """Returns each message's notice, if it has one."""
    by_offset: dict[int, Notice] = {}
    for one in notices.back(log, record.first_notice or 1, record.last_notice):
        if one is not None:
            by_offset[one.offset] = one
        yield
    rest = next((one for one in by_offset.values() if one.marks & message_log.AND_THE_REST), None)
    offsets = accumulate(map(len, packets[:-1]), initial=0) if packets else ()
    return [by_offset.get(at) or (rest if rest and at > rest.offset else None) for at in offsets]


def _received(port: PortLog, record: _Record, packet: bytes, notice: Notice | None) -> api.Message:
    data = without_passwords(packet) if PROTOCOLS[port.protocol].comp_id else packet[3:]
    message = notices.decoded(port.protocol, data, "inbound")
    outcome, cause = (notice.outcome, notice.cause) if notice else (remark.ACCEPTED, None)
    return api.Message(
        format_time(record.time_ns), port.account, port.protocol, "in", _fix_number(message),
        *message, outcome, cause,
    )  # fmt: skip


def _sent(core: Core, port: PortLog, record: _Record, sequence: int, data: bytes) -> api.Message:
    message, time_ns = notices.decoded(port.protocol, data, "outbound"), record.time_ns
    if not record.parts[0]:  # The record was made after a run of timers, so it may be late.
        if "timestamp" in message.fields:
            time_ns = parse_time(message.fields["timestamp"])
        elif message.type == "ExecutionReport" and str(tags.TRANSACT_TIME) in message.fields:
            time_ns = (parse(data).time(tags.TRANSACT_TIME) - core.wall.midnight_ns) % DAY
    return api.Message(
        format_time(time_ns), port.account, port.protocol, "out", _fix_number(message) or sequence,
        *message, _SENT, None,
    )  # fmt: skip


def _fix_number(message: notices.Decoded) -> int | None:
    text = str(message.fields.get(str(tags.MSG_SEQ_NUM)))
    return int(text) if text.isascii() and text.isdigit() and len(text) < 19 else None
