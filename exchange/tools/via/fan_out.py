"""Forwards each call of an engine listener to two listeners."""

from collections.abc import Callable
from functools import cache
from typing import Any, TypeVar, cast

_Listener = TypeVar("_Listener")


def fan_out(kind: type[_Listener], first: _Listener, second: _Listener) -> _Listener:
    both = _fan_out_class(cast(type, kind))()
    both.listeners = first, second
    listener: _Listener = both
    return listener


@cache
def _fan_out_class(kind: type) -> Any:
    """Makes a forwarding subclass of `kind`: the compiled engine checks a listener's type."""
    methods = {name: _forward(name) for name in vars(kind) if not name.startswith("_")}
    return type(f"{kind.__name__}FanOut", (kind,), methods)


def _forward(name: str) -> Callable[..., None]:
    def method(self: Any, *arguments: object, **named: object) -> None:
        for listener in self.listeners:
            getattr(listener, name)(*arguments, **named)

    return method
