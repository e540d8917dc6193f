"""The letters and numbers that OUCH 4.2 and 5.0 give to the engine's words."""

from typing import Final, TypeVar, final

from ..engine.cause import Cause
from ..engine.order import Order
from ..engine.side import BUY
from ..engine.terms import BboWeight, Liquidity, Marking

_Word = TypeVar("_Word")


def letters(table: dict[_Word, str]) -> dict[_Word, int]:
    return {word: ord(letter) for word, letter in table.items()}


@final
class RejectCode:
    def __init__(self, letter: str, number: int) -> None:
        self.letter = ord(letter)  # OUCH 4.2.
        self.number = number  # OUCH 5.0.


class Refusal(Exception):
    """A message says something that the engine has no term for."""

    def __init__(self, code: RejectCode) -> None:
        super().__init__()
        self.code = code


# Of 4.2's risk letters, only those that mean the same in every edition are used.
REJECTS: Final = {
    Cause.CLOSED: RejectCode("C", 0x02),
    Cause.HALTED: RejectCode("H", 0x07),
    Cause.BAD_SYMBOL: RejectCode("S", 0x17),
    Cause.BAD_QUANTITY: RejectCode("O", 0x13),
    Cause.BAD_PRICE: RejectCode("X", 0x1D),
    Cause.BAD_DISPLAY: RejectCode("D", 0x03),
    Cause.BAD_MINIMUM: RejectCode("N", 0x0D),
    Cause.BAD_RESERVE: RejectCode("O", 0x04),
    Cause.BAD_PEG: RejectCode("D", 0x05),
    Cause.BAD_MIDPOINT_POST_ONLY_PRICE: RejectCode("W", 0x1B),
    Cause.BAD_CROSS_ORDER: RejectCode("R", 0x14),
    Cause.BAD_SELF_MATCH: RejectCode("O", 0x40),
    Cause.PEGGING_NOT_ALLOWED: RejectCode("D", 0x11),
    Cause.ISO_NOT_ALLOWED: RejectCode("O", 0x08),
    Cause.ROUTING_NOT_ALLOWED: RejectCode("O", 0x16),
    Cause.BAD_DESTINATION: RejectCode("O", 0x1C),
    Cause.NO_QUOTE: RejectCode("O", 0x01),
    Cause.CROSSED_MARKET: RejectCode("q", 0x12),
    Cause.FAT_FINGER: RejectCode("X", 0x06),
    Cause.OVER_SHARE_LIMIT: RejectCode("Z", 0x1E),
    Cause.OVER_NOTIONAL_LIMIT: RejectCode("n", 0x1F),
    Cause.NO_REFERENCE_PRICE: RejectCode("o", 0x0E),
    Cause.LATE_ORDER_TOO_AGGRESSIVE: RejectCode("u", 0x19),
    Cause.REPLACE_NOT_ALLOWED: RejectCode("R", 0x15),
    Cause.OTHER: RejectCode("O", 0x0F),
}
OTHER: Final = REJECTS[Cause.OTHER]
BAD_SIDE: Final = RejectCode("O", 0x09)
FIRM_NOT_AUTHORIZED: Final = RejectCode("L", 0x0C)
RETAIL_NOT_ALLOWED: Final = RejectCode("V", 0x1A)

CANCELS: Final = letters(
    {
        Cause.USER: "U",
        Cause.DISCONNECT: "Z",
        Cause.IMMEDIATE_OR_CANCEL: "I",
        Cause.TIMEOUT: "T",
        Cause.REGULATORY: "D",
        Cause.SELF_MATCH: "Q",
        Cause.SYSTEM: "Z",
        Cause.CROSS_LEFTOVER: "C",
        Cause.COLLAR: "K",
        Cause.HALTED_AT_OPEN: "H",
        Cause.OPEN_PROTECTION: "X",
        Cause.AFTER_CLOSE: "E",
        Cause.POST_ONLY_AWAY: "F",
        Cause.POST_ONLY_DISPLAYED: "G",
    }
)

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

SALES: Final = letters({Marking.LONG: "S", Marking.SHORT: "T", Marking.SHORT_EXEMPT: "E"})
SALE_MARKINGS: Final = {letter: marking for marking, letter in SALES.items()}


def side_letter(order: Order) -> int:
    return ord("B") if order.side is BUY else SALES[order.marking]


def refusal(cause: Cause) -> Refusal:
    return Refusal(REJECTS[cause])


def order_state(order: Order) -> int:
    return ord("L") if order.open else ord("D")


def visibility(order: Order) -> int:
    return ord("Y") if order.shown else ord("N")
