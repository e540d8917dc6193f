"""Equity routing strategies, Rule 4758(a)(1)(A), as data."""

from dataclasses import dataclass
from typing import Final, final


@final
@dataclass(frozen=True)
class Strategy:
    """Its venues are its routing table, which the market keeps under the same name."""

    name: str
    book_first: bool = True
    protected_only: bool = False  # It leaves out venues whose quotes are not protected.
    all_at_once: bool = False  # Every price within its limit, and the book, in one wave.
    routes_again: bool = False  # Whenever an away quote locks or crosses it on the book.
    midpoint: bool = False
    directed_to: str = ""  # The one venue of a directed order.


STRATEGIES: Final = (
    Strategy("scan"),
    Strategy("stgy", routes_again=True),
    Strategy("skip", protected_only=True),
    Strategy("skny", protected_only=True, routes_again=True),
    Strategy("mopp", protected_only=True, all_at_once=True),
    Strategy("midp", midpoint=True),
)
OPTIONS_STRATEGIES: Final = ("seek", "srch", "find")  # These have tables, but their own rules.
BUILT_IN: Final = (*[strategy.name for strategy in STRATEGIES], *OPTIONS_STRATEGIES)

# Nasdaq's names for an order directed to one exchange, by the names that exchange goes by.
DIRECTED: Final = {
    "AMEX": "isam",
    "ARCA": "ispa",
    "BATS": "isbz",
    "BX": "isbx",
    "BYX": "isby",
    "BZX": "isbz",
    "CHX": "iscx",
    "EDGA": "isna",
    "EDGX": "isnx",
    "IEX": "isix",
    "LTSE": "islt",
    "MEMX": "ismx",
    "NSX": "iscn",
    "NYSE": "isny",
    "PSX": "ispx",
}
