"""Sends a script's orders to a running exchange, and finds those that came over the wire."""

from dataclasses import replace
from difflib import get_close_matches
from typing import cast

from ..audit.event_index import label_of
from ..audit.history import SCRIPT, Entry
from ..common.work import Work, finish
from ..config.values import unknown
from ..engine.order import Order
from ..engine.port import Port
from ..engine.terms import State
from ..scenario import statements as say
from ..scenario.engine_sender import EngineSender
from ..scenario.ledger import Ledger, Record
from ..scenario.order_sender import Status
from .script_recorder import ScriptRecorder
from .state import ExchangeState

MAX_ORDERS = 100_000  # A script's orders stay in memory, as in any scenario.
MAX_PORTS = 1000
_IDS_AT_ONCE = 32  # Those compared with an unknown one, in search of a hint.
NOT_IN_THE_MARKET = (
    "The market does not know an order that its port refused or ignored, or that is still on its"
    " way: see the timeline or /v1/messages"
)


def open_order(core: ExchangeState, entry: Entry) -> Order | None:
    """The engine's order, if it is still live. Ask only for one that the log has shown open."""
    holder, first = entry.holder, entry.event.number
    if holder.protocol != SCRIPT:
        account = core.accounts[holder.protocol, holder.account]
        return account.live_order(label_of(entry.event.tail), first)
    named = core.script_recorder.traces.get(entry.id) if core.script_recorder else None
    return named.record.order if named and named.is_live else None


class LiveSender(EngineSender):
    def __init__(self, core: ExchangeState) -> None:
        self._core = core
        self.recorder = core.script_recorder = ScriptRecorder(core.event_log, core.fees)
        self._opened: set[str] = set()
        self._ids: list[str] = []
        # For the latest unknown ID: how many of `_ids` it was compared with, and the closest.
        self._hint: tuple[str, int, list[str]] = "", 0, []
        super().__init__(core.engine, cast(Ledger, self.recorder), options=core.options)

    def knows(self, id: str) -> bool:
        """Whether a script has entered an order with this ID."""
        return id in self._records

    def ports_of(self, account: str) -> set[int]:
        """The numbers of the ports whose orders belong to this account of the scripts."""
        holders = self.recorder.holders.items()
        return {self._ports[name][1].number for name, one in holders if one.account == account}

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
            self.market_of(order.symbol).cancel(order, statement.leave, statement.reason)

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
        status = finish(self._core.order_cache.latest(entry)).status()
        order = self.live(entry) if status.state is State.LIVE else None
        return replace(status, ranked=order.ranked, shown=order.shown) if order else status

    def live(self, entry: Entry) -> Order | None:
        is_open = self._core.history.latest(entry.event.number).open
        return open_order(self._core, entry) if is_open else None

    def _new_record(self, port: Port, symbol: str, terms: say.Enter) -> Record:
        record = super()._new_record(port, symbol, terms)
        self._ids.append(terms.id)
        return record

    def _unknown_order(self, id: str) -> ValueError:
        error = unknown("order", id, finish(self.closest_ids(id)))
        stop = "" if str(error).endswith("?") else "."
        return ValueError(f"{error}{stop} {NOT_IN_THE_MARKET}") if ":" in id else error

    def closest_ids(self, id: str) -> Work[list[str]]:
        """A few IDs, among which is the closest of all to `id`."""
        compared, closest = self._hint[1:] if self._hint[0] == id else (0, [])
        while len(self._ids) - compared > 2 * _IDS_AT_ONCE:
            names = closest + self._ids[compared : compared + _IDS_AT_ONCE]
            by_lower = {name.lower(): name for name in names}
            closest = [by_lower[name] for name in get_close_matches(id.lower(), by_lower, n=1)]
            compared += _IDS_AT_ONCE
            self._hint = id, compared, closest
            yield
        return closest + self._ids[compared:]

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
