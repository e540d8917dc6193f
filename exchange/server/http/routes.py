"""Every route of the control API. A long answer is made in slices: see `queries`."""

from collections.abc import Callable, Iterable
from decimal import Decimal
from fractions import Fraction
from functools import wraps
from typing import Any, TypeVar

import msgspec

from bellcross.protocol import control as api

from ...audit.timeline import latest_lines, timeline_page
from ...common.work import Work
from ...config import fault
from ...config.changes import with_changes
from ...config.toml_values import as_text, parse_speed
from ...config.values import spelled, whole
from ...core.lookahead import look_ahead
from ...engine.times import format_time, parse_duration, parse_time
from ...gateway.registry import PROTOCOLS
from ...journal.folder import number_of
from .. import waiting
from ..lockstep.sequences import sequences
from . import messages, metrics, pages, queries, records, views
from .guard import Refusal
from .live_exchange import LiveExchange
from .route import (
    Depth,
    Latest,
    MessageSelection,
    OfAccount,
    OfSymbol,
    OrderSelection,
    Route,
    Selection,
    document,
)

MAX_TIMELINE = 1000  # The events in a script's answer.
ROUTES: list[Route] = []
_Handler = TypeVar("_Handler", bound=Callable[..., Any])
_Value = TypeVar("_Value")


def _route(line: str, answer: Any, summary: str, **takes: Any) -> Callable[[_Handler], _Handler]:
    def add(handler: _Handler) -> _Handler:
        method, path = line.split()
        ROUTES.append(Route(method, path, handler, summary, answer, **takes))
        return handler

    return add


def _sliced_route(
    line: str, answer: Any, summary: str, **takes: Any
) -> Callable[[_Handler], _Handler]:
    """Declares a route whose handler is long work, which runs in slices."""

    def add(work: _Handler) -> _Handler:
        @_route(line, answer, summary, **takes)
        @wraps(work)
        async def in_slices(exchange: LiveExchange, *arguments: object) -> object:
            return await queries.answer(
                exchange, lambda _: queries.encoded(work(exchange, *arguments))
            )

        return work

    return add


def _read(name: str, parse: Callable[[str], _Value], text: str) -> _Value:
    try:
        return parse(text)
    except ValueError as error:
        raise Refusal(400, f"{name}: {error}") from None


def _symbol(exchange: LiveExchange, name: str) -> str:
    return name and views.instrument_of(exchange.core, name).listing.symbol


def _page(query: Latest, rows: Callable[..., Iterable[Any]], *arguments: object) -> Work[list[Any]]:
    """Returns the query's page of `rows`, which takes the arguments and then a Paging."""
    paging = pages.paging_of(query)
    return pages.latest(rows(*arguments, paging), paging, query.limit)


@_route("GET /healthz", api.Health, "Answers once the exchange is ready")
def health(exchange: LiveExchange) -> api.Health:
    return api.Health("ok")


@_route("POST /v1/script", api.Played, "Play scenario statements", body=str)
async def script(exchange: LiveExchange, text: str) -> api.Played:
    await queries.answer(exchange, lambda core: look_ahead(core, text))
    core = exchange.core
    first = core.event_log.stream.written + 1
    outcome = await waiting.play(exchange.day, text)
    if outcome.error:
        raise Refusal(400, outcome.error, outcome.failures)
    if outcome.failures:
        raise Refusal(409, outcome.failures[0], outcome.failures)
    now = format_time(core.engine.now_ns)
    lines = latest_lines(core.history, core.engine, MAX_TIMELINE, first)
    try:
        return api.Played(now, outcome.expectations, await queries.of_day(exchange, core, lines))
    except queries.WasReset:
        raise Refusal(400, "the exchange was reset meanwhile") from None


@_route("POST /v1/reset", api.Clock, "End every session, and start the day again", body=api.Reset)
def reset(exchange: LiveExchange, body: api.Reset) -> api.Clock:
    changes = msgspec.to_builtins(body, builtin_types=[Decimal])
    exchange.reset(with_changes(exchange.config, changes))
    return clock(exchange)


@_route("POST /v1/trades/{match}/break", api.Played, "Break a trade", body=api.Break)
async def break_trade(exchange: LiveExchange, match: str, body: api.Break) -> api.Played:
    return await script(exchange, f"break {_read('match', whole, match)} {body.reason}")


@_route("GET /v1/faults", list[api.Fault], "The faults in force, and those yet to come")
def faults(exchange: LiveExchange) -> list[api.Fault]:
    plan = exchange.core.faults
    in_force = [api.Fault(each.fault.text, True, each.hits) for each in plan.active.values()]
    return in_force + [api.Fault(each.text, False, 0) for each in plan.scheduled.values()]


@_route("POST /v1/faults", list[api.Fault], "Inject or clear faults", body=api.Injection)
async def inject(exchange: LiveExchange, body: api.Injection) -> list[api.Fault]:
    read = [_read(f"inject[{n}]", fault.parse, text) for n, text in enumerate(body.inject)]
    await script(exchange, "\n".join(f"fault {each.text}" for each in read))
    return faults(exchange)


@_route("GET /v1/clock", api.Clock, "Exchange time")
def clock(exchange: LiveExchange) -> api.Clock:
    own, phase = exchange.day.clock, spelled(exchange.core.engine.market.phase.name)
    now_ns, speed = own.now_ns(), Decimal(own.speed.numerator) / own.speed.denominator
    day = number_of(journal.path) if (journal := exchange.day.driver.journal) else None
    return api.Clock(format_time(now_ns), now_ns, speed, own.standing, phase, day)


@_route("POST /v1/clock", api.Clock, "Move, pause or run the clock", body=api.ClockChange)
async def set_clock(exchange: LiveExchange, change: api.ClockChange) -> api.Clock:
    own, moves = exchange.day.clock, []
    speed = None if change.speed is None else _read("speed", parse_speed, as_text(change.speed))
    if change.time is not None:
        moves.append(f"at {format_time(_read('time', parse_time, change.time))}")
    if change.wait is not None:
        moves.append(f"wait {_read('wait', parse_duration, change.wait)}ns")
    if moves:
        await script(exchange, "\n".join(moves))
    if not exchange.day.driver.stopped:
        if speed is not None or change.paused is False:
            own.run_at(own.speed if speed is None else speed)
        if change.paused:
            own.run_at(Fraction(0))
        exchange.day.driver.wake()
    return clock(exchange)


@_route("POST /v1/step", api.Stepped, "Move the clock to a time or an event", body=api.StepRequest)
async def step(exchange: LiveExchange, body: api.StepRequest) -> api.Stepped:
    if (body.until is None) == (body.wait is None):
        raise Refusal(400, 'a step takes one of until and wait, like {"wait": "1s"}')
    until_ns = None if body.until is None else _read("until", parse_time, body.until)
    wait_ns = 0 if body.wait is None else _read("wait", parse_duration, body.wait)
    core = exchange.core
    met = await exchange.day.stepper.step(until_ns, wait_ns, body.stop_on)
    now_ns, reason = core.engine.now_ns, "end-of-day" if core.ended else next(iter(met), "time")
    return api.Stepped(format_time(now_ns), now_ns, reason, met, sequences(core))


@_route("GET /v1/addresses", dict[str, str], "Where each service listens")
def addresses(exchange: LiveExchange) -> dict[str, str]:
    return exchange.addresses


@_sliced_route("GET /v1/symbols", list[api.Symbol], "Every symbol, with its state and NBBO")
def symbols(exchange: LiveExchange) -> Work[list[api.Symbol]]:
    return queries.listed(views.symbols(exchange.core.engine.stocks.values()))


@_sliced_route("GET /v1/series", list[api.Symbol], "Every options series, with its state and NBBO")
def series(exchange: LiveExchange) -> Work[list[api.Symbol]]:
    return queries.listed(views.symbols(exchange.core.options.series.values()))


@_sliced_route("GET /v1/books/{symbol}", api.Book, "A book, best prices first", query=Depth)
def book(exchange: LiveExchange, symbol: str, query: Depth) -> Work[api.Book]:
    stock = views.instrument_of(exchange.core, symbol)
    return views.book(exchange.core, stock, query.depth, query.account, query.hidden)


@_sliced_route("GET /v1/crosses/{symbol}", api.Cross, "What the next cross would do now")
def cross(exchange: LiveExchange, symbol: str) -> Work[api.Cross]:
    return views.cross(views.stock_of(exchange.core, symbol))


@_sliced_route("GET /v1/indicators/{symbol}", api.Indicator | None, "The latest indicator, or null")
def indicator(exchange: LiveExchange, symbol: str) -> Work[api.Indicator | None]:
    found = records.indicators(exchange.core, views.stock_of(exchange.core, symbol))
    return next(iter((yield from queries.listed(found, 1))), None)


@_sliced_route(
    "GET /v1/indicators/{symbol}/history",
    list[api.Indicator],
    "The latest indicators, oldest first",
    query=Latest,
)
def indicators(exchange: LiveExchange, symbol: str, query: Latest) -> Work[list[api.Indicator]]:
    return _page(query, records.indicators, exchange.core, views.stock_of(exchange.core, symbol))


@_sliced_route("GET /v1/orders", list[api.Order], "Orders, by latest event", query=OrderSelection)
def orders(exchange: LiveExchange, query: OrderSelection) -> Work[list[api.Order]]:
    symbol, state = _symbol(exchange, query.symbol), "" if query.state == "all" else query.state
    return _page(query, records.orders, exchange.core, query.account, symbol, state)


@_sliced_route("GET /v1/orders/{id}", api.History, "One order's history, rule by rule")
def order(exchange: LiveExchange, id: str) -> Work[api.History]:
    return records.order_history(exchange.core, id)


@_sliced_route("GET /v1/fills", list[api.Fill], "The latest fills, oldest first", query=Selection)
def fills(exchange: LiveExchange, query: Selection) -> Work[list[api.Fill]]:
    symbol = _symbol(exchange, query.symbol)
    return _page(query, records.fills, exchange.core, query.account, symbol)


@_sliced_route("GET /v1/trades", list[api.Trade], "The latest prints, oldest first", query=OfSymbol)
def trades(exchange: LiveExchange, query: OfSymbol) -> Work[list[api.Trade]]:
    stock = views.stock_of(exchange.core, query.symbol) if query.symbol else None
    return _page(query, records.trades, exchange.core, stock, query.limit)


@_sliced_route(
    "GET /v1/messages",
    list[api.Message],
    "What accounts sent and were sent, and what became of it",
    query=MessageSelection,
)
def account_messages(exchange: LiveExchange, query: MessageSelection) -> Work[list[api.Message]]:
    if query.protocol and query.protocol not in PROTOCOLS:
        raise Refusal(400, f"unknown protocol {query.protocol!r}: expected {', '.join(PROTOCOLS)}")
    return _page(query, messages.messages, exchange.core, query)


@_sliced_route("GET /v1/positions", list[api.Position], "Positions and fees", query=OfAccount)
def positions(exchange: LiveExchange, query: OfAccount) -> Work[list[api.Position]]:
    return queries.listed(views.positions(exchange.core, query.account))


@_sliced_route("GET /v1/routes", list[api.Route], "Routes in flight to other venues")
def routes(exchange: LiveExchange) -> Work[list[api.Route]]:
    return queries.listed(views.routes(exchange.core))


@_route("GET /v1/sessions", list[api.Session], "Open connections")
def sessions(exchange: LiveExchange) -> list[api.Session]:
    return [
        api.Session(one.service, one.peer, one.user, one.received, *one.progress())
        for one in exchange.day.connections.open
    ]


@_sliced_route("GET /v1/timeline", list[str], "The latest events, in words", query=Latest)
def timeline(exchange: LiveExchange, query: Latest) -> Work[list[str]]:
    core, paging = exchange.core, pages.paging_of(query)
    lines, count = yield from timeline_page(
        core.history, core.engine, core.message_log, query.limit, paging
    )
    return pages.page_of(lines, paging, count == query.limit)


@_route("GET /metrics", str, "Figures for Prometheus")
def prometheus(exchange: LiveExchange) -> str:
    return metrics.render(exchange.day)


@_route("GET /openapi.json", dict[str, Any], "This document")
def openapi(exchange: LiveExchange) -> dict[str, Any]:
    return document(ROUTES)
