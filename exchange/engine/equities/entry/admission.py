"""Whether the market, as it is now, takes an order: hours, halts, quotes and protections."""

from typing import Final

from ... import reasons
from ...cause import Reason
from ...events import SystemEvent
from ...order import Order
from ...port import PortKind
from ...prices import CENT
from ...terms import PLAIN, Cross, OrderType, Peg, TimeInForce
from ..crosses import cutoffs
from ..order_types import pegs
from ..stock import Stock
from . import pricing, validation

NEVER_PROTECTED: Final = 50 * CENT  # Limit Order Protection allows this much through the NBBO.


def refusal(stock: Stock, order: Order) -> Reason | None:
    phase = stock.market.phase
    ordinary = phase is SystemEvent.START_OF_MARKET_HOURS and stock.halt is None
    if not ordinary and not SystemEvent.START_OF_MESSAGES < phase < SystemEvent.END_OF_SYSTEM_HOURS:
        return reasons.CLOSED
    reason = validation.check(stock, order)
    if reason is not None:
        return reason
    if not ordinary or order.attributes is not PLAIN or order.type is not OrderType.PRICE_TO_COMPLY:
        reason = _check_moment(stock, order) or cutoffs.admit(stock, order)
        reason = reason or _check_peg(stock, order)
    return reason or _limit_order_protection(stock, order)


def after_its_hours(stock: Stock, order: Order) -> bool:
    return stock.market.phase is SystemEvent.END_OF_MARKET_HOURS and ends_at_close(order)


def ends_at_close(order: Order) -> bool:
    lifetime = order.time_in_force
    return (
        lifetime is TimeInForce.DAY
        or lifetime is TimeInForce.MARKET_IOC
        or lifetime is TimeInForce.UNTIL_CLOSE
    )


def _check_moment(stock: Stock, order: Order) -> Reason | None:
    if stock.halt is not None:
        route = order.attributes.route
        if not stock.listing.nasdaq_listed or (
            route and stock.market.strategies[route].directed_to
        ):
            return reasons.HALTED
    if stock.market.phase is SystemEvent.END_OF_MARKET_HOURS and order.type is OrderType.MELO:
        return reasons.DAY_AFTER_CLOSE
    # OUCH accepts a day order after the close, and cancels it with a reason of its own.
    if after_its_hours(stock, order) and order.port.kind is PortKind.MANAGED:
        return reasons.DAY_AFTER_CLOSE
    return None


def _check_peg(stock: Stock, order: Order) -> Reason | None:
    peg, market_maker = order.attributes.peg, order.type is OrderType.MARKET_MAKER_PEG
    if (peg is Peg.NONE and not market_maker) or order.type is OrderType.MELO:
        return None
    if peg is not Peg.NONE:
        if peg is Peg.MARKET and order.waits_for is not Cross.NONE:
            return None  # A market order for the Opening Cross or the Halt Cross.
        if not stock.in_market_hours:
            return reasons.PEG_OUTSIDE_MARKET_HOURS
        if stock.halt is not None:
            return reasons.HALTED
        if stock.crossed and pegs.is_midpoint(order):
            return reasons.CROSSED_MARKET
    prices = pricing.work_out(stock, order)
    return prices.refusal or (None if prices.ranked else reasons.NO_REFERENCE)


def _limit_order_protection(stock: Stock, order: Order) -> Reason | None:
    """Rule 4757(c): no limit more than the greater of 10% and 50 cents through the NBBO."""
    reference = stock.side(order.side).contra.national
    through = order.side.beyond(order.limit, reference)
    if through <= NEVER_PROTECTED or through * 10 <= reference or not reference or not order.limit:
        return None
    terms = order.attributes
    exempt = (
        not stock.market.settings.limit_order_protection
        or stock.halt is not None
        or cutoffs.for_a_cross(order)
        or terms.iso
        or terms.peg is Peg.PRIMARY
        or terms.peg is Peg.MARKET
        or order.type is OrderType.MARKET_MAKER_PEG
        or (pegs.is_midpoint(order) and validation.has_discretion(order))
    )
    return None if exempt else reasons.LIMIT_ORDER_PROTECTION
