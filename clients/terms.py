"""An order's type and attributes, in the words of the scenario language."""

from typing import Any, Literal, TypedDict, get_args, get_origin

from .prices import Price, to_wire

__all__ = ["OrderType", "Side", "Terms", "TimeInForce"]

Side = Literal["buy", "sell", "short", "short-exempt"]
TimeInForce = (
    Literal["day", "ioc", "system-day", "extended-close", "gtc", "opg", "fok", "wait"] | int
)
Capacity = Literal[
    "agency",
    "principal",
    "riskless",
    "other",
    "customer",
    "professional",
    "broker-dealer",
    "firm",
    "market-maker",
]
OrderType = Literal[
    "price-to-comply",
    "price-to-display",
    "non-displayed",
    "post-only",
    "midpoint-post-only",
    "supplemental",
    "market-maker-peg",
    "melo",
    "moo",
    "loo",
    "oio",
    "moc",
    "loc",
    "io",
    "halt-cross",
    "extended-close",
]


class Terms(TypedDict, total=False):
    """The keyword arguments of `buy`, `sell` and `short`."""

    type: OrderType
    tif: TimeInForce
    peg: Literal["primary", "market", "midpoint", "managed-midpoint"]
    offset: Price
    min: int
    min_each: int
    display: int
    random_display: int
    discretion: Price
    discretion_peg: Literal["primary", "market", "midpoint"]
    discretion_offset: Price
    iso: bool
    attributed: bool
    trade_now: bool
    midpoint_trade_now: bool
    cross: Literal["opening", "closing", "halt"]
    continuous_book: bool
    route: str
    firm: str
    capacity: Capacity
    retail: bool
    self_match: Literal["off", "decrement", "oldest", "newest"]
    self_match_group: str
    group: int
    located: bool
    locate_broker: str
    all_or_none: bool
    no_reprice: bool
    closing: bool


_KINDS = {**Terms.__annotations__, "side": Side, "symbol": str, "shares": int, "price": Price}
_FOR_OPTIONS = {
    "side": ("buy", "sell"),
    "tif": ("day", "ioc", "gtc", "opg", "fok", "wait"),
    "capacity": ("customer", "professional", "broker-dealer", "firm", "market-maker"),
}
_FOR_BOTH = ("buy", "sell", "day", "ioc")
_OFFSETS = {"offset", "discretion_offset"}


def checked(name: str, value: Any) -> Any:
    """Validates an argument and returns its value. Prices become wire integers."""
    kind: Any = _KINDS.get(name)
    if kind is None:
        raise TypeError(f"{name!r} is not an order attribute: {', '.join(Terms.__annotations__)}")
    if kind == Price:
        price = to_wire(value)
        if price <= 0 and name not in _OFFSETS:
            raise ValueError(f"{name} must be above zero, not {value}")
        return price
    if kind == TimeInForce:
        if type(value) is int and not 0 < value < 86_400:
            raise ValueError(f"tif must be from 1 to 86,399 seconds, not {value}")
        kind = int if type(value) is int else get_args(kind)[0]
    if get_origin(kind) is Literal:
        if value not in get_args(kind):
            raise ValueError(f"{name} must be one of {', '.join(get_args(kind))}, not {value!r}")
    elif kind is int:
        return _count(name, value)
    elif not isinstance(value, kind):
        raise TypeError(f"{name} must be a {kind.__name__}, not {value!r}")
    elif kind is str and not (value.isascii() and value.isprintable()):
        raise ValueError(f"{name} must be printable ASCII, not {value!a}")
    return value


def suits(name: str, value: Any, options: bool) -> bool:
    """Whether a checked value has a meaning in the options market, or else in equities."""
    return (
        name not in _FOR_OPTIONS or value in _FOR_BOTH or (value in _FOR_OPTIONS[name]) == options
    )


def _count(name: str, value: Any) -> int:
    if isinstance(value, bool) or not hasattr(value, "__index__"):
        raise TypeError(f"{name} must be a whole number, not {value!r}")
    if value < 0:
        raise ValueError(f"{name} cannot be negative, as {value} is")
    return int(value)
