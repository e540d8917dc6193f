"""Where an order may trade, rank and show right now: the entry steps of Rule 4702(b).

The steps run in this order: peg, price band, short sale test, away quotes, the type's own tests.
"""

from ... import reasons
from ...order import Order
from ...prices import DOLLAR, MAX_PRICE
from ...terms import PLAIN, Marking, OrderType, Peg, State
from ..market_state import short_sale
from ..order_types import market_maker_peg, pegs, post_only
from ..stock import Stock
from ..stock_side import StockSide
from . import validation
from .order_prices import Prices


def work_out(stock: Stock, order: Order, swept: bool = False) -> Prices:
    """An order's prices now. `swept` says that it has already taken all that it can."""
    own, kind, terms = stock.side(order.side), order.type, order.attributes
    prices = Prices(order.limit, stock.changes, stock.buy.national, stock.sell.national)
    if terms is not PLAIN and (terms.peg is not Peg.NONE or kind is OrderType.MARKET_MAKER_PEG):
        _peg(stock, order, prices)
        if not prices.ranked:
            return prices
    if own.band and own.side.better(prices.wanted, own.band):
        prices.move_to(own.band, reasons.AT_BAND)
    if order.marking is Marking.SHORT:
        permitted = short_sale.permitted(stock, order, prices.wanted)
        if permitted != prices.wanted:
            prices.move_to(permitted, reasons.PERMITTED_PRICE)
    if kind is OrderType.NON_DISPLAYED or kind is OrderType.MIDPOINT_POST_ONLY:
        prices.shown = 0
    if own.away_limit and own.side.reaches(prices.wanted, own.away_limit):
        _respect_away_quote(stock, own, order, prices)
    if terms is not PLAIN:
        _extend_reach(stock, order, prices)
    if kind is OrderType.POST_ONLY and stock.halt is None:
        _post_only(stock, order, prices, swept)
    elif kind is OrderType.MIDPOINT_POST_ONLY:
        _midpoint_post_only(order, prices)
    # A tick above the highest price is no price, just as a tick below the lowest is.
    if prices.shown > MAX_PRICE:
        prices.shown = 0
    if prices.ranked > MAX_PRICE:
        prices.ranked = 0
    if not prices.ranked:
        prices.refusal = reasons.NO_VALID_PRICE
    return prices


def still_hold(stock: Stock, order: Order, prices: Prices) -> bool:
    """Says whether `work_out` is sure to give these prices again.

    A Post-Only also depends on the depth of the book, and a Market Maker Peg on its own place.
    """
    return (
        prices.changes == stock.changes
        and prices.national_bid == stock.buy.national
        and prices.national_offer == stock.sell.national
        and order.type is not OrderType.POST_ONLY
        and order.type is not OrderType.MARKET_MAKER_PEG
    )


def _peg(stock: Stock, order: Order, prices: Prices) -> None:
    terms = order.attributes
    if order.type is not OrderType.MARKET_MAKER_PEG:
        price = pegs.price_of(stock, order, terms.peg, terms.offset, order.limit)
        prices.move_to(price, reasons.PEGGED)
        return
    prices.move_to(market_maker_peg.price_of(stock, order), reasons.DESIGNATED_PERCENTAGE)
    if prices.wanted and order.side.better(prices.wanted, order.limit):
        prices.refusal = reasons.MARKET_MAKER_LIMIT


def _respect_away_quote(stock: Stock, own: StockSide, order: Order, prices: Prices) -> None:
    """Rules 610(d) and 611: no trade through an away quote, and no display that locks one."""
    side, away_limit = own.side, own.away_limit
    if _sweeps(stock, order) or (prices.wanted == away_limit and (own.opened or not prices.shown)):
        return
    prices.slid = True
    prices.reach = prices.ranked = away_limit
    if not prices.shown:
        prices.reason = reasons.LOCKS_AWAY
    elif own.opened:
        prices.shown, prices.reason = away_limit, reasons.SLID
    elif order.attributes.attributed:
        prices.reach = prices.ranked = prices.shown = side.one_tick_worse(away_limit)
        prices.reason = reasons.DISPLAYABLE
        return
    else:
        prices.shown, prices.reason = side.one_tick_worse(away_limit), reasons.SLID
    if (
        order.state is State.NEW
        and own.national
        and side.better(own.national, own.contra.away_price)
    ):
        prices.reach = prices.wanted  # Rule 611(b)(4): a crossed market protects nothing.


def _sweeps(stock: Stock, order: Order) -> bool:
    """Rule 4703(j): the sender of an ISO has taken out the away quotes that stood at its entry."""
    return order.attributes.iso and order.away_epoch == stock.away_epoch


def _extend_reach(stock: Stock, order: Order, prices: Prices) -> None:
    terms, side = order.attributes, order.side
    furthest = discretion_limit(stock, order) if validation.has_discretion(order) else 0
    if terms.peg is Peg.MARKET and terms.offset >= 0 and order.collar:
        # It would follow the far side price after price, so it may as well go there at once.
        furthest = side.best(furthest, allowed(stock, order, side.worst(order.limit, order.collar)))
    if furthest and side.better(furthest, prices.reach):
        prices.reach = furthest
        prices.bid = side.best(prices.bid, furthest)
    if order.collar and side.better(prices.reach, order.collar):
        prices.reach = int(order.collar)


def discretion_limit(stock: Stock, order: Order) -> int:
    """How far its discretion may take it on the book, or zero if it has none."""
    price = discretionary_price(stock, order)
    return price and order.side.worst(allowed(stock, order, price), order.collar)


def discretionary_price(stock: Stock, order: Order) -> int:
    """Rule 4703(g): the top of its discretionary range."""
    terms = order.attributes
    price = terms.discretion
    if terms.discretion_peg is not Peg.NONE:
        if not stock.in_market_hours:
            return 0
        price = pegs.price_of(stock, order, terms.discretion_peg, terms.discretion_offset, price)
    return price


def allowed(stock: Stock, order: Order, price: int) -> int:
    """`price`, or as near it as the band, away quotes and the short sale test let an order take."""
    own = stock.side(order.side)
    price = own.side.worst(price, own.band)
    if not _sweeps(stock, order):
        price = own.side.worst(price, own.away_limit)
    return short_sale.permitted(stock, order, price)


def _post_only(stock: Stock, order: Order, prices: Prices, swept: bool) -> None:
    side = order.side
    worth = post_only.worth_taking(stock, order)
    if side.better(prices.reach, worth):
        prices.reach = worth
    locked = post_only.displayed_lock(stock, order, prices.ranked, 0 if swept else prices.reach)
    if locked:
        prices.ranked = prices.shown = side.one_tick_worse(locked)
        prices.reason = reasons.BEHIND_DISPLAYED


def _midpoint_post_only(order: Order, prices: Prices) -> None:
    """Rule 4702(b)(5): it takes only what is priced strictly better than itself."""
    prices.reach = prices.ranked - order.side.sign
    if prices.ranked <= DOLLAR:
        prices.refusal = reasons.MIDPOINT_POST_ONLY_PRICE
