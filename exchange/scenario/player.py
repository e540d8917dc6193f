"""Applies statements to an engine, which may be fresh or in the middle of its day."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

from exchange.engine.engine import Engine
from exchange.engine.events import Indicator
from exchange.engine.listing import Listing
from exchange.engine.strategy import Strategy
from exchange.engine.times import DAY, format_time
from exchange.engine.venue import Venue
from exchange.errors import InputError
from exchange.scenario import expectations
from exchange.scenario import statements as say
from exchange.scenario.desk import Desk
from exchange.scenario.expectations import About
from exchange.scenario.values import spelled, unknown

__all__ = ["Player"]


class Player:
    def __init__(self, engine: Engine, desk: Desk, indicators: Mapping[str, Indicator]) -> None:
        """The engine's feed keeps `indicators` at the latest one published for each symbol."""
        self.engine = engine
        self.desk = desk
        self.symbol = ""
        self._indicators = indicators
        self._actions: dict[type[say.Statement], Callable[[Any], object]] = {
            say.UseMarket: lambda it: None,
            say.UseSymbol: self._use_symbol,
            say.AddVenue: self._add_venue,
            say.AddStrategy: lambda it: engine.add_strategy(Strategy(it.name, **it.fields)),
            say.SetRoutingTable: lambda it: engine.set_routing_table(it.strategy, list(it.venues)),
            say.OpenPort: desk.open_port,
            say.Set: lambda it: engine.configure(replace(engine.market.settings, **it.fields)),
            say.At: lambda it: self._move_clock(it.time_ns),
            say.Wait: lambda it: self._move_clock(engine.now_ns + it.duration_ns),
            say.Quote: self._quote,
            say.Hidden: lambda it: engine.add_midpoint_liquidity(
                self._current(), it.venue, it.side, it.shares
            ),
            say.Enter: lambda it: desk.enter(self._current(), it),
            say.Cancel: desk.cancel,
            say.Replace: desk.replace,
            say.Modify: desk.modify,
            say.TradeNow: desk.trade_now,
            say.Halt: lambda it: engine.halt(self._current()),
            say.Release: lambda it: engine.release(self._current()),
            say.Resume: lambda it: engine.resume(self._current()),
            say.Launch: lambda it: engine.launch(self._current(), it.expected, it.up, it.down),
            say.Pause: lambda it: engine.pause(self._current(), it.side),
            say.Index: lambda it: engine.index(it.level),
            say.SetShortSaleTest: lambda it: engine.set_short_sale_test(self._current(), it.on),
        }

    def play(self, step: say.Step) -> str:
        """Says how an expectation failed, or nothing. Raises InputError if it cannot be played."""
        statement = step.statement
        try:
            if isinstance(statement, say.Expect):
                failure = expectations.mismatch(statement, self._source_of(statement))
                return failure and f"{step.where}: {failure}"
            self._actions[type(statement)](statement)
        except ValueError as error:
            raise InputError(f"{step.where}: {error}") from None
        return ""

    def _source_of(self, expect: say.Expect) -> object:
        about = expectations.SUBJECTS[expect.subject].about
        if about is About.ORDER:
            return self.desk.status(expect.id)
        if about is About.INDICATOR:
            return self._indicators.get(self._current())
        return self.engine.stocks[self._current()]

    def _current(self) -> str:
        if not self.symbol:
            raise ValueError("no symbol is chosen yet: put a line like `symbol ZVZZT` first")
        return self.symbol

    def _use_symbol(self, statement: say.UseSymbol) -> None:
        symbol = statement.symbol
        if symbol not in self.engine.stocks:
            self.engine.list_stock(Listing(symbol, **statement.fields))
        for field, value in statement.fields.items():
            if getattr(self.engine.stocks[symbol].listing, field) != value:
                raise ValueError(f"{symbol} is already listed, with another {spelled(field)}")
        self.symbol = symbol

    def _add_venue(self, statement: say.AddVenue) -> None:
        if statement.fields or statement.name not in self.engine.market.venues:
            self.engine.add_venue(Venue(statement.name, **statement.fields))

    def _move_clock(self, to_ns: int) -> None:
        if to_ns < self.engine.now_ns:
            raise ValueError(
                f"the clock is at {format_time(self.engine.now_ns)}, and cannot go back"
            )
        if to_ns >= DAY:
            raise ValueError("the clock cannot pass midnight: a scenario is one day")
        self.engine.advance(to_ns)

    def _quote(self, quote: say.Quote) -> None:
        if quote.venue not in self.engine.market.venues:
            raise unknown("venue", quote.venue, self.engine.market.venues)
        bid, offer = quote.bid, quote.offer
        self.engine.quote(
            self._current(), quote.venue, bid.price, bid.shares, offer.price, offer.shares
        )
