"""The control API's client. `Control` blocks, and `Control.aio` has the same calls to await."""

import asyncio
import json
import re
from collections.abc import Callable, Coroutine, Mapping, Sequence
from contextlib import suppress
from copy import copy
from http.client import HTTPConnection, HTTPException
from typing import Any, Concatenate, Literal, ParamSpec, TypeVar
from urllib.parse import quote, urlencode

import msgspec

from bellcross.protocol import control as api

from .errors import ClientError, Disconnected, NoAnswer
from .transport.opening import host_and_port

__all__ = ["AsyncControl", "Control", "ControlError", "ExpectationFailed"]

_Arguments = ParamSpec("_Arguments")
_Answer = TypeVar("_Answer")
_PAGE = 10_000  # The most rows that one request gives.
_OLDER = re.compile(r"[?&]before=([0-9.]+)")
_WITHIN = re.compile(r"(?i)\swithin\s*=")
_MOST_WITHIN_S = 600
_SENDING_TURNS = 4  # Of the loop: a task starts, any that it gathers start, and uvloop writes.
_BLOCKED = (
    "This call blocked the event loop, so no bot on that loop could act while it waited:"
    " use `await bellcross.aio.script(...)`."
)


class ControlError(ClientError):
    """The exchange refused. `line` is that of the statement at fault, if one was."""

    def __init__(self, status: int, problem: api.Problem) -> None:
        super().__init__("\n".join(dict.fromkeys([*problem.failures, problem.error])))
        self.status = status
        self.line = problem.line
        self.failures = problem.failures


class ExpectationFailed(ControlError, AssertionError):
    """The whole script was played, and `failures` did not hold."""


class Control:
    """A list's `limit` counts its latest rows, and may span many pages. None is all of them."""

    def __init__(
        self, address: str = api.DEFAULT_ADDRESS, token: str = "", *, timeout: float = 60
    ) -> None:
        if not (token.isascii() and token.isprintable()):
            raise ValueError("a token is printable ASCII")
        self.address = address.removeprefix("http://").rstrip("/")
        self.aio = AsyncControl(self)
        self._host, self._port = host_and_port(self.address)
        self._headers = {"Authorization": f"Bearer {token}"} if token else {}
        self._timeout = timeout

    def script(self, *statements: str) -> api.Played:
        """Plays scenario statements, one or more lines each. Returns once the effects are sent.

        It blocks the event loop. To wait `within=` for a bot on that loop, await `aio.script`.
        """
        __tracebackhide__ = True
        text, patient = "\n".join(statements), copy(self)
        waits = _WITHIN.findall(text)
        patient._timeout += _MOST_WITHIN_S * len(waits)
        try:
            return patient._call("script", api.Played, text)
        except ExpectationFailed as error:
            with suppress(RuntimeError):
                if waits and asyncio.get_running_loop():
                    error.add_note(_BLOCKED)
            raise

    @staticmethod
    def order_id(account: str, token: str | int) -> str:
        """Returns ACCOUNT:TOKEN in quotes, as a script can name it whatever the token holds."""
        escaped = "".join(c if c.isalnum() else f"\\u{ord(c):04x}" for c in account)
        return f'"{escaped}:{json.dumps(str(token))[1:]}'

    def reset(
        self,
        *,
        start: str | None = None,
        speed: float | None = None,
        rulebook: str | None = None,
        seed: int | None = None,
        market: Mapping[str, Any] | None = None,
        feeds: Mapping[str, Any] | None = None,
        accounts: Mapping[str, Mapping[str, Any]] | None = None,
        any_login: Mapping[str, Any] | None = None,
    ) -> api.Clock:
        """Starts the day again. What is given replaces the config's values until the next reset.

        The tables take the config's keys, with hyphens or underscores.
        """
        body = _as_table({"start": start, "speed": speed, "rulebook": rulebook, "seed": seed})
        body |= _as_table({"market": market, "feeds": feeds, "any_login": any_login})
        body["accounts"] = accounts  # An account's name keeps its underscores.
        if isinstance(accounts, Mapping):
            body["accounts"] = {name: _as_table(table) for name, table in accounts.items()}
        return self._call("reset", api.Clock, {k: v for k, v in body.items() if v is not None})

    def break_trade(
        self,
        match: int,
        reason: Literal["erroneous", "consent", "supervisory", "external"] = "erroneous",
    ) -> api.Played:
        return self._call(f"trades/{match:d}/break", api.Played, api.Break(reason))

    def inject(self, *faults: str) -> list[api.Fault]:
        """Injects faults, each like "drop rate=0.1" or "clear"."""
        return self._call("faults", list[api.Fault], api.Injection(list(faults)))

    def faults(self) -> list[api.Fault]:
        return self._call("faults", list[api.Fault])

    def clock(self) -> api.Clock:
        return self._call("clock", api.Clock)

    def set_clock(
        self,
        *,
        paused: bool | None = None,
        speed: float | None = None,
        time: str | None = None,
        wait: str | None = None,
    ) -> api.Clock:
        change = {"paused": paused, "speed": speed, "time": time, "wait": wait}
        return self._call("clock", api.Clock, change)

    def step(
        self, *, until: str | None = None, wait: str | None = None, stop_on: Sequence[str] = ()
    ) -> api.Stepped:
        """Moves the clock `until` a time or by a `wait`, or to the first event of `stop_on`."""
        conditions = [stop_on] if isinstance(stop_on, str) else list(stop_on)
        return self._call("step", api.Stepped, api.StepRequest(until, wait, conditions))

    def addresses(self) -> dict[str, str]:
        """Returns each service's address, with the control API's host in place of 0.0.0.0."""
        found = self._call("addresses", dict[str, str])
        return {
            name: f"{self._host}{at.removeprefix('0.0.0.0')}" if at.startswith("0.0.0.0:") else at
            for name, at in found.items()
        }

    def symbols(self) -> list[api.Symbol]:
        return self._call("symbols", list[api.Symbol])

    def book(
        self, symbol: str, *, depth: int = 10, account: str = "", hidden: bool = False
    ) -> api.Book:
        path = f"books/{quote(symbol, '')}"
        return self._call(path, api.Book, depth=depth, account=account, hidden=int(hidden))

    def cross(self, symbol: str) -> api.Cross:
        return self._call(f"crosses/{quote(symbol, '')}", api.Cross)

    def indicator(self, symbol: str) -> api.Indicator | None:
        return next(iter(self.indicators(symbol, limit=1)), None)

    def indicators(self, symbol: str, *, limit: int | None = 100) -> list[api.Indicator]:
        path = f"indicators/{quote(symbol, '')}/history"
        return self._pages(path, list[api.Indicator], limit)

    def orders(
        self, *, account: str = "", symbol: str = "", state: str = "all", limit: int | None = 100
    ) -> list[api.Order]:
        kind = list[api.Order]
        return self._pages("orders", kind, limit, account=account, symbol=symbol, state=state)

    def order(self, id: str) -> api.History:
        """Returns the history of an order, named by a script's ID or as ACCOUNT:TOKEN."""
        return self._call(f"orders/{quote(id, '')}", api.History)

    def fills(
        self, *, account: str = "", symbol: str = "", limit: int | None = 100
    ) -> list[api.Fill]:
        return self._pages("fills", list[api.Fill], limit, account=account, symbol=symbol)

    def trades(self, *, symbol: str = "", limit: int | None = 100) -> list[api.Trade]:
        return self._pages("trades", list[api.Trade], limit, symbol=symbol)

    def positions(self, *, account: str = "") -> list[api.Position]:
        return self._call("positions", list[api.Position], account=account)

    def routes(self) -> list[api.Route]:
        return self._call("routes", list[api.Route])

    def sessions(self) -> list[api.Session]:
        return self._call("sessions", list[api.Session])

    def timeline(self, *, limit: int | None = 100) -> list[str]:
        return self._pages("timeline", list[str], limit)

    def messages(
        self,
        account: str = "",
        *,
        protocol: str = "",
        direction: str = "",
        outcome: str = "",
        limit: int | None = 100,
    ) -> list[api.Message]:
        """Returns what the account, or every account, sent and was sent, and what became of it."""
        chosen = {"protocol": protocol, "direction": direction, "outcome": outcome}
        return self._pages("messages", list[api.Message], limit, account=account, **chosen)

    def _pages(
        self, path: str, kind: type[list[_Answer]], limit: int | None, **query: str
    ) -> list[_Answer]:
        __tracebackhide__ = True
        pages = []
        while True:
            size = _PAGE if limit is None else min(limit, _PAGE)
            page, link = self._answer(path, kind, None, {**query, "limit": size})
            pages.append(page)
            limit = limit and limit - size
            if limit == 0 or not (older := _OLDER.search(link)):
                return [row for page in reversed(pages) for row in page]
            query["before"] = older[1]

    def _call(
        self, path: str, kind: type[_Answer], body: object = None, **query: str | int
    ) -> _Answer:
        __tracebackhide__ = True
        return self._answer(path, kind, body, query)[0]

    def _answer(
        self, path: str, kind: type[_Answer], body: object, query: dict[str, str | int]
    ) -> tuple[_Answer, str]:
        """Returns the answer, and its Link header."""
        __tracebackhide__ = True
        status, data, link = self._request(f"/v1/{path}?{urlencode(query)}".rstrip("?"), body)
        try:
            if status == 200:
                return msgspec.json.decode(data, type=kind), link
            problem = msgspec.json.decode(data, type=api.Problem)
        except msgspec.DecodeError:
            problem = api.Problem(f"{self.address} gave an unexpected answer, status {status}")
        raise (ExpectationFailed if status == 409 else ControlError)(status, problem)

    def _request(self, target: str, body: object) -> tuple[int, bytes, str]:
        connection = HTTPConnection(self._host, self._port, timeout=self._timeout)
        method, data, headers = "GET", None, dict(self._headers)
        if isinstance(body, str):
            method, data = "POST", body.encode("utf-8", "replace")
            headers["Content-Type"] = "text/plain; charset=utf-8"
        elif body is not None:
            method, data = "POST", msgspec.json.encode(body)
            headers["Content-Type"] = "application/json"
        try:
            connection.request(method, target, data, headers)
            response = connection.getresponse()
            return response.status, response.read(), response.getheader("Link", "")
        except TimeoutError:
            raise NoAnswer(f"{self.address} gave no answer in {self._timeout:g} s") from None
        except (OSError, HTTPException) as error:
            cause = getattr(error, "strerror", None) or "it does not answer in HTTP"
            raise Disconnected(f"cannot reach the control API at {self.address}: {cause}") from None
        finally:
            connection.close()


def _as_table(value: Any) -> Any:
    """Spells a table's keys as a config does."""
    if not isinstance(value, Mapping):
        return value
    return {str(key).replace("_", "-"): _as_table(inner) for key, inner in value.items()}


def _awaitable(
    call: Callable[Concatenate[Control, _Arguments], _Answer],
) -> Callable[Concatenate["AsyncControl", _Arguments], Coroutine[Any, Any, _Answer]]:
    async def method(
        self: "AsyncControl", /, *args: _Arguments.args, **kwargs: _Arguments.kwargs
    ) -> _Answer:
        return await asyncio.to_thread(call, self._control, *args, **kwargs)

    method.__doc__ = call.__doc__
    return method


class AsyncControl:
    """Control's calls as coroutines. Each waits in a thread, so the event loop goes on."""

    def __init__(self, control: Control) -> None:
        self._control = control

    async def step(
        self, *, until: str | None = None, wait: str | None = None, stop_on: Sequence[str] = ()
    ) -> api.Stepped:
        """As `Control.step`. An order in a task that has just been created is sent first."""
        for _ in range(_SENDING_TURNS):
            await asyncio.sleep(0)
        return await self._step(until=until, wait=wait, stop_on=stop_on)

    order_id = staticmethod(Control.order_id)
    script = _awaitable(Control.script)
    reset = _awaitable(Control.reset)
    break_trade = _awaitable(Control.break_trade)
    inject = _awaitable(Control.inject)
    faults = _awaitable(Control.faults)
    clock = _awaitable(Control.clock)
    set_clock = _awaitable(Control.set_clock)
    _step = _awaitable(Control.step)
    addresses = _awaitable(Control.addresses)
    symbols = _awaitable(Control.symbols)
    book = _awaitable(Control.book)
    cross = _awaitable(Control.cross)
    indicator = _awaitable(Control.indicator)
    indicators = _awaitable(Control.indicators)
    orders = _awaitable(Control.orders)
    order = _awaitable(Control.order)
    fills = _awaitable(Control.fills)
    trades = _awaitable(Control.trades)
    positions = _awaitable(Control.positions)
    routes = _awaitable(Control.routes)
    sessions = _awaitable(Control.sessions)
    timeline = _awaitable(Control.timeline)
    messages = _awaitable(Control.messages)
