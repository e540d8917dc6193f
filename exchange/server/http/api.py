"""The control API's HTTP server, on the exchange's own event loop."""

import asyncio
import logging
import re
from collections.abc import Awaitable, Callable
from decimal import Decimal
from functools import partial
from inspect import isawaitable

import msgspec
import structlog
from aiohttp import web

from bellcross.protocol.control import Problem

from ...common.errors import InputError
from ...common.failure import InternalError
from ...common.text_file import decode_text
from ...core.script import SOURCE
from . import arrivals, guard, queries
from .dashboard import site
from .guard import Refusal
from .live_exchange import LiveExchange
from .pages import Page
from .route import Query, Route, read_query
from .routes import ROUTES, health, prometheus, reset
from .views import Missing

MAX_BODY_BYTES = 1 << 20
_BODY_WAIT_S = 10
_IDLE_S = 75  # Then a connection gives up its place.
_WRITE_TURNS = 2  # uvloop hands writes to the kernel at the end of a turn.
_HEADERS = {"Cache-Control": "no-store", "X-Content-Type-Options": "nosniff"}


class _OwnErrors(logging.Filter):
    """Keeps malformed requests out of the log: each has had its 400, and needs no traceback."""

    def filter(self, record: logging.LogRecord) -> bool:
        error = record.exc_info and record.exc_info[1]
        return not (type(error).__module__.startswith("aiohttp") or isinstance(error, OSError))


_log = logging.getLogger(__name__)
_log.addFilter(_OwnErrors())


def runner(exchange: LiveExchange, on_loopback: bool) -> web.AppRunner:
    @web.middleware
    async def guarded(
        request: web.Request, handler: Callable[[web.Request], Awaitable[web.StreamResponse]]
    ) -> web.StreamResponse:
        try:
            guard.check(request, exchange.token, on_loopback)
            return await handler(request)
        except Refusal as refusal:
            return _problem(refusal.status, str(refusal), refusal.failures)
        except Missing as error:
            return _problem(404, str(error), [])
        except InputError as error:
            return _problem(400, str(error), [])
        except InternalError as error:  # Of the new day that a reset tried to start.
            structlog.get_logger().error(str(error), exc_info=error)
            return _problem(500, str(error), [])
        except web.HTTPClientError as error:
            return _problem(error.status, f"{error.reason}: /openapi.json lists the routes", [])

    app = web.Application(middlewares=[guarded], client_max_size=MAX_BODY_BYTES)
    for route in ROUTES:
        path = route.path.replace("}", ":[^/]+}")  # By default a part could not hold a brace.
        app.router.add_route(route.method, path, partial(_answer, exchange, route))
    site.add_to(app, exchange)
    return web.AppRunner(
        app, access_log=None, logger=_log, shutdown_timeout=1, keepalive_timeout=_IDLE_S
    )


async def _answer(exchange: LiveExchange, route: Route, request: web.Request) -> web.Response:
    arguments: list[object] = [*request.match_info.values()]
    try:
        query = read_query(request.query, route.query)
        arguments += [] if route.query is Query else [query]
        arguments += [await _body(request, route)] if route.body else []
    except (msgspec.DecodeError, UnicodeError, RecursionError, ArithmeticError) as error:
        raise Refusal(400, str(error)) from None
    if route.handler is not health:
        await exchange.handle_arrivals()
    try:
        _check_failure(exchange, route)
        if isawaitable(answer := route.handler(exchange, *arguments)):
            answer = await answer
    finally:
        _check_failure(exchange, route)
        if route.method != "GET":
            await arrivals.turns(_WRITE_TURNS)
    if route.answer is str:
        return web.Response(text=answer, headers=_HEADERS)
    response = _json(200, answer)
    if isinstance(answer, Page) and answer.older:
        older = request.rel_url.update_query(before=answer.older)
        response.headers["Link"] = f'<{older}>; rel="next"'
    return response


def _check_failure(exchange: LiveExchange, route: Route) -> None:
    if route.handler not in (reset, prometheus):
        queries.check_running(exchange)


async def _body(request: web.Request, route: Route) -> object:
    try:
        async with asyncio.timeout(_BODY_WAIT_S):
            data = await request.read()
    except web.HTTPRequestEntityTooLarge:
        raise Refusal(413, f"a body has at most {MAX_BODY_BYTES:,} bytes") from None
    except web.RequestPayloadError:
        raise Refusal(400, "the body is not encoded as its headers say") from None
    except TimeoutError:
        raise Refusal(408, f"the body did not arrive within {_BODY_WAIT_S} seconds") from None
    text = decode_text(data, "the body")
    if route.body is str:
        return text
    return msgspec.json.Decoder(route.body, float_hook=Decimal).decode(text.strip() or "{}")


def _problem(status: int, cause: str, failures: list[str]) -> web.Response:
    where = re.match(f"{SOURCE}:([0-9]+):", cause)
    response = _json(status, Problem(cause, int(where[1]) if where else None, failures))
    if status == 401:
        response.headers["WWW-Authenticate"] = "Bearer"
    return response


def _json(status: int, value: object) -> web.Response:
    body = msgspec.json.encode(value) + b"\n"
    return web.Response(status=status, body=body, content_type="application/json", headers=_HEADERS)
