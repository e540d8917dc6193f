"""Choosing a price: Rules 4752(d)(2), 4753(b)(2) and 4754(b)(2), and the indicator's three."""

from typing import Final, final

from ...order import Role
from ...prices import MAX_PRICE, round_down, round_up
from ...side import BUY, SELL, Side
from .outcome import Candidate, Interest

STEPS: Final = {
    "volume": "it trades the most shares",
    "imbalance": "it leaves the least imbalance",
    "unexecuted": "it leaves no better-priced shares unexecuted",
    "nearness": "it is nearest the midpoint, or in a halt the last price",
}


@final
class Curve:
    """The shares of one side that are willing at each of a rising list of prices."""

    def __init__(self, side: Side, interests: list[Interest], prices: list[int]) -> None:
        count = len(prices)
        self.cross = [0] * count
        self.imbalance_only = [0] * count
        self.book = [0] * count
        self.at = [0] * count  # Priced exactly there.
        self.market = 0
        edge = count - 1 if side is BUY else 0
        for interest in interests:
            price = interest.deemed or interest.ranked
            index = _index(prices, price) if price else edge
            if price:
                self.at[index] += interest.shares
            else:
                self.market += interest.shares
            self._of(interest.role)[index] += interest.shares
        step = -side.sign
        for index in range(1, count):
            here = edge + index * step
            self.cross[here] += self.cross[here - step]
            self.imbalance_only[here] += self.imbalance_only[here - step]
            self.book[here] += self.book[here - step]

    def _of(self, role: Role) -> list[int]:
        if role is Role.BOOK:
            return self.book
        return self.cross if role is Role.CROSS else self.imbalance_only

    def total(self, index: int) -> int:
        return self.cross[index] + self.imbalance_only[index] + self.book[index]

    def leaves_better(self, index: int, volume: int) -> bool:
        better = self.total(index) - self.at[index]
        return better > volume and better > self.market


def _index(prices: list[int], price: int) -> int:
    low, high = 0, len(prices) - 1
    while low < high:
        middle = (low + high) >> 1
        if prices[middle] < price:
            low = middle + 1
        else:
            high = middle
    return low


def candidates(
    buys: list[Interest], sells: list[Interest], landmarks: list[int], one_group: bool = False
) -> list[Candidate]:
    """The prices to try: `landmarks`, order prices and their neighbours. None differs between.

    In a Halt Cross all orders are `one_group`, and any of them counts toward the imbalance.
    """
    prices = _prices([buys, sells], landmarks)
    if not prices:
        return []
    demand, supply = Curve(BUY, buys, prices), Curve(SELL, sells, prices)
    found = []
    for index, price in enumerate(prices):
        candidate = Candidate(price)
        bought = candidate.buys = demand.total(index)
        sold = candidate.sells = supply.total(index)
        must_buy, must_sell = demand.cross[index], supply.cross[index]
        # Imbalance-only orders trade only against on-open and on-close orders.
        most = must_buy + must_sell + min(demand.book[index], supply.book[index])
        volume = candidate.volume = min(min(bought, sold), most)
        if one_group:
            candidate.imbalance = bought - sold
        else:
            candidate.imbalance = max(must_buy - sold, 0) - max(must_sell - bought, 0)
        candidate.marketable = must_buy + must_sell > 0
        candidate.leaves_better = demand.leaves_better(index, volume) or supply.leaves_better(
            index, volume
        )
        found.append(candidate)
    return found


def _prices(sides: list[list[Interest]], landmarks: list[int]) -> list[int]:
    limits = {one.deemed or one.ranked for interests in sides for one in interests}
    limits.discard(0)
    prices = limits | set(landmarks)
    for price in limits:
        prices.add(max(round_down(price - 1), 1))
        prices.add(min(round_up(price + 1), MAX_PRICE))
    prices.discard(0)
    return sorted(prices)


def choose(found: list[Candidate], anchor: int) -> tuple[Candidate, str]:
    """The winning price, and the first step after which it stood alone."""
    most = max([candidate.volume for candidate in found])
    found = [candidate for candidate in found if candidate.volume == most]
    if len(found) == 1:
        return found[0], "volume"
    least = min([abs(candidate.imbalance) for candidate in found])
    found = [candidate for candidate in found if abs(candidate.imbalance) == least]
    if len(found) == 1:
        return found[0], "imbalance"
    found = [candidate for candidate in found if not candidate.leaves_better] or found
    if len(found) == 1:
        return found[0], "unexecuted"
    best = found[0]
    for candidate in found:
        if abs(candidate.price - anchor) <= abs(best.price - anchor):  # A tie goes to the higher.
            best = candidate
    return best, "nearness"


def within(found: list[Candidate], low: int, high: int) -> list[Candidate]:
    return [candidate for candidate in found if low <= candidate.price <= high]
