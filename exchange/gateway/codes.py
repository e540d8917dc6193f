"""The lists of codes that several of Nasdaq's specifications share. A protocol names its own."""

from collections.abc import Mapping
from typing import Final, TypeVar

from ..engine.cause import Cause
from ..engine.order import Order
from ..engine.side import BUY
from ..engine.terms import BboWeight, Liquidity, Marking
from ..engine.trade_break import BreakReason
from . import terms

_Word = TypeVar("_Word")
_Code = TypeVar("_Code")
_Member = TypeVar("_Member", bound=int)


def letters(table: dict[_Word, str]) -> dict[_Word, int]:
    return {word: ord(letter) for word, letter in table.items()}


def by_cause(table: dict[Cause, _Code], otherwise: _Code) -> dict[Cause, _Code]:
    """Completes a table with the protocol's code for any other reason."""
    return {cause: table.get(cause, otherwise) for cause in Cause}


# OUCH 4.2 and FLITE. Of the risk letters, only those that mean the same in every edition are used.
REJECT_LETTERS: Final = by_cause(
    {
        Cause.CLOSED: "C",
        Cause.HALTED: "H",
        Cause.BAD_SYMBOL: "S",
        Cause.BAD_PRICE: "X",
        Cause.BAD_DISPLAY: "D",
        Cause.BAD_MINIMUM: "N",
        Cause.BAD_PEG: "D",
        Cause.BAD_MIDPOINT_POST_ONLY_PRICE: "W",
        Cause.BAD_CROSS_ORDER: "R",
        Cause.PEGGING_NOT_ALLOWED: "D",
        Cause.CROSSED_MARKET: "q",
        Cause.FAT_FINGER: "X",
        Cause.OVER_SHARE_LIMIT: "Z",
        Cause.OVER_NOTIONAL_LIMIT: "n",
        Cause.NO_REFERENCE_PRICE: "o",
        Cause.LATE_ORDER_TOO_AGGRESSIVE: "u",
        Cause.REPLACE_NOT_ALLOWED: "R",
        Cause.FIRM_NOT_AUTHORIZED: "L",
        Cause.RETAIL_NOT_ALLOWED: "V",
    },
    otherwise="O",
)

# RASH and INET FIX, which each add a few of their own.
ROUTING_REJECT_LETTERS: Final = by_cause(
    {
        Cause.CLOSED: "C",
        Cause.HALTED: "H",
        Cause.BAD_SYMBOL: "S",
        Cause.BAD_SIDE: "I",
        Cause.BAD_QUANTITY: "Q",
        Cause.BAD_PRICE: "X",
        Cause.BAD_DISPLAY: "D",
        Cause.BAD_MINIMUM: "K",
        Cause.BAD_RESERVE: "D",
        Cause.BAD_PEG: "E",
        Cause.BAD_MIDPOINT_POST_ONLY_PRICE: "X",
        Cause.PEGGING_NOT_ALLOWED: "P",
        Cause.ROUTING_NOT_ALLOWED: "R",
        Cause.BAD_DESTINATION: "W",
        Cause.NO_QUOTE: "B",
        Cause.CROSSED_MARKET: "q",
        Cause.FAT_FINGER: "e",
        Cause.OVER_SHARE_LIMIT: "Z",
        Cause.OVER_NOTIONAL_LIMIT: "n",
        Cause.LATE_ORDER_TOO_AGGRESSIVE: "X",
        Cause.FIRM_NOT_AUTHORIZED: "L",
        Cause.RETAIL_NOT_ALLOWED: "A",
    },
    otherwise="O",
)

# OUCH 5.0, and tag 22204 of INET FIX.
REJECT_NUMBERS: Final = by_cause(
    {
        Cause.NO_QUOTE: 0x01,
        Cause.CLOSED: 0x02,
        Cause.BAD_DISPLAY: 0x03,
        Cause.BAD_RESERVE: 0x04,
        Cause.BAD_PEG: 0x05,
        Cause.FAT_FINGER: 0x06,
        Cause.HALTED: 0x07,
        Cause.ISO_NOT_ALLOWED: 0x08,
        Cause.BAD_SIDE: 0x09,
        Cause.FIRM_NOT_AUTHORIZED: 0x0C,
        Cause.BAD_MINIMUM: 0x0D,
        Cause.NO_REFERENCE_PRICE: 0x0E,
        Cause.PEGGING_NOT_ALLOWED: 0x11,
        Cause.CROSSED_MARKET: 0x12,
        Cause.BAD_QUANTITY: 0x13,
        Cause.BAD_CROSS_ORDER: 0x14,
        Cause.REPLACE_NOT_ALLOWED: 0x15,
        Cause.ROUTING_NOT_ALLOWED: 0x16,
        Cause.BAD_SYMBOL: 0x17,
        Cause.LATE_ORDER_TOO_AGGRESSIVE: 0x19,
        Cause.RETAIL_NOT_ALLOWED: 0x1A,
        Cause.BAD_MIDPOINT_POST_ONLY_PRICE: 0x1B,
        Cause.BAD_DESTINATION: 0x1C,
        Cause.BAD_PRICE: 0x1D,
        Cause.OVER_SHARE_LIMIT: 0x1E,
        Cause.OVER_NOTIONAL_LIMIT: 0x1F,
        Cause.NOT_LOCATED: 0x27,
        Cause.BAD_SELF_MATCH: 0x40,
    },
    otherwise=0x0F,
)

# The rest are common to the equities protocols and DROP.
CANCEL_LETTERS: Final = by_cause(
    {
        Cause.USER: "U",
        Cause.IMMEDIATE_OR_CANCEL: "I",
        Cause.TIMEOUT: "T",
        Cause.SUPERVISORY: "S",
        Cause.REGULATORY: "D",
        Cause.SELF_MATCH: "Q",
        Cause.CROSS_LEFTOVER: "C",
        Cause.COLLAR: "K",
        Cause.HALTED_AT_OPEN: "H",
        Cause.OPEN_PROTECTION: "X",
        Cause.AFTER_CLOSE: "E",
        Cause.POST_ONLY_AWAY: "F",
        Cause.POST_ONLY_DISPLAYED: "G",
    },
    otherwise="Z",
)
CANCELS: Final = letters(CANCEL_LETTERS)

LIQUIDITY: Final = letters(
    {
        Liquidity.ADDED: "A",
        Liquidity.ADDED_IMPROVING: "7",
        Liquidity.ADDED_JOINING: "8",
        Liquidity.ADDED_HIDDEN: "J",
        Liquidity.ADDED_MIDPOINT: "k",
        Liquidity.REMOVED: "R",
        Liquidity.REMOVED_MIDPOINT: "m",
        Liquidity.MELO: "n",
        Liquidity.SUPPLEMENTAL: "0",
        Liquidity.OPENING_CROSS: "O",
        Liquidity.OPENING_IMBALANCE_ONLY: "M",
        Liquidity.CLOSING_CROSS: "C",
        Liquidity.CLOSING_IMBALANCE_ONLY: "L",
        Liquidity.IPO_CROSS: "H",
        Liquidity.HALT_CROSS: "K",
        Liquidity.ROUTED: "X",
        Liquidity.ROUTED_MIDPOINT: "v",
    }
)

BBO_WEIGHTS: Final = letters(
    {
        BboWeight.UNKNOWN: " ",
        BboWeight.IMPROVES_NBBO: "N",
        BboWeight.JOINS_NBBO_AND_SETS_QUOTE: "S",
        BboWeight.WITHIN_20_BASIS_POINTS: "0",
        BboWeight.WITHIN_1_PERCENT: "1",
        BboWeight.WITHIN_2_PERCENT: "2",
        BboWeight.FURTHER: "3",
    }
)

BREAKS: Final = {
    BreakReason.ERRONEOUS: "E",
    BreakReason.CONSENT: "C",
    BreakReason.SUPERVISORY: "S",
    BreakReason.EXTERNAL: "X",
}

# FIX has sides of its own.
SIDES: Final = {
    ord("B"): terms.BUYING,
    ord("S"): terms.SELLING,
    ord("T"): terms.SELLING_SHORT,
    ord("E"): terms.SELLING_SHORT_EXEMPT,
}
SALES: Final = letters({Marking.LONG: "S", Marking.SHORT: "T", Marking.SHORT_EXEMPT: "E"})


def _by_number(table: Mapping[_Member, int]) -> bytes:
    """Turns a table of letters into bytes, which compiled are far quicker to index."""
    found = bytearray(max(table) + 1)
    for member, letter in table.items():
        found[member] = letter
    return bytes(found)


_CANCELS: Final = _by_number(CANCELS)
_LIQUIDITY: Final = _by_number(LIQUIDITY)
_BBO_WEIGHTS: Final = _by_number(BBO_WEIGHTS)
_SALES: Final = _by_number(SALES)
_SIDES: Final[list[terms.MarkedSide | None]] = [SIDES.get(letter) for letter in range(256)]


def cancel_letter(cause: int) -> int:
    return _CANCELS[cause]


def liquidity_letter(liquidity: int) -> int:
    return _LIQUIDITY[liquidity]


def weight_letter(weight: int) -> int:
    return _BBO_WEIGHTS[weight]


def side_letter(order: Order) -> int:
    marking: int = order.marking
    return ord("B") if order.side is BUY else _SALES[marking]


def marked_side(letter: int) -> terms.MarkedSide | None:
    return _SIDES[letter]


def capacity_of(letter: int) -> int:
    """Returns the capacity as accepted: agency, principal, riskless, or else other."""
    return letter if letter == ord("A") or letter == ord("P") or letter == ord("R") else ord("O")
