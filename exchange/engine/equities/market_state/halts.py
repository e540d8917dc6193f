"""Stopping and restarting a stock: Rules 4120 and 4753."""

from ... import lifecycle, reasons
from ...events import ActionReason, SystemEvent, TradingState
from ...order import Order
from ...terms import Cross, OrderType
from ..crosses import calculation, execution
from ..crosses.interest import best_price
from ..entry import arrival, pricing
from ..order_types import pegs
from ..routing import routing
from ..stock import Stock
from . import bands, inside
from .auction_state import Halt


def halt(
    stock: Stock,
    state: TradingState,
    reason: ActionReason,
    announced: ActionReason = ActionReason.NONE,
) -> Halt:
    """Halts a stock. One that is already halted takes the new reason, and any countdown stops."""
    previous = stock.halt
    bid, offer = best_price(stock, stock.buy), best_price(stock, stock.sell)
    halted = stock.halt = Halt(reason, bid, offer, stock.buy.national)
    if previous is not None:
        stock.market.wheel.cancel(previous.timer)
        halted.national_bid, halted.entered = previous.national_bid, previous.entered
    announce(stock, state, reason if announced is ActionReason.NONE else announced)
    bands.stop(stock)
    for order in stock.orders():
        if pegs.is_midpoint(order) and order.type is not OrderType.MELO:
            lifecycle.cancel(stock, order, reasons.MIDPOINT_HALT)
    return halted


def announce(stock: Stock, state: TradingState, reason: ActionReason) -> None:
    stock.state = state
    inside.protect(stock)
    stock.market.feed.trading_action(stock.market.now_ns, stock.listing, state, reason)


def resume(stock: Stock) -> None:
    """Runs the Halt Cross and reopens. A stock listed elsewhere resumes without one."""
    open_for_orders = stock.market.phase < SystemEvent.END_OF_SYSTEM_HOURS
    price = 0
    if stock.listing.nasdaq_listed and open_for_orders:
        outcome = calculation.calculate(stock, Cross.HALT)
        execution.execute(stock, outcome)
        price = outcome.price
    reopen(stock, price)


def reopen(stock: Stock, price: int = 0) -> None:
    halted = stock.halt
    assert halted is not None
    stock.market.wheel.cancel(halted.timer)
    stock.halt = None
    announce(stock, TradingState.TRADING, ActionReason.NONE)
    bands.start(stock, price or stock.reference_price or stock.listing.ipo_price)
    # Orders that came during the halt now have their entry checks. Those that fail one all leave
    # the book first, so that none trades at a price it may not keep.
    unfit = []
    for order in reversed(halted.entered):
        if order.entry is not None and not _fits(stock, order):
            stock.take_off(order, order.open)
            stock.followers.discard(order)
            unfit.append(order)
            inside.requote(stock)
    stock.run_to_completion()
    for order in sorted(unfit, key=lambda order: order.stamp):
        if order.attributes.route:
            routing.begin(stock, order, posted=True)
        else:
            arrival.move(stock, order)
        stock.run_to_completion()
    execution.release(stock, Cross.HALT)


def _fits(stock: Stock, order: Order) -> bool:
    order.away_epoch = 0  # An ISO vouches only for the moment of its entry.
    prices = pricing.work_out(stock, order)
    if prices.refusal is not None or prices.differ_from(order):
        return False
    own = stock.side(order.side)
    return not own.would_lock(order.shown) and not own.meets_contra(prices.reach)
