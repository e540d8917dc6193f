"""Reads the liquidity and the venue of a fill from a client's Executed report."""

from bellcross.clients import to_wire
from bellcross.clients.reports import Executed
from bellcross.protocol.fix import tags

from ...config.values import Lot
from ...engine.terms import Liquidity
from ...gateway import codes
from ...gateway.fix.venues import contra_broker
from ...gateway.otto import terms as otto_terms

_UNNAMED = "offX"  # A venue that is not protected.
_FLAGS = {chr(flag): liquidity for liquidity, flag in codes.LIQUIDITY.items()}
_OTTO_FLAGS = {str(number): liquidity for liquidity, number in otto_terms.LIQUIDITY.items()}


def liquidity_of(fill: Executed, service: str) -> Liquidity:
    if _contra(fill):  # Then the flag may be the venue's own letter.
        return Liquidity.ROUTED
    return (_OTTO_FLAGS if service == "otto" else _FLAGS)[fill.liquidity_flag]


def lot_of(fill: Executed, service: str, venue: str) -> Lot:
    """Returns the fill as a Lot. The engine's `venue` is kept unless the report contradicts it."""
    if liquidity_of(fill, service) not in (Liquidity.ROUTED, Liquidity.ROUTED_MIDPOINT):
        venue = ""
    elif _contra(fill) not in ("", _UNNAMED, venue, contra_broker(venue)):
        venue = _contra(fill)
    return Lot(fill.shares, to_wire(fill.price), venue)


def _contra(fill: Executed) -> str:
    return str(getattr(fill.raw, "tags", {}).get(tags.CONTRA_BROKER, ""))
