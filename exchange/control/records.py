"""The day so far, newest first: orders and fills from the tape, and the rest from the feed."""

from collections.abc import Iterator

from exchange.control import views
from exchange.control.history import Event, History, execution
from exchange.control.story import retold, side_word
from exchange.control.views import money, price
from exchange.core import Core
from exchange.engine.equities.stock import Stock
from exchange.engine.order import Order
from exchange.engine.terms import Liquidity
from exchange.engine.times import format_time
from exchange.feeds import itch_codes
from exchange.gateway import tape
from exchange.scenario.values import spelled
from protocol import control as api
from protocol import itch50

_CROSSES = {letter: spelled(cross.name) for cross, letter in itch_codes.CROSSES.items()}
_SIDES = {letter: spelled(side.name) for side, letter in itch_codes.DIRECTIONS.items()}
_PRINTS = b"ECPQ"
_Adds = itch50.AddOrder | itch50.AddOrderWithAttribution | itch50.OrderReplace


def _order(history: History, events: list[Event], live: Order | None) -> api.Order:
    retelling = retold(history, events)[0]
    entry, status = retelling.entry, retelling.status()
    now, replaces = live or status, entry.event.match
    return api.Order(
        entry.id, entry.holder.account, entry.holder.protocol, format_time(entry.event.time_ns),
        entry.symbol, side_word(entry), spelled(entry.type.name),
        spelled(entry.time_in_force.name), entry.event.shares, price(entry.limit),
        spelled(status.state.name),  # type: ignore[arg-type]
        status.open, sum(fill.shares for fill in status.fills), price(now.ranked),
        price(now.shown), None if status.reason == "none" else status.reason,
        history.entry(replaces).id if replaces else None,
    )  # fmt: skip


def orders(core: Core, account: str, symbol: str, state: str) -> Iterator[api.Order]:
    """By their latest event."""
    history, holders = core.history, core.history.holders(account)
    live = {trace.last: order for order, trace in views.open_orders(core, account).items()}
    lasts: Iterator[Event]
    if state == "live":
        lasts = (history.at(n) for n in sorted(live)[::-1] if symbol in ("", live[n].symbol))
    else:
        lasts = _last_events(history, holders)
    for last in lasts:
        if not symbol or history.entry(last.first).symbol == symbol:
            order = _order(history, history.events(last.first, last.number), live.get(last.number))
            if state in ("", order.state):
                yield order


def _last_events(history: History, holders: set[int]) -> Iterator[Event]:
    earlier: set[int] = set()
    needle = min(holders).to_bytes(4) if len(holders) == 1 else b""
    for event in history.back(needle) if holders else ():
        if event.holder in holders:
            if event.number not in earlier:
                yield event
            earlier.discard(event.number)
            earlier.add(event.previous)


def _fill(history: History, event: Event) -> api.Fill:
    entry, told = history.entry(event.first), execution(event)
    return api.Fill(
        event.match, format_time(event.time_ns), entry.id, entry.holder.account, entry.symbol,
        side_word(entry), event.shares, money(event.price), spelled(Liquidity(event.code).name),
        told.venue or None, money(told.fee), event.match in history.broken,
    )  # fmt: skip


def fills(core: Core, account: str, symbol: str) -> Iterator[api.Fill]:
    found = (_fill(core.history, event) for event in core.history.fills(account))
    return (fill for fill in found if symbol in ("", fill.symbol))


def order_history(core: Core, id: str) -> api.History:
    history = core.history
    if (entry := history.find(id)) is None:
        raise views.Missing(f"there is no order {id!r}: use a script's ID, or ACCOUNT:TOKEN")
    events, steps = history.events(entry.event.number), []
    for event, text in zip(events, retold(history, events)[1], strict=True):
        reason = history.reason(event)
        name, rule = (reason.name, reason.rule) if reason else (None, None)
        steps.append(api.Step(format_time(event.time_ns), text, name, rule))
    owned = views.open_orders(core, entry.holder.account).items()
    live = next((order for order, trace in owned if trace.first == entry.event.number), None)
    filled = [_fill(history, event) for event in events if event.kind == tape.EXECUTED]
    return api.History(_order(history, events, live), steps, filled)


def indicators(core: Core, stock: Stock) -> Iterator[api.Indicator]:
    itch, start = core.feeds["itch"], b"I" + stock.listing.locate.to_bytes(2)
    for _, data in itch.search(start, 1, itch.count):
        if data.startswith(start) and isinstance(told := itch50.decode(data), itch50.Noii):
            yield api.Indicator(
                format_time(told.timestamp), stock.listing.symbol, _CROSSES[told.cross_type],
                told.paired_shares, told.imbalance_shares, _SIDES[told.imbalance_direction],
                price(told.current_reference_price), price(told.near_price), price(told.far_price),
            )  # fmt: skip


def trades(core: Core, stock: Stock | None) -> Iterator[api.Trade]:
    """All that the feed printed, whoever traded."""
    itch, locate = core.feeds["itch"], stock.listing.locate.to_bytes(2) if stock else b""
    symbols = list(core.engine.stocks)
    for number, data in itch.search(locate, 1, itch.count):
        if data[0] not in _PRINTS or not data.startswith(locate, 1):
            continue
        cross = None
        match told := itch50.decode(data):
            case itch50.OrderExecuted():
                shares, paid = told.executed_shares, _shown(core, number, data)
            case itch50.OrderExecutedWithPrice() if told.printable == "Y":
                shares, paid = told.executed_shares, told.execution_price
            case itch50.Trade():
                shares, paid = told.shares, told.price
            case itch50.CrossTrade() if told.shares:
                shares, paid, cross = told.shares, told.cross_price, _CROSSES[told.cross_type]
            case _:
                continue
        yield api.Trade(
            told.match_number, format_time(told.timestamp), symbols[told.stock_locate - 1], shares,
            money(paid), cross, told.match_number in core.history.broken,
        )  # fmt: skip


def _shown(core: Core, number: int, executed: bytes) -> int:
    """Order Executed has no price: it is that of the message that gave the order its reference."""
    reference = executed[11:19]
    for _, data in core.feeds["itch"].search(reference, 1, number):
        if data[0] in b"AFU" and data.startswith(reference, 19 if data[:1] == b"U" else 11):
            added = itch50.decode(data)
            assert isinstance(added, _Adds)
            return added.price
    raise AssertionError("the feed executed an order that it never added")
