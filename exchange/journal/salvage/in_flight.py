"""Answers the requests that were on their way to the market when its day was salvaged."""

from ...core.core import Core
from .. import format as form
from .stored_day import StoredDay


def answer(core: Core, stored: StoredDay) -> None:
    """Applies them now. A new order is rejected, as it may be what stopped the market."""
    if core.latencies is None:
        return
    for name, message in _in_flight(stored):
        protocol, _, user = name.decode().partition("/")
        inbound = core.latencies.inbound[core.accounts[protocol, user]]
        inbound.apply(message, inbound.connection - 1, True)


def _in_flight(stored: StoredDay) -> list[tuple[bytes, bytes]]:
    found: list[tuple[bytes, bytes]] = []
    for batch in stored.batches():
        for kind, _, name, data in batch.parts:
            if kind == form.SALVAGE:
                found.clear()
            elif kind == form.IN_FLIGHT and int.from_bytes(data[:8]) > stored.now_ns:
                found.append((name, data[8:]))
    return found
