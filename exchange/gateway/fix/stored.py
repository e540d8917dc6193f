"""Brings a FIX session to where its stored messages left it, and reports its cancels."""

from dataclasses import dataclass
from typing import Final

from bellcross.protocol.fix import tags
from bellcross.protocol.fix.fields import Fields, parse
from bellcross.protocol.fix.framing import end_of
from bellcross.protocol.fix.session import Session

from ...engine.cause import Reason
from ..stored import StoredAccount
from . import chain as status
from .port import SESSION_TYPES
from .reports import NO_FILL, replaces
from .requests import FixTranslator

_EXPIRY: Final = [200, 205, 541]  # An options report has them besides what it echoes.
_TOTALS: Final = [38, 14, 6]  # OrderQty, CumQty and AvgPx.
_LEAVES: Final = 151
_ORD_STATUS: Final = 39
_DAY_STATUS: Final = 340
_PURGE_RESULT: Final = 22203


@dataclass
class _Open:
    name: bytes
    latest: Fields  # Its latest report.
    cancel_id: bytes = b""  # Of a cancel that is pending.


class StoredFix(StoredAccount):
    def __init__(self, port: FixTranslator) -> None:
        super().__init__()
        self._port = port
        self._open: dict[str, _Open] = {}  # By OrderID.
        self._next_number = 1
        # It is given the client's messages only to learn the number that comes next.
        self._counter = Session(port.comp_id, _ignore, _ignore, _ignore, port.may_reset)
        self._reset_due = False
        self._surely_read = 1  # The number that followed the first message of the latest read.

    def received(self, data: bytes, wall_ns: int) -> None:
        counter, at = self._counter, 0
        self._surely_read = counter.expected
        while at < len(data):
            start, at = at, end_of(data, at)
            message = parse(data[start:at])
            if self._reset_due and not counter.logged_on and message.get(tags.MSG_SEQ_NUM) == "1":
                counter.expected, self._reset_due = 1, False
            counter.receive(message, wall_ns)
            if not start:
                self._surely_read = counter.expected

    def resetting(self) -> None:
        self._reset_due = True

    def was_reset(self, count: int) -> None:
        if self._reset_due:  # Or else the new session's Logon was in the same batch.
            self._counter.expected = self._surely_read = 1
        self._reset_due = False
        if count == self._port.stream.written:
            self._next_number = 1

    def disconnected(self) -> None:
        self._counter.disconnected()

    def logged_out(self, wall_ns: int) -> None:
        self._counter.log_out("ended", wall_ns)

    def sent(self, message: bytes) -> None:
        self._next_number += 1
        if not message:  # A fault skipped its number.
            return
        told, port = parse(message), self._port
        self._next_number = told.number(tags.MSG_SEQ_NUM) + 1
        port.session.out.address(told.value(tags.SENDER_COMP_ID), told.value(tags.TARGET_COMP_ID))
        if port.reports is port.stream or told.type in SESSION_TYPES:
            self._read(told)
        else:
            port.held.popleft()

    def held(self, report: bytes) -> None:
        self._port.hold(report)
        self._read(parse(report))

    def _read(self, told: Fields) -> None:
        port = self._port
        if name := told.value(tags.CL_ORD_ID).encode():
            port.used.setdefault(name, b"")
        if told.type == tags.EXECUTION_REPORT:
            port._reports += 1
            self._report(told)
        elif told.type == tags.LOGOUT and not self._counter.ended:
            # The rest of that read may have been left. It is asked for again, and names are used.
            self._counter.expected = self._surely_read
            self._counter.log_out("ended", 0)
        elif told.type == tags.TRADING_SESSION_STATUS:
            port._unannounced = [one for one in port._unannounced if one != told.get(_DAY_STATUS)]
        elif told.type == tags.PURGE_RESPONSE and told.get(_PURGE_RESULT) in ("2", "3"):
            port.allow_entry(port.firm(told), told.get(_PURGE_RESULT) == "3")

    def _report(self, told: Fields) -> None:
        order_id, name = told.text(tags.ORDER_ID), told.encoded(tags.CL_ORD_ID)
        kind, is_bust = told.text(tags.EXEC_TYPE), told.has(tags.EXEC_REF_ID)
        if kind == status.REJECTED:
            self._port.used[name] = status.REJECTED.encode()
            return
        if is_bust and order_id not in self._open:
            return
        order = self._open.setdefault(order_id, _Open(name, told))
        order.latest = told
        if kind == status.REPLACED:
            self._retire(order, status.REPLACED)
            order.name = name
        elif kind == status.PENDING_CANCEL and told.has(tags.ORIG_CL_ORD_ID):
            order.cancel_id = name
        elif kind in (status.CANCELLED, status.RESTATED) and (letter := told.get(tags.TEXT)):
            self.note_cancel(order_id, ord(letter[0]))
        if not told.number(_LEAVES):
            self._retire(self._open.pop(order_id), told.text(_ORD_STATUS))

    def _retire(self, order: _Open, state: str) -> None:
        order_id, client_id = (
            order.latest.copy([tags.ORDER_ID]),
            order.latest.copy([tags.CLIENT_ID]),
        )
        self._port.used[order.name] = status.past_of(state, order_id, client_id)

    def finish(self) -> None:
        session = self._port.session
        session.expected, session.out.next_number = self._counter.expected, self._next_number

    def key(self, message: bytes) -> str:
        return parse(message).text(tags.ORDER_ID)

    def cancel(self, now_ns: int, acceptance: bytes, shares: int, reason: Reason) -> None:
        port, accepted, order_id = self._port, parse(acceptance), self.key(acceptance)
        order = self._open.pop(order_id)
        name, state = order.cancel_id or order.name, status.CANCELLED
        out = port.begin_execution(now_ns, accepted.copy([tags.ORDER_ID]), name, 0, False)
        out.write(
            f"150={state}\x0139={state}\x01".encode() + port.echo(accepted, port.dialect.echoed)
        )
        out.write(accepted.copy(_EXPIRY) + b"151=0\x01" + order.latest.copy(_TOTALS) + NO_FILL)
        out.write(f"58={port.why_cancelled(reason)}\x01".encode())
        if order.cancel_id:
            out.write(replaces(order.name))
        if port.dialect.reports_prices:
            out.write(order.latest.copy([tags.PRICE]))
        port.out.end()
        self._retire(order, state)


def _ignore(_: object) -> None:
    pass
