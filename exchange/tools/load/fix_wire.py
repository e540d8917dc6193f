"""The three kinds of FIX."""

import re
from collections.abc import Callable

from bellcross.clients.dialects.fix import FixDialect
from bellcross.clients.dialects.fix_message import FixMessage
from bellcross.clients.transport.fix_link import FixLink
from bellcross.protocol.errors import ProtocolError
from bellcross.protocol.fix import tags
from bellcross.protocol.layout import Message

from .plan import Plan
from .wire import ALL, Report, Told, Wire

_FIELDS = re.compile(rb"\x01(35|11|41|150|32|151|58)=([^\x01]*)")
_BY_EXEC_TYPE = {
    b"0": Told.ACCEPTED,
    b"1": Told.EXECUTED,
    b"2": Told.EXECUTED,
    b"4": Told.CANCELLED,
    b"5": Told.REPLACED,
    b"8": Told.REJECTED,
}


class Fix(Wire):
    def __init__(self, dialect: Callable[[str], FixDialect], plan: Plan, user: str) -> None:
        super().__init__(plan, user)
        self.dialect = words = dialect(user)
        self.link = FixLink(
            plan.address, user, words.target, plan.password, 2 * plan.timeout, plan.timeout
        )

    def report(self, data: bytes) -> Report | None:
        fields = dict(_FIELDS.findall(data))
        kind, name = fields[b"35"], fields.get(b"11", b"")
        if kind == b"9":
            return Told.REFUSED, fields[b"41"], ALL, False, name
        if kind in (b"3", b"j"):
            raise ProtocolError(f"a message was rejected: {fields.get(b'58', b'').decode()}")
        told = _BY_EXEC_TYPE.get(fields.get(b"150", b""))
        if told is None:
            return None
        if told is Told.EXECUTED:
            return told, name, int(fields[b"32"]), fields[b"151"] == b"0", b""
        shares = ALL if told is Told.CANCELLED else int(fields[b"151"])
        return told, fields.get(b"41", name), shares, False, name

    def _cancel(self) -> Message:
        message = super()._cancel()
        assert isinstance(message, FixMessage)
        message.tags[tags.CL_ORD_ID] = self.new
        return message

    def _template(self, message: Message) -> bytes:
        assert isinstance(message, FixMessage)
        del message.tags[tags.TRANSACT_TIME]  # It is optional, and would be stale.
        return super()._template(message)
