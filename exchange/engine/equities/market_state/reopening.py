"""The way back from a halt: the display-only period and its extensions. Rule 4120(c)."""

from functools import partial
from typing import Final

from ...events import ActionReason, SystemEvent, TradingState
from ...prices import CENT, DOLLAR, MAX_PRICE
from ...side import BUY, SELL, Side
from ...terms import Cross
from ...times import MINUTE, SECOND
from ..crosses import calculation, indicator, timetable
from ..stock import Stock
from . import bands, halts
from .auction_state import Halt

_PERIOD_NS: Final = 5 * MINUTE
_IPO_PERIOD_NS: Final = 10 * MINUTE
_MAX_IPO_BAND: Final = 50 * CENT


def release(stock: Stock, halted: Halt, reason: ActionReason) -> None:
    """Rules 4120(c)(7) and (8): quoting begins. With no reason, it takes the usual one."""
    market, ipo = stock.market, halted.reason is ActionReason.IPO_NOT_YET_TRADING
    if ipo:
        market.feed.ipo_release(
            market.now_ns, stock.listing, market.now_ns, stock.listing.ipo_price
        )
    if reason is ActionReason.NONE and ipo:
        reason = ActionReason.IPO_RELEASED_FOR_QUOTATION
    elif reason is ActionReason.NONE:
        reason = ActionReason.NEWS_AND_RESUMPTION_TIMES
    halts.announce(stock, TradingState.QUOTATION_ONLY, reason)
    reference = calculation.halt_anchor(stock)
    if market.rulebook.halt_collars and reference and not ipo:
        halted.reference = halted.upper = halted.lower = reference
        _widen(halted, BUY)
        _widen(halted, SELL)
        _publish_collars(stock, halted)
    _begin(stock, halted, _IPO_PERIOD_NS if ipo else _PERIOD_NS)


def pause(stock: Stock, side: Side) -> None:
    """Rule 4120(c)(10): the band that was hit is the reference, and its collar a step beyond."""
    upper, lower = bands.around(stock, stock.bands.reference or stock.reference_price)
    halted = halts.halt(stock, TradingState.PAUSED, ActionReason.VOLATILITY_PAUSE)
    halted.reference = upper if side is BUY else max(lower, 1)
    halted.upper, halted.lower = upper, lower
    _widen(halted, side)
    _publish_collars(stock, halted)
    _begin(stock, halted, _PERIOD_NS)


def _widen(halted: Halt, side: Side) -> None:
    reference, halted.pressed = halted.reference, side
    step = bands.nearest_cent(reference // 20) if reference > 3 * DOLLAR else 15 * CENT
    if side is BUY:
        halted.upper = min(halted.upper + step, MAX_PRICE)
    else:
        halted.lower = max(halted.lower - step, 1)


def _publish_collars(stock: Stock, halted: Halt) -> None:
    if not stock.listing.nasdaq_listed:
        return  # Its listing market holds the auction.
    market = stock.market
    market.feed.auction_collar(
        market.now_ns,
        stock.listing,
        halted.reference,
        halted.upper,
        halted.lower,
        halted.extensions,
    )


def _begin(stock: Stock, halted: Halt, period_ns: int) -> None:
    halted.ends_ns = stock.market.now_ns + period_ns
    halted.timer = stock.set_timer(stock.market.now_ns + SECOND, partial(_tick, stock, halted))


def _tick(stock: Stock, halted: Halt) -> None:
    market = stock.market
    if market.phase >= SystemEvent.END_OF_SYSTEM_HOURS:
        return
    late = market.now_ns >= timetable.early_indicator_ns(market, Cross.CLOSING)
    closes = late and stock.state is TradingState.PAUSED  # It waits for the LULD Closing Cross.
    if stock.listing.nasdaq_listed:
        known = indicator.current(stock, Cross.CLOSING if closes else Cross.HALT)
        halted.prices.append(known.reference)
        market.feed.imbalance(market.now_ns, stock.listing, known)
    halted.ends_ns = max(halted.ends_ns, market.halted_until_ns)
    waits = closes or halted.reason is ActionReason.IPO_NOT_YET_TRADING
    if not waits and market.now_ns >= market.halted_until_ns and _may_reopen(stock, halted):
        halts.resume(stock)
    else:
        halted.timer = stock.set_timer(market.now_ns + SECOND, partial(_tick, stock, halted))


def _may_reopen(stock: Stock, halted: Halt) -> bool:
    """Extends the period if it has ended in an imbalance."""
    ended = stock.market.now_ns >= halted.ends_ns
    # With collars, from the second extension on it reopens at the first moment that it can.
    if not ended and not (halted.reference and halted.extensions >= 2):
        return False
    pressure = imbalance(stock, halted, Cross.HALT) if stock.listing.nasdaq_listed else None
    if pressure is not None and ended:
        halted.extensions += 1
        halted.ends_ns += _PERIOD_NS if halted.reference else MINUTE
        if halted.reference:
            _widen(halted, pressure)
            _publish_collars(stock, halted)
    return pressure is None


def imbalance(stock: Stock, halted: Halt, cross: Cross) -> Side | None:
    """The side whose market orders would stay unfilled, or that pushes the price too far."""
    outcome = calculation.preview(stock, cross)
    price = outcome.price
    if outcome.market_left:
        return BUY if outcome.market_left > 0 else SELL
    if not price:
        return None
    if halted.reference and cross is Cross.HALT:
        return BUY if price > halted.upper else SELL if price < halted.lower else None
    earlier = halted.prices[0] if halted.prices else 0  # Fifteen seconds ago.
    if earlier and abs(price - earlier) > max(earlier // 20, 50 * CENT):
        return BUY if price > earlier else SELL
    return None


def launch(stock: Stock, halted: Halt, expected: int, up: int, down: int) -> bool:
    """Rule 4120(c)(8): the underwriter's attempt. If it fails, the Pre-Launch Period goes on."""
    if halted.reason is not ActionReason.IPO_NOT_YET_TRADING:
        raise ValueError(f"{stock.listing.symbol} is not waiting for an IPO")
    if stock.market.now_ns < stock.market.halted_until_ns:
        raise ValueError("an IPO cannot launch during a market-wide halt")
    if not halted.ends_ns or stock.market.now_ns < halted.ends_ns:
        raise ValueError("an IPO launches only after its release and 10 display-only minutes")
    if not (0 <= up <= _MAX_IPO_BAND and 0 <= down <= _MAX_IPO_BAND):
        raise ValueError("an IPO's price bands are from 0.00 to 0.50")
    outcome = calculation.preview(stock, Cross.HALT)
    if outcome.market_left or not outcome.shares:
        return False
    if expected - down <= outcome.price <= expected + up:
        halts.resume(stock)
    return stock.halt is None
