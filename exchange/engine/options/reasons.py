"""Every reason that an options rule can give."""

# ruff: noqa: E501
from typing import Final

from .. import reasons as equities
from ..cause import Cause, Reason

BY_NAME: Final[dict[str, Reason]] = {}


def _because(name: str, cause: Cause, section: str, sentence: str) -> Reason:
    return BY_NAME.setdefault(name, Reason(name, cause, f"VI.{section}", sentence))


def _like(reason: Reason, section: str, sentence: str) -> Reason:
    """The name and cause of an equities reason, under the options rule that says the same."""
    return _because(reason.name, reason.cause, section, sentence)


# fmt: off
# Rejects.
CLOSED: Final = _like(equities.CLOSED, "2", "options orders are taken from 07:30 until the series closes")
UNKNOWN_SERIES: Final = _like(equities.UNKNOWN_SYMBOL, "3", "no such series is listed")
BAD_SIZE: Final = _like(equities.BAD_SIZE, "1(f)", "an order is for at least one contract")
TOO_LARGE: Final = _like(equities.TOO_LARGE, "1(f)", "an order and its replacements are for at most 999,999 contracts")
OVER_SIZE_LIMIT: Final = _like(equities.OVER_SHARE_LIMIT, "1(f)", "it is for more contracts than its account allows")
OVER_NOTIONAL_LIMIT: Final = _like(equities.OVER_NOTIONAL_LIMIT, "1(f)", "at 100 shares a contract it is worth more than its account allows")
BAD_PRICE: Final = _like(equities.BAD_PRICE, "1(e)", "the order needs a limit from 0.01 to 199,999.99")
OFF_TICK: Final = _like(equities.OFF_TICK, "5", "an options price is in whole cents")
NOT_FOR_OPTIONS: Final = _because("not-for-options", Cause.OTHER, "1(e)", "options do not have this order type, time in force, marking or attribute")
CONTRADICTORY: Final = _because("contradictory", Cause.OTHER, "1(e)", "its order type and time in force contradict each other")
BAD_MINIMUM: Final = _like(equities.BAD_MINIMUM, "1(e)", "a minimum quantity is at most the order's size")
UNKNOWN_STRATEGY: Final = _like(equities.UNKNOWN_STRATEGY, "11(a)", "this options market has no such routing strategy")
NOT_OPEN: Final = _because("not-open", Cause.CLOSED, "1(e)", "this order type is not taken before an Opening Cross")
ALREADY_OPEN: Final = _because("already-open", Cause.BAD_CROSS_ORDER, "1(g)", "the series has had its Opening Cross")
ORDER_PRICE_PROTECTION: Final = _because("order-price-protection", Cause.FAT_FINGER, "18(a)", "the limit is more than 50% through the best price, or 100% at a dollar or less")
SPREAD_TOO_WIDE: Final = _because("spread-too-wide", Cause.NO_QUOTE, "18(a)", "the NBBO is too wide for a market order")
CHANGE_PENDING: Final = _like(equities.CHANGE_PENDING, "11(a)(i)", "an earlier change is still waiting for contracts that are away")
TOO_LATE_TO_REPLACE: Final = _like(equities.TOO_LATE_TO_REPLACE, "11(a)(i)", "nothing was left of it when its contracts came back")

# Cancels.
IOC: Final = _like(equities.IOC, "1(g)(2)", "what is left of it is not marketable")
EXPIRED: Final = _like(equities.EXPIRED, "1(g)", "the series has closed")
CROSS_LEFTOVER: Final = _like(equities.CROSS_LEFTOVER, "8(b)(7)", "it was for the Opening Cross alone")
NO_VALID_PRICE: Final = _like(equities.NO_VALID_PRICE, "1(e)", "no price is left at which it may rest")
POST_ONLY_AWAY: Final = _like(equities.POST_ONLY_AWAY, "1(e)", "it would lock an away quote, and asks to be cancelled rather than repriced")
POST_ONLY_BOOK: Final = _like(equities.POST_ONLY_DISPLAYED, "1(e)", "it would lock an order, and asks to be cancelled rather than repriced")
SELF_MATCH: Final = _like(equities.SELF_MATCH_OLDEST, "10", "a market maker's resting order gives way to its own incoming order")
OUT_OF_RANGE: Final = _because("out-of-range", Cause.COLLAR, "10(7)", "it has paused at the Acceptable Trade Range as often as is allowed")

# Prices.
SLID: Final = _like(equities.SLID, "11(a)(iii)", "it would lock or cross an away quote, so it is booked there and shown a tick away")
JOINS_LOCK: Final = _because("joins-lock", Cause.NOTE, "11(a)(iii)(B)(4)", "the away markets are locked already, so it is shown at their price")
AT_LIMIT: Final = _like(equities.AT_LIMIT, "11(a)(iii)", "its limit is available")
BEHIND_BOOK: Final = _because("behind-book", Cause.NOTE, "1(e)", "a Post-Only Order would lock an order, so it is booked a cent away")
AT_THRESHOLD: Final = _because("at-threshold", Cause.NOTE, "10(7)", "it pauses at the edge of the Acceptable Trade Range")
ZERO_BID: Final = _because("zero-bid", Cause.NOTE, "1(e)", "with no bid, a market sell becomes a limit order at one tick")

# Other steps.
QUEUED: Final = _because("queued", Cause.NOTE, "8", "it waits off the book for an Opening Process")
WAITING: Final = _because("waiting", Cause.NOTE, "1(g)", "it is held for a second")
ROUTE_TIMER: Final = _because("route-timer", Cause.NOTE, "11(a)", "a Route Timer begins")
AWAY: Final = _like(equities.AWAY, "11(a)(i)", "it cannot be changed until its contracts come back")
# fmt: on
