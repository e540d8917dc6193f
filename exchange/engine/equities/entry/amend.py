"""An owner's changes to a live order: Rule 4756(a)(3). Only a reduction keeps priority."""

from functools import partial

from ... import lifecycle, reasons
from ...cause import Reason
from ...events import ShortSaleTest
from ...operator_reasons import is_operators
from ...order import Order
from ...port import PortKind
from ...terms import MAX_SHARES, Cross, Marking, OrderType
from ..crosses import cutoffs
from ..market_state import inside
from ..matching.followers import ONE_ORDER
from ..stock import Stock
from . import admission, arrival, new_order


def cancel(stock: Stock, order: Order, leave: int, reason: Reason) -> None:
    locked_in = order.waits_for is not Cross.NONE and cutoffs.locked_in(stock, order)
    if locked_in and not is_operators(reason):
        _refuse(stock, order, whole=not leave)
    else:
        lifecycle.cancel(stock, order, reason, leave)


def _refuse(stock: Stock, order: Order, whole: bool) -> None:
    """Answers a change to an order that is locked in for a cross. Each answer is given once."""
    if order.cancel_pending or (order.change_refused and not whole):
        return
    order.change_refused, order.cancel_pending = True, whole
    reports, now_ns = stock.market.reports(order), stock.market.now_ns
    if whole:
        reports.cancel_pending(now_ns, order, reasons.LOCKED_IN)
    else:
        reports.cancel_rejected(now_ns, order, reasons.LOCKED_IN)


def replace(stock: Stock, previous: Order, order: Order) -> None:
    """Replaces an order. On OUCH it always loses priority, but on FIX not if it only shrinks."""
    market, managed = stock.market, order.port.kind is PortKind.MANAGED
    order.spent = previous.spent
    if previous.routed_shares and previous in stock.pending:
        lifecycle.reject_replacement(market, previous, order, reasons.CHANGE_PENDING)
    elif previous.routed_shares:
        again = partial(replace, stock, previous, order)
        lifecycle.defer_replacement(stock, previous, order, again)
        lifecycle.note(stock, previous, reasons.AWAY)
    elif cutoffs.locked_in(stock, previous):
        lifecycle.reject_replacement(market, previous, order, reasons.LOCKED_IN)
    elif (reason := admission.refusal(stock, order)) is not None:
        lifecycle.reject_replacement(market, previous, order, reason, cancels=not managed)
        if not managed:  # OUCH takes the old order out of the book when the new one is invalid.
            lifecycle.cancel(stock, previous, reasons.USER)
    elif managed and lifecycle.only_reduces(previous, order):
        lifecycle.reduce_in_place(stock, previous, order)
    else:
        # An Order Replace carries the attribution over.
        same_attribution = previous.attributes.attributed == order.attributes.attributed
        lifecycle.begin_replacement(stock, previous, same_attribution)
        inside.requote(stock)
        new_order.enter(stock, order)
        lifecycle.end_replacement(stock)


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
    """Re-marks an order, so that all that the short sale test decided of it is decided again."""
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
    """Says whether a size is within the limits. No protocol can reject a modification."""
    port = order.port
    worth = shares * (order.limit or order.ranked or stock.reference_price)
    within = shares + order.spent <= MAX_SHARES and shares <= port.max_shares
    return within and (not port.max_notional or worth <= port.max_notional)
