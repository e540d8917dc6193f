"""An order entry port, as far as the rules care: its kind and its settings."""

from dataclasses import dataclass
from enum import IntEnum, auto
from typing import final

from .terms import MAX_SHARES, SelfMatch, SelfMatchScope


class PortKind(IntEnum):
    FIXED = auto()  # OUCH 4.2 and FLITE: an order is priced once, then stays or is cancelled.
    MANAGED = auto()  # RASH and FIX: the exchange keeps repricing it.
    HYBRID = auto()  # OUCH 5.0: fixed, but for moving pegs, reserve and discretion.


class Slid(IntEnum):
    """What a fixed order does when a price nearer its limit becomes available."""

    STAY = auto()
    CANCEL = auto()
    SHOW = auto()


@final
@dataclass
class Port:
    kind: PortKind
    firm: str
    slid: Slid = Slid.STAY
    cancel_post_only_for_away_quote: bool = False
    cancel_post_only_for_own_quote: bool = False
    trade_now: bool = False
    midpoint_trade_now: bool = False
    market_maker: bool = False
    self_match: SelfMatch = SelfMatch.OFF
    self_match_scope: SelfMatchScope = SelfMatchScope.FIRM
    self_match_group: str = ""
    organisation: str = ""
    affiliate: str = ""
    reprice_late_cross_orders: bool | None = None  # By default only a managed port does.
    max_shares: int = MAX_SHARES
    max_notional: int = 0  # Shares times price. Zero is no limit.
    number: int = -1  # Given by `Engine.open_port`.
