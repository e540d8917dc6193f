"""Brings a RASH account to where its stored messages left it, and reports its cancels."""

from bellcross.protocol import rash
from bellcross.protocol.generated import rash as wire
from bellcross.protocol.words import read_token

from ...engine.cause import Reason
from ...engine.times import MILLISECOND
from .. import codes
from ..stored import RawMessage, StoredAccount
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
            self._port.used.add(read_token(told["token"], 0))

    def key(self, message: bytes) -> bytes:
        return RawMessage(rash.outbound, message)["token"]

    def cancel(self, now_ns: int, acceptance: bytes, shares: int, reason: Reason) -> None:
        out = self._port.stream.begin(wire.CANCELED_SIZE)
        token = read_token(self.key(acceptance), 0)
        wire.write_canceled(
            out, now_ns // MILLISECOND, token, shares, codes.cancel_letter(reason.cause)
        )
