"""Turns the tape into the words of a scenario's timeline, by telling it to the same stories."""

from collections.abc import Iterable

from exchange.audit import tape
from exchange.audit.history import SCRIPT, Entry, Event, History, execution
from exchange.audit.tape import Tape
from exchange.common.work import Work
from exchange.config.values import Lot, spelled
from exchange.engine.engine import Engine
from exchange.engine.equities.crosses.outcome import Outcome
from exchange.engine.listing import Listing
from exchange.engine.order import Order, Piece
from exchange.engine.port import Port, PortKind
from exchange.engine.prices import format_price
from exchange.engine.side import BUY
from exchange.engine.terms import PLAIN, Cross, Liquidity, Marking, State
from exchange.scenario.cross_story import explain
from exchange.scenario.desk import Status
from exchange.scenario.ledger import ROLES, Record
from exchange.scenario.market_story import MarketStory
from exchange.scenario.options_story import OptionsStory
from exchange.scenario.order_story import OrderStory
from exchange.scenario.statements import Enter
from exchange.scenario.timeline import Timeline
from exchange.scenario.words import SIDE_WORDS

_MAX_KEPT = 256  # Retellings.
_LONG_HISTORY = 8  # Events. The retelling of fewer is not worth keeping.
_PORT = Port(PortKind.MANAGED, "")
_VERBS = {
    tape.REJECTED: "rejected",
    tape.CANCELLED: "cancelled",
    tape.REPLACED: "replaced",
    tape.REPRICED: "repriced",
    tape.CANCEL_PENDING: "cancel pending",
    tape.CHANGE_REFUSED: "change refused",
    tape.NOTED: "",
}
_ENDS = {tape.REJECTED: State.REJECTED, tape.EXECUTED: State.FILLED}


def side_word(entry: Entry) -> str:
    return SIDE_WORDS[entry.side, entry.marking]


class _Lines(Timeline):
    def __init__(self) -> None:
        self.lines: list[str] = []

    def event(self, now_ns: int, text: str) -> None:
        self.lines.append(text)


class _ToTape(Timeline):
    def __init__(self, to: Tape) -> None:
        self._tape = to

    def event(self, now_ns: int, text: str) -> None:
        self._tape.note(now_ns, tape.ANNOUNCEMENT, text)


class Announcer(MarketStory):
    """Puts the market's rarer announcements on the tape. A cross is explained only on request."""

    def __init__(self, to: Tape) -> None:
        super().__init__(_ToTape(to))
        self.options = OptionsStory(_ToTape(to))
        self._tape = to

    def crossed(
        self, now_ns: int, listing: Listing, cross: Cross, shares: int, price: int, match: int
    ) -> None:
        traded = Lot(shares, price) if shares else "nothing trades"
        text = f"{listing.symbol} {cross.name.title()} Cross: {traded}"
        self._tape.note(now_ns, tape.CROSS, text, match)


class Retelling:
    """One order, rebuilt event by event."""

    def __init__(self, history: History, first: int) -> None:
        self.entry = entry = history.entry(first)
        self._history = history
        self._told = _Lines()
        self._story = OrderStory(self._told)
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
        """The order as a scenario would enter it, apart from its attributes."""
        entry = self.entry
        size = f"{entry.event.shares}{f'@{format_price(entry.limit)}' if entry.limit else ''}"
        kind, lifetime = spelled(entry.type.name), spelled(entry.time_in_force.name)
        remark = f"{entry.symbol} over {entry.holder.protocol}"
        if entry.event.match:
            remark += f", for {self._history.entry(entry.event.match).id}"
        return f"order {entry.id} {side_word(entry)} {size} {kind} tif={lifetime}  # {remark}"

    def tell(self, event: Event) -> str:
        order, story, now_ns, kind = self._order, self._story, event.time_ns, event.kind
        reason = self._history.reason(event)
        order.open, order.shown = event.open, event.shown
        order.waits_for = Cross(event.waits_for or Cross.NONE)
        if order.state in (State.NEW, State.LIVE):
            order.state = State.LIVE if order.open else _ENDS.get(kind, State.CANCELLED)
        if kind not in (tape.EXECUTED, tape.ROUTED):
            order.ranked = event.price
        if kind == tape.ACCEPTED:
            order.priced_by = reason
            story.accepted(now_ns, order, None)
        elif kind == tape.EXECUTED:
            return self._filled(event)
        elif kind == tape.ROUTED:
            story.routed(now_ns, order, event.shares, event.price, event.text)
        elif kind == tape.MODIFIED:
            order.marking = Marking(event.shares)
            story.modified(now_ns, order)
        elif kind == tape.REPLENISHED:
            story.replenished(now_ns, order, Piece(order, event.shares, 0, 0, 0, 0))
        else:
            assert reason is not None
            story.ruled(now_ns, order, reason, _VERBS[kind], event.shares * (kind != tape.REJECTED))
        return self._told.lines.pop()

    def _filled(self, event: Event) -> str:
        liquidity = Liquidity(event.code)
        lot = Lot(event.shares, event.price, execution(event).venue)
        self._story.filled(event.time_ns, self._order, lot, liquidity)
        if ROLES[liquidity] == "cross":  # The story leaves these to the cross's own table.
            verb = "buys" if self.entry.side is BUY else "sells"
            left = f"{event.open} left" if event.open else "filled"
            self._told.lines.append(f"{self.entry.id} {verb} {lot} (cross), {left}")
        broken = ", since broken" if event.match in self._history.broken else ""
        return f"{self._told.lines.pop()} [match {event.match}{broken}]"


def retold(history: History, events: list[Event]) -> Work[tuple[Retelling, list[str]]]:
    retelling, lines = Retelling(history, events[0].first), []
    for event in events:
        lines.append(retelling.tell(event))
        yield
    return retelling, lines


def retelling_to(history: History, last: Event) -> Work[Retelling]:
    """The order as of `last`, or later. A long history is kept, so only new events are read."""
    kept = history.retellings
    # It is taken out meanwhile, so that two readers never both tell it an event.
    told, retelling = kept.pop(last.first) if last.first in kept else (0, None)
    retelling = retelling or Retelling(history, last.first)
    events = yield from history.events(last, told)
    for event in events:
        retelling.tell(event)
        yield
    if told or len(events) >= _LONG_HISTORY:
        kept[last.first] = max(told, last.number), retelling
        if len(kept) > _MAX_KEPT:
            del kept[next(iter(kept))]
    return retelling


def timeline(history: History, engine: Engine, limit: int, first: int = 1) -> Work[list[str]]:
    """The latest `limit` events at this call, of those from record `first` on."""
    # The engine keeps the working of each stock's latest cross only.
    outcomes = {symbol: stock.auction.outcome for symbol, stock in engine.stocks.items()}
    first = max(first, history.tape.stream.written - limit + 1)
    return _timeline(history.snapshot(), outcomes, history.back(first=first))


def _timeline(
    history: History, outcomes: dict[str, Outcome | None], newest_first: Iterable[Event | None]
) -> Work[list[str]]:
    events, lines, latest = list[Event](), list[str](), dict[str, int]()
    for event in filter(None, newest_first):
        events.append(event)
        if event.kind == tape.CROSS:
            latest.setdefault(event.text.split()[0], event.number)
        yield
    out = Timeline(lines.append)
    for event in reversed(events):
        if event.first:
            retelling = Retelling(history, event.first)
            if event.number == event.first and retelling.entry.holder.protocol != SCRIPT:
                out.statement(event.time_ns, retelling.statement())
            out.event(event.time_ns, retelling.tell(event))
        elif event.kind == tape.STATEMENT:
            out.statement(event.time_ns, event.text)
        else:
            out.event(event.time_ns, event.text)
        if event.kind == tape.CROSS and latest[symbol := event.text.split()[0]] == event.number:
            outcome = outcomes[symbol]
            for line in explain(outcome) if outcome else ():
                out.event(event.time_ns, f"  {line}")
                yield
        yield
    return lines
