"""Why a rule decided as it did. Each protocol has a code for every Cause, and so every reason."""

from enum import IntEnum, auto
from typing import final


class Cause(IntEnum):
    # Of a reject.
    CLOSED = auto()
    HALTED = auto()
    BAD_SYMBOL = auto()
    BAD_QUANTITY = auto()
    BAD_PRICE = auto()
    BAD_DISPLAY = auto()
    BAD_MINIMUM = auto()
    BAD_RESERVE = auto()
    BAD_PEG = auto()
    BAD_MIDPOINT_POST_ONLY_PRICE = auto()
    BAD_CROSS_ORDER = auto()
    BAD_SELF_MATCH = auto()
    PEGGING_NOT_ALLOWED = auto()
    ISO_NOT_ALLOWED = auto()
    ROUTING_NOT_ALLOWED = auto()
    BAD_DESTINATION = auto()
    NO_QUOTE = auto()
    CROSSED_MARKET = auto()
    FAT_FINGER = auto()
    OVER_SHARE_LIMIT = auto()
    OVER_NOTIONAL_LIMIT = auto()
    NO_REFERENCE_PRICE = auto()
    LATE_ORDER_TOO_AGGRESSIVE = auto()
    REPLACE_NOT_ALLOWED = auto()
    OTHER = auto()
    # Of a cancel.
    USER = auto()
    DISCONNECT = auto()
    IMMEDIATE_OR_CANCEL = auto()
    TIMEOUT = auto()
    REGULATORY = auto()
    SELF_MATCH = auto()
    SYSTEM = auto()
    CROSS_LEFTOVER = auto()
    COLLAR = auto()
    HALTED_AT_OPEN = auto()
    OPEN_PROTECTION = auto()
    AFTER_CLOSE = auto()
    POST_ONLY_AWAY = auto()
    POST_ONLY_DISPLAYED = auto()
    # Of a reprice, or another step that ends nothing.
    NOTE = auto()
    # Of a reject that a port makes itself.
    BAD_SIDE = auto()
    BAD_ORDER_TYPE = auto()
    FIRM_NOT_AUTHORIZED = auto()
    RETAIL_NOT_ALLOWED = auto()
    NOT_LOCATED = auto()
    KILL_SWITCH_ON = auto()
    NO_CLEARING_ACCOUNT = auto()
    BAD_CMTA = auto()
    TIME_IN_FORCE_CHANGED = auto()
    # Of a cancel that only the operator makes.
    SUPERVISORY = auto()


@final
class Reason:
    """Why a rule decided as it did. `name` is the word that scenarios use for it."""

    def __init__(self, name: str, cause: Cause, rule: str, sentence: str) -> None:
        self.name = name
        self.cause = cause
        self.rule = rule
        self.sentence = sentence

    @property
    def citation(self) -> str:
        """Its name and its rule. What a fault or the operator decides has no rule."""
        return f"{self.name}, Rule {self.rule}" if self.rule else self.name

    def __repr__(self) -> str:
        return self.name
