"""Brings a RASH account to where its stored messages left it, and reports its cancels."""

from bellcross.protocol import rash
from bellcross.protocol.generated import rash as wire

from ...engine.cause import Reason
from ...engine.times import MILLISECOND
from .. import codes
from ..stored import RawMessage, StoredAccount, use_up
from .translator import Rash


class StoredRash(StoredAccount):
    def __init__(self, port: Rash) -> None:
        super().__init__()
        self._port = port

    def sent(self, message: bytes) -> None:
        told = RawMessage(rash.outbound, message)
        if told.is_a(rash.Canceled):
            self.note_cancel(told["token"], told["reason"][0])
        elif told.is_a(rash.Accepted, rash.Rejected):
            use_up(self._port._used, told["token"])

    def key(self, message: bytes) -> bytes:
        return RawMessage(rash.outbound, message)["token"]

    def cancel(self, now_ns: int, acceptance: bytes, shares: int, reason: Reason) -> None:
        out, token = self._port.stream.begin(wire.CANCELED_SIZE), self.key(acceptance)
        wire.write_canceled(out, now_ns // MILLISECOND, token, shares, codes.CANCELS[reason.cause])
