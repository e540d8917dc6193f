"""The load generator's adapters for OUCH, RASH and OTTO, which read reports by offset."""

from collections.abc import Callable
from itertools import count
from typing import ClassVar, NamedTuple

from bellcross.clients.dialects import otto as otto_dialect
from bellcross.protocol import otto, ouch42, ouch50, rash
from bellcross.protocol.layout import Message
from bellcross.protocol.osi import Contract

from .wire import ALL, Report, ReportKind, Wire

_NOTHING = slice(0, 0)


class _Offsets(NamedTuple):
    kind: ReportKind
    token: slice
    shares: slice
    state: slice
    new_token: slice


def _row(
    message: type[Message], kind: ReportKind, token: str, shares: str = "", new_token: str = ""
) -> tuple[int, _Offsets]:
    def place(name: str) -> slice:
        at = message.LAYOUT.offset(name)
        return slice(at, at + message.LAYOUT.fixed[name].sizeof())

    state = "order_state" if "order_state" in message.LAYOUT.fixed else ""
    offsets = (place(name) if name else _NOTHING for name in (token, shares, state, new_token))
    return ord(message.TYPE), _Offsets(kind, *offsets)


class _Fixed(Wire):
    _offsets: ClassVar[dict[int, _Offsets]]
    _number: Callable[[bytes], int] = int.from_bytes
    _type_at = 0

    def report(self, data: bytes) -> Report | None:
        offsets = self._offsets.get(data[self._type_at])
        if offsets is None:
            return None
        kind, token, shares, state, new_token = offsets
        number = ALL if shares is _NOTHING else self._number(data[shares])
        return kind, data[token], number, data[state] == b"D", data[new_token]

    async def _next_messages(self) -> list[bytes]:
        if not (messages := await self.link.read()):
            raise ConnectionError("the exchange ended the session")
        return messages


class Ouch42(_Fixed):
    _offsets: ClassVar = dict(
        [
            _row(ouch42.Accepted, ReportKind.ACCEPTED, "token", "shares"),
            _row(ouch42.Rejected, ReportKind.REJECTED, "token"),
            _row(ouch42.Executed, ReportKind.EXECUTED, "token", "executed_shares"),
            _row(ouch42.Canceled, ReportKind.CANCELLED, "token", "decrement_shares"),
            _row(ouch42.AiqCanceled, ReportKind.CANCELLED, "token", "decrement_shares"),
            _row(ouch42.Replaced, ReportKind.REPLACED, "previous_token", "shares", "token"),
            _row(ouch42.CancelReject, ReportKind.REFUSED, "token"),
        ]
    )


class Ouch50(_Fixed):
    old, new = str(0xFEFEFEFE), str(0xFDFDFDFD)
    _offsets: ClassVar = dict(
        [
            _row(ouch50.Accepted, ReportKind.ACCEPTED, "user_ref_num", "quantity"),
            _row(ouch50.Rejected, ReportKind.REJECTED, "user_ref_num"),
            _row(ouch50.Executed, ReportKind.EXECUTED, "user_ref_num", "quantity"),
            _row(ouch50.Canceled, ReportKind.CANCELLED, "user_ref_num", "quantity"),
            _row(ouch50.AiqCanceled, ReportKind.CANCELLED, "user_ref_num", "decrement_shares"),
            _row(
                ouch50.Replaced,
                ReportKind.REPLACED,
                "orig_user_ref_num",
                "quantity",
                "user_ref_num",
            ),
            _row(ouch50.CancelReject, ReportKind.REFUSED, "user_ref_num"),
        ]
    )

    async def open(self) -> None:
        """Logs in, and continues from the account's last UserRefNum."""
        await super().open()
        query = ouch50.inbound.encode(ouch50.AccountQuery())
        self.link.on_resume = lambda: self.link.send(query)
        self.link.send(query)
        while True:
            for message in map(ouch50.outbound.decode, await self._next_messages()):
                if isinstance(message, ouch50.AccountQueryResponse):
                    self._run = message.next_user_ref_num.to_bytes(4)
                    self.tokens = (n.to_bytes(4) for n in count(message.next_user_ref_num))
                    return

    def is_ours(self, token: bytes) -> bool:
        return token >= self._run

    def _packed(self, token: str) -> bytes:
        return int(token).to_bytes(4)


class Rash(_Fixed):
    _number = int
    _type_at = rash.outbound.type_at
    _offsets: ClassVar = dict(
        [
            _row(rash.Accepted, ReportKind.ACCEPTED, "token", "shares"),
            _row(rash.Rejected, ReportKind.REJECTED, "token"),
            _row(rash.Executed, ReportKind.EXECUTED, "token", "executed_shares"),
            _row(rash.Canceled, ReportKind.CANCELLED, "token", "decrement_shares"),
        ]
    )

    def _replace(self, entry: Message, shares: int, price: int) -> None:
        return None


class Otto(_Fixed):
    old, new = "~" * 16, "^" * 16
    dialect: otto_dialect.Otto
    _offsets: ClassVar = dict(
        [
            _row(otto.OrderAcceptedShort, ReportKind.ACCEPTED, "cl_ord_id", "quantity"),
            _row(otto.Reject, ReportKind.REJECTED, "cl_ord_id"),
            _row(otto.OrderExecuted, ReportKind.EXECUTED, "cl_ord_id", "quantity"),
            _row(otto.OrderCanceled, ReportKind.CANCELLED, "cl_ord_id"),
            _row(
                otto.OrderReplaced, ReportKind.REPLACED, "orig_cl_ord_id", "quantity", "cl_ord_id"
            ),
        ]
    )

    async def open(self) -> None:
        """Logs in, and reads the account's stream until it has named each of our series."""
        self.tokens = (token.ljust(16) for token in self.tokens)
        wanted = {Contract.parse(symbol) for symbol in self.plan.symbols}
        await self.link.open(0)
        present = self.link.next_sequence
        await self.link.open(1)
        while missing := wanted - self.dialect.instruments.keys():
            if self.link.next_sequence >= present:
                raise ValueError(f"the exchange lists no series {min(missing).symbol}")
            for data in await self._next_messages():
                if data[0] == ord(otto.SimpleInstrumentDirectory.TYPE):
                    self.dialect.report(data)
        await self.link.open(0)

    def _cancel(self) -> Message:
        return otto.CancelOrder("", self.old)

    def _replace(self, entry: Message, shares: int, price: int) -> Message:
        assert isinstance(entry, otto.NewOrderShort)
        return otto.ReplaceOrder("", self.old, self.new, shares, "L", entry.price, "D", "", "N")
