"""What an options order can say that an `Order` has no word for: Chapter VI, Section 1.

The rest is on the Order: a limit or none, the type PRICE_TO_COMPLY or POST_ONLY, DAY or IOC, and
the attributes `minimum`, `iso` and `route`.
"""

from dataclasses import dataclass
from enum import IntEnum, auto
from typing import Final, final


class Capacity(IntEnum):
    CUSTOMER = auto()  # A Public Customer: anyone who is not a broker or dealer.
    PROFESSIONAL = auto()
    BROKER_DEALER = auto()
    FIRM = auto()
    MARKET_MAKER = auto()


class Lifetime(IntEnum):
    """Section 1(g): the times in force that only options have. Each goes on a DAY order."""

    GTC = auto()  # It leaves the book at the close, and is not cancelled.
    OPG = auto()  # For the Opening Cross alone.
    WAIT = auto()  # Held for a second, then a day order.


@final
@dataclass(frozen=True)
class Instructions:
    capacity: Capacity | None = None  # By default MARKET_MAKER on such a port, and FIRM elsewhere.
    lifetime: Lifetime | None = None
    all_or_none: bool = False
    cancel_post_only: bool = False  # Rather than reprice it. Its port may also say so.


NO_INSTRUCTIONS: Final = Instructions()
