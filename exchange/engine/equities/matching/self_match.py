"""Self-match prevention: Rule 4757(a)(4). The incoming order's setting decides."""

from ... import lifecycle, reasons
from ...cause import Reason
from ...order import Order
from ...terms import Liquidity, SelfMatch, SelfMatchScope
from ..stock import Stock


def setting(order: Order) -> SelfMatch:
    choice = order.attributes.self_match
    return order.port.self_match if choice is None else choice


def scope(order: Order) -> SelfMatchScope:
    choice = order.attributes.self_match_scope
    return order.port.self_match_scope if choice is None else choice


def is_own(incoming: Order, resting: Order) -> bool:
    group = _group(incoming)
    if group and group != _group(resting):
        return False
    ours, theirs, level = incoming.port, resting.port, scope(incoming)
    if incoming.firm == resting.firm:
        return True
    organisation = bool(ours.organisation) and ours.organisation == theirs.organisation
    affiliate = bool(ours.affiliate) and ours.affiliate == theirs.affiliate
    if level is SelfMatchScope.ANY:
        return organisation or affiliate
    if level is SelfMatchScope.ORGANISATION:
        return organisation
    return affiliate and level is SelfMatchScope.AFFILIATE


def _group(order: Order) -> str:
    return order.attributes.self_match_group or order.port.self_match_group


def prevent(
    stock: Stock, incoming: Order, resting: Order, price: int, added: Liquidity, removed: Liquidity
) -> None:
    market, action = stock.market, setting(incoming)
    here = incoming.open - incoming.routed_shares
    prevented = min(here, resting.open)

    def give_way(order: Order, shares: int, liquidity: Liquidity, reason: Reason) -> None:
        lifecycle.remove(stock, order, shares)
        order.spent += shares
        market.reports(order).self_matched(
            market.now_ns, order, shares, prevented, price, liquidity, incoming, reason
        )

    lifecycle.acknowledge(stock, incoming)
    if action is SelfMatch.DECREMENT:
        give_way(resting, prevented, added, reasons.SELF_MATCH_DECREMENT)
        give_way(incoming, prevented, removed, reasons.SELF_MATCH_DECREMENT)
    elif action is SelfMatch.OLDEST:
        give_way(resting, resting.open, added, reasons.SELF_MATCH_OLDEST)
    else:
        give_way(incoming, here, removed, reasons.SELF_MATCH_NEWEST)
