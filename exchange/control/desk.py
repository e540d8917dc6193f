"""A script's desk on a running exchange, which also knows the orders that came over the wire."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING, cast

from exchange.control.history import SCRIPT, Entry
from exchange.control.story import retold
from exchange.engine.order import Order
from exchange.engine.terms import State
from exchange.gateway.positions import Holder
from exchange.gateway.recorder import Recorder
from exchange.gateway.terms import Trace
from exchange.gateway.translator import ticket_of
from exchange.scenario import statements as say
from exchange.scenario.desk import Status
from exchange.scenario.engine_desk import EngineDesk
from exchange.scenario.ledger import Ledger, Record, record_of
from exchange.stream import Stream

if TYPE_CHECKING:
    from exchange.core import Core

MAX_ORDERS = 100_000  # A script's orders stay in memory, as in any scenario.
MAX_PORTS = 1000


class _Named(Trace):
    def __init__(self, record: Record) -> None:
        super().__init__(record.terms.shares)
        self.record = record

    @property
    def is_live(self) -> bool:
        return self.record.order.state is State.LIVE

    def label(self) -> bytes:
        return self.record.terms.id.encode()


class ScriptRecorder(Recorder):
    """The default port is the account `script`, and any other is `script.NAME`."""

    def __init__(self, core: Core) -> None:
        self.to = core.tape
        self.holders = {"": self.to.add_holder(SCRIPT, SCRIPT)}
        self.traces: dict[str, _Named] = {}
        super().__init__(Ledger(), Stream(self.to.store), self.holders[""], self.to, core.fees)

    def trace_of(self, order: Order) -> Trace:
        terms = record_of(order).terms
        if terms.id not in self.traces:
            self.traces[terms.id] = _Named(record_of(order))
        return self.traces[terms.id]

    def orders(self) -> list[Order]:
        """Those that are live."""
        return [one.record.order for one in self.traces.values() if one.is_live]

    def holder_of(self, order: Order) -> Holder:
        port = record_of(order).terms.port
        if port not in self.holders:
            self.holders[port] = self.to.add_holder(f"{SCRIPT}.{port}", SCRIPT)
        return self.holders[port]


class LiveDesk(EngineDesk):
    def __init__(self, core: Core) -> None:
        self._core = core
        self.recorder = ScriptRecorder(core)
        self._opened: set[str] = set()
        super().__init__(core.engine, cast(Ledger, self.recorder), options=core.options)

    def open_port(self, statement: say.OpenPort) -> None:
        if len(self._opened) > MAX_PORTS and statement.name not in self._opened:
            raise ValueError(f"scripts may open {MAX_PORTS:,} ports between resets")
        super().open_port(statement)
        self._opened.add(statement.name)

    def enter(self, symbol: str, statement: say.Enter) -> None:
        self._check_new(statement.id)
        super().enter(symbol, statement)

    def cancel(self, statement: say.Cancel) -> None:
        if (entry := self._from_wire(statement.id)) is None:
            super().cancel(statement)
        elif order := self.live(entry):
            self.market_of(order.symbol).cancel(order, statement.leave)

    def replace(self, statement: say.Replace) -> None:
        self._check_own(statement.id)
        self._check_new(statement.new_id)
        super().replace(statement)

    def modify(self, statement: say.Modify) -> None:
        self._check_own(statement.id)
        super().modify(statement)

    def trade_now(self, statement: say.TradeNow) -> None:
        if (entry := self._from_wire(statement.id)) is None:
            super().trade_now(statement)
        elif order := self.live(entry):
            if order.symbol not in self._core.engine.stocks:
                raise ValueError(f"{statement.id} is an options order, which has no Trade Now")
            self._core.engine.trade_now(order)

    def status(self, id: str) -> Status:
        if (entry := self._from_wire(id)) is None:
            return super().status(id)
        history = self._core.history
        status = retold(history, history.events(entry.event.number))[0].status()
        order = self.live(entry) if status.state is State.LIVE else None
        return replace(status, ranked=order.ranked, shown=order.shown) if order else status

    def live(self, entry: Entry) -> Order | None:
        account = self._core.accounts[entry.holder.protocol, entry.holder.account]
        orders = reversed(account.live.values())
        return next((one for one in orders if ticket_of(one).first == entry.event.number), None)

    def _from_wire(self, id: str) -> Entry | None:
        return self._core.history.find(id) if ":" in id else None

    def _check_own(self, id: str) -> None:
        if self._from_wire(id):
            raise ValueError(f"only its owner can change {id}: a script may cancel it")

    def _check_new(self, id: str) -> None:
        if ":" in id:
            raise ValueError(f"{id!r} cannot be a new ID: a colon names an account's own order")
        if len(self.recorder.traces) >= MAX_ORDERS:
            raise ValueError(f"scripts may enter {MAX_ORDERS:,} orders between resets")
