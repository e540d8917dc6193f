"""The Closing Cross, Rule 4754, and the end of a stock's Market Hours."""

from exchange.engine import reasons
from exchange.engine.equities import admission, bands, halts, inside, lifecycle
from exchange.engine.equities.crosses import calculation, execution, timetable
from exchange.engine.equities.stock import Stock
from exchange.engine.events import TradingState
from exchange.engine.order import Refused
from exchange.engine.terms import Cross, Peg


def run(stock: Stock) -> None:
    # Rule 4754(b)(6): a paused stock closes in the LULD Closing Cross.
    paused = stock.state is TradingState.PAUSED
    crosses = stock.halt is None or (paused and stock.listing.nasdaq_listed)
    if crosses:
        execution.execute(stock, calculation.calculate(stock, Cross.CLOSING))
    stock.in_market_hours = False
    bands.stop(stock)
    inside.protect(stock)
    _expire(stock)
    if paused:
        halts.reopen(stock)
    execution.release(
        stock, Cross.CLOSING, reasons.CROSS_LEFTOVER if crosses else reasons.HALTED_AT_CROSS
    )


def _expire(stock: Stock) -> None:
    for order in stock.orders():
        if timetable.cross_of(order.type) is not Cross.NONE or order.refused is Refused.CANCEL:
            continue
        if admission.ends_at_close(order):
            lifecycle.cancel(stock, order, reasons.EXPIRED)
        elif order.attributes.peg is not Peg.NONE:
            lifecycle.cancel(stock, order, reasons.MARKET_HOURS_OVER)
