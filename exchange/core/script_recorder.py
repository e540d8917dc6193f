"""Writes the events of scripts' orders to the order event log."""

from ..audit.event_log import OrderEventLog
from ..audit.history import SCRIPT
from ..audit.positions import FeeSchedule, Holder
from ..audit.recorder import Recorder
from ..common.stream import Stream
from ..engine.order import Order
from ..engine.terms import State
from ..gateway.terms import Trace
from ..scenario.ledger import Ledger, Record, record_of


class _ScriptTrace(Trace):
    def __init__(self, record: Record) -> None:
        super().__init__(record.terms.shares)
        self.record = record

    @property
    def is_live(self) -> bool:
        return self.record.order.state is State.LIVE

    def label(self) -> bytes:
        return self.record.terms.id.encode()


class ScriptRecorder(Recorder):
    """Records orders under the account `script`, or `script.NAME` for a named port."""

    def __init__(self, log: OrderEventLog, fees: FeeSchedule) -> None:
        self.holders = {"": log.add_holder(SCRIPT, SCRIPT)}
        self.traces: dict[str, _ScriptTrace] = {}
        self.open: dict[_ScriptTrace, None] = {}  # Those whose latest event left them open.
        super().__init__(Ledger(), Stream(log.store), self.holders[""], log, fees)

    def trace_of(self, order: Order) -> Trace:
        terms = record_of(order).terms
        if terms.id not in self.traces:
            self.traces[terms.id] = _ScriptTrace(record_of(order))
        trace = self.traces[terms.id]
        if order.open:
            self.open[trace] = None
        else:
            self.open.pop(trace, None)
        return trace

    def orders(self) -> list[Order]:
        """Returns the scripts' live orders."""
        return [one.record.order for one in self.open if one.is_live]

    def holder_of(self, order: Order) -> Holder:
        port = record_of(order).terms.port
        if port not in self.holders:
            self.holders[port] = self._event_log.add_holder(f"{SCRIPT}.{port}", SCRIPT)
        return self.holders[port]
