"""The settings of a load, and the parsers of its flags."""

from dataclasses import dataclass, field
from typing import NamedTuple

from ...engine.prices import DOLLAR, parse_price

_MOST_PRICE = 100_000 * DOLLAR
MAX_SYMBOLS = 10_000


class Mix(NamedTuple):
    """The weight of each kind of operation."""

    add: int = 45
    cancel: int = 35
    replace: int = 10
    take: int = 10


@dataclass(frozen=True)
class Plan:
    protocol: str
    address: str
    users: list[str]  # One for each connection.
    symbols: dict[str, int]  # The price around which each is traded.
    rate: int = 0  # Operations a second in all. At 0, as many as the answers allow.
    mix: Mix = field(default_factory=Mix)
    seed: int = 0
    password: str = ""
    timeout: float = 10
    # For each connection: the most requests without an answer, and the most in one write.
    window: int = 10_000
    batch: int = 128


def parse_mix(text: str) -> Mix:
    weights: dict[str, int] = {}
    for part in text.split(","):
        kind, _, weight = (word.strip() for word in part.partition("="))
        if kind not in Mix._fields or kind in weights:
            raise ValueError(f"{kind!r} is not one of {', '.join(Mix._fields)}, each named once")
        if not (weight.isdecimal() and len(weight) <= 4):
            raise ValueError(f"{kind} needs a weight from 0 to 9999, as in {kind}=10")
        weights[kind] = int(weight)
    mix = Mix(*(weights.get(kind, 0) for kind in Mix._fields))
    if not (mix.add or mix.take):
        raise ValueError("without add or take there would be no order")
    return mix


def parse_symbols(text: str) -> dict[str, int]:
    symbols: dict[str, int] = {}
    for part in text.split(","):
        name, _, price = (word.strip() for word in part.partition("@"))
        if not (name and price):
            raise ValueError(f"{part!r} is not a symbol and its price, like ZVZZT@10.00")
        symbols[name.upper()] = parse_price(price)
        if not DOLLAR <= symbols[name.upper()] <= _MOST_PRICE:
            raise ValueError(f"the price of {name} must be from 1 to 100,000 dollars")
    if len(symbols) > MAX_SYMBOLS:
        raise ValueError(f"there may be at most {MAX_SYMBOLS:,}")
    return symbols
