"""The Closing Cross, Rule 4754, and the end of a stock's Market Hours."""

from functools import partial
from typing import Final

from ... import lifecycle, reasons
from ...events import TradingState
from ...terms import Cross, Peg
from ...times import HOUR, MINUTE
from ..entry import admission
from ..market_state import bands, halts, inside, reopening
from ..stock import Stock
from . import calculation, execution, timetable

_LONGEST_EXTENSION_NS: Final = HOUR


def run(stock: Stock) -> None:
    # Rule 4754(b)(6): a paused stock closes in the LULD Closing Cross.
    paused = stock.state is TradingState.PAUSED
    crosses = stock.halt is None or (paused and stock.listing.nasdaq_listed)
    if paused and crosses and _is_put_off(stock):
        market = stock.market
        if market.now_ns < market.settings.close_ns + _LONGEST_EXTENSION_NS:
            stock.set_timer(market.now_ns + MINUTE, partial(run, stock))
            return
        crosses = False  # Its last sale stands as its closing price.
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


def _is_put_off(stock: Stock) -> bool:
    """Says whether an imbalance delays the LULD Closing Cross a minute, as in 2019."""
    if stock.halt is None or stock.market.rulebook.luld_closing_limits:
        return False
    return reopening.imbalance(stock, stock.halt, Cross.CLOSING) is not None


def _expire(stock: Stock) -> None:
    for order in stock.orders():
        if timetable.cross_of(order.type) is not Cross.NONE or order.cancel_pending:
            continue
        if admission.ends_at_close(order):
            lifecycle.cancel(stock, order, reasons.EXPIRED)
        elif order.attributes.peg is not Peg.NONE:
            lifecycle.cancel(stock, order, reasons.MARKET_HOURS_OVER)
