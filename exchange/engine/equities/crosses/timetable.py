"""When things happen around the open and the close. A cut-off excludes its own instant."""

from typing import Final

from ...market import Market
from ...terms import Cross, OrderType
from ...times import MARKET_OPEN_NS, MINUTE

OPENING_INDICATOR_NS: Final = MARKET_OPEN_NS - 2 * MINUTE

_CROSSES: Final = {
    OrderType.MOO: Cross.OPENING,
    OrderType.LOO: Cross.OPENING,
    OrderType.OIO: Cross.OPENING,
    OrderType.MOC: Cross.CLOSING,
    OrderType.LOC: Cross.CLOSING,
    OrderType.IO: Cross.CLOSING,
}


def cross_of(kind: OrderType) -> Cross:
    """The cross of a cross-only type."""
    return _CROSSES.get(kind, Cross.NONE)


def cross_ns(market: Market, cross: Cross) -> int:
    return MARKET_OPEN_NS if cross is Cross.OPENING else market.settings.close_ns


def early_indicator_ns(market: Market, cross: Cross) -> int:
    if cross is Cross.OPENING:
        return market.rulebook.early_opening_indicator_ns or OPENING_INDICATOR_NS
    return market.settings.close_ns - 10 * MINUTE


def indicator_ns(market: Market, cross: Cross) -> int:
    """When the full indicator begins, market orders end, and limit orders become late."""
    return OPENING_INDICATOR_NS if cross is Cross.OPENING else market.settings.close_ns - 5 * MINUTE


def limit_entry_ends_ns(market: Market, cross: Cross) -> int:
    if cross is Cross.OPENING:
        return market.rulebook.loo_entry_ends_ns
    return market.settings.close_ns - 2 * MINUTE


def cancels_end_ns(market: Market, cross: Cross) -> int:
    if cross is Cross.OPENING:
        return market.rulebook.on_open_cancels_end_ns
    return market.settings.close_ns - 10 * MINUTE
