"""OUCH 4.2's Display and Time in Force, in the engine's words."""

from dataclasses import replace
from typing import Final

from mypy_extensions import i64

from bellcross.protocol import ouch42

from ...engine.cause import Cause
from ...engine.terms import TimeInForce
from ...engine.times import SECOND
from ..equity_terms import CROSS_TYPES, ISO_FLAGS, complete, from_display
from ..refusal import Refusal, pick
from ..terms import Terms, TermsCache
from .translator import is_market

_TIMES_IN_FORCE: Final = {
    ouch42.IMMEDIATE_OR_CANCEL: TimeInForce.IOC,
    ouch42.MARKET_HOURS: TimeInForce.DAY,
    ouch42.SYSTEM_HOURS: TimeInForce.SYSTEM_DAY,
}
_SYSTEM_HOURS: Final[i64] = ouch42.SYSTEM_HOURS

_remembered: Final[TermsCache[Terms]] = TermsCache()


def terms_of(
    display: i64, cross_type: i64, iso: i64, seconds: i64, minimum: i64, price: int
) -> Terms:
    seconds, market = seconds if seconds < _SYSTEM_HOURS else _SYSTEM_HOURS, is_market(price)
    key = seconds << 25 | display << 17 | cross_type << 9 | iso << 1 | market
    terms = _remembered.get(key, minimum, b"")
    if terms is None:
        terms = _translate(display, cross_type, iso, seconds, minimum, market)
        _remembered.put(key, minimum, b"", terms)
    return terms


def _translate(
    display: int, cross_type: int, iso: int, seconds: int, minimum: int, market: bool
) -> Terms:
    time_in_force = _TIMES_IN_FORCE.get(seconds, TimeInForce.TIMED)
    terms = from_display(chr(display), time_in_force, cross_type == ord("E"))
    if seconds == ouch42.EXTENDED_TRADING_CLOSE:
        raise Refusal(Cause.BAD_CROSS_ORDER)
    lifetime_ns = seconds * SECOND if time_in_force is TimeInForce.TIMED else 0
    terms.attributes = replace(terms.attributes, lifetime_ns=lifetime_ns, minimum=minimum)
    sweeps = pick(ISO_FLAGS, iso, Cause.ISO_NOT_ALLOWED)
    cross = pick(CROSS_TYPES, cross_type, Cause.BAD_CROSS_ORDER)
    complete(terms, sweeps, cross, market, display == ord("I"))
    terms.sent_time_in_force, terms.sent_cross_type = seconds, cross_type
    if display == ord("P"):  # Accepted has no letter for post-only.
        terms.display = ord("Y")
    return terms
