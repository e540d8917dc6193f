"""Applies statements to an engine, which may be fresh or in the middle of its day."""

import re
from collections.abc import Callable, Mapping
from dataclasses import fields, replace
from typing import Any

from ..common.errors import InputError
from ..common.failure import came_through_engine
from ..config.values import spelled, ticker, unknown
from ..engine.engine import Engine
from ..engine.events import ActionReason, Indicator
from ..engine.listing import Listing
from ..engine.options.listing import SeriesListing
from ..engine.options.options_market import OptionsMarket
from ..engine.options.series import Series
from ..engine.prices import parse_price
from ..engine.strategy import Strategy
from ..engine.times import DAY, format_time
from ..engine.venue import Venue
from . import expectations
from . import statements as say
from .expectations import About
from .fingerprint import fingerprint
from .order_sender import OrderSender

__all__ = ["Player"]

# The engine refuses none of these with an exception: it reports an order's faults to its port.
_PLAYED_IN_FULL = (say.Enter, say.Cancel, say.Replace, say.Modify, say.TradeNow, say.At, say.Wait)


class Player:
    def __init__(
        self,
        engine: Engine,
        sender: OrderSender,
        indicators: Mapping[str, Indicator],
        options: OptionsMarket | None = None,
        break_trade: Callable[[say.Break], None] | None = None,
        inject: Callable[[say.Inject], None] | None = None,
        set_latency: Callable[[say.SetLatency], None] | None = None,
        announce: Callable[[Listing, say.Announce], None] = lambda listing, statement: None,
        send_raw: Callable[[say.Raw], None] | None = None,
        reset_session: Callable[[say.ResetSession], None] | None = None,
    ) -> None:
        """Takes `indicators`, which the engine's feed keeps at the latest for each stock."""
        self.engine = engine
        self.sender = sender
        self.options = options
        self.symbol = ""
        self._lists_series = False  # What a symbol that is not yet known becomes.
        self._indicators = indicators
        self._send_announcement = announce
        self._actions: dict[type[say.Statement], Callable[[Any], object]] = {
            say.UseMarket: self._use_market,
            say.UseSymbol: self._use_symbol,
            say.AddVenue: self._add_venue,
            say.AddStrategy: lambda it: engine.add_strategy(Strategy(it.name, **it.fields)),
            say.SetRoutingTable: lambda it: engine.set_routing_table(it.strategy, list(it.venues)),
            say.OpenPort: sender.open_port,
            say.Set: lambda it: engine.configure(replace(engine.market.settings, **it.fields)),
            say.SetLatency: set_latency or _has_no_clients,
            say.At: lambda it: self._move_clock(it.time_ns),
            say.Wait: lambda it: self._move_clock(engine.now_ns + it.duration_ns),
            say.Quote: self._quote,
            say.Hidden: lambda it: engine.add_midpoint_liquidity(
                self._stock(), it.venue, it.side, it.shares
            ),
            say.Enter: lambda it: sender.enter(self._current(), it),
            say.Cancel: sender.cancel,
            say.Replace: sender.replace,
            say.Modify: sender.modify,
            say.TradeNow: sender.trade_now,
            say.Break: break_trade or _keeps_no_trades,
            say.Inject: inject or _has_no_sockets,
            say.Announce: self._announce,
            say.Raw: send_raw or _has_no_streams,
            say.ResetSession: reset_session or _has_no_streams,
            say.Halt: self._halt,
            say.Release: self._release,
            say.Resume: lambda it: self._market().resume(self._current()),
            say.Launch: lambda it: engine.launch(self._stock(), it.expected, it.up, it.down),
            say.Pause: lambda it: engine.pause(self._stock(), it.side),
            say.Index: lambda it: engine.index(it.level),
            say.SetShortSaleTest: lambda it: engine.set_short_sale_test(self._stock(), it.on),
        }

    def play(self, step: say.Step) -> str:
        """Plays a step, and returns why an expectation failed, or an empty string.

        Raises InputError if it cannot be played. Any other exception is an internal error, and
        leaves the market in an unknown state.
        """
        statement, symbol = step.statement, self.symbol
        in_full = isinstance(statement, _PLAYED_IN_FULL)
        before = None if in_full else fingerprint(self.engine, self.options, symbol)
        try:
            if isinstance(statement, say.Expect):
                failure = expectations.mismatch(statement, self.source_of(statement))
                return failure and f"{step.where}: {failure}"
            self._actions[type(statement)](statement)
        except ValueError as error:
            if (
                came_through_engine(error)
                if in_full
                else before != fingerprint(self.engine, self.options, symbol)
            ):
                raise
            raise InputError(f"{step.where}: {error}") from None
        self.engine.advance(self.engine.now_ns)  # What it set off may be due at once.
        return ""

    def source_of(self, expect: say.Expect) -> object:
        about = expectations.SUBJECTS[expect.subject].about
        if about is About.ORDER:
            return self.sender.status(expect.id)
        series = self._series(self._current())
        if about is About.INDICATOR:
            return series.indicator if series else self._indicators.get(self.symbol)
        if about is About.SERIES and series is None:
            raise ValueError(f"this is only for an options series, and {self.symbol} is a stock")
        return series if series and about is not About.STOCK else self.engine.stocks[self._stock()]

    def _series(self, symbol: str) -> Series | None:
        return self.options.series.get(symbol) if self.options else None

    def _market(self) -> Engine | OptionsMarket:
        return self.options if self.options and self._series(self._current()) else self.engine

    def _stock(self) -> str:
        if self._series(self._current()):
            raise ValueError(f"this is only for a stock, and {self.symbol} is an options series")
        return self.symbol

    def _announce(self, statement: say.Announce) -> None:
        self._send_announcement(self.engine.stocks[self._stock()].listing, statement)

    def _halt(self, statement: say.Halt) -> None:
        if statement.reason is ActionReason.NONE:
            self._market().halt(self._current())
        else:  # ITTO has no field for a reason.
            self.engine.halt(self._stock(), statement.reason)

    def _release(self, statement: say.Release) -> None:
        if statement.reason is ActionReason.NONE:
            self._market().release(self._current())
        else:
            self.engine.release(self._stock(), statement.reason)

    def _use_market(self, statement: say.UseMarket) -> None:
        if statement.name == "options" and self.options is None:
            raise ValueError("this exchange has no options market")
        self._lists_series = statement.name == "options"

    def _current(self) -> str:
        if not self.symbol:
            raise ValueError("no symbol is chosen yet: put a line like `symbol ZVZZT` first")
        return self.symbol

    def _use_symbol(self, statement: say.UseSymbol) -> None:
        symbol, given = statement.symbol, dict(statement.fields)
        known = self._series(symbol) or self.engine.stocks.get(symbol)
        is_series = isinstance(known, Series) if known else self._lists_series
        if not is_series and given.get("ticks") == "standard":  # Stocks have one schedule.
            del given["ticks"]
        _check_keys(given, is_series)
        if known is None and is_series and self.options:
            self.options.list_series(SeriesListing(symbol, **_contract(symbol) | given))
        elif known is None:
            self.engine.list_stock(Listing(ticker(symbol), **given))
        for field, value in given.items():
            if known and getattr(known.listing, field) != value:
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
        self._market().quote(
            self._current(), quote.venue, bid.price, bid.shares, offer.price, offer.shares
        )


def _keeps_no_trades(statement: say.Break) -> None:
    raise ValueError("this exchange keeps no trades to break")


def _has_no_clients(statement: say.SetLatency) -> None:
    raise ValueError(
        "latency is for the clients of `bellcross serve`: send it with `bellcross ctl`"
    )


def _has_no_streams(statement: say.Raw | say.ResetSession) -> None:
    raise ValueError("this is for the clients of `bellcross serve`: send it with `bellcross ctl`")


def _has_no_sockets(statement: say.Inject) -> None:
    raise ValueError(
        "a fault acts on the sockets of `bellcross serve`: send it with `bellcross ctl`"
    )


def _check_keys(given: Mapping[str, Any], is_series: bool) -> None:
    allowed = {field.name for field in fields(SeriesListing if is_series else Listing)}
    for field in [field for field in given if field not in allowed]:
        key = "type" if field == "call" else spelled(field)
        owner = "a stock" if is_series else "an options series: put `market options` first"
        raise ValueError(f"{key} is for {owner}")


def _contract(symbol: str) -> dict[str, Any]:
    """Returns the terms that a name like XYZ-C50 gives its series."""
    found = re.fullmatch(r"([A-Z.]{1,5})-?([CP])([0-9]{1,5}(?:\.[0-9]{1,3})?)", symbol)
    if found is None:
        return {"underlying": symbol.partition("-")[0][:5]}
    return {"underlying": found[1], "call": found[2] == "C", "strike": parse_price(found[3])}
