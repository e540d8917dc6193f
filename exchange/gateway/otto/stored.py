"""Brings an OTTO account to where its stored messages left it, and reports its cancels."""

from bellcross.protocol import otto

from ...common.stream import payloads
from ...engine.cause import Reason
from ..stored import RawMessage, StoredAccount
from .reports import CROSS_MATCH_IDS
from .terms import CANCELS, key_of
from .translator import Otto


class StoredOtto(StoredAccount):
    def __init__(self, port: Otto) -> None:
        super().__init__()
        self._port = port
        self._subscriptions: dict[bytes, bytes] = {}  # By the request's name.

    def received(self, data: bytes, wall_ns: int) -> None:
        layout = otto.SubscriptionRequest.LAYOUT
        for message in payloads(data):
            if message.startswith(layout.prefix) and len(message) == layout.size:
                request = RawMessage(otto.inbound, message)
                self._subscriptions.setdefault(request["cl_request_id"], request["subscription"])

    def sent(self, message: bytes) -> None:
        told, port = RawMessage(otto.outbound, message), self._port
        if told.is_a(otto.Reject) and told["reject_msg_type"] == otto.CancelOrder.LAYOUT.prefix:
            return  # It repeats the name of the order that was asked for.
        for name in ("cl_ord_id", "cl_request_id"):
            if name in told.layout.fixed:
                port.used.add(key_of(told[name]))
        if told.is_a(otto.KillSwitchNotification):
            port.options_ports.killed.add(port.account.firm(told["target_firm"]).name)
        elif told.is_a(otto.SubscriptionResponse):
            port.notices.subscribed = self._subscriptions.pop(told["cl_request_id"])
        elif told.is_a(otto.OrderExecuted):
            count = int.from_bytes(told["match_id"]) - CROSS_MATCH_IDS
            port.options_ports.cross_fills = max(port.options_ports.cross_fills, count)

    def key(self, message: bytes) -> bytes:
        return RawMessage(otto.outbound, message)["cl_ord_id"]

    def cancel(self, now_ns: int, acceptance: bytes, shares: int, reason: Reason) -> None:
        told = otto.outbound.decode(acceptance)
        assert isinstance(
            told, otto.OrderAcceptedShort | otto.OrderAcceptedLong | otto.OrderReplaced
        )
        letter = CANCELS[reason.cause]
        report = otto.OrderCanceled(
            now_ns, told.firm, told.instrument_id, told.order_id, told.cl_ord_id, letter
        )
        self._port.stream.append(otto.outbound.encode(report))
