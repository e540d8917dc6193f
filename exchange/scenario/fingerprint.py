"""Tells a statement that was refused, and so changed nothing, from one that broke half way."""

from ..engine.engine import Engine
from ..engine.options.options_market import OptionsMarket


def fingerprint(engine: Engine, options: OptionsMarket | None, symbol: str) -> tuple[object, ...]:
    """Returns the state that each statement other than an order's changes first."""
    market = engine.market
    found: list[object] = [
        market.settings, market.progress, market.wheel.pending, market.halted_until_ns,
        len(market.venues), len(market.strategies), len(market.ports), len(engine.stocks),
    ]  # fmt: skip
    if stock := engine.stocks.get(symbol):
        found += [stock.changes, stock.away_epoch, stock.state, stock.halt]
    if options is not None:
        found.append(len(options.series))
        if series := options.series.get(symbol):
            sides = [side for one in series.quotes.values() for side in (one.bid, one.offer)]
            found += [series.state, series.cross, *(side.serial for side in sides)]
    return tuple(found)
