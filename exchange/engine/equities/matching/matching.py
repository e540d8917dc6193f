"""Continuous matching: Rule 4757(a). One order takes resting entries in priority order."""

from enum import IntEnum, auto

from ... import lifecycle, reasons
from ...order import BookEntry, Order
from ...terms import PLAIN, BboWeight, Liquidity, Marking, OrderType, SelfMatch
from ..market_state import last_sale
from ..market_state.inside import midpoint
from ..order_types import pegs
from ..stock import Stock
from . import self_match, trade_price


class Takes(IntEnum):
    """Which resting orders a taker may meet."""

    ANY = auto()
    DISPLAYED = auto()
    MIDPOINT_POST_ONLY = auto()
    DISPLAYED_OR_MIDPOINT_POST_ONLY = auto()
    MIDPOINT = auto()


def sweep(stock: Stock, order: Order, reach: int, bid: int, takes: Takes = Takes.ANY) -> None:
    """Takes what it can up to `reach`. `bid` is its own price, before away quotes held it back."""
    side, book = order.side, stock.side(order.side.opposite).book
    test, guarded = stock.short_sale_test, self_match.setting(order) is not SelfMatch.OFF
    traded = False
    entry = book.first()
    while (
        entry is not None and order.open > order.routed_shares and side.reaches(reach, entry.ranked)
    ):
        resting = entry.order
        price = _price(stock, order, order.open - order.routed_shares, entry, reach, bid, takes)
        if not entry.shown and pegs.is_midpoint(resting) and stock.crossed:
            lifecycle.cancel(stock, resting, reasons.MIDPOINT_MOVED)
            entry = book.first()
        elif not price:
            entry = _pass_over(stock, entry, order.open - order.routed_shares, reach, bid)
        elif guarded and self_match.is_own(order, resting):
            added = added_by(entry)
            self_match.prevent(stock, order, resting, price, added, Liquidity.REMOVED)
            entry = book.first()
        elif order.attributes.minimum_each and entry.shares < order.minimum:
            if traded and order.entry is None:
                lifecycle.cancel(stock, order, reasons.MINIMUM_NOT_MET)
            return
        else:
            next_entry = book.following(entry) if order.open > entry.shares else None
            _trade(stock, order, entry, price)
            if stock.short_sale_test is not test and order.marking is Marking.SHORT:
                return  # It has just triggered the test, and must be priced again.
            entry, traded = next_entry, True


def takes_any(stock: Stock, order: Order, reach: int, takes: Takes = Takes.ANY) -> bool:
    """Sweeps, and says whether shares were really used up, which a loop can count as progress."""
    book = stock.side(order.side.opposite).book
    shares, changes = order.open, book.changes
    sweep(stock, order, reach, reach, takes)
    return order.open != shares or book.changes != changes


def tradable(stock: Stock, order: Order, reach: int, bid: int, takes: Takes = Takes.ANY) -> int:
    """The shares that `sweep` would fill, which is none unless they meet the order's minimum."""
    side, book, action = order.side, stock.side(order.side.opposite).book, self_match.setting(order)
    left, shares = order.open, 0
    entry = book.first()
    while entry is not None and left and side.reaches(reach, entry.ranked):
        size = min(left, entry.shares)
        dead = pegs.is_midpoint(entry.order) and stock.crossed
        if dead or not _price(stock, order, left, entry, reach, bid, takes):
            entry = _pass_over(stock, entry, left, reach, bid)
            continue
        if action is SelfMatch.OFF or not self_match.is_own(order, entry.order):
            if order.attributes.minimum_each and size < min(order.minimum, left):
                break
            shares += size
            left -= size
        elif action is SelfMatch.NEWEST:
            break
        elif action is SelfMatch.DECREMENT and entry is entry.order.entry:
            left -= min(left, entry.order.open)
        entry = book.following(entry)
    return shares if shares >= order.minimum else 0


def _pass_over(
    stock: Stock, entry: BookEntry, shares: int, reach: int, bid: int
) -> BookEntry | None:
    """The next entry to try, past any that are known to fail as this one has."""
    own = stock.side(entry.order.side)
    if stock.crossed:  # Any midpoint order that the taker reaches is cancelled.
        return own.book.following(entry)
    hidden_at_reach = entry.shown != entry.ranked and entry.ranked == reach
    if hidden_at_reach and trade_price.is_locked(own.contra, reach, bid):
        return None
    return own.book.following_for(entry, shares)


def _price(
    stock: Stock, order: Order, shares: int, entry: BookEntry, reach: int, bid: int, takes: Takes
) -> int:
    if takes is not Takes.ANY and not _wanted(entry.order, takes):
        return 0
    price = trade_price.against(stock, entry, shares, bid)
    return price if order.side.reaches(reach, price) else 0


def _wanted(resting: Order, takes: Takes) -> bool:
    if takes is Takes.MIDPOINT:
        return pegs.is_midpoint(resting)
    if resting.shown:
        return takes is not Takes.MIDPOINT_POST_ONLY
    return resting.type is OrderType.MIDPOINT_POST_ONLY and takes is not Takes.DISPLAYED


def _trade(stock: Stock, order: Order, entry: BookEntry, price: int) -> None:
    market, resting = stock.market, entry.order
    shares, match = min(order.open - order.routed_shares, entry.shares), market.next_match()
    lifecycle.acknowledge(stock, order)
    stock.publish_pending_delete()
    removed = Liquidity.REMOVED
    if resting.attributes is not PLAIN or order.attributes is not PLAIN:
        pegged = pegs.is_midpoint(resting) or pegs.is_midpoint(order)
        if pegged and price == midpoint(stock, resting.side):
            removed = Liquidity.REMOVED_MIDPOINT
        if resting.attributes.display:
            stock.depleted.append(resting)
    stock.shrink(entry, shares)
    if entry.shown:
        market.feed.executed(market.now_ns, stock.listing, entry, shares, price, match, True)
    else:
        market.feed.hidden_trade(market.now_ns, stock.listing, shares, price, match)
    if order.entry is not None:
        stock.take_off(order, shares)
    lifecycle.fill(stock, resting, shares, price, added_by(entry), match)
    lifecycle.fill(stock, order, shares, price, removed, match)
    last_sale.record(stock, shares, price)


def trade_off_book(
    stock: Stock, order: Order, contra: Order, price: int, added: Liquidity, removed: Liquidity
) -> None:
    """A trade between two orders of which neither is in the book's queues."""
    market = stock.market
    shares, number = min(order.open, contra.open), market.next_match()
    lifecycle.acknowledge(stock, order)
    market.feed.hidden_trade(market.now_ns, stock.listing, shares, price, number)
    lifecycle.fill(stock, contra, shares, price, added, number)
    lifecycle.fill(stock, order, shares, price, removed, number)
    last_sale.record(stock, shares, price)


def added_by(entry: BookEntry) -> Liquidity:
    order = entry.order
    if not entry.shown:
        return Liquidity.ADDED_MIDPOINT if pegs.is_midpoint(order) else Liquidity.ADDED_HIDDEN
    if order.bbo_weight is BboWeight.IMPROVES_NBBO:
        return Liquidity.ADDED_IMPROVING
    if order.bbo_weight is BboWeight.JOINS_NBBO_AND_SETS_QUOTE:
        return Liquidity.ADDED_JOINING
    return Liquidity.ADDED
