"""The comparison with a release fails for what would break a caller, and passes additions."""

from dataclasses import make_dataclass
from enum import Enum

import pytest
import typer

from tests.compatibility import surface


def broken(then, now):
    return surface.broken(surface.python_object("it", then), surface.python_object("it", now))


@pytest.mark.parametrize(
    ("now", "first"),
    [
        (lambda size, price=1, more=0, *, tif="day", iso=False: 0, None),
        (lambda size=100, price=1, tif="day": 0, None),
        (lambda shares, price=1, *, tif="day": 0, "it has lost: 1:size"),
        (lambda size, more=0, price=1, *, tif="day": 0, "it has lost: 2:price"),
        (lambda size, /, price=1, *, tif="day": 0, "it has lost: size="),
        (lambda size, price=2, *, tif="day": 0, "it has lost: price=1"),
        (lambda size, price=1: 0, "it has lost: tif="),
        (lambda size, price=1, *, tif="day", firm: 0, "it now needs firm"),
    ],
)
def test_signatures(now, first):
    assert next(iter(broken(lambda size, price=1, *, tif="day": 0, now)), None) == first


def test_members():
    class Then:
        def __init__(self):
            self.open = self.filled = 0

        async def cancel(self): ...

        def wait(self): ...

    class Now:
        open = property(lambda self: 0)

        def __init__(self):
            self.more = 0

        def cancel(self): ...

    lost = ["it has lost: .filled", "it.cancel has lost: async", "it.wait is gone"]
    assert broken(Then, Now) == lost
    assert broken(Enum("A", "X Y"), Enum("A", "X Z")) == ["it has lost: Y=2"]
    assert "it has lost: 1:a" in broken(make_dataclass("A", "ab"), make_dataclass("A", "ba"))
    assert surface.broken({"clients.No": []}, surface.python_names(["clients.No"])) != []


def test_flags():
    def described(function):
        (app := typer.Typer(add_completion=False)).command()(function)
        return surface.command("it", app)

    def then(seed: int = 0, fast: bool = False): ...

    def now(file: str, fast: bool = False, more: int = 0): ...

    lost = ["it has lost: --seed VALUE", "it now needs argument 1"]
    assert surface.broken(described(then), described(now)) == lost


def test_routes():
    def described(fields, required):
        schema = {"properties": {name: {"type": kind} for name, kind in fields.items()}}
        body = {"content": {"application/json": {"schema": schema | {"required": required}}}}
        route = {"requestBody": body, "responses": {"200": body}}
        return surface.routes({"paths": {"/a": {"put": route}}})

    then = described({"a": "string"}, [])
    assert surface.broken(then, described({"a": "string", "b": "string"}, [])) == []
    assert surface.broken(then, described({"a": "integer"}, ["a"])) == [
        "PUT /a has lost: body.a: string",
        "PUT /a has lost: 200.a: string",
        "PUT /a now needs body.a",
    ]
