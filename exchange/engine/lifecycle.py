"""An order's life in either market: accepted, filled, cancelled or replaced, with the reports.

Whether a step is allowed is for each market's own rules. What it does is here.
"""

from collections.abc import Callable

from .cause import Reason
from .instrument import Instrument, PendingChange
from .market import Market
from .order import Order
from .route import Route
from .terms import Liquidity, State


def acknowledge(instrument: Instrument, order: Order) -> None:
    """Accepts a new order. It is called as late as can be, to give the price it really got."""
    if order.state is State.NEW:
        order.state = State.LIVE
        instrument.report_accepted(order)


def reject(market: Market, order: Order, reason: Reason) -> None:
    order.state, order.open = State.REJECTED, 0
    market.reports(order).rejected(market.now_ns, order, reason)


def note(instrument: Instrument, order: Order, reason: Reason) -> None:
    acknowledge(instrument, order)
    instrument.market.reports(order).noted(instrument.market.now_ns, order, reason)


def fill(
    instrument: Instrument, order: Order, shares: int, price: int, liquidity: Liquidity, match: int
) -> None:
    _spend(instrument, order, shares)
    market = instrument.market
    market.reports(order).executed(market.wheel.now_ns, order, shares, price, liquidity, match)


def fill_routed(instrument: Instrument, route: Route) -> None:
    """Reports what a route has filled at its venue, if anything."""
    market, order, shares, venue = instrument.market, route.order, route.filled, route.quote.venue
    if shares:
        _spend(instrument, order, shares)
        liquidity = Liquidity.ROUTED if route.midpoint is None else Liquidity.ROUTED_MIDPOINT
        market.reports(order).executed_away(
            market.now_ns, order, shares, route.price, liquidity, market.next_match(), venue.name
        )


def _spend(instrument: Instrument, order: Order, shares: int) -> None:
    order.open -= shares
    order.spent += shares
    if order.open:
        instrument.resize(order, 0)
    else:
        order.state = State.FILLED
        instrument.forget(order)


def remove(instrument: Instrument, order: Order, shares: int) -> None:
    """Removes shares unfilled. The caller reports it."""
    order.open -= shares
    acknowledge(instrument, order)
    instrument.resize(order, shares)
    if not order.open:
        order.state = State.CANCELLED
        instrument.forget(order)


def cancel(instrument: Instrument, order: Order, reason: Reason, leave: int = 0) -> None:
    """Reduces the open size to `leave`, once any routed shares are back.

    Rule 4758(a)(2), and for options Chapter VI, Section 11(a)(i).
    """
    if not order.routed_shares:
        market, shares = instrument.market, order.open - leave
        remove(instrument, order, shares)
        market.reports(order).cancelled(market.wheel.now_ns, order, shares, reason)
        return
    change = instrument.pending.setdefault(order, PendingChange())
    total = leave and order.spent + leave
    if change.cancel is None or total < change.cancel_to:
        change.cancel, change.cancel_to = reason, total
        instrument.cancel_deferred(order, change)


def reject_replacement(
    market: Market, previous: Order, order: Order, reason: Reason, cancels: bool = False
) -> None:
    order.state, order.open = State.REJECTED, 0
    market.reports(order).replace_rejected(market.now_ns, previous, order, reason, cancels)


def only_reduces(previous: Order, order: Order) -> bool:
    """Says whether a replacement lowers the size, and changes nothing else."""
    return (
        0 < order.open < previous.open
        and order.limit == previous.limit
        and order.type is previous.type
        and order.marking is previous.marking
        and order.time_in_force is previous.time_in_force
        and order.attributes == previous.attributes
    )


def reduce_in_place(instrument: Instrument, previous: Order, order: Order) -> None:
    """Replaces an order and keeps its priority: the older object lives on, with the new ticket."""
    remove(instrument, previous, previous.open - order.open)
    previous.ticket, order.ticket = order.ticket, previous.ticket
    order.state, order.open = State.CANCELLED, 0
    instrument.market.reports(previous).accepted(instrument.market.now_ns, previous, order)


def begin_replacement(instrument: Instrument, previous: Order, one_message: bool) -> None:
    """Ends the old order. The caller enters the new one, and then calls `end_replacement`.

    `one_message` says that an Order Replace on the feed can carry all that changes.
    """
    instrument.lift(previous)
    if not one_message:
        instrument.publish_pending_delete()
    previous.state, previous.open = State.CANCELLED, 0
    instrument.forget(previous)
    instrument.replacing = previous


def end_replacement(instrument: Instrument) -> None:
    instrument.replacing = None
    instrument.publish_pending_delete()


def defer_replacement(
    instrument: Instrument, previous: Order, order: Order, replace: Callable[[], None]
) -> None:
    """Keeps a replacement until routed shares are back, for an order with no change pending."""
    change = instrument.pending[previous] = PendingChange()
    change.replacement, change.replacement_total = order, order.spent + order.open
    change.replace = replace


def apply_pending_change(instrument: Instrument, order: Order, too_late: Reason) -> None:
    """Applies what was asked meanwhile to what is left, now that all routed shares are back."""
    change = instrument.pending.pop(order, None)
    if change is None:
        return
    leave = max(change.cancel_to - order.spent, 0)
    if change.cancel is not None and leave < order.open:
        cancel(instrument, order, change.cancel, leave)
    if change.replacement is None or change.replace is None:
        return
    if order.open:
        change.replacement.open = max(change.replacement_total - order.spent, 0)
        change.replace()
    else:
        reject_replacement(instrument.market, order, change.replacement, too_late)
