"""One port's client. It sends without waiting for an answer, since some requests get none."""

from dataclasses import dataclass, field

from bellcross.clients import reports
from bellcross.clients.protocols import DIALECTS, new_link
from bellcross.clients.transport.fix_link import FixLink
from bellcross.clients.transport.requests import Link
from bellcross.protocol.errors import ProtocolError
from bellcross.protocol.layout import Message

from ...engine.terms import State
from ...scenario.ledger import Record
from .loopback import IDLE_S, Loopback


@dataclass
class ClientOrder:
    """One order of the scenario, as the client's reports describe it."""

    record: Record
    session: "Session"
    token: str = ""
    entered: Message | None = None  # What a replace must repeat.
    state: State = State.NEW
    open: int = 0
    consumed: int = 0  # Executed or self-matched over its replacements, as wire sizes count.
    fills: list[reports.Executed] = field(default_factory=list)
    rejection: reports.Rejected | None = None

    def apply(self, report: reports.Report) -> None:
        match report:
            case reports.Rejected():
                self.state, self.rejection = State.REJECTED, report
                return
            case reports.Accepted():
                self.open = report.shares if report.live else 0
            case reports.Replaced():
                self.token, self.open = report.token, report.open if report.live else 0
            case reports.Modified():
                self.open = report.open
            case reports.Executed():
                self.fills.append(report)
                self.open -= report.shares
                self.consumed += report.shares
            case reports.Canceled():
                self.open -= report.shares
                self.consumed += report.shares if report.code == "Q" else 0
            case _:
                return
        ended = State.FILLED if isinstance(report, reports.Executed) else State.CANCELLED
        self.state = State.LIVE if self.open else ended


class Session:
    def __init__(self, exchange: Loopback, service: str, account: str) -> None:
        self.service = service
        self.account = account
        self.dialect = DIALECTS[service](account)
        self.orders: dict[str, ClientOrder] = {}  # By token.
        self._exchange = exchange
        self._link = exchange.run(self._log_in(account))
        self._stream = exchange.core.accounts[service, account].stream
        self.port = exchange.core.accounts[service, account].account.port
        # FIX's Logon is in the stream, and a link does not pass it on.
        self._logon_messages = int(isinstance(self._link, FixLink))
        exchange.run(self.read())  # OTTO begins with its directory of series.

    async def _log_in(self, account: str) -> Link:
        address = await self._exchange.address(self.service)
        link = new_link(self.dialect, address, account, "", IDLE_S, 0)
        self._exchange.closing(link.close)
        await link.open(1)
        return link

    def send(self, message: Message) -> None:
        try:
            data = message.LAYOUT.encode(message)
        except ProtocolError as error:
            self.dialect.refuse(f"this request: {str(error).partition(': ')[2]}")
        self._exchange.run(self._exchange.deliver(self._link.send, data))

    async def read(self) -> list[tuple[ClientOrder, reports.Report]]:
        """Reads all that the exchange has sent, and returns the reports that concern an order."""
        received = []
        while self._link.next_sequence + self._logon_messages <= self._stream.count:
            if not (messages := await self._link.read()):
                break
            for report in map(self.dialect.report, messages):
                if known := self._order_of(report):
                    known.apply(report)
                    received.append((known, report))
        return received

    def _order_of(self, report: reports.Report) -> ClientOrder | None:
        if isinstance(report, reports.Replaced):
            # FIX and OTTO rename an order to reduce it, and FLITE for Trade Now.
            old = self.orders[report.previous_token]
            new = self.orders.setdefault(report.token, old)
            old.state, old.open, new.consumed = State.CANCELLED, 0, old.consumed
        return self.orders.get(report.token)
