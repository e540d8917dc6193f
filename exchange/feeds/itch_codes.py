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
    ActionReason.NEWS_RELEASED: b"T2  ",
    ActionReason.SINGLE_STOCK_PAUSE: b"T5  ",
    ActionReason.EXTRAORDINARY_ACTIVITY: b"T6  ",
    ActionReason.ETF_HALT: b"T8  ",
    ActionReason.INFORMATION_REQUESTED: b"T12 ",
    ActionReason.NON_COMPLIANCE: b"H4  ",
    ActionReason.FILINGS_NOT_CURRENT: b"H9  ",
    ActionReason.SEC_SUSPENSION: b"H10 ",
    ActionReason.REGULATORY_CONCERN: b"H11 ",
    ActionReason.OPERATIONS_HALT: b"O1  ",
    ActionReason.STRADDLE_PAUSE: b"LUDS",
    ActionReason.CIRCUIT_BREAKER_CARRIED_OVER: b"MWC0",
    ActionReason.CORPORATE_ACTION: b"M1  ",
    ActionReason.QUOTATION_NOT_AVAILABLE: b"M2  ",
    ActionReason.PAUSE_QUOTATION_PERIOD: b"T7  ",
    ActionReason.QUALIFICATIONS_RESOLVED: b"R4  ",
    ActionReason.FILINGS_RESOLVED: b"R9  ",
    ActionReason.NEWS_NOT_FORTHCOMING: b"C3  ",
    ActionReason.QUALIFICATIONS_MET: b"C4  ",
    ActionReason.FILINGS_MET: b"C9  ",
    ActionReason.ENDED_BY_ANOTHER_REGULATOR: b"C11 ",
    ActionReason.NEW_ISSUE_AVAILABLE: b"R1  ",
    ActionReason.ISSUE_AVAILABLE: b"R2  ",
    ActionReason.IPO_WINDOW_EXTENDED: b"IPOE",
}
REASONS_BY_CODE: Final = {code.decode().strip(): one for one, code in ACTION_REASONS.items()}
# The specification's appendix C.
HALT_CODES: Final = (
    "T1", "T2", "T5", "T6", "T8", "T12", "H4", "H9", "H10", "H11", "O1", "LUDP", "LUDS", "MWC0",
    "MWC1", "MWC2", "MWC3", "IPO1", "M1", "M2",
)  # fmt: skip
RESUMPTION_CODES: Final = (
    "T3", "T7", "R4", "R9", "C3", "C4", "C9", "C11", "MWCQ", "R1", "R2", "IPOQ", "IPOE",
)  # fmt: skip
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


def is_trade(message: bytes) -> bool:
    """Returns whether a print is a trade. A cross's fills, and a cross of no shares, are not."""
    if message[0] == ord("C"):
        return message[31:32] == b"Y"  # A script's raw message may be shorter.
    return message[0] != ord("Q") or any(message[11:19])
