"""Brings a SoupBinTCP account to where its stored messages left it, and reports its cancels."""

from collections import defaultdict
from typing import Any

from bellcross.protocol import otto, ouch42, ouch50, rash
from bellcross.protocol.generated import ouch42 as wire42
from bellcross.protocol.generated import ouch50 as wire50
from bellcross.protocol.generated import rash as wire_rash
from bellcross.protocol.layout import Codec, Layout

from ...engine.cause import Reason
from ...engine.times import MILLISECOND
from ...gateway import codes
from ...gateway.broken_trade import send
from ...gateway.otto.translator import Otto
from ...gateway.ouch.ouch42 import Ouch42
from ...gateway.ouch.ouch50 import Ouch50
from ...gateway.ouch.ouch50_options import channel_of, tail_of, tail_size
from ...gateway.rash.translator import Rash
from ...gateway.used_tokens import UsedTokens
from .. import format as form

_CROSS_MATCH_IDS = 1 << 31  # OTTO numbers the fills of a cross from here.


class StoredAccount:
    """A subclass for each protocol is told each stored input and message, and then `finish`."""

    def __init__(self) -> None:
        # The reason letters of the latest batch's cancels, by `key`.
        self.cancel_letters: defaultdict[object, list[int]] = defaultdict(list)

    def received(self, part: form.Part, wall_ns: int) -> None:
        """An input of the account's."""

    def sent(self, message: bytes) -> None:
        raise NotImplementedError

    def finish(self) -> None:
        """All has been read."""

    def key(self, message: bytes) -> object:
        """What is the same in each report about one order."""
        raise NotImplementedError

    def cancel(self, now_ns: int, acceptance: bytes, shares: int, reason: Reason) -> None:
        """Tells the owner that the order which `acceptance` reported is cancelled."""
        raise NotImplementedError


class _Raw:
    """A message's fields as bytes, since a token need not be text."""

    def __init__(self, codec: Codec[Any], data: bytes) -> None:
        self.layout: Layout = codec.layouts[data[codec.type_at : codec.type_at + 1]]
        self._data = data

    def is_a(self, *kinds: type) -> bool:
        return issubclass(self.layout.kind, kinds)

    def __getitem__(self, name: str) -> bytes:
        start = self.layout.offset(name)
        return self._data[start : start + self.layout.fixed[name].sizeof()]


def _use(used: UsedTokens, token: bytes) -> None:
    if not used.has(token):
        used.add(token)


class StoredTokens(StoredAccount):
    """OUCH 4.2 and RASH."""

    def __init__(self, port: Ouch42 | Rash) -> None:
        super().__init__()
        self._port = port
        self._codec: Codec[Any] = rash.outbound if isinstance(port, Rash) else ouch42.outbound

    def sent(self, message: bytes) -> None:
        told = _Raw(self._codec, message)
        if told.is_a(ouch42.Canceled, ouch42.AiqCanceled, rash.Canceled):
            self.cancel_letters[told["token"]].append(told["reason"][0])
        elif told.is_a(
            ouch42.Accepted, ouch42.Replaced, ouch42.Rejected, rash.Accepted, rash.Rejected
        ):
            _use(self._port._used, told["token"])

    def key(self, message: bytes) -> bytes:
        return _Raw(self._codec, message)["token"]

    def cancel(self, now_ns: int, acceptance: bytes, shares: int, reason: Reason) -> None:
        stream, token, letter = self._port.stream, self.key(acceptance), codes.CANCELS[reason.cause]
        if isinstance(self._port, Rash):
            out = stream.begin(wire_rash.CANCELED_SIZE)
            wire_rash.write_canceled(out, now_ns // MILLISECOND, token, shares, letter)
        else:
            wire42.write_canceled(stream.begin(wire42.CANCELED_SIZE), now_ns, token, shares, letter)


class StoredOuch50(StoredAccount):
    def __init__(self, port: Ouch50) -> None:
        super().__init__()
        self._port = port

    def sent(self, message: bytes) -> None:
        told, port = _Raw(ouch50.outbound, message), self._port
        if "user_ref_num" not in told.layout.fixed:
            return
        channel, number = key = self.key(message)
        port._highest[channel] = max(port._highest[channel], number)
        if told.is_a(ouch50.Canceled, ouch50.AiqCanceled):
            self.cancel_letters[key].append(told["reason"][0])
        elif told.is_a(ouch50.DisableOrderEntryResponse):
            port._disabled.add(port.account.firm(told["firm"]))
        elif told.is_a(ouch50.EnableOrderEntryResponse):
            port._disabled.discard(port.account.firm(told["firm"]))

    def key(self, message: bytes) -> tuple[int, int]:
        told = _Raw(ouch50.outbound, message)
        options = message[told.layout.size + 2 :]  # After the appendage's length.
        return channel_of(options), int.from_bytes(told["user_ref_num"])

    def cancel(self, now_ns: int, acceptance: bytes, shares: int, reason: Reason) -> None:
        channel, number = self.key(acceptance)
        tail = tail_of(channel)
        out = self._port.stream.begin(wire50.CANCELED_SIZE + tail_size(tail))
        wire50.write_canceled(out, now_ns, number, shares, codes.CANCELS[reason.cause], tail)


class StoredOtto(StoredAccount):
    def __init__(self, port: Otto) -> None:
        super().__init__()
        self._port = port
        self._subscriptions: dict[bytes, bytes] = {}  # By the request's name.

    def received(self, part: form.Part, wall_ns: int) -> None:
        layout = otto.SubscriptionRequest.LAYOUT
        for message in form.messages(part.data):
            if message.startswith(layout.prefix) and len(message) == layout.size:
                request = _Raw(otto.inbound, message)
                self._subscriptions.setdefault(request["cl_request_id"], request["subscription"])

    def sent(self, message: bytes) -> None:
        told, port = _Raw(otto.outbound, message), self._port
        if told.is_a(otto.Reject) and told["reject_msg_type"] == otto.CancelOrder.LAYOUT.prefix:
            return  # It repeats the name of the order that was asked for.
        for name in ("cl_ord_id", "cl_request_id"):
            if name in told.layout.fixed:
                _use(port._used, told[name])
        if told.is_a(otto.KillSwitchNotification):
            port.options_ports.killed.add(port.account.firm(told["target_firm"]).name)
        elif told.is_a(otto.SubscriptionResponse):
            port.notices.subscribed = self._subscriptions.pop(told["cl_request_id"])
        elif told.is_a(otto.OrderExecuted):
            count = int.from_bytes(told["match_id"]) - _CROSS_MATCH_IDS
            port.options_ports.cross_fills = max(port.options_ports.cross_fills, count)

    def key(self, message: bytes) -> bytes:
        return _Raw(otto.outbound, message)["cl_ord_id"]

    def cancel(self, now_ns: int, acceptance: bytes, shares: int, reason: Reason) -> None:
        told = otto.outbound.decode(acceptance)
        assert isinstance(
            told, otto.OrderAcceptedShort | otto.OrderAcceptedLong | otto.OrderReplaced
        )
        report = otto.OrderCanceled(
            now_ns, told.firm, told.instrument_id, told.order_id, told.cl_ord_id, "S"
        )
        send(self._port.stream, otto.outbound.encode(report))
