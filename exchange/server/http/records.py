"""Lists the day's orders and fills from the event log, and the rest from the feed, newest first.

Each answer is as of its first step. Among the rows, None is a place where the reader may pause.
"""

from collections.abc import Iterable, Iterator

from bellcross.protocol import control as api
from bellcross.protocol import itch50

from ...audit import event_log
from ...audit.history import Entry, Event, History, execution
from ...audit.paging import Paging
from ...audit.timeline import RebuiltOrder, rebuild, side_word
from ...common.work import Work
from ...config.values import spelled
from ...core.core import Core
from ...core.live_sender import open_order
from ...engine.equities.stock import Stock
from ...engine.terms import Liquidity, State
from ...engine.times import format_time
from ...feeds import itch_codes
from . import views
from .trades import CROSS_NAMES, latest_prints
from .views import money, price

MAX_COPIED = 2000  # Open orders. A query copies the prices of so many in its first step.

_SIDES = {letter: spelled(side.name) for side, letter in itch_codes.DIRECTIONS.items()}
_ENDS = {
    event_log.EXECUTED: "filled",
    event_log.CANCELLED: "cancelled",
    event_log.REJECTED: "rejected",
}
# Ranked and shown. They can change with no event, so the engine is asked.
_Prices = tuple[int, int]


def _prices(core: Core, entry: Entry, last: Event) -> _Prices | None:
    """Returns the ranked and shown prices, if the order is live and `last` its latest event."""
    order = open_order(core, entry) if last.open else None
    if order and (trace := views.trace_of(core, order)) and trace.last == last.number:
        return order.ranked, order.shown
    return None


def _order(history: History, rebuilt: RebuiltOrder, prices: _Prices | None) -> api.Order:
    entry, status = rebuilt.entry, rebuilt.status()
    ranked, shown = (
        prices if prices and status.state is State.LIVE else (status.ranked, status.shown)
    )
    replaces = entry.event.match
    return api.Order(
        entry.id, entry.holder.account, entry.holder.protocol, format_time(entry.event.time_ns),
        entry.symbol, side_word(entry), spelled(entry.type.name),
        spelled(entry.time_in_force.name), entry.event.shares, price(entry.limit),
        spelled(status.state.name),  # type: ignore[arg-type]
        status.open, sum(fill.shares for fill in status.fills), price(ranked),
        price(shown), None if status.reason == "none" else status.reason,
        history.entry(replaces).id if replaces else None,
    )  # fmt: skip


def orders(
    core: Core, account: str, symbol: str, state: str, paging: Paging | None = None
) -> Iterator[api.Order | None]:
    """Yields orders, sorted by their latest event.

    A position is that event, and the last of the first page's moment, which later pages keep to.
    """
    history, paging = core.history, paging or Paging()
    few = None if paging.before else views.open_orders(core, account, MAX_COPIED)
    moment = paging.before[1] if paging.before else history.event_log.stream.written
    copied = {trace.last: (order.ranked, order.shown) for order, trace in (few or {}).items()}
    lasts: Iterable[Event | None]
    if paging.before:
        lasts = _last_events_at(history, account, paging.last(moment), moment)
    elif state == "live" and few is not None:
        lasts = map(history.at, sorted(copied, reverse=True))
    else:
        lasts = _last_events(history, account)
    for last in lasts:
        if last and _may_be(state, last):
            entry = history.entry(last.first)
            if symbol in ("", entry.symbol):
                prices = _prices(core, entry, last) if few is None else copied.get(last.number)
                rebuilt, _ = yield from rebuild(history, (yield from history.events(last)))
                if state in ("", (order := _order(history, rebuilt, prices)).state):
                    paging.reached = last.number, moment
                    yield order
        yield None


def _may_be(state: str, last: Event) -> bool:
    """Returns whether an order may be in `state`, by its latest event alone, to save reading."""
    return not state or state == ("live" if last.open else _ENDS.get(last.kind, state))


def _last_events(history: History, account: str) -> Iterator[Event | None]:
    followed = bytearray(history.event_log.stream.written // 8 + 1)  # A bit for each record.
    for event in history.of_account(account):
        if event:
            followed[event.previous >> 3] |= 1 << (event.previous & 7)
        yield None if event and followed[event.number >> 3] >> (event.number & 7) & 1 else event


def _last_events_at(
    history: History, account: str, last: int, moment: int
) -> Iterator[Event | None]:
    """Yields the events up to record `last` that were their orders' latest at record `moment`."""
    yield from history.catch_up()
    superseded: set[int] = set()  # Events that are yet to be met.
    for event in history.of_account(account, last=last):
        if event and event.first:
            superseded.add(event.previous)
            if event.number in superseded:
                superseded.remove(event.number)
            else:
                number = history.index.latest(event.first)
                while number > moment:
                    number = history.at(number).previous
                    yield None
                if number == event.number:
                    yield event
        yield None


def _fill(history: History, event: Event) -> api.Fill:
    entry, fill = history.entry(event.first), execution(event)
    return api.Fill(
        event.match, format_time(event.time_ns), entry.id, entry.holder.account, entry.symbol,
        side_word(entry), event.shares, money(event.price), spelled(Liquidity(event.code).name),
        fill.venue or None, money(fill.fee), event.match in history.broken,
    )  # fmt: skip


def fills(
    core: Core, account: str, symbol: str, paging: Paging | None = None
) -> Iterator[api.Fill | None]:
    history, paging = core.history.snapshot(), paging or Paging()
    last = paging.last(event_log.MAX_RECORDS)
    for event in history.of_account(account, event_log.EXECUTED, last=last):
        fill = event and _fill(history, event)
        if event:
            paging.reached = event.number, 0
        yield fill if fill and symbol in ("", fill.symbol) else None


def order_history(core: Core, id: str) -> Work[api.History]:
    yield from core.history.catch_up()
    history = core.history.snapshot()
    if (entry := history.find(id)) is None:
        raise views.Missing(f"there is no order {id!r}: use a script's ID, or ACCOUNT:TOKEN")
    last = history.latest(entry.event.number)
    prices, steps, filled = _prices(core, entry, last), [], []
    events = yield from history.events(last)
    rebuilt, texts = yield from rebuild(history, events)
    for event, text in zip(events, texts, strict=True):
        reason = history.reason(event)
        name, rule = (reason.name, reason.rule or None) if reason else (None, None)
        steps.append(api.Step(format_time(event.time_ns), text, name, rule))
        filled += [_fill(history, event)] if event.kind == event_log.EXECUTED else []
        yield
    return api.History(_order(history, rebuilt, prices), steps, filled)


def indicators(
    core: Core, stock: Stock, paging: Paging | None = None
) -> Iterator[api.Indicator | None]:
    paging = paging or Paging()
    itch, start = core.feeds["itch"], b"I" + stock.listing.locate.to_bytes(2)
    for found in itch.scan(start, 1, paging.last(itch.flushed)):
        yield None
        sequence, data = found or (0, b"")
        if data.startswith(start) and isinstance(noii := itch50.decode(data), itch50.Noii):
            paging.reached = sequence, 0
            yield api.Indicator(
                format_time(noii.timestamp), stock.listing.symbol, CROSS_NAMES[noii.cross_type],
                noii.paired_shares, noii.imbalance_shares, _SIDES[noii.imbalance_direction],
                price(noii.current_reference_price), price(noii.near_price), price(noii.far_price),
            )  # fmt: skip


def trades(
    core: Core, stock: Stock | None, limit: int, paging: Paging | None = None
) -> Iterator[api.Trade | None]:
    """Yields the latest trades that the feed printed, whoever traded."""
    symbols, broken = list(core.engine.stocks), core.history.snapshot().broken
    locate = stock.listing.locate.to_bytes(2) if stock else b""
    paging = paging or Paging()
    prints = yield from latest_prints(core, locate, limit, paging.last(core.feeds["itch"].flushed))
    for sequence, data in prints.messages:
        cross, paging.reached = None, (sequence, 0)
        match trade := itch50.decode(data):
            case itch50.OrderExecuted():
                shares, paid = trade.executed_shares, prints.prices[data[11:19]]
            case itch50.OrderExecutedWithPrice():
                shares, paid = trade.executed_shares, trade.execution_price
            case itch50.Trade():
                shares, paid = trade.shares, trade.price
            case itch50.CrossTrade():
                shares, paid = trade.shares, trade.cross_price
                cross = CROSS_NAMES[trade.cross_type]
            case _:
                raise AssertionError("it is no print")
        yield api.Trade(
            trade.match_number, format_time(trade.timestamp), symbols[trade.stock_locate - 1],
            shares, money(paid), cross, trade.match_number in broken,
        )  # fmt: skip
