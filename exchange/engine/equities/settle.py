"""Finishes all that an input has set off, one step at a time, until nothing more changes."""

from typing import Final

from exchange.engine.equities import (
    amend,
    arrival,
    bands,
    discretion,
    inside,
    lifecycle,
    melo,
    pricing,
    repricing,
    reserve,
    routing,
    supplemental,
)
from exchange.engine.equities.stock import Stock, StockSide
from exchange.engine.events import ShortSaleTest
from exchange.engine.order import Order

_NO_TEST: Final = ShortSaleTest.OFF


def settle(stock: Stock) -> None:
    """The last step of every input."""
    while stock.returned:
        amend.settle_return(stock, *stock.returned.pop())
    inside.requote(stock)
    if stock.halt is None and _has_dependents(stock):
        _run(stock)
    else:
        stock.buy.reviewed_national = -1  # The first order to depend on it will get a review.
    inside.publish(stock)
    if stock.buy.band:
        bands.watch_limit_state(stock)


def _has_dependents(stock: Stock) -> bool:
    if stock.disturbed or stock.bands.stale or stock.may_route:
        return True
    if stock.followers or stock.depleted or stock.holding or stock.short_sale_test is not _NO_TEST:
        return True
    buy, sell = stock.buy, stock.sell
    if buy.discretionary or buy.supplemental or buy.melos:
        return True
    return bool(sell.discretionary or sell.supplemental or sell.melos)


def _run(stock: Stock) -> None:
    waiting: list[Order] = []  # The next to move is last.
    while True:
        inside.requote(stock)
        if stock.depleted:
            _replenish(stock, stock.depleted.pop(0))
        elif stock.bands.stale:
            bands.update(stock)
        elif stock.disturbed or _moved(stock.buy) or _moved(stock.sell):
            waiting = _review(stock)
        elif waiting:
            _move(stock, waiting.pop())
        elif not (
            discretion.exercise(stock, stock.buy)
            or discretion.exercise(stock, stock.sell)
            or (stock.may_route and routing.route_again(stock))
            or (stock.melos_may_match and melo.match(stock))
        ):
            return


def _moved(own: StockSide) -> bool:
    return own.national != own.reviewed_national or own.shown != own.reviewed_shown


def _review(stock: Stock) -> list[Order]:
    disturbed, stock.disturbed = stock.disturbed, False
    for own in (stock.buy, stock.sell):
        own.reviewed_national, own.reviewed_shown = own.national, own.shown
        discretion.rebound(stock, own)
        for order in own.supplemental:
            supplemental.follow(stock, order)
    if stock.holding or stock.buy.melos or stock.sell.melos:
        melo.midpoint_moved(stock)
    waiting = repricing.movers(stock, disturbed)
    return waiting[::-1]


def _move(stock: Stock, order: Order) -> None:
    if order.open and repricing.must_move(stock, order, pricing.work_out(stock, order)):
        order.updates += 1
        arrival.move(stock, order)


def _replenish(stock: Stock, order: Order) -> None:
    """A new displayed piece is a new quote, so it may not lock the market or break the test."""
    if not reserve.is_depleted(stock, order):
        return
    prices = pricing.work_out(stock, order)
    allowed = prices.shown and order.side.reaches(prices.shown, order.shown)
    if allowed and not reserve.was_passed(stock, order):
        reserve.replenish(stock, order)
        return
    lifecycle.take_off(stock, order, order.open)
    lifecycle.track(order, stock.followers)
    stock.disturbed = True
