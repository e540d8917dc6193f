"""How a recorded day enters a stock, where an order cannot say what happened.

The recording has decided when the stock halts and crosses. Each function runs to completion.
"""

from ... import lifecycle, reasons
from ...events import ActionReason, SystemEvent, TradingState
from ...order import Order, Role
from ...port import Port
from ...side import Side
from ...terms import Cross, Liquidity, OrderType, TimeInForce
from ..crosses import closing, opening
from ..entry import new_order
from ..stock import Stock
from . import halts, inside, last_sale


def fill(stock: Stock, order: Order, shares: int, price: int, printable: bool) -> None:
    """Fills a displayed order where it stands, against a party that the book does not hold."""
    market, entry = stock.market, order.entry
    if entry is None or not shares:
        return
    shares, match = min(shares, entry.shares), market.next_match()
    stock.shrink(entry, shares)
    market.feed.executed(market.now_ns, stock.listing, entry, shares, price, match, printable)
    lifecycle.fill(stock, order, shares, price, Liquidity.ADDED, match)
    if printable:
        last_sale.record(stock, shares, price)
    inside.requote(stock)
    stock.run_to_completion()


def print_trade(stock: Stock, cross: Cross, shares: int, price: int) -> None:
    """Prints a hidden trade, or with `cross` a cross that the engine cannot hold now."""
    market = stock.market
    if cross is Cross.NONE:
        market.feed.hidden_trade(market.now_ns, stock.listing, shares, price, market.next_match())
        last_sale.record(stock, shares, price)
    else:
        market.feed.crossed(market.now_ns, stock.listing, cross, shares, price, market.next_match())
        if shares:
            last_sale.record_cross(stock, cross, shares, price)
    stock.run_to_completion()


def halt(stock: Stock, state: TradingState, reason: ActionReason) -> None:
    halts.halt(stock, state, reason)
    stock.run_to_completion()


def hold(stock: Stock, port: Port, cross: Cross, side: Side, shares: int, price: int) -> Order:
    """Holds interest for a cross. It stands for many orders that came in time: no limit binds."""
    kind = OrderType.LOO if cross is Cross.OPENING else OrderType.LOC
    if cross is Cross.HALT:
        kind = OrderType.PRICE_TO_COMPLY
    order = Order(port, stock.listing.symbol, side, shares, price, kind, TimeInForce.IOC)
    order.waits_for, order.role = cross, Role.CROSS
    new_order.enter(stock, order)
    order.stamp = 0  # It traded in the recording, so it was ahead of all that did not.
    return order


def withdraw(stock: Stock, order: Order) -> None:
    if order.open:
        lifecycle.cancel(stock, order, reasons.USER)


def is_due(stock: Stock, cross: Cross) -> bool:
    """Says whether the time for the cross has come, and it has not been held."""
    phase = stock.market.phase
    if cross is Cross.OPENING:
        return phase is SystemEvent.START_OF_MARKET_HOURS and not stock.in_market_hours
    if cross is Cross.CLOSING:
        return phase is SystemEvent.END_OF_MARKET_HOURS and stock.in_market_hours
    return stock.halt is not None


def run_cross(stock: Stock, cross: Cross, price: int = 0) -> None:
    """Runs a cross. A recorded `price` passed Nasdaq's price tests, so ours measure from it."""
    if price:
        stock.last_sale, stock.last_sale_ns = price, stock.market.now_ns
    if cross is Cross.OPENING:
        opening.run(stock)
    elif cross is Cross.CLOSING:
        closing.run(stock)
    elif _has_halt_interest(stock):
        halts.resume(stock)
    else:
        halts.reopen(stock)
    stock.run_to_completion()


def _has_halt_interest(stock: Stock) -> bool:
    bid, offer = stock.bids.first(), stock.offers.first()
    if bid is not None and offer is not None and bid.ranked >= offer.ranked:
        return True
    return any(order.waits_for is Cross.HALT for order in stock.held)
