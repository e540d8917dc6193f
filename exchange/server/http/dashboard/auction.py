"""Supply and demand in the next cross, and in the latest one."""

from bisect import bisect_left
from collections import Counter
from itertools import accumulate, islice

from ....config.values import spelled
from ....engine.equities.crosses import calculation
from ....engine.equities.crosses.ladder import STEPS
from ....engine.equities.crosses.outcome import Outcome
from ....engine.equities.stock import Stock
from ....engine.events import Direction, Indicator, SystemEvent
from ....engine.options.opening_price import Auction
from ....engine.options.series import Series
from ....engine.order import Role
from ....engine.side import BUY
from ....engine.terms import Cross
from ..views import next_cross
from .instrument import Instrument, Json, price
from .ladder import queue

MAX_ORDERS = 1000  # A larger cross is sketched, not worked out.
_PRICES_EACH_WAY = 40
_Rung = tuple[int, int, int]  # A price, demand and supply.


def auction(one: Instrument) -> Json:
    if isinstance(one, Series):
        return {"next": _opening(one), "latest": None}
    cross = next_cross(one)
    if one.market.phase >= SystemEvent.END_OF_MARKET_HOURS and not one.halt:
        coming = None
    elif _is_small(one):
        coming = _worked_out(calculation.calculate(one, cross, fills=False))
    else:
        coming = _sketch(one, cross)
    latest = one.auction.outcome
    return {"next": coming, "latest": latest and _worked_out(latest)}


def _is_small(stock: Stock) -> bool:
    books = (stock.bids, stock.offers)
    entries = (entry for book in books for level in book.levels for entry in queue(level.first))
    return len(stock.held) + len(list(islice(entries, MAX_ORDERS + 1))) <= MAX_ORDERS


def _curves(cross: Cross, at: int, shares: int, left: int, rungs: list[_Rung], note: str) -> Json:
    return {
        "cross": spelled(cross.name),
        "price": price(at),
        "shares": shares,
        "imbalance": left,
        "rungs": [(price(each), demand, supply) for each, demand, supply in rungs],
        "note": note,
    }


def _around(at: int) -> slice:
    return slice(max(at - _PRICES_EACH_WAY, 0), at + _PRICES_EACH_WAY + 1)


def _worked_out(outcome: Outcome) -> Json:
    found = outcome.candidates
    if outcome.chosen:
        at = bisect_left(found, outcome.chosen, key=lambda one: one.price)
    else:
        at = bisect_left(found, 0, key=lambda one: one.sells - one.buys)
    rungs = [(one.price, one.buys, one.sells) for one in found[_around(at)]]
    note = f"Chosen because {STEPS[outcome.step]}." if outcome.price else ""
    return _curves(outcome.cross, outcome.price, outcome.shares, outcome.imbalance, rungs, note)


def _published(indicator: Indicator, rungs: list[_Rung], note: str) -> Json:
    left = -indicator.imbalance if indicator.direction is Direction.SELL else indicator.imbalance
    return _curves(
        indicator.cross, indicator.near or indicator.reference, indicator.paired, left, rungs, note
    )


def _sketch(stock: Stock, cross: Cross) -> Json:
    """Estimates the curves from the best levels' displayed totals and the oldest cross orders."""
    buys, sells = (
        Counter({level.price: level.shown for level in book.levels[-_PRICES_EACH_WAY:]})
        for book in (stock.bids, stock.offers)
    )
    for order in islice(stock.held, MAX_ORDERS):
        if order.waits_for is cross and order.role is Role.CROSS:
            (buys if order.side is BUY else sells)[order.limit] += order.open
    prices = sorted((buys.keys() | sells.keys()) - {0})
    demand = [*accumulate((buys[at] for at in prices[::-1]), initial=buys[0])][:0:-1]
    supply = [*accumulate((sells[at] for at in prices), initial=sells[0])][1:]
    rungs = list(zip(prices, demand, supply, strict=True))
    middle = bisect_left(rungs, 0, key=lambda rung: rung[2] - rung[1])
    indicator = stock.auction.indicator
    note = f"Over {MAX_ORDERS:,} orders: the curves are a sketch, and the figures the indicator's."
    known = indicator if indicator and indicator.cross is cross else Indicator(cross)
    return _published(known, rungs[_around(middle)], note)


def _opening(series: Series) -> Json | None:
    if series.is_open or series.closed:
        return None
    if len(series.working) > MAX_ORDERS:
        note = f"Over {MAX_ORDERS:,} orders: only the indicator is shown."
        return _published(series.indicator or Indicator(Cross.OPENING), [], note)
    queued = Auction(series)
    indicator, buys, sells = queued.indicator(), queued.buys, queued.sells
    prices = sorted({indicator.reference, *(one.limit for one in buys.orders + sells.orders)} - {0})
    near = prices[_around(bisect_left(prices, indicator.reference))]
    return _published(indicator, [(at, buys.at(at), sells.at(at)) for at in near], "")
