"""Pages of a long list. The body is the rows alone, and a header links to the older ones."""

from collections.abc import Iterable
from typing import TypeVar

from ...audit.paging import Paging
from ...common.work import Work
from . import queries
from .route import Latest

_Row = TypeVar("_Row")


class Page(list[_Row]):
    """Rows, oldest first. `older` is the cursor of the page before, if there may be one."""

    older = ""


def paging_of(query: Latest) -> Paging:
    first, _, second = query.before.partition(".")
    return Paging((int(first), int(second)) if query.before else None)


def page_of(oldest_first: Iterable[_Row], paging: Paging, is_full: bool) -> Page[_Row]:
    page = Page(oldest_first)
    if is_full:
        page.older = "{}.{}".format(*paging.reached)
    return page


def latest(newest_first: Iterable[_Row | None], paging: Paging, limit: int) -> Work[list[_Row]]:
    rows = yield from queries.listed(newest_first, limit)
    return page_of(reversed(rows), paging, len(rows) == limit)
