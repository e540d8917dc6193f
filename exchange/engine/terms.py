"""The words an order is made of: Order Types (Rule 4702) and Order Attributes (Rule 4703)."""

from dataclasses import dataclass
from enum import IntEnum, auto
from typing import Final, final

MAX_SHARES: Final = 999_999


class OrderType(IntEnum):
    """Numbered as the paragraphs of Rule 4702(b)."""

    PRICE_TO_COMPLY = 1
    PRICE_TO_DISPLAY = 2
    NON_DISPLAYED = 3
    POST_ONLY = 4
    MIDPOINT_POST_ONLY = 5
    SUPPLEMENTAL = 6
    MARKET_MAKER_PEG = 7
    MOO = 8
    LOO = 9
    OIO = 10
    MOC = 11
    LOC = 12
    IO = 13
    MELO = 14


class TimeInForce(IntEnum):
    """Rule 4703(a). The six cross-only types live for their cross, whichever they carry."""

    IOC = auto()  # SIOC
    MARKET_IOC = auto()  # MIOC: before the open it waits for the Opening Cross.
    DAY = auto()  # MDAY: from the Opening Cross to the Closing Cross.
    UNTIL_CLOSE = auto()  # GTMC: from entry to the Closing Cross.
    SYSTEM_DAY = auto()  # SDAY: from entry to the end of System Hours.
    TIMED = auto()  # SHEX: from entry for `Attributes.lifetime_ns`.


class Marking(IntEnum):
    """How a sale is marked under Regulation SHO. A buy is LONG."""

    LONG = auto()
    SHORT = auto()
    SHORT_EXEMPT = auto()


class Peg(IntEnum):
    NONE = auto()
    PRIMARY = auto()
    MARKET = auto()
    MIDPOINT = auto()  # Follows the midpoint on a managed port, and is priced once elsewhere.
    MANAGED_MIDPOINT = auto()  # Follows the midpoint on a hybrid port too.


class Cross(IntEnum):
    NONE = auto()
    OPENING = auto()
    CLOSING = auto()
    HALT = auto()


class SelfMatch(IntEnum):
    """Rule 4757(a)(4): what an incoming order does on meeting one of its own."""

    OFF = auto()
    DECREMENT = auto()
    OLDEST = auto()
    NEWEST = auto()


class SelfMatchScope(IntEnum):
    """Whose orders count as one's own. All but FIRM need the current rulebook."""

    FIRM = auto()
    ORGANISATION = auto()
    AFFILIATE = auto()
    ANY = auto()


class State(IntEnum):
    NEW = auto()  # Not yet acknowledged.
    LIVE = auto()
    FILLED = auto()
    CANCELLED = auto()
    REJECTED = auto()


class BboWeight(IntEnum):
    """Where a displayed order stood against the NBBO when it was posted."""

    UNKNOWN = auto()
    IMPROVES_NBBO = auto()
    JOINS_NBBO_AND_SETS_QUOTE = auto()
    WITHIN_20_BASIS_POINTS = auto()
    WITHIN_1_PERCENT = auto()
    WITHIN_2_PERCENT = auto()
    FURTHER = auto()


class Liquidity(IntEnum):
    """An order's part in a fill."""

    ADDED = auto()
    ADDED_IMPROVING = auto()
    ADDED_JOINING = auto()
    ADDED_HIDDEN = auto()
    ADDED_MIDPOINT = auto()
    REMOVED = auto()
    REMOVED_MIDPOINT = auto()
    MELO = auto()
    SUPPLEMENTAL = auto()
    OPENING_CROSS = auto()
    OPENING_IMBALANCE_ONLY = auto()
    CLOSING_CROSS = auto()
    CLOSING_IMBALANCE_ONLY = auto()
    IPO_CROSS = auto()
    HALT_CROSS = auto()
    ROUTED = auto()
    ROUTED_MIDPOINT = auto()


@final
@dataclass(frozen=True)
class Attributes:
    """Rule 4703. Most orders share `PLAIN`, and the engine is quickest with that very object.

    An offset above zero is more aggressive. `None` leaves a choice to the port.
    """

    lifetime_ns: int = 0
    peg: Peg = Peg.NONE
    offset: int = 0
    minimum: int = 0
    minimum_each: bool = False
    display: int = 0
    display_range: int = 0
    discretion: int = 0
    discretion_peg: Peg = Peg.NONE
    discretion_offset: int = 0
    iso: bool = False
    attributed: bool = False
    trade_now: bool | None = None
    midpoint_trade_now: bool | None = None
    self_match: SelfMatch | None = None
    self_match_scope: SelfMatchScope | None = None
    self_match_group: str = ""
    # On a book type: joins that cross, then lives on by its time in force.
    cross: Cross = Cross.NONE
    continuous_book: bool = False  # M-ELO+CB.
    route: str = ""


PLAIN: Final = Attributes()
