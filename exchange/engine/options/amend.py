"""Entry, and an owner's changes. Only a smaller size keeps priority: Chapter VI, Section 1(e)."""

from functools import partial

from .. import lifecycle
from .. import reasons as shared_reasons
from ..times import SECOND
from . import admission, booking, reasons, routing
from .instructions import Lifetime
from .series import Series
from .working_order import Phase, WorkingOrder


def enter(series: Series, working: WorkingOrder) -> None:
    """Numbers an admitted order, and puts it to work."""
    order = working.order
    order.reference = order.stamp = series.market.next_serial()
    series.working[order] = working
    if not order.open:  # Replaced with no more than has traded.
        lifecycle.cancel(series, order, shared_reasons.USER)
    elif working.instructions.lifetime is Lifetime.WAIT:
        working.phase, working.ignores_away = Phase.WAITING, False
        lifecycle.note(series, order, reasons.WAITING)
        order.ranked = 0
        booking.start_timer(series, working, SECOND)
    else:
        routing.handle(series, working, routing.Event.ARRIVES)


def replace(series: Series, old: WorkingOrder, new: WorkingOrder) -> None:
    previous, order = old.order, new.order
    order.spent = previous.spent
    same_side = order.side is previous.side
    same_terms = same_side and old.instructions == new.instructions
    reduces = same_terms and lifecycle.only_reduces(previous, order)
    if previous.routed_shares and previous in series.pending:
        lifecycle.reject_replacement(series.market, previous, order, reasons.CHANGE_PENDING)
    elif not reduces and (reason := admission.refusal(series, new)) is not None:
        lifecycle.reject_replacement(series.market, previous, order, reason)
    elif previous.routed_shares:
        lifecycle.defer_replacement(series, previous, order, partial(replace, series, old, new))
        # Meanwhile, what stayed trades only as far as the replacement would have let it.
        old.cap = order.spent + order.open if reduces else 0
        series.trim(previous, old.tradable)
    elif reduces:
        lifecycle.reduce_in_place(series, previous, order)
    else:
        lifecycle.begin_replacement(series, previous, same_side)
        enter(series, new)
        lifecycle.end_replacement(series)
