"""Trades and indicators from one window of the ITCH feed. The page puts the windows together."""

from exchange.control.dashboard.instrument import Json, price
from exchange.core import Core
from exchange.engine.equities.stock import Stock
from exchange.feeds import itch_codes
from exchange.scenario.values import spelled
from exchange.stream import Stream
from protocol import itch50

WINDOW = 4096  # Messages.
MAX_TRADES = 40
_MAX_INDICATORS = 120
_PROBE = 48  # Messages that are read to learn which references were new at some point.
_CROSSES = {letter: spelled(cross.name) for cross, letter in itch_codes.CROSSES.items()}
_SIGNS = {"B": 1, "S": -1}

Added = itch50.AddOrder | itch50.AddOrderWithAttribution | itch50.OrderReplace


def _new_reference(data: bytes) -> int:
    """The one that this message gives to an order, or zero."""
    at = 19 if data[:1] == b"U" else 11
    return int.from_bytes(data[at : at + 8]) if data[0] in b"AFU" else 0


def _place_of(itch: Stream, reference: int, high: int) -> int:
    """References rise through the day, so halving finds about where one was given."""
    low = 1
    while high - low > WINDOW // 2:
        middle = (low + high) // 2
        seen = [_new_reference(data) for _, data in itch.search(b"", middle - _PROBE, middle)]
        low, high = (middle, high) if max(seen) < reference else (low, middle)
    return high


def added(itch: Stream, reference: int, before: int) -> tuple[int, Added] | None:
    """The message that gave an order this reference, and its number."""

    def within(first: int, last: int) -> tuple[int, Added] | None:
        for number, data in itch.search(reference.to_bytes(8), max(first, 1), min(last, before)):
            if _new_reference(data) == reference and isinstance(told := itch50.decode(data), Added):
                return number, told
        return None

    if found := within(before - 2 * WINDOW, before):
        return found
    place = _place_of(itch, reference, before)
    return within(place - 2 * WINDOW, place + 2 * WINDOW)


def window(core: Core, stock: Stock, first: int, last: int) -> Json:
    """Reads back from `last` until it has enough, and says how far it came."""
    itch, locate = core.feeds["itch"], stock.listing.locate.to_bytes(2)
    last = min(last, itch.count)
    first = max(first, last - WINDOW + 1)
    trades: list[Json] = []
    indicators: list[Json] = []
    for number, data in itch.search(locate, first, last):
        if data[0] not in b"ECPQI" or not data.startswith(locate, 1):
            continue
        if isinstance(told := itch50.decode(data), itch50.Noii):
            indicators.append({"number": number, **_indicator(told)})
        elif trade := _trade(core, number, told):
            trades.append(trade)
        if len(trades) == MAX_TRADES or len(indicators) == _MAX_INDICATORS:
            first = number
            break
    return {"first": first, "last": last, "trades": trades, "indicators": indicators}


def _indicator(told: itch50.Noii) -> Json:
    return {
        "time_ns": told.timestamp,
        "cross": _CROSSES[told.cross_type],
        "paired": told.paired_shares,
        "imbalance": told.imbalance_shares * _SIGNS.get(told.imbalance_direction, 0),
        "reference": price(told.current_reference_price),
        "near": price(told.near_price),
        "far": price(told.far_price),
    }


def _trade(core: Core, number: int, told: object) -> Json | None:
    reference, kind = 0, ""
    match told:
        case itch50.OrderExecuted():  # It has no price: that is the order's own.
            reference, shares = told.order_reference, told.executed_shares
            order = added(core.feeds["itch"], reference, number)
            paid = order[1].price if order else 0
        case itch50.OrderExecutedWithPrice() if told.printable == "Y":
            reference, shares = told.order_reference, told.executed_shares
            paid = told.execution_price
        case itch50.Trade():
            shares, paid, kind = told.shares, told.price, "hidden"
        case itch50.CrossTrade() if told.shares:
            shares, paid, kind = told.shares, told.cross_price, f"{_CROSSES[told.cross_type]} cross"
        case _:
            return None
    return {
        "number": number,
        "time_ns": told.timestamp,
        "shares": shares,
        "price": price(paid),
        "kind": "broken" if told.match_number in core.history.broken else kind,
        "match": told.match_number,
        "reference": reference,
    }
