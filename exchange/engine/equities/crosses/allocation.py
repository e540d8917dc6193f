"""Who trades in a cross: Rules 4752(d)(3), 4753(b)(3) and 4754(b)(3)."""

from typing import Final

from ...order import Role
from ...side import BUY, SELL, Side
from ...terms import Cross
from .outcome import Interest, Outcome

_FIRST: Final = -1 << 40  # Ahead of any price.


def allocate(outcome: Outcome) -> None:
    """Sets the fills for `outcome.shares` at `outcome.chosen`."""
    price, shares = outcome.chosen, outcome.shares
    halt = outcome.cross is Cross.HALT
    buys, other_buys = _queue(BUY, outcome.buys, price, halt)
    sells, other_sells = _queue(SELL, outcome.sells, price, halt)
    # Imbalance-only shares trade only against the other side's on-open or on-close shares. So
    # where a side needs them to make up the volume, that many of those must fill.
    buys_need, sells_need = _shortfall(buys, shares), _shortfall(sells, shares)
    cross_buys, cross_sells = _total(buys, Role.CROSS), _total(sells, Role.CROSS)
    bought = _fill(buys, shares, cross_sells, sells_need)
    sold = _fill(sells, shares, cross_buys, buys_need)
    if sold < cross_sells:
        _fill(buys, shares, sold, sells_need)
    if bought < cross_buys:
        _fill(sells, shares, bought, buys_need)
    outcome.buys, outcome.sells = buys + other_buys, sells + other_sells


def _willing(side: Side, interest: Interest, price: int) -> bool:
    return not interest.ranked or side.reaches(interest.ranked, price)


def _queue(
    side: Side, interests: list[Interest], price: int, halt: bool
) -> tuple[list[Interest], list[Interest]]:
    """Splits the interests into those that may trade, in priority order, and the rest.

    Each class comes almost in time order, so sorting one at a time takes linear time.
    """
    classes: dict[int, list[Interest]] = {}
    queue: list[Interest] = []
    unwilling = []
    for interest in interests:
        if not _willing(side, interest, price):
            unwilling.append(interest)
        elif (rank := _class_of(side, interest, price, halt)) in classes:
            classes[rank].append(interest)
        else:
            classes[rank] = [interest]
    for rank in sorted(classes):
        queue += sorted(classes[rank], key=lambda interest: interest.stamp)
    return queue, unwilling


def _class_of(side: Side, interest: Interest, price: int, halt: bool) -> int:
    """Ranks market orders first, then by price. At the cross price hidden shares go behind.

    In a Halt Cross they go behind at every price.

    SR-NASDAQ-2019-073: an order with a deemed price is last at its own ranked price, and still
    ahead of every worse price.
    """
    if interest.market:
        return _FIRST
    behind = 2 if interest.deemed else int(interest.hidden and (halt or interest.ranked == price))
    return side.beyond(0, interest.ranked * 3) + behind


def _total(queue: list[Interest], role: Role) -> int:
    return sum([interest.shares for interest in queue if interest.role is role])


def _shortfall(queue: list[Interest], shares: int) -> int:
    return max(shares - _total(queue, Role.CROSS) - _total(queue, Role.BOOK), 0)


def _fill(queue: list[Interest], shares: int, imbalance_only: int, kept_for_cross: int) -> int:
    """Returns the on-open or on-close shares filled."""
    others, filled = shares - kept_for_cross, 0
    for interest in queue:
        taken = min(interest.shares, shares)
        if interest.role is Role.CROSS:
            filled += taken
        else:
            taken = min(taken, others)
            if interest.role is Role.IMBALANCE_ONLY:
                taken = min(taken, imbalance_only)
                imbalance_only -= taken
            others -= taken
        interest.filled = taken
        shares -= taken
    return filled


def adjusted_price(outcome: Outcome) -> int:
    """Rules 4752(d)(2)(G), 4753(b)(2)(E) and 4754(b)(2)(F).

    A cross at the deemed price of an order that fills only in part moves to that order's ranked
    price. The volume and the fills stay as they are, so it cannot move past a filled order's price.
    """
    deemed = [one for one in outcome.buys + outcome.sells if one.deemed == outcome.chosen]
    filled = dict.fromkeys([one.order for one in deemed], 0)
    for one in deemed:
        filled[one.order] += one.filled
    for one in deemed:
        if 0 < filled[one.order] < one.order.open:
            traded = [other for other in outcome.buys + outcome.sells if other.filled]
            allowed = all(_willing(other.order.side, other, one.ranked) for other in traded)
            return one.ranked if allowed else outcome.chosen
    return outcome.chosen
