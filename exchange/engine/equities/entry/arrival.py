"""An order meets the book: it is priced, takes what it can, and posts or is cancelled.

A new order and one that the exchange reprices go through the same steps.
"""

from mypy_extensions import i64

from ... import lifecycle, reasons
from ...cause import Reason
from ...order import BookEntry, Order
from ...port import Slid
from ...prices import MAX_PRICE
from ...terms import PLAIN, BboWeight, Marking, OrderType, Peg, State
from ..market_state import inside
from ..matching import matching
from ..order_types import pegs, reserve, trade_now
from ..stock import Stock
from ..stock_side import StockSide
from . import pricing, validation
from .order_prices import Prices


def move(stock: Stock, order: Order, announce: bool = True, prices: Prices | None = None) -> None:
    """Enters a live order again, with a new timestamp. `prices` are its latest, if known."""
    stock.lift(order)
    inside.requote(stock)
    order.reference = order.stamp = stock.market.next_serial()
    if prices is None or not pricing.still_hold(stock, order, prices):
        prices = pricing.work_out(stock, order)
    _meet_book(stock, order, prices, announce)
    stock.publish_pending_delete()


def arrive(stock: Stock, order: Order, released: bool = False) -> None:
    """Prices, trades and posts an order. If `released`, its owner hears of a changed price."""
    prices = pricing.work_out(stock, order)
    announce = released and (prices.ranked != order.limit or prices.shown not in (0, order.limit))
    _meet_book(stock, order, prices, announce)


def _meet_book(stock: Stock, order: Order, prices: Prices, announce: bool) -> None:
    """Trades and posts an order. `announce` tells the owner its price."""
    if stock.halt is not None:
        _adopt(stock, order, prices)
        if announce:
            _announce(stock, order)
        _rest(stock, order, prices)
        return
    own = stock.side(order.side)
    marketable = own.meets_contra(prices.reach)
    if marketable or announce or prices.reason is not None:
        prices = _take(stock, order, prices, announce, marketable)
    else:
        _adopt(stock, order, prices)
    if order.open:
        _rest(stock, order, prices)


def _take(stock: Stock, order: Order, prices: Prices, announce: bool, marketable: bool) -> Prices:
    """Returns the prices for what is left."""
    if prices.refusal is not None or not prices.ranked:
        return prices
    post_only = order.type is OrderType.POST_ONLY
    if post_only and prices.slid and order.port.cancel_post_only_for_away_quote:
        prices.refusal = reasons.POST_ONLY_AWAY
        return prices
    _adopt(stock, order, prices)
    blocked = _price_by_what_it_takes(stock, order, prices)
    if announce:
        _announce(stock, order)
    if blocked:
        return prices
    test = stock.short_sale_test
    if marketable:
        matching.sweep(stock, order, prices.reach, prices.bid)
    follows_book = post_only or order.attributes.peg is Peg.MARKET
    restricted = order.marking is Marking.SHORT and stock.short_sale_test is not test
    # It was to fill whole, and so kept its limit, but its trades put some shares out of reach.
    unadjusted = prices.differ_from(order)
    again = follows_book or restricted or (unadjusted and not validation.is_ioc(order))
    return _take_again(stock, order) if order.open and again else prices


def _price_by_what_it_takes(stock: Stock, order: Order, prices: Prices) -> bool:
    """Says whether its minimum quantity stops it from trading."""
    adjusted = prices.reason is not None and order.state is State.NEW
    if not adjusted and not order.attributes.minimum:
        return False
    shares = matching.tradable(stock, order, prices.reach, prices.bid)
    never_rests = shares == order.open or validation.is_ioc(order)
    if never_rests and adjusted and order.attributes.peg is Peg.NONE:
        order.ranked, order.priced_by = order.limit, None
        order.shown = order.shown and order.limit
    if shares or not order.attributes.minimum:
        return False
    first = stock.side(order.side.opposite).book.first()
    lock = prices.reach if order.type is OrderType.MIDPOINT_POST_ONLY else prices.ranked
    if first is not None and order.side.reaches(lock, first.ranked) and not never_rests:
        order.ranked = order.side.one_tick_worse(first.ranked)
        order.priced_by = reasons.BEHIND_SMALL_ORDER
        if not 0 < order.ranked <= MAX_PRICE:
            order.ranked, prices.refusal = 0, reasons.NO_VALID_PRICE
    return True


def _take_again(stock: Stock, order: Order) -> Prices:
    """Its own trades have changed what its price depends on."""
    inside.requote(stock)
    prices = pricing.work_out(stock, order, swept=True)
    if prices.refusal is not None or not prices.ranked:
        return prices
    if prices.differ_from(order) and _why_not_post(order, prices) is None:
        _adopt(stock, order, prices)
        if order.state is not State.NEW:
            order.reference = order.stamp = stock.market.next_serial()
            _announce(stock, order)
    if not order.attributes.minimum or matching.tradable(stock, order, prices.reach, prices.bid):
        matching.sweep(stock, order, prices.reach, prices.bid)
    return prices


def _adopt(stock: Stock, order: Order, prices: Prices) -> None:
    order.wanted = prices.wanted
    order.basis = order.ranked = prices.ranked
    order.shown = prices.shown
    order.priced_by = prices.reason
    own = stock.side(order.side)
    order.bbo_weight = (
        bbo_weight(stock, own, order) if own.away_price and order.shown else BboWeight.UNKNOWN
    )


def bbo_weight(stock: Stock, own: StockSide, order: Order) -> BboWeight:
    national: i64 = own.national
    behind: i64 = own.side.beyond(own.national, order.shown)
    if order.open >= stock.listing.round_lot:
        if behind < 0:
            return BboWeight.IMPROVES_NBBO
        if not behind and own.quote != own.national:
            return BboWeight.JOINS_NBBO_AND_SETS_QUOTE
    if behind * 500 <= national:
        return BboWeight.WITHIN_20_BASIS_POINTS
    if behind * 100 <= national:
        return BboWeight.WITHIN_1_PERCENT
    return BboWeight.WITHIN_2_PERCENT if behind * 50 <= national else BboWeight.FURTHER


def _announce(stock: Stock, order: Order) -> None:
    market = stock.market
    market.reports(order).repriced(market.now_ns, order, order.priced_by or reasons.AT_LIMIT)


def _why_not_post(order: Order, prices: Prices) -> Reason | None:
    if prices.refusal is not None:
        return prices.refusal
    if order.collar and prices.ranked and order.side.better(prices.ranked, order.collar):
        return reasons.COLLAR
    if validation.is_ioc(order):
        return reasons.IOC
    if prices.reason is reasons.BEHIND_DISPLAYED and order.port.cancel_post_only_for_own_quote:
        return reasons.POST_ONLY_DISPLAYED
    return None


def _rest(stock: Stock, order: Order, prices: Prices) -> None:
    reason = _why_not_post(order, prices)
    if reason is not None:
        if reason is not reasons.IOC:
            lifecycle.acknowledge(stock, order)  # Live for a moment, so the cancel can say why.
        lifecycle.cancel(stock, order, reason)
    elif not prices.ranked:
        park(stock, order)
    else:
        post(stock, order)


def park(stock: Stock, order: Order) -> None:
    """Rule 4703(d): with nothing to peg to, an order waits off the book."""
    stock.take_off(order, order.open)
    order.ranked = order.basis = order.shown = 0
    stock.followers.add(order)
    lifecycle.note(stock, order, reasons.PARKED)


def post(stock: Stock, order: Order) -> None:
    own, terms = stock.side(order.side), order.attributes
    lifecycle.acknowledge(stock, order)
    if terms.display and order.shown:
        reserve.post(stock, order)
    else:
        entry = BookEntry(
            order, order.open, order.ranked, order.shown, order.reference, order.stamp
        )
        order.entry = entry
        stock.place(entry)
    if terms is not PLAIN or order.priced_by is not None or order.tracked:
        _index_for_quotes(stock, order)
    if order.shown != order.ranked:
        trade_now.watch(stock, order)
    if stock.halt is not None:
        order.track(stock.halt.entered)
        return
    if terms.iso:
        own.swept = True
        if order.shown and own.away_limit and own.side.reaches(order.shown, own.away_limit):
            inside.open_price(stock, own, order.shown)
    if own.meets_contra(order.ranked):
        trade_now.answer(stock, order)


def _index_for_quotes(stock: Stock, order: Order) -> None:
    """Puts a posted order where a quote change will find it, if a quote change could matter."""
    # One that has slid at the highest or lowest price is shown at none.
    slid = order.priced_by is reasons.SLID or (order.shown != 0 and order.shown != order.limit)
    held_back = slid or order.basis != order.limit
    if pegs.is_pegged(order) or (held_back and (order.managed or order.port.slid is not Slid.STAY)):
        stock.followers.add(order)
    elif order.tracked:
        stock.followers.discard(order)
    if validation.has_discretion(order):
        stock.side(order.side).discretionary.add(order)
    if order.attributes.route and order in stock.routing_states:
        stock.side(order.side).routable.add(order)


def set_collar(stock: Stock, order: Order) -> None:
    if order.attributes.peg is Peg.PRIMARY or order.attributes.peg is Peg.MARKET:
        order.collar = pegs.collar(stock, order)
