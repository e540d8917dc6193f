"""The Supplemental Order, Rule 4702(b)(6): hidden liquidity of last resort, at the NBBO."""

from exchange.engine.equities import destinations, lifecycle, matching, pricing, self_match
from exchange.engine.equities.stock import Stock
from exchange.engine.order import Order
from exchange.engine.terms import Liquidity, SelfMatch


def enter(stock: Stock, order: Order) -> None:
    own = stock.side(order.side)
    own.supplemental.pop(order, None)
    lifecycle.track(order, own.supplemental)
    lifecycle.acknowledge(stock, order)
    follow(stock, order)


def follow(stock: Stock, order: Order) -> None:
    """It stands at the national best price while that is within its limit, and sleeps otherwise."""
    national = stock.side(order.side).national
    active = stock.in_market_hours and order.side.reaches(order.limit, national)
    order.ranked = national if active else 0


def fill(stock: Stock, order: Order) -> bool:
    """Rule 4757(a)(1)(D): an order about to route trades here instead, if it can do so in full."""
    own = stock.side(order.side)
    contra = own.contra
    price = contra.national
    locked = own.national != 0 and own.side.reaches(own.national, price)
    if not contra.supplemental or locked or not price or not stock.in_market_hours:
        return False
    guarded = self_match.setting(order) is not SelfMatch.OFF
    ready = [
        other
        for other in contra.supplemental
        if other.side.reaches(other.limit, price)
        and pricing.allowed(stock, other, price) == price
        and not (guarded and self_match.is_own(order, other))
    ]
    within_limit = own.side.reaches(destinations.limit(stock, order), price)
    if not within_limit or sum([other.open for other in ready]) < order.open:
        return False
    for other in ready:
        if order.open:
            added, removed = Liquidity.SUPPLEMENTAL, Liquidity.REMOVED
            matching.trade_off_book(stock, order, other, price, added, removed)
    return True
