"""Finds the resting orders that a change in the market concerns, and the order to move them in.

Nothing may trade at a price that is about to be given up. So hidden movers leave the book at once,
and displayed orders that retreat go first. Hidden pegs go last, when the quote has come to rest.
"""

from typing import Final

from mypy_extensions import i64

from ...events import ShortSaleTest
from ...order import Order
from ...order_heap import book_rank
from ...terms import Marking, OrderType, Peg
from ..entry import pricing
from ..entry.order_prices import Prices
from ..market_state import inside, short_sale
from ..order_types import pegs
from ..stock import Stock
from ..stock_side import StockSide
from . import repricing
from .followers import (
    AWAY,
    AWAY_LOCKED,
    AWAY_QUOTED,
    EVERYTHING,
    LAST_SALE,
    NATIONAL,
    SHOWN,
    Follower,
)

_TURN_BITS: Final = 40  # An order's turn stands above its rank in the book.
_RETREATS: Final = 0
_ADVANCES: Final = 1
_HIDDEN_PEG: Final = 2
_ANY: Final = 1 << 40


def is_due(stock: Stock) -> bool:
    return stock.unreviewed != 0 or _has_moved(stock.buy) or _has_moved(stock.sell)


def _has_moved(own: StockSide) -> bool:
    return own.national != own.reviewed_national or own.shown != own.reviewed_shown


def _quote_changes(own: StockSide) -> int:
    national = NATIONAL if own.national != own.reviewed_national else 0
    return own.change(national | (SHOWN if own.shown != own.reviewed_shown else 0))


def run(stock: Stock) -> None:
    """Cancels what must go, and queues what must move for `move_next`."""
    changes = stock.unreviewed | _quote_changes(stock.buy) | _quote_changes(stock.sell)
    stock.unreviewed = 0
    if changes == EVERYTHING:
        stock.melo_midpoint = -1
    if stock.followers.at_limit:
        _list_pegs_passed(stock, changes == EVERYTHING)
    overtaken: dict[Order, None] = {}
    for own in stock.sides:
        if changes & own.contra.change(AWAY) and _locks_away(own, own.away_price):
            changes |= AWAY_LOCKED
        own.reviewed_national, own.reviewed_shown = own.national, own.shown
        _add_overtaken(stock, own, overtaken, changes)
    for follower in stock.followers.take_due(changes):
        if overtaken:
            overtaken.pop(follower.order, None)
        _review(stock, follower.order, follower)
    for order in overtaken:
        known = stock.followers.orders.get(order)
        if known is None or known.moving_to is None:
            _review(stock, order, known)


def _review(stock: Stock, order: Order, follower: Follower | None) -> None:
    own, prices = stock.side(order.side), pricing.work_out(stock, order)
    if repricing.must_move(stock, order, prices):
        _queue(stock, own, follower or stock.followers.add(order), prices)
    elif follower is not None and not follower.stale:
        _watch(stock, own, follower, prices)


def _locks_away(own: StockSide, price: int) -> bool:
    return price != 0 and own.away_limit != 0 and own.side.reaches(price, own.away_limit)


def _list_pegs_passed(stock: Stock, everything: bool) -> None:
    """Lists the pegs at their limits whose reference no longer takes them that far."""
    for key, heap in stock.followers.at_limit.items():
        if heap.orders:
            own = stock.buy if key > 0 else stock.sell
            price = 0 if everything else _reference_price(stock, own, abs(key))
            for order in heap.pop_up_to(own.side.beyond(0, price) - 1 if price else _ANY):
                stock.followers.add(order)


def _reference_price(stock: Stock, own: StockSide, reference: int) -> int:
    crossed = reference == pegs.MIDPOINT and stock.crossed
    return 0 if crossed else pegs.reference_price(stock, own, reference)


def _add_overtaken(stock: Stock, own: StockSide, orders: dict[Order, None], changes: int) -> None:
    """Finds orders at their limit that may no longer be there, without visiting any others."""
    sweep_over = own.swept and changes & AWAY_QUOTED != 0
    if sweep_over and changes != EVERYTHING:
        own.swept = False
    if own.away_limit and (sweep_over or changes & own.contra.change(AWAY)):
        best = own.book.best()
        if best is not None and own.side.better(best.price, own.away_limit):
            for entry in own.book.unshown_better_than(own.away_limit):
                orders[entry.order] = None
    if own.band and changes == EVERYTHING:
        for entry in own.book.entries_better_than(own.band):
            orders[entry.order] = None
    tested = own is stock.sell and stock.short_sale_test is not ShortSaleTest.OFF
    if tested and changes & NATIONAL:
        for entry in own.book.hidden_better_than(stock.buy.national + 1):
            if entry.order.marking is Marking.SHORT:
                orders[entry.order] = None


def _watch(stock: Stock, own: StockSide, follower: Follower, prices: Prices) -> None:
    """Files an order until something changes that its price depends on."""
    order, contra = follower.order, own.contra
    terms = order.attributes
    changes = contra.change(AWAY)
    if order.type is OrderType.MARKET_MAKER_PEG:
        changes |= own.change(NATIONAL | AWAY) | LAST_SALE
    elif terms.peg is not Peg.NONE:
        reference = pegs.reference_of(order, terms.peg)
        free = prices.ranked == order.limit and prices.shown == order.shown and not prices.slid
        if free and prices.wanted == order.ranked == order.basis == order.limit != 0:
            rank = own.side.beyond(0, order.limit) + terms.offset
            stock.followers.file_at_limit(follower, reference * own.side.sign, rank)
            return
        if reference == pegs.NEAR_SIDE_AWAY:
            clear = _only_a_lock_reaches(own, order, prices)
            changes = (AWAY_LOCKED if clear else changes) | own.change(AWAY)
        if reference == pegs.MIDPOINT or reference == pegs.NEAR_SIDE:
            changes |= own.change(NATIONAL)
        if reference == pegs.MIDPOINT or reference == pegs.FAR_SIDE:
            changes |= contra.change(NATIONAL)
    if order.type is OrderType.POST_ONLY:
        changes |= contra.change(SHOWN)
    if short_sale.is_tested(stock, order):
        changes |= NATIONAL
    if terms.iso and order.away_epoch == stock.away_epoch:
        changes |= AWAY_QUOTED
    stock.followers.file(follower, changes)


def _only_a_lock_reaches(own: StockSide, order: Order, prices: Prices) -> bool:
    """Says whether a peg is no better than its own side's away quote, which nothing locks."""
    behind = order.attributes.offset <= 0 and _rests_at(order, prices)
    return behind and not _locks_away(own, own.away_price)


def _rests_at(order: Order, prices: Prices) -> bool:
    """Says whether all of an order is on the book at these prices. A reserve may not be."""
    whole = order.entry is not None and not order.attributes.display
    return whole and order.basis == prices.ranked and not prices.differ_from(order)


def _queue(stock: Stock, own: StockSide, follower: Follower, prices: Prices) -> None:
    order = follower.order
    if order.shown:
        turn: i64 = _RETREATS if repricing.retreats(order, prices) else _ADVANCES
    else:
        turn = _HIDDEN_PEG if pegs.is_pegged(order) and not prices.shown else _ADVANCES
        stock.take_off(order, order.open)
    follower.moving_to, follower.stamp = prices, order.stamp
    follower.rank = (turn << _TURN_BITS) + (1 << _TURN_BITS - 1) + book_rank(order)
    own.moving.push(follower)


def move_next(stock: Stock) -> bool:
    """Reprices the next order in the queues, and says whether there was one."""
    buy, sell = stock.buy.moving.first(), stock.sell.moving.first()
    follower = buy if sell is None or (buy is not None and _goes_first(buy, sell)) else sell
    if follower is None:
        return False
    order, prices, own = follower.order, follower.moving_to, stock.side(follower.order.side)
    assert prices is not None
    own.moving.drop_first()
    follower.moving_to, follower.due = None, True  # Whether to list it is decided below.
    prices = repricing.reprice(stock, order, prices)
    follower.due = False
    if follower.stale:
        return True
    inside.requote(stock)
    done = _rests_at(order, prices) and order.ranked != order.limit
    if done and pricing.still_hold(stock, order, prices):
        _watch(stock, own, follower, prices)  # A review could do no more.
    else:
        stock.followers.list_for_review(follower)
    return True


def _goes_first(buy: Follower, sell: Follower) -> bool:
    """Of each side's first in priority, the one in the earlier turn, or else the older."""
    buy_turn, sell_turn = buy.rank >> _TURN_BITS, sell.rank >> _TURN_BITS
    if buy_turn != sell_turn or buy_turn == _RETREATS:
        return buy_turn <= sell_turn
    return buy.stamp < sell.stamp
