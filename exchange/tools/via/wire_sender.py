"""Sends a scenario's orders through clients on sockets."""

from dataclasses import replace

from bellcross.clients import Unsupported, reports, to_wire
from bellcross.protocol.fix import tags
from bellcross.protocol.layout import Message

from ...config.model import AccountTerms
from ...config.values import Lot
from ...engine.events import SystemEvent
from ...engine.listeners import Reports
from ...engine.terms import State
from ...feeds.itto import contract_of
from ...scenario import statements as say
from ...scenario.engine_sender import EngineSender
from ...scenario.ledger import ROLES, Record
from ...scenario.order_sender import Status
from ...scenario.timeline import Timeline
from ...scenario.words import SIDE_WORDS
from .client_terms import options_terms_of, terms_of
from .fan_out import fan_out
from .fills import liquidity_of, lot_of
from .loopback import Loopback
from .session import ClientOrder, Session
from .wire_timeline import WireTimeline

MAX_SESSIONS = 100  # Each takes two of the process's files.


class WireSender(EngineSender):
    """An order sender with one client for each port, which logs in at its first order."""

    def __init__(
        self, exchange: Loopback, orders: WireTimeline, timeline: Timeline, protocol: str
    ) -> None:
        super().__init__(exchange.core.engine, orders, protocol, exchange.core.options)
        self._exchange = exchange
        self._order_timeline = orders
        self._timeline = timeline
        self._sessions: dict[tuple[str, str], Session] = {}  # By port and service.
        self._client_orders: dict[Record, ClientOrder] = {}

    def send_order(self, record: Record) -> None:
        order, session = record.terms, self._session(record)
        symbol, dialect = record.order.symbol, session.dialect
        series = self._exchange.core.options.series.get(symbol)
        if dialect.trades_options != (series is not None):
            dialect.refuse(f"an order for {'an options series' if series else 'a stock'}")
        if series:
            symbol = contract_of(series.listing).symbol
            terms = options_terms_of(order, dialect, session.port.market_maker)
        else:
            in_market_hours = self._engine.market.phase is SystemEvent.START_OF_MARKET_HOURS
            terms = terms_of(order, dialect, in_market_hours)
        known, side = self._register(record, session), SIDE_WORDS[order.side, order.marking]
        try:
            known.entered = dialect.enter(
                known.token, side, symbol, order.shares, order.limit, terms
            )
        except Unsupported:
            raise
        except ValueError as error:
            dialect.refuse(f"this order: {error}")
        session.send(known.entered)

    def cancel_unasked(self, record: Record, statement: say.Cancel) -> None:
        known = self._client_orders[record]
        if known.open:
            script = (
                f"cancel {known.session.account}:{known.token} leave={statement.leave}"
                f" reason={statement.reason.name}"
            )
            if error := self._exchange.run(self._exchange.play(script)):
                raise ValueError(error)

    # Like a client, these send nothing about an order that is known to be finished.

    def send_cancel(self, record: Record, leave: int) -> None:
        known = self._client_orders[record]
        if leave < known.open:
            total = leave and leave + known.consumed
            self._send_change(known, known.session.dialect.cancel(known.token, total))

    def send_replace(self, previous: Record, record: Record) -> None:
        old, order = self._client_orders[previous], record.terms
        new = self._register(record, old.session)
        if old.open:
            new.entered = old.session.dialect.replace(
                old.token, new.token, old.entered, order.shares + old.consumed, order.limit, None
            )
            old.session.send(new.entered)

    def send_modify(self, record: Record, statement: say.Modify) -> None:
        known, side = self._client_orders[record], SIDE_WORDS[statement.side, statement.marking]
        if known.open:
            total, raised = statement.shares + known.consumed, statement.shares > known.open
            self._send_change(known, known.session.dialect.modify(known.token, side, total, raised))

    def send_trade_now(self, record: Record) -> None:
        known = self._client_orders[record]
        if known.open:
            self._send_change(known, known.session.dialect.trade_now(known.token))

    async def read_reports(self) -> None:
        for session in self._sessions.values():
            for known, report in await session.read():
                text = f"{known.record.terms.id} receives {_describe(report)}"
                self._timeline.event(self._engine.now_ns, f"{text} over {session.dialect.name}")

    def status(self, id: str) -> Status:
        record = self._record(id)
        known, inside = self._client_orders[record], record.status()
        state, open_shares = known.state, known.open
        if state is State.NEW:  # A replacement, which waits only as long as the old order lives.
            waits = record.replaces is not None and self._client_orders[record.replaces].open
            state, open_shares = (State.LIVE, record.terms.shares) if waits else (State.REJECTED, 0)
        fills, service = known.fills, known.session.service
        venues = [fill.venue for fill in inside.fills] + [""] * len(fills)
        return replace(
            inside,
            state=state,
            open=open_shares,
            fills=tuple(lot_of(fill, service, venues[at]) for at, fill in enumerate(fills)),
            liquidity=ROLES[liquidity_of(fills[-1], service)] if fills else "none",
        )

    def check_reason_known(self, id: str) -> None:
        known = self._client_orders[self._record(id)]
        if known.rejection and known.record.reason is None:
            why = f"the port rejected {id} before any rule saw it, as {known.rejection.reason}"
            known.session.dialect.refuse(f"a rule's reason: {why}")

    def _send_change(self, known: ClientOrder, request: Message) -> None:
        # In FIX and OTTO a request may have a name of its own, which the order then takes.
        fix_name = getattr(request, "tags", {}).get(tags.CL_ORD_ID)
        if token := fix_name or getattr(request, "cl_ord_id", ""):
            self._order_timeline.sent[known.session.port.number, token] = known.record
        known.session.send(request)

    def _register(self, record: Record, session: Session) -> ClientOrder:
        token = session.dialect.new_token()
        self._order_timeline.sent[session.port.number, token] = record
        known = self._client_orders[record] = session.orders[token] = ClientOrder(
            record, session, token
        )
        return known

    def _session(self, record: Record) -> Session:
        port = self._ports[record.terms.port][0]
        service = port.protocol or self._protocol
        if self._exchange.core.ended:
            raise Unsupported(f"{service} cannot express an order after its session has ended")
        if service == "fix" and self.market_of(record.order.symbol) is not self._engine:
            service = "options_fix"
        if (port.name, service) not in self._sessions:
            if len(self._sessions) == MAX_SESSIONS:
                raise ValueError(f"at most {MAX_SESSIONS} ports can send orders through sockets")
            # With six characters, it equals no firm that a scenario can name.
            account = f"P{len(self._sessions):05}"
            firm = port.firm or f"P{list(self._ports).index(port.name):05}"
            self._exchange.accounts[account] = AccountTerms("", firm, None, False, {**port.words})
            session = self._sessions[port.name, service] = Session(self._exchange, service, account)
            ports, number = self._engine.market.ports, session.port.number
            ports[number] = fan_out(Reports, ports[number], self._order_timeline)
        return self._sessions[port.name, service]


def _describe(report: reports.Report) -> str:
    kind = type(report).__name__
    match report:
        case reports.Executed():
            return f"{kind} {Lot(report.shares, to_wire(report.price))} ({report.liquidity_flag})"
        case reports.Canceled():
            return f"{kind} {report.shares} ({report.code}: {report.reason})"
        case reports.Rejected():
            return f"{kind} ({report.code}: {report.reason})"
    return kind
