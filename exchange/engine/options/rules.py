"""Routing instructions, and how the three Nasdaq options markets differ: SR-NASDAQ-2019-077."""

from dataclasses import dataclass
from typing import Final, final


@final
@dataclass(frozen=True)
class Routing:
    name: str
    routes: bool = False  # On arrival, and after an Opening Process.
    retries: bool = False  # After each Route Timer, until it is booked at its limit.
    watches: bool = False  # Even at its limit, when an away market locks or crosses it.


DNR: Final = Routing("dnr")
ROUTINGS: Final = {
    "": DNR,
    "dnr": DNR,
    "find": Routing("find", routes=True),
    "seek": Routing("seek", routes=True, retries=True),
    "srch": Routing("srch", routes=True, retries=True, watches=True),
}


@final
@dataclass(frozen=True)
class Rules:
    strategies: tuple[str, str]
    exposes: bool  # An order under a Route Timer, and a slid DNR order.
    routes_at_once: bool  # Otherwise a Route Timer comes before the first route too.
    ioc_routes: bool
    all_or_none_rests: bool  # Undisplayed. Otherwise it is immediate-or-cancel.


# fmt: off
RULES: Final = {
    #                               exposes  at once  IOC routes  AON rests
    "nom":  Rules(("seek", "srch"), False,   True,    True,       False),
    "bx":   Rules(("seek", "srch"), True,    False,   False,      False),
    "phlx": Rules(("find", "srch"), True,    False,   False,      True),
}
# fmt: on
