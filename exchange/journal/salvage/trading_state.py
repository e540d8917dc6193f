"""Gives a new core the quotes, prices and halts that the stored feeds last announced."""

from functools import partial

from ...core.core import Core
from ...engine.equities.market_state import bands, halts, inside, reopening, short_sale
from ...engine.equities.stock import Stock
from ...engine.events import ActionReason, TradingState
from ...engine.times import MINUTE
from ...feeds import itch_codes
from .stored_day import StoredDay

_STATES = {letter: state for state, letter in itch_codes.STATES.items()}
_TESTS = {letter: test for test, letter in itch_codes.SHORT_SALE_TESTS.items()}
# Rule 4121: a Level 1 or 2 halt lasts fifteen minutes, of which the last five are for quoting.
_BREAKER_NS = 15 * MINUTE
_BREAKER_QUOTING_NS = 10 * MINUTE
_TIMED_BREAKERS = (ActionReason.CIRCUIT_BREAKER_1, ActionReason.CIRCUIT_BREAKER_2)


def restore_stocks(core: Core, stored: StoredDay) -> None:
    engine, itch = core.engine, stored.itch
    for (symbol, venue), told in stored.quotes.stocks.items():
        engine.quote(
            symbol, venue, told.bid_price, told.bid_shares, told.offer_price, told.offer_shares
        )
    if itch.breach is not None:
        engine._breaker.breached = int(itch.breach.breached_level)
        engine.market.halted_until_ns = itch.breach.timestamp + _BREAKER_NS
    for stock in engine.stocks.values():
        locate = stock.listing.locate
        prices = itch.prices[locate]
        stock.last_sale, stock.last_sale_ns = prices.last_sale, prices.last_sale_ns
        stock.traded_in_market_hours = prices.traded_in_market_hours
        stock.official_open, stock.official_close = prices.official_open, prices.official_close
        short_sale.set_test(stock, _TESTS[itch.short_sale_tests.get(locate, "0")])
        bands.start(stock, stock.reference_price)
        _restore_halt(stock, stored)
        stock.run_to_completion()


def _restore_halt(stock: Stock, stored: StoredDay) -> None:
    itch = stored.itch
    told = itch.actions[stock.listing.locate]
    state, reason = _STATES[told.trading_state], itch_codes.REASONS_BY_CODE[told.reason]
    if state is TradingState.TRADING:
        if stock.halt is not None:  # It was listed for an IPO.
            halts.reopen(stock)
        return
    if (told.timestamp, reason) in stored.chosen_reasons:  # Then the code says nothing of its kind.
        was_ipo = stock.halt is not None and not itch.prices[told.stock_locate].last_sale
        reason = ActionReason.IPO_NOT_YET_TRADING if was_ipo else ActionReason.NEWS_PENDING
    if reason is ActionReason.VOLATILITY_PAUSE:
        state = TradingState.PAUSED  # ITCH says halted, for a stock listed elsewhere.
    is_ipo = reason is ActionReason.IPO_RELEASED_FOR_QUOTATION
    halted = halts.halt(stock, state, ActionReason.IPO_NOT_YET_TRADING if is_ipo else reason)
    if reason in _TIMED_BREAKERS:
        release = partial(reopening.release, stock, halted, ActionReason.CIRCUIT_BREAKER_RESUMPTION)
        halted.timer = stock.set_timer(told.timestamp + _BREAKER_QUOTING_NS, release)
    elif state is not TradingState.HALTED:
        reopening.release(stock, halted, reason)
        halts.announce(stock, state, reason)
        began_ns = told.timestamp
        if collar := itch.collars.get(stock.listing.locate):
            halted.reference, halted.extensions = collar.reference_price, collar.extension
            halted.upper, halted.lower = collar.upper_collar, collar.lower_collar
            began_ns = collar.timestamp
        halted.ends_ns -= stock.market.now_ns - began_ns


def restore_series(core: Core, stored: StoredDay) -> None:
    options, itto = core.options, stored.itto
    for (option_id, venue), told in stored.quotes.series.items():
        options.quote(
            options.listings[option_id - 1].symbol, venue, told.bid_price, told.bid_contracts,
            told.offer_price, told.offer_contracts,
        )  # fmt: skip
    for symbol, series in options.series.items():
        option_id = series.listing.option_id
        if itto.halted[option_id] or (series.is_open and not itto.is_open.get(option_id)):
            options.halt(symbol)  # So it waits for its Opening Process.
        series.halted, series.has_opened = itto.halted[option_id], option_id in itto.is_open
        series.last_price = itto.last_prices.get(option_id, series.last_price)


def clear_books(core: Core, stored: StoredDay) -> None:
    """Deletes each order that the stored feeds left standing, and corrects each NBBO."""
    now_ns, stocks = core.engine.now_ns, list(core.engine.stocks.values())
    for reference, order in stored.itch.orders.items():
        core.market_data.deleted(now_ns, stocks[order.instrument - 1].listing, reference)
    for reference, order in stored.itto.orders.items():
        listing = core.options.listings[order.instrument - 1]
        core.options.series[listing.symbol].feed.deleted(now_ns, listing, reference)
    for stock in stocks:
        if told := stored.quotes.nbbos.get(stock.listing.locate):
            stock.buy.published, stock.buy.published_shares = told.bid_price, told.bid_shares
            stock.sell.published, stock.sell.published_shares = told.offer_price, told.offer_shares
            inside.publish(stock)
