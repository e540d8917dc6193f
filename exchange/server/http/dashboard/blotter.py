"""Accounts' latest orders and routes. An order is known by its number in the event log."""

from collections.abc import Iterator
from itertools import islice

from ....audit import event_log
from ....audit.history import SCRIPT, Event
from ....audit.recorder import Recorder
from ....audit.timeline import side_word
from ....common.work import Work
from ....config.values import spelled
from ....core.core import Core
from ....engine.order import Order
from ....engine.route import Route
from ....engine.times import format_time
from ..views import trace_of
from .instrument import Json, price

MAX_ROWS = 25  # Of live orders, of other recent ones, and of routes.
_MAX_LOOKED_AT = 256  # Records, or orders.
_MAX_RECORDS_BACK = 20_000
_ENDS = {
    event_log.REJECTED: "rejected",
    event_log.EXECUTED: "filled",
    event_log.REPLACED: "replaced",
}


def holder_name(core: Core, order: Order) -> str:
    """Returns an order's account, or an empty string for a synthetic or a recorded order."""
    listener = core.engine.market.reports(order)
    return listener.holder_of(order).account if isinstance(listener, Recorder) else ""


def live_orders(core: Core, account: str) -> list[Order]:
    """Returns the newest live orders of one account, or with no name of all."""
    return list(islice(_live(core, account), _MAX_LOOKED_AT))


def _live(core: Core, account: str) -> Iterator[Order]:
    if core.script_runner:
        for named in islice(
            reversed(core.script_runner.sender.recorder.traces.values()), _MAX_LOOKED_AT
        ):
            if named.is_live and account in ("", holder_name(core, named.record.order)):
                yield named.record.order
    for (_, name), translator in core.accounts.items():
        if account in ("", name):
            yield from translator.newest_orders()


def recent_events(core: Core, account: str) -> Work[list[Event]]:
    """Returns the latest events, newest first, as of the work's last step."""
    count, found = core.event_log.stream.written, list[Event]()
    for event in core.history.of_account(account, first=max(count - _MAX_RECORDS_BACK, 1)):
        found += [event] if event else []
        if len(found) == _MAX_LOOKED_AT:
            break
        yield
    since = filter(None, core.history.of_account(account, first=count + 1))
    return [*islice(since, _MAX_LOOKED_AT), *found][:_MAX_LOOKED_AT]


def orders(core: Core, live: list[Order], events: list[Event]) -> list[Json]:
    latest: dict[int, Event] = {}
    for event in events:
        if len(latest) < MAX_ROWS:
            latest.setdefault(event.first, event)
    for order in live[:MAX_ROWS]:
        if (trace := trace_of(core, order)) and trace.first not in latest:
            latest[trace.first] = core.history.at(trace.last)
    return [row(core, latest[first]) for first in sorted(latest, reverse=True)]


def row(core: Core, last: Event) -> Json:
    entry = core.history.entry(last.first)
    return {
        "first": last.first,
        "record": last.number,
        "id": entry.id,
        # A client's token may hold spaces or a line break, so it never goes into a script.
        "handle": entry.id if entry.holder.protocol == SCRIPT else f":{last.first}",
        "account": entry.holder.account,
        "protocol": entry.holder.protocol,
        "time": format_time(entry.event.time_ns),
        "symbol": entry.symbol,
        "side": side_word(entry),
        "type": spelled(entry.type.name),
        "time_in_force": spelled(entry.time_in_force.name),
        "shares": entry.event.shares,
        "limit": price(entry.limit),
        "open": last.open,
        "state": "live" if last.open else _ENDS.get(last.kind, "cancelled"),
    }


def routes(core: Core, events: list[Event]) -> list[Json]:
    """Returns the routes in flight, then the latest sent: a flight may take only microseconds."""
    found: list[Json] = []
    flying = set()
    for route in islice(core.engine.market.routes, MAX_ROWS):
        assert isinstance(route, Route)
        trace, venue = trace_of(core, route.order), route.quote.venue
        flying.add((trace and trace.first, venue.name, route.due_ns - venue.latency_ns))
        found.append({
            "record": trace.last if trace else 0, "symbol": route.order.symbol,
            "side": route.order.side.name, "venue": venue.name, "shares": route.shares,
            "limit": price(route.limit), "due": format_time(route.due_ns),
        })  # fmt: skip
    for event in islice((one for one in events if one.kind == event_log.ROUTED), MAX_ROWS):
        if (event.first, event.text, event.time_ns) not in flying:
            entry = core.history.entry(event.first)
            found.append({
                "record": event.number, "symbol": entry.symbol, "side": entry.side.name,
                "venue": event.text, "shares": event.shares, "limit": price(event.price),
                "due": None,
            })  # fmt: skip
    return found
