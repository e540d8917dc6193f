"""Metrics in Prometheus's text format. Every figure is one that the exchange keeps anyway."""

from collections import Counter
from collections.abc import Iterator, Mapping

from ...audit import event_log
from ...engine.times import SECOND
from ..day import Day

_EVENTS = {
    "accepted": event_log.ACCEPTED,
    "rejected": event_log.REJECTED,
    "executed": event_log.EXECUTED,
    "cancelled": event_log.CANCELLED,
    "replaced": event_log.REPLACED,
    "repriced": event_log.REPRICED,
    "routed": event_log.ROUTED,
    "broken": event_log.BROKEN,
}


def _family(name: str, about: str, label: str, values: Mapping[str, float]) -> Iterator[str]:
    """Yields the lines of one metric. No label holds a user's text, so none is escaped."""
    yield f"# HELP bellcross_{name} {about}\n"
    yield f"# TYPE bellcross_{name} {'counter' if name.endswith('_total') else 'gauge'}\n"
    for key, value in values.items():
        labels = f'{{{label}="{key}"}}' if label else ""
        yield f"bellcross_{name}{labels} {value}\n"


def render(day: Day) -> str:
    core, failed = day.core, bool(day.driver.failed)
    connected = Counter(dict.fromkeys(day.services, 0))
    connected.update(one.service for one in day.connections.open)
    live, sent = Counter[str](), Counter[str]()
    for (protocol, _), account in core.accounts.items():
        live[protocol] += account.open_count
        sent[protocol] += account.stream.count
    events = {name: int(core.event_log.counts[kind]) for name, kind in _EVENTS.items()}
    published = {name: stream.count for name, stream in core.feeds.items()}
    families: list[tuple[str, str, str, Mapping[str, float]]] = [
        ("failed", "Whether an error has stopped the market.", "", {"": int(failed)}),
        ("clock_seconds", "Exchange time since midnight.", "", {"": day.clock.now_ns() / SECOND}),
        ("connections", "Open connections.", "service", connected),
        ("sent_messages_total", "Sequenced messages to accounts.", "protocol", sent),
        ("feed_messages_total", "Messages published.", "feed", published),
    ]
    if not failed:  # These would count the step that failed.
        routes = {"": len(core.engine.market.routes)}
        families += [
            ("open_orders", "Accounts' live orders.", "protocol", live),
            ("order_events_total", "Events of accounts' and scripts' orders.", "event", events),
            ("routes_in_flight", "Routes yet to be answered.", "", routes),
        ]
    return "".join(line for family in families for line in _family(*family))
