"""What each equity order type implies, in words that belong to no protocol."""

from typing import NamedTuple

from .base import Dialect, WireTerms


class Handling(NamedTuple):
    """How an order is displayed, where it trades, and its default time in force."""

    display: str
    cross: str = "continuous"
    tif: str = "day"


_ORDER_TYPES = {
    "price-to-comply": Handling("anonymous"),
    "price-to-display": Handling("attributable"),
    "non-displayed": Handling("non-displayed"),
    "post-only": Handling("post-only"),
    "midpoint-post-only": Handling("midpoint-post-only"),
    "market-maker-peg": Handling("attributable"),
    "supplemental": Handling("non-displayed", "supplemental"),
    "melo": Handling("midpoint", "melo"),
    "moo": Handling("anonymous", "opening", "ioc"),
    "loo": Handling("anonymous", "opening", "ioc"),
    "oio": Handling("imbalance-only", "opening", "ioc"),
    "moc": Handling("anonymous", "closing", "ioc"),
    "loc": Handling("anonymous", "closing", "ioc"),
    "io": Handling("imbalance-only", "closing", "ioc"),
    "halt-cross": Handling("anonymous", "halt", "ioc"),
    "extended-close": Handling("non-displayed", "extended-close", "extended-close"),
}
MAY_BE_MARKET_ORDERS = ("price-to-comply", "price-to-display", "non-displayed")
_AT_MARKET = {"moo", "moc", "halt-cross"}
_PEGGED = {"midpoint-post-only", "melo"}
# How an attribute changes the display, in a protocol that has no other field for it.
_DISPLAY_CHANGES = {
    ("peg", "midpoint"): {
        "non-displayed": "midpoint",
        "midpoint": "midpoint",
        "midpoint-post-only": "midpoint-post-only",
    },
    ("attributed", True): {
        "anonymous": "attributable",
        "attributable": "attributable",
        "post-only": "attributable-post-only",
    },
    ("midpoint_trade_now", True): {
        "non-displayed": "non-displayed-trade-now",
        "midpoint": "midpoint-trade-now",
    },
}


def take_type(terms: WireTerms) -> str:
    """Takes the order type out of `terms`. A midpoint peg is non-displayed by default."""
    at_midpoint = "midpoint" in (terms.get("peg") or "")
    return str(terms.pop("type", "non-displayed" if at_midpoint else "price-to-comply"))


def take_handling(kind: str, terms: WireTerms) -> Handling:
    """Returns the type's handling, and takes out of `terms` the attributes that change it."""
    handling = _ORDER_TYPES[kind]
    if kind == "melo" and terms.pop("continuous_book", False):
        return handling._replace(display="melo-continuous-book")
    # With IOC, the Opening and Closing Crosses would mean a type of their own.
    lives_on = terms.get("tif") != "ioc" or terms.get("cross") == "halt"
    if "cross" in terms and handling.cross == "continuous" and lives_on:
        return handling._replace(cross=terms.pop("cross"))
    return handling


def take_display(display: str, terms: WireTerms) -> str:
    """Returns the display with the attributes that it can carry, and takes those out of `terms`."""
    for (word, value), changes in _DISPLAY_CHANGES.items():
        if terms.get(word) == value and display in changes:
            display = changes[display]
            del terms[word]
    if not terms.get("attributed"):
        terms.pop("attributed", None)
    return display


def check_price(dialect: Dialect, kind: str, price: int | None, pegged: bool) -> None:
    """Raises if the order has a price that its type forbids, or lacks one that it needs."""
    if kind in _AT_MARKET and price is not None:
        raise ValueError(f"a {kind} order trades at the market, and takes no price")
    if kind == "market-maker-peg" and price is None:
        raise ValueError("a market-maker-peg order needs a limit price: Rule 4702(b)(7)")
    if price is None and not (pegged or kind in _AT_MARKET or kind in _PEGGED):
        dialect.refuse(f"a {kind} order with no price: it needs a price")
