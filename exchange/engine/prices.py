"""Prices are integers of 1/10,000 dollar. Zero means that there is no price."""

import re
from typing import Final

CENT: Final = 100
DOLLAR: Final = 10_000
MAX_PRICE: Final = 1_999_999_900

_DECIMAL: Final = re.compile(r"([+-]?)\$?(?=\.?[0-9])([0-9]{0,12})(?:\.([0-9]{0,4})0*)?")


def tick_at(price: int) -> int:
    """Rule 4701(k): a cent from one dollar up, and a hundredth of a cent below."""
    return CENT if price >= DOLLAR else 1


def on_tick(price: int) -> bool:
    return price < DOLLAR or price % CENT == 0


def round_down(price: int) -> int:
    return price - price % tick_at(price)


def round_up(price: int) -> int:
    return price + -price % tick_at(price)


def parse_price(text: str, signed: bool = False) -> int:
    found = _DECIMAL.fullmatch(text.strip())
    if found is None or (found[1] and not signed):
        raise ValueError(f"{text!r} is not a price: write it like 10.25, with at most 4 decimals")
    price = int(found[2] or "0") * DOLLAR + int((found[3] or "").ljust(4, "0"))
    return -price if found[1] == "-" else price


def format_price(price: int) -> str:
    dollars, fraction = divmod(abs(price), DOLLAR)
    decimals = f"{fraction:04d}".rstrip("0").ljust(2, "0")
    return f"{'-' if price < 0 else ''}{dollars}.{decimals}"
