"""Turns the event log into the words of a scenario's timeline."""

from collections.abc import Iterable
from heapq import merge

from ..common.work import Work
from ..config.values import Lot, spelled
from ..engine.engine import Engine
from ..engine.equities.crosses.outcome import Outcome
from ..engine.listing import Listing
from ..engine.order import BookEntry, Order
from ..engine.port import Port, PortKind
from ..engine.prices import format_price
from ..engine.terms import PLAIN, Cross, Liquidity, Marking, State
from ..gateway.message_log import HAS_LINE, MessageLog
from ..scenario.cross_explanation import explain
from ..scenario.ledger import Record
from ..scenario.market_timeline import MarketTimeline
from ..scenario.options_timeline import OptionsTimeline
from ..scenario.order_sender import Status
from ..scenario.order_timeline import OrderTimeline
from ..scenario.statements import Enter
from ..scenario.timeline import Timeline
from ..scenario.words import SIDE_WORDS
from . import event_log, notices
from .event_log import OrderEventLog
from .history import SCRIPT, Entry, Event, History, execution
from .notices import Notice
from .paging import Paging

_MAX_KEPT = 256  # Rebuilt orders.
_LONG_HISTORY = 8  # Events. An order with fewer is not worth keeping.
_PORT = Port(PortKind.MANAGED, "")
_VERBS = {
    event_log.REJECTED: "rejected",
    event_log.CANCELLED: "cancelled",
    event_log.REPLACED: "replaced",
    event_log.REPRICED: "repriced",
    event_log.CANCEL_PENDING: "cancel pending",
    event_log.CHANGE_REFUSED: "change refused",
    event_log.NOTED: "",
}
_ENDS = {event_log.REJECTED: State.REJECTED, event_log.EXECUTED: State.FILLED}


def side_word(entry: Entry) -> str:
    return SIDE_WORDS[entry.side, entry.marking]


class _Lines(Timeline):
    def __init__(self) -> None:
        self.lines: list[str] = []

    def event(self, now_ns: int, text: str) -> None:
        self.lines.append(text)


class _ToEventLog(Timeline):
    def __init__(self, to: OrderEventLog) -> None:
        self._event_log = to

    def event(self, now_ns: int, text: str) -> None:
        self._event_log.note(now_ns, event_log.ANNOUNCEMENT, text)


class Announcer(MarketTimeline):
    """Logs the market's rarer announcements. A cross is explained only on request."""

    def __init__(self, to: OrderEventLog) -> None:
        super().__init__(_ToEventLog(to))
        self.options = OptionsTimeline(_ToEventLog(to))
        self._event_log = to

    def crossed(
        self, now_ns: int, listing: Listing, cross: Cross, shares: int, price: int, match: int
    ) -> None:
        traded = Lot(shares, price) if shares else "nothing trades"
        text = f"{listing.symbol} {cross.name.title()} Cross: {traded}"
        self._event_log.note(now_ns, event_log.CROSS, text, match)


class RebuiltOrder:
    """One order, rebuilt event by event."""

    def __init__(self, history: History, first: int) -> None:
        self.entry = entry = history.entry(first)
        self._history = history
        self._out = _Lines()
        self._timeline = OrderTimeline(self._out)
        self._timeline.series = (entry.symbol,)  # As for a series, write a cross's fills too.
        shares = entry.event.shares
        self._order = Order(_PORT, entry.symbol, entry.side, shares, entry.limit, entry.type)
        terms = Enter(
            entry.id, entry.side, entry.marking, shares, entry.limit, entry.type,
            entry.time_in_force, PLAIN, "", "",
        )  # fmt: skip
        self._record = Record(terms, self._order)

    def status(self) -> Status:
        return self._record.status()

    def statement(self) -> str:
        """Returns the order as a scenario would enter it, apart from its attributes."""
        entry = self.entry
        size = f"{entry.event.shares}{f'@{format_price(entry.limit)}' if entry.limit else ''}"
        kind, lifetime = spelled(entry.type.name), spelled(entry.time_in_force.name)
        remark = f"{entry.symbol} over {entry.holder.protocol}"
        if entry.event.match:
            remark += f", for {self._history.entry(entry.event.match).id}"
        return f"order {entry.id} {side_word(entry)} {size} {kind} tif={lifetime}  # {remark}"

    def apply(self, event: Event) -> str:
        """Applies the order's next event, and returns its line of the timeline."""
        order, timeline, now_ns, kind = self._order, self._timeline, event.time_ns, event.kind
        reason = self._history.reason(event)
        order.open, order.shown = event.open, event.shown
        order.waits_for = Cross(event.waits_for or Cross.NONE)
        if order.state in (State.NEW, State.LIVE):
            order.state = State.LIVE if order.open else _ENDS.get(kind, State.CANCELLED)
        if kind not in (event_log.EXECUTED, event_log.ROUTED):
            order.ranked = event.price
        if kind == event_log.ACCEPTED:
            order.priced_by = reason
            timeline.accepted(now_ns, order, None)
        elif kind == event_log.EXECUTED:
            return self._filled(event)
        elif kind == event_log.ROUTED:
            timeline.routed(now_ns, order, event.shares, event.price, event.text)
        elif kind == event_log.MODIFIED:
            order.marking = Marking(event.shares)
            timeline.modified(now_ns, order)
        elif kind == event_log.REPLENISHED:
            timeline.replenished(now_ns, order, BookEntry(order, event.shares, 0, 0, 0, 0))
        else:
            assert reason is not None
            timeline.ruled(
                now_ns, order, reason, _VERBS[kind], event.shares * (kind != event_log.REJECTED)
            )
        return self._out.lines.pop()

    def _filled(self, event: Event) -> str:
        liquidity = Liquidity(event.code)
        lot = Lot(event.shares, event.price, execution(event).venue)
        self._timeline.filled(event.time_ns, self._order, lot, liquidity)
        broken = ", since broken" if event.match in self._history.broken else ""
        return f"{self._out.lines.pop()} [match {event.match}{broken}]"


def rebuild(history: History, events: list[Event]) -> Work[tuple[RebuiltOrder, list[str]]]:
    """Rebuilds an order from its events. Returns it, and a line for each event."""
    rebuilt, lines = RebuiltOrder(history, events[0].first), []
    for event in events:
        lines.append(rebuilt.apply(event))
        yield
    return rebuilt, lines


class OrderCache:
    """Keeps rebuilt orders that have long histories, so that only their new events are read."""

    def __init__(self, history: History) -> None:
        self._history = history
        # By an order's first record, with the number of the last one applied.
        self._kept: dict[int, tuple[int, RebuiltOrder]] = {}

    def latest(self, entry: Entry) -> Work[RebuiltOrder]:
        """Returns the order as of its latest event."""
        kept, last = self._kept, self._history.latest(entry.event.number)
        # It is taken out meanwhile, so that two readers never both apply an event to it.
        applied, order = kept.pop(last.first) if last.first in kept else (0, None)
        order = order or RebuiltOrder(self._history, last.first)
        events = yield from self._history.events(last, applied)
        for event in events:
            order.apply(event)
            yield
        if applied or len(events) >= _LONG_HISTORY:
            kept[last.first] = max(applied, last.number), order
            if len(kept) > _MAX_KEPT:
                del kept[next(iter(kept))]
        return order


def latest_lines(history: History, engine: Engine, limit: int, first: int = 1) -> Work[list[str]]:
    """Returns the timeline of the latest `limit` events at this call, from record `first` on."""
    first = max(first, history.event_log.stream.written - limit + 1)
    return _lines(history.snapshot(), _outcomes(engine), history.back(first=first))


def timeline_page(
    history: History, engine: Engine, log: MessageLog, limit: int, paging: Paging
) -> Work[tuple[list[str], int]]:
    """Returns the lines of `limit` events and notices, and how many of those there were.

    A position is the number of the oldest event given, and of the oldest notice.
    """
    outcomes, history = _outcomes(engine), history.snapshot()
    newest = history.event_log.stream.written
    event_end, notice_end = ends = newest + 1, log.notices.written + 1
    if paging.before is not None:
        event_end, notice_end = map(min, ends, paging.before)
    events = history.back(first=max(1, event_end - limit), last=event_end - 1)
    remarks = notices.back(log, 1, notice_end - 1)
    found: list[Event | Notice] = []
    both: list[Iterable[Event | Notice]] = [filter(None, events), filter(None, remarks)]
    for one in merge(*both, key=_order, reverse=True):
        if len(found) == limit:
            break
        if isinstance(one, Event):
            event_end = one.number
        else:
            notice_end = one.number
        if isinstance(one, Event) or one.marks & HAS_LINE:
            found.append(one)
        yield
    paging.reached = event_end, notice_end
    crosses = [one for one in found if isinstance(one, Event) and one.kind == event_log.CROSS]
    for later in history.back(b" Cross: ", crosses[0].number + 1, newest) if crosses else ():
        if later and later.kind == event_log.CROSS:
            outcomes[later.text.split()[0]] = None
        yield
    return (yield from _lines(history, outcomes, found)), len(found)


def _order(one: Event | Notice) -> tuple[int, int]:
    return (one.number, 0) if isinstance(one, Event) else (one.events_before, one.number)


def _outcomes(engine: Engine) -> dict[str, Outcome | None]:
    """The engine keeps the working of each stock's latest cross only."""
    return {symbol: stock.auction.outcome for symbol, stock in engine.stocks.items()}


def _lines(
    history: History,
    outcomes: dict[str, Outcome | None],
    newest_first: Iterable[Event | Notice | None],
) -> Work[list[str]]:
    events, lines, latest = list[Event | Notice](), list[str](), dict[str, int]()
    for event in filter(None, newest_first):
        events.append(event)
        if isinstance(event, Event) and event.kind == event_log.CROSS:
            latest.setdefault(event.text.split()[0], event.number)
        yield
    out = Timeline(lines.append)
    for event in reversed(events):
        if isinstance(event, Notice):
            out.event(event.time_ns, event.line())
            yield
            continue
        if event.first:
            rebuilt = RebuiltOrder(history, event.first)
            if event.number == event.first and rebuilt.entry.holder.protocol != SCRIPT:
                out.statement(event.time_ns, rebuilt.statement())
            out.event(event.time_ns, rebuilt.apply(event))
        elif event.kind == event_log.STATEMENT:
            out.statement(event.time_ns, event.text)
        else:
            out.event(event.time_ns, event.text)
        if (
            event.kind == event_log.CROSS
            and latest[symbol := event.text.split()[0]] == event.number
        ):
            outcome = outcomes[symbol]
            for line in explain(outcome) if outcome else ():
                out.event(event.time_ns, f"  {line}")
                yield
        yield
    return lines
