"""The Supplemental Order, Rule 4702(b)(6): hidden liquidity of last resort, at the NBBO."""

from exchange.engine.equities import lifecycle
from exchange.engine.equities.stock import Stock
from exchange.engine.order import Order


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
