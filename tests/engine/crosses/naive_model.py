"""A naive model of Rules 4752-4754 and 4763(e)(2). It tries every price and shares no engine code.

Prices are in 1/10,000 dollar. Groups: C is on-open or on-close interest, I is imbalance-only
interest and K is the continuous book.
"""

from collections import Counter
from dataclasses import dataclass, field, replace
from functools import reduce
from math import gcd

BUY, SELL = 1, -1
DOLLAR = 10_000


@dataclass(frozen=True)
class Lot:
    """Shares with one price and one time. An order with reserve is several lots."""

    order: int
    side: int
    shares: int
    price: int | None  # None for a market order
    time: int
    group: str = "K"
    shown: int | None = None  # None if hidden, or not on the book
    reserve: bool = False  # hidden, but at a price that its order displays
    post_only: bool = False
    short: bool = False
    deemed: int | None = None
    first: bool = False  # allocated as a market order

    @property
    def working(self):
        return self.deemed or self.price


@dataclass
class Market:
    lots: list
    cross: str  # "open", "halt" or "close"
    qbbo: tuple = (None, None)
    nbbo: tuple = (None, None)
    previous_close: int | None = None
    last_sale: int | None = None
    price_test: bool = False


@dataclass
class Outcome:
    price: int = 0
    shares: int = 0
    fills: dict = field(default_factory=dict)
    notes: set = field(default_factory=set)  # the rules that came into play


def tick(price):
    return 100 if price >= DOLLAR else 1


def step(price, direction):
    """The next whole tick above or below."""
    price += direction
    while price % tick(price):
        price += direction
    return price


def quote(market):
    bid, offer = (ours or theirs for ours, theirs in zip(market.qbbo, market.nbbo, strict=True))
    if bid and offer:
        return bid, offer
    last = market.last_sale or market.previous_close
    return last, last


def anchor(market):
    if market.cross == "halt":
        return market.last_sale or market.previous_close
    return (sum(quote(market)) + 1) // 2


def deem(lot, lots):
    if lot.group != "K" or lot.price is None or lot.shown == lot.price or lot.reserve:
        return lot
    locks = [
        other.price
        for other in lots
        if other.post_only and other.side != lot.side and reaches(lot.side, lot.price, other.price)
    ]
    if not locks:
        return lot
    return replace(lot, deemed=step(min(locks) if lot.side == BUY else max(locks), -lot.side))


def hold_to_quote(lot, market):
    if lot.group != "I":
        return lot
    index = 0 if lot.side == BUY else 1
    best = market.qbbo[index] or market.nbbo[index] or lot.price
    return replace(lot, price=min(lot.price, best) if lot.side == BUY else max(lot.price, best))


def restrict_short(lot, market, any_deemed):
    bid, offer = market.nbbo
    if not (market.price_test and lot.short and bid) or (lot.price or 0) > bid:
        return lot
    if lot.shown:
        return replace(lot, price=lot.shown)
    if lot.group == "C" and offer == step(bid, 1) and not any_deemed:
        return replace(lot, price=(bid + offer + 1) // 2)
    return replace(lot, price=step(bid, 1), first=False)


def working_lots(market):
    lots = [replace(lot, first=lot.price is None) for lot in market.lots]
    lots = [deem(hold_to_quote(lot, market), lots) for lot in lots]
    any_deemed = any(lot.deemed for lot in lots)
    return [restrict_short(lot, market, any_deemed) for lot in lots]


def reaches(side, limit, price):
    return limit is None or side * (limit - price) >= 0


def willing(lots, price):
    """Shares that would trade at the price: C, I and K of the buys, then of the sells."""
    shares = {BUY: {"C": 0, "I": 0, "K": 0}, SELL: {"C": 0, "I": 0, "K": 0}}
    for lot in lots:
        if reaches(lot.side, lot.deemed or lot.price, price):
            shares[lot.side][lot.group] += lot.shares
    return *shares[BUY].values(), *shares[SELL].values()


def measure(lots, price, halt=False):
    """Shares executed, and the signed imbalance."""
    bc, bi, bk, sc, si, sk = willing(lots, price)
    buys, sells = bc + bi + bk, sc + si + sk
    if halt:
        return min(buys, sells), buys - sells
    return min(buys, sells, bc + sc + min(bk, sk)), max(0, bc - sells) - max(0, sc - buys)


def trades_through(lots, price, shares):
    for side in (BUY, SELL):
        better = [x for x in lots if x.side == side and reaches(side, x.working, price + side)]
        if any(x.working for x in better) and sum(x.shares for x in better) > shares:
            return True
    return False


def every_price(lots, market):
    named = {lot.working for lot in lots if lot.working} | {anchor(market)}
    ends = named | set(quote(market))
    price, prices = max(1, min(ends) - 3 * tick(min(ends))), set(named)
    last = max(ends) + 3 * tick(max(ends))
    while price < last:
        price = step(price, 1)
        prices.add(price)
    return sorted(prices)


def choose(lots, prices, market):
    """Steps A to D: the price, the shares executed and the imbalance."""
    rows = [(price, *measure(lots, price, market.cross == "halt")) for price in prices]
    most = max(shares for _, shares, _ in rows)
    rows = [row for row in rows if row[1] == most]
    least = min(abs(imbalance) for _, _, imbalance in rows)
    rows = [row for row in rows if abs(row[2]) == least]
    middle = anchor(market)
    rows.sort(key=lambda row: (abs(row[0] - middle), -row[0]))
    return next((row for row in rows if not trades_through(lots, row[0], most)), rows[0])


def rank(lot, price, halt):
    if lot.first:
        return 0, 0, False, False, lot.time
    hidden = lot.group == "K" and lot.shown != lot.price
    counts = halt or lot.price == price
    return 1, -lot.side * lot.price, bool(lot.deemed), hidden and counts, lot.time


def can_finish(queues, given, shares):
    """Can both sides still reach `shares`, with imbalance-only lots meeting only group C?"""
    got = Counter()
    for side, queue in queues.items():
        for lot, fill in zip(queue, given[side], strict=False):
            got[side, lot.group] += fill
        need = shares - sum(given[side])
        for lot in sorted(queue[len(given[side]) :], key=lambda lot: "CKI".index(lot.group)):
            got[side, lot.group] += min(need, lot.shares)
            need -= min(need, lot.shares)
        if need:
            return False
    return all(got[side, "I"] <= got[-side, "C"] for side in queues)


def allocate(lots, price, shares, halt):
    """In priority order, each lot gets the most that lets the whole cross happen."""
    queues = {
        side: sorted(
            (lot for lot in lots if lot.side == side and reaches(side, lot.price, price)),
            key=lambda lot: rank(lot, price, halt),
        )
        for side in (BUY, SELL)
    }
    unit = reduce(gcd, (lot.shares for lot in lots))
    given, fills = {BUY: [], SELL: []}, Counter()
    for side, queue in queues.items():
        for lot in queue:
            given[side].append(min(lot.shares, shares - sum(given[side])))
            while not can_finish(queues, given, shares):
                given[side][-1] -= unit
                assert given[side][-1] >= 0
            fills[lot.order] += given[side][-1]
    return dict(+fills)


def near(reference, price):
    return bool(reference) and 10 * abs(price - reference) <= max(5 * DOLLAR, reference)


def passes_opening_tests(market, price):
    bid, offer = market.qbbo
    side = bid if price > (market.previous_close or 0) else offer
    return any(near(x, price) for x in (market.previous_close, market.last_sale, side))


def would_cross(market):
    """Steps A to E, the allocation and the deemed-price adjustment."""
    lots, notes, halt = working_lots(market), set(), market.cross == "halt"
    prices = every_price(lots, market)
    price, shares, _ = choose(lots, prices, market)
    if shares and not halt:
        bid, offer = quote(market)
        room = max(5 * DOLLAR, anchor(market))
        inside = [p for p in prices if 10 * bid - room <= 10 * p <= 10 * offer + room]
        if price not in inside:
            notes.add("threshold")
            price, shares, _ = choose(lots, inside, market)
    if not shares:
        return Outcome(notes=notes)
    if market.cross == "open" and not passes_opening_tests(market, price):
        notes.add("failed opening tests")
    fills = allocate(lots, price, shares, halt)
    for lot in lots:
        size = sum(other.shares for other in lots if other.order == lot.order)
        if lot.deemed == price and 0 < fills.get(lot.order, 0) < size:
            return Outcome(lot.price, shares, fills, notes | {"adjusted"})
    return Outcome(price, shares, fills, notes)


def cross(outcome):
    """What really happens, given what `would_cross`."""
    return Outcome(notes=outcome.notes) if "failed opening tests" in outcome.notes else outcome


def direction(imbalance):
    return "B" if imbalance > 0 else "S" if imbalance < 0 else "N"


def indicator(market, near_price):
    """Paired shares, imbalance shares, direction, and the far, near and reference prices."""
    lots = working_lots(market)
    if market.cross == "halt":
        _, paired, imbalance = choose(lots, every_price(lots, market), market)
        if not paired:  # Only market orders are sure to be left over, whatever the price.
            imbalance = sum(lot.side * lot.shares for lot in lots if lot.first)
        if not (paired or imbalance):
            return 0, 0, "O", 0, 0, 0
        return paired, abs(imbalance), direction(imbalance), *[near_price] * 3
    lots = [lot for lot in lots if lot.group != "K"]
    prices = every_price(lots, market)
    far, shares, _ = choose(lots, prices, market)
    for side in (BUY, SELL):
        if not shares or sum(x.shares for x in lots if x.side == side and x.first) > shares:
            far = 0
    low, high = sorted(quote(market))
    reference, paired, imbalance = choose(lots, [p for p in prices if low <= p <= high], market)
    if not any(lot.group == "C" and reaches(lot.side, lot.price, reference) for lot in lots):
        return 0, 0, "O", far, near_price, 0
    return paired, abs(imbalance), direction(imbalance), far, near_price, reference
