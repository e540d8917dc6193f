"""RASH's reject letters, which differ from OUCH's. Its other letters are the same."""

from typing import Final

from ...engine.cause import Cause
from .. import codes
from ..codes import RejectCode

_BY_CAUSE: Final = {
    Cause.CLOSED: "C",
    Cause.HALTED: "H",
    Cause.BAD_SYMBOL: "S",
    Cause.BAD_QUANTITY: "Q",
    Cause.BAD_PRICE: "X",
    Cause.BAD_DISPLAY: "D",
    Cause.BAD_MINIMUM: "K",
    Cause.BAD_RESERVE: "D",
    Cause.BAD_PEG: "E",
    Cause.BAD_MIDPOINT_POST_ONLY_PRICE: "X",
    Cause.BAD_CROSS_ORDER: "F",
    Cause.PEGGING_NOT_ALLOWED: "P",
    Cause.ISO_NOT_ALLOWED: "F",
    Cause.ROUTING_NOT_ALLOWED: "R",
    Cause.BAD_DESTINATION: "W",
    Cause.NO_QUOTE: "B",
    Cause.CROSSED_MARKET: "q",
    Cause.FAT_FINGER: "e",
    Cause.OVER_SHARE_LIMIT: "Z",
    Cause.OVER_NOTIONAL_LIMIT: "n",
    Cause.NO_REFERENCE_PRICE: "F",
    Cause.LATE_ORDER_TOO_AGGRESSIVE: "X",
}
_LETTERS: Final = {
    **{codes.REJECTS[cause]: letter for cause, letter in _BY_CAUSE.items()},
    codes.BAD_SIDE: "I",
    codes.FIRM_NOT_AUTHORIZED: "L",
    codes.RETAIL_NOT_ALLOWED: "A",
}


def reject_letter(code: RejectCode) -> int:
    return ord(_LETTERS.get(code, "O"))
