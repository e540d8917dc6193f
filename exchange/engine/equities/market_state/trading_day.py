"""The day's timetable, from the start of System Hours to the last message: Rule 4701(g)."""

from functools import partial

from ... import lifecycle, reasons
from ...events import SystemEvent
from ...market import Market
from ...terms import Cross
from ...times import HOUR, MARKET_OPEN_NS, MINUTE
from ..crosses import closing, opening, rounds
from ..order_types import market_maker_peg
from ..stock import Stock
from . import bands, inside


def start(market: Market, stocks: list[Stock]) -> None:
    """Schedules the day. What is already past is announced at once, without its crosses."""
    settings = market.settings
    for time_ns, event in (
        (4 * HOUR, SystemEvent.START_OF_SYSTEM_HOURS),
        (MARKET_OPEN_NS, SystemEvent.START_OF_MARKET_HOURS),
        (settings.close_ns, SystemEvent.END_OF_MARKET_HOURS),
        (settings.end_ns, SystemEvent.END_OF_SYSTEM_HOURS),
        (settings.end_ns + 5 * MINUTE, SystemEvent.END_OF_MESSAGES),
    ):
        if time_ns <= market.now_ns:
            _announce(market, event)
        else:
            market.wheel.set(time_ns, partial(_reach, market, stocks, event))
    for stock in stocks:
        join(stock)
    calm_ends_ns = settings.close_ns - market_maker_peg.CALM_ENDS_BEFORE_CLOSE_NS
    for time_ns in (market_maker_peg.CALM_FROM_NS, calm_ends_ns):
        if time_ns > market.now_ns:
            market.wheel.set(time_ns, partial(_change_percentages, stocks))
    rounds.schedule(market, stocks, Cross.OPENING)
    rounds.schedule(market, stocks, Cross.CLOSING)


def join(stock: Stock) -> None:
    """Brings a new stock into the day. Inside Market Hours it is already open."""
    stock.in_market_hours = stock.market.phase is SystemEvent.START_OF_MARKET_HOURS
    inside.protect(stock)
    bands.start(stock, stock.listing.previous_close)
    stock.run_to_completion()


def _announce(market: Market, event: SystemEvent) -> None:
    market.phase = event
    market.feed.system_event(market.now_ns, event)
    if event is SystemEvent.END_OF_SYSTEM_HOURS:
        for reports in market.ports:
            reports.day_ended(market.now_ns)


def _reach(market: Market, stocks: list[Stock], event: SystemEvent) -> None:
    _announce(market, event)
    for stock in stocks:
        if stock.auction.recorded and event < SystemEvent.END_OF_SYSTEM_HOURS:
            continue
        if event is SystemEvent.START_OF_MARKET_HOURS:
            opening.run(stock)
        elif event is SystemEvent.END_OF_MARKET_HOURS:
            closing.run(stock)
        elif event is SystemEvent.END_OF_SYSTEM_HOURS:
            for order in stock.orders():
                lifecycle.cancel(stock, order, reasons.EXPIRED)
        stock.run_to_completion()


def _change_percentages(stocks: list[Stock]) -> None:
    """Redraws price bands and Market Maker Pegs, which are wider near the open and close."""
    for stock in stocks:
        bands.draw(stock)
        stock.review_everything()
        stock.run_to_completion()
