"""Puts the stored order events back on the event log, with the positions that follow from them."""

from collections import Counter
from collections.abc import Mapping

from ...audit import event_log
from ...audit.history import SCRIPT, Entry, Event, event_of, execution
from ...audit.timeline import RebuiltOrder
from ...core.core import Core
from ...engine import reasons
from ...engine.cause import Cause, Reason
from ...engine.order import Order
from ...engine.port import Port, PortKind
from ...engine.side import BUY
from ...engine.terms import Marking
from ...gateway.registry import EQUITY_PROTOCOLS
from ...gateway.stored import StoredAccount
from ...gateway.terms import Trace
from ..outputs import account_name
from .set_up import script_runner

SALVAGED = Reason("salvaged", Cause.SYSTEM, "none", "the exchange restarted without its book")
_UNRECORDED = Reason("unrecorded", Cause.SYSTEM, "unknown", "the journal does not say why")
_PORT = Port(PortKind.MANAGED, "")


class StoredOrders:
    def __init__(
        self, core: Core, accounts: Mapping[bytes, StoredAccount], known: Mapping[int, Reason]
    ) -> None:
        """`known` has the reason for each code, as far as the journal or a replay could tell."""
        self.reference = 0  # The highest of each.
        self.match = 0
        self.open: dict[int, Event] = {}  # Each order's latest event, by its first.
        self._core = core
        self._accounts = accounts
        self._known = dict(known)
        self._of_scripts: dict[int, list[int]] = {}  # Each order's records, by its first.
        self._script_holders = {
            one.number for one in core.event_log.holders if one.protocol == SCRIPT
        }

    def load(self, records: list[bytes]) -> None:
        """Loads one batch's records. The accounts must have had its messages."""
        to, cancels = self._core.event_log, Counter[int]()
        for record in records:
            to.stream.append(record)
            event = event_of(to.stream.written, record)
            to.counts[event.kind] += 1
            self.reference = max(self.reference, event.reference)
            if event.kind == event_log.EXECUTED:
                self.match = max(self.match, event.match)
                self._count_fill(event, 1)
            elif event.kind == event_log.BROKEN:
                self._core.history.broken.add(event.match)
                self._count_fill(self._core.history.at(event.previous), -1)
            elif event.code:
                self._explain(event, cancels[event.first])
                cancels[event.first] += event.kind == event_log.CANCELLED and event.shares > 0
            if event.first:
                self._follow(event)
        to.store.flush()

    def _follow(self, event: Event) -> None:
        if event.open and event.kind not in (event_log.REPLACED, event_log.REJECTED):
            self.open[event.first] = event
        else:
            self.open.pop(event.first, None)
        if event.holder in self._script_holders:
            self._of_scripts.setdefault(event.first, []).append(event.number)

    def _count_fill(self, fill: Event, sign: int) -> None:
        entry, fee = self._core.history.entry(fill.first), execution(fill).fee
        position = entry.holder.position(entry.symbol)
        position.add(entry.side is BUY, sign * fill.shares, fill.price, sign * fee)

    def _explain(self, event: Event, earlier_cancels: int) -> None:
        """Gives an event its reason. The first release stored none, but DROP needs a cancel's."""
        table = self._core.event_log.reasons
        while len(table) <= event.code:
            table.append(self._known.get(len(table), _UNRECORDED))
        if event.code in self._known or event.kind != event_log.CANCELLED or not event.shares:
            return
        entry = self._core.history.entry(event.first)
        if entry.holder.protocol not in EQUITY_PROTOCOLS:
            return
        account, acceptance = self._owner(entry)
        if causes := account.cancels.get(account.key(acceptance), [])[earlier_cancels:]:
            table[event.code] = self._known[event.code] = _reason_for(causes[0])
        else:  # It was dead on arrival, and its acceptance said so.
            table[event.code] = _reason_for(Cause.IMMEDIATE_OR_CANCEL)

    def _owner(self, entry: Entry) -> tuple[StoredAccount, bytes]:
        """Returns an order's account, and the message that accepted the order."""
        protocol, name = entry.holder.protocol, entry.holder.account
        acceptance = self._core.accounts[protocol, name].reports.message(entry.receipt)
        return self._accounts[account_name(protocol, name)], acceptance

    def cancel_all(self) -> None:
        core, now_ns = self._core, self._core.engine.now_ns
        for latest in list(self.open.values()):
            entry = core.history.entry(latest.first)
            if entry.holder.protocol != SCRIPT:
                account, acceptance = self._owner(entry)
                account.cancel(now_ns, acceptance, latest.open, SALVAGED)
            order, trace = Order(_PORT, entry.symbol, entry.side, 0, entry.limit), Trace(0)
            order.marking, order.reference = Marking(latest.side or Marking.LONG), latest.reference
            trace.first, trace.last = latest.first, latest.number
            core.event_log.event(
                now_ns, event_log.CANCELLED, entry.holder, trace, order, latest.open, SALVAGED
            )
            if latest.first in self._of_scripts:
                self._of_scripts[latest.first].append(trace.last)

    def remind_scripts(self) -> None:
        """Gives scripts their orders back, so that IDs stay used and expectations are answered."""
        history = self._core.history
        for first, numbers in self._of_scripts.items():
            rebuilt = RebuiltOrder(history, first)
            for number in numbers:
                rebuilt.apply(history.at(number))
            script_runner(self._core).sender._records[rebuilt.entry.id] = rebuilt._record


def _reason_for(cause: Cause) -> Reason:
    found = [reason for reason in reasons.BY_NAME.values() if reason.cause is cause]
    if len(found) == 1:
        return found[0]
    return Reason(_UNRECORDED.name, cause, _UNRECORDED.rule, _UNRECORDED.sentence)
