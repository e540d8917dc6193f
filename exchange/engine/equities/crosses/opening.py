"""The Opening Cross: Rule 4752."""

from typing import Final

from ... import lifecycle, reasons
from ...order import Role
from ...prices import CENT
from ...terms import Cross
from ...times import MARKET_OPEN_NS, MINUTE
from ..market_state import bands, inside
from ..stock import Stock
from . import calculation, cutoffs, execution, timetable
from .outcome import Outcome

_RECENT_NS: Final = MARKET_OPEN_NS - 15 * MINUTE


def run(stock: Stock) -> None:
    stock.in_market_hours = True
    if stock.halt is not None:
        _open_halted(stock)
        return
    outcome = calculation.calculate(stock, Cross.OPENING)
    if outcome.shares and not _passes_price_tests(stock, outcome.chosen):
        _call_off(stock, outcome)
    execution.execute(stock, outcome)
    inside.protect(stock)
    bands.start(stock, outcome.price or stock.listing.previous_close)
    execution.release(stock, Cross.OPENING)


def _passes_price_tests(stock: Stock, price: int) -> bool:
    """Rule 4752(d)(2)(F): near the previous close, a recent trade, or Nasdaq's quote."""
    close = stock.listing.previous_close
    recent = stock.last_sale if stock.last_sale_ns > _RECENT_NS else 0
    quote = stock.buy.quote if price > close else stock.sell.quote
    return any(
        reference and abs(price - reference) <= max(50 * CENT, reference // 10)
        for reference in (close, recent, quote)
    )


def _call_off(stock: Stock, outcome: Outcome) -> None:
    outcome.failed_price_tests = True
    outcome.shares = outcome.price = 0
    for interest in outcome.buys + outcome.sells:
        interest.filled = 0
    for order in execution.waiting_for(stock, Cross.OPENING):
        if order.role is Role.CROSS or cutoffs.for_a_cross(order):
            lifecycle.cancel(stock, order, reasons.OPENING_PRICE_TEST)


def _open_halted(stock: Stock) -> None:
    """Moves a halted stock's Market Hours orders to its Halt Cross. On-open orders never join."""
    for order in execution.waiting_for(stock, Cross.OPENING):
        on_open = timetable.cross_of(order.type) is not Cross.NONE
        flagged = order.attributes.cross is not Cross.NONE
        stays = not on_open and not flagged and not order.cancel_pending
        if stays and cutoffs.waits_out_halt(order):
            order.waits_for, order.change_refused = Cross.HALT, False
            order.role = Role.BYSTANDER if order.attributes.minimum else Role.CROSS
    stock.review_everything()
    execution.release(stock, Cross.OPENING, reasons.HALTED_AT_CROSS)
