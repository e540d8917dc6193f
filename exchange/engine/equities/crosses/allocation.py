"""Who trades in a cross: Rules 4752(d)(3), 4753(b)(3) and 4754(b)(3)."""

from operator import itemgetter
from typing import Final, final

from ...order import Role
from ...side import BUY, SELL, Side
from ...terms import Cross
from .outcome import Interest, Outcome

_FIRST: Final = -1 << 40  # Ahead of any price.


@final
class _Class:
    """The interests of one rank. They nearly always come in time order."""

    def __init__(self) -> None:
        self.interests: list[Interest] = []
        self.latest = 0
        self.in_order = True

    def add(self, interest: Interest) -> None:
        self.interests.append(interest)
        self.in_order = self.in_order and interest.stamp >= self.latest
        self.latest = interest.stamp

    def by_time(self) -> list[Interest]:
        if not self.in_order:
            self.interests.sort(key=lambda interest: interest.stamp)
        return self.interests


@final
class _Queue:
    """One side's interests: those that may trade, in priority order, and the rest.

    It sorts and adds them up in one pass, since a large cross does not fit the processor's cache.
    """

    def __init__(self, side: Side, interests: list[Interest], price: int, halt: bool) -> None:
        self.willing: list[Interest] = []
        self.unwilling: list[Interest] = []
        self.cross = self.book = 0  # Willing shares, by role.
        classes: dict[int, _Class] = {}
        for interest in interests:
            if not _willing(side, interest, price):
                self.unwilling.append(interest)
                continue
            rank = _class_of(side, interest, price, halt)
            if (its_class := classes.get(rank)) is None:
                its_class = classes[rank] = _Class()
            its_class.add(interest)
            if interest.role is Role.CROSS:
                self.cross += interest.shares
            elif interest.role is Role.BOOK:
                self.book += interest.shares
        for rank in sorted(classes):
            self.willing += classes.pop(rank).by_time()

    def shortfall(self, shares: int) -> int:
        return max(shares - self.cross - self.book, 0)


def allocate(outcome: Outcome) -> None:
    """Sets the fills for `outcome.shares` at `outcome.chosen`."""
    price, shares = outcome.chosen, outcome.shares
    halt = outcome.cross is Cross.HALT
    buys, sells = _Queue(BUY, outcome.buys, price, halt), _Queue(SELL, outcome.sells, price, halt)
    # Imbalance-only shares trade only against the other side's on-open or on-close shares. So
    # where a side needs them to make up the volume, that many of those must fill.
    buys_need, sells_need = buys.shortfall(shares), sells.shortfall(shares)
    bought = _fill(buys.willing, shares, sells.cross, sells_need)
    sold = _fill(sells.willing, shares, buys.cross, buys_need)
    if sold < sells.cross:
        _fill(buys.willing, shares, sold, sells_need)
    if bought < buys.cross:
        _fill(sells.willing, shares, bought, buys_need)
    outcome.buys, outcome.sells = buys.willing, sells.willing
    outcome.buys += buys.unwilling
    outcome.sells += sells.unwilling


def in_places(interests: list[Interest], chosen: int) -> list[Interest]:
    """One side of an allocated outcome: those that may trade, the rest of the book, the held."""
    willing, book, held = [], [], []
    for one in interests:
        if chosen and _willing(one.order.side, one, chosen):
            willing.append(one)
        elif one.entry is None:
            held.append(one)
        else:
            book.append((one.order.side.beyond(0, one.queued_at), one))
    return willing + [one for _, one in sorted(book, key=itemgetter(0))] + held


def _willing(side: Side, interest: Interest, price: int) -> bool:
    return not interest.ranked or side.reaches(interest.ranked, price)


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
