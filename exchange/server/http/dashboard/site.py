"""Serves the page and its samples on the control address."""

from functools import partial
from importlib.resources import files

import msgspec
from aiohttp import web

from .. import queries
from ..guard import Refusal
from ..live_exchange import LiveExchange
from .samples import SAMPLES

_TYPES = {"html": "text/html", "css": "text/css", "js": "text/javascript", "svg": "image/svg+xml"}
_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; "
        "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'; "
        "require-trusted-types-for 'script'"  # So no code can turn a client's text into markup.
    ),
    "Cache-Control": "no-store",
    "Referrer-Policy": "no-referrer",
    "X-Content-Type-Options": "nosniff",
}


def add_to(app: web.Application, exchange: LiveExchange) -> None:
    for file in (files(__package__) / "static").iterdir():
        if kind := _TYPES.get(file.name.rpartition(".")[2]):
            path = "/" if file.name == "index.html" else f"/static/{file.name}"
            app.router.add_get(path, partial(_file, file.read_bytes(), kind))
    for name in SAMPLES:
        app.router.add_get(f"/dashboard/{name}", partial(_sample, exchange, name))


async def _file(body: bytes, kind: str, _: web.Request) -> web.Response:
    return web.Response(body=body, content_type=kind, charset="utf-8", headers=_HEADERS)


async def _sample(exchange: LiveExchange, name: str, request: web.Request) -> web.Response:
    """Answers a query at once. Unlike the API, it does not wait for what clients have sent."""
    queries.check_running(exchange)
    answer, kind = SAMPLES[name]
    try:
        query = msgspec.convert(dict(request.query), kind, strict=False)
    except (msgspec.ValidationError, UnicodeError) as error:
        raise Refusal(400, str(error)) from None
    body = msgspec.json.encode(await queries.answer(exchange, lambda _: answer(exchange, query)))
    return web.Response(body=body, content_type="application/json", headers=_HEADERS)
