"""Reads ITCH's and ITTO's orders and trades in one form, and finds an order's entry quickly."""

from collections.abc import Iterator
from typing import Literal, NamedTuple

from bellcross.protocol import itch50, itto

from ....common.work import Work
from ....core.core import Core
from ....engine.equities.stock import Stock
from ....engine.prices import CENT
from ..trades import CROSS_NAMES, NEW_ORDERS
from .instrument import Instrument, Json, price

WINDOW = 4096  # Messages.
_PROBE = 48  # Messages that are read to learn which references were new at some point.
_OPTION_CROSSES = {"O": "opening", "R": "halt"}
_SIGNS = {"B": 1, "S": -1}


class Notice(NamedTuple):
    kind: Literal["added", "replaced", "executed", "reduced", "deleted", "printed"]
    time_ns: int
    reference: int = 0  # The one that the order had.
    new: int = 0  # The one that it is given.
    shares: int = 0
    price: int = 0  # An execution at the order's own price has none.
    match: int = 0
    detail: str = ""  # The side of an added order, or the kind of a trade.
    option_id: int = 0


class InstrumentFeed:
    """The feed that carries one stock or series."""

    def __init__(self, core: Core, one: Instrument) -> None:
        self.is_itch = isinstance(one, Stock)
        self.stream = core.feeds["itch" if self.is_itch else "itto"]
        self._new_at = _ITCH_NEW_AT if self.is_itch else _ITTO_NEW_AT
        self.read = _from_itch if self.is_itch else _from_itto
        self.searched = 0  # About how many messages `entry` has passed over.

    def about(self, reference: int, first: int, last: int, most: int) -> Work[dict[int, Notice]]:
        """Returns the latest `most` messages about the order, by their sequence numbers."""
        found: dict[int, Notice] = {}
        for number, notice in self._naming(reference, first, last):
            if notice:
                found[number] = notice
                if len(found) == most:
                    break
            yield
        return found

    def entry(self, reference: int, last: int) -> Work[tuple[int, Notice] | None]:
        """Finds the latest message up to `last` that gave an order this reference and a price."""
        for search in (False, True):
            end = min(self._place_of(reference, last) + 2 * WINDOW, last) if search else last
            for number, notice in self._naming(reference, end - 4 * WINDOW, end):
                if notice and notice.new == reference:
                    self.searched += end - number
                    return number, notice
                yield
            self.searched += 8 * WINDOW  # With what the halving is worth.
        return None

    def _naming(self, reference: int, first: int, last: int) -> Iterator[tuple[int, Notice | None]]:
        """Yields the messages that name an order, newest first, and None where it may pause."""
        for found in self.stream.scan(reference.to_bytes(8), max(first, 1), last):
            notice = found and self.read(found[1])
            if found and isinstance(notice, Notice) and reference in (notice.reference, notice.new):
                yield found[0], notice
            else:
                yield 0, None

    def _place_of(self, reference: int, high: int) -> int:
        """Finds about where a reference was given, by bisection: references rise all day."""
        low = 1
        while high - low > WINDOW // 2:
            middle = (low + high) // 2
            probe = (data for _, data in self.stream.search(b"", middle - _PROBE, middle))
            given = (data[at : at + 8] for data in probe if (at := self._new_at.get(data[0])))
            newest = int.from_bytes(max(given, default=b""))
            low, high = (middle, high) if newest < reference else (low, middle)
        return high


# Where a message has the reference that it gives, by its type.
_ITCH_NEW_AT = {kind: at for kind, (at, _) in NEW_ORDERS.items()}
_ITTO_NEW_AT = {ord("a"): 9, ord("A"): 9, ord("u"): 17, ord("U"): 17}


def _indicator(now: int, cross: str, paired: int, imbalance: int, side: str, *prices: int) -> Json:
    named = dict(zip(("reference", "near", "far"), map(price, prices), strict=True))
    left = imbalance * _SIGNS.get(side, 0)
    return {"time_ns": now, "cross": cross, "paired": paired, "imbalance": left, **named}


def _from_itch(data: bytes) -> Notice | Json | None:
    """Decodes a message. An indicator comes as the JSON that the page takes."""
    it = itch50.decode(data)
    now = it.timestamp
    match it:
        case itch50.AddOrder() | itch50.AddOrderWithAttribution():
            return Notice("added", now, 0, it.order_reference, it.shares, it.price, 0, it.side)
        case itch50.OrderReplace():
            old, new = it.original_order_reference, it.new_order_reference
            return Notice("replaced", now, old, new, it.shares, it.price)
        case itch50.OrderExecuted() | itch50.OrderExecutedWithPrice():
            paid, kind = 0, ""
            if isinstance(it, itch50.OrderExecutedWithPrice):
                paid, kind = it.execution_price, "" if it.printable == "Y" else "in a cross"
            old, shares = it.order_reference, it.executed_shares
            return Notice("executed", now, old, 0, shares, paid, it.match_number, kind)
        case itch50.OrderCancel():
            return Notice("reduced", now, it.order_reference, 0, it.canceled_shares)
        case itch50.OrderDelete():
            return Notice("deleted", now, it.order_reference)
        case itch50.Trade():
            return Notice("printed", now, 0, 0, it.shares, it.price, it.match_number, "hidden")
        case itch50.CrossTrade():
            kind = f"{CROSS_NAMES[it.cross_type]} cross"
            return Notice("printed", now, 0, 0, it.shares, it.cross_price, it.match_number, kind)
        case itch50.Noii():
            return _indicator(
                now, CROSS_NAMES[it.cross_type], it.paired_shares, it.imbalance_shares,
                it.imbalance_direction, it.current_reference_price, it.near_price, it.far_price,
            )  # fmt: skip
    return None


def _from_itto(data: bytes) -> Notice | Json | None:
    it = itto.decode(data)
    now, unit = it.timestamp, CENT if data[0] in b"au" else 1
    match it:
        case itto.AddOrderShort() | itto.AddOrderLong():
            at = it.price * unit
            return Notice("added", now, 0, it.reference, it.volume, at, 0, it.side, it.option_id)
        case itto.SingleSideReplaceShort() | itto.SingleSideReplaceLong():
            old, new = it.original_reference, it.new_reference
            return Notice("replaced", now, old, new, it.volume, it.price * unit)
        case itto.SingleSideUpdate():
            return Notice("replaced", now, it.reference, it.reference, it.volume, it.price)
        case itto.SingleSideExecuted():
            shares = it.executed_contracts
            return Notice("executed", now, it.reference, 0, shares, 0, it.match_number)
        case itto.SingleSideExecutedWithPrice():
            return Notice("executed", now, it.reference, 0, it.volume, it.price, it.match_number)
        case itto.OrderCancel():
            return Notice("reduced", now, it.reference, 0, it.cancelled_contracts)
        case itto.SingleSideDelete():
            return Notice("deleted", now, it.reference)
        case itto.Trade() | itto.CrossTrade():
            kind = "hidden" if isinstance(it, itto.Trade) else "opening cross"
            match = it.match_number
            return Notice("printed", now, 0, 0, it.volume, it.price, match, kind, it.option_id)
        case itto.Noii() if it.auction_type in _OPTION_CROSSES:
            return {"option_id": it.option_id} | _indicator(
                now, _OPTION_CROSSES[it.auction_type], it.paired_contracts, it.imbalance_volume,
                it.imbalance_direction, it.imbalance_price, 0, 0,
            )  # fmt: skip
    return None
