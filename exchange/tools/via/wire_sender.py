"""A desk whose ports are clients on sockets."""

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
from .fills import liquidity_of, lot_of
from .loopback import Loopback
from .overheard import Overheard
from .session import Heard, Session
from .tee import tee
from .wording import options_terms_of, terms_of

MAX_SESSIONS = 100  # Each takes two of the process's files.


class WireSender(EngineSender):
    """A port logs in with its first order."""

    def __init__(
        self, exchange: Loopback, overheard: Overheard, timeline: Timeline, protocol: str
    ) -> None:
        super().__init__(exchange.core.engine, overheard, protocol, exchange.core.options)
        self._exchange = exchange
        self._overheard = overheard
        self._timeline = timeline
        self._sessions: dict[tuple[str, str], Session] = {}  # By port and service.
        self._heard: dict[Record, Heard] = {}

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
        heard, side = self._name(record, session), SIDE_WORDS[order.side, order.marking]
        try:
            heard.entered = dialect.enter(
                heard.token, side, symbol, order.shares, order.limit, terms
            )
        except Unsupported:
            raise
        except ValueError as error:
            dialect.refuse(f"this order: {error}")
        session.send(heard.entered)

    # Like a client, these send nothing about an order that is known to be finished.

    def send_cancel(self, record: Record, leave: int) -> None:
        heard = self._heard[record]
        if leave < heard.open:
            total = leave and leave + heard.spent
            self._change(heard, heard.session.dialect.cancel(heard.token, total))

    def send_replace(self, previous: Record, record: Record) -> None:
        old, order = self._heard[previous], record.terms
        new = self._name(record, old.session)
        if old.open:
            new.entered = old.session.dialect.replace(
                old.token, new.token, old.entered, order.shares + old.spent, order.limit, None
            )
            old.session.send(new.entered)

    def send_modify(self, record: Record, statement: say.Modify) -> None:
        heard, side = self._heard[record], SIDE_WORDS[statement.side, statement.marking]
        if heard.open:
            total, raised = statement.shares + heard.spent, statement.shares > heard.open
            self._change(heard, heard.session.dialect.modify(heard.token, side, total, raised))

    def send_trade_now(self, record: Record) -> None:
        heard = self._heard[record]
        if heard.open:
            self._change(heard, heard.session.dialect.trade_now(heard.token))

    async def read_reports(self) -> None:
        for session in self._sessions.values():
            for heard, report in await session.read():
                text = f"{heard.record.terms.id} receives {_in_words(report)}"
                self._timeline.event(self._engine.now_ns, f"{text} over {session.dialect.name}")

    def status(self, id: str) -> Status:
        record = self._record(id)
        heard, inside = self._heard[record], record.status()
        state, open_shares = heard.state, heard.open
        if state is State.NEW:  # A replacement, which waits only as long as the old order lives.
            waits = record.replaces is not None and self._heard[record.replaces].open
            state, open_shares = (State.LIVE, record.terms.shares) if waits else (State.REJECTED, 0)
        fills, service = heard.fills, heard.session.service
        venues = [fill.venue for fill in inside.fills] + [""] * len(fills)
        return replace(
            inside,
            state=state,
            open=open_shares,
            fills=tuple(lot_of(fill, service, venues[at]) for at, fill in enumerate(fills)),
            liquidity=ROLES[liquidity_of(fills[-1], service)] if fills else "none",
        )

    def check_reason_known(self, id: str) -> None:
        heard = self._heard[self._record(id)]
        if heard.rejection and heard.record.reason is None:
            why = f"the port rejected {id} before any rule saw it, as {heard.rejection.reason}"
            heard.session.dialect.refuse(f"a rule's reason: {why}")

    def _change(self, heard: Heard, request: Message) -> None:
        # In FIX and OTTO a request may have a name of its own, which the order then takes.
        fix_name = getattr(request, "tags", {}).get(tags.CL_ORD_ID)
        if token := fix_name or getattr(request, "cl_ord_id", ""):
            self._overheard.sent[heard.session.port.number, token] = heard.record
        heard.session.send(request)

    def _name(self, record: Record, session: Session) -> Heard:
        token = session.dialect.new_token()
        self._overheard.sent[session.port.number, token] = record
        heard = self._heard[record] = session.orders[token] = Heard(record, session, token)
        return heard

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
            ports[number] = tee(Reports, ports[number], self._overheard)
        return self._sessions[port.name, service]


def _in_words(report: reports.Report) -> str:
    kind = type(report).__name__
    match report:
        case reports.Executed():
            return f"{kind} {Lot(report.shares, to_wire(report.price))} ({report.liquidity_flag})"
        case reports.Canceled():
            return f"{kind} {report.shares} ({report.code}: {report.reason})"
        case reports.Rejected():
            return f"{kind} ({report.code}: {report.reason})"
    return kind
