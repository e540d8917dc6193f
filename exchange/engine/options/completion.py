"""What follows every input to a series, until nothing more is due at this instant."""

from .. import lifecycle
from . import all_or_none, booking, following, opening, reasons
from .series import Series
from .working import UNCAPPED, Phase, Working


def run_to_completion(series: Series, returned: Working | None) -> None:
    """`returned` is an order that has just had a route answered."""
    if returned is not None and not returned.order.routed_shares:
        _come_home(series, returned)
    if not series.is_open:
        opening.open_if_ready(series)
        return
    if series.away_moved or returned is not None:
        following.follow(series, returned)
    if series.buy.all_or_none or series.sell.all_or_none:
        all_or_none.fill_resting(series)
    series.buy.keep_up()
    series.sell.keep_up()


def _come_home(series: Series, working: Working) -> None:
    change = series.pending.get(working.order)
    if series.is_open and change is not None and change.replacement is not None and not working.cap:
        following.follow(series, None)  # The replacement is a new order, so it comes after these.
    working.cap = UNCAPPED
    lifecycle.apply_pending_change(series, working.order, reasons.TOO_LATE_TO_REPLACE)
    if working.phase is not Phase.AWAY or series.is_open:
        return
    if working.immediate:
        lifecycle.cancel(series, working.order, reasons.IOC)
    else:
        booking.queue(series, working)
