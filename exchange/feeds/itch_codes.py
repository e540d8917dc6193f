"""ITCH 5.0's codes for the engine's enums."""

from typing import Final

from ..engine.events import (
    ActionReason,
    Direction,
    Indicator,
    ShortSaleTest,
    SystemEvent,
    TradingState,
)
from ..engine.terms import Cross

EVENTS: Final = {
    SystemEvent.START_OF_MESSAGES: "O",
    SystemEvent.START_OF_SYSTEM_HOURS: "S",
    SystemEvent.START_OF_MARKET_HOURS: "Q",
    SystemEvent.END_OF_MARKET_HOURS: "M",
    SystemEvent.END_OF_SYSTEM_HOURS: "E",
    SystemEvent.END_OF_MESSAGES: "C",
}
STATES: Final = {
    TradingState.TRADING: "T",
    TradingState.HALTED: "H",
    TradingState.PAUSED: "P",
    TradingState.QUOTATION_ONLY: "Q",
}
ACTION_REASONS: Final = {
    ActionReason.NONE: b"    ",
    ActionReason.NEWS_PENDING: b"T1  ",
    ActionReason.NEWS_AND_RESUMPTION_TIMES: b"T3  ",
    ActionReason.VOLATILITY_PAUSE: b"LUDP",
    ActionReason.IPO_NOT_YET_TRADING: b"IPO1",
    ActionReason.IPO_RELEASED_FOR_QUOTATION: b"IPOQ",
    ActionReason.CIRCUIT_BREAKER_1: b"MWC1",
    ActionReason.CIRCUIT_BREAKER_2: b"MWC2",
    ActionReason.CIRCUIT_BREAKER_3: b"MWC3",
    ActionReason.CIRCUIT_BREAKER_RESUMPTION: b"MWCQ",
}
SHORT_SALE_TESTS: Final = {
    ShortSaleTest.OFF: "0",
    ShortSaleTest.TRIGGERED: "1",
    ShortSaleTest.CARRIED_OVER: "2",
}
DIRECTIONS: Final = {
    Direction.BUY: "B",
    Direction.SELL: "S",
    Direction.NONE: "N",
    Direction.INSUFFICIENT: "O",
}
CROSSES: Final = {Cross.OPENING: "O", Cross.CLOSING: "C", Cross.HALT: "H"}

_VARIATIONS: Final = "L123456789" + "A" * 10 + "B" * 10 + "C"  # By whole percent.


def price_variation(indicator: Indicator) -> str:
    """Returns the code for how far the near price is from the reference price."""
    if not (indicator.near and indicator.reference):
        return " "
    percent = abs(indicator.near - indicator.reference) * 100 // indicator.reference
    return _VARIATIONS[min(percent, 30)]
