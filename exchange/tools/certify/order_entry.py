"""The exchange's side of the order entry checklist: asks for each request, and judges it."""

from collections import deque
from collections.abc import Awaitable, Callable
from decimal import Decimal
from typing import TypeVar

from bellcross.clients import reports
from bellcross.clients.protocols import DIALECTS
from bellcross.protocol import ouch50
from bellcross.protocol.appendage import Tag
from bellcross.protocol.fix.fields import Fields
from bellcross.protocol.layout import Message

from ...gateway.registry import OrderProtocol
from .examiner import Examiner, Failed
from .market import ACCOUNT, Market
from .requests import Request, dollars, read_request
from .session_steps import TcpCounterparty
from .tap import Connection

LOW_BID = Decimal("9.50")  # Of orders that must never trade.
_FOLLOW_UPS = {
    "open": "still open in this step's orders",
    "position": "that this step's orders have bought, and that you still hold",
}
_AWAITED = {"executed": "execution", "canceled": "cancel", "broken": "trade break"}

_Report = TypeVar("_Report", bound=reports.Report)


class OrderEntry(TcpCounterparty):
    def __init__(self, examiner: Examiner, market: Market, protocol: OrderProtocol) -> None:
        super().__init__(examiner, market, protocol.name, protocol.comp_id)
        self.protocol = protocol
        self._dialect = DIALECTS[protocol.name](ACCOUNT)
        self._unasked: deque[Request] = deque()
        self._sent: dict[str, tuple[Request, Connection]] = {}  # By token, all day.
        self._orders: dict[str, Request] = {}  # This step's, by the names that we gave them.
        self._reports: list[reports.Report] = []  # This step's.
        self._latest_numbers: dict[str, int] = {}  # UserRefNums, by UserRefIdx.
        self._mute_at_request = False
        self.session.on_request = self._on_request
        self.session.on_report = self._on_report

    def _on_report(self, data: bytes) -> None:
        report = self._dialect.report(data)
        if isinstance(raw := report.raw, ouch50.Outbound):
            # The bundled client leaves a report with a UserRefIdx unread.
            options = getattr(raw, "options", None) or {}
            if channel := options.pop(Tag.USER_REF_IDX, 0):
                report = self._dialect.report(ouch50.outbound.encode(raw))
                report.token = f"{channel}.{report.token}"
        self._reports.append(report)

    def _on_request(self, connection: Connection, message: Message | Fields) -> None:
        request = read_request(message)
        if request is None:
            return
        if request.token in self._sent:
            first, first_on = self._sent[request.token]
            # A request may be sent again after a lost connection, since the exchange ignores it.
            if request != first or connection is first_on:
                self.examiner.fail(f"the token {request.token!a} was used again, for {request}")
            return
        if request.token and self.protocol.name == "ouch50":
            self._check_rises(request.token)
        if request.token:
            self._sent[request.token] = request, connection
        connection.muted |= self._mute_at_request
        self._mute_at_request = False
        self._unasked.append(request)

    def _check_rises(self, token: str) -> None:
        """OUCH 5.0 takes a UserRefNum that does not rise for a repeat, and ignores the request."""
        channel, _, number = token.rpartition(".")
        if int(number) < (latest := self._latest_numbers.get(channel, 0)):
            self.examiner.fail(f"UserRefNum {number} comes after {latest}: it must rise")
        self._latest_numbers[channel] = max(latest, int(number))

    def end_step(self) -> None:
        super().end_step()
        if self._unasked:
            self.examiner.fail(f"the client sent {self._described(self._unasked[0])}, unasked")
        self._unasked.clear()
        self._orders.clear()
        self._reports.clear()
        self._mute_at_request = False

    def _described(self, request: Request) -> str:
        for name, order in self._orders.items():
            if request._replace(token=order.token) == order:
                return f"{request}, which repeats order {name} under a new token"
        return str(request)

    async def _next_request(self, kind: str, wanted: str) -> Request:
        await self.examiner.until(lambda: self._unasked, wanted)
        request = self._unasked.popleft()
        if request.kind != kind:
            raise Failed(f"expected {wanted}, but the client sent {self._described(request)}")
        return request

    def reports_of(self, kind: type[_Report], token: str) -> list[_Report]:
        return [one for one in self._reports if isinstance(one, kind) and one.token == token]

    async def report(self, kind: type[_Report], token: str) -> _Report:
        """Waits for the exchange's report on a token. Any refusal instead fails the step."""

        def found() -> list[_Report]:
            for one in self._reports:
                if isinstance(one, reports.CancelRejected):
                    raise Failed(f"the exchange would not change {one.token!a}: {one.reason}")
                if (
                    isinstance(one, reports.Rejected)
                    and one.token == token
                    and type(one) is not kind
                ):
                    raise Failed(f"the exchange rejected {token!a}: {one.reason}")
            return self.reports_of(kind, token)

        what = f"the exchange's {kind.__name__} for {token!a}"
        return (await self.examiner.until(found, what))[0]

    async def ask_order(
        self, name: str, shares: int, price: Decimal, side: str = "buy", cross: bool = False
    ) -> str:
        """Asks for an order, and returns its token once it is on the wire."""
        symbol, lasts = self.market.symbol, "for the Opening Cross only" if cross else "for the day"
        self.examiner.ask(
            "enter",
            f"Enter order {name}: {side} {shares} {symbol} at {price}, {lasts}.",
            order=name, side=side, symbol=symbol, shares=shares, price=str(price),
            tif="opening" if cross else "day",
        )  # fmt: skip
        request = await self._expect(Request("enter", "", "", side, shares, price))
        self._orders[name] = request
        return request.token

    async def _expect(self, wanted: Request, why: str = "") -> Request:
        request = await self._next_request("enter", "the follow-up order" if why else str(wanted))
        if request._replace(token="") != wanted:
            raise Failed(f"expected {wanted}{why}, but the client sent {self._described(request)}")
        return request

    async def accepted(self, token: str) -> str:
        report = await self.report(reports.Accepted, token)
        if report.symbol != self.market.symbol:
            raise Failed(f"the order is for {report.symbol!a}, not {self.market.symbol}")
        return token

    async def enter(self, name: str, shares: int, price: Decimal, side: str = "buy") -> str:
        token = await self.accepted(await self.ask_order(name, shares, price, side))
        self.check_rests(token)
        return token

    def check_rests(self, token: str) -> None:
        (accepted,) = self.reports_of(reports.Accepted, token)
        if not accepted.live or self.reports_of(reports.Canceled, token):
            raise Failed("the order was cancelled on arrival: is its time in force IOC?")

    async def fill(self, token: str, shares: int, price: Decimal) -> reports.Executed:
        before = len(self.reports_of(reports.Executed, token))
        self.market.hit(shares, price)
        fills = await self.examiner.until(
            lambda: self.reports_of(reports.Executed, token)[before:], f"a fill of {token!a}"
        )
        return fills[0]

    async def change(self, kind: str, name: str, text: str, **details: object) -> Request:
        """Asks for a cancel or a replace of the named order, and returns it."""
        self.examiner.ask(kind, text, order=name, **details)
        request = await self._next_request(kind, f"a {kind} of order {name}")
        if request.target != (token := self._orders[name].token):
            raise Failed(f"order {name} is {token!a}, but the client sent {request}")
        return request

    def ask_to_await(self, report: str, count: int = 1) -> None:
        text = f"Wait until this step has brought {count} {_AWAITED[report]}{'s' * (count > 1)}."
        self.examiner.ask("await", text, report=report, count=count)

    async def follow_up(self, size: str, shares: int, paid: Decimal | None = None) -> None:
        """Asks for an order whose terms the client can know only from the exchange's reports."""
        symbol, meaning = self.market.symbol, f"the {self.market.unit} {_FOLLOW_UPS[size]}"
        at = "the price of your latest execution" if paid else LOW_BID
        self.examiner.ask(
            "follow-up",
            f"Enter a day order to buy {symbol} at {at}, for exactly {meaning}.",
            side="buy", symbol=symbol, shares=size, price="last" if paid else str(LOW_BID),
            tif="day",
        )  # fmt: skip
        wanted = Request("enter", "", "", "buy", shares, paid or LOW_BID)
        await self.accepted((await self._expect(wanted, f" ({meaning})")).token)
        self.examiner.notes.append(f"the follow-up was right: {shares} at {dollars(wanted.price)}")

    async def lose_messages(self) -> Callable[[], Awaitable[None]]:
        """Loses an order's acceptance, and the second fill of another."""
        self.market.open()
        price, (seen, unseen) = self.market.next_price(), self.two_fills()
        token = await self.enter("A", 1000, price)
        await self.fill(token, seen, price)
        self.ask_to_await("executed")
        self._mute_at_request = True
        await self.enter("B", 300, LOW_BID)
        await self.fill(token, unseen, price)

        async def check() -> None:
            self.ask_to_await("executed", 2)
            await self.follow_up("open", 1300 - seen - unseen)

        return check

    def two_fills(self) -> tuple[int, int]:
        """Draws two sizes. Missing or repeating either gives a total that nothing else gives."""
        return self.examiner.random.randrange(101, 150), self.examiner.random.randrange(301, 350)
