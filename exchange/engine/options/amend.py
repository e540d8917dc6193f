"""Entry, and an owner's changes. Only a smaller size keeps priority: Chapter VI, Section 1(e)."""

from .. import reasons as shared_reasons
from ..cause import Reason
from ..terms import State
from ..times import SECOND
from . import admission, lifecycle, reasons, routing
from .instructions import Lifetime
from .series import Series
from .working import UNCAPPED, Phase, Working


def enter(series: Series, working: Working) -> None:
    """For an order that has been admitted."""
    order = working.order
    order.reference = order.stamp = series.market.next_serial()
    series.working[order] = working
    if not order.open:  # Replaced with no more than has traded.
        lifecycle.cancel(series, working, shared_reasons.USER)
    elif working.instructions.lifetime is Lifetime.WAIT:
        working.phase, working.ignores_away = Phase.WAITING, False
        lifecycle.note(series, order, reasons.WAITING)
        order.ranked = 0
        lifecycle.start_timer(series, working, SECOND)
    else:
        routing.handle(series, working, routing.Event.ARRIVES)


def replace(series: Series, old: Working, new: Working) -> None:
    previous, order = old.order, new.order
    order.spent = previous.spent
    if previous.routed_shares:
        _replace_on_return(series, old, new)
    elif _only_reduces(old, new):
        lifecycle.remove(series, old, previous.open - order.open)
        previous.ticket, order.ticket = order.ticket, previous.ticket
        order.state, order.open = State.CANCELLED, 0
        series.market.reports(previous).accepted(series.market.now_ns, previous, order)
    elif (reason := admission.refusal(series, new)) is not None:
        _reject(series, old, new, reason)
    else:
        entry = previous.entry
        if entry is not None:  # The feed hears nothing yet: one Replace may tell it all.
            series.leaving = entry.reference if entry.shown else 0
            lifecycle.shrink(series, entry, entry.shares)
        if order.side is not previous.side:
            lifecycle.publish_leaving(series)
        previous.open = 0
        lifecycle.retire(series, old, State.CANCELLED)
        series.replacing = previous
        enter(series, new)
        series.replacing = None
        lifecycle.publish_leaving(series)


def _only_reduces(old: Working, new: Working) -> bool:
    terms = [
        (one.side, one.limit, one.type, one.time_in_force, one.marking, one.attributes)
        for one in (old.order, new.order)
    ]
    same = terms[0] == terms[1] and old.instructions == new.instructions
    return same and 0 < new.order.open < old.order.open


def _reject(series: Series, old: Working, new: Working, reason: Reason) -> None:
    order, market = new.order, series.market
    order.state, order.open = State.REJECTED, 0
    market.reports(order).replace_rejected(market.now_ns, old.order, order, reason, False)


def _replace_on_return(series: Series, old: Working, new: Working) -> None:
    """Meanwhile, what stayed trades only as far as the replacement would have let it."""
    if old.cancel is not None or old.replacement is not None:
        _reject(series, old, new, reasons.CHANGE_PENDING)
        return
    reduces = _only_reduces(old, new)
    if not reduces and (reason := admission.refusal(series, new)) is not None:
        _reject(series, old, new, reason)
        return
    old.replacement, old.replacement_total = new, new.order.spent + new.order.open
    old.cap = old.replacement_total if reduces else 0
    lifecycle.trim(series, old.order, old.here)


def apply_pending_changes(series: Series, working: Working) -> None:
    """All its contracts are back. What came meanwhile applies to what is left."""
    order, cancel, new = working.order, working.cancel, working.replacement
    working.cancel, working.replacement, working.cap = None, None, UNCAPPED
    leave = max(working.cancel_to - order.spent, 0)
    if cancel is not None and leave < order.open:
        lifecycle.cancel(series, working, cancel, leave)
    if new is not None and order.open:
        total = working.replacement_total
        if cancel is not None:
            total = min(total, working.cancel_to)
        new.order.open = max(total - order.spent, 0)
        replace(series, working, new)
    elif new is not None:
        _reject(series, working, new, reasons.TOO_LATE_TO_REPLACE)
