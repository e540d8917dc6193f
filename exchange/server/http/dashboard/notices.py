"""What ITCH and ITTO say of orders and trades, in one form, and a quick way to an order's entry."""

from collections.abc import Iterator
from typing import Literal, NamedTuple

from bellcross.protocol import itch50, itto

from ....common.work import Work
from ....config.values import spelled
from ....core.core import Core
from ....engine.equities.stock import Stock
from ....engine.prices import CENT
from ....feeds import itch_codes
from .instrument import Instrument, Json, price

WINDOW = 4096  # Messages.
_PROBE = 48  # Messages that are read to learn which references were new at some point.
_CROSSES = {letter: spelled(cross.name) for cross, letter in itch_codes.CROSSES.items()}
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


class Source:
    """The feed that carries one stock or series."""

    def __init__(self, core: Core, one: Instrument) -> None:
        self.is_itch = isinstance(one, Stock)
        self.stream = core.feeds["itch" if self.is_itch else "itto"]
        self._new_at = _ITCH_NEW_AT if self.is_itch else _ITTO_NEW_AT
        self.read = _from_itch if self.is_itch else _from_itto
        self.searched = 0  # About how many messages `entry` has passed over.

    def about(self, reference: int, first: int, last: int, most: int) -> Work[dict[int, Notice]]:
        """The latest `most` messages about the order, by their sequence numbers."""
        found: dict[int, Notice] = {}
        for number, told in self._naming(reference, first, last):
            if told:
                found[number] = told
                if len(found) == most:
                    break
            yield
        return found

    def entry(self, reference: int, last: int) -> Work[tuple[int, Notice] | None]:
        """The latest message up to `last` that gave an order this reference and a price."""
        for search in (False, True):
            end = min(self._place_of(reference, last) + 2 * WINDOW, last) if search else last
            for number, told in self._naming(reference, end - 4 * WINDOW, end):
                if told and told.new == reference:
                    self.searched += end - number
                    return number, told
                yield
            self.searched += 8 * WINDOW  # With what the halving is worth.
        return None

    def _naming(self, reference: int, first: int, last: int) -> Iterator[tuple[int, Notice | None]]:
        """Newest first, with no Notice where the search may only pause."""
        for found in self.stream.scan(reference.to_bytes(8), max(first, 1), last):
            told = found and self.read(found[1])
            if found and isinstance(told, Notice) and reference in (told.reference, told.new):
                yield found[0], told
            else:
                yield 0, None

    def _place_of(self, reference: int, high: int) -> int:
        """References rise through the day, so halving finds about where one was given."""
        low = 1
        while high - low > WINDOW // 2:
            middle = (low + high) // 2
            probe = (data for _, data in self.stream.search(b"", middle - _PROBE, middle))
            given = (data[at : at + 8] for data in probe if (at := self._new_at.get(data[0])))
            newest = int.from_bytes(max(given, default=b""))
            low, high = (middle, high) if newest < reference else (low, middle)
        return high


# Where a message has the reference that it gives, by its type.
_ITCH_NEW_AT = {ord("A"): 11, ord("F"): 11, ord("U"): 19}
_ITTO_NEW_AT = {ord("a"): 9, ord("A"): 9, ord("u"): 17, ord("U"): 17}


def _indicator(now: int, cross: str, paired: int, imbalance: int, side: str, *prices: int) -> Json:
    named = dict(zip(("reference", "near", "far"), map(price, prices), strict=True))
    left = imbalance * _SIGNS.get(side, 0)
    return {"time_ns": now, "cross": cross, "paired": paired, "imbalance": left, **named}


def _from_itch(data: bytes) -> Notice | Json | None:
    """An indicator comes as the page takes it."""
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
            kind = f"{_CROSSES[it.cross_type]} cross"
            return Notice("printed", now, 0, 0, it.shares, it.cross_price, it.match_number, kind)
        case itch50.Noii():
            return _indicator(
                now, _CROSSES[it.cross_type], it.paired_shares, it.imbalance_shares,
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
