"""Breaks a trade: tells its owners, their drop copies and the feed, and corrects positions."""

from bisect import bisect_left
from collections.abc import Container
from itertools import takewhile

from ..audit import event_log
from ..audit.history import SCRIPT, Event, History, execution
from ..common.work import Work
from ..config.values import Lot
from ..engine.side import BUY
from ..engine.terms import Liquidity
from ..engine.trade_break import BreakReason, BrokenFill
from ..scenario.ledger import ROLES
from .state import ExchangeState


def break_trade(core: ExchangeState, match: int, reason: BreakReason) -> None:
    """Breaks a trade, but leaves last sale, official prices and orders. Raises ValueError."""
    from ..feeds import itto_breaks  # Its layouts would slow every start.

    history, now_ns = core.history, core.engine.now_ns
    if match in history.broken:
        raise ValueError(f"match {match} is already broken")
    fills, printed = _fills_of(history, match, core.options.series)
    if not fills:
        raise ValueError(f"no account or script has a fill with match number {match}")
    for fill in fills:
        entry, told = history.entry(fill.first), execution(fill)
        holder = entry.holder
        holder.position(entry.symbol).add(entry.side is BUY, -fill.shares, fill.price, -told.fee)
        if holder.protocol != SCRIPT:
            broken = BrokenFill(
                fill.match, fill.shares, fill.price, reason, entry.receipt, told.receipt
            )
            core.accounts[holder.protocol, holder.account].broken(now_ns, broken)
        lot = Lot(fill.shares, fill.price, told.venue)
        text = f"{entry.id} loses {lot}: broken as {reason.name.lower()} [Rule 11890]"
        core.event_log.note(now_ns, event_log.BROKEN, text, fill.match, fill.number)
    history.broken.update(printed, [match])
    for number in printed:
        if entry.symbol in core.options.series:
            itto_breaks.tell_feed(now_ns, core.feeds["itto"], number, history.cross_numbers)
        else:
            core.market_data.broken(now_ns, core.engine.stocks[entry.symbol].listing, number)


def read_ahead(core: ExchangeState, match: int) -> Work[None]:
    """Does in slices the searches of the event log and the streams that `break_trade` needs."""
    from ..feeds import itto_breaks

    yield
    history = core.history
    yield from history.catch_up()
    fills, printed = _fills_of(history, match, core.options.series)
    for fill in fills:
        entry = history.entry(fill.first)
        owner = core.accounts.get((entry.holder.protocol, entry.holder.account))
        if entry.symbol in core.options.series:
            for number in printed:
                yield from itto_breaks.find_print(core.feeds["itto"], number, history.cross_numbers)
        if owner is not None:
            yield from owner.read_ahead(execution(fill).receipt)
        yield


def _in_cross(event: Event) -> bool:
    return event.kind == event_log.EXECUTED and ROLES[Liquidity(event.code)] == "cross"


def _fills_of(
    history: History, match: int, series: Container[str]
) -> tuple[list[Event], list[int]]:
    """Returns a trade's fills, and the feed's match numbers. A cross breaks whole."""
    found: list[Event] = []
    of_option = False  # All the fills of its Opening Cross have the one number.
    for event in history.of_match(match):
        found.append(event)
        of_option = event.kind == event_log.EXECUTED and history.entry(event.first).symbol in series
        if (len(found) == 2 or event.kind == event_log.CROSS) and not (
            of_option and _in_cross(event)
        ):
            break
    found.reverse()
    if not found or of_option or not (found[-1].kind == event_log.CROSS or _in_cross(found[-1])):
        return found, [match] if found and not execution(found[0]).venue else []
    index = history.index
    place = bisect_left(range(index.trade_count()), found[-1].number, key=index.trade)
    while (end := history.at(index.trade(place))).kind != event_log.CROSS:
        place += 1
    earlier = (history.at(index.trade(at)) for at in reversed(range(place)))
    fills = list(takewhile(lambda fill: _in_cross(fill) and fill.time_ns == end.time_ns, earlier))
    return fills[::-1], sorted({end.match, *(fill.match for fill in fills)})
