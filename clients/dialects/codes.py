"""The codes that several of Nasdaq's equity order protocols define alike.

A dialect uses a table here only where its own specification has the same codes.
"""

from decimal import Decimal

from ..prices import from_wire

SIDES = {"buy": "B", "sell": "S", "short": "T", "short-exempt": "E"}
SIDE_WORDS = {letter: word for word, letter in SIDES.items()}
CAPACITIES = {"agency": "A", "principal": "P", "riskless": "R", "other": "O"}
CUSTOMER_TYPES = {True: "R", False: "N"}  # By whether the order is retail.
EVENTS = {"S": "start-of-day", "E": "end-of-day"}
DISPLAYS = {
    "anonymous": "Y",
    "attributable": "A",
    "non-displayed": "N",
    "non-displayed-trade-now": "n",
    "post-only": "P",
    "attributable-post-only": "L",
    "midpoint": "M",
    "midpoint-trade-now": "m",
    "midpoint-post-only": "W",
    "melo-continuous-book": "B",
    "imbalance-only": "I",
}
CROSS_TYPES = {
    "continuous": "N",
    "opening": "O",
    "closing": "C",
    "halt": "H",
    "supplemental": "S",
    "melo": "E",
    "extended-close": "A",
}


def limit(price: int) -> Decimal | None:
    """Returns a report's limit price in dollars, or None if it means "market"."""
    return from_wire(price) if price < 2_000_000_000 else None


CANCEL_REASONS = {
    "U": "requested by the user",
    "I": "immediate or cancel",
    "T": "time in force expired",
    "S": "supervisory",
    "D": "regulatory restriction",
    "Q": "self-match prevention",
    "Z": "system cancel",
    "C": "left over after the cross",
    "K": "market collar",
    "H": "halted after the opening cross",
    "X": "opening price protection",
    "E": "arrived after the closing cross",
    "F": "post-only would be repriced for Reg NMS",
    "G": "post-only would be repriced by a displayed order",
    "e": "more than the direct listing offers",
}

# Of the ports that cannot route: OUCH 4.2 and FLITE.
# The lower-case risk codes were re-lettered between editions, so most are not named.
BOOK_ONLY_REJECT_REASONS = {
    "T": "test mode",
    "H": "halted",
    "Z": "shares over the account's limit",
    "S": "unknown symbol",
    "D": "invalid display type",
    "C": "the exchange is closed",
    "L": "firm not authorized",
    "M": "outside the hours for the clearing type",
    "R": "not allowed in this cross",
    "X": "invalid price",
    "N": "invalid minimum quantity",
    "O": "other",
    "V": "retail not allowed",
    "W": "invalid midpoint post-only price",
    "m": "risk: share limit",
    "n": "risk: dollar limit",
    "o": "no reference price for a late limit-on-close",
    "q": "midpoint peg in a crossed market",
    "u": "late limit-on-close too aggressive",
}

# Of the ports that route: RASH and INET FIX.
ROUTING_CANCEL_REASONS = {
    **CANCEL_REASONS,
    "q": "too little quantity",
    "J": "refused by an away market",
    "A": "administrative",
}
ROUTING_REJECT_REASONS = {
    "A": "advanced features not allowed",
    "B": "no quote to peg to",
    "C": "the exchange is closed",
    "D": "invalid display or reserve",
    "E": "invalid peg",
    "F": "conflicting instructions, or not allowed in this cross",
    "G": "destination unavailable",
    "H": "halted",
    "I": "invalid side",
    "J": "processing error",
    "K": "invalid minimum quantity",
    "L": "firm not authorized",
    "M": "outside the hours for the clearing destination",
    "N": "invalid routing instructions",
    "O": "other",
    "P": "pegging not allowed",
    "Q": "invalid quantity",
    "R": "routing not allowed",
    "S": "unknown symbol",
    "T": "test mode",
    "U": "possible duplicate",
    "V": "invalid order type",
    "W": "invalid destination",
    "X": "invalid price",
    "Y": "no shares found for routing",
    "Z": "shares over the account's limit",
    "e": "risk: fat finger",
    "n": "risk: dollar limit",
    "p": "risk: share limit",
    "q": "midpoint peg in a crossed market",
}
