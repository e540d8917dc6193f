"""Reads from the control API what a run's accounts hold at its end."""

from contextlib import closing, suppress
from dataclasses import dataclass
from decimal import Decimal
from http.client import HTTPConnection, HTTPException
from typing import TypeVar
from urllib.parse import urlencode

import msgspec

from bellcross.protocol import control as api

from ...engine.times import parse_time

_MOST_FILLS = 10_000  # That the API lists at once.
_Answer = TypeVar("_Answer")


@dataclass
class Holding:
    account: str = ""
    symbol: str = ""
    fills: int | None = 0  # None if there are too many to list.
    bought: int = 0
    sold: int = 0
    position: int = 0
    fees: Decimal = Decimal(0)
    profit: Decimal = Decimal(0)


def read_holdings(address: str, until: str, timeout_s: float) -> list[Holding]:
    """Moves the clock to `until`, and returns the holdings. Raises OSError."""
    with closing(HTTPConnection(address, timeout=timeout_s)) as control:
        if until and _ask(control, "clock", api.Clock).time_ns < parse_time(until):
            _ask(control, "script", api.Played, f"at {until}")
        marks = {each.symbol: each.last_sale for each in _ask(control, "symbols", list[api.Symbol])}
        holdings = []
        for held in _ask(control, "positions", list[api.Position]):
            query = urlencode(
                {"account": held.account, "symbol": held.symbol, "limit": _MOST_FILLS}
            )
            listed = _ask(control, f"fills?{query}", list[api.Fill])
            fills = [fill for fill in listed if not fill.broken]
            whole = sum(fill.shares for fill in fills) == held.bought + held.sold
            mark = marks.get(held.symbol) or (fills[-1].price if fills else 0)
            profit = held.cash + held.shares * mark - held.fees
            count = len(fills) if whole else None
            figures = count, held.bought, held.sold, held.shares, held.fees, profit
            holdings.append(Holding(held.account, held.symbol, *figures))
        return holdings


def failure_of(address: str, timeout_s: float) -> str:
    """Returns why the market has stopped, or an empty string, also if it is too busy to answer."""
    with (
        closing(HTTPConnection(address, timeout=timeout_s)) as control,
        suppress(OSError, HTTPException),
    ):
        control.request("GET", "/healthz")
        if (answer := control.getresponse()).status == 503:
            return msgspec.json.decode(answer.read(), type=api.Problem).error
    return ""


def _ask(control: HTTPConnection, path: str, kind: type[_Answer], script: str = "") -> _Answer:
    try:
        method, headers = "POST" if script else "GET", {"Content-Type": "text/plain"}
        control.request(method, f"/v1/{path}", script or None, headers)
        answer = control.getresponse()
        body = answer.read()
        if answer.status != 200:
            raise OSError(f"{answer.status} {body.decode(errors='replace')}")
        return msgspec.json.decode(body, type=kind)
    except (OSError, HTTPException, msgspec.DecodeError) as error:
        raise OSError(f"/v1/{path} failed: {error}") from None
