"""Whether an options order is taken: Chapter VI, Sections 1, 2 and 18."""

from dataclasses import replace
from typing import Final

from ..cause import Reason
from ..prices import CENT, DOLLAR, MAX_PRICE
from ..terms import MAX_SHARES, PLAIN, Marking, OrderType, TimeInForce
from ..times import HOUR, MINUTE
from . import reasons
from .instructions import Lifetime
from .series import Series
from .working_order import WorkingOrder

FIRST_ORDER_NS: Final = 7 * HOUR + 30 * MINUTE
SHARES_PER_CONTRACT: Final = 100


def refusal(series: Series, working: WorkingOrder) -> Reason | None:
    if series.closed or series.market.now_ns < FIRST_ORDER_NS:
        return reasons.CLOSED
    return (
        _size_and_price(series, working)
        or _terms(series, working)
        or (_price_protection(series, working) if series.is_open else _before_open(working))
    )


def _size_and_price(series: Series, working: WorkingOrder) -> Reason | None:
    order, port = working.order, working.order.port
    if order.open < 0 or not order.open + order.spent:
        return reasons.BAD_SIZE
    if order.open + order.spent > MAX_SHARES:
        return reasons.TOO_LARGE
    if order.open > port.max_shares:
        return reasons.OVER_SIZE_LIMIT
    if not 0 <= order.limit <= MAX_PRICE:
        return reasons.BAD_PRICE
    if order.limit % CENT:
        return reasons.OFF_TICK
    if port.max_notional:
        price = order.limit or series.contra(order.side).national or series.last_price
        if order.open * SHARES_PER_CONTRACT * price > port.max_notional:
            return reasons.OVER_NOTIONAL_LIMIT
    return None


def _terms(series: Series, working: WorkingOrder) -> Reason | None:
    order, terms, lifetime = working.order, working.order.attributes, working.instructions.lifetime
    all_or_none = working.instructions.all_or_none
    if (
        (order.type is not OrderType.PRICE_TO_COMPLY and not working.post_only)
        or order.time_in_force not in (TimeInForce.DAY, TimeInForce.IOC)
        or order.marking is not Marking.LONG
        or (terms is not PLAIN and replace(terms, minimum=0, iso=False, route="") != PLAIN)
    ):
        return reasons.NOT_FOR_OPTIONS
    if terms.route not in ("", "dnr") and terms.route not in series.rules.strategies:
        return reasons.UNKNOWN_STRATEGY
    if not 0 <= terms.minimum <= order.open + order.spent:
        return reasons.BAD_MINIMUM
    if (working.post_only or terms.iso) and not order.limit:
        return reasons.BAD_PRICE
    if working.post_only and (working.immediate or all_or_none or lifetime is not None):
        return reasons.CONTRADICTORY
    if lifetime is not None and order.time_in_force is TimeInForce.IOC:
        return reasons.CONTRADICTORY
    if lifetime is Lifetime.OPG and all_or_none:
        return reasons.CONTRADICTORY
    return reasons.ALREADY_OPEN if lifetime is Lifetime.OPG and series.is_open else None


def _before_open(working: WorkingOrder) -> Reason | None:
    terms = working.order.attributes
    fill_or_kill = working.instructions.all_or_none and working.immediate
    refused = fill_or_kill or terms.minimum > 0 or terms.iso or working.post_only
    return reasons.NOT_OPEN if refused else None


def _price_protection(series: Series, working: WorkingOrder) -> Reason | None:
    order, settings = working.order, series.market.settings
    if not order.limit:
        bid, offer = series.buy.national, series.sell.national
        too_wide = bid > 0 and 0 < settings.market_order_spread < offer - bid
        return reasons.SPREAD_TOO_WIDE if too_wide else None
    if not settings.order_price_protection:
        return None
    contra = series.contra(order.side)
    best = contra.side.best(contra.away_price, series.best_booked(contra))
    allowed = best if best <= DOLLAR else best // 2
    through = (order.limit - best) * order.side.sign
    return reasons.ORDER_PRICE_PROTECTION if best and through > allowed else None
