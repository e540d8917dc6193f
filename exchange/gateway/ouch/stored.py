"""Brings an OUCH account to where its stored messages left it, and reports its cancels."""

from bellcross.protocol import ouch42, ouch50
from bellcross.protocol.generated import ouch42 as wire42
from bellcross.protocol.generated import ouch50 as wire50
from bellcross.protocol.words import read_token

from ...engine.cause import Reason
from .. import codes
from ..stored import RawMessage, StoredAccount
from .ouch42 import Ouch42
from .ouch50 import Ouch50
from .ouch50_options import channel_of, tail_of, tail_size
from .ouch50_reports import cancel_letter


class StoredOuch42(StoredAccount):
    def __init__(self, port: Ouch42) -> None:
        super().__init__()
        self._port = port

    def sent(self, message: bytes) -> None:
        told = RawMessage(ouch42.outbound, message)
        if told.is_a(ouch42.Canceled, ouch42.AiqCanceled):
            self.note_cancel(told["token"], told["reason"][0])
        elif told.is_a(ouch42.Accepted, ouch42.Replaced, ouch42.Rejected):
            self._port.used.add(read_token(told["token"], 0))

    def key(self, message: bytes) -> bytes:
        return RawMessage(ouch42.outbound, message)["token"]

    def cancel(self, now_ns: int, acceptance: bytes, shares: int, reason: Reason) -> None:
        out = self._port.stream.begin(wire42.CANCELED_SIZE)
        token = read_token(self.key(acceptance), 0)
        wire42.write_canceled(out, now_ns, token, shares, codes.cancel_letter(reason.cause))


class StoredOuch50(StoredAccount):
    def __init__(self, port: Ouch50) -> None:
        super().__init__()
        self._port = port

    def sent(self, message: bytes) -> None:
        told, port = RawMessage(ouch50.outbound, message), self._port
        if "user_ref_num" not in told.layout.fixed:
            return
        channel, number = self.key(message)
        port._highest[channel] = max(int(port._highest[channel]), number)
        if told.is_a(ouch50.Canceled, ouch50.AiqCanceled):
            self.note_cancel((channel, number), told["reason"][0])
        elif told.is_a(ouch50.DisableOrderEntryResponse):
            port.allow_entry(port.account.firm(told["firm"]), False)
        elif told.is_a(ouch50.EnableOrderEntryResponse):
            port.allow_entry(port.account.firm(told["firm"]), True)

    def key(self, message: bytes) -> tuple[int, int]:
        told = RawMessage(ouch50.outbound, message)
        options = message[told.layout.size + 2 :]  # After the appendage's length.
        return channel_of(options), int.from_bytes(told["user_ref_num"])

    def cancel(self, now_ns: int, acceptance: bytes, shares: int, reason: Reason) -> None:
        channel, number = self.key(acceptance)
        tail = tail_of(channel)
        out = self._port.stream.begin(wire50.CANCELED_SIZE + tail_size(tail))
        wire50.write_canceled(out, now_ns, number, shares, cancel_letter(reason.cause), tail)
