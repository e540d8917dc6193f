"""Answers a request in slices, from one day and one moment of it."""

from collections.abc import Callable, Iterable
from typing import TypeVar

import msgspec

from ...common.work import Work
from ...core.core import Core
from .. import slices
from .guard import Refusal
from .live_exchange import LiveExchange

_Result = TypeVar("_Result")


class WasReset(Exception):
    """The day that the work was reading is gone."""


def check_running(exchange: LiveExchange) -> None:
    """Refuses with 503 once the market has failed: it may hold what was never sent."""
    if exchange.day.driver.failed:
        raise Refusal(503, exchange.day.driver.failed)


async def answer(exchange: LiveExchange, query: Callable[[Core], Work[_Result]]) -> _Result:
    """Runs a query in slices, and again on the new day after a reset. A failed market gives 503."""
    while True:
        core = exchange.core
        try:
            return await of_day(exchange, core, query(core))
        except WasReset:
            continue


async def of_day(exchange: LiveExchange, core: Core, work: Work[_Result]) -> _Result:
    """Runs `work` in slices. Raises WasReset once `core` is no longer the exchange's."""

    def checked() -> Work[_Result]:
        while exchange.core is core:
            check_running(exchange)
            try:
                next(work)
            except StopIteration as end:
                result: _Result = end.value
                return result
            yield
        raise WasReset

    return await slices.run(checked())


def listed(rows: Iterable[_Result | None], limit: int = 0) -> Work[list[_Result]]:
    """Collects the first `limit` rows, or with no limit all. None is only a pause."""
    found: list[_Result] = []
    for row in rows:
        if row is not None:
            found.append(row)
            if len(found) == limit:
                break
        yield
    return found


def encoded(work: Work[object]) -> Work[object]:
    """Returns the work's result, with the rows of each list already encoded as JSON."""
    result = yield from work
    yield from _encode_rows(result)
    return result


def _encode_rows(value: object) -> Work[None]:
    if isinstance(value, msgspec.Struct):
        for field in msgspec.structs.astuple(value):
            if isinstance(field, list):
                yield from _encode_rows(field)
    elif isinstance(value, list):
        for at, row in enumerate(value):
            yield from _encode_rows(row)
            value[at] = msgspec.Raw(msgspec.json.encode(row))
            yield
