"""Makes a core whose streams and event log are the stored ones, and whose books are empty."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from ...audit import event_log
from ...audit.history import SCRIPT
from ...config.model import Config
from ...core.core import Core
from ...core.inputs import ADVANCE
from ...core.set_up import open_account, start_flow
from ...core.wire_statements import SESSION_RESET, noted
from ...engine.cause import Reason
from ...gateway.registry import open_stored
from ...gateway.remark import UNKNOWN, Remark
from ...gateway.stored import StoredAccount
from .. import format as form
from ..outputs import account_name
from . import in_flight, set_up, trading_state
from .orders import StoredOrders
from .stored_day import StoredDay, records_of

_NOTICE = "the day goes on from what the journal stored, and all open orders are cancelled"
_SALVAGED = Remark(UNKNOWN, "the day was salvaged, and the journal does not store outcomes", False)


@dataclass
class Salvaged:
    core: Core  # What it has yet to flush is new: the cancels, and what follows from them.
    events_size: int  # The bytes of its event log that are stored.
    cancelled: int  # Orders of accounts and scripts.


def salvage(
    config: Config, stored: StoredDay, reasons: Mapping[int, Reason], wall_ns: int, flow: bool
) -> Salvaged:
    """Builds a core from a stored day. With `flow`, traders and a recording start again.

    The same arguments give the same bytes.
    """
    core = Core(replace(config, traders={}, replay=None, faults=()), stored.now_ns)
    try:
        core.config = config
        core.wall.set(wall_ns)
        _open_holders(core, stored)
        set_up.repeat_set_up(core, stored)
        set_up.repeat_faults(core, stored, config.faults)
        trading_state.restore_stocks(core, stored)
        trading_state.restore_series(core, stored)
        orders = _load(core, stored, reasons)
        result = Salvaged(core, core.event_log.stream.size, len(orders.open))
        core.event_log.note(stored.now_ns, event_log.ANNOUNCEMENT, _NOTICE)
        orders.cancel_all()
        orders.remind_scripts()
        trading_state.clear_books(core, stored)
        if flow:
            in_flight.answer(core, stored)
            start_flow(core, resumes=True)
        core.step(stored.now_ns, ADVANCE)
    except Exception:
        core.close()
        raise
    return result


def _open_holders(core: Core, stored: StoredDay) -> None:
    """Opens the accounts in the stored order, since the events name them by number."""
    names = [stored.holders[number] for number in sorted(stored.holders)]
    for name in dict.fromkeys([*names, *stored.accounts]):
        protocol, _, user = name.decode().partition("/")
        if protocol != SCRIPT:
            open_account(core, protocol, user)
        elif port := user.partition(".")[2]:
            holders = set_up.script_runner(core).sender.recorder.holders
            holders[port] = core.event_log.add_holder(user, SCRIPT)
        else:
            set_up.script_runner(core)


def _load(core: Core, stored: StoredDay, reasons: Mapping[int, Reason]) -> StoredOrders:
    """Puts what was stored in place of all that the core has said so far."""
    streams = {name.encode(): stream for name, stream in core.feeds.items()}
    streams |= {account_name(*key): port.stream for key, port in core.accounts.items()}
    accounts = {
        account_name(*key): open_stored(key[0], port) for key, port in core.accounts.items()
    }
    logs = {account_name(*key): port.log for key, port in core.accounts.items()}
    for stream in streams.values():
        stream.clear()
    for name, number in stored.raw:
        streams[name].raw.add(number)
    core.event_log.clear()
    orders = StoredOrders(core, accounts, reasons)
    for batch in stored.batches():
        records = records_of(batch)
        resets = list(noted(SESSION_RESET, records))
        for name, _ in resets:
            accounts[name].resetting()
        told: list[StoredAccount] = []
        for part in batch.parts:
            account = accounts.get(part.name)
            if part.kind == form.SENT:
                for message in form.messages(part.data):
                    streams[part.name].append(message)
                    if account:
                        account.sent(message)
                told += [account] if account else []
            elif account and part.kind == form.HELD:
                for message in form.messages(part.data):
                    account.held(message)
            elif account and part.kind in form.RECEIVED:
                account.received(part.data, batch.wall_ns)
                logs[part.name].remark_on_rest(part.time_ns, _SALVAGED, "", 0)
                logs[part.name].received(part.time_ns, part.data)
            elif account and part.kind == form.DISCONNECT:
                account.disconnected()
            elif account and part.kind == form.LOG_OUT:
                account.logged_out(batch.wall_ns)
        for name, number in resets:
            accounts[name].was_reset(number)
        if batch.parts:
            core.message_log.note_sent(batch.parts[-1].time_ns, core.store.changed)
        core.store.flush()
        if core.latencies is not None:
            core.latencies.store.flush()
        orders.load(records)
        for account in told:
            account.cancels.clear()
    for account in accounts.values():
        account.finish()
    if core.latencies is not None:  # Nothing says which were still in flight.
        core.latencies.deliver_all()
        core.latencies.flush()
    core.history.broken |= stored.itch.broken | stored.itto.broken
    core.engine.market.continue_after(
        max(orders.reference, stored.itch.reference, stored.itto.reference),
        max(orders.match, stored.itch.match, stored.itto.match),
    )
    return orders
