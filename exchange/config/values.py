"""The kinds of value in a scenario. Each reader raises ValueError with a sentence."""

import re
from collections.abc import Callable, Collection, Iterable, Mapping
from difflib import get_close_matches
from enum import Enum
from typing import Any, NamedTuple, TypeVar

from ..engine.prices import format_price, parse_price
from .quoting import unquoted
from .toml_values import Price, decode_value

Reader = Callable[[str], Any]
_Choice = TypeVar("_Choice")
_MAX_LISTED = 16
_MAX_WIRE_ID = 128  # An account has up to 32 characters, and a ClOrdID 64.


class Lot(NamedTuple):
    """Shares at a price. `venue` is empty unless they traded away."""

    shares: int
    price: int
    venue: str = ""

    def __str__(self) -> str:
        return f"{self.shares}@{format_price(self.price)}{self.venue and '/'}{self.venue}"


NO_LOT = Lot(0, 0)


def unknown(what: str, word: str, known: Collection[str]) -> ValueError:
    by_lower = {name.lower(): name for name in known if name}
    close = get_close_matches(word.lower(), by_lower, n=1)
    hint = ""
    if close:
        hint = f": did you mean {by_lower[close[0]]!r}?"
    elif 0 < len(by_lower) <= _MAX_LISTED:
        hint = f": expected {', '.join(by_lower.values())}"
    return ValueError(f"unknown {what} {word!r}{hint}")


def choose(what: str, word: str, choices: Mapping[str, _Choice]) -> _Choice:
    if word.lower() not in choices:
        raise unknown(what, word, choices)
    return choices[word.lower()]


def one_of(what: str, choices: Mapping[str, Any]) -> Reader:
    return lambda word: choose(what, word, choices)


def word_among(what: str, words: Collection[str]) -> Reader:
    return one_of(what, {word: word for word in words})


def member_of(what: str, members: Iterable[Enum]) -> Reader:
    return one_of(what, {spelled(member.name): member for member in members})


def spelled(name: str) -> str:
    """Returns a Python name as a scenario word."""
    return name.lower().replace("_", "-")


def whole(text: str) -> int:
    if not re.fullmatch("[0-9]{1,18}", text):
        raise ValueError(f"{text!r} is not a whole number: write it in digits alone, like 1500")
    return int(text)


def between(low: int, high: int) -> Reader:
    def read(text: str) -> int:
        if not low <= whole(text) <= high:
            raise ValueError(f"{text} is not from {low} to {high}")
        return int(text)

    return read


def integer(text: str) -> int:
    return -whole(text[1:]) if text.startswith("-") else whole(text)


def price(text: str) -> int:
    return int(decode_value(Price, text))


def signed_price(text: str) -> int:
    return parse_price(text, signed=True)


def optional_price(text: str) -> int:
    return 0 if text.lower() == "none" else price(text)


def show_price(value: int) -> str:
    return format_price(value) if value else "none"


def size_and_limit(text: str) -> tuple[int, int | None]:
    """Parses SHARES or SHARES@LIMIT. Any value will do: refusing it is the exchange's business."""
    shares, at, limit = text.partition("@")
    return whole(shares), parse_price(limit) if at else None


def lot(text: str) -> Lot:
    shares, at, rest = text.partition("@")
    if not at:
        raise ValueError(f"{text!r} is not a size and a price: write it like 100@10.01")
    return Lot(whole(shares), price(rest))


def fill(text: str) -> Lot:
    traded, slash, venue = text.partition("/")
    return lot(traded)._replace(venue=ticker(venue) if slash else "")


def attempt(text: str) -> Lot:
    shares, slash, venue = text.partition("/")
    if not slash:
        raise ValueError(f"{text!r} is not a size and a venue: write it like 500/ARCA")
    return Lot(whole(shares), 0, ticker(venue))


def route(text: str) -> str:
    return ticker(text).lower()


def quote_side(text: str) -> Lot:
    return NO_LOT if text == "-" else lot(text)


def show_quote(sides: tuple[Lot, ...]) -> str:
    return " ".join(str(side) if side.shares else "-" for side in sides)


def name(text: str) -> str:
    """Checks the name of an order or a port. Its case counts."""
    if len(text) > 32 or not text.isprintable() or not re.fullmatch("[^=@]+", text):
        raise ValueError(f"{text!r} is not a name: use up to 32 characters, without = or @")
    return text


def order_id(text: str) -> str:
    """Checks a name, or ACCOUNT:TOKEN. That keeps any quotes until it is looked up."""
    if ":" not in text:
        return name(text)
    if len(unquoted(text)) > _MAX_WIRE_ID:
        raise ValueError(f"an account and its token have at most {_MAX_WIRE_ID} characters")
    if not text.isprintable():
        raise ValueError(f"{text!r} is not printable: put it in quotes, with JSON's escapes")
    return text


def _code(longest: int) -> Callable[[str], str]:
    def read(text: str) -> str:
        if not re.fullmatch(f"[!-~]{{1,{longest}}}", text) or "=" in text or "@" in text:
            raise ValueError(f"{text!r} is not a name of 1 to {longest} ASCII characters")
        return text.upper()

    return read


ticker = _code(8)  # A stock or a venue.
symbol = _code(24)  # A stock or an options series.
firm = _code(4)
