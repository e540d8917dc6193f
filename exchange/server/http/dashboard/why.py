"""Explains why an order was repriced, filled or cancelled.

The event log has every step of an account's order, with its rule. Of a synthetic or a recorded
order there is only what the feed said, and what the book knows while it rests.
"""

from ....audit import event_log
from ....audit.timeline import rebuild
from ....common.work import Work
from ....config.values import spelled
from ....core.core import Core
from ....engine.cause import Reason
from ....engine.equities.stock import Stock
from ....engine.order import BookEntry
from ....engine.prices import format_price
from ....engine.times import format_time
from ....scenario.cross_explanation import explain
from ..views import Missing
from . import auction, blotter
from .instrument import Instrument, Json, price
from .ladder import front
from .notices import InstrumentFeed, Notice

MAX_STEPS = 100
MAX_SEARCHED = 250_000  # Messages of the feed.
_STRIDE = MAX_SEARCHED // 20
_MAX_REPLACEMENTS = 20  # Steps, after which no earlier reference is followed.


def _step(time_ns: int, text: str, rule: str | None = None) -> Json:
    return {"time": format_time(time_ns), "text": text, "rule": rule}


def _rule(reason: Reason | None) -> str | None:
    if reason is None or not reason.rule:
        return reason.name if reason else None
    return f"Rule {reason.rule} · {reason.name}"


def of_record(core: Core, number: int) -> Work[Json]:
    """Explains the order that a record of the event log belongs to, as it is now."""
    yield from core.history.catch_up()
    history, count = core.history.snapshot(), core.event_log.stream.written
    if number > count or not (last := history.at(number)).first:
        raise Missing("there is no such order today")
    events = [history.latest(last.first)]
    while events[-1].previous and len(events) < MAX_STEPS:
        events.append(history.at(events[-1].previous))
    order, steps = blotter.row(core, events[0]), []
    events.reverse()
    _, texts = yield from rebuild(history, events)
    for event, text in zip(events, texts, strict=True):
        text = text.removeprefix(order["id"]).lstrip(": ")
        if reason := history.reason(event):
            text = text.removesuffix(f" [{reason.citation}]")
        steps.append(_step(event.time_ns, text, _rule(reason)))
    note = f"Only the latest {MAX_STEPS} steps are shown." if events[0].previous else ""
    return {"title": order["id"], "order": order, "steps": steps, "note": note}


def of_trade(core: Core, one: Instrument, match: int, reference: int) -> Work[Json]:
    """Explains a trade by its cross, or else an account's side of it, or else the resting order."""
    yield from core.history.catch_up()
    # A cross's own record is the newest with its number.
    if event := next(core.history.of_match(match), None):
        if event.kind == event_log.EXECUTED:
            return (yield from of_record(core, event.number))
        if isinstance(one, Stock):
            return (yield from _of_cross(one, event.time_ns, event.text))
    if reference:
        return (yield from of_reference(core, one, reference, 0))
    note = "The feed names no order for this trade, and no account's fill is part of it."
    return {"title": f"Match {match}", "steps": [], "note": note}


def _of_cross(stock: Stock, time_ns: int, text: str) -> Work[Json]:
    outcome = stock.auction.outcome
    found: Json = {"title": text, "steps": [_step(time_ns, text)], "note": ""}
    if outcome is None or not text.endswith(f"{outcome.shares}@{format_price(outcome.price)}"):
        return found | {"note": "The working is kept only for a stock's latest cross."}
    if len(outcome.buys) + len(outcome.sells) > auction.MAX_ORDERS:
        return found | {"note": f"It had over {auction.MAX_ORDERS:,} orders, too many to list."}
    lines = []
    for line in explain(outcome):
        lines.append(line)
        yield
    return found | {"working": "\n".join(lines)}


def of_reference(core: Core, one: Instrument, reference: int, at: int) -> Work[Json]:
    """Explains an order from the feed. `at` is its price on the ladder, if it was seen there."""
    steps = []
    note = "Rules are kept for accounts' orders only. This is what the feed and the book show."
    if entry := _resting(one, reference, at):
        order, why = entry.order, entry.order.priced_by
        shown = f"shown at {price(entry.shown)}" if entry.shown else "hidden"
        text = (
            f"rests: {order.firm}'s {spelled(order.type.name)} order to {order.side.name} "
            f"{order.open}, limit {price(order.limit) or 'none'}, ranked at {price(entry.ranked)}, "
            f"{shown}{f': {why.sentence}' if why else ''}"
        )
        steps.append({"time": "now", "text": text, "rule": _rule(why)})
    steps[:0] = yield from _on_feed(InstrumentFeed(core, one), reference)
    if not steps:
        note = "It has left the book, and no history of it is kept."
    return {"title": f"{one.listing.symbol} #{reference}", "steps": steps, "note": note}


def _resting(one: Instrument, reference: int, at: int) -> BookEntry | None:
    books = (one.buy.book, one.sell.book)
    # One that is shown a tick away from where it queues is at the best level.
    for level in (level for book in books for level in (book.at(at), book.best()) if level):
        for entry in (entry for part in front(level) for entry in part):
            if reference in (entry.reference, entry.order.reference):
                return entry
    return None


def _on_feed(feed: InstrumentFeed, reference: int) -> Work[list[Json]]:
    """Follows the order back through its replacements, and then forward through them."""
    found: dict[int, Notice] = {}
    count = feed.stream.flushed
    wanted, last = reference, count
    while wanted and len(found) < _MAX_REPLACEMENTS:
        if not (entry := (yield from feed.entry(wanted, last))):
            break
        number, notice = entry
        if found:
            found |= yield from feed.about(wanted, max(number, last - _STRIDE), last, MAX_STEPS)
        found[number], wanted, last = notice, notice.reference, number - 1
    first = max(found, default=max(count - MAX_SEARCHED, 0))
    for _ in range(MAX_SEARCHED // _STRIDE):
        last = min(first + _STRIDE, count)
        later = yield from feed.about(reference, first + 1, last, MAX_STEPS)
        found, first = found | later, last
        if later and (notice := later[max(later)]).new not in (0, reference):
            reference, first = notice.new, max(later)
    return [_out(found[number]) for number in sorted(found)][-MAX_STEPS:]


def _out(it: Notice) -> Json:
    lot = f"{it.shares}@{price(it.price)}" if it.price else f"{it.shares}"
    texts = {
        "added": f"added to the book: {'buy' if it.detail == 'B' else 'sell'} {lot}",
        "replaced": f"replaced or repriced: now {lot}, as #{it.new}",
        "executed": f"executed {lot}{it.detail and ' '}{it.detail} [match {it.match}]",
        "reduced": f"reduced by {lot}",
        "deleted": "cancelled: the feed gives no cause",
    }
    return _step(it.time_ns, texts[it.kind])
