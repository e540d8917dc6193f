"""What follows every input to a series, until nothing more is due at this instant."""

from .. import lifecycle
from . import all_or_none, booking, opening, reasons, repricing
from .series import Series
from .working_order import UNCAPPED, Phase, WorkingOrder


def run_to_completion(series: Series, returned: WorkingOrder | None) -> None:
    """Ends an input. `returned` is an order that has just had a route answered."""
    if returned is not None and not returned.order.routed_shares:
        _all_returned(series, returned)
    if not series.is_open:
        opening.open_if_ready(series)
        return
    if series.away_moved or returned is not None:
        repricing.reprice(series, returned)
    if series.buy.all_or_none or series.sell.all_or_none:
        all_or_none.fill_resting(series)
    series.buy.catch_up_if_stale()
    series.sell.catch_up_if_stale()


def _all_returned(series: Series, working: WorkingOrder) -> None:
    change = series.pending.get(working.order)
    if series.is_open and change is not None and change.replacement is not None and not working.cap:
        repricing.reprice(series, None)  # The replacement is a new order, so it comes after these.
    working.cap = UNCAPPED
    lifecycle.apply_pending_change(series, working.order, reasons.TOO_LATE_TO_REPLACE)
    if working.phase is not Phase.AWAY or series.is_open:
        return
    if working.immediate:
        lifecycle.cancel(series, working.order, reasons.IOC)
    else:
        booking.queue(series, working)
