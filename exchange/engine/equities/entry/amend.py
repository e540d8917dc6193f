"""An owner's changes to a live order: Rule 4756(a)(3). Only a reduction keeps priority."""

from ... import reasons
from ...cause import Reason
from ...events import ShortSaleTest
from ...order import Order
from ...port import PortKind
from ...terms import MAX_SHARES, Cross, Marking, OrderType, State
from ..crosses import cutoffs
from ..market_state import inside
from ..matching import lifecycle
from ..matching.followers import ONE_ORDER
from ..routing import routing
from ..routing.routing_state import RoutingState
from ..stock import Stock
from . import admission, arrival, new_order


def cancel(stock: Stock, order: Order, leave: int, reason: Reason) -> None:
    if order.waits_for is not Cross.NONE and cutoffs.locked_in(stock, order):
        _refuse(stock, order, whole=not leave)
    else:
        lifecycle.cancel(stock, order, reason, leave)


def _refuse(stock: Stock, order: Order, whole: bool) -> None:
    """Each answer is given once."""
    if order.cancel_pending or (order.change_refused and not whole):
        return
    order.change_refused, order.cancel_pending = True, whole
    reports, now_ns = stock.market.reports(order), stock.market.now_ns
    if whole:
        reports.cancel_pending(now_ns, order, reasons.LOCKED_IN)
    else:
        reports.cancel_rejected(now_ns, order, reasons.LOCKED_IN)


def replace(stock: Stock, previous: Order, order: Order) -> None:
    order.spent = previous.spent
    if previous.routed_shares:
        _replace_on_return(stock, previous, order)
    elif cutoffs.locked_in(stock, previous):
        _reject_replacement(stock, previous, order, reasons.LOCKED_IN)
    elif (reason := admission.refusal(stock, order)) is not None:
        # OUCH takes the old order out of the book when the new details are invalid.
        _reject_replacement(stock, previous, order, reason, order.port.kind is not PortKind.MANAGED)
    elif order.port.kind is PortKind.MANAGED and _only_reduces(previous, order):
        _reduce_in_place(stock, previous, order)
    else:
        lifecycle.lift(stock, previous)
        if previous.attributes.attributed != order.attributes.attributed:
            lifecycle.publish_leaving(stock)  # An Order Replace would carry the attribution over.
        previous.open = 0
        lifecycle.retire(stock, previous, State.CANCELLED)
        inside.requote(stock)
        stock.replacing = previous
        new_order.enter(stock, order)
        stock.replacing = None
        lifecycle.publish_leaving(stock)


def _reject_replacement(
    stock: Stock, previous: Order, order: Order, reason: Reason, cancels: bool = False
) -> None:
    order.state, order.open = State.REJECTED, 0
    market = stock.market
    market.reports(order).replace_rejected(market.now_ns, previous, order, reason, cancels)
    if cancels:
        lifecycle.cancel(stock, previous, reasons.USER)


def _replace_on_return(stock: Stock, previous: Order, order: Order) -> None:
    routing_state = stock.routing_states[previous]
    if routing_state.cancel is not None or routing_state.replacement is not None:
        _reject_replacement(stock, previous, order, reasons.CHANGE_PENDING)
    else:
        routing_state.replacement, routing_state.replacement_total = order, order.spent + order.open
        lifecycle.note(stock, previous, reasons.AWAY)


def apply_pending_changes(stock: Stock, order: Order, routing_state: RoutingState) -> None:
    """All its shares are back. What came meanwhile applies to what is left, and then it goes on."""
    cancel, replacement = routing_state.cancel, routing_state.replacement
    routing_state.cancel = routing_state.replacement = None
    leave = max(routing_state.cancel_to - order.spent, 0)
    if cancel is not None and leave < order.open:
        lifecycle.cancel(stock, order, cancel, leave)
    if replacement is not None and order.open:
        replacement.open = max(routing_state.replacement_total - order.spent, 0)
        replace(stock, order, replacement)
    elif replacement is not None:
        _reject_replacement(stock, order, replacement, reasons.TOO_LATE_TO_REPLACE)
    if order.open:
        routing.proceed(stock, order, routing_state)


def _only_reduces(previous: Order, order: Order) -> bool:
    """On OUCH a replacement always loses priority, but on FIX not if it only lowers the size."""
    return (
        0 < order.open < previous.open
        and order.limit == previous.limit
        and order.type is previous.type
        and order.marking is previous.marking
        and order.time_in_force is previous.time_in_force
        and order.attributes == previous.attributes
    )


def _reduce_in_place(stock: Stock, previous: Order, order: Order) -> None:
    lifecycle.remove(stock, previous, previous.open - order.open)
    previous.ticket, order.ticket = order.ticket, previous.ticket
    order.state, order.open = State.CANCELLED, 0
    stock.market.reports(previous).accepted(stock.market.now_ns, previous, order)


def modify(stock: Stock, order: Order, marking: Marking, shares: int) -> None:
    if order.routed_shares:
        stock.market.reports(order).cancel_rejected(stock.market.now_ns, order, reasons.AWAY)
        return
    if cutoffs.locked_in(stock, order):
        _refuse(stock, order, whole=False)
        return
    more = shares > order.open
    if more and not _may_grow(stock, order, shares):
        return
    newly_short = marking is Marking.SHORT and order.marking is not Marking.SHORT
    if order.marking is not marking:
        _mark(stock, order, marking)
    if more:
        order.open = shares
    elif shares < order.open:
        lifecycle.remove(stock, order, order.open - shares)
    stock.market.reports(order).modified(stock.market.now_ns, order)
    tested = newly_short and stock.short_sale_test is not ShortSaleTest.OFF
    if order.entry is not None and (more or (tested and order.ranked <= stock.buy.national)):
        arrival.move(stock, order, announce=not more)
    elif more:
        order.stamp = stock.market.next_serial()
        stock.changes += 1
        if order.type is OrderType.MELO or order.type is OrderType.SUPPLEMENTAL:
            new_order.activate(stock, order)


def _mark(stock: Stock, order: Order, marking: Marking) -> None:
    """All that the short sale test decided of the order is decided again."""
    own = stock.side(order.side)
    order.marking = marking
    stock.changes += 1
    stock.unreviewed |= ONE_ORDER
    if order in stock.followers.orders:
        stock.followers.add(order)
    for index in (own.discretionary, own.routable):
        if order in index.orders:
            index.add(order)
    if order.type is OrderType.MELO and stock.melo_restricted:
        stock.melo_midpoint = -1


def _may_grow(stock: Stock, order: Order, shares: int) -> bool:
    """No protocol has a reject for a modification, so one that breaks a limit is ignored."""
    port = order.port
    worth = shares * (order.limit or order.ranked or stock.reference_price)
    within = shares + order.spent <= MAX_SHARES and shares <= port.max_shares
    return within and (not port.max_notional or worth <= port.max_notional)
