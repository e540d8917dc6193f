"""Limit Up-Limit Down price bands and the Limit State: Rule 4120(a)(12)."""

from functools import partial
from typing import Final

from ...prices import CENT, DOLLAR, MAX_PRICE
from ...side import BUY, SELL, Side
from ...times import MARKET_OPEN_NS, MINUTE, SECOND
from ..stock import Stock
from .auction_state import SecondOfTrades

_WINDOW_NS: Final = 5 * MINUTE
_STANDS_NS: Final = 30 * SECOND
_LIMIT_STATE_NS: Final = 15 * SECOND


def start(stock: Stock, reference: int) -> None:
    """Starts the bands from an opening or reopening price."""
    stop(stock)
    if stock.market.settings.price_bands and stock.in_market_hours and stock.halt is None:
        _set_reference(stock, reference)
        if stock.last_sale == reference and stock.last_sale_ns == stock.market.now_ns:
            count_trade(stock, reference)  # The cross is the first trade of the mean.


def stop(stock: Stock) -> None:
    bands = stock.bands
    stock.market.wheel.cancel(bands.timer)
    stock.market.wheel.cancel(bands.limit_state)
    bands.timer = bands.limit_state = None
    bands.seconds.clear()
    bands.total = bands.count = bands.reference = 0
    bands.stale = False
    draw(stock)


def _set_reference(stock: Stock, reference: int) -> None:
    stock.bands.reference, stock.bands.since_ns = reference, stock.market.now_ns
    draw(stock)


def draw(stock: Stock) -> None:
    upper, lower = around(stock, stock.bands.reference)
    if upper != stock.buy.band or lower != stock.sell.band:
        stock.buy.band, stock.sell.band = upper, lower
        stock.review_everything()


def around(stock: Stock, reference: int) -> tuple[int, int]:
    """The upper and the lower band. The lower is zero if it would not be above that."""
    if not reference:
        return 0, 0
    close = stock.listing.previous_close or reference
    if close > 3 * DOLLAR:
        percent = 5 if stock.listing.tier == 1 else 10
    else:
        percent = 20 if close >= 75 * CENT else 75
    hundredths = reference * percent  # Of a price unit, so that rounding happens once.
    if close < 75 * CENT:
        hundredths = min(hundredths, 15 * CENT * 100)
    if _doubled(stock, close):
        hundredths *= 2
    upper = nearest_cent((reference * 100 + hundredths) // 100)
    lower = nearest_cent((reference * 100 - hundredths) // 100)
    return min(max(upper, CENT), MAX_PRICE), max(lower, 0)


def nearest_cent(price: int) -> int:
    return (price + CENT // 2) // CENT * CENT


def _doubled(stock: Stock, close: int) -> bool:
    market, rulebook = stock.market, stock.market.rulebook
    if market.now_ns < MARKET_OPEN_NS + 15 * MINUTE:
        return rulebook.bands_double_at_open
    exempt = stock.listing.tier != 1 and close > 3 * DOLLAR and not rulebook.tier_2_bands_double
    return market.now_ns >= market.settings.close_ns - 25 * MINUTE and not exempt


def count_trade(stock: Stock, price: int) -> None:
    bands, now_ns = stock.bands, stock.market.now_ns
    seconds = bands.seconds
    if not seconds or now_ns >= seconds[-1].start_ns + SECOND:
        seconds.append(SecondOfTrades(now_ns - now_ns % SECOND))
    latest = seconds[-1]
    latest.total += price
    latest.count += 1
    bands.total += price
    bands.count += 1
    bands.stale = True


def update(stock: Stock) -> None:
    """Moves the reference to the mean trade price of five minutes, once that is 1% from it."""
    bands, now_ns = stock.bands, stock.market.now_ns
    bands.stale = False
    while bands.seconds and bands.seconds[0].start_ns + _WINDOW_NS <= now_ns:
        oldest = bands.seconds.pop(0)
        bands.total -= oldest.total
        bands.count -= oldest.count
    if not bands.count or bands.limit_state is not None:
        return
    due_ns = bands.seconds[0].start_ns + _WINDOW_NS
    mean = bands.total // bands.count
    if abs(mean - bands.reference) * 100 >= bands.reference:
        if bands.reference and now_ns < bands.since_ns + _STANDS_NS:
            due_ns = min(due_ns, bands.since_ns + _STANDS_NS)
        else:
            _set_reference(stock, mean)
    if bands.timer is None or bands.timer.due_ns != due_ns:
        stock.market.wheel.cancel(bands.timer)
        bands.timer = stock.set_timer(due_ns, partial(update, stock))


def watch_limit_state(stock: Stock) -> None:
    """Pauses a stock after 15 seconds of a bid at the upper band, or an offer at the lower."""
    bands = stock.bands
    pressed = _pressed(stock)
    if pressed is not None and bands.limit_state is None:
        due_ns = stock.market.now_ns + _LIMIT_STATE_NS
        bands.limit_state = stock.set_timer(due_ns, partial(_limit_state_ends, stock))
    elif pressed is None and bands.limit_state is not None:
        stock.market.wheel.cancel(bands.limit_state)
        bands.limit_state = None
        bands.stale = True
        stock.run_to_completion()


def _pressed(stock: Stock) -> Side | None:
    if stock.buy.national and stock.buy.national == stock.buy.band:
        return BUY
    return SELL if stock.sell.national and stock.sell.national == stock.sell.band else None


def _limit_state_ends(stock: Stock) -> None:
    side = _pressed(stock)
    assert side is not None
    stock.pause(side)
