"""Finds the resting orders that a change in the market concerns, and the order to move them in.

Nothing may trade at a price that is about to be given up. So hidden movers leave the book at once,
and displayed orders that retreat go first. Hidden pegs go last, when the quote has come to rest.
"""

from typing import Final

from ...events import ShortSaleTest
from ...order import Order
from ...order_heap import book_rank
from ...terms import Marking, OrderType, Peg
from ..entry import pricing
from ..entry.pricing import Prices
from ..market_state import short_sale
from ..order_types import pegs
from ..stock import Stock
from ..stock_side import StockSide
from . import repricing
from .followers import AWAY, AWAY_QUOTED, EVERYTHING, LAST_SALE, NATIONAL, SHOWN

_TURN_BITS: Final = 40  # An order's turn stands above its rank in the book.
_RETREATS: Final = 0
_ADVANCES: Final = 1
_HIDDEN_PEG: Final = 2
_ANY: Final = 1 << 40


def is_due(stock: Stock) -> bool:
    return (stock.unreviewed | _quote_changes(stock.buy) | _quote_changes(stock.sell)) != 0


def _quote_changes(own: StockSide) -> int:
    national = NATIONAL if own.national != own.reviewed_national else 0
    return own.change(national | (SHOWN if own.shown != own.reviewed_shown else 0))


def run(stock: Stock) -> None:
    """Cancels what must go, and queues what must move for `next_to_move`."""
    changes = stock.unreviewed | _quote_changes(stock.buy) | _quote_changes(stock.sell)
    stock.unreviewed = 0
    if changes == EVERYTHING:
        stock.melo_midpoint = -1
    orders = stock.followers.due(changes, _pegs_passed(stock, changes == EVERYTHING))
    for own in (stock.buy, stock.sell):
        own.reviewed_national, own.reviewed_shown = own.national, own.shown
        _add_overtaken(stock, own, orders, changes)
    for order in orders:
        own = stock.side(order.side)
        if order in own.moving.orders:
            continue
        prices = pricing.work_out(stock, order)
        if repricing.must_move(stock, order, prices):
            _queue(stock, own, order, prices)
        elif order in stock.followers.orders:
            _watch(stock, own, order, prices)


def _pegs_passed(stock: Stock, everything: bool) -> list[Order]:
    """The pegs at their limits whose reference no longer takes them that far."""
    passed: list[Order] = []
    for key, heap in stock.followers.at_limit.items():
        if heap.orders:
            own = stock.buy if key > 0 else stock.sell
            price = 0 if everything else _reference_price(stock, own, abs(key))
            passed += heap.pop_up_to(own.side.beyond(0, price) - 1 if price else _ANY)
    return passed


def _reference_price(stock: Stock, own: StockSide, reference: int) -> int:
    crossed = reference == pegs.MIDPOINT and stock.crossed
    return 0 if crossed else pegs.reference_price(stock, own, reference)


def _add_overtaken(stock: Stock, own: StockSide, orders: dict[Order, None], changes: int) -> None:
    """Finds orders at their limit that may no longer be there, without visiting any others."""
    sweep_over = own.swept and changes & AWAY_QUOTED != 0
    if sweep_over and changes != EVERYTHING:
        own.swept = False
    if own.away_limit and (sweep_over or changes & own.contra.change(AWAY)):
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


def _watch(stock: Stock, own: StockSide, order: Order, prices: Prices) -> None:
    """Files an order until something changes that its price depends on."""
    terms, contra = order.attributes, own.contra
    changes = contra.change(AWAY)
    if order.type is OrderType.MARKET_MAKER_PEG:
        changes |= own.change(NATIONAL | AWAY) | LAST_SALE
    elif terms.peg is not Peg.NONE:
        reference = pegs.reference_of(order, terms.peg)
        free = prices.ranked == order.limit and prices.shown == order.shown and not prices.slid
        if free and prices.wanted == order.ranked == order.basis == order.limit != 0:
            rank = own.side.beyond(0, order.limit) + terms.offset
            stock.followers.add_at_limit(order, reference * own.side.sign, rank)
            return
        if reference == pegs.NEAR_SIDE_AWAY:
            changes |= own.change(AWAY)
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
    stock.followers.add(order, changes)


def _queue(stock: Stock, own: StockSide, order: Order, prices: Prices) -> None:
    stock.followers.set_aside(order)
    if order.shown:
        turn = _RETREATS if repricing.retreats(order, prices) else _ADVANCES
    else:
        turn = _HIDDEN_PEG if pegs.is_pegged(order) and not prices.shown else _ADVANCES
        stock.take_off(order, order.open)
    own.moving.add(order, (turn << _TURN_BITS) + (1 << _TURN_BITS - 1) + book_rank(order))


def next_to_move(stock: Stock) -> Order | None:
    """The next order to reprice: the earlier of each side's first in priority."""
    buys, sells = stock.buy.moving, stock.sell.moving
    if not buys.orders or not sells.orders:
        return buys.pop() if buys.orders else sells.pop() if sells.orders else None
    buy_turn, sell_turn = buys.first_rank() >> _TURN_BITS, sells.first_rank() >> _TURN_BITS
    if buy_turn != sell_turn or buy_turn == _RETREATS:
        return buys.pop() if buy_turn <= sell_turn else sells.pop()
    return buys.pop() if buys.first().stamp < sells.first().stamp else sells.pop()
