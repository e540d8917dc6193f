"""A new order goes to the part of the market that it belongs in."""

from functools import partial

from ... import lifecycle, reasons
from ...order import Order
from ...terms import PLAIN, Cross, OrderType, TimeInForce
from ..crosses import cutoffs
from ..order_types import melo, supplemental
from ..routing import routing
from ..stock import Stock
from . import admission, arrival


def enter(stock: Stock, order: Order) -> None:
    """Numbers an admitted order, and holds it for a cross or puts it to work."""
    market = stock.market
    order.reference = order.stamp = market.next_serial()
    if order.attributes.iso:
        order.away_epoch = stock.away_epoch
    if order.time_in_force is TimeInForce.TIMED:
        expire = partial(lifecycle.cancel, stock, order, reasons.EXPIRED)
        due_ns = market.now_ns + order.attributes.lifetime_ns
        stock.expiries[order] = stock.set_timer(due_ns, expire)
    if not order.open:
        lifecycle.cancel(stock, order, reasons.USER)  # Replaced with no more than has traded.
    elif order.waits_for is Cross.NONE and admission.after_its_hours(stock, order):
        lifecycle.acknowledge(stock, order)
        lifecycle.cancel(stock, order, reasons.CAME_AFTER_CLOSE)
    elif order.waits_for is not Cross.NONE:
        hold(stock, order)
    else:
        activate(stock, order)


def hold(stock: Stock, order: Order) -> None:
    order.track(stock.held)
    stock.changes += 1
    for_open = order.waits_for is Cross.OPENING and not cutoffs.for_a_cross(order)
    lifecycle.note(stock, order, reasons.HELD if for_open else reasons.HELD_FOR_CROSS)


def activate(stock: Stock, order: Order) -> None:
    if order.type is OrderType.MELO:
        melo.enter(stock, order)
    elif order.type is OrderType.SUPPLEMENTAL:
        supplemental.enter(stock, order)
    else:
        go_to_book(stock, order)


def go_to_book(stock: Stock, order: Order, released: bool = False) -> None:
    if order.attributes is not PLAIN:
        arrival.set_collar(stock, order)
        if order.attributes.route:
            routing.begin(stock, order)
            return
    arrival.arrive(stock, order, released=released)
