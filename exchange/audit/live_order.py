"""Finds an account's live order from what the event log says of it."""

from ..engine.order import Order
from ..gateway.ouch.ouch50_reports import key_of
from ..gateway.translator import Translator, ticket_of


def live_order(account: Translator, protocol: str, label: bytes, first: int) -> Order | None:
    """`first` numbers its first record. Ask only for one that the event log has shown open."""
    for key in _keys(protocol, label):
        order = account.live.get(key)
        if order is not None and ticket_of(order).first == first:
            return order
    if protocol == "flite":  # Its Trade Now renames an order, and leaves no record of that.
        for renamed in reversed(account.live.values()):
            if ticket_of(renamed).first == first:
                return renamed
    return None


def _keys(protocol: str, label: bytes) -> list[object]:
    """The keys of `Translator.live` that would give this label."""
    if protocol == "ouch50":
        return [key_of(int(label[:4].strip() or b"0"), int(label[4:]))]
    return [label, label.decode("utf-8", "replace")]
