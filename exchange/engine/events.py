"""What the market announces to everyone, apart from orders and trades."""

from dataclasses import dataclass
from enum import IntEnum, auto
from typing import final

from .terms import Cross


class SystemEvent(IntEnum):
    """In the order of the day. The latest one is the market's phase."""

    START_OF_MESSAGES = auto()
    START_OF_SYSTEM_HOURS = auto()
    START_OF_MARKET_HOURS = auto()
    END_OF_MARKET_HOURS = auto()
    END_OF_SYSTEM_HOURS = auto()
    END_OF_MESSAGES = auto()


class TradingState(IntEnum):
    TRADING = auto()
    HALTED = auto()
    PAUSED = auto()
    QUOTATION_ONLY = auto()


class ActionReason(IntEnum):
    """Why a stock's trading state changed. Prepared recordings store these numbers."""

    NONE = auto()
    NEWS_PENDING = auto()
    NEWS_AND_RESUMPTION_TIMES = auto()
    VOLATILITY_PAUSE = auto()
    IPO_NOT_YET_TRADING = auto()
    IPO_RELEASED_FOR_QUOTATION = auto()
    CIRCUIT_BREAKER_1 = auto()
    CIRCUIT_BREAKER_2 = auto()
    CIRCUIT_BREAKER_3 = auto()
    CIRCUIT_BREAKER_RESUMPTION = auto()
    # Only the operator gives the rest: first for a halt, and then for its end.
    NEWS_RELEASED = auto()
    SINGLE_STOCK_PAUSE = auto()
    EXTRAORDINARY_ACTIVITY = auto()
    ETF_HALT = auto()
    INFORMATION_REQUESTED = auto()
    NON_COMPLIANCE = auto()
    FILINGS_NOT_CURRENT = auto()
    SEC_SUSPENSION = auto()
    REGULATORY_CONCERN = auto()
    OPERATIONS_HALT = auto()
    STRADDLE_PAUSE = auto()
    CIRCUIT_BREAKER_CARRIED_OVER = auto()
    CORPORATE_ACTION = auto()
    QUOTATION_NOT_AVAILABLE = auto()
    PAUSE_QUOTATION_PERIOD = auto()
    QUALIFICATIONS_RESOLVED = auto()
    FILINGS_RESOLVED = auto()
    NEWS_NOT_FORTHCOMING = auto()
    QUALIFICATIONS_MET = auto()
    FILINGS_MET = auto()
    ENDED_BY_ANOTHER_REGULATOR = auto()
    NEW_ISSUE_AVAILABLE = auto()
    ISSUE_AVAILABLE = auto()
    IPO_WINDOW_EXTENDED = auto()


class ShortSaleTest(IntEnum):
    OFF = auto()
    TRIGGERED = auto()
    CARRIED_OVER = auto()


class Direction(IntEnum):
    BUY = auto()
    SELL = auto()
    NONE = auto()
    INSUFFICIENT = auto()


def direction_of(imbalance: int) -> Direction:
    """The direction of an imbalance, which is above zero for buys left over."""
    if not imbalance:
        return Direction.NONE
    return Direction.BUY if imbalance > 0 else Direction.SELL


@final
@dataclass(frozen=True)
class Indicator:
    """The Net Order Imbalance Indicator. An absent price is zero."""

    cross: Cross
    paired: int = 0
    imbalance: int = 0
    direction: Direction = Direction.INSUFFICIENT
    reference: int = 0
    near: int = 0
    far: int = 0
