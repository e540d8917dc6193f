"""The load generator's adapter for FLITE, INET FIX and options FIX."""

import re

from bellcross.clients.dialects.fix_message import FixMessage
from bellcross.protocol.errors import ProtocolError
from bellcross.protocol.fix import tags
from bellcross.protocol.layout import Message

from .wire import ALL, Report, ReportKind, Wire

_FIELDS = re.compile(rb"\x01(35|11|41|150|32|151|58)=([^\x01]*)")
_BY_EXEC_TYPE = {
    b"0": ReportKind.ACCEPTED,
    b"1": ReportKind.EXECUTED,
    b"2": ReportKind.EXECUTED,
    b"4": ReportKind.CANCELLED,
    b"5": ReportKind.REPLACED,
    b"8": ReportKind.REJECTED,
}


class Fix(Wire):
    def report(self, data: bytes) -> Report | None:
        fields = dict(_FIELDS.findall(data))
        msg_type, name = fields[b"35"], fields.get(b"11", b"")
        if msg_type == b"9":
            return ReportKind.REFUSED, fields[b"41"], ALL, False, name
        if msg_type in (b"3", b"j"):
            raise ProtocolError(f"a message was rejected: {fields.get(b'58', b'').decode()}")
        kind = _BY_EXEC_TYPE.get(fields.get(b"150", b""))
        if kind is None:
            return None
        if kind is ReportKind.EXECUTED:
            return kind, name, int(fields[b"32"]), fields[b"151"] == b"0", b""
        shares = ALL if kind is ReportKind.CANCELLED else int(fields[b"151"])
        return kind, fields.get(b"41", name), shares, False, name

    def _cancel(self) -> Message:
        message = super()._cancel()
        assert isinstance(message, FixMessage)
        message.tags[tags.CL_ORD_ID] = self.new
        return message

    def _template(self, message: Message) -> bytes:
        assert isinstance(message, FixMessage)
        del message.tags[tags.TRANSACT_TIME]  # It is optional, and would be stale.
        return super()._template(message)
