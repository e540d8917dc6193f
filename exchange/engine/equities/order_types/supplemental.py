"""The Supplemental Order, Rule 4702(b)(6): hidden liquidity of last resort, at the NBBO."""

from ... import lifecycle
from ...order import Order
from ...terms import Liquidity, SelfMatch
from ..entry import pricing
from ..market_state import short_sale
from ..matching import matching, self_match
from ..routing import destinations
from ..stock import Stock
from ..stock_side import StockSide


def enter(stock: Stock, order: Order) -> None:
    own = stock.side(order.side)
    stock.untrack(order)
    update_price(stock, own)
    order.track(own.supplemental)
    lifecycle.acknowledge(stock, order)
    _stand(own, order)


def update_price(stock: Stock, own: StockSide) -> None:
    price = own.national if stock.in_market_hours else 0
    if price != own.supplemental_price:
        own.supplemental_price = price
        if own.supplemental:
            own.supplemental_at_price.clear()
            for order in own.supplemental:
                _stand(own, order)


def _stand(own: StockSide, order: Order) -> None:
    """It stands at the national best price while that is within its limit, and sleeps otherwise."""
    price = own.supplemental_price
    order.ranked = price if order.side.reaches(order.limit, price) else 0
    if order.ranked:
        own.supplemental_at_price[order] = None


def fill(stock: Stock, order: Order) -> bool:
    """Rule 4757(a)(1)(D): an order about to route trades here instead, if it can do so in full."""
    own = stock.side(order.side)
    contra = own.contra
    price = contra.national
    locked = own.national != 0 and own.side.reaches(own.national, price)
    if not contra.supplemental or locked or not price or not stock.in_market_hours:
        return False
    if not own.side.reaches(destinations.limit(stock, order), price):
        return False
    update_price(stock, contra)
    guarded = self_match.setting(order) is not SelfMatch.OFF
    ready, shares = list[Order](), 0
    for other in contra.supplemental_at_price:
        if shares >= order.open or (ready and short_sale.forbids_another(stock, order, price)):
            break
        allowed = pricing.allowed(stock, other, price) == price
        if allowed and not (guarded and self_match.is_own(order, other)):
            ready.append(other)
            shares += other.open
    if shares < order.open:
        return False
    for other in ready:
        added, removed = Liquidity.SUPPLEMENTAL, Liquidity.REMOVED
        matching.trade_off_book(stock, order, other, price, added, removed)
    return True
