"""Answers a request in slices, from one day and one moment of it."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, TypeVar

import msgspec

from ...common.work import Work
from .. import slices
from .guard import Refusal

if TYPE_CHECKING:
    from ...core.core import Core
    from ..exchange import Exchange

_Result = TypeVar("_Result")


class WasReset(Exception):
    """The day that the work was reading is gone."""


async def answer(exchange: Exchange, query: Callable[[Core], Work[_Result]]) -> _Result:
    """After a reset, the query starts again on the new day. A failed market gives 503."""
    while True:
        core = exchange.core
        try:
            return await of_day(exchange, core, query(core))
        except WasReset:
            continue


async def of_day(exchange: Exchange, core: Core, work: Work[_Result]) -> _Result:
    """Raises WasReset once `core` is no longer the exchange's."""

    def checked() -> Work[_Result]:
        while exchange.core is core:
            if exchange.driver.failed:
                raise Refusal(503, exchange.driver.failed)
            try:
                next(work)
            except StopIteration as end:
                result: _Result = end.value
                return result
            yield
        raise WasReset

    return await slices.run(checked())


def listed(rows: Iterable[_Result | None], limit: int = 0) -> Work[list[_Result]]:
    """The first `limit` rows, or with no limit all. None is no row, but only a pause."""
    found: list[_Result] = []
    for row in rows:
        if row is not None:
            found.append(row)
            if len(found) == limit:
                break
        yield
    return found


def encoded(work: Work[object]) -> Work[object]:
    """The work's result, in which the rows of each list are already JSON."""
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
