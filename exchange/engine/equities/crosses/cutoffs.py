"""Which cross an order waits for, and until when it may enter or change: Rule 4702(b)(8)-(13)."""

from ... import reasons
from ...cause import Reason
from ...events import Direction, Indicator, SystemEvent
from ...order import Order, Role
from ...port import PortKind
from ...prices import round_down, round_up
from ...terms import Cross, OrderType, Peg, TimeInForce
from ..entry import validation
from ..stock import Stock
from . import timetable


def for_a_cross(order: Order) -> bool:
    """Says whether an order is of a cross-only type, or is flagged for a cross."""
    return (
        timetable.cross_of(order.type) is not Cross.NONE or order.attributes.cross is not Cross.NONE
    )


def admit(stock: Stock, order: Order) -> Reason | None:
    """Sets the cross that the order waits for, if any, and its role there."""
    cross = timetable.cross_of(order.type)
    if cross is Cross.NONE:
        cross = order.attributes.cross
    if cross is Cross.NONE:
        _admit_unflagged(stock, order)
        return None
    order.waits_for, order.role = cross, Role.CROSS
    if cross is Cross.HALT:
        return reasons.NO_HALT_CROSS if stock.halt is None else None
    market, kind = stock.market, order.type
    if market.now_ns >= timetable.cross_ns(market, cross):
        return reasons.TOO_LATE_FOR_CROSS
    late = market.now_ns >= timetable.indicator_ns(market, cross)
    lives_on = timetable.cross_of(kind) is Cross.NONE and order.time_in_force is not TimeInForce.IOC
    if (
        kind is OrderType.OIO
        or kind is OrderType.IO
        or (late and lives_on and cross is Cross.OPENING)
    ):
        order.role = Role.IMBALANCE_ONLY
    elif late:
        too_late = not order.limit or market.now_ns >= timetable.limit_entry_ends_ns(market, cross)
        return reasons.TOO_LATE_FOR_CROSS if too_late else _hold_to_references(stock, order)
    return None


def _admit_unflagged(stock: Stock, order: Order) -> None:
    if order.type is OrderType.MELO or order.type is OrderType.SUPPLEMENTAL:
        return
    market, lifetime = stock.market, order.time_in_force
    market_hours = lifetime is TimeInForce.DAY or lifetime is TimeInForce.MARKET_IOC
    if market_hours and market.phase is SystemEvent.START_OF_SYSTEM_HOURS:
        order.waits_for = Cross.OPENING
        if market.now_ns < timetable.OPENING_INDICATOR_NS:
            order.role = Role.CROSS  # An Early Market Hours order.
        elif order.limit:
            order.role = Role.IMBALANCE_ONLY  # A Late Market Hours order.
    elif stock.halt is not None and waits_out_halt(order):
        order.waits_for, order.role = Cross.HALT, Role.CROSS
    if order.attributes.minimum:
        order.role = Role.BYSTANDER  # Rule 4703(e).


def waits_out_halt(order: Order) -> bool:
    """Rule 4703(a): in a halt, what cannot rest on the book waits for the Halt Cross."""
    return validation.is_ioc(order) or order.attributes.peg is Peg.MARKET


def _hold_to_references(stock: Stock, order: Order) -> Reason | None:
    """Caps a late LOC, or today a late LOO, at the more generous reference price."""
    cap = stock.listing.previous_close if order.waits_for is Cross.OPENING else 0
    for indicator in stock.auction.references:
        if indicator.cross is order.waits_for:
            cap = order.side.best(cap, _on_tick(indicator))
    if not cap:
        return reasons.NO_CROSS_REFERENCE
    if order.side.better(order.limit, cap):
        reprice = order.port.reprice_late_cross_orders
        if not (order.port.kind is PortKind.MANAGED if reprice is None else reprice):
            return reasons.LATE_TOO_AGGRESSIVE
        order.limit = order.ranked = cap
        order.priced_by = reasons.LATE_REPRICED
    return None


def _on_tick(indicator: Indicator) -> int:
    price = indicator.reference
    return round_down(price) if indicator.direction is Direction.SELL else round_up(price)


def locked_in(stock: Stock, order: Order) -> bool:
    cross, market = order.waits_for, stock.market
    if cross is Cross.NONE or cross is Cross.HALT:
        return False
    if for_a_cross(order):
        return market.now_ns >= timetable.cancels_end_ns(market, cross)
    return market.now_ns >= timetable.OPENING_INDICATOR_NS
