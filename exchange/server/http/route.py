"""A route's declaration, from which the router, the checks and the OpenAPI document follow."""

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Annotated, Any, Literal, get_args, get_origin, get_type_hints

import msgspec
from msgspec import Meta

from bellcross.protocol.control import Problem

_Limit = Annotated[int, Meta(ge=1, le=10_000)]
_Cursor = Annotated[
    str,
    Meta(
        pattern=r"^([0-9]{1,15}\.[0-9]{1,15})?$(?!\n)",
        description="The cursor in the Link header of a later page.",
    ),
]
_LINK = {"description": 'The older rows, as rel="next"', "schema": {"type": "string"}}


class Query(msgspec.Struct, forbid_unknown_fields=True):
    pass


class Latest(Query):
    limit: _Limit = 100
    before: _Cursor = ""


class OfAccount(Query):
    account: str = ""


class OfSymbol(Latest):
    symbol: str = ""


class Selection(OfSymbol):
    account: str = ""


class OrderSelection(Selection):
    state: Literal["live", "filled", "cancelled", "rejected", "all"] = "all"


class MessageSelection(Latest):
    account: str = ""
    protocol: str = ""
    direction: Literal["in", "out", ""] = ""
    outcome: Literal[
        "accepted", "rejected", "ignored", "pending", "delayed", "unknown", "sent", ""
    ] = ""


class Depth(OfAccount):
    depth: _Limit = 10
    hidden: bool = False


def read_query(given: Mapping[str, str], kind: type[Query]) -> Query:
    """Raises ValidationError, which says what a cursor or a choice may be."""
    try:
        return msgspec.convert(dict(given), kind, strict=False)
    except msgspec.ValidationError as error:
        key = str(error).rpartition(" - at `$.")[2].removesuffix("`")
        wanted = get_type_hints(kind, include_extras=True).get(key)
        if wanted == _Cursor:
            expected = "the cursor from a page's Link header"
        elif get_origin(wanted) is Literal:
            expected = ", ".join(filter(None, get_args(wanted)))
        else:
            raise
        raise msgspec.ValidationError(f"bad {key} {given[key]!r}: expected {expected}") from None


@dataclass(frozen=True)
class Route:
    method: str
    path: str
    handler: Callable[..., Any]  # Takes the exchange, the path's parts, then any query and body.
    summary: str
    answer: Any  # A type. `str` is plain text, here and for the body.
    query: type[Query] = Query
    body: Any = None


def document(routes: Iterable[Route]) -> dict[str, Any]:
    """Returns the OpenAPI document of these routes."""
    schemas: dict[str, Any] = {}

    def content(kind: Any) -> dict[str, Any]:
        (schema,), parts = msgspec.json.schema_components(
            [kind], ref_template="#/components/schemas/{name}"
        )
        schemas.update(parts)
        return {
            "content": {"text/plain" if kind is str else "application/json": {"schema": schema}}
        }

    paths: dict[str, dict[str, Any]] = {}
    for route in routes:
        keys = msgspec.json.schema(route.query)["$defs"][route.query.__name__]["properties"]
        operation: dict[str, Any] = {
            "operationId": route.handler.__name__,
            "summary": route.summary,
            "parameters": [
                {"name": name, "in": "path", "required": True, "schema": {"type": "string"}}
                for name in re.findall(r"{(\w+)}", route.path)
            ]
            + [{"name": name, "in": "query", "schema": schema} for name, schema in keys.items()],
            "responses": {
                "200": {"description": "Done", **content(route.answer)},
                "4XX": {"description": "Refused", **content(Problem)},
            },
        }
        paths.setdefault(route.path, {})[route.method.lower()] = operation
        if issubclass(route.query, Latest):
            operation["responses"]["200"]["headers"] = {"Link": _LINK}
        if route.body:
            operation["requestBody"] = content(route.body)
    return {
        "openapi": "3.1.0",
        "info": {"title": "bellcross control API", "version": "1"},
        "paths": paths,
        "security": [{}, {"token": []}],
        "components": {
            "schemas": schemas,
            "securitySchemes": {"token": {"type": "http", "scheme": "bearer"}},
        },
    }
