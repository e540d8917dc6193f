"""The state that an ITCH stream has reached, as the messages that GLIMPSE sends for it."""

from collections.abc import Iterator
from itertools import chain
from typing import Final, final

from librt.strings import BytesWriter, read_u16_be

from bellcross.protocol.generated import itch50 as wire

# The latest of each for a stock, in the order in which they are sent.
_STATES: Final = [
    wire.STOCK_DIRECTORY,
    wire.STOCK_TRADING_ACTION,
    wire.REG_SHO_RESTRICTION,
    wire.OPERATIONAL_HALT,
]


@final
class Snapshot:
    def __init__(self, raw: set[int] | None = None) -> None:
        """Passes over the messages whose numbers are, or come to be, in `raw`."""
        self._raw = set() if raw is None else raw
        self.count = 0  # Messages applied.
        self.size = 0  # Bytes applied.
        self._events: list[bytes] = []
        self._states: dict[int, dict[int, bytes]] = {kind: {} for kind in _STATES}
        self._orders: dict[int, bytes] = {}  # Each as an Add Order, in the order of arrival.

    def messages(self) -> Iterator[bytes]:
        """Yields the snapshot. Nothing may be applied until all of it has been taken."""
        states = [latest.values() for latest in self._states.values()]
        return chain(self._events, *states, self._orders.values())

    def apply(self, packets: bytes) -> None:
        """Applies the stream's bytes from `size` on, leaving an unfinished last packet."""
        at = 0
        while at + 2 <= len(packets):
            length = int(read_u16_be(packets, at))
            if at + 2 + length > len(packets):
                break
            self.count += 1
            if not self._raw or self.count not in self._raw:
                self._apply(packets, at + 3, length - 1)
            at += 2 + length
        self.size += at

    def _apply(self, data: bytes, at: int, length: int) -> None:
        kind = data[at]
        if kind == wire.ADD_ORDER or kind == wire.ADD_ORDER_WITH_ATTRIBUTION:
            reference = wire.AddOrder(data, at, wire.ADD_ORDER_SIZE).order_reference
            self._orders[reference] = data[at : at + length]
        elif kind == wire.ORDER_DELETE:
            self._orders.pop(wire.OrderDelete(data, at, length).order_reference, b"")
        elif kind == wire.ORDER_EXECUTED:
            e = wire.OrderExecuted(data, at, length)
            self._reduce(e.order_reference, e.executed_shares)
        elif kind == wire.ORDER_EXECUTED_WITH_PRICE:
            c = wire.OrderExecutedWithPrice(data, at, length)
            self._reduce(c.order_reference, c.executed_shares)
        elif kind == wire.ORDER_CANCEL:
            x = wire.OrderCancel(data, at, length)
            self._reduce(x.order_reference, x.canceled_shares)
        elif kind == wire.ORDER_REPLACE:
            u = wire.OrderReplace(data, at, length)
            if old := self._orders.pop(u.original_order_reference, b""):
                new = u.new_order_reference
                self._orders[new] = _changed(old, u.timestamp, new, u.shares, u.price)
        elif kind == wire.SYSTEM_EVENT:
            self._events.append(data[at : at + length])
        elif kind in self._states:
            self._states[kind][int(read_u16_be(data, at + 1))] = data[at : at + length]

    def _reduce(self, reference: int, shares: int) -> None:
        old = self._orders.get(reference)
        if old is None:
            return
        add = wire.AddOrder(old, 0, wire.ADD_ORDER_SIZE)
        if shares < add.shares:
            left = add.shares - shares
            self._orders[reference] = _changed(old, add.timestamp, reference, left, add.price)
        else:
            del self._orders[reference]


def _changed(old: bytes, timestamp: int, reference: int, shares: int, price: int) -> bytes:
    """Rewrites an Add Order. One with Attribution keeps its letter and its extra field."""
    add, out = wire.AddOrder(old, 0, wire.ADD_ORDER_SIZE), BytesWriter()
    wire.write_add_order(
        out, add.stock_locate, 0, timestamp, reference, add.side, shares, add.stock, price
    )
    out[0] = old[0]
    out.write(old[wire.ADD_ORDER_SIZE :])
    return out.getvalue()
